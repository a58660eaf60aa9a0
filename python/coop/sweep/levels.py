# SPDX-License-Identifier: GPL-3.0-or-later
"""Lists and ranges of numbers, and the doubts that other habits of writing them raise."""

import itertools
import math
import re
import warnings
from collections.abc import Iterable

from ..options import OptionError, parse_number
from ..spelling import as_thousands, read_number, split_list

MAX_POINTS = 10_000
LIMITS_DB = (-100.0, 150.0)


def is_several(text: str, limits: tuple[float, float], unit: str) -> bool:
    """Tells whether `text` is meant as a list or a range of numbers in `unit` within `limits`."""
    one = read_number(text, unit, True) is not None or as_thousands(text) is not None
    # Whole numbers have no decimal comma, and for decibels it is refused later.
    fraction = (
        isinstance(limits[0], float)
        and unit != "dB"
        and re.fullmatch(r"[^,.:;]*\d,\d[^,.:;]*", text)
    )
    return not (one or fraction) and (":" in text or len(split_list(text)) > 1)


def read_levels(
    name: str, texts: Iterable[str], limits: tuple[float, float] = LIMITS_DB, unit: str = "dB"
) -> list[float]:
    """Returns the distinct values in `texts` such as `10,12.5` and `0:20:2`, in `unit`.

    A range includes its ends, and may not bring the total above `MAX_POINTS`. The numbers are whole
    if `limits` are, and then the step may be left out. `name` is the option's, for messages.
    """
    levels: list[float] = []
    for text in texts:
        parts = split_list(text)
        runs = []
        for part in parts:
            runs.append(_read_part(name, part, MAX_POINTS - len(levels), limits, unit))
            levels += runs[-1]
        if (
            isinstance(limits[0], float)
            and "," in text
            and "." not in text
            and _has_decimal_comma(parts, runs)
        ):
            mend = (
                "for a fraction write a decimal point, and for a list put a space after the comma"
            )
            raise OptionError(name, f"is {text}, which has two readings: {mend}")
    if not levels:
        raise OptionError(name, "has no value")
    return list(dict.fromkeys(levels))


def _count(first: float, last: float, step: float) -> int:
    """The points of a range, which are none if its step does not lead towards its end."""
    if step == 0 or (last - first) * step < 0:
        return 0
    return math.floor(min((last - first) / step, 1e18) + 1e-9) + 1


def _read_part(
    name: str, part: str, room: int, limits: tuple[float, float], unit: str
) -> list[float]:
    words, span = part.split(":"), limits[1] - limits[0]
    numbers = [parse_number(name, word, *limits, unit) for word in words[:2]]
    numbers += [parse_number(name, word, -span, span, unit) for word in words[2:]]
    if len(numbers) == 1:
        return numbers
    if len(numbers) == 2 and isinstance(span, int):
        numbers.append(1 if numbers[0] <= numbers[1] else -1)
    part = " ".join(part.split())
    first, last, step = numbers if len(numbers) == 3 else (0.0, 0.0, 0.0)
    count = _count(first, last, step)
    if _count(first, step, last) > max(count, 1):
        mend = f"for MATLAB's first:step:last write {first:g}:{step:g}:{last:g}"
        mend += ", and otherwise list the values" * (count > 1)
        raise OptionError(name, f"takes first:last:step, not {part}: {mend}")
    if count == 0:
        raise OptionError(name, f"takes first:last:step, with a step towards last, not {part}")
    if count == 1 and first != last:
        warnings.warn(f"{name} {part} is one point, since its step passes its end", stacklevel=1)
    if count > room:
        raise OptionError(name, f"has more than {MAX_POINTS} points")
    return [round(first + n * step, 9) + 0 for n in range(count)]


def _has_decimal_comma(parts: list[str], runs: list[list[float]]) -> bool:
    """Whether a comma looks like that of `12,5` or `0:10:2,5`, and not like that of `4,6`."""
    for (before, earlier), (after, later) in itertools.pairwise(zip(parts, runs, strict=True)):
        digits = re.match(r"\d+", after)
        if not digits or not before[-1].isdigit():
            continue
        usual_fraction = re.fullmatch(r"[27]?5|0+[1-9]\d*", digits[0])
        lone_digit = len(parts) == 2 and len(digits[0]) == 1 and digits[0] != "0"
        if later[0] <= max(earlier) and (usual_fraction or lone_digit):
            return True
        if digits[0] == "5" and ":" in before + after:
            return True
    return False

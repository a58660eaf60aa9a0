# SPDX-License-Identifier: GPL-3.0-or-later
"""The lists of SNRs that users write."""

import math

from ..options import OptionError, parse_number

MAX_POINTS = 10_000


def parse_levels(name: str, text: str) -> list[float]:
    """Decibels as `10,12.5` or `0:20:2`, with the ends included, or a mix of both."""
    levels: list[float] = []
    for part in text.split(","):
        numbers = [parse_number(name, word, -100.0, 150.0) for word in part.split(":")]
        if len(numbers) == 1:
            levels += numbers
            continue
        first, last, step = numbers if len(numbers) == 3 else (0.0, 0.0, 0.0)
        if step == 0 or (last - first) * step < 0:
            raise OptionError(name, f"takes first:last:step, with a step towards last, not {part}")
        steps = (last - first) / step
        if len(levels) + steps >= MAX_POINTS:
            raise OptionError(name, f"has more than {MAX_POINTS} points")
        levels += [round(first + n * step, 9) + 0.0 for n in range(math.floor(steps + 1e-9) + 1)]
    return list(dict.fromkeys(levels))

# SPDX-License-Identifier: GPL-3.0-or-later
"""How a plot looks, from what users type: its size, limits and style."""

import contextlib
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..options import OptionError, parse_number, suggestion

#: In inches: one column of a two-column paper, and both.
_SIZES = {"column": (3.5, 2.8), "page": (7.16, 4.0)}
_PER_INCH = {"in": 1.0, "cm": 2.54, "mm": 25.4}
#: A figure that is narrower than this many inches gets the small type of a paper's captions.
_NARROW = 4.5


def parse_size(text: str | None) -> tuple[float, float] | None:
    """Returns the width and height in inches that the `text` of `--size` gives, or None."""
    if text is None or text.lower() in _SIZES:
        return _SIZES.get((text or "").lower())
    if not (match := re.fullmatch(r"([\d.]+)\s*[x\u00d7]\s*([\d.]+)\s*(in|cm|mm)?", text.lower())):
        raise OptionError("size", f"must be column, page, or such as 5x3in or 12x8cm, not {text!r}")
    scale = _PER_INCH[match[3] or "in"]
    width, height = (parse_number("size", n, 1.5 * scale, 30 * scale) for n in match.group(1, 2))
    return width / scale, height / scale


def parse_limits(name: str, text: str | None, least: float) -> tuple[float | None, float | None]:
    """Returns the two ends in the `text` of the flag `name`, written as `LOW:HIGH`.

    Neither may be below `least`, and an end that is left out is None.
    """
    ends = [end.strip() for end in re.split("[:,]", text or ":")]
    if len(ends) != 2:
        raise OptionError(name, f"takes LOW:HIGH, not {text!r}")
    low, high = (parse_number(name, end, least, 1e30) if end else None for end in ends)
    if low is not None and high is not None and low >= high:
        raise OptionError(name, f"must rise from LOW to HIGH, and {text} does not")
    return low, high


@contextlib.contextmanager
def styled(styles: Sequence[str], size: tuple[float, float] | None) -> Iterator[None]:
    """Applies matplotlib's `styles` in a `with` statement, and small type for a narrow `size`."""
    from matplotlib import style

    known = {"default", *style.available}
    for name in styles:
        if name not in known and not Path(name).is_file():
            raise OptionError("style", f"{name!r} is no style or file: {suggestion(name, known)}")
    small = {"font.size": 8, "lines.markersize": 5, "lines.linewidth": 1.2}
    first = [small] if size and size[0] < _NARROW else []
    with style.context([*first, *(n if n in known else Path(n).resolve() for n in styles)]):
        yield

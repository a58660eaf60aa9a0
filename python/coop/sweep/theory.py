# SPDX-License-Identifier: GPL-3.0-or-later
"""The simulated curves that go under others: a measurement's theory, and bounds."""

import math
from collections.abc import Iterator, Mapping, Sequence

from ..options import OptionError, Options
from ..schemes import SCHEMES
from ..schemes.feedback import adapts
from ..schemes.scheme import Scheme
from ..schemes.surroundings import BOUND
from .grid import SIMULATED, Levels, Point, make_points, simulated_options
from .results import Results

_MOST_LEVELS = 16

#: By the name of a bound, what goes under each of some curves, point for point.
Bounds = Mapping[str, Sequence[Results]]


def theory_points(results: Results, changes: Options) -> list[Point]:
    """Returns the points to simulate for a theoretical curve under each measured one in `results`.

    They have the measured curve's options, and run from just below its lowest signal-to-noise ratio
    to just above its highest. `changes` replaces some options, such as the `profile`.
    """
    measured = Results(result for result in results if result.point.level != SIMULATED)
    if not measured:
        raise ValueError("--theory needs measured points, and these are all simulated")
    return list(dict.fromkeys(p for curve in measured.curves() for p in _under(curve, changes)))


def bound_points(curve: Results, bound: str, changes: Options) -> list[Point]:
    """Returns, for each point of `curve`, the one whose frame errors are outages of `bound`."""
    points = []
    for point in (result.point for result in curve):
        scheme = SCHEMES.get(point.scheme)
        if not scheme or BOUND not in scheme.options:
            having = " and ".join(name for name, each in SCHEMES.items() if BOUND in each.options)
            raise OptionError("bounds", f"are for {having}, not for {point.scheme!r:.60}")
        if adapts(point.options):
            raise OptionError("bounds", "need a fixed rate: leave rate control out with --where")
        own = (
            point.options if point.level == SIMULATED else simulated_options(scheme, point.options)
        )
        options = {**own, **changes, BOUND.name: bound}
        options |= {"detector": "ml"} if "detector" in options else {}
        _require_files("bounds", scheme, options, changes)
        points += make_points(scheme, options, Levels("snr_db", [point.snr_db]), [point.seed])
    return points


def _require_files(flag: str, scheme: Scheme, options: Options, changes: Options) -> None:
    """A results file may come from anyone, so what it names is never loaded."""
    for option in scheme.options:
        value = options.get(option.name)
        if option.plugin and option.name not in changes and value not in (None, *option.choices):
            mend = f"--simulate-with {option.name}={option.plugin_form}"
            raise OptionError(flag, f"needs the file of {value!r:.80}: name it with {mend}")


def _under(curve: Results, changes: Options) -> Iterator[Point]:
    point = curve[0].point
    if point.scheme not in SCHEMES:
        raise ValueError(f"there is no scheme {point.scheme!r:.60} to simulate")
    if adapts(point.options):
        raise OptionError(
            "theory", "cannot simulate rate control: leave those points out with --where"
        )
    scheme = SCHEMES[point.scheme]
    options = {**simulated_options(scheme, point.options), **changes}
    _require_files("theory", scheme, options, changes)
    if problem := scheme.no_theory(point.options):
        raise OptionError("theory", problem)
    still = options.get("fading") == "static" and not options.get("doppler_hz")
    if still and not changes.keys() & {"fading", "profile"}:
        mend = "--log, gr_coop profile and --simulate-with profile=FILE.npz"
        raise OptionError("theory", f"cannot know the still channel that was measured: use {mend}")
    low, high = math.floor(curve.snr_db.min() - 1), math.ceil(curve.snr_db.max() + 1)
    step = math.ceil((high - low) / _MOST_LEVELS)
    levels = Levels("snr_db", [float(level) for level in range(low, high + step, step)])
    yield from make_points(scheme, options, levels, [0], point.label)

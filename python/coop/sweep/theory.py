# SPDX-License-Identifier: GPL-3.0-or-later
"""The simulated curves that go under measured ones."""

import math
from collections.abc import Iterator

from ..options import OptionError, Options
from ..schemes import SCHEMES
from ..schemes.feedback import adapts
from .grid import SIMULATED, Levels, Point, make_points, simulated_options
from .results import Results

_MOST_LEVELS = 16


def theory_points(results: Results, changes: Options) -> list[Point]:
    """Returns the points to simulate for a theoretical curve under each measured one in `results`.

    They have the measured curve's options, and run from just below its lowest signal-to-noise ratio
    to just above its highest. `changes` replaces some options, such as the `profile`.
    """
    measured = Results(result for result in results if result.point.level != SIMULATED)
    if not measured:
        raise ValueError("--theory needs measured points, and these are all simulated")
    return list(dict.fromkeys(p for curve in measured.curves() for p in _under(curve, changes)))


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
    for option in scheme.options:
        value = options.get(option.name)
        # A results file may come from anyone, so what it names is never loaded.
        if option.plugin and option.name not in changes and value not in (None, *option.choices):
            mend = f"--simulate-with {option.name}={option.plugin_form}"
            raise OptionError("theory", f"needs the file of {value!r:.80}: name it with {mend}")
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

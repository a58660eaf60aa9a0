# SPDX-License-Identifier: GPL-3.0-or-later
"""How many independent fades a run has met, where its frames do not each have their own."""

from ..status import Figures
from .grid import Point

#: A Jakes channel is coherent for 0.423 periods of its Doppler shift (Rappaport).
_COHERENT_PERIODS = 0.423
#: That of the shortest frame in our trials, which errs towards wider intervals.
_FRAME_SAMPLES = 200


def simulated_fades(point: Point, frames: int) -> float | None:
    """Returns the fades in so many `frames` of `point`, or None if they are independent trials."""
    options = point.options
    match options.get("fading"), options.get("doppler_hz"), options.get("sample_rate"):
        case "static", float(doppler_hz), float(rate) if doppler_hz > 0 and rate > 0:
            return frames * min(_FRAME_SAMPLES / rate * doppler_hz / _COHERENT_PERIODS, 1)
    return frames / users if (users := options.get("users", 1)) in (2, 3, 4) else None


def measured_fades(point: Point, figures: Figures) -> float | None:
    """Returns the same for a link, from its destination's `figures`.

    Only the bursts' levels can tell of a channel that was not simulated.
    """
    if point.level in ("testbed", "replay"):
        return figures.get("fades")
    doppler_hz = point.options.get("doppler_hz")
    return figures.get("seconds", 0) * doppler_hz / _COHERENT_PERIODS if doppler_hz else None

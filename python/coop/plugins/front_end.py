# SPDX-License-Identifier: GPL-3.0-or-later
"""What the C++ calls in place of a user's waveform. It checks each burst that comes back."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from numbers import Integral, Real
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from .bases import Burst, Samples
from .faults import call, fault

_LONGEST_BURST = 1 << 22
_MOST_SYMBOLS = 1 << 17
#: Squares of larger values, and their sums, do not fit single precision.
_LARGEST = 1e12


def longest_burst(cls: type) -> int:
    """Returns the checked `longest_burst` of the waveform class `cls`."""
    longest: Any = getattr(cls, "longest_burst", None)
    if not (isinstance(longest, Integral) and 1 <= int(longest) <= _LONGEST_BURST):
        problem = f"must be a whole number from 1 to {_LONGEST_BURST}, not {longest!r:.40}"
        raise fault(cls, "longest_burst", problem)
    return int(longest)


def _numbers(name: str, value: Any, kinds: str = "iufc") -> NDArray[Any]:
    try:
        array = np.asarray(value)
    except ValueError:  # Its rows differ in length.
        array = np.array(None)
    if array.dtype.kind not in kinds:
        found = f"{array.dtype} values" if array.dtype.kind != "O" else type(value).__name__
        raise ValueError(f"{name} must be {'' if 'c' in kinds else 'real '}numbers, not {found}")
    if not (abs(array) < _LARGEST).all():
        raise ValueError(f"{name} has NaN, an infinity or a value above {_LARGEST:g}")
    return array


def _grid(name: str, value: Any) -> NDArray[Any]:
    array = _numbers(name, value)
    if array.ndim not in (1, 2) or not 0 < array.size <= _MOST_SYMBOLS:
        wanted = f"(times, tones) or (times,), and 1 to {_MOST_SYMBOLS} values"
        raise ValueError(f"{name} must have the shape {wanted}, not {array.shape}")
    return array


def _spread(name: str, array: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    try:
        return np.broadcast_to(array, shape)
    except ValueError:
        raise ValueError(f"{name} must broadcast to the shape {shape}, not {array.shape}") from None


class WaveformAdapter:
    """Runs the user's waveform class `cls`, with `options` as attributes unless it has its own."""

    def __init__(self, cls: type, options: Mapping[str, Any]) -> None:
        self._cls = cls
        self._waveform: Any = object.__new__(cls)
        for name, value in options.items():
            if not hasattr(cls, name):
                setattr(self._waveform, name, value)
        call(cls, self._waveform.__init__)
        self._numbered: bool | None = None

    def bursts(self, samples: Samples) -> list[Burst]:
        """Returns the plug-in's checked bursts, whose arrays have an axis for time and for tone."""
        found = call(self._cls, self._waveform.bursts, samples)
        if not isinstance(found, Iterable) or isinstance(found, np.ndarray):
            problem = f"must yield each coop.Burst or return a list, not {type(found).__name__}"
            raise fault(self._cls, "bursts", problem)
        checked = []
        for burst in call(self._cls, list, found):
            if not isinstance(burst, Burst):
                problem = f"must give each burst as a coop.Burst, not {type(burst).__name__}"
                raise fault(self._cls, "bursts", problem)
            try:
                checked.append(self._checked(burst, len(samples)))
            except ValueError as error:
                self.refuse(burst, str(error))
        return checked

    def refuse(self, burst: Burst, problem: str) -> NoReturn:
        """Raises a `PluginError` that names the line that made `burst`, and its `problem`."""
        problem = " ".join(f"gave a burst that cannot be: {problem}".split())
        raise fault(self._cls, "bursts", problem, burst._made_at)

    def _checked(self, burst: Burst, samples: int) -> Burst:
        time: Any = burst.time
        if not (isinstance(time, Real) and -samples < float(time) < samples):
            raise ValueError(f"time must be an index into the {samples} samples, not {time!r:.40}")
        symbols, channel = _grid("symbols", burst.symbols), _numbers("channel", burst.channel)
        streams = channel.shape[-1] if channel.ndim else 1
        if not 1 <= streams <= (most := self._waveform.tx_antennas):
            problem = f"channel must have up to {most} streams (tx_antennas) on its last axis"
            raise ValueError(f"{problem}, and has the shape {channel.shape}")
        grid = len(symbols), symbols.size // len(symbols)
        channel = _spread("channel", channel, (*symbols.shape, streams)).reshape(*grid, streams)
        noise = _numbers("noise_variance", burst.noise_variance, "iuf")
        noise = _spread("noise_variance", noise, symbols.shape).reshape(grid)
        if noise.min() < 0:
            raise ValueError("noise_variance must not be negative")
        if (channel == channel[0]).all() and (noise == noise[0]).all():
            channel, noise = channel[:1], noise[:1]

        pilots = gains = np.empty(0, np.complex64)
        if burst.pilots is not None or burst.pilot_gains is not None:
            pilots = _grid("pilots", burst.pilots)
            gains = _numbers("pilot_gains", burst.pilot_gains)
            if gains.shape[-1:] != (streams,) and streams > 1:
                raise ValueError(f"pilot_gains must have the {streams} streams on its last axis")
            gains = _spread("pilot_gains", gains, (*pilots.shape, streams))
        if (
            not isinstance(burst.frames, Integral)
            or burst.frames < 1
            or symbols.size % burst.frames
        ):
            raise ValueError(
                f"{symbols.size} symbols do not make {burst.frames!r:.40} equal frames"
            )
        checked = replace(
            burst,
            time=float(time),
            symbols=symbols,
            channel=channel,
            noise_variance=noise,
            pilots=pilots,
            pilot_gains=gains,
            modulation=str(burst.modulation or self._waveform.modulation),
            number=self._number(burst.number),
            code=str(burst.code),
            frames=int(burst.frames),
        )
        checked._made_at = burst._made_at
        return checked

    def _number(self, number: Any) -> int | None:
        if self._numbered is None:
            self._numbered = number is not None
        if self._numbered != (number is not None):
            raise ValueError("either all bursts have a number, or none has")
        if number is not None and not isinstance(number, Integral):
            raise ValueError(f"number must be a whole number, not {number!r:.40}")
        return None if number is None else int(number) % (1 << 24)

# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a user's trial as a sweep runs ours."""

import functools
import itertools
import math
import re
from collections.abc import Callable, Iterator, Mapping
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..coop_python import dsp
from .adapters import checked_array, is_whole
from .bases import Samples
from .faults import call, fault

_METRICS = ("fer", "ber", "goodput")


class TrialAdapter:
    """Runs the user's trial class `cls`, with the values in `options` as its attributes.

    `scene_of` makes a `dsp.Scene` of them. Each frame has its own random numbers, so that counts do
    not depend on the workers. `gain_db` gives a path's mean gain, which the trial must ask for if
    it `has_layout`.
    """

    def __init__(
        self,
        cls: type,
        scene_of: Callable[[Mapping[str, Any]], Any],
        options: Mapping[str, Any],
        gain_db: Callable[[str, str], float],
        has_layout: bool,
    ) -> None:
        self._gain_db = functools.cache(gain_db)
        self._has_layout = has_layout
        self._cls, self._scene = cls, functools.cache(lambda: scene_of(options))
        self._channel = functools.lru_cache(4)(lambda size: dsp._SymbolChannel(self._scene(), size))
        self._profile = str(options.get("profile"))
        self._trial: Any = object.__new__(cls)
        for name, value in {**options, "_gain_db": self._gain_db}.items():
            setattr(self._trial, name, value)
        call(cls, self._trial.__init__)
        bits = call(cls, getattr, self._trial, "frame_bits", None)
        if not (is_whole(bits) and bits > 0):
            raise fault(cls, "frame_bits", f"must be a whole number above 0, not {bits!r}")
        self.frame_bits = int(bits)
        self._names: list[str] | None = None

    @property
    def measure_names(self) -> list[str]:
        """The names of the trial's own measures, which only a frame shows."""
        if self._names is None:
            self._frame(10.0, 0, 0)
        return self._names or []

    def ebn0_offset_db(self) -> float:
        """Returns the trial's SNR minus Eb/N0, in dB."""
        offset = call(self._cls, self._trial.ebn0_offset_db)
        return float(
            checked_array(self._trial, "ebn0_offset_db", [offset], 1, "iuf", "a number")[0]
        )

    def measure(
        self, snr_db: float, seed: int, first: int, count: int
    ) -> tuple[NDArray[np.uint32], NDArray[np.float64]]:
        """Returns the bit errors and the measures of `count` frames from `first`."""
        errors, measures = zip(
            *(self._frame(snr_db, seed, first + n) for n in range(count)), strict=True
        )
        return np.array(errors, np.uint32), np.array(measures, float)

    def _frame(self, snr_db: float, seed: int, number: int) -> tuple[int, list[float]]:
        random = np.random.default_rng([seed, number])
        self._trial._through_channel = functools.partial(
            self._send, snr_db, seed, number, itertools.count()
        )
        found = call(self._cls, self._trial.frame, snr_db, random)
        if self._has_layout and not self._gain_db.cache_info().currsize:
            raise fault(self._cls, "frame", "must ask for gain_db, or a layout has no effect")
        errors, measures = found if isinstance(found, tuple) and len(found) == 2 else (found, {})
        if not (is_whole(errors) and 0 <= errors <= self.frame_bits):
            problem = f"must return 0 to {self.frame_bits} bit errors, not {errors!r:.60}"
            raise fault(self._cls, "frame", " ".join(problem.split()))
        if not isinstance(measures, Mapping):
            raise fault(self._cls, "frame", "must return its measures as a dictionary")
        for name, value in measures.items():
            if not re.fullmatch(r"[a-z][a-z0-9_]*", str(name)) or name in _METRICS:
                problem = (
                    f"cannot have a measure named {name!r:.60}: use lower case and underscores, "
                    "and not fer, ber or goodput"
                )
                raise fault(self._cls, "frame", problem)
            if not (isinstance(value, Real | np.bool_) and math.isfinite(value)):
                raise fault(self._cls, "frame", f"must give a finite real number for {name}")
        self._names = list(measures) if self._names is None else self._names
        if set(measures) != set(self._names):
            raise fault(self._cls, "frame", "must return the same measures in each frame")
        return errors, [float(measures[name]) for name in self._names]

    def _send(
        self,
        snr_db: float,
        seed: int,
        frame: int,
        numbers: Iterator[int],
        sent: ArrayLike,
        receivers: int,
        gain_db: float,
    ) -> tuple[Samples, Samples, NDArray[np.float32]]:
        symbols = np.atleast_2d(np.asarray(sent, np.complex64))
        if symbols.ndim != 2 or not (1 <= len(symbols) <= 4 and symbols.size):
            raise ValueError(
                f"sent must have 1 to 4 antennas by symbols, not the shape {symbols.shape}"
            )
        if not (is_whole(receivers) and receivers > 0):
            raise ValueError(f"receivers must be a whole number above 0, not {receivers!r}")
        size, thermal, heard = symbols.shape[1], 10 ** (-snr_db / 10), []
        for receiver in itertools.islice(numbers, receivers):
            dsp._require_covered(self._profile, 0, receiver + 1, len(symbols))
            clean, gains, leaked, unwanted = self._channel(size).pass_frame(
                symbols, seed, frame, receiver
            )
            power = np.float32(10 ** (gain_db / 10))
            clean, gains = clean * np.sqrt(power), gains * np.sqrt(power)
            leaked, unwanted = leaked * power, unwanted * power
            noise = np.random.default_rng([seed, frame, receiver + 1]).standard_normal(
                2 * size, np.float32
            )
            samples = clean + np.float32(math.sqrt((thermal + leaked) / 2)) * noise.view(
                np.complex64
            )
            heard.append((samples, gains.reshape(size, -1), np.float32(thermal + unwanted)))
        samples, channel, variances = map(np.array, zip(*heard, strict=True))
        return samples, channel, variances

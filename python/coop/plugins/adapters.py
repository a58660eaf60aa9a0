# SPDX-License-Identifier: GPL-3.0-or-later
"""What the C++ calls in place of a plug-in. Each adapter checks what the plug-in returns."""

import inspect
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .bases import Samples, SignalModel
from .faults import call, fault

_MOST_BITS = 16


def checked_array(
    owner: Any, method: str, result: Any, size: int, kinds: str, what: str
) -> NDArray[Any]:
    """Returns what `method` gave as `size` numbers of these numpy `kinds`, which `what` names."""
    try:
        array = np.asarray(result)
    except ValueError:  # Its rows differ in length.
        array = np.array(None)
    if array.dtype.kind not in kinds:
        found = f"{array.dtype} values" if array.ndim else type(result).__name__
        raise fault(type(owner), method, f"must return {what}, not {found}")
    if array.shape != (size,):
        raise fault(type(owner), method, f"must return the shape ({size},), not {array.shape}")
    if array.dtype.kind in "fc" and not np.isfinite(array).all():
        raise fault(type(owner), method, "returned NaN or an infinity")
    return array


def is_whole(value: object) -> bool:
    """Tells whether `value` is an integer, and no Boolean."""
    return isinstance(value, int | np.integer) and not isinstance(value, bool)


class QuantizerAdapter:
    """Runs the user's quantiser class `cls` for the C++ code, asking for indices of `bits` bits.

    Encoder and decoder are two instances, so that nothing but the indices passes between them.
    """

    def __init__(self, cls: type, bits: int) -> None:
        self._cls, self._asked = cls, bits
        self._ends = [self._make(bits), self._make(bits)]
        self._bits = self._ends[0].bits
        if not (is_whole(self._bits) and 1 <= self._bits <= _MOST_BITS):
            problem = f"must be a whole number from 1 to {_MOST_BITS}, not {self._bits!r}"
            raise fault(cls, "bits", problem)
        self._model: Any = None
        self._designed = [True, True]

    def _make(self, bits: int) -> Any:
        made: Any = object.__new__(self._cls)
        if not hasattr(self._cls, "bits"):
            made.bits = bits
        asks = "bits" in inspect.signature(made.__init__).parameters
        call(self._cls, made.__init__, **({"bits": getattr(made, "bits", bits)} if asks else {}))
        return made

    @property
    def own_bits(self) -> int:
        """The bits of an index if the plug-in fixes them, and otherwise 0."""
        follows = self._bits == self._asked and self._make(self._asked % 8 + 1).bits != self._bits
        return 0 if follows else int(self._bits)

    def design(self, modulation: str, channel: Samples, noise_variance: float) -> None:
        """Stores a new `SignalModel`, for which each instance is designed when it is next used."""
        channel.flags.writeable = False
        self._model = SignalModel(modulation, channel, noise_variance)
        self._designed = [False, False]

    def _end(self, which: int) -> Any:
        if not self._designed[which]:
            call(self._cls, self._ends[which].design, self._model)
            self._designed[which] = True
        return self._ends[which]

    def encode(self, samples: Samples) -> NDArray[Any]:
        """Returns the plug-in's checked indices for `samples`.

        Samples that are not finite become 0.
        """
        end = self._end(0)
        if not np.isfinite(samples).all():
            samples[~np.isfinite(samples)] = 0
        result = call(self._cls, end.encode, samples)
        indices = checked_array(end, "encode", result, len(samples), "iufb", "whole numbers")
        if indices.dtype.kind == "f" and (indices % 1).any():
            raise fault(self._cls, "encode", "must return whole numbers")
        if len(indices) and not 0 <= indices.min() <= indices.max() < 1 << self._bits:
            wrong = indices.min() if indices.min() < 0 else indices.max()
            problem = f"returned {wrong:g}, but {self._bits} bits hold 0 to {2**self._bits - 1}"
            raise fault(self._cls, "encode", problem)
        return indices

    def decode(self, indices: NDArray[np.uint16]) -> NDArray[Any]:
        """Returns the plug-in's checked complex samples for `indices`."""
        end = self._end(1)
        # Arithmetic on unsigned numbers would wrap round below 0.
        result = call(self._cls, end.decode, indices.astype(np.int64))
        return checked_array(end, "decode", result, len(indices), "iufc", "complex samples")


class DetectorAdapter:
    """Runs the user's detector class `cls` for the C++ code."""

    def __init__(self, cls: type) -> None:
        self._cls, self._detector = cls, call(cls, cls)
        self.takes_priors = "priors" in inspect.signature(self._detector.detect).parameters

    def detect(
        self,
        modulation: str,
        samples: Samples,
        channel: Samples,
        noise_variance: NDArray[np.float32],
        priors: NDArray[np.float32] | None,
        size: int,
    ) -> NDArray[Any]:
        """Calls `Detector.detect`, and checks for `size` finite log-likelihood ratios."""
        more = {"priors": priors} if self.takes_priors else {}
        detect = self._detector.detect
        result = call(self._cls, detect, modulation, samples, channel, noise_variance, **more)
        return checked_array(
            self._detector, "detect", result, size, "iuf", "real log-likelihood ratios"
        )

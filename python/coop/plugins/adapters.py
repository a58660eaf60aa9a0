# SPDX-License-Identifier: GPL-3.0-or-later
"""What the C++ calls in place of a plug-in. Each adapter checks what the plug-in returns."""

import inspect
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .bases import Samples, SignalModel
from .faults import call, fault

_MOST_BITS = 16
_LONGEST_BLOCK = 4096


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
        self._block, self._count, self._side_bits = (
            self._checked(name, *limits)
            for name, limits in (
                ("block", (1, _LONGEST_BLOCK)),
                ("indices", (1, 4 * _LONGEST_BLOCK)),
                ("side_bits", (0, _MOST_BITS)),
            )
        )
        plain = (self._block, self._count, self._side_bits) == (1, 1, 0)
        #: None if it gives just an index for each sample.
        self.blocks = None if plain else [self._block, self._count, self._bits, self._side_bits]
        self._model: Any = None
        self._designed = [True, True]

    def _checked(self, name: str, low: int, high: int) -> int:
        value = getattr(self._ends[0], name)
        value = self._ends[0].block if value is None and name == "indices" else value
        if not (is_whole(value) and low <= value <= high):
            problem = f"must be a whole number from {low} to {high}, not {value!r}"
            raise fault(self._cls, name, problem)
        return int(value)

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
        samples = np.pad(samples, (0, -len(samples) % self._block))
        result, count = call(self._cls, end.encode, samples), len(samples) // self._block
        if not self._side_bits:
            return self._numbers(result, count * self._count, self._bits)
        if not (isinstance(result, tuple) and len(result) == 2):
            raise fault(self._cls, "encode", "must return the indices and the side information")
        indices = self._numbers(result[0], count * self._count, self._bits)
        return np.concatenate([indices, self._numbers(result[1], count, self._side_bits)])

    def _numbers(self, result: Any, size: int, bits: int) -> NDArray[Any]:
        numbers = checked_array(self._ends[0], "encode", result, size, "iufb", "whole numbers")
        if numbers.dtype.kind == "f" and (numbers % 1).any():
            raise fault(self._cls, "encode", "must return whole numbers")
        if len(numbers) and not 0 <= numbers.min() <= numbers.max() < 1 << bits:
            wrong = numbers.min() if numbers.min() < 0 else numbers.max()
            problem = f"returned {wrong:g}, but {bits} bits hold 0 to {2**bits - 1}"
            raise fault(self._cls, "encode", problem)
        return numbers

    def decode(self, sent: NDArray[np.uint16], samples: int) -> NDArray[Any]:
        """Returns the plug-in's checked complex `samples` for what `encode` has `sent`."""
        end, count = self._end(1), -(-samples // self._block)
        # Arithmetic on unsigned numbers would wrap round below 0.
        parts = np.split(sent.astype(np.int64), [count * self._count])
        result = call(self._cls, end.decode, *parts[: 1 + bool(self._side_bits)])
        size = count * self._block
        return checked_array(end, "decode", result, size, "iufc", "complex samples")[:samples]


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

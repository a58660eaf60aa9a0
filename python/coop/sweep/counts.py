# SPDX-License-Identifier: GPL-3.0-or-later
"""The counts of a Monte Carlo point, and the error rates and intervals that follow from them."""

from dataclasses import astuple, dataclass

import numpy as np
from numpy.typing import NDArray

Interval = tuple[float, float]

CONFIDENCE = 0.95


def _clopper_pearson(hits: float, trials: float) -> Interval:
    from scipy.special import betaincinv

    tail = (1 - CONFIDENCE) / 2
    low = betaincinv(hits, trials - hits + 1, tail) if hits > 0 else 0.0
    high = betaincinv(hits + 1, trials - hits, 1 - tail) if hits < trials else 1.0
    return float(low), float(high)


@dataclass(frozen=True)
class Counts:
    frames: int = 0
    frame_errors: int = 0
    bits: int = 0
    bit_errors: int = 0
    bit_errors_squared: int = 0  #: the sum, over frames, of the square of each one's bit errors

    @classmethod
    def of(cls, errors: NDArray[np.uint32], frame_bits: int) -> "Counts":
        """From the bit errors in each frame."""
        wrong = errors[errors > 0].astype(np.int64)
        squares = int((wrong * wrong).sum())
        return cls(len(errors), len(wrong), len(errors) * frame_bits, int(wrong.sum()), squares)

    def __add__(self, other: "Counts") -> "Counts":
        return Counts(*(a + b for a, b in zip(astuple(self), astuple(other), strict=True)))

    @property
    def fer(self) -> float:
        return self.frame_errors / self.frames

    @property
    def ber(self) -> float:
        return self.bit_errors / self.bits

    @property
    def fer_interval(self) -> Interval:
        """Exact (Clopper-Pearson), at 95%."""
        return _clopper_pearson(self.frame_errors, self.frames)

    @property
    def ber_interval(self) -> Interval:
        """At 95%, from the spread between frames, since bit errors come in clusters.

        It is the exact interval for the number of independent bits that would spread as much.
        Where no spread was seen, all that is known is that BER is at most FER.
        """
        spread = self.bit_errors_squared * self.frames - self.bit_errors**2
        if spread == 0:
            return 0.0 if self.ber == 0 else self.ber * self.fer_interval[0], self.fer_interval[1]
        variance = spread / (self.frames - 1) / self.bits**2
        independent = min(self.ber * (1 - self.ber) / variance, self.bits)
        return _clopper_pearson(self.ber * independent, independent)

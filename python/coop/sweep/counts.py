# SPDX-License-Identifier: GPL-3.0-or-later
"""The counts of a Monte Carlo point, and the error rates and intervals that follow from them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Interval = tuple[float, float]

CONFIDENCE = 0.95
#: With fewer independent fades, a run cannot show how much its errors vary.
FEWEST_FADES = 30
NO_INTERVAL = math.nan, math.nan


def _clopper_pearson(hits: float, trials: float) -> Interval:
    from scipy.special import betaincinv

    tail = (1 - CONFIDENCE) / 2
    low = betaincinv(hits, trials - hits + 1, tail) if hits > 0 else 0.0
    high = betaincinv(hits + 1, trials - hits, 1 - tail) if hits < trials else 1.0
    return float(low), float(high)


def _clustered(errors: int, trials: int, variance: float, clusters: float, lost: float) -> Interval:
    """The exact interval for the number of independent trials that would vary as much.

    A run may by chance have met no burst or fade that failed whole. So the variance is taken as if
    it had met one more of those `clusters`, in which the share `lost` of the trials are errors.
    """
    whole = lost * trials / clusters
    binomial = (errors + whole) * (1 - errors / (trials + whole))
    independent = min(max(trials * binomial / (variance + whole**2), 1), trials)
    return _clopper_pearson(errors / trials * independent, independent)


@dataclass(frozen=True)
class Counts:
    """The frames, bits and errors of one point. Adding two `Counts` pools them.

    `cpu_seconds` is the processor time that they took. The error rates and their confidence
    intervals are properties.
    """

    frames: int = 0
    frame_errors: int = 0
    bits: int = 0
    bit_errors: int = 0
    bit_errors_squared: int = 0  #: the sum, over frames, of the square of each one's bit errors

    last_failed: int | None = None  #: that frame's number
    #: Of each of the trial's measures: the sum over frames, and the sum of squares.
    sums: Mapping[str, tuple[float, float]] = field(default_factory=dict, compare=False)
    cpu_seconds: float = field(default=0.0, compare=False)

    #: Frames that were measured on a link came in this many bursts. Simulated ones have 0.
    bursts: int = 0
    #: Of the two counts of errors, from how they spread between those bursts.
    frame_error_variance: float = field(default=0.0, compare=False)
    bit_error_variance: float = field(default=0.0, compare=False)
    #: The independent fades that the frames met, if neighbouring bursts or frames share theirs.
    fades: float | None = field(default=None, compare=False)

    @classmethod
    def of(
        cls,
        errors: NDArray[np.uint32],
        frame_bits: int,
        first: int = 0,
        measures: Mapping[str, NDArray[np.float64]] | None = None,
        cpu_seconds: float = 0.0,
    ) -> "Counts":
        """Builds the counts from `errors`, the number of bit errors in each frame.

        A frame has `frame_bits` bits, and the first has the number `first`. `measures` holds each
        measure's value in each frame, and `cpu_seconds` is the processor time spent.
        """
        failed = np.flatnonzero(errors)
        wrong = errors[failed].astype(np.int64)
        return cls(
            len(errors),
            len(failed),
            len(errors) * frame_bits,
            int(wrong.sum()),
            int((wrong * wrong).sum()),
            first + int(failed[-1]) if len(failed) else None,
            {k: (float(v.sum()), float((v * v).sum())) for k, v in (measures or {}).items()},
            cpu_seconds,
        )

    def __add__(self, other: "Counts") -> "Counts":
        if not self.frames or not other.frames:
            return self if self.frames else other
        return Counts(
            self.frames + other.frames,
            self.frame_errors + other.frame_errors,
            self.bits + other.bits,
            self.bit_errors + other.bit_errors,
            self.bit_errors_squared + other.bit_errors_squared,
            self.last_failed if other.last_failed is None else other.last_failed,
            {
                k: (a + other.sums[k][0], b + other.sums[k][1])
                for k, (a, b) in self.sums.items()
                if k in other.sums
            },
            self.cpu_seconds + other.cpu_seconds,
            self.bursts + other.bursts,
            self.frame_error_variance + other.frame_error_variance,
            self.bit_error_variance + other.bit_error_variance,
            None if self.fades is other.fades is None else (self.fades or 0) + (other.fades or 0),
        )

    @property
    def means(self) -> dict[str, float]:
        """The mean over frames of each of the trial's measures, by name."""
        return {name: total / self.frames for name, (total, _) in self.sums.items()}

    @property
    def why_no_interval(self) -> str:
        """Why the confidence intervals are NaN, or nothing if they are not."""
        if self.fades is None or self.fades >= FEWEST_FADES:
            return ""
        return f"too few fades: about {self.fades:.0f}, and an interval needs {FEWEST_FADES}"

    @property
    def _independent(self) -> float:
        """The most independent trials that there may be."""
        return min(self.bursts or self.frames, math.inf if self.fades is None else self.fades)

    def mean_interval(self, name: str) -> Interval:
        """Returns the 95% confidence interval of the mean of the measure `name`.

        Measures are skewed, so the normal approximation is applied to the mean's logarithm.
        """
        if self.why_no_interval:
            return NO_INTERVAL
        mean, squares = (total / self.frames for total in self.sums[name])
        error = math.sqrt(max(squares - mean * mean, 0) / max(self._independent - 1, 1))
        factor = math.exp(min(1.96 * error / mean, 50)) if mean > 0 else 1
        return mean / factor, mean * factor

    @property
    def fer(self) -> float:
        """The frame error rate (FER): the share of the frames that failed."""
        return self.frame_errors / self.frames if self.frames else math.nan

    @property
    def ber(self) -> float:
        """The bit error rate (BER). It is NaN for a link whose payload was not known."""
        return self.bit_errors / self.bits if self.bits else math.nan

    @property
    def fer_interval(self) -> Interval:
        """The exact (Clopper-Pearson) 95% confidence interval of the frame error rate.

        It is widened to allow for frames that fail together, in one burst or in one fade.
        """
        if self.why_no_interval:
            return NO_INTERVAL
        if self.bursts:
            errors, variance = self.frame_errors, self.frame_error_variance
            return _clustered(errors, self.frames, variance, self._independent, 1)
        if self.fades is not None:
            return _clopper_pearson(self.fer * self._independent, self._independent)
        return _clopper_pearson(self.frame_errors, self.frames)

    @property
    def ber_interval(self) -> Interval:
        """The 95% confidence interval of the bit error rate.

        Bit errors come in clusters, so this is the exact interval for the number of independent
        bits that would vary as much as the frames did. If no variation was seen, all that is known
        is that the bit error rate is at most the frame error rate.
        """
        if not self.bits or self.why_no_interval:
            return NO_INTERVAL
        if self.bursts:
            return _clustered(
                self.bit_errors, self.bits, self.bit_error_variance, self._independent, 0.5
            )
        spread = self.bit_errors_squared * self.frames - self.bit_errors**2
        if spread <= 0 or self.frames == 1 or self.ber == 1:
            return 0.0 if self.ber == 0 else self.ber * self.fer_interval[0], self.fer_interval[1]
        variance = spread / (self._independent - 1) / self.bits**2
        independent = min(self.ber * (1 - self.ber) / variance, self.bits)
        return _clopper_pearson(self.ber * independent, independent)

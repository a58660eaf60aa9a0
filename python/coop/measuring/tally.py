# SPDX-License-Identifier: GPL-3.0-or-later
"""Sums up the records of a receiver's bursts, in constant memory."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Records = NDArray[Any]

#: A point that ends at a number of errors also needs this many bursts. In fading, their mean power
#: is then within about 0.3 dB of the true one.
FEWEST_BURSTS = 200

#: Bursts fail together too, while a fade lasts. So their errors are also summed in batches of these
#: sizes, each of which counts once there are enough batches to show a variance.
_BATCH_SIZES, _FEWEST_BATCHES = tuple(4**power for power in range(7)), 10

#: The noise is measured in this share of the bursts, the weakest.
_WEAKEST_SHARE = 0.1
_LOWEST_DB, _HIGHEST_DB = -300, 300
_MOST_RELAYS = 7
#: In bursts. A longer gap in their numbers is a sender that has started again, or lost samples.
_LONGEST_FADE = 64


def is_enough(frame_errors: float, bursts: float, enough_errors: int | None) -> bool:
    """Tells whether a point with these counts has `enough_errors`, in enough bursts."""
    return enough_errors is not None and frame_errors >= enough_errors and bursts >= FEWEST_BURSTS


def is_hopeless(undelivered: int, enough_errors: int | None) -> bool:
    """Tells whether the source's `undelivered` frames are far more than `enough_errors`.

    A receiver that detects no burst counts no errors, so the source's own count must end such a
    point. The margin is more frames than the buffers between the two can hold.
    """
    return enough_errors is not None and undelivered > enough_errors + 50_000


class PowerTally:
    """Measures a receiver's signal-to-noise ratio (SNR): mean signal power over noise power.

    The signal power is divided by the number of `transmitters`, for schemes whose SNR is that of
    each. A radio's distortion grows with the signal and adds to a burst's noise. It is least in the
    weakest bursts, which are also those that fail, so the noise is taken from them. If the bursts
    are `consecutive`, a gap in their numbers shows some that were too weak to hear.
    """

    def __init__(self, transmitters: int = 1, consecutive: bool = True) -> None:
        self._signal, self._transmitters = 0.0, transmitters
        self._longest_fade = _LONGEST_FADE if consecutive else 0
        self._missed, self._last = 0, np.zeros(0, np.int64)  # the last burst's number
        #: The number of bursts and the sum of their noise, by their signal power in dB.
        self._bins = np.zeros((2, _HIGHEST_DB - _LOWEST_DB + 1))

    def add(self, heard: Records) -> None:
        """Adds the signal and noise powers in `heard`, the records of a `burst_probe`."""
        heard = heard[np.isfinite(heard["signal"] + heard["noise"]) & (heard["signal"] > 0)]
        levels = np.clip(10 * np.log10(heard["signal"]), _LOWEST_DB, _HIGHEST_DB)
        places = (levels - _LOWEST_DB).astype(int)
        np.add.at(self._bins[0], places, 1)
        np.add.at(self._bins[1], places, heard["noise"])
        numbers = np.concatenate([self._last, heard["number"]])
        gaps, self._last = np.diff(numbers) - 1, numbers[-1:]
        self._missed += int(gaps[(gaps > 0) & (gaps < self._longest_fade)].sum())
        self._signal += float(heard["signal"].sum(dtype=float)) / self._transmitters

    def figures(self) -> dict[str, float]:
        """Returns `snr_db`, and the `signal` and `noise` powers relative to full scale.

        The dictionary is empty before the first burst.
        """
        counts, noises = self._bins.cumsum(axis=1)
        if not noises[-1]:
            return {}
        weak = np.searchsorted(counts, _WEAKEST_SHARE * counts[-1])
        # The bursts that were missed are weaker still, and leaving them out would raise the mean.
        unheard = self._missed * 10 ** ((weak + _LOWEST_DB) / 10) / 2 / self._transmitters
        signal = float((self._signal + unheard) / (counts[-1] + self._missed))
        noise = float(noises[weak] / counts[weak]) + 1e-30
        return {"snr_db": 10 * math.log10(signal / noise), "signal": signal, "noise": noise}


class FadeTally:
    """Tells from the levels of a receiver's bursts how many independent fades it has met.

    The level of two Jakes paths moves by 3 dB about twice in each coherence time.
    """

    def __init__(self, symbol_rate: float) -> None:
        self._symbol_rate = symbol_rate
        self._times: list[float] = []  # of the first burst and of the last
        self._recent = np.zeros(0)
        self._reference: float | None = None
        self._moves = 0
        #: The sums of the products of 1, a level in dB, and the level before it.
        self._moments = np.zeros((3, 3))

    def add(self, heard: Records) -> None:
        """Adds the records of a `burst_probe`."""
        heard = heard[np.isfinite(heard["signal"]) & (heard["signal"] > 0)]
        if not len(heard):
            return
        self._times = [(self._times or heard["time"])[0], heard["time"][-1]]
        levels = np.concatenate([self._recent, 10 * np.log10(heard["signal"], dtype=float)])
        self._recent = levels[-2:]
        rows = np.column_stack([np.ones_like(levels[2:]), levels[2:], levels[1:-1]])
        self._moments += rows.T @ rows
        # The median passes over a single burst that was spoilt.
        for level in np.median([levels[:-2], levels[1:-1], levels[2:]], axis=0).tolist():
            if self._reference is None or abs(level - self._reference) > 3:
                self._moves += self._reference is not None
                self._reference = level

    def figures(self) -> dict[str, float]:
        """Returns the bursts' span in `seconds`, and the `fades` if bursts have shared those."""
        figures = {"seconds": float(np.ptp(self._times or 0)) / self._symbol_rate}
        if self._moves > 1:  # The channel is not still.
            sums = self._moments
            variance, covariance = sums[1, 1:] - sums[0, 1] * sums[0, 1:] / sums[0, 0]
            if covariance > variance / 2:
                figures["fades"] = self._moves / 2
        return figures


class _Spread:
    """The variance of a count of errors, from how it spreads between batches of bursts."""

    def __init__(self) -> None:
        self._waiting = [np.zeros((0, 2)) for _ in _BATCH_SIZES]
        #: For each size, the sums over batches of the products of 1, the trials and the errors.
        self._moments = np.zeros((len(_BATCH_SIZES), 3, 3))

    def add(self, trials: NDArray[Any], errors: NDArray[Any]) -> None:
        for place, size in enumerate(_BATCH_SIZES):
            bursts = np.vstack([self._waiting[place], np.column_stack([trials, errors])])
            whole = len(bursts) // size
            batches = bursts[: whole * size].reshape(whole, size, 2).sum(axis=1)
            rows = np.column_stack([np.ones(whole), batches])
            self._moments[place] += rows.T @ rows
            self._waiting[place] = bursts[whole * size :]

    def variance(self) -> float:
        """The largest that any size of batch shows."""
        found, total = 0.0, self._moments[0, 0, 1]
        for size, moments in zip(_BATCH_SIZES, self._moments, strict=True):
            batches, trials, errors = moments[0]
            if trials and batches >= (2 if size == 1 else _FEWEST_BATCHES):
                residual = np.array([0, -errors / trials, 1])
                squares = residual @ moments @ residual
                found = max(found, float(squares * batches / (batches - 1) * total / trials))
        return found


class ErrorTally:
    """Counts frame and bit errors. A missed burst loses all its frames and half of its bits.

    With `enough_errors`, counting stops once there are that many frame errors and `FEWEST_BURSTS`
    bursts.
    """

    def __init__(self, enough_errors: int | None = None) -> None:
        self._enough = enough_errors
        self._totals = dict.fromkeys(("bursts", "frames", "frame_errors", "bits", "bit_errors"), 0)
        self._frames, self._bits = _Spread(), _Spread()
        self._knows_bits = True
        #: For each relay: the bursts that it took part in, and the sum of its SNRs in those.
        self._relayed, self._relay_snrs = np.zeros(_MOST_RELAYS), np.zeros(_MOST_RELAYS)

    def add(self, decoded: Records) -> None:
        """Counts the bursts in `decoded`, a deframer's records, and those missed between them."""
        totals = self._totals
        if is_enough(totals["frame_errors"], totals["bursts"], self._enough) or not len(decoded):
            return
        self._knows_bits &= bool(decoded["frame_bits"].all())

        # Each record stands for the bursts that were missed before it, and then for its own.
        repeats = decoded["missed_bursts"].astype(np.int64) + 1
        own = repeats.cumsum() - 1
        frames = np.repeat(decoded["missed_frames"].astype(np.int64), repeats)
        frames[own] = decoded["frames"]
        bits = frames * np.repeat(decoded["frame_bits"], repeats)
        frame_errors, bit_errors = frames.copy(), bits // 2
        frame_errors[own] -= decoded["frames_ok"]
        bit_errors[own] = decoded["bit_errors"]

        lacking = (self._enough or math.inf) - totals["frame_errors"]
        reached = np.searchsorted(frame_errors.cumsum(), lacking)
        taken = slice(max(int(reached) + 1, FEWEST_BURSTS - totals["bursts"]))
        columns = np.ones_like(frames), frames, frame_errors, bits, bit_errors
        for name, column in zip(totals, columns, strict=True):
            totals[name] += int(column[taken].sum())
        counted = decoded[own < taken.stop]
        self._relayed += (counted["relays"][:, None] >> np.arange(_MOST_RELAYS) & 1).sum(axis=0)
        self._relay_snrs += counted["relay_snrs"].sum(axis=0, dtype=float)
        self._frames.add(frames[taken], frame_errors[taken])
        self._bits.add(bits[taken], bit_errors[taken])

    def figures(self) -> dict[str, float]:
        """Returns the counts and their variances by name.

        Bits are counted only if all the good frames were test frames.
        """
        figures: dict[str, float] = {**self._totals}
        figures["frame_error_variance"] = self._frames.variance()
        figures["bit_error_variance"] = self._bits.variance()
        if not self._knows_bits:
            figures |= {"bits": 0, "bit_errors": 0, "bit_error_variance": 0.0}
        for place in np.flatnonzero(self._relayed):
            figures[f"relayed_{place}"] = bursts = int(self._relayed[place])
            if 0 < (snr := self._relay_snrs[place] / bursts) < math.inf:
                figures[f"relay_snr_db_{place}"] = 10 * math.log10(snr)
        return figures

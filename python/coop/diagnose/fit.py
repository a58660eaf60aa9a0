# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds out why samples do not decode, by trying the usual mistakes on a short stretch of them.

A trial runs one scheme's synchroniser at one number of samples a symbol, with I and Q as they are
or swapped. It succeeds if a burst's header passes its check, which other signals do not.
"""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from gnuradio import blocks, gr
from numpy.typing import NDArray

from ..interrupts import interrupts_held
from ..schemes import SCHEMES, find_scheme
from ..schemes.waveforms import OWN_WAVEFORMS, USUAL_WAVEFORM

Samples = NDArray[np.complex64]

#: The samples that are examined. They hold any scheme's default burst at 8 samples a symbol.
STRETCH = 1 << 18
#: Signal is looked for in pieces of this many samples, which is about the shortest burst.
_PIECE = 1 << 12
#: The correlation coefficient of neighbouring samples is 0.6 or more for our pulses, and 0.28
#: for OFDM. For white noise it is 0, with a deviation of 1/64 in a piece. A burst reaches this at
#: an SNR of -2 dB, or with OFDM 2 dB.
_LEAST_CORRELATION = 0.15
_SAMPLES_PER_SYMBOL = range(2, 9)


@dataclass(frozen=True)
class Fit:
    """The receiver settings with which bursts were found in some samples."""

    schemes: tuple[str, ...]  #: Some schemes have the same kind of burst.
    samples_per_symbol: int
    swapped: bool
    waveform: str = USUAL_WAVEFORM

    def differences(
        self, scheme: str, samples_per_symbol: int, waveform: str = USUAL_WAVEFORM
    ) -> list[str]:
        """Returns a clause for each way in which these settings differ from the given ones."""
        clauses = []
        if scheme not in self.schemes:
            clauses.append(f"the bursts are of {' or '.join(self.schemes)}, not of {scheme}")
        if self.waveform != waveform:
            clauses.append(f"the waveform is {self.waveform}, not {waveform}")
        if self.samples_per_symbol != samples_per_symbol:
            clauses.append(
                f"the signal has {self.samples_per_symbol} samples a symbol, "
                f"not {samples_per_symbol}"
            )
        if self.swapped:
            clauses.append("I and Q are swapped")
        return clauses


def signal_strength(samples: Samples) -> float:
    """Returns the energy in `samples` that is neither white noise nor DC, or 0 if there is none.

    It is the sum of `|sum(y[k+1] conj(y[k]))|` over the pieces in which that correlation stands out
    from the noise.
    """
    strength = 0.0
    with np.errstate(all="ignore"):  # A piece with NaN or an overflow fails the comparison.
        for piece in samples[: len(samples) // _PIECE * _PIECE].reshape(-1, _PIECE):
            varying = piece - piece.sum() / np.float32(_PIECE)
            correlation = float(abs(np.vdot(varying[:-1], varying[1:])))
            energy = float(np.vdot(varying, varying).real)
            if _LEAST_CORRELATION * energy < correlation < np.inf:
                strength += correlation
    return strength


def find_fit(
    samples: Samples, scheme: str, samples_per_symbol: int, give_up: Callable[[], bool] = bool
) -> Fit | None:
    """Searches for receiver settings with which the first `STRETCH` of `samples` hold a burst.

    It tries those nearest to `scheme` and `samples_per_symbol` first, and returns None if none fits
    or `give_up` returns True. The trials together take a few seconds. It
    may run in any thread, beside a running flowgraph.
    """
    stretch = np.nan_to_num(samples[:STRETCH], posinf=0, neginf=0).astype(np.complex128)
    if not stretch.any():
        return None
    stretch /= 2 * abs(stretch).max()  # No level is then mistaken for clipping.
    sources = {
        swapped: blocks.vector_source_c((stretch.conj() if swapped else stretch).tolist())
        for swapped in (False, True)  # Swapping I and Q gives j y*, and no receiver minds the j.
    }

    def fits(name: str, rate: int, swapped: bool, waveform: str) -> bool:
        found = _synchronizers(name, rate, waveform)
        return any(_finds_burst(sources[swapped], block) for block in found)

    names = {**SCHEMES, scheme: None}
    trials = sorted(
        itertools.product(names, _SAMPLES_PER_SYMBOL, (False, True), OWN_WAVEFORMS),
        key=lambda trial: (trial[0] != scheme) + (trial[1] != samples_per_symbol) + trial[2],
    )
    for name, rate, swapped, waveform in trials:
        if give_up():
            break
        if fits(name, rate, swapped, waveform):
            alike = (
                other for other in names if other == name or fits(other, rate, swapped, waveform)
            )
            return Fit(tuple(alike), rate, swapped, waveform)
    return None


def _synchronizers(scheme: str, samples_per_symbol: int, waveform: str) -> Iterator[Any]:
    rates = OWN_WAVEFORMS[waveform].samples_per_symbol
    if waveform not in find_scheme(scheme).waveforms or samples_per_symbol not in rates:
        return
    yield from find_scheme(scheme).topology.synchronizers(samples_per_symbol, waveform)


def _finds_burst(source: Any, synchronizer: Any) -> bool:
    graph = gr.top_block()
    source.rewind()
    graph.connect(source, synchronizer, blocks.null_sink(gr.sizeof_gr_complex))
    # flowgraph.run() would take the errors of a node's own flowgraph for this one's.
    with interrupts_held():
        graph.run()
    return bool(synchronizer.status().bursts)

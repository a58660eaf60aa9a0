# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds out why a running node hears no burst though there is signal."""

import threading
import time
from typing import Any

import numpy as np
from gnuradio import blocks, gr

from .fit import STRETCH, Samples, find_fit, signal_strength

#: Seconds from the first signal to the first search. Each later search waits twice as long as the
#: one before, so that a strange signal in the band costs ever less.
_FIRST_WAIT = 2


class _StrongestStretch(gr.sync_block):
    """Keeps the stretch with the most signal. Stretches overlap by half."""

    def __init__(self) -> None:
        super().__init__("strongest_stretch", [np.complex64], None)
        self._lock = threading.Lock()
        self._halves = np.zeros((2, STRETCH // 2), np.complex64)  # The second is being filled.
        self._filled = 0
        self._earlier_strength = 0.0  # of the first half
        self._kept: Samples | None = None
        self.strength = 0.0  #: of the stretch that is kept

    def work(self, input_items: list[Any], output_items: list[Any]) -> int:
        with self._lock:
            samples = input_items[0][: STRETCH // 2 - self._filled]
            self._halves[1, self._filled : self._filled + len(samples)] = samples
            self._filled += len(samples)
            if self._filled == STRETCH // 2:
                self._earlier_strength = self._compare()
                self._halves[0], self._filled = self._halves[1], 0
        return len(samples)

    def _compare(self) -> float:
        """Keeps the newest samples if they are the strongest. Gives the second half's strength."""
        strength = signal_strength(self._halves[1, : self._filled])
        if self._earlier_strength + strength > self.strength:
            self.strength = self._earlier_strength + strength
            self._kept = self._halves.ravel()[: STRETCH // 2 + self._filled].copy()
        return strength

    def take(self) -> Samples | None:
        """The strongest stretch since the last call, or None if there was only noise."""
        with self._lock:
            self._compare()
            kept, self._kept, self.strength = self._kept, None, 0.0
        return kept


class DeafnessWatch:
    """Finds out why a node's `synchronizer` detects no burst in the samples of the block `heard`.

    It adds its blocks to `graph`. `scheme`, `samples_per_symbol` and `waveform` are the node's
    settings. After the first burst it drops the samples before any Python code sees them. Call
    `look` now and then, and `close` at the end.
    """

    def __init__(
        self,
        graph: Any,
        heard: Any,
        synchronizer: Any,
        scheme: str,
        samples_per_symbol: int,
        waveform: str,
    ) -> None:
        self._synchronizer, self._settings = synchronizer, (scheme, samples_per_symbol)
        self._waveform = waveform
        self._valve, self._stretch = blocks.copy(gr.sizeof_gr_complex), _StrongestStretch()
        self._valve.set_tag_propagation_policy(gr.TPP_DONT)
        # Each call into Python is costly, so the samples come in large pieces.
        self._valve.set_min_output_buffer(STRETCH // 2)
        self._stretch.set_output_multiple(STRETCH // 16)
        graph.connect(heard, self._valve, self._stretch)
        self._wait = _FIRST_WAIT
        self._due: float | None = None
        self._search: threading.Thread | None = None
        self._closed = False
        self._cause: str | None = None

    def cause(self) -> str | None:
        """Returns why the node has detected no burst, or None if it has or the cause is unknown."""
        return None if self._synchronizer.status().bursts else self._cause

    def look(self) -> None:
        """Starts a search for the cause in another thread, when one is due."""
        if self._settled():
            self._valve.set_enabled(False)
        elif self._due is None:
            if self._stretch.strength and not (self._search and self._search.is_alive()):
                self._due = time.monotonic() + self._wait
        elif time.monotonic() >= self._due:
            self._due, self._wait = None, 2 * self._wait
            self._search = threading.Thread(target=self._find_cause, daemon=True)
            self._search.start()

    def conclude(self) -> None:
        """Examines what is left when the run has ended, since a short run has had no search."""
        if self._search:
            self._search.join()
        if not self._settled():
            self._find_cause()

    def close(self) -> None:
        """Stops any search, and waits for its thread to end."""
        self._closed = True
        if self._search:
            self._search.join()

    def _settled(self) -> bool:
        return bool(self._closed or self._cause or self._synchronizer.status().bursts)

    def _find_cause(self) -> None:
        stretch = self._stretch.take()
        if stretch is not None and (fit := find_fit(stretch, *self._settings, self._settled)):
            self._cause = "; ".join(fit.differences(*self._settings, self._waveform)) or None

# SPDX-License-Identifier: GPL-3.0-or-later
"""Connects to a node in a flowgraph, and passes its bursts' records to the tallies and the log."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..coop_python import burst_probe
from .known_frames import known_frames
from .log import LogWriter
from .tally import ErrorTally, FadeTally, PowerTally, Records


@dataclass(frozen=True)
class Taps:
    """The blocks of a receiving node at which a `Meter` measures it."""

    bursts: Any  #: the block whose bursts have the best estimate of the channel
    deframer: Any = None
    #: Makes the node decode without its relays too, and gives that deframer.
    decode_alone: Callable[[], Any] | None = None
    #: The block and the port with its data symbols, if those are not `bursts`.
    symbols: Any = None
    #: Whether the deframer gets each burst once, under the burst's own number.
    by_burst: bool = True
    #: How many transmitters are heard at once, where the scheme's SNR is that of each.
    transmitters: int = 1
    #: The `iterative_decoder` whose arrays can be dumped.
    decoder: Any = None


class Meter:
    """Measures the node whose blocks are `taps` in the flowgraph `graph`.

    Make it before the flowgraph starts. Call `poll` a few times a second, and `close` at the end.
    `symbol_rate` is in symbols a second, and `seed` is that of the test frames. Counting stops at
    `enough_errors` frame errors. `log` is the file for a log of bursts, in whose header `about` is
    stored.
    """

    def __init__(
        self,
        graph: Any,
        taps: Taps,
        symbol_rate: float,
        seed: int = 0,
        enough_errors: int | None = None,
        log: Path | None = None,
        about: Mapping[str, Any] | None = None,
    ) -> None:
        self._probe, self._powers = burst_probe(), PowerTally(taps.transmitters, taps.by_burst)
        self._deframer = taps.deframer if taps.by_burst else None
        self._errors, self._fades = ErrorTally(enough_errors), FadeTally(symbol_rate)
        self._alone = taps.decode_alone() if log and taps.decode_alone else None
        graph.connect(taps.bursts, self._probe)
        for deframer in filter(None, (self._deframer, self._alone)):
            deframer.keep_bursts(lambda frame_bytes: known_frames(frame_bytes, seed))
        self._log = LogWriter(log, symbol_rate, about or {}) if log else None
        self._last_heard: Records | None = None
        self._last_response: Records | None = None

    def poll(self) -> None:
        """Takes the new records from the node's blocks, and counts and logs them."""
        heard, responses = self._probe.take_bursts(), self._probe.take_responses()
        decoded, alone = (each and each.take_bursts() for each in (self._deframer, self._alone))
        self._powers.add(heard)
        self._fades.add(heard)
        if decoded is not None:
            self._errors.add(decoded)
        self._last_heard = heard[-1] if len(heard) else self._last_heard
        self._last_response = responses[-1] if len(responses) else self._last_response
        if self._log:
            self._log.add(heard, responses, decoded, alone)

    def close(self) -> None:
        """Takes the last records, and closes the log."""
        try:
            self.poll()
        finally:
            if self._log:
                self._log.close()

    def figures(self) -> dict[str, float]:
        """Returns the SNR and the counts of errors so far, by name."""
        errors = self._errors.figures() if self._deframer else {}
        return self._powers.figures() | self._fades.figures() | errors

    def channel(self) -> Records:
        """Returns the latest channel gains, by antenna and subcarrier.

        A single carrier has one column.
        """
        if self._last_heard is None:
            return np.zeros((0, 1), np.complex64)
        gains = self._last_heard["channel"][:, None]
        if self._last_response is not None:
            gains = self._last_response["gains"]
        return np.array(gains[: self._last_heard["ports"]])

# SPDX-License-Identifier: GPL-3.0-or-later
"""Sets a source up to act on the destination's reports, and to keep its queue short."""

import math
from typing import Any

from ..coop_python import Dispatch, ReportChannel, _bursts_in_flight, burst_timer
from ..status import Status


class feedback:
    def __init__(
        self,
        link: Any = None,
        retransmit: bool = True,
        adapt: bool = False,
        relayed: bool = True,
        retries: int = -1,
        payload: str = "stream",
        clock: Any = None,
        symbol_rate: float = 1e6,
        turnaround: float = 0,
        user: int = 0,
    ) -> None:
        self._reports = ReportChannel(link, user)
        self._source: Any = None
        self._in_slots = False
        self._turnaround, packets = turnaround, payload == "packets"
        self._settings = settings = Dispatch()
        settings.retransmit, settings.most_retries = retransmit, retries
        settings.adapts, settings.relayed = adapt, relayed
        settings.until_whole = payload == "endless file"
        settings.clock, settings.symbol_rate = clock, symbol_rate
        # More rides out a busy host, and less lets the source react sooner.
        settings.ahead = 0.025 if packets else 0.04 if adapt else 0.1
        if turnaround:  # Other senders must know of a burst that long before its time.
            settings.ahead = (0.06 if packets else 0.12) + turnaround / symbol_rate
        settings.lifetime = 0.25 + 2 * settings.ahead if packets and retransmit else 0

    @property
    def lifetime(self) -> float:
        """For how many seconds a packet's frames are sent again, while later ones wait."""
        return float(self._settings.lifetime)

    def add(self, block: Any) -> None:
        """Takes a source node, its `burst_timer` or a destination node, before they run."""
        settings = self._settings
        if isinstance(block, burst_timer):
            settings.timer = block
        elif block.framer:
            self._source, settings.lag = block.framer, _bursts_in_flight(block.waveform)
            # A user's bursts wait for their slots, which the timer fills with beacons meanwhile.
            self._in_slots = hasattr(block, "slots")
            slot = (
                block.framer.period() if self._in_slots else block.slot / block.samples_per_symbol
            )
            if self._turnaround and slot:
                settings.lag += 2 * math.ceil(self._turnaround / slot)
        elif settings.retransmit or settings.adapts:
            block.deframer.report_to(self._reports)
        if self._in_slots:
            settings.timer = None
        if self._source:
            self._source.follow(self._reports, settings)

    def tell_of_file(self, reassembler: Any) -> None:
        """Tells the source how far a `file_reassembler` is, or with None that no file is kept."""
        known = (reassembler.complete(), reassembler.transfer()) if reassembler else [None]
        self._reports.tell_of_file(*known)

    def status(self) -> Status:
        """Returns the source's figures on retransmission and rate control, by name."""
        figures: Status = {}
        if not self._source:
            return figures
        found = self._source.dispatch_status()
        if self._settings.retransmit:
            figures |= {
                "acknowledged": found.acknowledged,
                "retries": found.retries,
                "given_up": found.given_up,
            }
        if found.gave_up:
            figures["unacknowledged"] = list(found.missing)
        if self._settings.adapts:
            figures["modulation"] = found.modulation
            figures["code_rate"] = found.code_rate
            figures["transmit"] = "alamouti" if found.alamouti else "spatial"
        return figures

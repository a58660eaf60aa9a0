# SPDX-License-Identifier: GPL-3.0-or-later
"""Groups that stand for a whole run, so that the source can send a packet in every slot.

The helpers stay locked to the source's slots, and get each payload ahead of its slot. The partners
pass on a copy of every burst. The source's framer sends failed packets again.
"""

import math

from ... import coop_python as stages
from ...measuring.meter import Taps
from ...status import Status
from ..node import AIR, BYTE, BYTES, SYMBOLS, NodeBlock
from ..senders import (
    check_turnaround,
    follower_status,
    leading_shaper,
    misalignment_status,
    send_column,
)
from ..topology import Site
from .nodes import cluster_slot, frame_symbols

_PAYLOAD, _COPY = ("payload", BYTE), ("copy", BYTE)


def _senders_and_slot(site: Site) -> tuple[int, int]:
    check_turnaround(site.turnaround)
    senders = min(1 + len(site.peers["helper"]), site.options["senders"])
    return senders, cluster_slot(site.options["packet_bytes"], senders)


class StandingSource(NodeBlock):
    """On a radio it starts with enough beacons for the helpers to learn their loop delays."""

    def __init__(self, site: Site) -> None:
        super().__init__("standing_source", [BYTES], [AIR, _PAYLOAD])
        senders, slot = _senders_and_slot(site)
        slots = math.ceil(site.turnaround / slot) * (senders > 1)
        self.slot, self.samples_per_symbol = slot * site.samples_per_symbol, site.samples_per_symbol
        symbols = frame_symbols(site.options["packet_bytes"])
        self.framer = stages.burst_framer("bpsk", 1, symbols, "group", senders)
        self.connect(
            self, self.framer, stages.payload_packer(site.number), *self.outputs("payload")
        )
        shaper = leading_shaper(site.samples_per_symbol, slots, 1, site.on_radio)
        send_column(self, self.framer, shaper)


class StandingHelper(NodeBlock):
    """It sends its part of the space-time code in the source's slots."""

    def __init__(self, site: Site) -> None:
        super().__init__("standing_helper", [AIR, _PAYLOAD], [AIR])
        slot, self._loop_delay = _senders_and_slot(site)[1], site.loop_delay
        self.synchronizer = stages.burst_synchronizer(site.samples_per_symbol, "leader")
        self.follower = stages.slot_follower(
            slot, max(site.turnaround, slot), site.clock, site.loop_delay
        )
        self.follower.set_sender(1 + site.peers["helper"].index(site.number))
        self.connect(self, self.synchronizer, self.follower)
        self.connect(*self.inputs("payload"), (self.follower, 1))
        send_column(self, self.follower, stages.group_shaper(site.samples_per_symbol))

    def status(self, symbol_rate: float) -> Status:
        return follower_status(self.follower, self._loop_delay)


class StandingPartner(NodeBlock):
    """It gives its copy of each burst as a conference message."""

    def __init__(self, site: Site) -> None:
        super().__init__("standing_partner", [AIR], [_COPY])
        self.synchronizer = stages.burst_synchronizer(site.samples_per_symbol, "packets")
        detector = stages.cluster_detector(site.options["estimator"])
        packer = stages.copy_packer(site.options["combining"], site.number)
        self.connect(self, self.synchronizer, detector, packer, self)


class StandingDestination(NodeBlock):
    """It combines its partners' copies with its own."""

    def __init__(self, site: Site) -> None:
        partners = len(site.peers["partner"][: site.options["receivers"] - 1])
        super().__init__("standing_destination", [AIR, *[_COPY] * partners], [BYTES, SYMBOLS])
        self._replays = not site.peers["source"]
        self.synchronizer = stages.burst_synchronizer(site.samples_per_symbol, "packets")
        self._detector = stages.cluster_detector(site.options["estimator"])
        self.deframer = stages.burst_deframer()
        combiner = stages.copy_combiner(site.options["combining"], 1 + partners)
        decoding = stages.llr_deinterleaver(), stages.viterbi_decoder(), self.deframer
        self.connect(self, self.synchronizer, self._detector, combiner, *decoding, self)
        self.connect(self.synchronizer, *self.outputs("symbols"))
        for branch, port in enumerate(self.inputs("copy"), 1):
            self.connect(port, stages.copy_unpacker(), (combiner, branch))
        if site.link:
            self.connect(self.synchronizer, stages.timing_reporter(site.link))

    def taps(self) -> Taps:
        return Taps(
            self.synchronizer,
            self.deframer,
            symbols=(self._detector, 1),
            by_burst=not self._replays,
        )

    def status(self, symbol_rate: float) -> Status:
        figures, counts = misalignment_status(self.synchronizer), self.deframer.counts()
        if self._replays:  # Beacons have burst numbers too, so a gap need not be a lost frame.
            figures["frames"] = counts.ok + counts.failed
        return figures

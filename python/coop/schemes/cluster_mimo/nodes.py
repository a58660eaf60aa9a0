# SPDX-License-Identifier: GPL-3.0-or-later
"""The nodes of the cluster-to-cluster link, as hier blocks. Each holds a MAC."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

from gnuradio import blocks

from ... import coop_python as stages
from ...measuring.meter import Taps
from ...options import parse_number
from ...status import Status
from ..node import AIR, BYTE, BYTES, COMPLEX, FLOAT, SYMBOLS, NodeBlock
from ..senders import check_turnaround, follower_status, misalignment_status, send_column
from .mac import Mac
from .stations import Station, cluster_medium


def frame_symbols(packet_bytes: int) -> int:
    """The BPSK symbols that carry a packet of `packet_bytes`.

    A byte takes 16 at the code rate of 1/2. The checksum adds four bytes and the code's tail one,
    which also makes whole blocks of any space-time code.
    """
    return 16 * (int(parse_number("packet_bytes", packet_bytes, 8, 500)) + 5)


def cluster_slot(packet_bytes: int = 256, senders: int = 3) -> int:
    """The time from one burst to the next, in symbols.

    `packet_bytes` is the payload of a packet, and `senders` the most nodes that send together.
    """
    return int(stages.slot_symbols("bpsk", 1, frame_symbols(packet_bytes), "group", senders))


def _beacons(turnaround: float, slot: int) -> tuple[int, int]:
    """Before and after a packet.

    Helpers must know its slot a turnaround ahead. Where time stands while no one sends, as in
    loopback, receivers need a radio's packet of samples after it.
    """
    check_turnaround(turnaround)
    return math.ceil(turnaround / slot) + 3, math.ceil(4400 / slot) + 1


class _ClusterNode(NodeBlock):
    mac: Mac

    def status(self, symbol_rate: float) -> Status:
        return {"mac": dict(self.mac.counts)}


class cluster_source(_ClusterNode):
    def __init__(
        self,
        medium: cluster_medium | None = None,
        address: int = 1,
        destination: int = 0,
        helpers: Sequence[int] = (2, 3),
        packet_bytes: int = 256,
        turnaround: float = 25_000,
        retries: int = 7,
        samples_per_symbol: int = 2,
    ) -> None:
        symbols, slot = frame_symbols(packet_bytes), cluster_slot(packet_bytes, len(helpers) + 1)
        parse_number("destination", destination, 0, 255)
        beacons = _beacons(turnaround, slot)
        station = Station(medium, address, helpers, symbols, retries=retries)
        station.stride = sum(beacons) + 1
        self.mac, self.slot = station.mac, slot * samples_per_symbol
        self.samples_per_symbol = samples_per_symbol
        self.framer = stages.burst_framer("bpsk", 1, symbols, "group")
        self.framer.set_min_output_buffer(0, 8192)  # Packets leave slowly, so few should wait.
        self.framer.set_max_output_buffer(0, 8192)
        agent = stages._burst_agent(partial(station.as_source, destination), BYTE)
        super().__init__("cluster_source", [BYTES], [AIR])
        self.connect(self, self.framer, agent)
        send_column(self, agent, stages.group_shaper(samples_per_symbol, *beacons))

    def packets_resent(self) -> int:
        """How many times a packet was sent again, because no acknowledgement came."""
        return int(self.mac.counts["retries"])


class cluster_helper(_ClusterNode):
    def __init__(
        self,
        medium: cluster_medium | None = None,
        address: int = 2,
        senders: int = 3,
        packet_bytes: int = 256,
        turnaround: float = 25_000,
        samples_per_symbol: int = 2,
        loop_delay: Any = None,
    ) -> None:
        slot = cluster_slot(packet_bytes, senders)
        station = Station(medium, address, (), frame_symbols(packet_bytes))
        beacons = _beacons(turnaround, slot)
        station.stride = sum(beacons) + 1
        self.mac = station.mac
        self.synchronizer = stages.burst_synchronizer(samples_per_symbol, "leader")
        self.follower = stages.slot_follower(slot, turnaround, None, loop_delay, beacons[0])
        station.await_offer = self.follower.await_offer
        station.transmit = partial(stages._offer, self.follower)
        agent = stages._burst_agent(station.as_receiver, COMPLEX)
        self._loop_delay = loop_delay
        super().__init__("cluster_helper", [AIR], [AIR])
        self.connect(self, self.synchronizer, self.follower)
        self.connect(self.synchronizer, agent, blocks.null_sink(BYTE))
        send_column(self, self.follower, stages.group_shaper(samples_per_symbol))

    def status(self, symbol_rate: float) -> Status:
        return super().status(symbol_rate) | follower_status(self.follower, self._loop_delay)


def _listen(node: Any, station: Station, estimator: str, samples_per_symbol: int) -> Any:
    """From the node's input to its MAC. Returns the block that gives delivered bits."""
    node.mac = station.mac
    node.synchronizer = stages.burst_synchronizer(samples_per_symbol, "packets")
    node.detector = stages.cluster_detector(estimator)
    agent = stages._burst_agent(station.as_receiver, FLOAT)
    node.connect(node, node.synchronizer, node.detector, agent)
    return agent


class cluster_partner(_ClusterNode):
    def __init__(
        self,
        medium: cluster_medium | None = None,
        address: int = 4,
        combining: str = "code",
        estimator: str = "tracking",
        packet_bytes: int = 256,
        samples_per_symbol: int = 2,
    ) -> None:
        station = Station(medium, address, (), frame_symbols(packet_bytes), combining)
        super().__init__("cluster_partner", [AIR], [])
        self.connect(_listen(self, station, estimator, samples_per_symbol), blocks.null_sink(BYTE))


class cluster_destination(_ClusterNode):
    def __init__(
        self,
        medium: cluster_medium | None = None,
        address: int = 0,
        partners: Sequence[int] = (4, 5),
        combining: str = "code",
        estimator: str = "tracking",
        packet_bytes: int = 256,
        samples_per_symbol: int = 2,
    ) -> None:
        station = Station(medium, address, partners, frame_symbols(packet_bytes), combining)
        self.deframer = stages.burst_deframer()
        super().__init__("cluster_destination", [AIR], [BYTES, SYMBOLS])
        self.connect(_listen(self, station, estimator, samples_per_symbol), self.deframer, self)
        self.connect((self.detector, 1), *self.outputs("symbols"))
        if medium and medium.link:
            self.connect(self.synchronizer, stages.timing_reporter(medium.link))

    def packets_delivered(self) -> int:
        """How many packets have come out so far."""
        return int(self.mac.counts["delivered"])

    def status(self, symbol_rate: float) -> Status:
        return super().status(symbol_rate) | misalignment_status(self.synchronizer)

    def taps(self) -> Taps:
        # A packet may take several bursts, so the deframer tells nothing of single bursts.
        return Taps(self.synchronizer, self.deframer, symbols=(self.detector, 1), by_burst=False)

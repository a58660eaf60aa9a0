# SPDX-License-Identifier: GPL-3.0-or-later
"""Flows that contend for one medium: the MAC and the physical layer, driven by SimPy."""

import math
import random
from collections.abc import Callable, Generator, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import simpy

from ...coop_python import ClusterMimoTrial, dsp
from ...options import Options, parse_number, resolve
from ..surroundings import without_conventions
from .actions import Action, Deliver, Finish, Physical, Send, Timing, Transmit
from .energy import EnergyModel, power_at
from .frames import MOST_NODES
from .mac import Mac
from .options import OPTIONS

#: The systems that the paper compares, as changes to the scheme's options.
SYSTEMS: dict[str, dict[str, Any]] = {
    "cooperative MIMO": {},
    "cooperative FEC": {"senders": 1, "combining": "code"},
    "cooperative relay": {"senders": 1, "combining": "vote"},
    "single link": {"senders": 1, "receivers": 1, "combining": "code"},
}
_GAP, _SLOT = 10e-6, 20e-6
Process = Generator[Any, None, None]


@dataclass
class NetworkResult:
    """The totals of a network simulation, which lasted `seconds` of simulated time.

    `offered`, `delivered` and `given_up` count packets. `bits` is the payload delivered, and
    `joules` is the energy that all the nodes spent on transmitting.
    """

    seconds: float = 0
    offered: int = 0
    delivered: int = 0
    given_up: int = 0
    retries: int = 0
    transmissions: int = 0  #: of step 2
    collisions: int = 0  #: frames lost to them
    joules: float = 0
    bits: int = 0
    #: From when a packet came to the head of its queue until it was delivered, in seconds.
    delays: list[float] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        """Returns the totals, throughput, delay and energy per packet, as `--json` prints them."""
        names = (
            "seconds",
            "offered",
            "delivered",
            "given_up",
            "retries",
            "transmissions",
            "collisions",
        )
        each = self.delivered
        return {name: getattr(self, name) for name in names} | {
            "bits_per_second": self.bits / self.seconds,
            "mean_delay_ms": 1e3 * float(np.mean(self.delays)) if each else None,
            "p99_delay_ms": 1e3 * float(np.percentile(self.delays, 99)) if each else None,
            "retries_per_packet": self.retries / each if each else None,
            "microjoules_per_packet": 1e6 * self.joules / each if each else None,
        }


def simulate_network(
    options: Options,
    snr_db: float,
    flows: int = 1,
    packets: int = 200,
    seed: int = 0,
    control_loss: float = 0,
    retries: int = 7,
) -> NetworkResult:
    """Simulates `flows` pairs of groups that contend for one medium, and returns the totals.

    Each flow always has a packet to send until it has sent `packets`, and sends each again up to
    `retries` times. `options` are those of `cluster-mimo`, `snr_db` is the signal-to-noise ratio in
    dB between the groups, and `seed` fixes the random numbers.

    All nodes hear each other, and frames that overlap are lost. Each node also misses each MAC
    frame with the probability `control_loss`.
    """
    flows = int(parse_number("flows", flows, 1, 256 // (2 * MOST_NODES)))
    packets = int(parse_number("packets", packets, 1, 10**7))
    control_loss = parse_number("control_loss", control_loss, 0.0, 1.0)
    network = _Network(
        without_conventions(resolve(OPTIONS, options)),
        snr_db,
        packets,
        seed,
        control_loss,
        int(parse_number("retries", retries, 0, 100)),
    )
    for flow in range(flows):
        network.add_flow(2 * MOST_NODES * flow)
    network.clock.run()
    return network.result


class _Network:
    def __init__(
        self, options: Options, snr_db: float, packets: int, seed: int, loss: float, retries: int
    ) -> None:
        self.clock, self.result = simpy.Environment(), NetworkResult()
        self._options, self._snr_db, self._packets, self._seed, self._loss = (
            options,
            snr_db,
            packets,
            seed,
            loss,
        )
        self._random = random.Random(seed)
        self._energy = energy = EnergyModel(
            options["senders"], options["receivers"], power_at(snr_db), options["packet_bytes"]
        )
        step = energy.data_time + 3 * _GAP
        self._timing = Timing(
            energy.control_time + 3 * _GAP,
            energy.data_time + _GAP + 1e-9,
            step,
            step,
            _SLOT,
            retries,
        )
        self._code = dsp.PacketCode(8 * options["packet_bytes"], options["interleave"] == "on")
        self._trials: dict[int, Any] = {}  # by the number of senders
        self._trial: Any = None  # of the last transmission
        self._macs: dict[int, Mac] = {}
        self._alarms: dict[int, float] = {}
        self._on_air: list[list[bool]] = []  # whether each signal is still clean
        self._rows: dict[tuple[int, int], set[int]] = {}
        self._since: dict[int, float] = {}

    def add_flow(self, source: int) -> None:
        physical = Physical(
            lambda llrs: dsp.pack_copy(self._options["combining"], llrs), self._decode
        )
        for first, size in (source, "senders"), (source + MOST_NODES, "receivers"):
            group = range(first, first + self._options[size])
            for node in group:
                neighbours = group[1:] if node == first else ()
                self._macs[node] = Mac(
                    node, neighbours, self._timing, physical, self._random.getrandbits(32)
                )
        self._offer(source)
        self._set_alarm(source)

    def _offer(self, source: int) -> None:
        mac = self._macs[source]
        if mac.counts["acknowledged"] + mac.counts["given_up"] < self._packets:
            mac.submit(
                source + MOST_NODES,
                self._random.randbytes(self._options["packet_bytes"]),
                self.clock.now,
            )
            self._since[source] = self.clock.now
            self.result.offered += 1

    def _decode(self, own: Any, copies: Mapping[int, bytes]) -> bytes:
        passed = [
            self._trial.pass_on(node % MOST_NODES, dsp.unpack_copy(copy, self._code.coded_bits))
            for node, copy in copies.items()
        ]
        bits = self._code.decode(passed + [own] * (own is not None), self._options["combining"])
        return np.packbits(bits).tobytes()

    def _set_alarm(self, node: int) -> None:
        deadline = self._macs[node].deadline
        if deadline < self._alarms.get(node, math.inf):
            self._alarms[node] = deadline
            self.clock.timeout(max(deadline - self.clock.now, 0)).callbacks.append(
                lambda _: self._ring(node, deadline)
            )

    def _ring(self, node: int, deadline: float) -> None:
        if self._alarms.get(node) == deadline:
            del self._alarms[node]
            self._act(node, self._macs[node].tick(max(self.clock.now, deadline)))

    def _act(self, node: int, actions: Iterable[Action]) -> None:
        result = self.result
        for action in actions:
            if isinstance(action, Send):
                result.joules += self._energy.of_frame(action.frame.kind)
                self.clock.process(self._send(action))
            elif isinstance(action, Transmit):
                result.joules += self._energy.of_data / len(action.group)
                self._rows.setdefault((action.exchange.source, action.number), set()).add(
                    action.row
                )
                if action.row == 0:
                    self.clock.process(self._transmit(action))
            elif isinstance(action, Deliver):
                result.delivered += 1
                result.bits += 8 * len(action.payload)
                result.delays.append(self.clock.now - self._since[action.exchange.source])
            elif isinstance(action, Finish):
                result.given_up += not action.acknowledged
                result.retries += action.exchange.attempt
                result.seconds = self.clock.now
                self._offer(node)
        self._set_alarm(node)

    def _occupy(self, seconds: float, then: Callable[[], None]) -> Process:
        """A signal starts after a gap, and is sensed from then on."""
        yield self.clock.timeout(_GAP)
        for other in self._on_air:
            other[0] = False
        self._on_air.append(clean := [not self._on_air])
        for mac in self._macs.values():
            mac.sense(self.clock.now, self.clock.now + seconds)
        yield self.clock.timeout(seconds)
        self._on_air = [other for other in self._on_air if other is not clean]
        if clean[0]:
            then()
        else:
            self.result.collisions += 1

    def _send(self, action: Send) -> Process:
        def arrive() -> None:
            wire = action.frame.encode()
            for node, mac in self._macs.items():
                if self._random.random() >= self._loss:
                    self._act(node, mac.receive(wire, self.clock.now))

        return self._occupy(self._energy.time_of(action.frame.kind), arrive)

    def _transmit(self, action: Transmit) -> Process:
        self.result.transmissions += 1
        size, count = len(action.group), self.result.transmissions
        rows = self._rows.pop((action.exchange.source, action.number))

        def arrive() -> None:
            if size not in self._trials:
                self._trials[size] = ClusterMimoTrial(**{**self._options, "senders": size})
            self._trial = self._trials[size]
            silent = sum(1 << row for row in range(size) if row not in rows)
            bits = np.unpackbits(np.frombuffer(action.payload, np.uint8))
            self._trial.send(bits, self._snr_db, self._seed, count, silent)
            for receiver in range(self._options["receivers"]):
                node = action.exchange.destination + receiver
                self._act(
                    node,
                    self._macs[node].heard(
                        action.number, self._trial.hear(receiver), self.clock.now
                    ),
                )

        return self._occupy(self._energy.data_time, arrive)

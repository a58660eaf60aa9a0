# SPDX-License-Identifier: GPL-3.0-or-later
"""The MAC in a flowgraph: by the wall's clock, over a medium for its frames."""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ...coop_python import conference, dsp
from .actions import Action, Deliver, Physical, Send, Timing, Transmit
from .mac import Mac, State

#: A burst's number, its senders, the sender and its symbols.
Heading = tuple[int, int, int, int]
Burst = tuple[Heading, bytes]
_NAP = 0.002
_REAL_PACE = conference.RadioClock().pace


class cluster_medium:
    def __init__(self, link: Any = None) -> None:
        self.link = link
        self.changed = threading.Condition()  # Its lock guards all the stations.
        self._stations: dict[int, Station] = {}
        self._frames: deque[bytes] = deque()
        if link:
            link.take_packets(0)

    @property
    def pace(self) -> Any:
        """How the air's time relates to the host's, by which the MAC runs."""
        return self.link.pace if self.link else _REAL_PACE

    def join(self, station: "Station") -> None:
        """Adds `station` to those that receive every frame."""
        self._stations[station.mac.address] = station

    def send(self, wire: bytes) -> None:
        """Queues the encoded frame `wire` for the stations here, and sends it to any peers."""
        self._frames.append(wire)
        if self.link:
            self.link.send_packet(wire)

    def settle(self) -> None:
        """Delivers queued frames until none is left. The caller must hold the lock of `changed`."""
        while self._frames:
            wire = self._frames.popleft()
            for station in self._stations.values():
                station.act(station.mac.receive(wire, time.monotonic()))

    def wait(self, seconds: float) -> None:
        """Waits up to `seconds` for something to do. The caller must hold the lock of `changed`."""
        if self.link:
            self._frames += self.link.take_packets(seconds)
        else:
            self.changed.wait(seconds)


class Station:
    """Runs the MAC of the node with this `address` on `medium`, by the wall clock.

    It recruits among the addresses `neighbours`. A payload is the packed information bits of a
    frame of `frame_symbols` symbols. `combining` and `retries` are the scheme's options.
    """

    def __init__(
        self,
        medium: cluster_medium | None,
        address: int,
        neighbours: Sequence[int],
        frame_symbols: int,
        combining: str = "code",
        retries: int = 7,
    ) -> None:
        self._medium = medium or cluster_medium()
        self._symbols, self._combining = frame_symbols, combining
        self._code = dsp.PacketCode(frame_symbols // 2 - 6)
        self._retries = retries
        physical = Physical(lambda llrs: dsp.pack_copy(combining, llrs), self._decode)
        self.mac = Mac(address, neighbours, self._timing(), physical)
        self._bursts: list[Burst] = []
        #: Takes what the node is to transmit, if its agent is not to give that out.
        self.transmit: Callable[[Heading, bytes], None] | None = None
        #: Takes whether the air should wait for the node, which may yet have to transmit.
        self.await_offer: Callable[[bool], None] = lambda awaited: None
        #: From one transmission's burst number to the next.
        self.stride = 1
        self._medium.join(self)

    def _timing(self) -> Timing:
        remote, pace = self._medium.link is not None, self._medium.pace
        return Timing(
            control=0.05 if remote else 0.005,
            broadcast=pace.lapse(0.005) if remote else 0,
            data=2,
            copy=0.03,
            slot=2e-5,
            retries=self._retries,
            adaptive=True,
            patience=pace.patience(1, 10),
        )

    def _decode(self, own: Any, copies: Mapping[int, bytes]) -> bytes | None:
        unpacked = [dsp.unpack_copy(copy, self._symbols) for copy in copies.values()]
        self.mac.counts["malformed"] += sum(copy is None for copy in unpacked)
        llrs = [each for each in (own, *unpacked) if each is not None]
        return np.packbits(self._code.decode(llrs, self._combining)).tobytes()

    def _bits(self, payload: bytes) -> bytes:
        return np.unpackbits(
            np.frombuffer(payload, np.uint8), count=self._symbols // 2 - 6
        ).tobytes()

    def act(self, actions: Iterable[Action]) -> None:
        """Carries out the `actions` that the MAC has returned."""
        # A helper's answer lets the source go on, so the air must be held before that is sent.
        pledged = self._medium.pace.patience(0, 1) and self.mac.state is State.PLEDGED
        if pledged:
            self.await_offer(True)
        self._carry_out(actions)
        if not pledged:
            self.await_offer(False)

    def _carry_out(self, actions: Iterable[Action]) -> None:
        for action in actions:
            if isinstance(action, Send):
                self._medium.send(action.frame.encode())
            elif isinstance(action, Transmit):
                number = (action.number + 1) * self.stride % 2**24
                heading = number, len(action.group), action.row, self._symbols
                (self.transmit or self._give)(heading, self._bits(action.payload))
            elif isinstance(action, Deliver):
                self._give(
                    (action.exchange.sequence, 1, 0, self._symbols), self._bits(action.payload)
                )

    def _give(self, heading: Heading, bits: bytes) -> None:
        self._bursts.append((heading, bits))
        self._medium.changed.notify_all()

    def _serve(
        self, event: Callable[[float], Iterable[Action] | None] | None, nap: float = _NAP
    ) -> list[Burst]:
        with self._medium.changed:
            if event:
                self.act(event(time.monotonic()) or ())
            elif not self._bursts:
                self._medium.wait(min(max(self.mac.deadline - time.monotonic(), 0), nap))
            self._medium.settle()
            self.act(self.mac.tick(time.monotonic()))
            self._medium.settle()
            bursts, self._bursts = self._bursts, []
            return bursts

    def as_source(
        self, destination: int, burst: tuple[int, bytes] | None, ended: bool
    ) -> tuple[list[Burst], bool, bool]:
        """Serves a `burst_agent` that takes frames' bits, and sends them to the node `destination`.

        `burst` is the next frame's number and bits, or None, and `ended` says that the input is
        over. It returns the bursts to transmit, whether it can take another, and whether it is
        done.
        """
        payload = np.packbits(np.frombuffer(burst[1], np.uint8)).tobytes() if burst else b""
        bursts = self._serve(
            (lambda now: self.mac.submit(destination, payload, now)) if burst else None
        )
        return bursts, self.mac.backlog < 2, ended and not self.mac.backlog

    def as_receiver(
        self, burst: tuple[int, bytes] | None, ended: bool
    ) -> tuple[list[Burst], bool, bool]:
        """Serves a `burst_agent` that takes log-likelihood ratios, and gives the delivered bits.

        `burst`, `ended` and the result are as for `as_source`.
        """
        if burst and len(burst[1]) == 4 * self._symbols:
            number, llrs = burst[0], np.frombuffer(burst[1], np.float32)
            return self._serve(lambda now: self.mac.heard(number, llrs, now)), True, False
        # With a nap after each beacon, a helper would fall ever further behind.
        return self._serve(None, 0 if burst else _NAP), True, ended

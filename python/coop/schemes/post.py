# SPDX-License-Identifier: GPL-3.0-or-later
"""Conference messages with a scheme's own data, which its Python functions read.

They go in no stream, since feedback would make a loop of those. So where the air waits for the
nodes, a reader waits for each sender to come as far as is due, and runs repeat exactly.
"""

import math
import struct
import threading
import zlib
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..plugins.stages import TaggedBurst, burst_function

#: The topic's check, the sender, the burst's number, its time, and the message's delay in symbols.
#: Without bytes behind it, it tells of silence up to that time.
_HEAD = struct.Struct("<IBIdd")
_MOST_KEPT = 1024
#: In symbols: how far apart the clocks of nodes in lockstep may be.
_CLOCK_SLACK = 6000
#: In seconds.
_NAP, _PATIENCE = 0.002, 20.0


class Message(NamedTuple):
    """The `data` that the node numbered `sender` has sent about the burst with this `number`."""

    sender: int
    number: int
    data: bytes


class _Queued(NamedTuple):
    message: Message
    time: float  #: of its burst, by the sender's clock
    delay: float


@dataclass
class _Peer:
    number: int
    queue: deque[_Queued] = field(default_factory=lambda: deque(maxlen=_MOST_KEPT))
    told_until: float = -math.inf  #: by its own clock
    offset: float | None = None  #: our clock minus its own
    connections: int = 0  #: that it had made when it last sent
    given_up: bool = False

    def has_passed(self, time: float) -> bool:
        return self.told_until + (self.offset or 0) >= time


class Post:
    """Carries messages among the nodes of one process, or over the conference `link` of one."""

    def __init__(self, link: Any = None) -> None:
        self.link, self.changed = link, threading.Condition()
        self.in_lockstep = not link or link.pace.lockstep
        self._readers: dict[tuple[int, int], list[_Peer]] = {}

    def reader(self, topic: str, sender: int) -> _Peer:
        """Returns a new queue for the messages of `sender` on `topic`."""
        if self.link:
            self.link.take_packets(0)  # The link keeps them from now on.
        peer = _Peer(sender)
        self._readers.setdefault((zlib.crc32(topic.encode()), sender), []).append(peer)
        return peer

    def outbox(self, topic: str, sender: int) -> Any:
        """Returns a block that sends each burst of bytes on `topic`, as the node `sender`."""
        check = zlib.crc32(topic.encode())
        send = self.link.send_packet if self.link else self._deliver

        def post(burst: TaggedBurst) -> None:
            times = burst.time, burst.get("conference_delay", 0.0)
            send(_HEAD.pack(check, sender, burst.number, *times) + burst.items.tobytes())

        return burst_function(post, "byte", (), lambda t: send(_HEAD.pack(check, sender, 0, t, 0)))

    def _deliver(self, packet: bytes) -> None:
        check, sender, number, time, delay = _HEAD.unpack_from(packet)
        with self.changed:
            for peer in self._readers.get((check, sender), ()):
                if data := packet[_HEAD.size :]:
                    peer.queue.append(_Queued(Message(sender, number, data), time, delay))
                peer.told_until = time
                peer.given_up &= not data
                peer.connections = self.link.peer(sender).connections if self.link else 0
            self.changed.notify_all()

    def _fetch(self, seconds: float) -> None:
        if not self.link:
            self.changed.wait(seconds)
        for packet in self.link.take_packets(seconds) if self.link else ():
            if len(packet) >= _HEAD.size:
                self._deliver(packet)

    def wait(self, peer: _Peer, is_over: Callable[[], bool], deadline: float) -> None:
        """Waits for `peer` until `is_over`, or on real air for `deadline` seconds at most.

        The caller holds the lock of `changed`. Naps are counted, so a pause of the process is none.
        """
        self._fetch(0)
        for _ in range(round((_PATIENCE if self.in_lockstep else deadline) / _NAP)):
            state = self.link and self.link.peer(peer.number)
            if is_over() or peer.given_up:
                return
            if state and not (state.connected and state.connections == peer.connections):
                return
            self._fetch(_NAP)
        if not (self.link or is_over()):
            raise ValueError("this waits for a burst that cannot be heard before the node goes on")
        peer.given_up = bool(deadline or self.in_lockstep) and not is_over()


class Inbox:
    """The messages on one topic that reach a node. `Site.inbox` gives it."""

    def __init__(self) -> None:
        self._post, self._deadline = Post(), 0.0
        self._peers: list[_Peer] = []
        self._own: dict[int, tuple[int, float]] = {}

    def _open(self, post: Post, topic: str, senders: Sequence[int], deadline: float) -> None:
        self._post, self._deadline = post, deadline
        self._peers += [post.reader(topic, sender) for sender in senders]

    def about(self, burst: TaggedBurst) -> list[bytes | None]:
        """Returns each sender's message about `burst`, or None for one that has sent none in time.

        Both must have heard that burst. It waits for the messages, on radios up to the deadline.
        """
        with self._post.changed:
            return [self._about(peer, burst.number, burst.time) for peer in self._peers]

    def _about(self, peer: _Peer, number: int, time: float) -> bytes | None:
        def find() -> _Queued | None:
            return next((q for q in reversed(peer.queue) if q.message.number == number), None)

        def is_over() -> bool:
            comparable = self._post.in_lockstep or peer.offset is not None
            return bool(find()) or (comparable and peer.has_passed(time + _CLOCK_SLACK))

        self._post.wait(peer, is_over, self._deadline)
        if not (found := find()):
            return None
        while peer.queue.popleft() is not found:
            pass
        peer.offset = time - found.time
        return found.message.data

    def before(self, burst: TaggedBurst, age: float) -> list[Message]:
        """Returns the messages that are new since the last call, for a `burst` to be sent.

        On real air it takes what is there. Simulated air has no delays of its own, so there a
        message comes `age` symbols after its own burst began, plus any `conference_delay_ms`.
        """
        number, time, messages = burst.number, burst.time, []
        self._own[number % _MOST_KEPT] = number, time
        with self._post.changed:
            for peer in self._peers:
                messages += self._before(peer, time - age)
        return messages

    def _before(self, peer: _Peer, until: float) -> list[Message]:
        self._post.wait(peer, lambda: peer.has_passed(until), 0)
        messages, offset = [], peer.offset or 0
        while peer.queue:
            message, time, delay = peer.queue[0]
            if self._post.in_lockstep and time + delay + offset > until:
                break
            messages.append(peer.queue.popleft().message)
            number, own = self._own.get(message.number % _MOST_KEPT, (None, 0))
            if number == message.number and abs(own - time - offset) < _CLOCK_SLACK:
                peer.offset = own - time
        return messages

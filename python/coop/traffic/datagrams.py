# SPDX-License-Identifier: GPL-3.0-or-later
"""Moves packets between a host's sockets or TUN devices and the ends of a link."""

import contextlib
import threading
from collections.abc import Callable, Iterable
from typing import Any

from ..coop_python import _report_block_error, pdu_reassembler, pdu_segmenter
from ..status import Status
from .endpoints import Endpoint, Port

#: In seconds: a packet that has waited so long for the link is dropped.
LONGEST_WAIT = 0.1
#: In seconds: how often a thread looks whether it is to end.
_LOOK = 0.02


class Datagrams(contextlib.ExitStack):
    """The sockets and TUN devices of this process, with the threads that move their packets.

    Use it in a `with` statement.
    """

    def __init__(self) -> None:
        super().__init__()
        self._segmenter: Any = None
        self._reassembler: Any = None
        self._ingress: Port | None = None
        self._egress: Port | None = None
        self._delivered = 0

    def source(self, endpoint: Endpoint, frame_bytes: int) -> Any:
        """Returns a block that cuts the packets from `endpoint` into frames of `frame_bytes`."""
        self._ingress = self._open(endpoint, listens=True)
        self._segmenter = pdu_segmenter(frame_bytes, LONGEST_WAIT)
        self._pump(self._ingress.read, self._segmenter.offer)
        return self._segmenter

    def sink(self, endpoint: Endpoint, hold: float) -> Any:
        """Returns a block that joins good frames into packets, and sends those to `endpoint`.

        A packet waits up to `hold` seconds for those before it.
        """
        self._egress = port = self._open(endpoint, listens=False)
        self._reassembler = pdu_reassembler()
        self._reassembler.keep(hold)

        def deliver(packet: bytes) -> None:
            self._delivered += 1
            port.write(packet)

        self._pump(self._reassembler.take, deliver)
        return self._reassembler

    def open_way_back(self, link: Any = None) -> None:
        """Starts returning IP packets to the source, over the conference `link` if it is apart."""
        ingress, egress = self._ingress, self._egress
        if egress and egress.endpoint.kind == "tun":
            self._pump(egress.read, ingress.write if ingress else link.send_reply)
        elif ingress and ingress.endpoint.kind == "tun":
            link.take_replies(0)
            self._pump(link.take_replies, ingress.write)

    def _open(self, endpoint: Endpoint, listens: bool) -> Port:
        return self.enter_context(contextlib.closing(Port(endpoint, listens)))

    def _pump(self, get: Callable[[float], Iterable[bytes]], put: Callable[[bytes], None]) -> None:
        ended = threading.Event()

        def run() -> None:
            try:
                while not ended.is_set():
                    for packet in get(_LOOK):
                        put(packet)
            except OSError as error:
                _report_block_error("datagrams", f"the socket or device failed: {error.strerror}")

        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        self.callback(thread.join)
        self.callback(ended.set)

    def source_status(self) -> Status:
        """Returns the numbers of packets that were sent and dropped, if any enter here."""
        if not self._ingress:
            return {}
        dropped = self._segmenter.dropped() + self._segmenter.refused() + self._ingress.overruns()
        return {"packets_sent": self._segmenter.sent(), "packets_dropped": dropped}

    def sink_status(self) -> Status:
        """Returns the numbers of packets that were delivered and lost, if any leave here."""
        if not self._egress:
            return {}
        refused = self._egress.undelivered
        return {
            "packets_delivered": self._delivered - refused,
            "packets_lost": self._reassembler.lost() + refused,
        }

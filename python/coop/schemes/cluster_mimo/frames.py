# SPDX-License-Identifier: GPL-3.0-or-later
"""The MAC's frames, and their bytes. docs/cluster-mimo.md describes them."""

import enum
import hashlib
import struct
import zlib
from dataclasses import astuple, dataclass

VERSION = 1
MOST_NODES, MOST_DATA = 8, 8300
_HEAD = struct.Struct("<BBBBBHIBIB")


class Kind(enum.IntEnum):
    RRTS = 0
    SCTS = 1
    MRTS = 2
    MCTS = 3
    BROADCAST = 4
    COPY = 5
    ACK = 6


@dataclass(frozen=True)
class Exchange:
    """One attempt at one packet."""

    source: int
    destination: int
    epoch: int  #: drawn when the source starts
    sequence: int
    attempt: int


@dataclass(frozen=True)
class Frame:
    kind: Kind
    sender: int
    exchange: Exchange
    nodes: tuple[int, ...] = ()
    number: int = 0
    data: bytes = b""

    def encode(self) -> bytes:
        head = VERSION, self.kind, self.sender, *astuple(self.exchange), self.number
        body = _HEAD.pack(*head, len(self.nodes)) + bytes(self.nodes) + self.data
        return body + zlib.crc32(body).to_bytes(4, "little")


def digest(payload: bytes, epoch: int) -> int:
    """What an MRTS knows its payload by. A CRC would be the same for all that end in their own."""
    whole = hashlib.sha256(epoch.to_bytes(2, "little") + payload).digest()
    return int.from_bytes(whole[:4], "little")


def decode(wire: bytes) -> Frame | None:
    """None unless it is a whole frame of our version."""
    if not _HEAD.size + 4 <= len(wire) <= _HEAD.size + 4 + MOST_NODES + MOST_DATA:
        return None
    version, kind, sender, *exchange, number, count = _HEAD.unpack_from(wire)
    nodes, data = wire[_HEAD.size : -4][:count], wire[_HEAD.size + count : -4]
    if (
        zlib.crc32(wire[:-4]) != int.from_bytes(wire[-4:], "little")
        or version != VERSION
        or kind >= len(Kind)
        or not len(set(nodes)) == count <= MOST_NODES
        or bool(data) != (kind in (Kind.BROADCAST, Kind.COPY))
    ):
        return None
    return Frame(Kind(kind), sender, Exchange(*exchange), tuple(nodes), number, data)

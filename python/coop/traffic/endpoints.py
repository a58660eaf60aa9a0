# SPDX-License-Identifier: GPL-3.0-or-later
"""UDP sockets and TUN devices, as `--input` and `--output` name them."""

import contextlib
import errno
import fcntl
import ipaddress
import os
import re
import select
import socket
import struct
from dataclasses import dataclass
from pathlib import Path

# From Linux's if_tun.h. The flags ask for bare IP packets.
_TUNSETIFF, _IFF_TUN, _IFF_NO_PI = 0x400454CA, 0x0001, 0x1000
_LONGEST_PACKET = 65_535
# From its socket.h and sock_diag.h: an option, and the place in that of the count of drops.
_SO_MEMINFO, _DROPS = 55, 8


@dataclass(frozen=True)
class Endpoint:
    """A UDP address, or a TUN device (a virtual network interface), for a link's packets."""

    kind: str  #: "udp" or "tun"
    name: str  #: a host, or a network interface
    port: int = 0

    def __str__(self) -> str:
        name = f"[{self.name}]" if ":" in self.name else self.name
        return f"{self.kind}://{name}" + (f":{self.port}" if self.port else "")


def parse_place(text: str) -> Path | Endpoint:
    """Returns the file or endpoint that `text` names: a path, `udp://HOST:PORT` or `tun://NAME`.

    Without a host, UDP stays on the loopback address.
    """
    if not (match := re.fullmatch(r"(?s)([A-Za-z]{2,8})://(.*?)/?", text)):
        return Path(text)
    kind, rest = match[1].lower(), match[2]
    if kind == "tun":
        if not re.fullmatch(r"[\w.-]{1,15}", rest, re.ASCII):
            raise ValueError(
                f"{text!r} needs a name of up to 15 letters and digits, as in tun://coop0"
            )
        return Endpoint(kind, rest)
    if kind != "udp":
        raise ValueError(f"{text!r} is not a file, udp://HOST:PORT or tun://NAME")
    found = re.fullmatch(r"@?(?:(?:\[([\w:.%]+)\]|([\w.-]*)):)?(\d{1,5})", rest, re.ASCII)
    if not found or not 0 < int(found[3]) < 65_536:
        raise ValueError(f"{text!r} needs a port from 1 to 65535, as in udp://127.0.0.1:5000")
    return Endpoint(kind, found[1] or found[2] or "127.0.0.1", int(found[3]))


class Port:
    """An open `endpoint`. A UDP socket receives at its address if it `listens`, or sends there."""

    def __init__(self, endpoint: Endpoint, listens: bool) -> None:
        self.endpoint = endpoint
        #: Packets that the host would not take, as when the interface is down.
        self.undelivered = 0
        self._socket: socket.socket | None = None
        self._overruns = self._drops_before = 0
        try:
            if endpoint.kind == "tun":
                self._descriptor = _open_tun(endpoint.name)
                self._drops_before = _device_drops(endpoint.name) or 0
            else:
                self._descriptor = self._open_udp(listens)
        except OSError as error:
            raise OSError(
                error.errno, f"cannot open {endpoint}: {_explain(endpoint, error)}"
            ) from None

    def _open_udp(self, listens: bool) -> int:
        found = socket.getaddrinfo(self.endpoint.name, self.endpoint.port, type=socket.SOCK_DGRAM)
        family, _, _, _, self._address = min(found, key=lambda each: each[0] != socket.AF_INET)
        self._socket = socket.socket(family, socket.SOCK_DGRAM)
        self._socket.setblocking(False)
        if listens:
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 20)
            try:
                self._listen(self._socket)
            except OSError:
                self._socket.close()
                raise
        elif ipaddress.ip_address(self._address[0]).is_loopback:
            self._socket.bind((self._address[0], 0))
        return self._socket.fileno()

    def _listen(self, listener: socket.socket) -> None:
        address = ipaddress.ip_address(self._address[0])
        if address.is_multicast:  # Other programs may listen to the group too.
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(self._address)
        if address.is_multicast and address.version == 4:
            listener.setsockopt(
                socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, address.packed + bytes(4)
            )
        elif address.is_multicast:
            request = address.packed + struct.pack("I", self._address[-1])
            listener.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_JOIN_GROUP, request)

    def overruns(self) -> int:
        """Returns how many packets the kernel has dropped before they were read."""
        with contextlib.suppress(OSError):  # It has been closed, or the device has moved.
            if self._socket:
                memory = self._socket.getsockopt(socket.SOL_SOCKET, _SO_MEMINFO, 4 * (_DROPS + 1))
                self._overruns = memoryview(memory).cast("I")[_DROPS]
            elif (drops := _device_drops(self.endpoint.name)) is not None:
                self._overruns = max(drops - self._drops_before, self._overruns)
        return self._overruns

    def read(self, seconds: float) -> list[bytes]:
        """Returns the packets that have arrived, after waiting up to `seconds` for the first."""
        packets: list[bytes] = []
        if select.select([self._descriptor], [], [], seconds)[0]:
            try:
                while len(packets) < 256:
                    if self._socket:
                        packets.append(self._socket.recv(_LONGEST_PACKET))
                    else:
                        packets.append(os.read(self._descriptor, _LONGEST_PACKET))
            except BlockingIOError:
                pass
        return packets

    def write(self, packet: bytes) -> None:
        """Sends `packet`, or counts it in `undelivered` if the host refuses it."""
        try:
            if self._socket:
                self._socket.sendto(packet, self._address)
            else:
                os.write(self._descriptor, packet)
        except OSError:
            self.undelivered += 1

    def close(self) -> None:
        """Closes the socket or the device."""
        self.overruns()
        self._socket.close() if self._socket else os.close(self._descriptor)


def _device_drops(name: str) -> int | None:
    """The packets that a network device has dropped in sending, if it is in this namespace."""
    for line in Path("/proc/self/net/dev").read_text().splitlines():
        device, _, counts = line.partition(":")
        if device.strip() == name:
            return int(counts.split()[11])
    return None


def _open_tun(name: str) -> int:
    descriptor = os.open("/dev/net/tun", os.O_RDWR | os.O_NONBLOCK | os.O_CLOEXEC)
    try:
        request = struct.pack("16sH22x", name.encode(), _IFF_TUN | _IFF_NO_PI)
        fcntl.ioctl(descriptor, _TUNSETIFF, request)
    except OSError:
        os.close(descriptor)
        raise
    return descriptor


def _explain(endpoint: Endpoint, error: OSError) -> str:
    mends = {
        errno.EPERM: "you may not make that device: make it once with "
        f"`sudo ip tuntap add {endpoint.name} mode tun user $USER`",
        errno.EACCES: "you may not open /dev/net/tun: run `sudo chmod 666 /dev/net/tun`",
        errno.ENOENT: "this host has no /dev/net/tun: run `sudo modprobe tun`, or give a container "
        "--device /dev/net/tun --cap-add NET_ADMIN",
        errno.EBUSY: "another program has that device open",
        errno.EINVAL: "an interface of another kind has that name",
    }
    if endpoint.kind == "udp":
        mends = {errno.ENODEV: "this host has no route for that multicast group"}
    return mends.get(error.errno or 0, str(error.strerror))

# SPDX-License-Identifier: GPL-3.0-or-later
"""Which nodes run on this host, and how a testbed is moved onto virtual radios here."""

import contextlib
import math
import os
import socket
import weakref
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..coop_python import conference
from ..schemes.geometry import Geometry
from ..schemes.waveforms import spectrum_of
from .config import Node, Testbed
from .hardware import Hardware, device_arguments

#: In hertz, where the file has none. The second is for testbeds with an RTL-SDR.
VIRTUAL_CARRIER, _LOW_CARRIER = 2.4e9, 915e6


def _bound(host: str, port: int) -> socket.socket:
    """Nothing is sent. Since the socket does not listen, a node can still listen on its port."""
    probe = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    try:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        probe.bind((host, port))
    except OSError:
        probe.close()
        raise
    return probe


def is_local(node: Node) -> bool:
    """Tells whether the address of `node` belongs to this host."""
    try:
        _bound(conference.Address(node.address).host, 0).close()
    except OSError:
        return False
    return True


class PortClaims:
    """Keeps a loopback port for each node of a testbed, for as long as it exists.

    A node listens only seconds later, so a port that is free may be meant for another testbed.
    Each port therefore has a name among Linux's abstract sockets, which only one process can hold.
    """

    def __init__(self) -> None:
        self._sockets = contextlib.ExitStack()
        self._ports: dict[int, int] = {}
        weakref.finalize(self, self._sockets.close)

    def _claim(self, wanted: int) -> int:
        with contextlib.ExitStack() as stack:
            port: int = stack.enter_context(_bound("127.0.0.1", wanted)).getsockname()[1]
            stack.enter_context(socket.socket(socket.AF_UNIX)).bind(f"\0gr_coop-port-{port}")
            self._sockets.push(stack.pop_all())
        return port

    def port(self, node: int, wanted: int) -> int:
        """Returns the port of the node with this number: the `wanted` one, or else any."""
        if node not in self._ports:
            with contextlib.suppress(OSError):
                self._ports[node] = self._claim(wanted)
        try:
            return self._ports.get(node) or self._ports.setdefault(node, self._claim(0))
        except OSError as error:
            raise OSError(
                error.errno, f"cannot get a port on 127.0.0.1: {error.strerror}"
            ) from None


def _likeness(node: Node) -> dict[str, Any]:
    """The arguments that make a virtual radio like the one that the node names."""
    hardware, given = Hardware.of(node.device), device_arguments(node.device)
    kept = "master_clock_rate", "num_recv_frames", "num_send_frames"
    alike: dict[str, Any] = {}
    if product := hardware.model.virtual:
        alike = {key: given[key] for key in kept if key in given}
        alike |= {"product": product} if product != "b210" else {}
    if hardware.kind == "x300" or hardware.boards > 1:
        alike |= {"product": "x310", "boards": min(hardware.boards, 2)}
    if "gpsdo" in (node.clock_source, node.time_source):
        alike["gpsdo"] = "locked"
    return alike


def _snr_reference(testbed: Testbed, node: Node) -> dict[str, float]:
    """The arguments that make a virtual radio's snr_db that of a symbol, or of a subcarrier."""
    wider = testbed.rate_of(node) / testbed.sample_rate
    power, share = spectrum_of(testbed.options, testbed.samples_per_symbol)
    return {"samples_per_symbol": wider / share, "signal_power": power}


def _path_gains(testbed: Testbed, node: Node) -> dict[str, float]:
    """A layout replaces the file's own gains. Users share the power that the SNR counts."""
    cast = {role: len(numbers) for role, numbers in testbed.peers.items()}
    names = [name for name, _ in testbed.topology.names(cast)]
    own = {name: each.name for name, each in zip(names, testbed.nodes, strict=True)}
    geometry = Geometry(testbed.topology, testbed.options, own)
    geometry.require_moved_among(testbed.options, names)
    share_db = -10 * math.log10(testbed.options.get("users", 1))
    gains = {}
    for sender in testbed.nodes if node.receive and (geometry.is_set or share_db) else ():
        if sender.transmit and sender != node:
            key, ends = f"gain_db_{sender.number}", (names[sender.number], names[node.number])
            usual = 0 if geometry.layout else node.virtual.get(key, 0)
            gains[key] = round(geometry.gain_db(*ends, usual) + share_db, 6)
    return gains


def virtualize(testbed: Testbed, changes: Mapping[str, Any], claims: PortClaims | None) -> Testbed:
    """Returns `testbed` with virtual radios, and with every node on this host's loopback address.

    `changes` are added to the radios' device arguments. Nodes that start separately meet on the
    file's ports. With `claims`, free ports replace those that are taken, so that several testbeds
    can run at once.
    """
    ports = [conference.Address(node.address).port for node in testbed.nodes]
    if claims:
        ports = [claims.port(node, port) for node, port in enumerate(ports)]
    # A port is free in each network namespace, but all of those share the air's memory.
    air = f"{os.getuid()}-{ports[0]}" + (f"-{os.getpid()}" if claims else "")
    destination = next(node for node in testbed.nodes if testbed.role(node).gets_payload)
    nodes = []
    for node, port in zip(testbed.nodes, ports, strict=True):
        arguments = {
            # SoapySDR reaches a virtual radio through its module for UHD.
            **({"driver": "uhd"} if node.driver == "soapy" else {}),
            "type": "virtual",
            "air": air,
            "radio": node.number,
            **({"wait_for": destination.number} if any(n.transmit for n in testbed.nodes) else {}),
            **_snr_reference(testbed, node),
            **({"any_rate": "on"} if any(each.sample_rate for each in testbed.nodes) else {}),
            **_likeness(node),
            **node.virtual,
            **_path_gains(testbed, node),
            **changes,
        }
        if testbed.clock_sync == "timestamps" and arguments.get("pacing") != "paced":
            raise ValueError(
                f"{testbed.path}: timestamps need a clock that follows the wall: add --paced"
            )
        device = ",".join(f"{key}={value}" for key, value in arguments.items())
        nodes.append(replace(node, device=device, address=f"127.0.0.1:{port}"))
    low = any(Hardware.of(node.device).kind == "rtlsdr" for node in nodes)
    carrier = testbed.carrier or (_LOW_CARRIER if low else VIRTUAL_CARRIER)
    return replace(testbed, nodes=tuple(nodes), carrier=carrier)

# SPDX-License-Identifier: GPL-3.0-or-later
"""The testbed file, checked whole before any radio is opened."""

import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ..coop_python import conference
from ..files.keys import read_keys
from ..files.toml import Table, read_table
from ..options import OptionError, Options, resolve, suggestion
from ..plugins.loading import beside
from ..schemes import SOUNDING, find_scheme, scheme_in
from ..schemes.scheme import Scheme
from ..schemes.topology import Role, Sampling, Topology
from ..schemes.waveforms import traits_of
from .hardware import device_arguments
from .virtual_table import read_virtual

VERSION = 1
DEFAULT_PORT = 5600

_TOP = ("scheme", "carrier", "sample_rate", "samples_per_symbol")
_TABLES = ("options", "conference", "nodes", "virtual")
_NODE = (
    "role",
    "driver",
    "device",
    "sample_rate",
    "ppm",
    "antenna",
    "gain",
    "transmit_antenna",
    "transmit_gain",
    "clock_source",
    "time_source",
    "lo_offset",
    "bandwidth",
    "loop_delay",
    "address",
)
_CLOCK_SOURCES = ("internal", "external", "gpsdo", "mimo")
_TIME_SOURCES = ("none", *_CLOCK_SOURCES)

#: The names of a testbed's nodes, by role.
Cast = Mapping[str, list[str]]


@dataclass(frozen=True)
class FrontEnd:
    """The `antenna` port and the `gain` in dB of a radio's receiver or transmitter.

    An empty antenna, or a gain of None, keeps the radio's own choice.
    """

    antenna: str
    gain: float | None


@dataclass(frozen=True)
class Node:
    """One node of a testbed file, with the settings of its radio.

    `number` identifies it in conference messages, and `device` has its radio's device arguments.
    `receive` or `transmit` is None if the node does not use that direction.
    """

    name: str
    role_name: str
    number: int
    device: str
    receive: FrontEnd | None
    transmit: FrontEnd | None
    clock_source: str
    address: str  #: host:port; it listens there if another node calls it
    #: The device arguments that it has as a virtual radio.
    virtual: Mapping[str, Any] = field(default_factory=dict)
    time_source: str = ""  #: empty for the radio's own choice
    lo_offset: float | None = None  #: in hertz, like the next; None for one that suits the rate
    bandwidth: float | None = None
    loop_delay: float = 0  #: a first guess, in samples
    driver: str = "uhd"  #: or "soapy"
    sample_rate: float | None = None  #: of its radio; None for the testbed's
    ppm: float | None = None  #: its crystal's error, as far as that is known

    @property
    def is_unpaced(self) -> bool:
        """Whether the node's radio is a virtual one whose time does not follow the wall's."""
        return self.is_virtual and "pacing=paced" not in self.device

    @property
    def has_common_references(self) -> bool:
        """Whether several boards would share their clock and their time."""
        return self.clock_source != "internal" and self.time_source not in ("", "none", "internal")

    @property
    def is_virtual(self) -> bool:
        """Whether the node's radio is a virtual one."""
        return "type=virtual" in self.device.replace(" ", "").split(",")


@dataclass(frozen=True)
class Testbed:
    """The checked contents of the testbed file `path`: a scheme, its `options` and its `nodes`.

    `carrier` is in Hz and `sample_rate` in samples a second. `deadline` is how many seconds a node
    waits for a peer's message, and `clock_sync` says how receivers compare their oscillators.
    `keys` is the conference link's key file, and `insecure` allows other hosts without one.
    """

    path: Path
    scheme_name: str
    options: Options
    carrier: float | None
    sample_rate: float
    samples_per_symbol: int
    deadline: float
    clock_sync: str
    keys: Path | None
    insecure: bool
    nodes: tuple[Node, ...]
    #: Whether its nodes are those of a link check, and not the scheme's.
    sounding: bool = False
    #: "udp" or "tun", if the payload is packets.
    traffic: str = ""

    @property
    def scheme(self) -> Scheme:
        """The `Scheme` that the testbed runs."""
        return find_scheme(self.scheme_name)

    @property
    def topology(self) -> Topology:
        """The kinds of node that the testbed may have, and the paths between them."""
        return SOUNDING if self.sounding else self.scheme.topology

    @property
    def sampling(self) -> Sampling:
        """The sample rate and the samples per symbol."""
        return Sampling(self.sample_rate, self.samples_per_symbol)

    @property
    def peers(self) -> dict[str, list[int]]:
        """The numbers of the nodes, by role."""
        return {
            role.name: [n.number for n in self.nodes if n.role_name == role.name]
            for role in self.topology.roles
        }

    def role(self, node: Node) -> Role:
        """Returns the `Role` of `node`."""
        return next(role for role in self.topology.roles if role.name == node.role_name)

    def rate_of(self, node: Node) -> float:
        """Returns the sample rate of the radio of `node`, in samples a second."""
        return node.sample_rate or self.sample_rate

    def is_tuned(self, node: Node) -> bool:
        """Tells whether `node` has a `radio_tuner`, whose samples have no timestamps."""
        if node.driver == "soapy" or self.rate_of(node) != self.sample_rate or node.ppm is not None:
            return True
        # A sender's poor crystal is as far from a good one.
        return not node.transmit and any(n.transmit and n.driver == "soapy" for n in self.nodes)

    def transmit_channels(self, node: Node) -> int:
        """Returns the number of antennas from which `node` transmits."""
        return self.role(node).antennas(self.options)

    def node(self, name: str) -> Node:
        """Returns the node called `name`, or raises `ValueError`."""
        nodes = {node.name: node for node in self.nodes}
        if name not in nodes:
            raise ValueError(f"{self.path} has no node {name!r}: {suggestion(name, nodes)}")
        return nodes[name]

    def called_by(self, caller: Node) -> list[Node]:
        """Returns the nodes to which `caller` connects over the conference link.

        Of two nodes with the same role or a conference path, the later connects to the earlier.
        """
        role, paths = self.role(caller), self.topology.conference_for(self.options)
        talking = [{path.sender, path.receiver} for path in paths]
        return [
            node
            for node in self.nodes
            if (
                node.role_name in role.calls
                or ({node.role_name, role.name} in talking and node.number < caller.number)
                or (self._has_way_back and role.sends_payload and self.role(node).gets_payload)
                or (node.role_name in role.may_call and self._can_reach(caller, node))
            )
            and (node.role_name != caller.role_name or node.number < caller.number)
        ]

    @property
    def _has_way_back(self) -> bool:
        return self.topology.needs_reports(self.options) or self.traffic == "tun"

    def _can_reach(self, caller: Node, called: Node) -> bool:
        if conference.Address(called.address).is_loopback:
            return bool(conference.Address(caller.address).is_loopback)
        return bool(self.keys or self.insecure)

    def callers_of(self, called: Node) -> list[Node]:
        """Returns the nodes that connect to the node `called` over the conference link."""
        return [node for node in self.nodes if called in self.called_by(node)]

    def require_tuning(self, node: Node) -> None:
        """Raises `ValueError` unless the carrier, and any transmit gain that `node` needs, are set.

        There is no default for what decides where, and how strongly, a real radio transmits.
        """
        if node.transmit and traits_of(self.options).captures and not node.is_virtual:
            problem = (
                f"nodes.{node.name} has no carrier sense, and so may not send Wi-Fi from a real "
                "radio: take it out"
            )
        elif self.carrier is None:
            problem = "carrier is not set: choose a frequency that you may use"
        elif node.transmit and node.transmit.gain is None and not node.is_virtual:
            key = "transmit_gain" if node.receive else "gain"
            problem = f"nodes.{node.name}.{key} is not set, and no radio transmits without it"
        else:
            return
        raise ValueError(f"{self.path}: {problem}, or rehearse with --virtual")


def scheme_of(path: Path) -> Scheme:
    """Returns the scheme that the testbed file `path` names."""
    return scheme_in(read_table(path, VERSION, _TOP + _TABLES))


def read_testbed(
    path: Path, options: Options | None = None, traffic: str = "", virtual: bool = False
) -> Testbed:
    """Reads and checks the testbed file `path`, without opening a radio.

    `options` replace the file's own. `traffic` is `"udp"` or `"tun"` if the payload is packets.
    Unless its radios are to be `virtual`, the file's options for a virtual air are passed over.
    """
    top = read_table(path, VERSION, _TOP + _TABLES)
    scheme = scheme_in(top)
    link = top.table("conference").allow(("deadline", "clock_sync", "keys", "insecure"))
    keys = _key_file(link, path.parent) if "keys" in link else None
    cast = _cast(top.table("nodes"), scheme)
    chosen = _options(top.table("options"), scheme, cast, options or {}, virtual)
    fixed_rate = traits_of(chosen).sample_rate
    testbed = Testbed(
        path,
        scheme.name,
        chosen,
        top.number("carrier", 1e5, 1e11, "Hz") if "carrier" in top else None,
        top.number("sample_rate", 1e4, 1e9, "Hz", default=fixed_rate or 2e6),
        int(top.number("samples_per_symbol", 2, 8, default=2)),
        link.number("deadline", 0.001, 10.0, "s", default=0.1),
        link.choice("clock_sync", ("cfo", "timestamps", "shared"), "cfo"),
        keys,
        link.flag("insecure", False),
        _with_virtual(top.table("virtual"), _nodes(top, scheme, cast, chosen), path.parent),
        traffic=traffic,
    )
    if fixed_rate and testbed.sampling != Sampling(fixed_rate):
        problem = f"must be {fixed_rate / 1e6:g} MHz, at 2 samples a symbol, for this waveform"
        raise top.error("sample_rate", f"{problem}: a node can have a higher one of its own")
    _check_together(testbed, top.table("nodes"))
    for name, problem in _idle_options(testbed):
        if name in (options or {}):
            raise ValueError(f"--option {name} {problem}")
        warnings.warn(f"{path}: options.{name} {problem}", stacklevel=1)
    return testbed


def _key_file(link: Table, folder: Path) -> Path:
    name = Path(link.text("keys"))
    try:
        path = folder / name.expanduser()
    except RuntimeError:
        problem = f"begins with {name.parts[0]}, but this host has no such home: give the full path"
        raise link.error("keys", problem) from None
    read_keys(path)
    return path


def _options(
    table: Table, scheme: Scheme, cast: Cast, overrides: Options, virtual: bool
) -> Options:
    table.allow(option.name for option in scheme.options)
    written = {name: beside(table.path.parent, value) for name, value in table.values.items()}
    for option in () if virtual else scheme.options:
        if option.on_virtual_radios and option.name in overrides:
            raise ValueError(f"--option {option.name} needs --virtual")
        if option.on_virtual_radios:
            written.pop(option.name, None)
    given = {**written, **overrides}
    counted = {
        r.counted_by: len(cast[r.name]) + r.beside for r in scheme.topology.roles if r.continues
    }
    try:
        chosen = resolve(scheme.options, {k: n for k, n in counted.items() if n > 1} | given, True)
        for name in (name for name, count in counted.items() if chosen[name] != count):
            raise OptionError(
                name, f"must be {counted[name]}, since a testbed uses all that it has"
            )
        return chosen
    except OptionError as error:
        if error.name in overrides:
            raise ValueError(f"--option {error}") from None
        raise table.error(error.name, error.problem) from None


def _idle_options(testbed: Testbed) -> Iterator[tuple[str, str]]:
    """The options that differ from their defaults to no end, each with the reason."""
    usual = resolve(testbed.scheme.options, {}, link=True)
    for option in testbed.scheme.options:
        if (value := testbed.options.get(option.name)) == usual.get(option.name):
            continue
        imposed = option.imposed and option.imposed(testbed.options)
        if option.of_the_channel and not (option.on_virtual_radios or imposed):
            yield option.name, "has no effect between radios: the virtual air is set in [virtual]"
        for role in testbed.topology.roles:
            count = len(testbed.peers[role.name]) + role.beside
            if role.takes_all and option.name == role.counted_by and value != count:
                yield (
                    option.name,
                    f"has no effect: a testbed uses all its {role.name}s, and this has {count}",
                )


def _cast(tables: Table, scheme: Scheme) -> Cast:
    roles = {role.name: role for role in scheme.topology.roles}
    cast: dict[str, list[str]] = {name: [] for name in roles}
    for name in tables.values:
        if (
            not (name.isascii() and name.replace("-", "").replace("_", "").isalnum())
            or len(name) > 40
        ):
            raise tables.error(repr(name), "needs a name of up to 40 letters, digits, - and _")
        table = tables.table(name).allow(_NODE)
        implied = name.rstrip("0123456789-_").lower()
        if "role" not in table and implied not in roles:
            raise tables.error(name, f"needs a role, or a role's name: {suggestion(name, roles)}")
        cast[table.choice("role", list(roles), implied)].append(name)
    for role in (role for role in roles.values() if role.continues):
        first, *others = sorted(cast[role.continues], key=_number_in) or [""]
        cast[role.continues], cast[role.name] = [first] * bool(first), others + cast[role.name]
    return cast


def _number_in(name: str) -> int:
    return int(name[len(name.rstrip("0123456789")) :] or 1)


def _nodes(top: Table, scheme: Scheme, cast: Cast, options: Options) -> list[Node]:
    tables, nodes = top.table("nodes"), list[Node]()
    for role in scheme.topology.roles:
        if role.transmit_channels and not traits_of(options).can_be_sent:
            for name in cast[role.name][traits_of(options).captures :]:
                raise tables.error(name, f"cannot send {_foreign(options)}: take this node out")
        elif not role.fewest <= len(cast[role.name]) <= role.most:
            wanted = role.most if role.fewest == role.most else f"{role.fewest} to {role.most}"
            name, found = role.name, len(cast[role.name])
            if role.continues:
                wanted, name, found = f"1 to {role.most + 1}", role.continues, found + 1
            raise top.error("nodes", f"must have {wanted} with the role {name}, not {found}")
        for name in cast[role.name]:
            nodes.append(_node(tables.table(name), name, role, len(nodes)))
    return nodes


def _foreign(options: Options) -> str:
    return "beside another source" if traits_of(options).captures else "a waveform plug-in"


def _node(table: Table, name: str, role: Role, number: int) -> Node:
    def front_end(prefix: str) -> FrontEnd:
        gain = f"{prefix}gain"
        return FrontEnd(
            table.text(f"{prefix}antenna", "").upper(),
            table.number(gain, -30.0, 100.0, "dB") if gain in table else None,
        )

    both = role.receives and role.transmit_channels > 0
    for key in "transmit_antenna", "transmit_gain":
        if key in table and not both:
            raise table.error(key, f"is for nodes that also receive: use {key[9:]}")
    address = table.text("address", "127.0.0.1")
    if address.endswith("]") or ":" not in address:
        address += f":{DEFAULT_PORT + number}"
    try:
        parsed = conference.Address(address)
    except ValueError as error:
        raise table.error("address", f"is wrong: {error}") from None
    if parsed.port == 0:
        raise table.error("address", "needs a port from 1 to 65535")
    return Node(
        name,
        role.name,
        number,
        table.text("device", ""),
        front_end("") if role.receives else None,
        front_end("transmit_" if both else "") if role.transmit_channels else None,
        table.choice("clock_source", _CLOCK_SOURCES, "internal"),
        address,
        time_source=table.choice("time_source", _TIME_SOURCES) if "time_source" in table else "",
        lo_offset=table.number("lo_offset", -1e8, 1e8, "Hz") if "lo_offset" in table else None,
        bandwidth=table.number("bandwidth", 1e4, 2e9, "Hz") if "bandwidth" in table else None,
        loop_delay=table.number("loop_delay", 0.0, 1000.0, default=0),
        driver=table.choice("driver", ("uhd", "soapy"), "uhd"),
        sample_rate=table.number("sample_rate", 1e4, 1e9, "Hz") if "sample_rate" in table else None,
        ppm=table.number("ppm", -200.0, 200.0) if "ppm" in table else None,
    )


def _with_virtual(table: Table, nodes: list[Node], folder: Path) -> tuple[Node, ...]:
    arguments = read_virtual(table, {node.name: node.number for node in nodes}, folder)
    return tuple(replace(node, virtual=arguments[node.name]) for node in nodes)


def _check_together(testbed: Testbed, tables: Table) -> None:
    for node in testbed.nodes:
        table = tables.table(node.name)
        callers = testbed.callers_of(node)
        loopback = conference.Address(node.address).is_loopback
        if callers and not (loopback or testbed.keys or testbed.insecure):
            mend = "set conference.keys to a file from gr_coop keys, or conference.insecure = true"
            raise table.error("address", f"is beyond loopback: {mend}")
        for caller in callers:
            if loopback and not conference.Address(caller.address).is_loopback:
                raise table.error("address", f"is on loopback, where {caller.name} cannot reach it")
        if testbed.clock_sync == "shared" and node.receive and node.clock_source == "internal":
            raise table.error("clock_source", "cannot be internal, since clock_sync is shared")
        _check_tuning(testbed, node, table)
        for other in testbed.nodes[: node.number]:
            if node.device and node.device == other.device:
                raise table.error(
                    "device", f"is that of {other.name}: each node needs its own radio"
                )


def _check_tuning(testbed: Testbed, node: Node, table: Table) -> None:
    """Of what a radio without timestamps, or with a rate of its own, cannot do."""
    if not testbed.is_tuned(node):
        return
    soapy = node.driver == "soapy"
    key = "driver" if soapy else "ppm" if node.ppm is not None else "sample_rate"
    if node.transmit and node.receive:
        problem = f"a {node.role_name} must send at exact times, which only a USRP under UHD can"
        raise table.error(key, f"cannot be {'soapy' if soapy else 'set'}, since {problem}")
    if node.transmit and not soapy:
        raise table.error(key, "is for nodes that only receive, and for senders under soapy")
    if testbed.clock_sync == "timestamps":
        raise table.error(key, "leaves the node without timestamps: set clock_sync to cfo")
    if not 0.999 <= testbed.rate_of(node) / testbed.sample_rate <= 32:
        raise table.error("sample_rate", "must be 1 to 32 times the testbed's")
    if soapy and "driver" not in device_arguments(node.device):
        raise table.error("device", 'must name SoapySDR\'s driver, as in "driver=rtlsdr"')
    for unused in ("lo_offset", "time_source") if soapy else ():
        if unused in table:
            raise table.error(unused, "is for USRPs under UHD")

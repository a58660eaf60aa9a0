# SPDX-License-Identifier: GPL-3.0-or-later
"""A scheme's nodes, and the paths between them. Every kind of run is built from this."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..coop_python import burst_synchronizer
from ..options import Options
from .feedback import adapts, sends_until_whole
from .node import NodeBlock


@dataclass(frozen=True)
class Sampling:
    """A link's `sample_rate` in samples a second, and its `samples_per_symbol`."""

    sample_rate: float = 2e6
    samples_per_symbol: int = 2

    @property
    def symbol_rate(self) -> float:
        """The number of symbols a second."""
        return self.sample_rate / self.samples_per_symbol


@dataclass(frozen=True)
class Site:
    """All that a node is built from."""

    options: Options
    sampling: Sampling
    number: int  #: in conference messages
    peers: Mapping[str, Sequence[int]]  #: the numbers of all nodes, by role
    #: What the nodes of one process have in common, under keys that their scheme chooses.
    shared: dict[str, Any] = field(default_factory=dict)

    # On a radio:
    clock: Any = None
    link: Any = None  #: None if the node has no use for one
    loop_delay: Any = None  #: of a node that sends in answer to what it hears
    clock_sync: str = "cfo"
    timed: bool = True  #: whether the radio has timestamps

    seed: int = 0  #: of what is simulated
    deadline: float = 0.1  #: in seconds: how long a node waits for a message

    @property
    def on_radio(self) -> bool:
        """Whether the node runs on a real or a virtual radio."""
        return self.clock is not None

    @property
    def samples_per_symbol(self) -> int:
        """That of the sampling."""
        return self.sampling.samples_per_symbol

    @property
    def turnaround(self) -> float:
        """The option `turnaround_ms` in symbols, or 0 if the scheme has none."""
        return float(self.options.get("turnaround_ms", 0) * 1e-3 * self.sampling.symbol_rate)


@dataclass(frozen=True)
class Role:
    """One kind of node, which `build` makes."""

    name: str
    build: Callable[[Site], NodeBlock]
    #: In a loopback, the number of the first such node's simulated radio, which seeds its flaws.
    first_radio: int
    transmit_channels: int = 0
    receives: bool = False
    sends_payload: bool = False
    gets_payload: bool = False
    #: Whether it must hear its leader while its own transmitter is on.
    listens_while_sending: bool = False

    #: How many nodes may have it. A testbed goes on without a node that it need not have.
    fewest: int = 1
    most: int = 1
    #: The option that counts these nodes, with `beside` nodes of other roles.
    counted_by: str = ""
    beside: int = 0
    #: Whether all that a testbed or a replay has take part, whatever that option's default is.
    takes_all: bool = False
    #: The option whose value `none` leaves these nodes out.
    left_out_by: str = ""
    #: The role, of one node, whose name and numbering these nodes go on with, as in `source2`.
    continues: str = ""

    #: The roles whose addresses it connects to.
    calls: tuple[str, ...] = ()
    #: Those that it connects to if the addresses and the keys allow that, and else does without.
    may_call: tuple[str, ...] = ()

    @property
    def decodes(self) -> bool:
        """Whether the node's samples are part of what the destination decodes, or a replay."""
        return self.receives and not self.transmit_channels

    @property
    def relays(self) -> bool:
        """Whether the node passes what it hears on to the destination."""
        return self.receives and not (self.gets_payload or self.listens_while_sending)

    def antennas(self, options: Options) -> int:
        """Returns the number of antennas from which such a node sends with `options`."""
        usual = self.transmit_channels
        return int(options.get("tx_antennas", usual)) if usual > 1 else usual

    def wanted(self, options: Options) -> int:
        """Returns how many such nodes `options` ask for."""
        if options.get(self.left_out_by) == "none":
            return 0
        return int(options.get(self.counted_by, 1)) - self.beside if self.counted_by else 1


@dataclass(frozen=True)
class AirPath:
    """The simulated path from each node of the role `sender` to each of the role `receiver`."""

    sender: str
    receiver: str
    gain_db: float = 0
    cycles_per_symbol: float = 0  #: a carrier offset
    delay_symbols: int = 0
    quieter_db: float = 0  #: by which the receiver's noise is lower than the SNR says


@dataclass(frozen=True)
class Air:
    """The simulated air of a loopback."""

    paths: Sequence[AirPath]
    propagation: Mapping[str, Any]  #: as a `radio_channel` takes it
    flaws: Mapping[str, float] = field(default_factory=dict)  #: that differ from the radios' usual
    #: The sample rate at which the radios have their usual carrier frequency.
    usual_rate: float = Sampling.sample_rate


@dataclass(frozen=True)
class ConferencePath:
    """Messages of a `topic`, from each node of the role `sender` to each of the role `receiver`.

    They go between the ports with the topic's name, wherever the nodes have those. A receiver has
    an input for each sender.
    """

    topic: str
    sender: str
    receiver: str
    #: The receiver's output whose bursts they are matched to. Without one, they pass as they come.
    matched_to: str = ""
    deadline_share: float = 1
    by_message_ports: bool = False


@dataclass(frozen=True)
class Topology:
    """A scheme's `roles`, and its paths as functions of its options.

    Nodes are numbered in the order of the roles, which is also that of recordings to replay.
    """

    roles: tuple[Role, ...]
    air: Callable[[Options], Air]
    conference: Callable[[Options], Sequence[ConferencePath]] = lambda options: ()
    #: Makes a block for each kind of burst that the nodes look for, the destination's first, from
    #: the samples per symbol and the waveform.
    synchronizers: Callable[[int, str], Sequence[Any]] = lambda rate, waveform: [
        burst_synchronizer(rate, waveform=waveform)
    ]
    #: Whether the source repeats failed frames.
    retransmits: Callable[[Options], bool] = sends_until_whole
    #: Whether the receivers undo echoes with a single carrier too.
    equalizes: bool = False

    def listener(self, samples_per_symbol: int, waveform: str, network_id: int) -> Any:
        """Returns a synchroniser for the bursts that the destination looks for."""
        synchronizer = self.synchronizers(samples_per_symbol, waveform)[0]
        synchronizer.set_network_id(network_id)
        return synchronizer

    def needs_reports(self, options: Options) -> bool:
        """Tells whether the source needs the destination's reports, to retransmit or adapt."""
        return self.retransmits(options) or adapts(options)

    def cast(self, options: Options) -> dict[str, int]:
        """Returns how many nodes `options` ask for, by role."""
        return {role.name: role.wanted(options) for role in self.roles}

    def names(self, cast: Mapping[str, int]) -> list[tuple[str, Role]]:
        """Returns the name and the role of each node of a `cast`, which counts them by role."""
        return [
            ((role.continues or role.name) + (str(place + 1) if place else ""), role)
            for role in self.roles
            for count in range(cast.get(role.name, 0))
            for place in [count + bool(role.continues)]
        ]

    def everyone(self) -> list[tuple[str, Role]]:
        """Returns the names and roles of all the nodes that there can be."""
        return self.names({role.name: role.most for role in self.roles})

    def paths(self, options: Options) -> tuple[int, int]:
        """Returns how many nodes decode with `options`, and how many antennas send to those."""
        receivers = sum(role.wanted(options) for role in self.roles if role.decodes)
        return receivers, sum(role.wanted(options) * role.antennas(options) for role in self.roles)

    def fitted(self, options: Options, cast: Mapping[str, int]) -> dict[str, Any]:
        """Returns `options` as they hold for a `cast` of that many nodes in some of the roles."""
        fitted = dict(options)
        for role in (role for role in self.roles if role.name in cast):
            if role.left_out_by and not cast[role.name]:
                fitted[role.left_out_by] = "none"
            if name := role.counted_by:
                count = max(cast[role.name] + role.beside, 1)
                fitted[name] = count if role.takes_all else min(options[name], count)
        return fitted


def lists_users(options: Options) -> bool:
    """Tells whether the sources are single-antenna users, each of which has figures of its own."""
    return "users" in options and options.get("tx_antennas") == 1


def user_measure(number: int, figure: str) -> str:
    """Returns the name under which results have a `figure` of the user with this `number`."""
    return f"user{number}_{figure}"

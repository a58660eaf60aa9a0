# SPDX-License-Identifier: GPL-3.0-or-later
"""A scheme's nodes, and the paths between them. Every kind of run is built from this."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..coop_python import conference
from ..options import Options
from .feedback import adapts, sends_until_whole
from .node import NodeBlock
from .post import Inbox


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
    """All that a node is built from.

    `options` has the values of the scheme's options. `number` is the node's in conference messages,
    and `peers` has the numbers of all nodes by role. On a radio, `clock`, `link` and `loop_delay`
    are for the blocks that take those, and otherwise they are None.
    """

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
    inboxes: dict[str, Inbox] = field(default_factory=dict)

    def inbox(self, topic: str) -> Inbox:
        """Returns the `Inbox` for the messages that a `ConferencePath` brings on `topic`."""
        return self.inboxes.setdefault(topic, Inbox())

    @property
    def place(self) -> int:
        """The node's place among those of its role, from 0."""
        return next(own.index(self.number) for own in self.peers.values() if self.number in own)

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
    """One kind of node, which `build` makes from a `Site`, as a `NodeBlock`.

    It has `transmit_channels` antennas to send from, and `receives` or not. One role
    `sends_payload`, and the first `gets_payload`. A role `listens_while_sending` if it must hear
    its leader meanwhile.

    There are from `fewest` to `most` such nodes. Their number is the option that `counted_by`
    names, less `beside`, or else `most`. The other fields serve the built-in schemes.
    """

    name: str
    build: Callable[[Site], NodeBlock]
    #: In a loopback, the number of the first such node's simulated radio, which seeds its flaws.
    first_radio: int | None = None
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

    #: The roles whose addresses it connects to, beside those with which it has a conference path.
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
        return int(options.get(self.counted_by, 1)) - self.beside if self.counted_by else self.most


@dataclass(frozen=True)
class AirPath:
    """The simulated path from each node of the role `sender` to each of the role `receiver`.

    `gain_db` is its mean gain, unless a layout sets that.
    """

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
    #: As a `radio_channel` takes it, if it is not that of the options.
    propagation: Mapping[str, Any] = field(default_factory=dict)
    flaws: Mapping[str, float] = field(default_factory=dict)  #: that differ from the radios' usual
    #: The sample rate at which the radios have their usual carrier frequency.
    usual_rate: float = Sampling.sample_rate


@dataclass(frozen=True)
class ConferencePath:
    """Messages of a `topic`, from each node of the role `sender` to each of the role `receiver`.

    The sender gives them as bursts of bytes, at its output with the topic's name. Those of our
    blocks, such as `payload`, go to the receiver's inputs of that name, of which it has one for
    each sender. Any other topic has your own data, which the receiver reads from its site's
    `inbox`.
    """

    topic: str
    sender: str
    receiver: str
    #: The receiver's output whose bursts they are matched to. Without one, they pass as they come.
    matched_to: str = ""
    deadline_share: float = 1
    by_message_ports: bool = False

    @property
    def is_own(self) -> bool:
        """Whether the messages have a scheme's own data, and go to an inbox."""
        return self.topic not in conference.topics


@dataclass(frozen=True)
class Topology:
    """A scheme's `roles`, and its lists of `AirPath` and of `ConferencePath`.

    `air` and `conference` are lists, or functions that give those from the options' values. Nodes
    are numbered in the order of the roles, which is also that of recordings to replay.
    """

    roles: Sequence[Role]
    air: Sequence[AirPath] | Callable[[Options], Air | Sequence[AirPath]]
    conference: Sequence[ConferencePath] | Callable[[Options], Sequence[ConferencePath]] = ()
    #: Makes a block for each kind of burst that the nodes look for, the destination's first, from
    #: the samples per symbol and the waveform.
    synchronizers: Callable[[int, str], Sequence[Any]] = lambda rate, waveform: ()
    #: Whether the source repeats failed frames.
    retransmits: Callable[[Options], bool] = sends_until_whole
    #: Whether the receivers undo echoes with a single carrier too.
    equalizes: bool = False

    def air_for(self, options: Options) -> Air:
        """Returns the simulated air with these `options`."""
        air = self.air(options) if callable(self.air) else self.air
        return air if isinstance(air, Air) else Air(air)

    def conference_for(self, options: Options) -> Sequence[ConferencePath]:
        """Returns the conference paths with these `options`."""
        return self.conference(options) if callable(self.conference) else self.conference

    def peers(self, cast: Mapping[str, int]) -> dict[str, list[int]]:
        """Returns the numbers of the nodes of a `cast`, by role."""
        names = self.names(cast)
        return {r.name: [n for n, (_, role) in enumerate(names) if role is r] for r in self.roles}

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

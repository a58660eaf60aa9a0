# SPDX-License-Identifier: GPL-3.0-or-later
"""What a scheme gives to the code that runs its nodes on radios."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..coop_python import burst_timer, loop_delay
from ..measuring.meter import Taps
from ..options import OptionError, Options

#: Figures by name, as they go into JSON.
Status = dict[str, Any]

#: Seconds of zeros in which a radio's amplifier switches on. srsLTE sent 400 to 600 us.
SETTLE = 600e-6


def frame_status(deframer: Any) -> Status:
    """Returns the `frames` that `deframer` knows to have been sent, and its `frames_ok`."""
    counts = deframer.counts()
    return {"frames": counts.ok + counts.failed + counts.missed, "frames_ok": counts.ok}


def goodput_status(deframer: Any, synchronizer: Any, symbol_rate: float) -> Status:
    """Returns `goodput_bps`, the bits delivered over the time from the first burst to the last.

    `deframer` and `synchronizer` are the destination's, and `symbol_rate` is in symbols a second.
    """
    seconds = synchronizer.status().span / symbol_rate
    return {"goodput_bps": 8 * deframer.counts().bytes / seconds if seconds else 0.0}


def channel_status(synchronizer: Any, symbol_rate: float) -> Status:
    """Returns the delay spread and Doppler shift that `synchronizer` saw, and what limits it.

    `symbol_rate` is in symbols a second. The dictionary is empty before the first burst.
    """
    heard = synchronizer.status()
    figures = {
        "delay_spread_ns": 1e9 * heard.delay_spread / symbol_rate,
        "doppler_hz": heard.doppler * symbol_rate,
        "limited_by": heard.limited_by,
    }
    return figures | ({"remedy": heard.mend} if heard.mend else {}) if heard.bursts else {}


def detection_status(decoder: Any) -> Status:
    """Returns `evm_db`, the senders' error vector magnitude, if an `iterative_decoder` saw any.

    Bursts without a code have no frames to count. For those it also returns the `uncoded_bursts`,
    their `symbols`, and the mean number of `receivers` that took part in one.
    """
    counts = decoder.counts()
    figures = {} if counts.evm_db is None else {"evm_db": counts.evm_db}
    if counts.frames or not counts.bursts:
        return figures
    receivers = counts.receptions / counts.bursts
    return figures | {
        "uncoded_bursts": counts.bursts,
        "symbols": counts.symbols,
        "receivers": receivers,
    }


def misalignment_status(synchronizer: Any) -> Status:
    """Returns `misalignment`, how many symbols apart the senders reach `synchronizer`, or None."""
    heard = synchronizer.status()
    return {"misalignment": heard.misalignment if heard.misalignment_known else None}


@dataclass(frozen=True)
class Sampling:
    """A link's `sample_rate` in samples a second, and its `samples_per_symbol`.

    The defaults are those of a loopback with typical impairments.
    """

    sample_rate: float = 2e6
    samples_per_symbol: int = 2

    @property
    def symbol_rate(self) -> float:
        """The number of symbols a second."""
        return self.sample_rate / self.samples_per_symbol

    def symbols_in(self, milliseconds: float) -> float:
        """Returns the number of symbol periods in so many `milliseconds`."""
        return milliseconds * 1e-3 * self.symbol_rate


@dataclass(frozen=True)
class Bench:
    """All that a testbed's node is built from: its flowgraph, options, radio and conference link.

    `sample_rate` is in samples a second and `carrier` in Hz. `deadline` is how many seconds a node
    waits for a peer's message.
    """

    graph: Any
    options: Options
    number: int  #: in conference messages
    peers: Mapping[str, list[int]]  #: the numbers of the testbed's nodes, by role
    sample_rate: float
    samples_per_symbol: int
    carrier: float
    deadline: float
    clock_sync: str
    clock: Any
    link: Any  #: None if the node has no use for one
    heard: Any  #: the block that gives the received samples, if the node receives
    sink: Any  #: the UHD sink, if the node transmits
    loop_delay: float = 0  #: a first guess, in samples
    settle: float = 0  #: as for burst_timer
    prompt: bool = False  #: whether the payload is datagrams, whose delay matters
    untimed: bool = False  #: whether the radio has no timestamps

    @property
    def sampling(self) -> Sampling:
        """The sample rate and the samples per symbol."""
        return Sampling(self.sample_rate, self.samples_per_symbol)

    @property
    def symbol_rate(self) -> float:
        """The number of symbols a second."""
        return self.sampling.symbol_rate

    def learn_loop_delay(self, role: str) -> Any:
        """Returns a tracker of the delay through this node's radio, from antenna to antenna.

        It learns that delay from the timing reports of the node that has this `role`.
        """
        return loop_delay(self.link, self.peers[role][0], self.loop_delay, self.samples_per_symbol)

    def timer(self, antennas: int = 1, **timing: Any) -> Any:
        """Returns a `burst_timer` for so many `antennas`, with further arguments `timing`."""
        timer = burst_timer(self.clock, self.sample_rate, antennas, settle=self.settle, **timing)
        if self.untimed:
            timer.make_continuous()
        return timer


@dataclass(frozen=True)
class Wiring:
    """The blocks of a built node that the code around it needs."""

    status: Callable[[], Status] = dict
    synchronizer: Any = None
    timer: Any = None
    #: Takes the payload, in the frames of its `framer`.
    takes_bytes: Any = None
    framer: Any = None
    gives_bytes: Any = None
    #: How many seconds after the source's last burst the node may still hear a part of it.
    lag: float = 0
    #: A burst's length, if its header does not give that.
    burst_symbols: int = 0
    #: The conference receivers, by what they receive.
    receivers: Mapping[str, Any] = field(default_factory=dict)
    loop_delay: Any = None
    #: If it has none, the node is measured at its synchroniser.
    taps: Taps | None = None


def wire_source(bench: Bench, node: Any, more: Callable[[], Status] = dict) -> Wiring:
    """Connects a single-antenna source `node` to the radio on `bench`.

    The node has a `framer`, and each of its bursts takes a `slot`. `more` returns further figures
    for its status.
    """
    timer = bench.timer(slot=node.slot)
    bench.graph.connect(node, timer, bench.sink)
    return Wiring(
        lambda: {"frames_sent": node.framer.frames_sent()} | more(),
        timer=timer,
        takes_bytes=node,
        framer=node.framer,
    )


def wire_relay(
    bench: Bench, node: Any, status: Callable[[], Status] = dict, delay: Any = None
) -> Wiring:
    """Connects a `node` that transmits in answer to what it receives to the radio on `bench`.

    The node has a `synchronizer`. `status` returns its figures, and `delay` tracks its loop delay.
    """
    timer = bench.timer(timed=True)
    bench.graph.connect(bench.heard, node, timer, bench.sink)
    return Wiring(status, node.synchronizer, timer, loop_delay=delay)


def wire_follower(bench: Bench, node: Any, delay: Any, more: Callable[[], Status]) -> Wiring:
    """Connects a `node` with a `follower`, which transmits at the same time as its leader.

    `bench` and `delay` are as for `wire_relay`, and `more` returns further figures for its status.
    """
    return wire_relay(
        bench,
        node,
        lambda: {"aligned": delay.aligned(), "probes": node.follower.status().probes} | more(),
        delay,
    )


@dataclass(frozen=True)
class Role:
    """One kind of node in a scheme's testbed, such as the source or a relay.

    `build` makes such a node and connects it on a `Bench`. `transmit_channels` and `receives` say
    what its radio must do, and `sends_payload` and `gets_payload` mark the two ends of the link.
    """

    name: str
    build: Callable[[Bench], Wiring]
    #: How many nodes may have it. A testbed goes on without a node that it need not have.
    fewest: int = 1
    most: int = 1
    transmit_channels: int = 0
    receives: bool = False
    sends_payload: bool = False
    gets_payload: bool = False
    #: The roles whose addresses it connects to.
    calls: tuple[str, ...] = ()
    #: Those that it connects to if the addresses and the keys allow that, and else does without.
    may_call: tuple[str, ...] = ()
    #: Whether it must hear its leader while its own transmitter is on.
    listens_while_sending: bool = False

    @property
    def decodes(self) -> bool:
        """Whether the node's samples are part of what the destination decodes, or a replay."""
        return self.receives and not self.transmit_channels


def relayed_roles(
    source: Callable[[Options, Sampling], Any],
    relay: Callable[[Options, Sampling, Any], Any],
    destination: Callable[[Bench], Wiring],
) -> tuple[Role, ...]:
    """Returns the roles of a scheme whose relay forwards over the air, and may be left out.

    `source` and `relay` make those two nodes, and `destination` builds the third on a `Bench`.
    """

    def build_relay(bench: Bench) -> Wiring:
        if bench.options["relay"] == "none":
            raise OptionError("relay", "is none, so take the relay's node out of the testbed")
        delay = bench.learn_loop_delay("destination")
        return wire_relay(bench, relay(bench.options, bench.sampling, delay), delay=delay)

    def build_source(bench: Bench) -> Wiring:
        return wire_source(bench, source(bench.options, bench.sampling))

    return (
        Role("destination", destination, receives=True, gets_payload=True),
        Role(
            "relay",
            build_relay,
            fewest=0,
            transmit_channels=1,
            receives=True,
            may_call=("destination",),
        ),
        Role(
            "source",
            build_source,
            transmit_channels=1,
            sends_payload=True,
            may_call=("destination",),
        ),
    )

# SPDX-License-Identifier: GPL-3.0-or-later
"""The virtual-MIMO nodes between UHD blocks and a conference link."""

from typing import Any

from ...coop_python import conference_receiver, conference_sender
from ...measuring.meter import Taps
from ..feedback import adapts
from ..roles import Bench, Role, Status, Wiring, detection_status, frame_status
from ..waveforms import traits_of
from .link import make_destination, make_relay, make_source, unpaired_bursts
from .options import INFORMED

#: In seconds: how long before its time a lone datagram's burst goes to the radio.
_PROMPT_LEAD = 0.008


def _receive(
    bench: Bench, topic: str, peers: list[int], own: Any, node: Any, first_input: int
) -> dict[str, Any]:
    """Each peer's messages for the bursts that `own` gives. The first's go by the topic's name."""
    by_clock = topic == "correlations" and bench.clock_sync == "timestamps"
    # A relay must leave the destination time to get what it makes of an estimate.
    deadline = bench.deadline / (2 if topic == "estimate" else 1)
    receivers = {}
    for place, peer in enumerate(peers):
        receiver = conference_receiver(
            bench.link, topic, peer, deadline, by_clock * bench.carrier / bench.symbol_rate
        )
        bench.graph.connect(own, receiver, (node, first_input + place))
        receivers[f"{topic}_{place + 1}" if place else topic] = receiver
    return receivers


def _exchange_correlations(
    bench: Bench, node: Any, peers: list[int], first_input: int, output: int
) -> dict[str, Any]:
    if node.receiver.combiner is None:
        return {}
    bench.graph.connect((node, output), conference_sender(bench.link, "correlations"))
    return _receive(bench, "correlations", peers, (node, output), node, first_input)


def _joint_status(bench: Bench, node: Any) -> Status:
    combiner = node.receiver.combiner
    if combiner is None:
        return {}
    difference = combiner.difference() * bench.symbol_rate
    return {"joint_bursts": combiner.combined(), "cfo_difference_hz": difference}


def _source(bench: Bench) -> Wiring:
    antennas = bench.options["tx_antennas"]
    node = make_source(bench.options, bench.sampling)
    timer = bench.timer(antennas, lead=_PROMPT_LEAD if bench.prompt else 0.05)
    for antenna in range(antennas):
        bench.graph.connect((node, antenna), (timer, antenna), (bench.sink, antenna))
    return Wiring(
        lambda: {"frames_sent": node.framer.frames_sent()},
        timer=timer,
        takes_bytes=node,
        framer=node.framer,
    )


def _relay(bench: Bench) -> Wiring:
    from gnuradio import blocks

    node = make_relay(bench.options, bench.sampling, bench.number, clock_sync=bench.clock_sync)
    sends, informed = bench.options["relay"] != "none", bench.options["relay"] in INFORMED
    bench.graph.connect(
        bench.heard,
        node,
        conference_sender(bench.link, "forward") if sends else blocks.null_sink(1),
    )
    receivers = _exchange_correlations(bench, node, bench.peers["destination"], 1, 3)
    if informed:
        receivers |= _receive(
            bench, "estimate", bench.peers["destination"], (node, 1), node, 1 + len(receivers)
        )

    def status() -> Status:
        return _joint_status(bench, node) | (
            {"fallbacks": node.quantizer.fallbacks()} if informed else {}
        )

    return Wiring(
        status, node.receiver.synchronizer, receivers=receivers, taps=Taps(node.receiver.estimator)
    )


def _destination(bench: Bench) -> Wiring:
    relays = bench.peers["relay"] if bench.options["relay"] != "none" else []
    # Without the relay a source with rate control would have chosen another format.
    compare = bool(relays) and not adapts(bench.options)
    node = make_destination(
        bench.options,
        bench.sampling,
        len(relays),
        compare=compare,
        clock_sync=bench.clock_sync,
        symbol_rate=0 if bench.clock.virtual_time else bench.symbol_rate,
    )
    bench.graph.connect(bench.heard, node)
    receivers = _receive(bench, "forward", relays, (node, 1), node, 1)
    receivers |= _exchange_correlations(bench, node, relays, 1 + len(relays), 4)
    if relays and bench.options["relay"] in INFORMED:
        bench.graph.connect(
            (node, 4 + len(node.receiver.outputs)), conference_sender(bench.link, "estimate")
        )

    def status() -> Status:
        passes = node.decoder.counts()
        figures = frame_status(node.deframer) | {
            "passes": passes.passes,
            "hurried_bursts": passes.hurried_bursts,
        }
        if compare:
            # That decoder waits for no relay, and so may be ahead of `frames`.
            alone = node.lone_deframer.counts()
            rest = max(figures["frames"] - alone.failed - alone.missed, 0)
            figures["frames_ok_alone"] = min(alone.ok, rest)
        if not traits_of(bench.options).can_be_sent:
            figures["unpaired"] = unpaired_bursts(node)
        if relays:
            messages = [each.counts() for each in node.unpackers]
            figures["unusable_messages"] = sum(each.malformed + each.unknown for each in messages)
        return figures | detection_status(node.decoder) | _joint_status(bench, node)

    return Wiring(
        status, node.receiver.synchronizer, gives_bytes=node, receivers=receivers, taps=node.taps()
    )


#: Nodes are numbered in this order, which is also that of recordings to replay.
ROLES = (
    Role("destination", _destination, receives=True, gets_payload=True),
    Role("relay", _relay, fewest=0, most=7, receives=True, calls=("destination",)),
    Role("source", _source, transmit_channels=2, sends_payload=True),
)

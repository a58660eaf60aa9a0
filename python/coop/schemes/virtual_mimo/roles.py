# SPDX-License-Identifier: GPL-3.0-or-later
"""The virtual-MIMO nodes between UHD blocks and a conference link."""

from typing import Any

from ...coop_python import burst_timer, conference_receiver, conference_sender
from ..roles import Bench, Role, Status, Wiring, frame_status
from .nodes import virtual_mimo_destination, virtual_mimo_relay, virtual_mimo_source
from .options import RELAY_OPTIONS, estimator_for


def _uses_relay(bench: Bench) -> bool:
    return bool(bench.peers["relay"]) and bench.options["relay"] != "none"


def _receiving(bench: Bench) -> dict[str, Any]:
    return {
        "cfo": estimator_for(bench.options["cfo"], _uses_relay(bench)),
        "clock_sync": bench.clock_sync,
        "sync_error": bench.options["sync_error_hz"] / bench.symbol_rate,
        "samples_per_symbol": bench.samples_per_symbol,
    }


def _exchange_correlations(
    bench: Bench, node: Any, peer: int, into: int, out: int
) -> dict[str, Any]:
    if node.receiver.combiner is None:
        return {}
    ratio = bench.carrier / bench.symbol_rate if bench.clock_sync == "timestamps" else 0
    receiver = conference_receiver(bench.link, "correlations", peer, bench.deadline, ratio)
    bench.graph.connect((node, out), conference_sender(bench.link, "correlations"))
    bench.graph.connect((node, out), receiver, (node, into))
    return {"correlations": receiver}


def _joint_status(bench: Bench, node: Any) -> Status:
    combiner = node.receiver.combiner
    if combiner is None:
        return {}
    difference = combiner.difference() * bench.symbol_rate
    return {"joint_bursts": combiner.combined(), "cfo_difference_hz": difference}


def _source(bench: Bench) -> Wiring:
    node = virtual_mimo_source(
        bench.options["modulation"], samples_per_symbol=bench.samples_per_symbol
    )
    timer = burst_timer(bench.clock, bench.sample_rate)
    for antenna in 0, 1:
        bench.graph.connect((node, antenna), (timer, antenna), (bench.sink, antenna))
    return Wiring(
        lambda: {"frames_sent": node.framer.frames_sent()},
        timer=timer,
        takes_bytes=node,
        frame_bytes=node.framer.frame_bytes(),
    )


def _relay(bench: Bench) -> Wiring:
    options = {name: bench.options[name] for name in RELAY_OPTIONS}
    if not _uses_relay(bench):
        options["relay"] = "ideal"  # It only listens, for a recording.
    node = virtual_mimo_relay(**options, **_receiving(bench))
    if _uses_relay(bench):
        bench.graph.connect(bench.heard, node, conference_sender(bench.link, "forward"))
    else:
        from gnuradio import blocks

        bench.graph.connect(bench.heard, node, blocks.null_sink(1))
    (destination,) = bench.peers["destination"]
    return Wiring(
        lambda: _joint_status(bench, node),
        synchronizer=node.receiver.synchronizer,
        receivers=_exchange_correlations(bench, node, destination, into=1, out=3),
    )


def _destination(bench: Bench) -> Wiring:
    relayed = _uses_relay(bench)
    node = virtual_mimo_destination(relayed, compare=relayed, **_receiving(bench))
    bench.graph.connect(bench.heard, node)
    receivers = {}
    if relayed:
        (relay,) = bench.peers["relay"]
        receivers["forward"] = conference_receiver(bench.link, "forward", relay, bench.deadline)
        bench.graph.connect((node, 1), receivers["forward"], (node, 1))
        receivers |= _exchange_correlations(bench, node, relay, into=2, out=4)

    def status() -> Status:
        figures = frame_status(node.deframer)
        if relayed:
            figures["frames_ok_alone"] = node.lone_deframer.counts().ok
            figures["unusable_messages"] = node.unpacker.counts().malformed
        return figures | _joint_status(bench, node)

    return Wiring(status, node.receiver.synchronizer, gives_bytes=node, receivers=receivers)


#: Nodes are numbered in this order, which is also that of recordings to replay.
ROLES = (
    Role("destination", _destination, receives=True, gets_payload=True),
    Role("relay", _relay, fewest=0, receives=True, calls=("destination",)),
    Role("source", _source, transmit_channels=2, sends_payload=True),
)

# SPDX-License-Identifier: GPL-3.0-or-later
"""The Alamouti nodes between UHD blocks and a conference link."""

from typing import Any

from ...coop_python import conference_bridge, conference_sender, conference_source
from ...options import OptionError
from ..roles import (
    Bench,
    Role,
    Status,
    Wiring,
    frame_status,
    misalignment_status,
    wire_follower,
    wire_source,
)
from ..waveforms import waveform_of
from .link import check
from .nodes import LEADER, RECEIVER, alamouti_follower, alamouti_leader, alamouti_receiver


def _turnaround(bench: Bench) -> float:
    return bench.sampling.symbols_in(bench.options["turnaround_ms"])


def _obey_feedback(bench: Bench, node: Any) -> None:
    if bench.options["closed_loop"] == "on":
        bridge = conference_bridge(bench.link, "feedback", RECEIVER)
        bench.graph.msg_connect(bridge, "out", node, "feedback")
        if bench.untimed:
            raise OptionError("closed_loop", "needs senders that are USRPs under UHD")
        bench.graph.msg_connect(bench.sink, "async_msgs", bridge, "until")


def _correction(bench: Bench, node: Any) -> Status:
    return {"correction_hz": node.shaper.correction() * bench.symbol_rate}


def _leader(bench: Bench) -> Wiring:
    count = min(bench.options["transmitters"], 1 + len(bench.peers["follower"]))
    node = alamouti_leader(
        bench.options["modulation"],
        _turnaround(bench),
        count,
        bench.samples_per_symbol,
        aligning=True,
        **waveform_of(bench.options),
    )

    bench.graph.connect((node, 1), conference_sender(bench.link, "payload"))
    _obey_feedback(bench, node)
    return wire_source(bench, node, lambda: _correction(bench, node))


def _follower(bench: Bench) -> Wiring:
    delay = bench.learn_loop_delay("receiver")
    node = alamouti_follower(
        _turnaround(bench),
        bench.clock,
        bench.samples_per_symbol,
        delay,
        **waveform_of(bench.options),
    )

    bench.graph.connect(conference_source(bench.link, "payload", LEADER), (node, 1))
    _obey_feedback(bench, node)
    return wire_follower(
        bench,
        node,
        delay,
        lambda: {"skew_ppm": 1e6 * node.follower.status().skew} | _correction(bench, node),
    )


def _receiver(bench: Bench) -> Wiring:
    check(bench.options)
    node = alamouti_receiver(
        bench.options["detector"],
        bench.options["estimator"],
        bench.samples_per_symbol,
        bench.link,
        waveform_of(bench.options)["waveform"],
    )
    bench.graph.connect(bench.heard, node)
    if bench.options["closed_loop"] == "on":
        bench.graph.msg_connect(node, "feedback", conference_bridge(bench.link), "in")

    def status() -> Status:
        offsets = [offset * bench.symbol_rate for offset in node.estimator.offsets()]
        return (
            frame_status(node.deframer)
            | {"offsets_hz": offsets}
            | misalignment_status(node.synchronizer)
        )

    return Wiring(status, node.synchronizer, gives_bytes=node, taps=node.taps())


ROLES = (
    Role("receiver", _receiver, receives=True, gets_payload=True),
    Role("leader", _leader, transmit_channels=1, sends_payload=True, calls=("receiver",)),
    Role(
        "follower",
        _follower,
        fewest=0,
        transmit_channels=1,
        receives=True,
        calls=("receiver", "leader"),
        listens_while_sending=True,
    ),
)

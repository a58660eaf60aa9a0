# SPDX-License-Identifier: GPL-3.0-or-later
"""The quantize-and-forward nodes between UHD blocks. They need no conference link."""

from ...options import OptionError
from ..roles import Bench, Role, Wiring, frame_status, wire_relay, wire_source
from .link import make_destination, make_relay
from .nodes import PERIOD, quantize_forward_source, relay_delay


def _source(bench: Bench) -> Wiring:
    return wire_source(
        bench, quantize_forward_source(bench.options["modulation"], bench.samples_per_symbol)
    )


def _relay(bench: Bench) -> Wiring:
    if bench.options["relay"] == "none":
        raise OptionError("relay", "is none, so take the relay's node out of the testbed")
    return wire_relay(bench, make_relay(bench.options, bench.sampling))


def _destination(bench: Bench) -> Wiring:
    node = make_destination(bench.options, bench.sampling)
    bench.graph.connect(bench.heard, node)
    delay = relay_delay(bench.sampling.symbols_in(bench.options["turnaround_ms"]))
    return Wiring(
        lambda: frame_status(node.deframer) | {"relayed_bursts": node.relayed.status().bursts},
        node.synchronizer,
        gives_bytes=node,
        lag=(delay + PERIOD) / bench.symbol_rate,
    )


ROLES = (
    Role("destination", _destination, receives=True, gets_payload=True),
    Role("relay", _relay, fewest=0, transmit_channels=1, receives=True),
    Role("source", _source, transmit_channels=1, sends_payload=True),
)

# SPDX-License-Identifier: GPL-3.0-or-later
"""Builds a testbed's node between its radio and its conference link."""

from typing import Any

from ..coop_python import burst_timer, loop_delay
from ..radios.settings import Setup
from ..radios.soapy import queue_of
from ..schemes.topology import Site
from ..testbeds.config import Node, Testbed
from ..testbeds.hardware import device_arguments
from .wiring import Member, join_to_link

#: Seconds of zeros in which a radio's amplifier switches on. srsLTE sent 400 to 600 us.
SETTLE = 600e-6
#: In seconds: how long before its time a burst goes to the radio, and a lone datagram's does.
_LEAD, _PROMPT_LEAD = 0.05, 0.008


def shares_its_port(node: Node) -> bool:
    """Tells whether `node` receives on the antenna that it sends from."""
    return bool(node.receive and node.transmit and node.receive.antenna.startswith("TX/RX"))


def build_on_radio(
    graph: Any, testbed: Testbed, node: Node, clock: Any, link: Any, heard: Any, sink: Any
) -> tuple[Member, dict[str, Any]]:
    """Builds `node` in `graph`, and returns it with the blocks that match its peers' messages.

    The block `heard` gives the received samples, and `sink` takes those to send.
    """
    role, timed, delay = testbed.role(node), not testbed.is_tuned(node), None
    if node.receive and node.transmit:
        reporter = next(each for each in testbed.nodes if testbed.role(each).gets_payload)
        delay = loop_delay(link, reporter.number, node.loop_delay, testbed.samples_per_symbol)
    site = Site(
        testbed.options,
        testbed.sampling,
        node.number,
        testbed.peers,
        {},
        clock,
        link,
        delay,
        testbed.clock_sync,
        timed,
        int(device_arguments(node.device).get("seed", 0)),
        testbed.deadline,
    )
    member = Member(node.name, role, site)
    member.end_with(graph)
    for port in member.node.inputs("air"):
        graph.connect(heard, port)
    if rate := clock.pace.lapse(testbed.sample_rate):
        member.node._keep_up_with(rate)
    if antennas := member.node.outputs("air"):
        slot = member.node.slot
        member.timer = timer = burst_timer(
            clock,
            testbed.sample_rate,
            len(antennas),
            lead=_PROMPT_LEAD if testbed.traffic and not slot else _LEAD,
            slot=slot,
            timed=role.receives,
            # A radio with one antenna is deaf from its first zero on, so it gets only a few.
            settle=1 / testbed.sample_rate if shares_its_port(node) else SETTLE,
        )
        for channel, port in enumerate(antennas):
            graph.connect(port, (timer, channel), (sink, channel))
        if timed:
            graph.msg_connect(sink, "async_msgs", timer, "async_msgs")
        else:
            timer.make_continuous(*queue_of(Setup.of(testbed, node), testbed.sample_rate))
    paths = testbed.topology.conference_for(testbed.options)
    return member, join_to_link(graph, member, paths, testbed.carrier or 0, sink)

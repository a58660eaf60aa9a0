# SPDX-License-Identifier: GPL-3.0-or-later
"""Whether three nodes on paced virtual radios keep up with a sample rate."""

from dataclasses import replace
from typing import Any

from gnuradio.coop.locations import examples
from gnuradio.coop.testbed.config import read_testbed
from gnuradio.coop.testbed.hosts import virtualize
from gnuradio.coop.testbed.node import Job
from gnuradio.coop.testbed.summary import summarize
from gnuradio.coop.testbed.supervisor import Supervisor


def hold(sample_rate: float, seconds: float) -> dict[str, Any]:
    """A rate holds if no sample, burst or conference message was lost for want of time."""
    testbed = replace(
        read_testbed(examples() / "testbeds/virtual-mimo.toml"), sample_rate=sample_rate
    )
    testbed = virtualize(testbed, {"pacing": "paced"}, any_port=True)
    supervisor = Supervisor(testbed, list(testbed.nodes), Job())
    supervisor.run(seconds, lambda: None)
    nodes = supervisor.statuses()
    result = summarize(nodes)
    faults = {
        "overflows": sum(node.get("overflows", 0) for node in nodes.values()),
        "late_bursts": nodes["source"]["late_reports"] + nodes["source"]["pauses"],
        "late_messages": nodes["destination"]["conference"]["forward"]["late"],
    }
    return {
        "sample_rate": sample_rate,
        "holds": not any(faults.values()),
        **faults,
        "fer": result.fer,
        "cores": result.cpu_seconds / seconds,
        "most_memory_mb": max(node["memory_mb"] for node in nodes.values()),
    }

# SPDX-License-Identifier: GPL-3.0-or-later
"""Whether a testbed on paced virtual radios keeps up with a sample rate, and its delay."""

import time
from dataclasses import replace
from typing import Any

from gnuradio.coop.locations import examples
from gnuradio.coop.running.job import Job
from gnuradio.coop.running.summary import summarize
from gnuradio.coop.running.supervisor import Supervisor
from gnuradio.coop.schemes import SCHEMES
from gnuradio.coop.testbeds.config import read_testbed
from gnuradio.coop.testbeds.hosts import PortClaims, virtualize

#: The example testbeds, by their files' names.
TESTBEDS = (*SCHEMES, "virtual-mimo-ofdm")


def hold(scheme: str, sample_rate: float, seconds: float) -> dict[str, Any]:
    """A rate holds if no sample, burst or conference message was lost for want of time."""
    testbed = replace(read_testbed(examples() / f"testbeds/{scheme}.toml"), sample_rate=sample_rate)
    claims = PortClaims()
    testbed = virtualize(testbed, {"pacing": "paced"}, claims)
    supervisor = Supervisor(testbed, list(testbed.nodes), Job())
    started = time.monotonic()
    supervisor.run(seconds, lambda: None)
    elapsed = time.monotonic() - started  # With the start and the end, as the CPU time is.
    nodes = supervisor.statuses()
    result = summarize(nodes)
    (last,) = (node for node in nodes.values() if "frames_ok" in node)
    faults = {
        "overflows": sum(node.get("overflows", 0) for node in nodes.values()),
        "late_bursts": sum(node.get("late_reports", 0) for node in nodes.values()),
        "late_messages": last.get("conference", {}).get("forward", {}).get("late", 0),
    }
    # A source that waits for ACKs pauses by design.
    faults["late_bursts"] += sum(
        node.get("pauses", 0)
        for node in nodes.values()
        if not ("mac" in node and "frames_sent" in node)
    )
    return {
        "scheme": scheme,
        "sample_rate": sample_rate,
        "holds": not any(faults.values()),
        **faults,
        "fer": result.fer,
        "median_delay_ms": last.get("median_delay_ms"),
        "p99_delay_ms": last.get("p99_delay_ms"),
        "cores": result.cpu_seconds / elapsed,
        "most_memory_mb": max(node["memory_mb"] for node in nodes.values()),
    }

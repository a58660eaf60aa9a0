# SPDX-License-Identifier: GPL-3.0-or-later
"""Whether a testbed on paced virtual radios keeps up with a rate, and what each node costs."""

import contextlib
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

from gnuradio.coop.locations import examples
from gnuradio.coop.running.job import Job
from gnuradio.coop.running.summary import summarize
from gnuradio.coop.running.supervisor import Supervisor
from gnuradio.coop.schemes import SCHEMES
from gnuradio.coop.status import Statuses
from gnuradio.coop.testbeds.config import read_testbed
from gnuradio.coop.testbeds.hosts import PortClaims, virtualize

#: The example testbeds, by their files' names.
TESTBEDS = (*SCHEMES, "virtual-mimo-ofdm", "wifi-rehearsal")
#: In seconds: the start and the end of a run, which do not count towards a node's cost.
_MARGIN = 1


def _processor_nanoseconds(statuses: Statuses) -> Counter[str]:
    """By node. The simulated air runs in the threads of the radios' blocks."""
    spent: Counter[str] = Counter()
    for name, status in statuses.items():
        for thread in Path(f"/proc/{status['pid']}/task").glob("*"):
            with contextlib.suppress(OSError):  # It has just ended.
                owner = "air" if (thread / "comm").read_text().startswith("usrp_s") else name
                spent[owner] += int((thread / "schedstat").read_text().split()[0])
    return spent


def hold(scheme: str, sample_rate: float, seconds: float, gap_ms: float = 0) -> dict[str, Any]:
    """A rate holds if no sample, burst or conference message was lost for want of time."""
    testbed = replace(read_testbed(examples() / f"testbeds/{scheme}.toml"), sample_rate=sample_rate)
    if gap_ms:
        testbed = replace(testbed, options={**testbed.options, "gap_ms": gap_ms})
    claims = PortClaims()
    testbed = virtualize(testbed, {"pacing": "paced"}, claims)
    supervisor = Supervisor(testbed, list(testbed.nodes), Job())
    heard_at: list[float] = []
    readings: list[tuple[float, Counter[str]]] = []

    def watch() -> None:
        now, statuses = time.monotonic(), supervisor.statuses()
        if not heard_at and any(status.get("bursts") for status in statuses.values()):
            heard_at.append(now)
        due = (_MARGIN, seconds - _MARGIN, float("inf"))[len(readings)]
        if heard_at and now > heard_at[0] + due:
            readings.append((now, _processor_nanoseconds(statuses)))

    supervisor.run(seconds, watch)
    nodes = supervisor.statuses()
    result = summarize(nodes)
    (last,) = (node for node in nodes.values() if "frames_ok" in node)
    faults = {
        "overflows": sum(node.get("overflows", 0) for node in nodes.values()),
        "shed_samples": sum(node.get("shed_samples", 0) for node in nodes.values()),
        "late_bursts": sum(node.get("late_reports", 0) for node in nodes.values()),
        "late_messages": last.get("conference", {}).get("forward", {}).get("late", 0),
    }
    # A source that waits for ACKs pauses by design.
    faults["late_bursts"] += sum(
        node.get("pauses", 0)
        for node in nodes.values()
        if not ("mac" in node and "frames_sent" in node)
    )
    (start, before), (end, after) = readings
    return {
        "scheme": scheme,
        "sample_rate": sample_rate,
        "holds": not any(faults.values()),
        **faults,
        "frames": result.frames,
        "fer": result.fer,
        "compared_frames": last.get("compared_frames", "all"),
        "hurried_bursts": last.get("hurried_bursts", 0),
        "median_delay_ms": last.get("median_delay_ms"),
        "p99_delay_ms": last.get("p99_delay_ms"),
        "cores": {
            name: round(ns / 1e9 / (end - start), 2) for name, ns in (after - before).items()
        },
        "most_memory_mb": max(node["memory_mb"] for node in nodes.values()),
    }

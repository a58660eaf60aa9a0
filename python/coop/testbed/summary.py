# SPDX-License-Identifier: GPL-3.0-or-later
"""What the statuses of a testbed's nodes come to."""

from collections.abc import Mapping

from ..results import LinkResult
from ..schemes.roles import Status

_OF_THE_ENDS = (
    *("acknowledged", "retries", "given_up", "unacknowledged", "modulation", "transmit"),
    *("packets_sent", "packets_dropped", "packets_delivered", "packets_lost"),
    *("evm_db", "uncoded_bursts", "symbols", "receivers", "unpaired"),
)


def summarize(statuses: Mapping[str, Status]) -> LinkResult:
    """Returns the result of a run from its nodes' `statuses`.

    The number of frames is the source's if that is among the nodes, and otherwise comes from the
    bursts' headers.
    """
    sender = next((s for s in statuses.values() if "frames_sent" in s), {})
    getter = next((s for s in statuses.values() if "frames_ok" in s), {})
    frames = max(sender.get("frames_sent", 0), getter.get("frames", 0))
    peers = getter.get("conference", {}).get("peers", {}).values()
    symbols = sum(peer["symbols"] for peer in peers)
    # A node that was killed has not said what it lacks.
    unsure = [] if getter.get("complete", True) else [(getter["contiguous"], None)]
    details: Status = {"goodput_bps": getter["goodput_bps"]} if "goodput_bps" in getter else {}
    if frames and "frames_ok_alone" in getter:
        details["fer_alone"] = 1 - getter["frames_ok_alone"] / frames
    for status in sender, getter:
        details |= {name: status[name] for name in _OF_THE_ENDS if name in status}
    details["nodes"] = {
        name: {key: value for key, value in status.items() if key != "missing"}
        for name, status in statuses.items()
    }
    return LinkResult(
        frames=frames if getter else 0,
        frames_ok=getter.get("frames_ok", 0),
        samples=getter.get("samples", 0),
        cpu_seconds=sum(status.get("cpu_seconds", 0) for status in statuses.values()),
        conference_bits_per_sample=8 * sum(p["bytes"] for p in peers) / symbols
        if symbols
        else None,
        missing=getter.get("missing", unsure),
        details=details,
    )

# SPDX-License-Identifier: GPL-3.0-or-later
"""What a running node tells of itself. docs/sweeps.md explains the keys."""

from collections.abc import Mapping
from typing import Any, TypedDict

#: The first byte and the one after the last. None is the end of a file whose size never came.
ByteRange = tuple[int, int | None]

#: What a node's `Meter` gives.
Figures = Mapping[str, float]


class Status(TypedDict, total=False):
    """A node has only the keys that apply to it."""

    # Its process
    role: str
    pid: int
    running: bool
    restarts: int
    cpu_seconds: float
    memory_mb: float
    measures: dict[str, float]

    # Its radio
    receive_gain_db: float
    transmit_gain_db: float
    most_receive_gain_db: float
    most_transmit_gain_db: float
    ppm: float | None
    samples: int
    overflows: int
    shed_samples: int
    shed_bursts: int
    time_steps: int
    clipped: int
    bursts_sent: int
    sent_until: float
    pauses: int
    late_reports: int

    # What it hears
    bursts: int
    relayed_bursts: int
    snr_db: float
    level_db: float
    cfo_hz: float
    delay_spread_ns: float
    doppler_hz: float
    limited_by: str
    remedy: str
    unheard_because: str
    evm_db: float
    measured: Figures
    view: dict[str, Any]

    # Alignment with other nodes
    loop_delay: float | None
    aligned: bool
    probes: int
    misalignment: float | None
    skew_ppm: float
    correction_hz: float
    offsets_hz: list[float]
    joint_bursts: int
    cfo_difference_hz: float

    # The conference link
    conference: dict[str, Any]
    mac: dict[str, int]
    conference_bytes: int
    forwarded_symbols: int
    fallbacks: int
    unusable_messages: int
    unpaired: int
    messages_lost: int
    messages_late: int
    skipped: dict[str, int]

    # What a source sends
    user_number: int
    frames_sent: int
    acknowledged: int
    retries: int
    given_up: int
    unacknowledged: list[ByteRange]
    modulation: str
    code_rate: str
    transmit: str
    packets_sent: int
    packets_dropped: int

    # What a destination delivers
    frames: int
    frames_ok: int
    frames_ok_alone: int
    compared_frames: int
    goodput_bps: float
    passes: int
    hurried_bursts: int
    uncoded_bursts: int
    symbols: int
    receivers: float
    median_delay_ms: float
    p99_delay_ms: float
    packets_delivered: int
    packets_lost: int
    contiguous: int
    complete: bool
    missing: list[ByteRange]
    users: list["Status"]


#: By the nodes' names.
Statuses = Mapping[str, Status]


def fer_alone(status: Mapping[str, Any], frames: int) -> float | None:
    """Returns the error rate without the relays, among all `frames` or those compared."""
    compared = status.get("compared_frames", frames)
    if compared <= 0 or "frames_ok_alone" not in status:
        return None
    return float(max(1 - status["frames_ok_alone"] / compared, 0))


def matches(status: Status) -> list[dict[str, int]]:
    """Returns the counters of each stream of messages that the node matches to its own bursts."""
    link = status.get("conference", {})
    return [
        each
        for each in link.values()
        if isinstance(each, dict) and isinstance(each.get("late"), int)
    ]

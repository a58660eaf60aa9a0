# SPDX-License-Identifier: GPL-3.0-or-later
"""Counts a run from its nodes' statuses, in one way for loopbacks, replays and testbeds."""

from collections.abc import Mapping
from typing import Any, cast

from ..measuring.tally import is_enough, is_hopeless
from ..schemes.topology import Topology
from ..status import Figures, Statuses, fer_alone
from ..sweep.outcome import LinkResult

_OF_THE_DESTINATION = (
    *("goodput_bps", "delay_spread_ns", "doppler_hz", "limited_by", "remedy", "evm_db"),
    *("uncoded_bursts", "symbols", "receivers", "unpaired", "frames_ok_alone", "skipped"),
    "compared_frames",
)
_OF_PACKETS = "packets_delivered", "packets_lost"
_OF_THE_SOURCE = (
    *("acknowledged", "retries", "given_up", "unacknowledged", "modulation", "transmit"),
    "code_rate",
    *("packets_sent", "packets_dropped", "mac"),
)


def _with(statuses: Statuses, key: str) -> Mapping[str, Any]:
    return next((status for status in statuses.values() if key in status), {})


def _conference_bits(statuses: Statuses) -> float | None:
    """What came over a conference link, or else what the relays of this process gave."""
    peers = _with(statuses, "frames_ok").get("conference", {}).get("peers", {}).values()
    sizes = [(peer["bytes"], peer["symbols"]) for peer in peers] or [
        (each.get("conference_bytes", 0), each.get("forwarded_symbols", 0))
        for each in statuses.values()
    ]
    symbols = sum(count for _, count in sizes)
    return 8 * sum(size for size, _ in sizes) / symbols if symbols else None


def _of_a_user(
    sender: Mapping[str, Any], getter: Mapping[str, Any], finished: bool
) -> dict[str, Any]:
    good, heard = getter.get("frames_ok", 0), getter.get("frames", 0)
    frames = heard if heard and not finished else max(sender.get("frames_sent", heard), good)
    user = {"frames": frames, "frames_ok": good, "fer": 1 - good / frames if frames else None}
    user |= {name: getter[name] for name in ("goodput_bps", *_OF_PACKETS) if name in getter}
    user |= {name: sender[name] for name in _OF_THE_SOURCE if name in sender}
    if "packets_sent" in user and "packets_delivered" in user:
        # The destination learns of a loss only from a later packet.
        user["packets_lost"] = max(user["packets_sent"] - user["packets_delivered"], 0)
    # A node that was killed has not said what it lacks.
    unsure = [] if getter.get("complete", True) else [(getter["contiguous"], None)]
    return user | ({"missing": missing} if (missing := getter.get("missing", unsure)) else {})


def summarize(statuses: Statuses, finished: bool = True) -> LinkResult:
    """Returns the result of a run from its nodes' `statuses`.

    The number of frames is the source's if that is among the nodes, and otherwise comes from the
    bursts' headers. So it does if the run has not `finished`, since some were still on their way.
    """
    getter = _with(statuses, "frames_ok")
    senders = {each["user_number"]: each for each in statuses.values() if "frames_sent" in each}
    parts = getter.get("users", [getter]) if getter else [{}] * (max(senders, default=0) + 1)
    users = [_of_a_user(senders.get(n, {}), part, finished) for n, part in enumerate(parts)]
    frames = sum(user["frames"] for user in users)
    details = {name: getter[name] for name in _OF_THE_DESTINATION if name in getter}
    for name in (name for name in (*_OF_THE_SOURCE, *_OF_PACKETS) if any(name in u for u in users)):
        values = [user[name] for user in users if name in user]
        details[name] = sum(values) if isinstance(values[0], int) else values[0]
    if "users" in getter:
        details["users"] = users
    for name in "messages_lost", "messages_late":
        if _with(statuses, name):
            details[name] = sum(cast(int, each.get(name, 0)) for each in statuses.values())
    if measures := {
        k: v for each in statuses.values() for k, v in each.get("measures", {}).items()
    }:
        details["measures"] = measures | getter.get("measures", {})
    if (alone := fer_alone(getter, frames)) is not None:
        details["fer_alone"] = alone
    if paced := [each for each in statuses.values() if "shed_samples" in each]:
        details["shed_share"] = max(
            each["shed_samples"] / max(each["samples"], 1) for each in paced
        )
    details["nodes"] = {
        name: {key: value for key, value in status.items() if key not in ("missing", "view")}
        for name, status in statuses.items()
    }
    return LinkResult(
        frames=frames if getter else 0,
        frames_ok=getter.get("frames_ok", 0),
        samples=getter.get("samples", 0),
        cpu_seconds=sum(status.get("cpu_seconds", 0) for status in statuses.values()),
        conference_bits_per_sample=_conference_bits(statuses),
        missing=next(filter(None, (user.get("missing") for user in users)), []),
        details=details,
        finished=finished,
    )


def measured_nodes(topology: Topology, statuses: Statuses) -> list[Figures]:
    """Returns the destination's measured figures, and then each relay's."""
    relaying = {role.name for role in topology.roles if role.relays}
    relays = [each for each in statuses.values() if each.get("role") in relaying]
    return [each.get("measured", {}) for each in (_with(statuses, "frames_ok"), *relays)]


def has_enough(statuses: Statuses, errors: int | None) -> bool:
    """Tells whether the destination has counted `errors` frame errors, in enough bursts."""
    counted = _with(statuses, "frames_ok").get("measured", {})
    return is_enough(counted.get("frame_errors", 0), counted.get("bursts", 0), errors)


def may_stop(statuses: Statuses, errors: int | None) -> bool:
    """Tells whether the source of a point that ends at `errors` frame errors has sent enough."""
    return has_enough(statuses, errors) or is_hopeless(summarize(statuses).frame_errors, errors)

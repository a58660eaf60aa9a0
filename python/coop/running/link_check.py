# SPDX-License-Identifier: GPL-3.0-or-later
"""A short check on the air: who hears whom and how well, the gains to set, and the loop delays.

Each sender in turn sends bursts while all the other nodes listen. If nodes time their bursts by
others', the scheme itself then runs until they have found their loop delays.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from ..diagnose.findings import Finding, judge
from ..diagnose.limits import REMEDIES
from ..schemes.waveforms import waveform_of
from ..status import Status
from ..testbeds.config import Node, Testbed
from .job import Job
from .preflight import require_runnable
from .supervisor import Supervisor

_FRAMES = 8 * 200  # in 200 bursts, which take 0.4 s at 2 Msample/s
_ALIGNING_SECONDS, _QUIET_SECONDS = 10, 0.3

#: In dB of full scale. This mean level leaves room for peaks and for fading, and is still far above
#: the steps of a 12-bit converter. A level within the margin of it needs no change.
_GOOD_LEVEL, _LEVEL_MARGIN = -22, 14

#: In dB. Every scheme's default modulation works well at this mean SNR.
_GOOD_SNR = 25

#: What each listener heard of each sender, by their names: (sender, listener).
Paths = Mapping[tuple[str, str], Status]


def _sound_from(
    testbed: Testbed, sender: Node | None, nodes: list[Node], record: Path | None
) -> dict[str, Status]:
    cast = [replace(sender, role_name="sounder", receive=None)] if sender else []
    cast += [
        replace(node, role_name="listener", transmit=None)
        for node in nodes
        if node.receive and node != sender
    ]
    antennas = testbed.transmit_channels(sender) if sender else 1
    options = {"tx_antennas": antennas} | waveform_of(testbed.options)
    sounding = replace(testbed, nodes=tuple(cast), sounding=True, options=options)
    if folder := record and record / (f"from-{sender.name}" if sender else "quiet"):
        folder.mkdir()
    supervisor = Supervisor(sounding, cast, Job(frames=_FRAMES if sender else None, record=folder))
    supervisor.run(None if sender else _QUIET_SECONDS, lambda: None)
    return supervisor.statuses()


def record_quiet(testbed: Testbed, nodes: list[Node], record: Path) -> None:
    """Records what those of `nodes` that receive hear while none sends, in the folder `record`."""
    if any(node.receive for node in nodes):
        _sound_from(testbed, None, nodes, record)


def _judge_path(testbed: Testbed, sender: Node, listener: Node, heard: Status) -> Finding:
    check = f"{sender.name} -> {listener.name}"
    if not heard["bursts"]:
        # Followers need not hear each other.
        needed = not (sender.receive and listener.transmit)
        mend = "check the antennas and cables, and raise the gains by 10 dB"
        return judge(check, "not heard", not needed, mend)
    found = (
        f"{heard['level_db']:.0f} dBFS, SNR {heard['snr_db']:.1f} dB, "
        f"carrier offset {heard['cfo_hz']:+,.0f} Hz, "
        f"delay spread {heard['delay_spread_ns']:,.0f} ns"
    )
    # The check's own bursts suffer from multipath that the scheme's receivers may undo.
    harmless = ("noise", "multipath") if testbed.topology.equalizes else ("noise",)
    if (limit := heard["limited_by"]) not in harmless:
        return Finding(
            check, f"{found}, limited by {limit}", heard.get("remedy") or REMEDIES[limit]
        )
    return Finding(check, found)


def _gain_key(node: Node, sending: bool) -> str:
    return "transmit_gain" if sending and node.receive else "gain"


def _advise_gains(
    nodes: list[Node], paths: Paths, gains: Mapping[str, Status]
) -> Iterator[Finding]:
    heard = {ends: status for ends, status in paths.items() if status["bursts"]}
    for node in nodes:
        if levels := [s["level_db"] for (_, listener), s in heard.items() if listener == node.name]:
            gain, change = gains[node.name]["receive_gain_db"], _GOOD_LEVEL - max(levels)
            found = f"{gain:g} dB gives {max(levels):.0f} dBFS"
            most = int(gains[node.name]["most_receive_gain_db"])
            mend = f"set {_gain_key(node, False)} = {min(max(gain + change, 0), most):.0f}"
            mend += ", and add an attenuator" * (gain + change < 0)
            mend += ", and lessen the attenuation or distance" * (gain + change > most)
            yield judge(f"{node.name}: receive gain", found, abs(change) <= _LEVEL_MARGIN, mend)
        if ratios := [s["snr_db"] for (sender, _), s in heard.items() if sender == node.name]:
            gain, change = gains[node.name]["transmit_gain_db"], _GOOD_SNR - min(ratios)
            found = f"{gain:g} dB gives an SNR of {min(ratios):.0f} dB or more"
            if change > 3 and gain + change > gains[node.name]["most_transmit_gain_db"]:
                found += f"; {_GOOD_SNR} would take less attenuation or distance"
            elif change > 3:
                found += f"; {_gain_key(node, True)} = {gain + change:.0f} would give {_GOOD_SNR}"
            yield Finding(f"{node.name}: transmit gain", found)


def _loop_delays(testbed: Testbed, nodes: list[Node]) -> Iterator[Finding]:
    timed = [node.name for node in nodes if node.receive and node.transmit]
    if not timed:
        return
    supervisor = Supervisor(testbed, nodes, Job())

    def delays() -> dict[str, float | None]:
        return {name: supervisor.statuses()[name].get("loop_delay") for name in timed}

    supervisor.run(_ALIGNING_SECONDS, lambda: None, lambda: None not in delays().values())
    for name, delay in delays().items():
        mend = "the receiver must hear this node and the source, and have a conference link to it"
        found = "not found" if delay is None else f"{delay:.1f} samples"
        yield judge(f"{name}: loop delay", found, delay is not None, mend)


def check_runnable(testbed: Testbed) -> Iterator[Finding]:
    """Yields a finding if a node of `testbed` cannot do what the file asks of it."""
    try:
        require_runnable(testbed)
    except ValueError as error:
        yield Finding("testbed", "it cannot run", str(error))


def check_link(
    testbed: Testbed, nodes: list[Node], record: Path | None = None
) -> Iterator[Finding]:
    """Transmits from each sender in turn, and yields findings on the paths, gains and loop delays.

    `nodes` are those of `testbed` that are on this host. What they hear goes into the folder
    `record`.
    """
    senders = [node for node in nodes if node.transmit]
    if not any(node.receive and node != sender for sender in senders for node in nodes):
        yield Finding("link", "not checked", "run it on a host with a sender and a receiver")
        return
    paths: dict[tuple[str, str], Status] = {}
    gains: dict[str, Status] = {node.name: {} for node in nodes}
    for sender in senders:
        for name, status in _sound_from(testbed, sender, nodes, record).items():
            gains[name] |= status
            if name != sender.name:
                paths[sender.name, name] = status
                yield _judge_path(testbed, sender, testbed.node(name), status)
    yield from _advise_gains(nodes, paths, gains)
    if len(nodes) == len(testbed.nodes):
        yield from _loop_delays(testbed, nodes)

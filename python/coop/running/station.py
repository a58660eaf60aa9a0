# SPDX-License-Identifier: GPL-3.0-or-later
"""The nodes of one flowgraph, with their payload and their measurement."""

import contextlib
import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from .. import flowgraph
from ..measuring.dump import SentSymbols, Spool
from ..measuring.log import log_path
from ..measuring.meter import Meter
from ..schemes.topology import Topology, lists_users
from ..schemes.waveforms import traits_of
from ..status import Status
from .job import Job
from .payloads import payloads_of
from .wiring import Member


class Station:
    """Sets `members` up in `graph` for `job`. A log's header gets `about`, and `stack` closes all.

    A loopback, a replay and a node on a radio differ only in where their samples come from.
    """

    def __init__(
        self,
        graph: Any,
        topology: Topology,
        members: Sequence[Member],
        job: Job,
        about: Mapping[str, Any],
        stack: contextlib.ExitStack,
    ) -> None:
        self._graph, self._members = graph, members
        self._cpu_before = time.process_time()
        self.payloads = payloads_of(graph, topology, members, job, stack)
        self.meters: dict[str, Meter] = {}
        self._sent: SentSymbols | None = None
        for member in members:
            node, site = member.node, member.site
            if node.synchronizer and (job.measure or job.log or job.view):
                own = {
                    "node_number": site.number,
                    "decodes": member.role.decodes,
                    "setting": job.setting,
                    "results": job.results,
                }
                log = log_path(job.log, member.name) if job.log else None
                meter = Meter(
                    graph,
                    node.taps(),
                    site.sampling.symbol_rate,
                    job.seed,
                    job.errors,
                    log,
                    {**about, **own},
                )
                self.meters[member.name] = stack.enter_context(contextlib.closing(meter))
            if job.dump and node.deframer:
                spool = stack.enter_context(Spool(job.dump))
                node.taps().decoder._inspect(spool.add)
                sources = [other.node for other in members if other.node.framer]
                if len(sources) == 1:
                    self._sent = SentSymbols(spool)
                    sources[0].connect(sources[0].mapper, self._sent)

    def run(self, watch: Callable[[], bool | None]) -> None:
        """Runs the flowgraph until it ends, or until `watch` returns True."""

        def look() -> bool | None:
            self._poll()
            return watch()

        self._cpu_before = time.process_time()
        try:
            flowgraph.run(self._graph, look)
        finally:
            self._poll()
        if self._sent and self._sent.failure:
            raise self._sent.failure

    def end_input(self) -> None:
        """Ends the sources' inputs early."""
        for payload in self.payloads.values():
            payload.end_input()

    def _poll(self) -> None:
        for payload in self.payloads.values():
            payload.tell_of_file()
        for meter in self.meters.values():
            meter.poll()

    def statuses(self, last: bool = False) -> dict[str, Status]:
        """Returns each node's figures. The `last` ones list the gaps in a received file too."""
        statuses = {member.name: self._status(member, last) for member in self._members}
        statuses[self._members[0].name]["cpu_seconds"] = time.process_time() - self._cpu_before
        return statuses

    def _status(self, member: Member, last: bool) -> Status:
        node, symbol_rate = member.node, member.site.sampling.symbol_rate
        figures: Status = {"role": member.role.name}
        if node.synchronizer:
            figures |= _reception(node.synchronizer.status(), symbol_rate)
            if not traits_of(member.site.options).can_be_sent:  # Only our own bursts show these.
                figures.pop("delay_spread_ns", None)
                figures.pop("doppler_hz", None)
        if node.framer:
            figures["frames_sent"] = node.framer.frames_sent()
            figures |= self.payloads[node.user].source_status()
            figures["user_number"] = node.user
        if node.deframer:
            figures |= self._delivery(member, last)
        if member.channels:
            carried = [channel.counts() for channel in member.channels]
            figures["messages_lost"] = sum(counts.lost for counts in carried)
            figures["messages_late"] = sum(counts.late for counts in carried)
        if member.name in self.meters:
            figures["measured"] = self.meters[member.name].figures()
        figures |= node.status(symbol_rate)
        if "frames_ok_alone" in figures:  # The node has counted a moment later.
            figures["frames_ok_alone"] = min(figures["frames_ok_alone"], figures["frames"])
        return figures

    def _delivery(self, member: Member, last: bool) -> Status:
        node, options = member.node, member.site.options
        seconds = node.synchronizer.status().span / member.site.sampling.symbol_rate
        total = _delivered(node.deframer.counts(), seconds)
        several = len(self.payloads) > 1
        users: list[Status] = [_delivered(each, seconds) for each in node.deframer.user_counts()]
        users = users if several else [total.copy()]
        users += [_delivered(None, 0) for _ in range(len(self.payloads) - len(users))]
        for figures, payload in zip(users, self.payloads.values(), strict=False):
            figures.update(payload.sink_status())
            if last:
                figures["missing"] = payload.missing()
        if not several:
            return {**users[0], "users": users} if lists_users(options) else users[0]
        if "complete" in users[0]:
            total["complete"] = all(figures.get("complete") for figures in users)
        return {**total, "users": users}


def _delivered(counts: Any, seconds: float) -> Status:
    if counts is None:
        return {"frames": 0, "frames_ok": 0, "goodput_bps": 0.0}
    payload = counts.bytes - counts.repeated_bytes
    return {
        "frames": counts.ok + counts.failed + counts.missed,
        "frames_ok": counts.ok,
        "goodput_bps": 8 * payload / seconds if seconds else 0.0,
    }


def _reception(heard: Any, symbol_rate: float) -> Status:
    figures: Status = {
        "samples": heard.samples,
        "bursts": heard.bursts,
        "overflows": heard.overflows,
        "time_steps": heard.time_steps,
        "clipped": heard.clipped,
    }
    if heard.shed_bursts:  # Only bursts with numbers can be counted unheard.
        figures["shed_bursts"] = heard.shed_bursts
    if heard.bursts:
        figures |= {
            "snr_db": heard.snr_db,
            "level_db": heard.level_db,
            "delay_spread_ns": 1e9 * heard.delay_spread / symbol_rate,
            "doppler_hz": heard.doppler * symbol_rate,
            "limited_by": heard.limited_by,
            "cfo_hz": heard.cfo * symbol_rate,
        }
        if heard.mend:
            figures["remedy"] = heard.mend
    return figures

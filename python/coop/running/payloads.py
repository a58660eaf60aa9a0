# SPDX-License-Identifier: GPL-3.0-or-later
"""What the nodes of one flowgraph send or keep, and the feedback between those two ends."""

import contextlib
import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from gnuradio import blocks

from ..coop_python import file_reassembler, file_segmenter
from ..measuring.known_frames import numbered_frames, random_frames
from ..schemes.feedback import adapts, sends_until_whole
from ..schemes.topology import Topology
from ..status import ByteRange, Status
from ..traffic.datagrams import Datagrams
from ..traffic.dispatch import feedback
from ..traffic.endpoints import Endpoint
from .job import Job
from .wiring import Member

ENDLESS = 2**63
#: A file is repeated this often for a source that sends until the destination has all of it.
_ENDLESS_PASSES = 10**9


def payloads_of(
    graph: Any, topology: Topology, members: Sequence[Member], job: Job, stack: contextlib.ExitStack
) -> dict[int, "Payload"]:
    """Connects the payloads of `job` to those of `members` that take or give them, by user.

    `stack` closes what they open.
    """
    sources = {member.node.user: member for member in members if member.node.framer}
    sink = next((member for member in members if member.node.deframer), None)
    jobs = dict(zip(sources, job.shares(len(sources)), strict=True))
    return {
        user: Payload(
            graph,
            topology,
            user,
            (sources.get(user), sink),
            replace(jobs.get(user, job), targets=job.targets[user : user + 1]),
            stack,
        )
        for user in (range(len(sink.node.outputs("bytes"))) if sink else sources)
    }


class Payload:
    """That of one `user`, between its source and its sink, of which one may be elsewhere."""

    def __init__(
        self,
        graph: Any,
        topology: Topology,
        user: int,
        ends: tuple[Member | None, Member | None],
        job: Job,
        stack: contextlib.ExitStack,
    ) -> None:
        source, sink = ends
        site = next(filter(None, ends)).site
        options = site.options
        self._ends = stack.enter_context(Datagrams())
        self._reassembler: Any = None
        self._capture: Path | None = None
        #: Ends a source's input early.
        self.end_input: Callable[[], None] = lambda: None

        until_whole = isinstance(job.source, Path) and sends_until_whole(options)
        self._feedback = feedback(
            site.link,
            topology.retransmits(options),
            adapts(options),
            any(role.relays and role.wanted(options) for role in topology.roles),
            options.get("retries", -1),
            "packets" if job.traffic else "endless file" if until_whole else "stream",
            site.clock,
            site.sampling.symbol_rate,
            site.turnaround,
            user,
        )
        informed = topology.needs_reports(options)
        self._repeats = topology.retransmits(options)
        #: Whether this flowgraph reports to a source. So does a replay, to count as that run did.
        self.reports = bool(informed and sink)
        if source:
            for block in (
                filter(None, (source.timer, source.node)) if informed or job.traffic else ()
            ):
                self._feedback.add(block)
            frame_bytes = source.node.framer.frame_bytes()
            graph.connect(
                self._source(graph, job, frame_bytes, until_whole), *source.node.inputs("bytes")
            )
        if sink:
            if self.reports:
                self._feedback.add(sink.node)
            graph.connect(sink.node.outputs("bytes")[user], self._sink(job))
        self._ends.open_way_back(site.link)

    def _source(self, graph: Any, job: Job, frame_bytes: int, until_whole: bool) -> Any:
        if isinstance(job.source, Endpoint):
            segmenter = self._ends.source(job.source, frame_bytes)
            self.end_input = segmenter.end
            return segmenter
        if job.source:
            passes = _ENDLESS_PASSES if until_whole and job.source.is_file() else job.repeat or 1
            return file_segmenter(os.fsencode(job.source), frame_bytes, passes)
        head = blocks.head(1, job.frames * frame_bytes if job.frames else ENDLESS)
        head.set_max_output_buffer(8192)  # What it holds is still sent after the time is up.
        if self._repeats:
            graph.connect(numbered_frames(graph, frame_bytes, job.seed), head)
        else:
            graph.connect(random_frames(frame_bytes, job.seed), head)
        self.end_input = lambda: head.set_length(0)
        return head

    def _sink(self, job: Job) -> Any:
        if isinstance(job.target, Endpoint):
            return self._ends.sink(job.target, self._feedback.lifetime)
        if job.target and job.captures:
            self._capture, sink = job.target, blocks.file_sink(1, os.fsencode(job.target))
            sink.set_unbuffered(True)
            return sink
        if job.target:
            self._reassembler = file_reassembler(
                os.fsencode(job.target), job.target == job.streamed
            )
        return self._reassembler or blocks.null_sink(1)

    def tell_of_file(self) -> None:
        """Reports to any source whether the file is whole. Call it a few times a second."""
        if self.reports:
            self._feedback.tell_of_file(self._reassembler)

    def source_status(self) -> Status:
        """Returns the source's figures on packets and retransmission."""
        return self._ends.source_status() | self._feedback.status()

    def sink_status(self) -> Status:
        """Returns the destination's figures on packets and on the file."""
        figures = self._ends.sink_status()
        if self._capture:
            figures["contiguous"] = self._capture.stat().st_size
        if self._reassembler:
            figures["contiguous"] = self._reassembler.contiguous()
            figures["complete"] = self._reassembler.complete()
        return figures

    def missing(self) -> list[ByteRange]:
        """Returns the byte ranges that are missing from the file that is received here."""
        return list(self._reassembler.missing()) if self._reassembler else []

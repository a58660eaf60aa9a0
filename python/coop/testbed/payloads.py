# SPDX-License-Identifier: GPL-3.0-or-later
"""What a node of a testbed sends or keeps, and the feedback between those two ends."""

import contextlib
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gnuradio import blocks

from ..coop_python import ReportChannel, file_reassembler, file_segmenter
from ..payload import random_frames
from ..schemes.feedback import needs_reports, sends_until_whole
from ..schemes.roles import Bench, Status, Wiring
from ..traffic.datagrams import Datagrams
from ..traffic.dispatch import ENDLESS_PASSES, dispatch_status, follow_reports, packet_lifetime
from ..traffic.endpoints import Endpoint

ENDLESS = 2**63


@dataclass(frozen=True)
class Job:
    """What a testbed's nodes are to send, keep and measure. Each takes the parts for its role.

    The source sends the file `source` `repeat` times, or else `frames` random frames, and the
    destination writes to `target`.
    """

    source: Path | None = None
    repeat: int = 1
    frames: int | None = None  #: of random bytes, without a source; None for no end
    target: Path | None = None  #: overwritten
    record: Path | None = None  #: a folder
    streamed: bool = False  #: whether the target's bytes are passed on as they come
    measure: bool = False  #: whether statuses have "measured", from which a row is made
    log: Path | None = None  #: a folder
    setting: str = ""  #: that tells this point of a sweep from the others in the log
    view: bool = False  #: whether statuses have "view", with arrays for a window
    ingress: Endpoint | None = None  #: in place of `source`
    egress: Endpoint | None = None  #: in place of `target`
    spool: Path | None = None  #: the folder of a `Dump`


class Payloads:
    """Connects the payload of `job` to a node that has been built on `bench` with this `wiring`.

    `stack` closes what it opens.
    """

    def __init__(self, job: Job, bench: Bench, wiring: Wiring, stack: contextlib.ExitStack) -> None:
        self._bench, self._wiring = bench, wiring
        self._ends = stack.enter_context(Datagrams())
        self._reassembler: Any = None
        self._reports: Any = None  # to the source
        #: Ends a source's input early.
        self.end_input: Callable[[], None] = lambda: None
        if wiring.takes_bytes:
            bench.graph.connect(self._source(job), wiring.takes_bytes)
        if wiring.gives_bytes:
            bench.graph.connect(wiring.gives_bytes, self._sink(job))
        self._ends.open_way_back(bench.link)

    def _source(self, job: Job) -> Any:
        bench, wiring = self._bench, self._wiring
        if bench.link or job.ingress:  # A link check has neither, whatever the options say.
            follow_reports(
                wiring.takes_bytes,
                ReportChannel(bench.link),
                bench.options,
                bench.sampling,
                file=job.source is not None,
                datagrams=job.ingress is not None,
                timer=wiring.timer,
                clock=bench.clock,
            )
        frame_bytes = wiring.framer.frame_bytes()
        if job.ingress:
            segmenter = self._ends.source(job.ingress, frame_bytes)
            self.end_input = segmenter.end
            return segmenter
        if job.source:
            endless = sends_until_whole(bench.options) and job.source.is_file()
            passes = ENDLESS_PASSES if endless else job.repeat
            return file_segmenter(os.fsencode(job.source), frame_bytes, passes)
        head = blocks.head(1, job.frames * frame_bytes if job.frames else ENDLESS)
        head.set_max_output_buffer(8192)  # What it holds is still sent after the time is up.
        bench.graph.connect(random_frames(frame_bytes, 0), head)
        self.end_input = lambda: head.set_length(0)
        return head

    def _sink(self, job: Job) -> Any:
        if self._wiring.taps and needs_reports(self._bench.options):
            self._reports = ReportChannel(self._bench.link)
            self._wiring.taps.deframer.report_to(self._reports)
        if job.egress:
            return self._ends.sink(job.egress, packet_lifetime(self._bench.options))
        if job.target:
            self._reassembler = file_reassembler(os.fsencode(job.target), job.streamed)
        return self._reassembler or blocks.null_sink(1)

    def tell_of_file(self) -> bool:
        """Reports to the source whether the file is whole, and returns whether reports are in use.

        Call it a few times a second.
        """
        if self._reports:
            self._reports.tell_of_file(self._reassembler and self._reassembler.complete())
        return bool(self._reports)

    def status(self) -> Status:
        """Returns the figures on packets, retransmission and the received file, by name."""
        figures = self._ends.status()
        if self._wiring.framer:
            figures |= dispatch_status(self._wiring.framer, self._bench.options)
        if self._reassembler:
            figures["contiguous"] = self._reassembler.contiguous()
            figures["complete"] = self._reassembler.complete()
        return figures

    def missing(self) -> list[tuple[int, int | None]]:
        """Returns the byte ranges that are missing from the file that the node receives."""
        return list(self._reassembler.missing()) if self._reassembler else []

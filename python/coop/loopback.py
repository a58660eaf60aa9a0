# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a scheme's whole link, sample by sample, in one flowgraph."""

import contextlib
import os
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from gnuradio import blocks, gr

from . import flowgraph
from .coop_python import ReportChannel, file_frames, file_reassembler, file_segmenter
from .measuring.dump import SentSymbols, Spool
from .measuring.receivers import Measuring
from .options import Options, parse_number, resolve
from .payload import random_frames, readable
from .results import LinkResult
from .schemes import find_scheme
from .schemes.feedback import needs_reports, sends_until_whole
from .schemes.roles import channel_status, goodput_status
from .schemes.scheme import Link
from .schemes.scheme import LoopbackChannel as LoopbackChannel
from .traffic.datagrams import Datagrams
from .traffic.dispatch import ENDLESS_PASSES, dispatch_status, follow_reports, packet_lifetime
from .traffic.endpoints import Endpoint

#: Called now and then with the frames sent and the frames to send.
Progress = Callable[[int, int], None]


def send_frames(
    scheme: str,
    options: Options,
    air: LoopbackChannel,
    frames: int,
    progress: Progress | None = None,
    measuring: Measuring | None = None,
    spool: Spool | None = None,
) -> LinkResult:
    """Sends `frames` frames of random bytes through a loopback, and returns the counts.

    `scheme` is the scheme's name, `options` has those of its options that differ from the defaults,
    and `air` describes the channel. `progress` is called now and then with the frames sent and the
    frames to send. `measuring` collects further figures, and ends the run early once it has enough
    errors. `spool` gets the detector's arrays, and the symbols that were sent.
    """
    frames = int(parse_number("frames", frames, 1, 10**12))
    run = _Run(scheme, options, air, progress, measuring, spool)
    head = blocks.head(gr.sizeof_char, frames * run.frame_bytes)
    chain = (
        random_frames(run.frame_bytes, air.seed),
        head,
        run.link,
        blocks.null_sink(gr.sizeof_char),
    )
    return run(chain, frames, lambda: head.set_length(0))


def send_datagrams(
    scheme: str,
    options: Options,
    air: LoopbackChannel,
    source: Endpoint,
    target: Endpoint,
    measuring: Measuring | None = None,
) -> LinkResult:
    """Carries packets from the endpoint `source` to the endpoint `target` until it is interrupted.

    The link runs as fast as the host can compute it. The other arguments are as for `send_frames`.
    """
    run = _Run(scheme, options, air, None, measuring, datagrams=True)
    with Datagrams() as ends:
        segmenter = ends.source(source, run.frame_bytes)
        reassembler = ends.sink(target, packet_lifetime(run.options))
        ends.open_way_back()
        with contextlib.suppress(KeyboardInterrupt):
            run((segmenter, run.link, reassembler), 0)
        result = run.result()
        return replace(result, details=result.details | ends.status())


def send_file(
    scheme: str,
    options: Options,
    air: LoopbackChannel,
    source: Path,
    target: Path,
    repeat: int = 1,
    progress: Progress | None = None,
    measuring: Measuring | None = None,
    spool: Spool | None = None,
) -> LinkResult:
    """Sends the file `source` through a loopback, and writes what arrives to `target`.

    The file is sent `repeat` times, or with the option `retransmit` until it is whole. `target` is
    overwritten, with zeros where bytes are missing, and the result's `missing` lists those. The
    other arguments are as for `send_frames`.
    """
    run = _Run(scheme, options, air, progress, measuring, spool, file=True)
    with readable(source, again=True) as path:
        if target.exists() and target.samefile(path):
            raise ValueError(f"{target} is the file to send: choose another target")
        size = path.stat().st_size
        passes = ENDLESS_PASSES if sends_until_whole(run.options) else repeat
        segmenter = file_segmenter(os.fsencode(path), run.frame_bytes, passes)
        reassembler = file_reassembler(os.fsencode(target))
        frames = repeat * file_frames(size, run.frame_bytes)
        result = run((segmenter, run.link, reassembler), frames, complete=reassembler.complete)
    missing = [(first, size if end is None else end) for first, end in reassembler.missing()]
    if missing:
        with target.open("r+b") as file:
            file.truncate(size)
    return replace(result, missing=missing)


class _Run:
    def __init__(
        self,
        scheme: str,
        options: Options,
        air: LoopbackChannel,
        progress: Progress | None,
        measuring: Measuring | None,
        spool: Spool | None = None,
        file: bool = False,
        datagrams: bool = False,
    ) -> None:
        self._scheme, self._seed = find_scheme(scheme), air.seed
        self.options = resolve(self._scheme.options, options, link=True)
        self._progress, self._measuring = progress, measuring
        self.link: Link = self._scheme.link(self.options, air)
        self._reports, self._started = ReportChannel(), time.process_time()
        source, sampling = self.link.source, self.link.sampling
        follow_reports(
            source, self._reports, self.options, sampling, file=file, datagrams=datagrams
        )
        if needs_reports(self.options):
            self.link.receivers.deframer.report_to(self._reports)
        self._sent = SentSymbols(spool) if spool else None
        if spool:
            self.link.receivers.taps()[0].decoder._inspect(spool.add)
            source.connect(source.mapper, self._sent)
        self.frame_bytes: int = source.framer.frame_bytes()

    def __call__(
        self,
        chain: tuple[Any, ...],
        frames: int,
        end_input: Callable[[], None] = lambda: None,
        complete: Callable[[], bool | None] = lambda: None,
    ) -> LinkResult:
        link, receivers, measuring = self.link, self.link.receivers, self._measuring
        symbol_rate = link.sampling.symbol_rate
        graph = gr.top_block()
        graph.connect(*chain)

        def watch() -> None:
            self._reports.tell_of_file(complete())
            if self._progress:
                self._progress(link.frames_sent(), frames)
            if measuring:
                measuring.poll()
                if measuring.is_over(link.frames_sent() - receivers.frames_ok()):
                    end_input()

        with contextlib.ExitStack() as stack:
            if measuring:
                about = {"scheme": self._scheme.name, "options": self.options}
                nodes = self._scheme.decoding_roles, receivers.taps()
                stack.enter_context(
                    measuring.attached(graph, *nodes, symbol_rate, self._seed, about)
                )
            self._started = time.process_time()
            flowgraph.run(graph, watch)
        if self._sent and self._sent.failure:
            raise self._sent.failure
        return self.result()

    def result(self) -> LinkResult:
        link, receivers = self.link, self.link.receivers
        symbol_rate = link.sampling.symbol_rate
        return LinkResult(
            frames=link.frames_sent(),
            frames_ok=receivers.frames_ok(),
            samples=receivers.samples(),
            cpu_seconds=time.process_time() - self._started,
            conference_bits_per_sample=receivers.conference_bits_per_sample(),
            details=goodput_status(receivers.deframer, receivers.synchronizer, symbol_rate)
            | channel_status(receivers.synchronizer, symbol_rate)
            | receivers.details()
            | dispatch_status(link.source.framer, self.options)
            | getattr(link, "details", dict)(),
        )

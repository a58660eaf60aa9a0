# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a scheme's whole link, sample by sample, in one flowgraph."""

import contextlib
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from gnuradio import blocks, gr

from . import flowgraph
from .coop_python import file_reassembler, file_segmenter
from .options import Options, parse_number, resolve
from .results import LinkResult
from .schemes import find_scheme
from .schemes.scheme import Air as Air
from .schemes.scheme import Link

#: Called now and then with the frames sent and the frames to send.
Progress = Callable[[int, int], None]


def send_frames(
    scheme: str, options: Options, air: Air, frames: int, progress: Progress | None = None
) -> LinkResult:
    """Sends frames of random bytes."""
    parse_number("frames", frames, 1, 10**12)
    link = _make_link(scheme, options, air)
    # The length is prime, so that the frames differ for a long time.
    data = np.random.default_rng(air.seed).integers(0, 256, 65521, dtype=np.uint8)
    head = blocks.head(gr.sizeof_char, frames * link.frame_bytes)
    chain = (
        blocks.vector_source_b(data.tolist(), True),
        head,
        link,
        blocks.null_sink(gr.sizeof_char),
    )
    return _run(link, chain, frames, progress)


def send_file(
    scheme: str,
    options: Options,
    air: Air,
    source: Path,
    target: Path,
    repeat: int = 1,
    progress: Progress | None = None,
) -> LinkResult:
    """Sends a file `repeat` times. `target` is overwritten, with zeros where bytes are missing."""
    link = _make_link(scheme, options, air)
    with regular_file(source) as path:
        if target.exists() and target.samefile(path):
            raise ValueError(f"{target} is the file to send: choose another target")
        size = path.stat().st_size
        segmenter = file_segmenter(str(path), link.frame_bytes, repeat)
        reassembler = file_reassembler(str(target))
        frames = repeat * (size // (link.frame_bytes - 4) + 1)
        result = _run(link, (segmenter, link, reassembler), frames, progress)
    missing = [(first, size if end is None else end) for first, end in reassembler.missing()]
    if missing:
        with target.open("r+b") as file:
            file.truncate(size)
    return replace(result, missing=missing)


@contextlib.contextmanager
def regular_file(path: Path) -> Iterator[Path]:
    """The file itself, or a copy if it is a pipe, which could be read only once."""
    try:
        stream = path.open("rb")
    except OSError as error:
        raise OSError(error.errno, f"cannot read {path}: {error.strerror}") from None
    with stream:
        if path.is_file():
            yield path
            return
        with tempfile.NamedTemporaryFile(prefix="gr_coop-") as copy:
            shutil.copyfileobj(stream, copy)
            copy.flush()
            yield Path(copy.name)


def _make_link(name: str, options: Options, air: Air) -> Link:
    scheme = find_scheme(name)
    return scheme.link(resolve(scheme.options, options, link=True), air)


def _run(link: Link, chain: tuple[Any, ...], frames: int, progress: Progress | None) -> LinkResult:
    graph = gr.top_block()
    graph.connect(*chain)
    started = time.process_time()
    flowgraph.run(graph, progress and (lambda: progress(link.frames_sent(), frames)))
    return LinkResult(
        frames=link.frames_sent(),
        frames_ok=link.frames_ok(),
        samples=link.samples(),
        cpu_seconds=time.process_time() - started,
        conference_bits_per_sample=link.conference_bits_per_sample(),
    )

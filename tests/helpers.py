# SPDX-License-Identifier: GPL-3.0-or-later
"""What tests of several layers share."""

import contextlib
import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pmt
import pytest
from gnuradio import blocks, coop, gr
from gnuradio.coop.running.job import Job
from gnuradio.coop.running.loopback import Link
from gnuradio.coop.schemes import SCHEMES

ROOT = Path(__file__).parents[1]
MODULATIONS = ("bpsk", "qpsk", "8psk", "16qam", "64qam")
GR_COOP = (sys.executable, "-m", "gnuradio.coop")

#: One of each kind, and the extremes.
TOML_VALUES = ["1", "-1", "1e400", "nan", "true", '""', '"\\n"', '"\\u0000"', "1979-05-27"]
TOML_VALUES += ["[]", "[[1]]", "{}", "{a = 1}", "9" * 400]

#: Samples from one default burst to the next, and to its first symbol from its start.
PERIOD, LEAD = 2 * (1843 + 32), 32


sanitized = "LD_PRELOAD" in os.environ and "san.so" in os.environ["LD_PRELOAD"]
measures_memory = pytest.mark.skipif(sanitized, reason="a sanitizer holds on to freed memory")
needs_real_time = pytest.mark.skipif(sanitized, reason="a sanitizer is too slow for real time")


def outside_data(name):
    """A public file that is not part of the project."""
    path = ROOT.parent / "shared/data" / name
    if not path.exists():
        pytest.skip(f"the outside data file {name} is not beside this checkout")
    return path


@contextlib.contextmanager
def simd_target(name):
    before = coop.dsp.simd_target()
    coop.dsp.set_simd_target(name)
    assert coop.dsp.simd_target() == name
    try:
        yield
    finally:
        coop.dsp.set_simd_target(before)


def gaussian(rng, *shape):
    return (rng.normal(size=shape) + 1j * rng.normal(size=shape)) / np.sqrt(2)


def gr_coop(*arguments, **options):
    options = {
        "capture_output": True,
        "text": True,
        "timeout": 1200 if sanitized else 200,
    } | options
    return subprocess.run([*GR_COOP, *map(str, arguments)], check=False, **options)


def json_lines(*arguments, status=0, **options):
    result = gr_coop(*arguments, "--json", **options)
    assert result.returncode == status, result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]


def wait_for(condition, seconds=60):
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.005)
    return value


def assert_refused(result, *words):
    """Exit status 2, and one line that has these words."""
    assert result.returncode == 2, result.stderr
    assert len(result.stderr.splitlines()) == 1, result.stderr
    assert all(word in result.stderr for word in words), result.stderr


_KINDS = {1: ("b", np.uint8), 2: ("s", np.int16), 4: ("f", np.float32), 8: ("c", np.complex64)}


@dataclass
class Stream:
    """The items of a port, and its tags as (offset, key, PMT value)."""

    items: np.ndarray
    tags: list = field(default_factory=list)

    def bursts(self):
        """(tag, items) of each burst that is not absent."""
        tags = [(at, pmt.to_python(value)) for at, key, value in self.tags if key == "burst"]
        return [(t, self.items[at : at + t["length"]]) for at, t in tags if not t.get("absent")]

    @classmethod
    def of_bursts(cls, bursts):
        tags, offset = [], 0
        for tag, items in bursts:
            tags.append((offset, "burst", pmt.to_pmt(tag | {"length": len(items)})))
            offset += len(items)
        return cls(np.concatenate([items for _, items in bursts]), tags)

    @classmethod
    def of_sink(cls, sink, dtype):
        tags = [(tag.offset, str(tag.key), tag.value) for tag in sink.tags()]
        return cls(np.array(sink.data(), dtype), tags)

    def source(self):
        tags = [gr.python_to_tag([at, pmt.intern(key), v, pmt.PMT_F]) for at, key, v in self.tags]
        kind = _KINDS[self.items.itemsize][0]
        return getattr(blocks, f"vector_source_{kind}")(self.items.tolist(), False, 1, tags)


def through(block, *inputs, outputs=1, chunk=None):
    """The block's output streams. With `chunk`, no block handles more items than that at once."""
    graph = gr.top_block()
    if chunk:
        graph.set_max_noutput_items(chunk)
        graph.start = lambda: gr.top_block.start(graph, chunk)
    for port, stream in enumerate(inputs):
        stream = stream if isinstance(stream, Stream) else Stream(stream)
        graph.connect(stream.source(), (block, port))
    sinks = []
    for port in range(outputs):
        size = block.output_signature().sizeof_stream_item(port)
        kind, dtype = _KINDS.get(size, _KINDS[4])  # Larger items are vectors of floats.
        sinks.append((getattr(blocks, f"vector_sink_{kind}")(size // dtype().itemsize), dtype))
        graph.connect((block, port), sinks[-1][0])
    coop.run(graph)
    streams = [Stream.of_sink(sink, dtype) for sink, dtype in sinks]
    return streams[0] if outputs == 1 else streams


def payload(frames, modulation="qpsk", frame_symbols=196, seed=0):
    size = frames * coop.frame_bytes(modulation, frame_symbols)
    return np.random.default_rng(seed).integers(0, 256, size, dtype=np.uint8)


def transmit(data, *arguments, **options):
    """The source's two antennas."""
    return through(coop.virtual_mimo_source(*arguments, **options), data, outputs=2)


def receive(own, relayed, destination=None, relay=None):
    """The bytes that the destination delivers, from its samples and the relay's."""
    messages = through(relay or coop.virtual_mimo_relay(), relayed)
    return through(destination or coop.virtual_mimo_destination(), own, messages)


def make_link(name, air, **options):
    """A source without slots sends at uneven times, as packet traffic does."""
    options = ({"gap_ms": 0.1} if name == "virtual-mimo" else {}) | options
    return Link(SCHEMES[name], options, air)


def run_link(link, frames):
    """How many of the frames it delivers."""
    return link.run(Job(frames=frames)).frames_ok


def send_frames(name, options, air, frames):
    return make_link(name, air, **options).run(Job(frames=frames))


def mix(antennas, gains, noise=1e-3, seed=0):
    """One receiver's samples, over a channel that the test knows."""
    clean = gains[0] * antennas[0].items + gains[1] * antennas[1].items
    return (clean + noise * gaussian(np.random.default_rng(seed), len(clean))).astype(np.complex64)

# SPDX-License-Identifier: GPL-3.0-or-later
"""Whatever came before it, a burst that a fresh receiver would decode is decoded, and only once."""

import functools

import numpy as np
import pmt
import pytest
from gnuradio import blocks, coop, gr
from helpers import Stream, gaussian, through

GAINS = np.array([[0.9, 0.4j], [0.35 + 0.1j, -0.85]])
#: The quick tests take the first, and the slow ones the rest of a thousand.
SEEDS = [
    range(20),
    *(pytest.param(range(n, n + 245), marks=pytest.mark.slow) for n in range(20, 1000, 245)),
]


def packets(source, sizes, outputs):
    """Each burst's samples by antenna, and its frames."""
    width = source.framer.frame_bytes()
    data = np.random.default_rng(0).integers(0, 256, (sum(sizes), width), np.uint8)
    ends = np.cumsum(sizes)
    tags = [(int(end - 1) * width, "flush", pmt.PMT_T) for end in ends]
    streams = through(source, Stream(data.ravel(), tags), outputs=outputs)
    antennas = [
        [items for _, items in each.bursts()] for each in (streams if outputs > 1 else [streams])
    ]
    bursts = [np.array(each) for each in zip(*antennas, strict=True)]
    return [each[:, : np.flatnonzero(each.any(axis=0))[-1] + 17] for each in bursts], np.split(
        data, ends[:-1]
    )


@functools.cache
def traffic(waveform):
    """Runs of equal bursts give a receiver a rhythm to rely on."""
    sizes = np.repeat([3, 8, 1, 5, 2, 7], [5, 4, 3, 1, 5, 4]) * (5 if waveform == "ofdm" else 1)
    return packets(coop.virtual_mimo_source(waveform=waveform), sizes, 2)


def on_air(random, bursts):
    """The bursts with gaps between them, and where each begins and ends."""
    kind = random.integers(4)
    gaps = random.integers(0, [1, 60, 1500, 9000][kind], len(bursts)) + random.choice([0, 300])
    gaps[random.integers(len(bursts))] += random.integers(3000)
    padded = [np.pad(each, ((0, 0), (gap + 16, 0))) for each, gap in zip(bursts, gaps, strict=True)]
    ends = np.cumsum([each.shape[1] for each in padded])
    return np.hstack(padded), ends - [each.shape[1] for each in bursts], ends


def heard(random, clean, starts, ends):
    """A receiver starts at any time, and drops samples. Also gives the bursts that it has whole."""
    kept = np.ones(len(clean), bool)
    kept[: random.choice([0, random.integers(len(clean) // 3)])] = False
    for first in random.integers(len(clean), size=random.integers(3)):
        kept[first : first + int(10 ** random.uniform(0, 4))] = False
    samples = np.r_[
        np.zeros(random.choice([0, random.integers(20_000)])), clean[kept], np.zeros(100)
    ]
    samples = samples * np.exp(1j * random.uniform(-0.1, 0.1) * np.arange(len(samples)))
    whole = {n for n, (a, b) in enumerate(zip(starts, ends, strict=True)) if kept[a - 16 : b].all()}
    return (samples + 0.01 * gaussian(random, len(samples))).astype(np.complex64), whole


@pytest.mark.parametrize("seeds", SEEDS, ids=str)
@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
def test_a_link_delivers_every_whole_burst_once(waveform, seeds):
    bursts, frames = traffic(waveform)
    for seed in seeds:
        random = np.random.default_rng(seed)
        first = random.integers(len(bursts) - 9)
        sent, *edges = on_air(random, bursts[first : first + 10])
        (own, at_one), (other, at_other) = (heard(random, each, *edges) for each in GAINS @ sent)
        graph, out = gr.top_block(), blocks.vector_sink_b()
        destination = coop.virtual_mimo_destination(waveform=waveform)
        relay = coop.virtual_mimo_relay(relay_bits=8, waveform=waveform)
        graph.connect(blocks.vector_source_c(own), destination, out)
        graph.connect(blocks.vector_source_c(other), relay, (destination, 1))
        coop.run(graph)
        rows = np.array(out.data(), np.uint8).reshape(-1, frames[0].shape[1])
        delivered = [row.tobytes() for row in rows]
        assert len(delivered) == len(set(delivered)), seed
        for n in at_one | at_other:
            assert {row.tobytes() for row in frames[first + n]} <= set(delivered), (seed, n)


def of_a_group(**sizes):
    chain = (
        coop.convolutional_encoder(),
        coop.bit_interleaver(),
        coop.symbol_mapper(),
        coop.stbc_encoder(),
        coop.group_shaper(),
    )
    framer = coop.burst_framer("qpsk", 4, 200, "group", 2, **sizes)
    stream = Stream(np.random.default_rng(0).integers(0, 256, 32 * framer.frame_bytes(), np.uint8))
    for block in framer, *chain:
        stream = through(block, stream)
    return stream


def of_a_node(source, frames):
    return through(source, np.zeros(frames * source.framer.frame_bytes(), np.uint8))


OTHERS = {
    "group": (of_a_group, lambda: coop.burst_synchronizer(2, "group")),
    "ofdm group": (
        lambda: of_a_group(fft_size=512),
        lambda: coop.burst_synchronizer(2, "group", 0, "ofdm"),
    ),
    "single": (
        lambda: of_a_node(coop.quantize_forward_source(), 32),
        lambda: coop.burst_synchronizer(2, "source"),
    ),
    "cyclic prefix": (
        lambda: of_a_node(coop.af_scfde_source(), 6),
        lambda: coop.scfde_synchronizer("listen"),
    ),
}


@pytest.mark.parametrize("seeds", SEEDS, ids=str)
@pytest.mark.parametrize("kind", OTHERS)
def test_the_other_schemes_receivers_find_every_whole_burst_once(kind, seeds):
    send, listen = OTHERS[kind]
    bursts = [items[None, :32_600] for _, items in send().bursts() if items[:1000].any()]
    assert len(bursts) >= 3
    for seed in seeds:
        random = np.random.default_rng(seed)
        sent, *edges = on_air(random, bursts)
        samples, whole = heard(random, sent[0], *edges)
        graph, out = gr.top_block(), blocks.vector_sink_c()
        graph.connect(blocks.vector_source_c(samples), listen(), out)
        coop.run(graph)
        tags = [tag.value for tag in out.tags()]
        found = [
            tag["number"]
            for tag in map(pmt.to_python, tags)
            if not (tag.get("absent") or tag.get("predicted"))
        ]
        assert found == sorted(set(found)), seed
        assert whole <= set(found), seed

# SPDX-License-Identifier: GPL-3.0-or-later
"""Our nodes against liquid-dsp's OFDM receiver, as whole flowgraphs from samples to bytes."""

import os
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from gnuradio import blocks, coop, gr
from gnuradio.coop.options import resolve
from gnuradio.coop.running.air import LoopbackChannel
from gnuradio.coop.running.job import Job
from gnuradio.coop.running.loopback import Link
from gnuradio.coop.running.wiring import build_together
from gnuradio.coop.schemes import SCHEMES
from gnuradio.coop.schemes.topology import Sampling

from .measure import Measurement, cpu_seconds, native

FRAMES = 48_000
SNR_DB = 30
#: A vehicle's channel. Its tiles have only two symbols each, which makes a node's work much harder.
MOVING: dict[str, Any] = {"profile": "eva", "doppler_hz": 70, "sample_rate": 15.36e6}
#: The other schemes, with their options and how many frames to send.
OTHERS: dict[str, tuple[dict[str, Any], int]] = {
    "alamouti": ({}, 4000),
    "quantize-forward": ({}, 800),
    "af-scfde": ({"modulation": "16qam"}, 600),
    "cluster-mimo": ({"receivers": 1}, 100),
}

Wiring = Callable[[Any], Callable[[], float]]


class Speed(NamedTuple):
    """For a CPU-second."""

    bits: float  #: of payload that was delivered
    samples: float
    lost: float  #: the share of the frames


def _row(name: str, ours: Speed, peer: Speed) -> Measurement:
    return Measurement(name, ours.bits, peer.bits, ours.lost, peer.lost, ours.samples, peer.samples)


def random_bytes(count: int) -> Any:
    return blocks.vector_source_b(np.random.default_rng(0).integers(0, 256, count).tolist())


def reader(path: Path) -> Any:
    return blocks.file_source(gr.sizeof_gr_complex, str(path))


def measure(samples: Path, payload_bytes: int, wire: Wiring) -> Speed:
    """The best rate of six runs, and the fraction lost, as the wiring's result tells it.

    Half the runs keep all threads on one core. That helps some flowgraphs and harms others.
    """
    seconds, cores = [], os.sched_getaffinity(0)
    for allowed in [{min(cores)}, cores] * 3:
        os.sched_setaffinity(0, allowed)
        graph = gr.top_block()
        lost = wire(graph)
        seconds.append(cpu_seconds(graph.run))
    count, best = samples.stat().st_size / gr.sizeof_gr_complex, min(seconds)
    return Speed(8 * payload_bytes * (1 - lost()) / best, count / best, lost())


def node_rows() -> Iterator[Measurement]:
    if not (found := native("liquid")):
        return
    peer = Speed(**found[0])
    with tempfile.TemporaryDirectory(prefix="gr_coop-") as folder:
        heard = Path(folder, "destination"), Path(folder, "relay")
        for prefix, waveform in ("", "single-carrier"), ("ofdm-", "ofdm"):
            destination = _virtual_mimo(heard, SNR_DB, waveform=waveform)
            yield _row(f"{prefix}destination", destination, peer)
            yield _row(f"{prefix}relay", _relay(heard[1], waveform), destination)

        moving = _virtual_mimo(heard, SNR_DB, waveform="ofdm", **MOVING)
        yield _row("eva-destination", moving, destination)
        yield _row("eva-relay", _relay(heard[1], "ofdm"), moving)

        for name, (options, frames) in OTHERS.items():
            yield _row(name, _destination_of(name, options, frames, heard[0]), peer)

        # Each at the SNR where one frame in a hundred fails.
        yield _row("ofdm-edge", _virtual_mimo(heard, 18.5, waveform="ofdm"), peer)
        plain = _virtual_mimo(heard, 23, passes=1)
        yield _row("modulo", _virtual_mimo(heard, 22.8, "modulo", 5, 1), plain)
        yield _row("passes", _virtual_mimo(heard, 18.8), plain)


def _relay(heard: Path, waveform: str) -> Speed:
    def wire(graph: Any) -> Callable[[], float]:
        node = coop.virtual_mimo_relay(waveform=waveform)
        graph.connect(reader(heard), node, blocks.null_sink(gr.sizeof_char))
        return lambda: float(1 - node.packer.counts().symbols / (196 * FRAMES))

    return measure(heard, FRAMES * coop.frame_bytes("16qam"), wire)


def _virtual_mimo(
    heard: tuple[Path, Path],
    snr_db: float,
    kind: str = "tsvq",
    bits: int = 7,
    passes: int = 4,
    waveform: str = "single-carrier",
    **propagation: Any,
) -> Speed:
    """The destination, on its samples and the relay's messages. It leaves both nodes' samples."""
    graph, messages, informed = gr.top_block(), blocks.vector_sink_b(), kind == "modulo"
    source, channel = (
        coop.virtual_mimo_source("16qam", waveform=waveform),
        coop.radio_channel(snr_db, **propagation),
    )
    relay = coop.virtual_mimo_relay(kind, bits, waveform=waveform)
    payload_bytes = FRAMES * coop.frame_bytes("16qam")
    graph.connect(random_bytes(payload_bytes), source)
    for port, path in enumerate(heard):
        sink = blocks.file_sink(gr.sizeof_gr_complex, str(path))
        sink.set_unbuffered(True)
        graph.connect((source, port), (channel, port), sink)
    graph.connect((channel, 1), relay, messages)
    if informed:
        estimating = coop.burst_synchronizer(), coop.channel_estimator(), coop.estimate_packer()
        graph.connect(channel, *estimating, (relay, 1))
    coop.run(graph)

    def wire(graph: Any) -> Callable[[], float]:
        node = coop.virtual_mimo_destination(
            iterations=passes, estimates=informed, waveform=waveform
        )
        graph.connect(reader(heard[0]), node, blocks.null_sink(gr.sizeof_char))
        graph.connect(replayed(messages), (node, 1))
        if informed:
            graph.connect((node, 4), blocks.null_sink(gr.sizeof_char))
        return lambda: float(1 - node.deframer.counts().ok / FRAMES)

    return measure(heard[0], payload_bytes, wire)


def _destination_of(name: str, options: dict[str, Any], frames: int, path: Path) -> Speed:
    """On what it hears in its own loopback."""
    scheme = SCHEMES[name]
    resolved = resolve(scheme.options, options, link=True)
    link, sink = (
        Link(scheme, options, LoopbackChannel(SNR_DB)),
        blocks.file_sink(gr.sizeof_gr_complex, str(path)),
    )
    sink.set_unbuffered(True)
    link.graph.connect(link.channels[0], sink)
    link.run(Job(frames=frames))

    def wire(graph: Any) -> Callable[[], float]:
        cast = {role.name: 1 for role in scheme.topology.roles if role.gets_payload}
        node = build_together(graph, scheme.topology, resolved, Sampling(), cast)[0].node
        graph.connect(reader(path), node, blocks.null_sink(gr.sizeof_char))
        return lambda: float(
            1 - (counts := node.deframer.counts()).ok / max(frames, counts.ok + counts.failed)
        )

    return measure(path, frames * link.source.framer.frame_bytes(), wire)


def replayed(sink: Any) -> Any:
    return blocks.vector_source_b(sink.data(), False, 1, sink.tags())

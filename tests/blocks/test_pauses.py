# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks and nodes over a flowgraph's life: pauses, reconnections, new runs and lone PDUs."""

import numpy as np
import pmt
import pytest
from gnuradio import blocks, coop, gr
from gnuradio.coop.running.air import LoopbackChannel
from gnuradio.coop.schemes import SCHEMES
from helpers import make_link, payload, wait_for

CLEAN = LoopbackChannel(snr_db=45, fading="static", seed=1)
#: Frames that take a few tenths of a second.
FRAMES = {"virtual-mimo": 16_000, "alamouti": 2000, "quantize-forward": 600, "af-scfde": 200}
FRAMES["cluster-mimo"] = 20


def lock(graph):
    graph.lock()
    graph.unlock()


def restart(graph):
    graph.stop()
    graph.wait()
    graph.start()


@pytest.fixture
def graph():
    coop.take_block_errors()
    graph = gr.top_block()
    yield graph
    graph.stop()
    graph.wait()
    assert coop.take_block_errors() == []


@pytest.fixture
def link(scheme):
    coop.take_block_errors()
    link = make_link(scheme, CLEAN, **({"cfo": "joint"} if scheme == "virtual-mimo" else {}))
    link.frame_bytes = link.source.framer.frame_bytes()
    yield link
    link.graph.stop()
    link.graph.wait()
    assert coop.take_block_errors() == []


def between(link, source, sink):
    link.graph.connect(source, link.source)
    link.graph.connect(link.destination, sink)
    return link.graph


@pytest.mark.parametrize("pause", [lock, restart])
@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.slow
def test_a_file_crosses_whole_through_any_pauses(link, tmp_path, scheme, pause):
    data = np.random.default_rng(0).bytes(FRAMES[scheme] * link.frame_bytes)
    (tmp_path / "in").write_bytes(data)
    reassembler = coop.file_reassembler(str(tmp_path / "out"))
    graph = between(link, coop.file_segmenter(str(tmp_path / "in"), link.frame_bytes), reassembler)
    graph.start()
    for share in 0.1, 0.3, 0.5:
        wait_for(lambda share=share: reassembler.contiguous() > share * len(data))
        pause(graph)
    wait_for(reassembler.complete)
    assert (tmp_path / "out").read_bytes() == data
    assert link.destination.deframer.counts().ok == link.source.framer.frames_sent()


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_link_that_has_ended_runs_again(link, scheme):
    frames = min(FRAMES[scheme] // 4, 100)
    data = np.random.default_rng(0).integers(0, 256, frames * link.frame_bytes).tolist()
    source, sink = blocks.vector_source_b(data), blocks.vector_sink_b()
    graph = between(link, source, sink)
    for _ in range(3):
        source.rewind()
        coop.run(graph)
    assert list(sink.data()) == 3 * data


def stage_chain():
    source = [coop.burst_framer(), coop.convolutional_encoder(), coop.bit_interleaver()]
    return [*source, coop.symbol_mapper(), coop.burst_shaper()]


@pytest.mark.parametrize("pause", [lock, restart])
@pytest.mark.parametrize("place", ["bytes", "bits", "symbols", "antenna", "samples", "messages"])
@pytest.mark.slow
def test_a_stock_block_that_loses_its_buffer_costs_only_the_bursts_in_it(
    graph, tmp_path, place, pause
):
    """The throttle's input is full when the pause comes."""

    def connect(name, first, second, size, rate):
        graph.connect(first, *[blocks.throttle(size, rate)] * (name == place), second)

    (tmp_path / "in").write_bytes(payload(2000).tobytes())
    framer, encoder, interleaver, mapper, shaper = stage_chain()
    channel = coop.radio_channel(45, "static", seed=1)
    relay, destination = coop.virtual_mimo_relay(), coop.virtual_mimo_destination()
    reassembler = coop.file_reassembler(str(tmp_path / "out"))
    connect("bytes", coop.file_segmenter(str(tmp_path / "in"), 44, 1000), framer, 1, 2e5)
    connect("bits", framer, encoder, 1, 2e6)
    graph.connect(encoder, interleaver, mapper)
    connect("symbols", mapper, shaper, 8, 2e6)
    graph.connect(shaper, channel)
    connect("antenna", (shaper, 1), (channel, 1), 8, 2e6)
    connect("samples", channel, destination, 8, 2e6)
    graph.connect((channel, 1), relay)
    connect("messages", relay, (destination, 1), 1, 5e5)
    graph.connect(destination, reassembler)
    counts = destination.deframer.counts
    graph.start()
    for _ in range(2):
        before = counts()
        wait_for(lambda before=before: counts().ok > before.ok + 400)
        pause(graph)
    wait_for(reassembler.complete)
    assert (tmp_path / "out").read_bytes() == (tmp_path / "in").read_bytes()
    assert counts().failed <= 2 * 2 * 8


def test_a_stage_can_be_swapped_while_the_graph_runs(graph):
    framer, encoder, interleaver, mapper, shaper = stage_chain()
    channel, destination = (
        coop.radio_channel(45, "static", seed=1),
        coop.virtual_mimo_destination(0),
    )
    graph.connect(blocks.null_source(1), framer, encoder, interleaver, mapper, shaper, channel)
    graph.connect((shaper, 1), (channel, 1), blocks.null_sink(8))
    graph.connect(channel, destination, blocks.null_sink(1))
    counts = destination.deframer.counts
    graph.start()
    for _ in range(3):
        before = counts().ok
        wait_for(lambda before=before: counts().ok > before + 4000)
        graph.lock()
        graph.disconnect(encoder, interleaver, mapper)
        interleaver = coop.bit_interleaver()
        graph.connect(encoder, interleaver, mapper)
        graph.unlock()
    before = counts().ok
    wait_for(lambda: counts().ok > before + 4000)
    assert counts().failed <= 3 * 8


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_lone_pdu_comes_out_with_nothing_behind_it(link, scheme):
    store = blocks.message_debug()
    segmenter, reassembler = coop.pdu_segmenter(link.frame_bytes), coop.pdu_reassembler()
    graph = between(link, segmenter, reassembler)
    graph.msg_connect(reassembler, "pdus", store, "store")
    graph.start()
    capacity = link.frame_bytes - 4
    for count, size in enumerate([5, capacity, 2 * capacity - 1, 8 * capacity - 1, 1], 1):
        pdu = pmt.cons(pmt.make_dict(), pmt.make_u8vector(size, count))
        segmenter.to_basic_block()._post(pmt.intern("pdus"), pdu)
        wait_for(lambda count=count: store.num_messages() == count, 20)
        assert pmt.equal(pmt.cdr(store.get_message(count - 1)), pmt.cdr(pdu))

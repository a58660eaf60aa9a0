# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pmt
from gnuradio import blocks, coop, gr
from helpers import Stream, through, wait_for


def pdu(data):
    return pmt.cons(pmt.make_dict(), pmt.init_u8vector(len(data), list(data)))


def received(store):
    messages = [store.get_message(n) for n in range(store.num_messages())]
    return [
        (pmt.to_python(pmt.car(m))["number"], bytes(pmt.u8vector_elements(pmt.cdr(m))))
        for m in messages
    ]


def test_each_pdu_crosses_without_waiting_for_the_next():
    graph, store = gr.top_block(), blocks.message_debug()
    segmenter, reassembler = coop.pdu_segmenter(44), coop.pdu_reassembler()

    graph.connect(segmenter, coop.burst_framer(), coop.burst_deframer(), reassembler)
    graph.msg_connect(reassembler, "pdus", store, "store")

    sent = [np.random.default_rng(size).bytes(size) for size in (1, 0, 39, 40, 41, 1500, 20_000)]
    graph.start()
    try:
        for count, data in enumerate(sent, 1):
            segmenter.to_basic_block()._post(pmt.intern("pdus"), pmt.intern("not a PDU"))
            segmenter.to_basic_block()._post(pmt.intern("pdus"), pdu(data))
            wait_for(lambda count=count: store.num_messages() == count)
    finally:
        graph.stop()
        graph.wait()
    assert received(store) == list(enumerate(sent))
    assert segmenter.refused() == len(sent)


def test_a_pdu_with_a_lost_frame_is_dropped_whole():
    def segment(number, index, data):
        last = len(data) < 40
        word = last << 31 | 1 << 30 | number << 14 | index
        return word.to_bytes(4, "little") + (data + b"\x80" * last).ljust(40, b"\0")

    full = bytes(range(40))
    frames = [
        segment(5, 0, full),
        segment(5, 2, b"end"),
        segment(6, 0, full),
        segment(7, 1, b"end"),
    ]
    frames += [segment(8, 0, full), segment(8, 1, b"end")]
    graph, store, reassembler = gr.top_block(), blocks.message_debug(), coop.pdu_reassembler()
    stream = Stream.of_bursts([({}, np.frombuffer(b"".join(frames), np.uint8))])
    graph.connect(stream.source(), reassembler)
    graph.msg_connect(reassembler, "pdus", store, "store")
    coop.run(graph)
    assert received(store) == [(8, full + b"end")]


def test_a_flush_tag_ends_a_burst_with_its_frame():
    stream = Stream(np.zeros(44 * 13, np.uint8), [(44 * 2, "flush", pmt.PMT_T)])
    assert [tag["frames"] for tag, _ in through(coop.burst_framer(), stream).bursts()] == [3, 8, 2]

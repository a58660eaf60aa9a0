# SPDX-License-Identifier: GPL-3.0-or-later
"""Our blocks pass burst tags to each other packed. Any other block must find dictionaries."""

import numpy as np
import pmt
import pytest
from gnuradio import blocks, coop, gr
from helpers import Stream, mix, payload, through, transmit


def joined(*stages):
    node = gr.hier_block2(
        "joined",
        gr.io_signature(1, 1, stages[0].input_signature().sizeof_stream_item(0)),
        gr.io_signature(1, 1, gr.sizeof_gr_complex),
    )
    node.connect(node, *stages, node)
    return node


def assert_same(first, second):
    assert first.tags
    assert np.array_equal(first.items, second.items)
    for one, other in zip(first.tags, second.tags, strict=True):
        assert pmt.equal(one[2], other[2])


@pytest.fixture(scope="module")
def samples():
    return mix(transmit(payload(24)), [0.7, 0.5j])


def test_stages_in_one_graph_give_what_they_do_one_by_one(samples):
    stages = coop.burst_synchronizer, coop.mckeown_cfo_estimator, coop.channel_estimator
    stream = samples
    for make in stages:
        stream = through(make(), stream)
    assert_same(through(joined(*(make() for make in stages)), samples), stream)


def test_a_sink_beside_our_block_gets_dictionaries(samples):
    synchronizer, sink = coop.burst_synchronizer(), blocks.vector_sink_c()
    node = joined(synchronizer, coop.channel_estimator())
    node.connect(synchronizer, sink)
    through(node, samples)
    assert_same(Stream.of_sink(sink, np.complex64), through(coop.burst_synchronizer(), samples))


def test_a_block_that_copies_tags_unpacks_them(samples):
    one_by_one = through(coop.alamouti_encoder(0), through(coop.burst_synchronizer(), samples))
    together = through(joined(coop.burst_synchronizer(), coop.alamouti_encoder(0)), samples)
    assert_same(together, one_by_one)

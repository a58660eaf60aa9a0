# SPDX-License-Identifier: GPL-3.0-or-later
"""A node with message ports lives as long as something uses it, and no longer."""

import gc

import pmt
import pytest
from gnuradio import blocks, coop, gr
from helpers import wait_for


def is_free(name):
    """GNU Radio gives a new block the first number that no living one of its kind has."""
    gc.collect()
    return blocks.message_strobe(pmt.PMT_T, 1).symbol_name() == name


@pytest.mark.parametrize("port", ["news", pmt.intern("news")], ids=["text", "symbol"])
def test_a_node_with_message_ports_is_freed_with_its_flowgraph(port):
    gc.collect()
    node, inner = coop.NodeBlock("echo", [], []), blocks.message_strobe(pmt.PMT_T, 1)
    node.message_port_register_hier_in("set")
    node.message_port_register_hier_out("news")
    node.msg_connect(node, "set", inner, "set_msg")
    node.msg_connect((inner, "strobe"), (node, port))
    graph, heard, name = gr.top_block(), blocks.message_debug(), inner.symbol_name()
    graph.msg_connect(node, "news", heard, "store")
    del node, inner
    gc.collect()
    coop.run(graph, lambda: heard.num_messages() > 0, 0.01)
    assert pmt.is_true(heard.get_message(0))
    assert not is_free(name)
    del graph
    wait_for(lambda: is_free(name))

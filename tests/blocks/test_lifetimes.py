# SPDX-License-Identifier: GPL-3.0-or-later
"""Blocks live as long as something uses them and no longer, and a program ends cleanly."""

import gc
import subprocess
import sys

import pmt
import pytest
from gnuradio import blocks, coop, gr
from helpers import ROOT, wait_for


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


def living_nodes():
    gc.collect()
    return sum(type(each) is coop.NodeBlock for each in gc.get_objects())


def test_a_run_frees_nodes_that_their_own_stages_refer_to():
    before = living_nodes()
    coop.loopback(str(ROOT / "examples/plugins/beamforming.py"), frames=8, snr_db=25)
    wait_for(lambda: living_nodes() <= before)


PROGRAM = """
import os, time
from gnuradio import blocks, coop, gr

class Graph(gr.top_block):
    def __del__(self, write=os.write):
        write(1, b"freed")

class Signs(coop.Quantizer):
    bits = 1
    def encode(self, samples):
        return (samples.real > 0).astype(int)
    def decode(self, indices):
        return indices + 0j

graph, heard = Graph(), blocks.null_sink(1)
graph.connect(blocks.null_source(1), {blocks}, heard)
graph.start()
while not heard.nitems_read(0):
    time.sleep(0.01)
{ending}
"""
INSIDES = {
    "stage": "coop.burst_framer(), coop.burst_function(lambda burst: burst, 'byte', 'byte')",
    "plug-in": "coop.virtual_mimo_source(antennas=1), coop.virtual_mimo_relay(Signs, relay_bits=1)",
}


@pytest.mark.parametrize("inside", INSIDES)
@pytest.mark.parametrize("ending", ["graph.stop(); graph.wait()", ""], ids=["stopped", "running"])
def test_a_program_with_python_in_its_flowgraph_frees_that_and_exits(inside, ending):
    """Or else the thread of a UHD sink in it would run while the process is taken down."""
    program = PROGRAM.format(blocks=INSIDES[inside], ending=ending)
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert done.returncode == 0, done.stderr
    assert b"freed" in done.stdout

# SPDX-License-Identifier: GPL-3.0-or-later
"""A node that falls behind sheds work, counts it, and goes on."""

import os
import time

import numpy as np
import pytest
from gnuradio import blocks, coop, gr
from gnuradio.coop.status import fer_alone
from helpers import json_lines, mix, needs_real_time, payload, through, transmit
from testbeds import closing_line, write_testbed

ONE_CORE = {min(os.sched_getaffinity(0))}


class Dawdler(gr.sync_block):
    """Takes no more than so many samples a second."""

    def __init__(self, rate):
        super().__init__("dawdler", [np.complex64], [])
        self.rate = rate

    def work(self, inputs, _):
        count = min(len(inputs[0]), 4096)
        time.sleep(count / self.rate)
        return count


@needs_real_time
@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
def test_a_node_that_cannot_keep_up_passes_over_bursts_and_counts_each(waveform):
    source = coop.virtual_mimo_source(waveform=waveform)
    node = coop.virtual_mimo_destination(0, waveform=waveform)
    graph, throttle = gr.top_block(), blocks.throttle(gr.sizeof_gr_complex, 2e6)
    channel, end = coop.radio_channel(40, receivers=1), blocks.head(gr.sizeof_gr_complex, 3_000_000)
    end.set_min_output_buffer(1 << 18)
    graph.connect(blocks.null_source(1), source, channel, throttle, end, node, blocks.null_sink(1))
    graph.connect((source, 1), (channel, 1))
    graph.connect((node, 1), dawdler := Dawdler(4e5))
    node.synchronizer._keep_up_with(2e6)
    graph.run()
    assert dawdler.nitems_read(0) > 0
    heard, frames = node.synchronizer.status(), node.deframer.counts()
    each = (frames.ok + frames.failed) / node.decoder.counts().bursts
    assert heard.shed_samples > 0 == heard.overflows
    assert frames.missed == heard.shed_bursts * each
    assert frames.ok > 0.9 * (frames.ok + frames.failed)
    assert node.decoder.counts().hurried_bursts > 0


def test_a_comparison_without_time_is_left_out_and_counted():
    node = coop.virtual_mimo_destination(0, compare=True, symbol_rate=1e11)
    # With two equal gains every frame fails, and takes all the iterations.
    through(node, mix(transmit(payload(4000, "16qam"), "16qam"), (1, 1)))
    status = node.status(1e6)
    assert 0 < status["compared_frames"] < 4000
    assert fer_alone(status, 4000) == 1
    assert node.deframer.counts().failed == 4000


@needs_real_time
@pytest.mark.slow
def test_an_overloaded_testbed_goes_on_delivering(tmp_path):
    testbed = write_testbed(tmp_path, ('"10 MHz"', '"24 MHz"'), name="virtual-mimo-ofdm")
    on_one_core = {"preexec_fn": lambda: os.sched_setaffinity(0, ONE_CORE)}
    line = closing_line(testbed, "--paced", "--seconds", 3, **on_one_core)
    nodes = line["nodes"].values()
    assert sum(node.get("shed_samples", 0) + node.get("overflows", 0) for node in nodes) > 0
    assert line["compared_frames"] < line["frames"]
    assert line["shed_share"] == max(n.get("shed_samples", 0) / n.get("samples", 1) for n in nodes)
    assert line["frames_ok"] > 0


@needs_real_time
@pytest.mark.slow
def test_wifi_runs_in_real_time(tmp_path):
    testbed = write_testbed(tmp_path, name="wifi-rehearsal")
    line = closing_line(testbed, "--paced", "--seconds", 1)
    assert line["frames_ok"] > 0
    assert line["nodes"]["destination"]["median_delay_ms"] > 0


@pytest.mark.slow
def test_one_core_gives_the_counts_of_all():
    flags = "--waveform", "ofdm", "--profile", "eva", "--doppler-hz", 70, "--sample-rate", 1e7
    flags += "--modulation", "16qam", "--snr-db", 13, "--frames", 2560
    one, every = (
        json_lines("loopback", "virtual-mimo", *flags, **options)[-1]["frame_errors"]
        for options in ({"preexec_fn": lambda: os.sched_setaffinity(0, ONE_CORE)}, {})
    )
    assert one == every > 0

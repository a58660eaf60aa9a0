# SPDX-License-Identifier: GPL-3.0-or-later
"""Every packet is accounted for, and a source believes only reports on what it sent."""

import contextlib
import random
import subprocess
import sys

import pytest
from gnuradio import blocks, coop, gr
from gnuradio.coop.traffic.endpoints import Endpoint, Port
from helpers import assert_refused, gr_coop, wait_for
from testbeds import ALONE, free_port, isolated


def test_the_kernels_drops_are_counted():
    place = Endpoint("udp", "127.0.0.1", free_port())
    with (
        contextlib.closing(Port(place, True)) as near,
        contextlib.closing(Port(place, False)) as far,
    ):
        for _ in range(20_000):
            far.write(bytes(1000))
        arrived = sum(map(len, iter(lambda: near.read(0.1), [])))
        assert 0 < near.overruns() == 20_000 - arrived - far.undelivered


MULTICAST = """
import subprocess
from gnuradio.coop.traffic.endpoints import Port, parse_place
subprocess.run("ip route add 239.0.0.0/8 dev lo".split(), check=True)
place = parse_place("udp://@239.1.1.1:5000")
listeners = Port(place, True), Port(place, True)
Port(place, False).write(b"hello")
assert [each.read(2) for each in listeners] == [[b"hello"]] * 2
"""


@isolated
def test_a_multicast_group_is_joined():
    assert subprocess.run([*ALONE, sys.executable, "-c", MULTICAST], check=False).returncode == 0


def test_a_packet_comes_out_though_all_behind_it_have_expired():
    segmenter, framer = coop.pdu_segmenter(44, 0.02), coop.burst_framer()
    graph, slow = gr.top_block(), blocks.throttle(1, 20_000)
    slow.set_max_output_buffer(4096)
    graph.connect(segmenter, slow, framer, blocks.null_sink(1))
    graph.start()
    for _ in range(3000):
        segmenter.offer(bytes(30))
    wait_for(lambda: segmenter.sent() + segmenter.dropped() == 3000)
    try:
        assert segmenter.dropped() > 0
        assert wait_for(lambda: framer.frames_sent() >= segmenter.sent(), 20)
    finally:
        graph.stop()
        graph.wait()


@pytest.mark.parametrize("keeps_file", [False, True])
def test_a_source_gives_up_when_all_reports_are_of_anothers_file(tmp_path, keeps_file):
    reports, settings = coop.ReportChannel(), coop.Dispatch()
    settings.retransmit, settings.until_whole, settings.patience = True, True, 0.5
    for seed, name in enumerate(("mine", "theirs")):
        (tmp_path / name).write_bytes(random.Random(seed).randbytes(3000))
    theirs, other = gr.top_block(), coop.burst_deframer()
    other.report_to(reports)
    reassembler = coop.file_reassembler(str(tmp_path / "got"))
    theirs.connect(
        coop.file_segmenter(str(tmp_path / "theirs"), 44), coop.burst_framer(), other, reassembler
    )
    coop.run(theirs)
    assert reassembler.complete()

    mine, framer = gr.top_block(), coop.burst_framer()
    framer.follow(reports, settings)
    mine.connect(coop.file_segmenter(str(tmp_path / "mine"), 44, 1000), framer, blocks.null_sink(1))
    coop.run(mine, lambda: reports.tell_of_file(keeps_file or None, reassembler.transfer()))
    status = framer.dispatch_status()
    assert (status.gave_up, status.acknowledged) == (True, 0)


def test_a_file_past_the_limit_is_refused_at_once(tmp_path):
    with (tmp_path / "in").open("wb") as file:
        file.truncate(8 << 30)
    flags = "--modulation", "bpsk", "--input", tmp_path / "in", "--output", tmp_path / "out"
    assert_refused(gr_coop("loopback", "virtual-mimo", *flags), "too large", "6979 MB")

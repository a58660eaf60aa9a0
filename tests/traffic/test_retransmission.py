# SPDX-License-Identifier: GPL-3.0-or-later
"""Selective repeat, from the destination's reports."""

import contextlib
import random
import re
import select
import socket
import threading

import pytest
from gnuradio import blocks, coop, gr
from gnuradio.coop.running.air import LoopbackChannel
from gnuradio.coop.running.job import Job
from helpers import assert_refused, gr_coop, json_lines, make_link, needs_real_time
from testbeds import Running, closing_line, write_testbed

WEAK = {"virtual-mimo": 4, "alamouti": 6, "quantize-forward": 1, "af-scfde": 7}


@pytest.mark.slow
def test_ten_megabytes_arrive_whole_in_little_more_than_the_lost_share(tmp_path):
    source, target = tmp_path / "in", tmp_path / "out"
    source.write_bytes(random.Random(0).randbytes(10_000_000))
    options = {"modulation": "16qam", "retransmit": "on"}
    result = make_link("virtual-mimo", LoopbackChannel(12), **options).run(Job([source], [target]))
    assert target.read_bytes() == source.read_bytes()
    assert result.fer > 0.2
    one_pass = coop.file_frames(10_000_000, 93) / 8 * 3750
    assert result.samples < 1.4 * one_pass


@pytest.mark.parametrize("name", WEAK)
def test_a_file_crosses_a_weak_loopback_in_one_go(tmp_path, file, name):
    flags = "--input", file, "--output", tmp_path / "out", "--retransmit", "--snr-db", WEAK[name]
    (line,) = json_lines("loopback", name, *flags)
    assert (tmp_path / "out").read_bytes() == file.read_bytes()
    assert 0 < line["retries"] <= line["frame_errors"]


@pytest.mark.parametrize("name", WEAK)
@pytest.mark.slow
def test_a_file_crosses_a_weak_testbed_in_one_go(tmp_path, file, name):
    flags = "--input", file, "--output", tmp_path / "out", "--retransmit", "--snr-db", 9
    line = closing_line(write_testbed(tmp_path, name=name), *flags)
    assert (tmp_path / "out").read_bytes() == file.read_bytes()
    assert line["acknowledged"] > 80


def test_a_pipe_is_retransmitted_without_a_copy(tmp_path, file):
    flags = "--input", "-", "--output", "-", "--retransmit", "--snr-db", 14
    command = "testbed", write_testbed(tmp_path), "--virtual", *flags
    assert gr_coop(*command, input=file.read_bytes(), text=False).stdout == file.read_bytes()


@needs_real_time
@pytest.mark.parametrize("victim", ["source", "destination"])
@pytest.mark.slow
def test_the_file_survives_the_restart_of_either_end(tmp_path, victim):
    (tmp_path / "in").write_bytes(random.Random(0).randbytes(600_000))
    common = write_testbed(tmp_path), "--virtual", "--paced", "--retransmit", "--snr-db", 25
    commands = {
        "destination": ("node", "destination", *common, "--output", tmp_path / "out"),
        "source": ("node", "source", *common, "--input", tmp_path / "in"),
    }
    other = "source" if victim == "destination" else "destination"
    with Running(*commands[other]) as survivor:
        with Running(*commands[victim]) as first:
            destination = first if victim == "destination" else survivor
            destination.until(lambda nodes: nodes["destination"]["frames_ok"] > 500)
            first.process.kill()
            first.process.wait()
        with Running(*commands[victim]) as second:
            second.result()
        survivor.result()
    assert (tmp_path / "out").read_bytes() == (tmp_path / "in").read_bytes()


def test_without_reports_the_source_stops_at_its_window_and_says_what_is_missing(file):
    settings, framer, graph = coop.Dispatch(), coop.burst_framer(), gr.top_block()
    settings.retransmit, settings.patience = True, 0.5
    framer.follow(coop.ReportChannel(), settings)
    graph.connect(coop.file_segmenter(str(file), 44), framer, blocks.null_sink(1))
    coop.run(graph)
    status = framer.dispatch_status()
    assert (status.gave_up, status.missing) == (True, [(0, None)])
    assert framer.frames_sent() == settings.lag * 8


@needs_real_time
def test_the_file_survives_the_loss_of_the_conference_link(tmp_path):
    (tmp_path / "in").write_bytes(random.Random(0).randbytes(600_000))
    direct = write_testbed(tmp_path)
    port = int(re.search(r"127.0.0.1:(\d+)", direct.read_text())[1])
    air = f'"type=virtual,air=cut-{port},pacing=paced,snr_db=25,radio='
    text = direct.read_text().replace("# carrier", "carrier")
    text = text.replace('"type=b200,serial=SOURCE', air + "2").replace(
        '"type=b200,serial=DESTINATION', air + "0"
    )
    direct.write_text(text)
    with CuttableProxy(port) as proxy:
        (proxied := tmp_path / "proxied.toml").write_text(
            text.replace(f":{port}", f":{proxy.port}")
        )
        with (
            Running(
                "node", "destination", direct, "--retransmit", "--output", tmp_path / "out"
            ) as getter,
            Running(
                "node", "source", proxied, "--retransmit", "--input", tmp_path / "in"
            ) as sender,
        ):
            sender.until(lambda nodes: nodes["source"]["acknowledged"] > 100)
            proxy.up.clear()
            sender.until(
                lambda nodes: not nodes["source"]["conference"]["peers"]["destination"]["connected"]
            )
            proxy.up.set()
            sender.result()
            getter.result()
    assert (tmp_path / "out").read_bytes() == (tmp_path / "in").read_bytes()


class CuttableProxy(contextlib.AbstractContextManager):
    """A port that leads to another, and carries nothing unless `up` is set."""

    def __init__(self, port):
        self._server, self.up = socket.create_server(("127.0.0.1", 0)), threading.Event()
        self.port = self._server.getsockname()[1]
        self.up.set()
        threading.Thread(target=self._serve, args=(port,), daemon=True).start()

    def _serve(self, port):
        while self._server.fileno() >= 0:
            with (
                contextlib.suppress(OSError),
                self._server.accept()[0] as near,
                socket.create_connection(("127.0.0.1", port)) as far,
            ):
                while data := (end := select.select([near, far], [], [])[0][0]).recv(1 << 16):
                    self.up.wait()
                    (far if end is near else near).sendall(data)

    def __exit__(self, *failure):
        self._server.close()


def test_flags_that_do_not_go_with_it(tmp_path, file):
    flags = "--input", file, "--output", tmp_path / "out", "--retransmit"
    assert_refused(gr_coop("loopback", "virtual-mimo", *flags, "--repeat", 2), "not both")
    assert_refused(gr_coop("simulate", "virtual-mimo", "--snr-db", 9, "--retransmit"), "links only")
    testbed = write_testbed(tmp_path, name="cluster-mimo")
    assert_refused(gr_coop("testbed", testbed, "--virtual", *flags), "retransmit")

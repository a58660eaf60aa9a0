# SPDX-License-Identifier: GPL-3.0-or-later
"""Whole testbeds on virtual radios, with each node in its own process."""

import os
import signal
import subprocess
import time

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop.running import supervisor
from helpers import GR_COOP, assert_refused, gr_coop, json_lines, needs_real_time, wait_for
from testbeds import EXAMPLES, Running, alive, closing_line, shared_memory, write_testbed


def test_example_carries_a_megabyte_with_independent_oscillators(tmp_path):
    sent, received = tmp_path / "in", tmp_path / "out"
    sent.write_bytes(np.random.default_rng(0).bytes(1_000_000))
    example = EXAMPLES / "virtual-mimo.toml"
    result = closing_line(example, "--input", sent, "--output", received, "--repeat", 3)
    assert received.read_bytes() == sent.read_bytes()
    assert result["frames"] == 3 * (1_000_000 // 87 + 2)
    assert 7 < result["conference_bits_per_sample"] < 7.7
    nodes = result["nodes"]
    assert len({node["pid"] for node in nodes.values()}) == 3
    assert abs(nodes["relay"]["cfo_hz"] - nodes["destination"]["cfo_hz"]) > 1000
    # The two radios' filters add interference between symbols at about -35 dB.
    assert nodes["destination"]["snr_db"] == pytest.approx(28.2, abs=0.5)


def test_without_the_filters_droop_a_node_shows_the_snr_that_is_set(tmp_path):
    nodes = closing_line(write_testbed(tmp_path, more="droop_db = 0\n"))["nodes"]
    assert nodes["destination"]["snr_db"] == pytest.approx(30, abs=1.5)


@pytest.mark.parametrize("cfo", ["periodogram", "joint"])
@pytest.mark.slow
def test_relay_lowers_the_error_rate_to_about_that_of_the_simulation(tmp_path, cfo):
    testbed = write_testbed(tmp_path)
    options = "--option", f"cfo={cfo}", "--option", "iterations=1"
    result = closing_line(testbed, "--snr-db", 20, "--frames", 16000, *options)
    simulate = "simulate", "virtual-mimo", "--modulation", "16qam", "--snr-db", "19,21"
    worse, better = (point["fer"] for point in json_lines(*simulate, "--iterations", 1))
    assert better < result["fer"] < worse < result["fer_alone"] / 8
    assert result["conference_bits_per_sample"] < 7.7
    destination = result["nodes"]["destination"]
    assert destination["conference"]["forward"]["used"] >= 1995
    if cfo == "joint":
        assert destination["joint_bursts"] >= 1990
        difference = result["nodes"]["relay"]["cfo_hz"] - destination["cfo_hz"]
        assert destination["cfo_difference_hz"] == pytest.approx(difference, abs=60)


@pytest.mark.slow
def test_unpaced_runs_repeat_exactly(tmp_path):
    testbed = write_testbed(tmp_path)
    runs = [closing_line(testbed, "--snr-db", 17, "--frames", 4000) for _ in range(2)]
    assert 0 < runs[0]["frame_errors"] == runs[1]["frame_errors"]
    assert runs[0]["fer_alone"] == runs[1]["fer_alone"]


@pytest.mark.parametrize("cfo", ["periodogram", "joint"])
@pytest.mark.parametrize("deaf", ["relay", "destination"])
@pytest.mark.slow
def test_either_receiver_alone_carries_the_link(tmp_path, deaf, cfo):
    changes = ("blocked = []", f'blocked = ["source -> {deaf}"]'), ('"16qam"', '"qpsk"')
    testbed = write_testbed(tmp_path, *changes)
    result = closing_line(testbed, "--snr-db", 38, "--frames", 4000, "--option", f"cfo={cfo}")
    assert result["nodes"][deaf]["bursts"] == 0
    assert result["frames_ok"] > 3940


def test_an_overflow_loses_only_the_bursts_that_it_hit(tmp_path):
    more = '[virtual.destination]\noverflow_every = "100 ms"\n'
    changes = ('relay = "tsvq"', 'relay = "none"'), ('"16qam"', '"bpsk"')
    result = closing_line(
        write_testbed(tmp_path, *changes, more=more), "--snr-db", 50, "--frames", 8000
    )
    overflows = result["nodes"]["destination"]["overflows"]
    assert overflows >= 18
    # Each loses 5,000 samples, which touch at most three bursts of 3,750.
    assert 8 * (overflows - 3) < result["frame_errors"] <= 8 * 3 * overflows


def test_the_relay_makes_up_for_the_destinations_overflows(tmp_path):
    more = '[virtual.destination]\noverflow_every = "100 ms"\n'
    testbed = write_testbed(tmp_path, ('"16qam"', '"qpsk"'), more=more)
    result = closing_line(testbed, "--snr-db", 45, "--frames", 8000)
    assert result["fer"] < 0.5 * result["fer_alone"]


@pytest.mark.parametrize(
    "order", ["source relay destination", "destination source relay", "relay destination source"]
)
def test_nodes_start_in_any_order(tmp_path, file, order):
    testbed = write_testbed(tmp_path, ("snr_db = 30", "snr_db = 45"))
    flags = {
        "source": ("--input", file, "--repeat", 4),
        "relay": (),
        "destination": ("--output", tmp_path / "out"),
    }

    def start(name):
        node = Running("node", name, testbed, "--virtual", *flags[name])
        node.until(lambda nodes: True)
        return node

    first, second, third = order.split()
    with (
        start(first) as a,
        start(second) as b,
        Running("node", third, testbed, "--virtual", *flags[third]) as c,
    ):
        nodes = {first: a, second: b, third: c}
        assert nodes["destination"].result()["frames_ok"] >= 100_000 // 87
    assert (tmp_path / "out").read_bytes() == file.read_bytes()
    assert not shared_memory(testbed)


@pytest.mark.parametrize(
    "mode",
    [(), ("--option", "cfo=joint"), pytest.param(("--paced",), marks=needs_real_time)],
    ids=str,
)
@pytest.mark.slow
def test_destination_carries_on_without_a_killed_relay_and_takes_it_back(tmp_path, mode):
    testbed = write_testbed(tmp_path, ('"2 MHz"', '"1 MHz"'), ('"100 ms"', '"500 ms"'))

    def forward(nodes):
        return nodes["destination"]["conference"]["forward"]

    with Running("testbed", testbed, "--virtual", "--seconds", 200, *mode) as run:
        before = run.until(lambda nodes: forward(nodes)["used"] > 100)
        os.kill(before["relay"]["pid"], signal.SIGKILL)
        # The decoder may be behind the count of missed messages. 100 bursts have 800 frames.
        alone = run.until(
            lambda nodes: (
                forward(nodes)["missed"] > forward(before)["missed"] + 100
                and nodes["destination"]["frames"] > before["destination"]["frames"] + 800
            )
        )
        assert alone["destination"]["frames_ok"] > before["destination"]["frames_ok"] + 400
        # Bursts from before the relay's return may still be in the destination's buffers.
        back = run.until(lambda nodes: forward(nodes)["used"] > forward(alone)["used"])
        later = run.until(lambda nodes: forward(nodes)["used"] > forward(back)["used"] + 300)
        assert later["relay"]["restarts"]
        wasted = forward(later)["late"] - forward(alone)["late"]
        assert wasted + forward(later)["missed"] - forward(back)["missed"] < 150
        assert later["destination"]["conference"]["peers"]["relay"]["connections"] >= 2


@pytest.mark.parametrize("mode", [(), ("--paced",)], ids=str)
@pytest.mark.slow
def test_ctrl_c_ends_all_nodes_and_keeps_what_came(tmp_path, mode):
    testbed, output = write_testbed(tmp_path), tmp_path / "out"
    output.write_text("old")
    with (tmp_path / "in").open("wb") as file:
        file.truncate(10**9)
    with Running(
        "testbed", testbed, "--virtual", "--input", file.name, "--output", output, *mode
    ) as run:
        nodes = run.until(lambda nodes: nodes["destination"]["frames_ok"] > 100)
        assert shared_memory(testbed)
        started = time.monotonic()
        run.interrupt()
        line = run.result(130)
        assert time.monotonic() - started < 2
    # Frames that were still on their way are not lost.
    assert 100 < line["frames_ok"] <= line["frames"] == line["nodes"]["destination"]["frames"]
    assert not any(alive(node["pid"]) for node in nodes.values())
    assert not shared_memory(testbed)
    assert output.read_text() == "old"
    assert sorted(p.name for p in tmp_path.iterdir()) == [
        "in",
        "out",
        "out.partial",
        "testbed.toml",
    ]


def test_a_run_that_is_cut_short_stops_its_destination_first(tmp_path, monkeypatch):
    """Or else it would count bursts in which the relay no longer takes part."""
    others, tell, hosted = [], supervisor._Process.tell, []

    def noting(process, word):
        if word == "stop" and not process.role.gets_payload:
            others.append(hosted[0].statuses()["destination"]["running"])
        tell(process, word)

    def serve(self, seconds, enough):
        hosted.append(self)
        self._wait_until(lambda: self.statuses()["destination"].get("frames_ok"), 60)
        raise KeyboardInterrupt

    monkeypatch.setattr(supervisor, "_HEAD_START", 60)
    monkeypatch.setattr(supervisor._Process, "tell", noting)
    monkeypatch.setattr(supervisor.Supervisor, "_serve", serve)
    with pytest.raises(KeyboardInterrupt):
        coop.testbed(write_testbed(tmp_path), virtual=True, seconds=200)
    assert others == [False, False]


def test_nodes_end_when_their_supervisor_is_killed(tmp_path):
    testbed = write_testbed(tmp_path)
    with Running("testbed", testbed, "--virtual", "--seconds", 200) as run:
        nodes = run.until(lambda nodes: nodes["destination"]["frames_ok"])
        run.process.kill()
        wait_for(lambda: not any(alive(node["pid"]) for node in nodes.values()))
    assert not shared_memory(testbed)


def test_a_dead_destination_ends_the_run(tmp_path):
    testbed = write_testbed(tmp_path)
    with Running("testbed", testbed, "--virtual", "--seconds", 200) as run:
        os.kill(run.until(lambda nodes: nodes["destination"]["frames_ok"])["destination"]["pid"], 9)
        run.result(1)
    assert not shared_memory(testbed)


@pytest.mark.slow
def test_standard_input_streams_to_standard_output(tmp_path, file):
    command = [*GR_COOP, "testbed", write_testbed(tmp_path), "--virtual", "--snr-db", "50"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    data = file.read_bytes()[:20_000]
    with subprocess.Popen([*command, "--input", "-", "--output", "-"], bufsize=0, **pipes) as run:
        run.stdin.write(data[:500])
        early = run.stdout.read(400)  # The input is still open.
        assert early
        assert early + run.communicate(data[500:])[0] == data
    assert run.returncode == 0


def test_a_file_with_gaps_is_not_delivered(tmp_path, file):
    arguments = "--input", file, "--output", tmp_path / "out", "--snr-db", 15
    assert closing_line(write_testbed(tmp_path), *arguments, status=1)["missing"]
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
def test_keys_and_a_shared_reference(tmp_path):
    assert gr_coop("keys", tmp_path / "conference.key").returncode == 0
    changes = ("# keys", "keys"), ('sync = "cfo"', 'sync = "shared"'), ('"internal"', '"external"')
    result = closing_line(
        write_testbed(tmp_path, *changes), "--option", "cfo=joint", "--frames", 2000
    )
    assert result["nodes"]["destination"]["joint_bursts"] >= 248
    assert abs(result["nodes"]["destination"]["cfo_hz"]) < 50
    assert result["fer"] < 0.01


@pytest.mark.slow
def test_timestamps_measure_the_skew_and_feed_the_joint_estimate(tmp_path):
    changes = [
        ('# carrier = "2.45 GHz"', 'carrier = "50 MHz"'),
        ('sync = "cfo"', 'sync = "timestamps"'),
    ]
    changes += [('"2 MHz"', '"500 kHz"'), ('"100 ms"', '"1 s"')]
    more = "[virtual.relay]\nppm = 15\n[virtual.destination]\nppm = -10\n"
    testbed = write_testbed(tmp_path, *changes, more=more)
    assert_refused(gr_coop("testbed", testbed, "--virtual"), "timestamps", "--paced")
    with Running(
        "testbed", testbed, "--virtual", "--paced", "--seconds", 250, "--option", "cfo=joint"
    ) as run:
        destination = run.until(lambda nodes: nodes["destination"]["joint_bursts"] > 200)[
            "destination"
        ]
    assert destination["conference"]["peers"]["relay"]["skew_ppm"] == pytest.approx(25, abs=4)
    assert destination["cfo_difference_hz"] == pytest.approx(-25 * 50, abs=200)


@pytest.mark.slow
def test_clipping_is_shown(tmp_path):
    testbed = write_testbed(tmp_path, more="[virtual.relay]\nlevel_db = 0\n")
    nodes = closing_line(testbed, "--frames", 800)["nodes"]
    assert nodes["relay"]["clipped"] > 10_000
    assert nodes["destination"]["clipped"] == 0
    assert "clipped samples" in gr_coop("testbed", testbed, "--virtual", "--frames", 8).stdout


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (('"RX2"', '"RX9"'), ("antenna", "RX9", "RX2, TX/RX")),
        (("gain = 40 ", "gain = 90 "), ("gain", "0 to 76")),
        (('# carrier = "2.45 GHz"', 'carrier = "9 GHz"'), ("carrier", "9e+09")),
    ],
)
@pytest.mark.slow
def test_what_the_radio_cannot_do_is_refused(tmp_path, change, words):
    testbed = write_testbed(tmp_path, change)
    assert_refused(gr_coop("testbed", testbed, "--virtual"), *words)
    assert not shared_memory(testbed)


def test_a_rate_that_the_radio_changes_is_refused(tmp_path):
    result = gr_coop("testbed", write_testbed(tmp_path, ('"2 MHz"', '"20 kHz"')), "--virtual")
    assert result.returncode == 2
    assert "sample_rate is 20000" in result.stderr


def test_a_radio_that_is_in_use_gives_one_line(tmp_path):
    testbed = write_testbed(tmp_path)
    with Running("node", "source", testbed, "--virtual") as first:
        first.until(lambda nodes: True)
        second = gr_coop("node", "source", testbed, "--virtual")
    assert (second.returncode, second.stderr.count("\n")) == (1, 1)
    assert "already in use" in second.stderr

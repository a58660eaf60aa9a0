# SPDX-License-Identifier: GPL-3.0-or-later
"""Nodes that time their bursts by others' find their radios' loop delays."""

import os
import signal

import pytest
from helpers import needs_real_time
from testbeds import Running, closing_line, write_testbed


def run(folder, scheme, node, *flags, changes=(), **radio):
    more = f"[virtual.{node}]\n" + "".join(f"{key} = {value}\n" for key, value in radio.items())
    return closing_line(write_testbed(folder, *changes, more=more, name=scheme), *flags)


@pytest.mark.parametrize(
    ("delay", "leakage_db"), [(0, -200), (57.3, -200), (160.7, 20), (250, -200), (250, 60)]
)
@pytest.mark.slow
def test_a_follower_aligns_before_the_first_burst(tmp_path, delay, leakage_db):
    radio = {"loop_delay": delay, "leakage_db": leakage_db}
    line = run(tmp_path, "alamouti", "follower", "--frames", 800, **radio)
    follower, receiver = line["nodes"]["follower"], line["nodes"]["receiver"]
    assert follower["loop_delay"] == pytest.approx(delay, abs=0.05)
    assert follower["bursts_sent"] - follower["probes"] == 100
    assert receiver["misalignment"] < 0.05
    assert (line["frames_ok"], receiver["limited_by"]) == (800, "noise")


@pytest.mark.slow
def test_a_loop_delay_costs_alamouti_less_than_half_a_decibel(tmp_path):
    def errors(delay, snr_db):
        flags = "--frames", 12_000, "--snr-db", snr_db, "--option", "modulation=16qam"
        return run(tmp_path, "alamouti", "follower", *flags, loop_delay=delay)["frame_errors"]

    assert 100 < max(errors(57.3, 18), errors(160.7, 18)) < errors(0, 17.5)


@pytest.mark.parametrize(
    ("change", "radio"),
    [
        (("[nodes.follower]", "[nodes.follower]\nloop_delay = 200"), {}),
        (("snr_db = 25", "snr_db = 25\nstart_time = 1.8e9"), {}),
        (("snr_db = 25", "snr_db = 25"), {"overflow_every": 0.2}),
    ],
    ids=["a wrong first guess", "the time since 1970", "overflows"],
)
@pytest.mark.slow
def test_a_follower_stays_aligned_despite(tmp_path, change, radio):
    flags = "--frames", 2400
    nodes = run(
        tmp_path, "alamouti", "follower", *flags, changes=[change], loop_delay=57.3, **radio
    )
    follower, receiver = nodes["nodes"]["follower"], nodes["nodes"]["receiver"]
    assert follower["loop_delay"] == pytest.approx(57.3, abs=0.05)
    assert follower["bursts_sent"] - follower["probes"] > 280
    assert receiver["misalignment"] < 0.05


@pytest.mark.parametrize("mode", [(), pytest.param(("--paced",), marks=needs_real_time)], ids=str)
@pytest.mark.slow
def test_a_follower_that_starts_again_aligns_within_a_second_and_does_no_harm(tmp_path, mode):
    more = "[virtual.follower]\nloop_delay = 240.4\n"
    testbed = write_testbed(tmp_path, ("= 40        #", "= 100 #"), more=more, name="alamouti")
    with Running("testbed", testbed, "--virtual", "--seconds", 200, "--snr-db", 40, *mode) as run:
        before = run.until(lambda nodes: nodes["follower"]["aligned"])
        os.kill(before["follower"]["pid"], signal.SIGKILL)
        after = run.until(
            lambda nodes: (
                nodes["follower"]["restarts"]
                and nodes["follower"]["bursts_sent"] > nodes["follower"]["probes"] + 50
            )
        )
    assert after["follower"]["loop_delay"] == pytest.approx(240.4, abs=0.1)
    # In seconds, at one probe in each slot. Unpaced air waits for it, so its probes are not late.
    assert after["follower"]["probes"] * 5528 / 1e6 < (0.5 if mode else 0.3)
    assert after["receiver"]["misalignment"] < 0.05


def test_a_follower_that_the_receiver_cannot_hear_sends_no_data(tmp_path):
    blocked = "blocked = []", 'blocked = ["follower -> receiver"]'
    nodes = run(tmp_path, "alamouti", "follower", "--frames", 400, changes=[blocked])["nodes"]
    assert nodes["follower"]["bursts_sent"] == nodes["follower"]["probes"] > 50
    assert nodes["follower"]["loop_delay"] is nodes["receiver"]["misalignment"] is None


@pytest.mark.parametrize(("scheme", "error"), [("quantize-forward", 0.5), ("af-scfde", 2)])
@pytest.mark.parametrize("delay", [57.3, 250])
@pytest.mark.slow
def test_a_relay_finds_its_delay_without_hearing_itself(tmp_path, scheme, error, delay):
    line = run(tmp_path, scheme, "relay", "--frames", 300, loop_delay=delay, leakage_db=-200)
    assert line["nodes"]["relay"]["loop_delay"] == pytest.approx(delay, abs=error)
    assert line["frames_ok"] == 300


@needs_real_time
@pytest.mark.parametrize(
    ("mode", "packets", "joined"),
    [((), 30, 30), (("--paced",), 30, 30), (("--paced",), 400, 360)],
    ids=str,
)
@pytest.mark.slow
def test_a_helper_aligns_and_joins_nearly_every_packet(tmp_path, mode, packets, joined):
    """The short runs hold that it joins from the start, and the long one that it stays."""
    slower = "turnaround_ms = 60", "turnaround_ms = 100"
    flags = "--frames", packets, *mode
    nodes = run(tmp_path, "cluster-mimo", "helper", *flags, changes=[slower], loop_delay=160.7)
    helper, destination = nodes["nodes"]["helper"], nodes["nodes"]["destination"]
    assert helper["loop_delay"] == pytest.approx(160.7, abs=0.1)
    assert helper["bursts_sent"] - helper["probes"] >= joined
    assert destination["misalignment"] < 0.05

# SPDX-License-Identifier: GPL-3.0-or-later
"""OFDM between virtual radios."""

import random

import pytest
from helpers import gr_coop, json_lines
from testbeds import closing_line, write_testbed


@pytest.mark.slow
def test_five_megabytes_cross_eva_at_70_hz(tmp_path):
    (tmp_path / "in").write_bytes(random.Random(0).randbytes(5_000_000))
    flags = "--input", tmp_path / "in", "--output", tmp_path / "out"
    line = closing_line(write_testbed(tmp_path, name="virtual-mimo-ofdm"), *flags)
    assert (tmp_path / "out").read_bytes() == (tmp_path / "in").read_bytes()
    for node in line["nodes"]["relay"], line["nodes"]["destination"]:
        assert node["doppler_hz"] == pytest.approx(70, rel=0.25)
        assert node["delay_spread_ns"] == pytest.approx(357, rel=0.2)


def test_a_recording_replays_with_its_waveform_and_names_a_wrong_one(tmp_path):
    testbed = write_testbed(tmp_path, name="virtual-mimo-ofdm")
    closing_line(testbed, "--frames", 640, "--record", tmp_path / "air")
    assert json_lines("replay", "virtual-mimo", tmp_path / "air")[-1]["frames_ok"] == 640
    wrong = gr_coop("replay", "virtual-mimo", tmp_path / "air", "--waveform", "single-carrier")
    assert "--waveform ofdm" in wrong.stderr


@pytest.mark.slow
def test_the_amplifier_needs_no_more_back_off_than_ofdm_has(tmp_path):
    def snr_db(gain):
        change = "# gain = 60 ", f"gain = {gain} "
        testbed = write_testbed(tmp_path, change, name="virtual-mimo-ofdm")
        line = closing_line(testbed, "--frames", 640, "--snr-db", 40)
        return line["nodes"]["destination"]["snr_db"], line["frames_ok"]

    (linear, _), (knee, delivered), (highest, _) = [snr_db(g) for g in (60, 80, 89.75)]
    assert delivered == 640
    assert linear - 1 < knee
    assert highest < linear - 3


def test_an_ofdm_follower_learns_its_loop_delay(tmp_path):
    changes = ("[options]", '[options]\nwaveform = "ofdm"'), ('"2 MHz"', '"10 MHz"')
    more = 'profile = "eva"\ndoppler_hz = 70\n[virtual.follower]\nloop_delay = 160.7\n'
    testbed = write_testbed(tmp_path, *changes, more=more, name="alamouti")
    line = closing_line(testbed, "--frames", 2000)
    follower = line["nodes"]["follower"]
    assert follower["loop_delay"] == pytest.approx(160.7, abs=8)
    assert follower["bursts_sent"] - follower["probes"] >= 95
    assert line["frames_ok"] == 2000


def test_a_single_carrier_in_multipath_names_the_mend(tmp_path):
    testbed = write_testbed(tmp_path, more='profile = "etu"\n')
    result = gr_coop("testbed", testbed, "--virtual", "--frames", 800)
    assert "limited by multipath" in result.stderr
    assert "OFDM" in result.stderr


def test_virtual_radios_hear_an_interferer_and_drop_samples(tmp_path):
    more = 'interferer = "tone"\ninterferer_db = 10\ndrop_every = 0.05\n'
    testbed = write_testbed(tmp_path, more=more, name="virtual-mimo-ofdm")
    options = "--option", "gap_ms=0.2", "--option", "network_id=9", "--record", tmp_path / "air"
    line = closing_line(testbed, "--frames", 6400, *options)
    assert line["limited_by"] == line["nodes"]["relay"]["limited_by"] == "interference"
    assert line["nodes"]["relay"]["overflows"] == 0
    assert 0 < line["frame_errors"] < 6 * 64
    (replayed,) = json_lines("replay", "virtual-mimo", tmp_path / "air")
    assert replayed["frames_ok"] == pytest.approx(line["frames_ok"], abs=64)

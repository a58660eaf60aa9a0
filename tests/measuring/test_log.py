# SPDX-License-Identifier: GPL-3.0-or-later
"""The log of bursts, and the channel that is made from it."""

import warnings

import numpy as np
import pytest
from gnuradio import coop
from helpers import assert_refused, gr_coop, json_lines, wait_for
from scipy import stats
from testbeds import Running, closing_line, write_testbed


@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
@pytest.mark.slow
def test_logged_gains_on_a_rayleigh_air_are_rayleigh(tmp_path, waveform):
    frames = 6400 if waveform == "single-carrier" else 25_600
    flags = "--frames", frames, "--log", tmp_path / "log", "--option", f"waveform={waveform}"
    line = closing_line(write_testbed(tmp_path), *flags)
    for node in "relay", "destination":
        log = coop.read_bursts(tmp_path / "log", node)
        for gains in abs(log["channel"]).T:
            scale = np.sqrt(np.mean(gains**2) / 2)
            assert stats.kstest(gains, "rayleigh", (0, scale)).pvalue > 0.01
        assert np.all(np.diff(log["time_s"]) > 0)
        assert log["cfo_hz"][-1] == pytest.approx(line["nodes"][node]["cfo_hz"], abs=1)
    assert log["frames_ok"].sum() == line["frames_ok"]
    assert log["frames_ok_alone"].sum() == line["nodes"]["destination"]["frames_ok_alone"]
    assert np.median(log["relay_bits"]) == 7
    assert 1 <= log["iterations"].mean() < 2
    assert (tmp_path / "log/destination.bursts").stat().st_size < 2000 * len(log["number"])


def test_a_log_reads_after_a_kill_and_with_a_torn_end(tmp_path):
    path = tmp_path / "log/destination.bursts"
    flags = "--frames", 10**8, "--log", tmp_path / "log"
    with Running("loopback", "virtual-mimo", *flags) as run:
        # What is torn off must come after those bursts.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            wait_for(lambda: path.exists() and path.stat().st_size > 50_000)
            wait_for(lambda: len(coop.read_bursts(path.parent, "destination")["number"]) > 100)
        size = path.stat().st_size
        wait_for(lambda: path.stat().st_size > size + 7)
        run.process.kill()
        run.process.wait()
    path.write_bytes(path.read_bytes()[:-7])
    with pytest.warns(UserWarning, match="torn"):
        log = coop.read_bursts(tmp_path / "log", "destination")
    assert len(log["number"]) > 100
    assert {len(column) for column in log.values()} == {len(log["number"])}


def test_a_log_is_never_replaced_and_wrong_ones_are_named(tmp_path):
    run = "loopback", "virtual-mimo", "--frames", 80, "--log", tmp_path
    json_lines(*run)
    assert_refused(gr_coop(*run), "exists")
    with pytest.raises(ValueError, match="destination"):
        coop.read_bursts(tmp_path, "destinaton")
    (tmp_path / "relay.bursts").write_text("notes")
    with pytest.raises(ValueError, match="not a gr-coop log"):
        coop.read_bursts(tmp_path, "relay")


def test_a_logged_room_simulates_like_the_room(tmp_path):
    common = "virtual-mimo", "--waveform", "ofdm", "--sample-rate", "10M", "--modulation", "16qam"
    flags = "--profile", "eva", "--snr-db", 35, "--frames", 25_600, "--log", tmp_path
    json_lines("loopback", *common, *flags)
    assert gr_coop("profile", tmp_path, "-o", tmp_path / "room.npz").returncode == 0
    room, model, flat = (
        json_lines(
            "simulate",
            *common,
            "--iterations",
            1,
            "--profile",
            profile,
            "--snr-db",
            13,
            "--frames",
            3000,
        )[0]
        for profile in (tmp_path / "room.npz", "eva", "flat")
    )
    assert room["fer"] == pytest.approx(model["fer"], rel=0.25)
    assert room["fer"] < 0.8 * flat["fer"]

# SPDX-License-Identifier: GPL-3.0-or-later
"""Links add rows to results files, and sweep."""

import shutil

import numpy as np
import pytest
from gnuradio.coop.measuring.tally import ErrorTally
from gnuradio.coop.schemes import SCHEMES
from gnuradio.coop.sweep.api import load
from gnuradio.coop.sweep.measured import counts_of
from helpers import ROOT, assert_refused, gr_coop, json_lines
from testbeds import closing_line, write_testbed

LOOPBACK = "loopback", "virtual-mimo"


@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
def test_a_loopback_measures_the_snr_that_was_set_and_counts_bits(tmp_path, waveform):
    flags = "--modulation", "16qam", "--waveform", waveform, "--snr-db", 16, "--frames", 32_000
    (line,) = json_lines(*LOOPBACK, *flags, "--out", tmp_path / "a.csv", "--label", "=Mine")
    (row,) = load(tmp_path / "a.csv")
    assert (row.point.level, row.point.label, row.point.snr_db) == ("loopback", "=Mine", 16)
    assert row.measured_snr_db == pytest.approx(16, abs=0.5)
    assert row.relay_snr_db == pytest.approx(16, abs=0.5)
    assert (row.counts.frames, row.counts.frame_errors) == (32_000, line["frame_errors"])
    assert row.counts.fer / 100 < row.counts.ber < row.counts.fer / 2


@pytest.mark.parametrize("name", sorted(set(SCHEMES) - {"virtual-mimo"}))
@pytest.mark.slow
def test_every_scheme_is_measured(tmp_path, name):
    flags = "--snr-db", 20, "--frames", 400, "--out", tmp_path / "a.csv", "--log", tmp_path / "log"
    json_lines("loopback", name, *flags, *["--retries", 0] * (name == "cluster-mimo"))
    (row,) = load(tmp_path / "a.csv")
    assert row.counts.frames >= 400
    assert row.measured_snr_db == pytest.approx(20, abs=1.2)
    result = gr_coop("plot", tmp_path / "a.csv", "--theory", "--theory-frames", 20)
    assert result.returncode == 0, result.stderr


def test_a_file_has_no_count_of_bits(tmp_path, file):
    flags = "--input", file, "--output", tmp_path / "out", "--snr-db", 40, "--repeat", 2
    json_lines(*LOOPBACK, *flags, "--out", tmp_path / "a.csv")
    assert load(tmp_path / "a.csv")[0].counts.bits == 0
    assert_refused(gr_coop("plot", tmp_path / "a.csv", "--metric", "ber"), "random frames")


def test_a_sweep_ends_points_at_their_errors_and_resumes(tmp_path):
    out = tmp_path / "a.csv"
    sweep = *LOOPBACK, "--snr-db", "6,20", "--errors", 100, "--out", out
    weak, strong = json_lines(*sweep, "--frames", 4000)
    assert (weak["frames"], strong["frames"]) == (1600, 4000)
    before = out.read_bytes()
    assert [line["frames"] for line in json_lines(*sweep, "--frames", 4000)] == [1600, 4000]
    assert out.read_bytes() == before
    assert [line["frames"] for line in json_lines(*sweep, "--frames", 6000)] == [1600, 6000]
    assert load(out).frames.tolist() == [1600, 6000]


def test_a_gain_sweep_follows_the_gain_and_resumes(tmp_path):
    out, testbed = tmp_path / "a.csv", write_testbed(tmp_path)
    sweep = "testbed", testbed, "--virtual", "--frames", 2400, "--out", out, "--transmit-gain"
    json_lines(*sweep, "45")
    first = out.read_bytes()
    lines = [line for line in json_lines(*sweep, "45,50") if "level" in line]
    assert out.read_bytes().startswith(first)
    assert [row.point.setting.split()[0] for row in load(out)] == [
        "transmit_gain=45",
        "transmit_gain=50",
    ]
    assert [line["snr_db"] for line in lines] == pytest.approx([15, 20], abs=0.8)
    assert {line["level"] for line in lines} == {"virtual-testbed"}


def test_a_released_results_file_takes_measured_rows_and_keeps_its_own(tmp_path):
    path = shutil.copy(ROOT / "tests/released/results.csv", tmp_path / "old.csv")
    text, before = path.read_bytes(), list(load(path))
    (line,) = json_lines(*LOOPBACK, "--snr-db", 10, "--frames", 800, "--out", path)
    assert path.read_bytes().startswith(text)
    assert list(load(path).select(level="simulate")) == before
    (row,) = load(path).select(level="loopback")
    assert (row.counts.bursts, row.measured_snr_db) == (100, line["measured_snr_db"])
    assert gr_coop("merge", path, "--out", tmp_path / "new.csv").returncode == 0
    assert list(load(tmp_path / "new.csv").select(level="loopback")) == [row]


def test_replay_compares_quantisers_on_one_air_and_adds_noise(tmp_path):
    air, out = tmp_path / "air", tmp_path / "a.csv"
    closing_line(write_testbed(tmp_path), "--frames", 2400, "--record", air)
    flags = "--relay-bits", 4, "--relay-bits", 7, "--snr-db", "16,22", "--out", out
    lines = json_lines("replay", "virtual-mimo", air, *flags)
    assert [line["snr_db"] for line in lines] == pytest.approx([16, 22, 16, 22], abs=0.4)
    assert [line["relay_snr_db"] for line in lines] == pytest.approx([16, 22, 16, 22], abs=1)
    coarse_weak, coarse, fine_weak, fine = (line["frame_errors"] for line in lines)
    assert coarse_weak > fine_weak > fine < coarse
    before = out.read_bytes()
    json_lines("replay", "virtual-mimo", air, *flags)
    assert out.read_bytes() == before
    assert_refused(gr_coop("replay", "virtual-mimo", air, "--snr-db", 50), "own SNR")


RELAYS = [("relays", np.uint8), ("relay_snrs", np.float32, 7)]


@pytest.mark.parametrize("bursts_in_a_fade", [1, 8])
def test_intervals_cover_the_rate_when_frames_fail_together(bursts_in_a_fade):
    names = "missed_bursts", "bit_errors", "frame_bits", "frames", "frames_ok", "missed_frames"
    rng, covered = np.random.default_rng(0), 0
    for _ in range(300):
        lost = np.repeat(rng.random(2000 // bursts_in_a_fade) < 0.05, bursts_in_a_fade)
        decoded = np.zeros(len(lost), [(name, np.int64) for name in names] + RELAYS)
        decoded["frames"], decoded["frame_bits"] = 8, 100
        decoded["frames_ok"], decoded["bit_errors"] = 8 * ~lost, 80 * lost
        tally = ErrorTally()
        tally.add(decoded)
        counts = counts_of(tally.figures(), None)
        (low, high), (bit_low, bit_high) = counts.fer_interval, counts.ber_interval
        assert high - low < 0.04 * np.sqrt(bursts_in_a_fade)
        covered += low < 0.05 < high and bit_low < 0.005 < bit_high
    assert covered >= 0.92 * 300


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--modulation", "256qam"], "alamouti"),
        (["--transmit", "alamouti", "--tx-antennas", 3], "must be 2"),
        (["--snr-db", "10,20", "--input", __file__, "--output", "out"], "one SNR"),
    ],
)
def test_flags_that_do_not_go_together(tmp_path, flags, words):
    assert_refused(gr_coop(*LOOPBACK, *flags, cwd=tmp_path), words)

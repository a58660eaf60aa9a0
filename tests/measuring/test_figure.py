# SPDX-License-Identifier: GPL-3.0-or-later
"""The manual's commands take a virtual testbed to a figure that agrees with theory."""

import re
import shlex
import shutil

import pytest
from gnuradio import coop
from gnuradio.coop.sweep.api import load, run_simulation
from gnuradio.coop.sweep.engine import Stop
from gnuradio.coop.sweep.results import Results
from gnuradio.coop.sweep.theory import theory_points
from helpers import ROOT, gr_coop, json_lines
from testbeds import write_testbed


def assert_within_a_decibel(path, curves):
    measured = load(path).curves()
    assert len(measured) == curves
    for curve in measured:
        assert len(curve) == 3
        theory = Results(run_simulation(theory_points(curve, {}), Stop(40_000, 600)))
        for point in curve:
            level = theory.level_at(point.counts.fer).value
            assert point.point.snr_db == pytest.approx(level, abs=1), curve.label


@pytest.mark.slow
def test_the_three_commands_of_the_manual(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    block = re.search(r"```sh\n(.*?)```", (ROOT / "docs/sweeps.md").read_text(), re.S)[1]
    assert len(block.splitlines()) == 3
    for line in block.splitlines():
        result = gr_coop(*shlex.split(line)[1:], cwd=tmp_path)
        assert result.returncode == 0, result.stderr
    assert (tmp_path / "air.pdf").read_bytes().startswith(b"%PDF")
    assert_within_a_decibel(tmp_path / "air.csv", 2)


@pytest.mark.parametrize(
    ("name", "flags"),
    [
        ("virtual-mimo", ["--option", "waveform=ofdm", "--transmit-gain", "43:49:3"]),
        ("alamouti", ["--transmit-gain", "41:45:2"]),
    ],
)
@pytest.mark.slow
def test_other_links_lie_on_their_theory(tmp_path, name, flags):
    testbed, out = write_testbed(tmp_path, name=name), tmp_path / "air.csv"
    frames = 32_000 if name == "virtual-mimo" else 12_000
    json_lines("testbed", testbed, "--virtual", *flags, "--frames", frames, "--out", out)
    result = gr_coop("plot", out, "--theory", "--theory-frames", 500, "-o", tmp_path / "air.pdf")
    assert result.returncode == 0, result.stderr
    assert_within_a_decibel(out, 1)


def test_theory_has_the_iterations_of_a_link(tmp_path):
    json_lines("loopback", "virtual-mimo", "--frames", 80, "--out", tmp_path / "a.csv")
    points = theory_points(load(tmp_path / "a.csv"), {})
    assert {point.options["iterations"] for point in points} == {4}


@pytest.mark.parametrize(("modulation", "snr_db"), [("16qam", 18.2), ("256qam", 27.8)])
@pytest.mark.slow
def test_the_alamouti_baseline(modulation, snr_db):
    options = {"transmit": "alamouti", "modulation": modulation, "frames": 150_000}
    curve = coop.simulate("virtual-mimo", snr_db=[snr_db - 0.6, snr_db + 0.6], **options)
    assert curve.level_at(1e-2).value == pytest.approx(snr_db, abs=0.3)


def test_a_curve_of_two_seeds_keeps_what_was_measured(tmp_path):
    flags = "loopback", "virtual-mimo", "--snr-db", 8, "--frames", 800, "--out", tmp_path / "a.csv"
    runs = [json_lines(*flags, "--seed", seed)[-1] for seed in (1, 2)]
    ((point,),) = load(tmp_path / "a.csv").curves()
    assert point.counts.frames == 1600
    for key in "goodput_bps", "measured_snr_db", "relay_snr_db":
        assert getattr(point, key) == pytest.approx((runs[0][key] + runs[1][key]) / 2, rel=1e-3)

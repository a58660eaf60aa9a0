# SPDX-License-Identifier: GPL-3.0-or-later
"""Stored counts are reused or pooled only for the same experiment."""

import random
import shutil
import subprocess

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop.measuring.profile import profile_of
from gnuradio.coop.running.testbed import OnRadios
from gnuradio.coop.sweep.results import Results
from helpers import ROOT, gr_coop, json_lines, mix, payload, transmit
from testbeds import write_testbed

NAME = "virtual-mimo"
PLUGIN = """
import os, pathlib
import numpy as np
from gnuradio import coop
FILE = pathlib.Path(__file__).with_name("w.txt")
AT_IMPORT = {{"scale": float(FILE.read_text())}}
class Q(coop.Quantizer):
    bits = 4
    {declared}
    def design(self, model): self.size = {scale} * np.linalg.norm(model.channel)
    def encode(self, samples): return np.round(np.angle(samples) * 8 / np.pi).astype(int) % 16
    def decode(self, indices): return self.size * np.exp(1j * np.pi * indices / 8)
"""


def trained(folder, scale, how='AT_IMPORT["scale"]', declared=""):
    folder.mkdir(exist_ok=True)
    (folder / "w.txt").write_text(str(scale))
    (folder / "q.py").write_text(PLUGIN.format(scale=how, declared=declared))
    return str(folder / "q.py")


@pytest.mark.parametrize("level", ["simulate", "loopback"])
@pytest.mark.parametrize(
    "how", ['AT_IMPORT["scale"]', "np.loadtxt(FILE)", 'float(os.environ["SCALE"])']
)
def test_a_plug_in_runs_anew_however_it_loads_its_weights(tmp_path, monkeypatch, level, how):
    out, errors = tmp_path / "a.csv", []
    for scale in 1, 0.01:
        monkeypatch.setenv("SCALE", str(scale))
        relay = trained(tmp_path, scale, how)
        found = getattr(coop, level)(NAME, relay=relay, snr_db=12, frames=160, out=out)
        errors.append(found.frame_errors[0])
    assert errors[1] > 3 * errors[0]
    assert sorted(curve.frame_errors[0] for curve in coop.load(out).curves()) == errors


def test_a_plug_in_that_lists_its_files_resumes_until_they_change(tmp_path, capsys):
    def reused(scale):
        relay = trained(tmp_path, scale, declared='depends_on = ["w.txt"]')
        found = coop.simulate(NAME, relay=relay, snr_db=12, frames=50, out=tmp_path / "a.csv")
        return found[0].reused_frames, "reused" in capsys.readouterr().err

    assert [reused(1), reused(1), reused(2), reused(1)] == [(0, False), (50, True)] * 2


@pytest.mark.parametrize("module", ["params", "own.params"])
def test_a_constant_from_a_file_beside_a_plug_in_is_part_of_it(tmp_path, module):
    relay = trained(tmp_path, 1, "STEP", "depends_on = ()")
    (tmp_path / "q.py").write_text(f"from {module} import STEP" + (tmp_path / "q.py").read_text())
    (tmp_path / "own").mkdir()
    errors = []
    for step in "1.00", "0.01":
        (tmp_path / f"{module.replace('.', '/')}.py").write_text(f"STEP = {step}")
        found = coop.simulate(NAME, relay=relay, snr_db=12, frames=200, out=tmp_path / "a.csv")
        errors += [found.frame_errors[0]]
    assert errors[1] > 3 * errors[0]


def test_a_profile_takes_no_node_from_another_run_of_its_log(tmp_path):
    common = {"frames": 80, "log": tmp_path, "out": tmp_path / "a.csv"}
    coop.loopback(NAME, snr_db=20, **common)
    coop.loopback(NAME, snr_db=40, relay="none", **common)
    assert profile_of(tmp_path)["h"].shape[1] == 1


def test_the_same_text_in_two_folders_is_two_plug_ins(tmp_path):
    relays = [trained(tmp_path / "a", 1), trained(tmp_path / "b", 0.01)]
    good, bad = coop.simulate(NAME, relay=relays, snr_db=12, frames=200).frame_errors
    assert bad > 3 * good


def test_a_class_is_refused_where_nodes_would_load_it_from_its_file(tmp_path):
    class Own(coop.Detector):
        def detect(self, *arguments):
            return coop.dsp.detect_ml(*arguments)

    with pytest.raises(ValueError, match=r"FILE\.py:Own"):
        coop.testbed(write_testbed(tmp_path), virtual=True, detector=Own)


def test_any_source_file_changes_the_builds_digest(tmp_path):
    for folder in "lib", "include", "python/coop/bindings":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    script = "cmake", f"-DROOT={tmp_path}", f"-DOUTPUT={tmp_path}/id", "-P", "cmake/SourceId.cmake"
    digests, folders = set(), [*(tmp_path / "lib").glob("*/"), tmp_path / "python"]
    folders = [folder for folder in folders if folder.is_dir()]
    for folder in folders:
        with random.Random(0).choice(sorted(folder.rglob("*.cc"))).open("a") as file:
            file.write("\n")
        subprocess.run(script, cwd=ROOT, check=True)
        digests.add((tmp_path / "id").read_text())
    assert len(digests) == len(folders) > 6


def point_of(folder, *changes, more="", **given):
    runner = OnRadios(write_testbed(folder, *changes, more=more), True, False, "")
    (point,) = runner.plan(given, None, [None], "")
    return point


@pytest.mark.parametrize(
    ("changes", "more"),
    [
        ([], 'gains_db = { "source -> relay" = -12 }\n'),
        ([], "[virtual.relay]\nsnr_db = 3\n"),
        ([], "[virtual.source]\nevm_db = -15\n"),
        ([("blocked = []", 'blocked = ["source -> relay"]')], ""),
        ([('# carrier = "2.45 GHz"', 'carrier = "5.8 GHz"')], ""),
        ([("[nodes.relay]", "[nodes.relay]\nlo_offset = 0")], ""),
        ([('"100 ms"', '"20 ms"')], ""),
    ],
)
def test_each_setting_of_a_testbed_is_part_of_its_point(tmp_path, changes, more):
    usual = point_of(tmp_path)
    assert point_of(tmp_path, more="# Only its ports and its comments differ.\n") == usual
    assert point_of(tmp_path, *changes, more=more) != usual


def test_the_steps_of_a_gain_are_one_testbed(tmp_path):
    low, high = (point_of(tmp_path, transmit_gain=gain) for gain in (40, 50))
    assert low != high
    assert low.settings["testbed"] == high.settings["testbed"]


def test_every_sample_of_every_recording_is_part_of_a_replays_point():
    antennas = transmit(payload(200))
    samples = np.array([mix(antennas, [0.7, 0.7], 0.01), mix(antennas, [0.7, -0.7], 0.01, 1)])
    changed = samples.copy()
    changed[1, -1] += 0.001
    points = [coop.replay(NAME, each)[0].point for each in (samples, samples.copy(), changed)]
    assert points[0].setting == points[1].setting != points[2].setting


def test_a_loopbacks_conditions_and_payload_keep_its_rows_apart(tmp_path, file):
    common = {"snr_db": 30, "out": tmp_path / "a.csv"}
    coop.loopback(NAME, input=file, output=tmp_path / "out", **common)
    found = coop.loopback(NAME, evm_db=[-200, -20, -10], frames=80, **common)
    assert [row.reused_frames for row in found] == [0, 0, 0]
    assert len(coop.load(common["out"]).curves()) == 4


def test_frames_that_two_runs_of_a_virtual_testbed_share_count_once(tmp_path):
    testbed, out = write_testbed(tmp_path), tmp_path / "a.csv"
    for frames in 160, 320:
        coop.testbed(testbed, virtual=True, frames=frames, out=out, record=tmp_path / str(frames))
    assert coop.load(out).frames.tolist() == [320]


def test_results_that_are_plotted_twice_count_once():
    short, long = (coop.simulate(NAME, snr_db=5, frames=frames) for frames in (30, 50))
    assert Results([*short, *long, *long]).curves()[0].frames.tolist() == [50]


def test_a_sweep_with_a_log_resumes_and_no_other_run_adds_to_it(tmp_path):
    command = "loopback", NAME, "--snr-db", "20,30", "--log", tmp_path / "log"
    for frames in 80, 160:
        json_lines(*command, "--frames", frames, "--out", tmp_path / "a.csv")
    assert coop.read_bursts(tmp_path / "log", "destination")["frames"].sum() == 320
    for other in [], ["--out", tmp_path / "b.csv"]:
        assert "exists" in gr_coop(*command, *other).stderr

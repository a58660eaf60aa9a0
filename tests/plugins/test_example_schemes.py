# SPDX-License-Identifier: GPL-3.0-or-later
"""The two schemes in examples/plugins, at each of their levels."""

import ast
import os
import re
import runpy
import shutil
import signal

import numpy as np
import pytest
from gnuradio import coop
from helpers import ROOT, json_lines
from testbeds import Running, closing_line, write_testbed

PLUGINS = ROOT / "examples/plugins"
SELECTION, BEAMFORMING = str(PLUGINS / "selection.py"), str(PLUGINS / "beamforming.py")


def own_testbed(folder, name, more=""):
    return write_testbed(folder, ("../plugins", str(PLUGINS)), more=more, name=name)


def gains_of(log):
    """The times of the bursts, and their power against that of all senders in phase."""
    bursts = coop.read_bursts(log, "receiver")
    paths = bursts["channel"]
    sizes = np.quantile(abs(paths), 0.8, axis=0, keepdims=True)
    sizes = np.nanmean(np.where(abs(paths) > sizes / 2, abs(paths), np.nan), axis=0)
    return bursts["time_s"], abs(paths.sum(axis=1)) ** 2 / sizes.sum() ** 2


@pytest.mark.parametrize("file", [SELECTION, BEAMFORMING])
def test_an_example_uses_only_public_names_and_the_package_does_not_name_it(file):
    nodes = list(ast.walk(ast.parse((PLUGINS / file).read_text())))
    assert {node.module for node in nodes if isinstance(node, ast.ImportFrom)} == {"gnuradio"}
    assert not [
        node.attr for node in nodes if isinstance(node, ast.Attribute) and node.attr[0] == "_"
    ]
    name = (PLUGINS / file).stem
    sources = [*ROOT.glob("python/**/*.py"), *ROOT.glob("lib/**/*.cc"), *ROOT.glob("grc/*.yml")]
    assert not [
        path for path in sources if re.search(rf"{name}\.py|{name.title()}", path.read_text())
    ]


@pytest.mark.slow
def test_selection_has_a_diversity_order_of_its_number_of_relays():
    """A frame fails if each relay has a hop in outage, so the rate is that of one to that power."""
    one, two = (
        coop.simulate(SELECTION, relays=relays, snr_db=[10, 16], frames=30_000, workers=1)
        for relays in (1, 2)
    )
    assert two.fer == pytest.approx(one.fer**2, rel=0.2)
    for relays, curve in (1, one), (2, two):
        slope = 10 * np.log10(curve.fer[0] / curve.fer[1]) / 6
        assert 0.8 * relays < slope < 1.1 * relays


def test_selection_s_link_is_close_to_its_trial_and_follows_a_layout(tmp_path):
    layout = tmp_path / "far.toml"
    layout.write_text('[gains_db]\n"source -> relay2" = -60\n')
    for options, low, high in ({}, 0.04, 0.09), ({"layout": layout}, 0.2, 0.3):
        options |= {"snr_db": 10, "frames": 1500}
        (theory,), (link,) = (run(SELECTION, **options) for run in (coop.simulate, coop.loopback))
        assert low < theory.counts.fer < high
        assert 0.9 < link.counts.fer / theory.counts.fer < 1.7
    assert link.relay_shares[0] >= 1 - link.counts.fer - 0.001
    assert link.relay_shares[1] == 0


def test_selection_carries_a_file_with_retransmission(tmp_path):
    (sent := tmp_path / "sent").write_bytes(np.random.default_rng(0).bytes(20_000))
    options = {"snr_db": 10, "retransmit": "on", "network_id": 7}
    (result,) = coop.loopback(SELECTION, input=sent, output=tmp_path / "got", **options)
    assert (tmp_path / "got").read_bytes() == sent.read_bytes()
    assert result.run.details["retries"] > 5


@pytest.mark.slow
def test_selection_runs_on_radios_and_replays_after_an_edit(tmp_path):
    more = 'blocked = ["source -> relay"]\n'
    flags = "--frames", 300, "--snr-db", 30, "--record", tmp_path / "air"
    live = closing_line(own_testbed(tmp_path, "selection", more), *flags)
    assert live["nodes"]["relay"]["bursts_sent"] == 0
    assert live["frames_ok"] > 290
    edited = shutil.copy(SELECTION, tmp_path)
    (tmp_path / "selection.py").write_text((tmp_path / "selection.py").read_text() + "# edited\n")
    (replayed,) = json_lines("replay", edited, tmp_path / "air")
    assert replayed["frames_ok"] == live["frames_ok"]


def test_beamforming_repeats_exactly_and_loses_what_its_delay_costs():
    def gain(**options):
        (result,) = coop.loopback(BEAMFORMING, fading="static", snr_db=20, frames=4000, **options)
        return result.run.details["measures"]["gain"]

    prompt = gain()
    assert gain() == prompt
    assert 0.9 < prompt < 0.98
    assert 0.7 < gain(conference_delay_ms=90) < prompt - 0.03
    assert gain(conference_rate=2e6) > 0.9
    assert 0.7 < gain(conference_loss=0.3) < 0.98
    assert gain(conference_loss=1) > 0.8  # The leader sends alone.
    assert gain(senders=1) == pytest.approx(1)


@pytest.mark.slow
def test_the_trial_s_gain_is_that_of_a_random_walk():
    """Each pair's phases part by the variance 2 q T, and Rayleigh gains weight the pairs."""
    options = {"feedback_ms": 55, "phase_noise_degrees": 2, "snr_db": 30, "frames": 300}
    (result,) = coop.simulate(BEAMFORMING, **options)
    coherence = np.exp(-6 / 1843 * np.radians(2) ** 2 * 55_000)
    sizes = np.sqrt(np.random.default_rng(0).exponential(size=(4, 100_000)))
    alone = np.mean((sizes**2).sum(axis=0) / sizes.sum(axis=0) ** 2)
    # The offset and the drift must be learnt too, which costs a little more.
    assert -0.06 < result.counts.means["gain"] - (alone + (1 - alone) * coherence) < 0.01


def test_the_predictor_takes_up_a_jump_of_the_phase_or_of_the_offset_at_once():
    predictor, variances = runpy.run_path(BEAMFORMING)["Predictor"](), (1e-6, 1e-11)
    for jump, offset in (0, 1e-3), (0.5, 1e-3), (0.2, -4e-3):
        start = predictor.time or 0
        for time in start + 6000 * np.arange(1, 100):
            predictor.add(time, (jump + offset * time) % 1, offset, variances)
            error = predictor.at(time + 55_000)[0] - jump - offset * (time + 55_000)
            assert abs(np.sin(np.pi * error)) < 0.05


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.slow
def test_four_radios_reach_nine_tenths_of_the_ideal_gain_and_carry_a_file(tmp_path, seed):
    (sent := tmp_path / "sent").write_bytes(np.random.default_rng(seed).bytes(400_000))
    files = "--input", sent, "--output", tmp_path / "got", "--log", tmp_path / "log"
    closing_line(own_testbed(tmp_path, "beamforming"), "--seed", seed, *files)
    assert (tmp_path / "got").read_bytes() == sent.read_bytes()
    times, gains = gains_of(tmp_path / "log")
    assert 0.9 < gains[times > times[0] + 0.5].mean() < 1


@pytest.mark.slow
def test_the_gain_is_back_within_a_second_of_a_restart(tmp_path):
    testbed, log = own_testbed(tmp_path, "beamforming"), tmp_path / "log"
    with Running("testbed", testbed, "--virtual", "--seconds", 200, "--log", log) as run:
        before = run.until(lambda nodes: nodes["follower2"]["bursts_sent"] > 200)
        os.kill(before["follower2"]["pid"], signal.SIGKILL)
        back = run.until(
            lambda n: n["follower2"]["restarts"] and n["follower2"]["bursts_sent"] > 550
        )
        run.interrupt()
        run.result(130)
    started = back["follower2"]["sent_until"] - 0.04 - back["follower2"]["samples"] / 2e6
    times, gains = gains_of(log)
    assert gains[(started - 0.2 < times) & (times < started)].mean() < 0.8
    assert gains[(started + 1 < times) & (times < started + 1.25)].mean() > 0.85
    assert gains[times > started + 1].mean() > 0.9


@pytest.mark.slow
def test_the_gain_holds_through_overflows(tmp_path):
    more = "[virtual.follower2]\noverflow_every = 1\n[virtual.receiver]\noverflow_every = 1.3\n"
    flags = "--frames", 8000, "--log", tmp_path / "log"
    nodes = closing_line(own_testbed(tmp_path, "beamforming", more), *flags)["nodes"]
    assert min(nodes["follower2"]["overflows"], nodes["receiver"]["overflows"]) >= 3
    gains = gains_of(tmp_path / "log")[1][80:]
    assert np.convolve(gains, np.ones(80) / 80, "valid").min() > 0.8  # over half a second
    assert gains.mean() > 0.9

# SPDX-License-Identifier: GPL-3.0-or-later
"""The linear detectors, a user's detector, and a user's whole trial."""

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop import dsp
from helpers import ROOT, assert_refused, gaussian, gr_coop, json_lines

EXAMPLES = ROOT / "examples/plugins"


@pytest.mark.parametrize("name", ["zf", "mmse"])
@pytest.mark.parametrize(("antennas", "streams"), [(2, 2), (4, 3), (1, 1)])
def test_linear_detectors_follow_the_textbook(name, antennas, streams):
    rng = np.random.default_rng(1)
    channel, samples = gaussian(rng, antennas, streams), gaussian(rng, antennas, 50)
    noise = rng.uniform(0.05, 0.2, antennas)
    matched = channel.conj().T / noise
    inverse = np.linalg.inv(matched @ channel + np.eye(streams) * (name == "mmse"))
    errors = inverse.diagonal().real
    bias = 1 - errors if name == "mmse" else np.ones(streams)
    symbols = inverse @ matched @ samples / bias[:, None]
    expected = dsp.demap("16qam", symbols.T.ravel(), np.tile(errors / bias, 50))
    found = dsp.detect(name, "16qam", samples, channel, noise)
    assert found == pytest.approx(expected, rel=2e-3, abs=2e-3)


def errors(detector, **more):
    more = {"modulation": "16qam", "relay": "ideal", "snr_db": 17, "frames": 1500} | more
    return coop.simulate("virtual-mimo", detector=detector, **more)[0].counts.frame_errors


def test_the_detectors_rank_as_they_should():
    cancelling = f"{EXAMPLES}/cancelling.py:Cancelling"
    assert errors("ml") < errors(cancelling) < errors("mmse") < errors("zf")


def test_a_plug_in_that_takes_priors_iterates_as_ours_does():
    class Once(coop.Detector):
        def detect(self, modulation, samples, channel, noise_variance):
            return dsp.detect_ml(modulation, samples, channel, noise_variance)

    class Again(coop.Detector):
        def detect(self, modulation, samples, channel, noise_variance, priors=None):
            return dsp.detect_ml(modulation, samples, channel, noise_variance, priors)

    assert errors(Once, iterations=1) == errors("ml", iterations=1)
    assert errors(Again, iterations=4) == errors("ml", iterations=4) < errors(Once, iterations=4)


@pytest.mark.parametrize("detector", ["mmse", f"{EXAMPLES}/cancelling.py"], ids=["mmse", "plug-in"])
def test_a_link_takes_a_detector(detector):
    command = "loopback", "virtual-mimo", "--modulation", "16qam", "--snr-db", 18, "--frames", 2000
    (best,), (other,) = json_lines(*command), json_lines(*command, "--detector", detector)
    assert best["frame_errors"] < other["frame_errors"] < 800


def test_only_ml_takes_modulo_cells():
    flags = "--relay", "modulo", "--detector", "zf", "--snr-db", 9
    assert_refused(gr_coop("simulate", "virtual-mimo", *flags), "--detector", "ml")


def test_a_trial_is_swept_stored_and_drawn(tmp_path):
    trial, out = f"{EXAMPLES}/combining.py:Combining", tmp_path / "r.csv"
    flags = "--snr-db", 5, "--frames", 4000, "--branches", 1, "--branches", 2, "--out", out
    one, two = json_lines("simulate", trial, *flags)
    wrong = (1 - np.sqrt(10**0.5 / (1 + 10**0.5))) / 2
    assert one["ber"] == pytest.approx(wrong, rel=0.08)
    assert two["ber"] == pytest.approx(wrong**2 * (3 - 2 * wrong), rel=0.15)
    alone = coop.simulate(trial, snr_db=5, frames=4000, workers=1)[0]
    assert alone.counts.bit_errors == two["bit_errors"]
    assert gr_coop("plot", out, "--out", tmp_path / "r.png").returncode == 0
    assert (tmp_path / "r.png").stat().st_size > 10_000
    assert_refused(gr_coop("loopback", trial), "only be simulated")

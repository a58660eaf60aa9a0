# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio.coop import dsp
from helpers import gaussian

PILOTS = np.array([[1, 1], [1, -1]]) / np.sqrt(2)


def receptions(rng, cfo, noise):
    """P1 and P2 of eq. 16: a row for each receiver, a column for each symbol."""
    heard = np.tile(gaussian(rng, 2, 2) @ PILOTS, 2) * np.exp(2j * np.pi * cfo * np.arange(4))
    heard += noise * gaussian(rng, 2, 4)
    return heard[:, :2], heard[:, 2:]


@pytest.mark.parametrize("cfo", [-0.24, 0.0, 0.0357])
def test_mckeown_is_exact_without_noise(simd, cfo):
    first, second = receptions(np.random.default_rng(0), cfo, 0)
    assert dsp.mckeown_cfo(dsp.lag_correlation(first[0], second[0]), 2) == pytest.approx(
        cfo, abs=1e-6
    )


def test_joint_estimate_equals_mimo_estimate_when_clocks_agree(simd):
    rng = np.random.default_rng(1)
    for _ in range(100):
        first, second = receptions(rng, 0.03, 0.3)
        mimo = np.angle(np.trace(second @ first.conj().T)) / (2 * np.pi * 2)  # eq. 16
        correlations = [dsp.lag_correlation(a, b) for a, b in zip(first, second, strict=True)]
        assert dsp.joint_cfo(correlations, 2) == pytest.approx(mimo, abs=1e-6)


def test_long_lag_takes_the_alias_nearest_to_what_is_expected():
    correlation = np.exp(2j * np.pi * 0.0403 * 800)
    assert dsp.mckeown_cfo(correlation, 800, expected=0.04) == pytest.approx(0.0403, abs=1e-8)


def test_no_signal_gives_no_estimate():
    assert dsp.mckeown_cfo(0, 2, expected=0.01) == 0.01
    assert dsp.joint_cfo([np.nan], 2) == 0
    assert dsp.periodogram_cfo(np.zeros(50), centre=0.02, reach=0.1) == 0.02


def test_periodogram_reaches_the_cramer_rao_bound_on_uneven_times(simd):
    rng = np.random.default_rng(2)
    times = np.sort(rng.choice(600, 150, replace=False))
    errors = []
    for cfo in rng.uniform(-0.04, 0.04, 300):
        tone = np.exp(2j * np.pi * (cfo * times + rng.random())) + 0.3 * gaussian(rng, 150)
        errors.append(dsp.periodogram_cfo(tone, times.tolist(), reach=0.05) - cfo)
    bound = 0.09 / (2 * (2 * np.pi) ** 2 * np.sum((times - times.mean()) ** 2))
    assert 0.8 < np.mean(np.square(errors)) / bound < 1.25


@pytest.mark.parametrize("frequency", [0.0, 0.2, -0.37])
def test_interpolator_follows_a_tone_between_samples(simd, frequency):
    tone = np.exp(2j * np.pi * frequency * np.arange(300))
    places = 10.3 + 1.013 * np.arange(251)
    error = dsp.interpolate(tone, 10.3, 1.013, 251) - np.exp(2j * np.pi * frequency * places)
    assert 10 * np.log10(np.mean(abs(error) ** 2)) < -50
    with pytest.raises(ValueError, match="beyond"):
        dsp.interpolate(tone, 10.3, 1.013, 290)

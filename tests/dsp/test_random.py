# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio.coop import dsp
from scipy import stats


def test_noise_is_white_circular_gaussian(simd):
    noise = dsp.gaussian_noise(400_001, 3.0, seed=5).astype(complex)
    assert stats.kstest(abs(noise) ** 2, stats.expon(scale=3).cdf).pvalue > 0.01
    assert stats.kstest(np.angle(noise), stats.uniform(-np.pi, 2 * np.pi).cdf).pvalue > 0.01
    assert 20 < np.sum(abs(noise) ** 2 > 3 * np.log(1e4)) < 65  # 40 in the tail
    for other in noise[:-1], noise[:-1].conj():
        assert abs(np.mean(noise[1:] * other)) < 0.02


def test_noise_depends_on_seed_and_frame_alone():
    noise = dsp.gaussian_noise(100, seed=1, frame=2)
    assert np.array_equal(dsp.gaussian_noise(37, seed=1, frame=2), noise[:37])
    for seed, frame in (2, 1), (1, 3), (0, 2):
        assert not np.any(dsp.gaussian_noise(100, seed=seed, frame=frame) == noise)


def test_fading_is_independent_rayleigh_of_unit_power():
    gains = np.array([[dsp.rayleigh_gains(0, n, r) for r in (0, 1)] for n in range(5000)])
    gains = gains.reshape(-1, 4)
    assert gains.conj().T @ gains / len(gains) == pytest.approx(np.eye(4), abs=0.05)
    assert stats.kstest(abs(gains.ravel()) ** 2, "expon").pvalue > 0.01

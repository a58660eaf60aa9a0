# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio.coop import dsp
from helpers import MODULATIONS, gaussian

CHANNEL = [0.8 - 0.3j, 0.21 + 0.45j]
KINDS = [dsp.VoronoiQuantizer, dsp.TsvqQuantizer, dsp.UniformQuantizer]


def noise_free(modulation):
    points = dsp.constellation(modulation)
    return (CHANNEL[0] * points[:, None] + CHANNEL[1] * points).ravel()


def designed(quantizer, modulation="16qam", noise_variance=0.01):
    quantizer.design(modulation, CHANNEL, noise_variance)
    return quantizer


def distortion(quantizer, samples):
    return np.mean(abs(samples - quantizer.decode(quantizer.encode(samples))) ** 2)


@pytest.mark.parametrize("bits", [1, 4, 7, 9])
def test_full_search_finds_the_nearest_codeword(simd, bits):
    quantizer = designed(dsp.VoronoiQuantizer(bits))
    samples = noise_free("16qam")[:251] + 0.1 * gaussian(np.random.default_rng(0), 251)
    nearest = abs(samples[:, None] - quantizer.codebook).min(axis=1)
    found = abs(samples - quantizer.decode(quantizer.encode(samples)))
    assert found == pytest.approx(nearest, abs=2e-3)  # the grid's step is 1.3e-3


def test_lbg_codewords_are_the_centroids_of_cells_that_are_all_used():
    quantizer, points = designed(dsp.VoronoiQuantizer(7)), noise_free("16qam")
    cells = quantizer.encode(points)
    assert len(set(cells)) == 128
    centroids = [points[cells == cell].mean() for cell in range(128)]
    assert quantizer.codebook == pytest.approx(centroids, abs=3e-3)


def test_lbg_is_near_the_best_known_quantizer_of_a_gaussian():
    samples = gaussian(np.random.default_rng(0), 40000)
    quantizer = dsp.VoronoiQuantizer(4)
    quantizer.train(samples)
    # Above the rate-distortion bound, and no worse than Max's scalar quantiser on I and Q.
    assert 2**-4 < distortion(quantizer, samples) < 0.1175 * 1.02


def test_as_many_codewords_as_points_are_the_points():
    quantizer = designed(dsp.VoronoiQuantizer(4), "qpsk")
    assert quantizer.codebook == pytest.approx(noise_free("qpsk"), abs=1e-3)


def test_more_codewords_than_points_cover_the_noise():
    samples = np.tile(noise_free("qpsk"), 100) + 0.2 * gaussian(np.random.default_rng(0), 1600)
    quantizer = designed(dsp.VoronoiQuantizer(7), "qpsk", 0.04)
    assert 0.04 / 8 < distortion(quantizer, samples) < 0.04 / 2


@pytest.mark.parametrize("split", ["polar", "magnitude"])
@pytest.mark.parametrize("middle_bits", [0, 1, 3, 5])
def test_tsvq_index_is_quadrant_then_equal_groups_then_nearest(simd, middle_bits, split):
    quantizer, points = designed(dsp.TsvqQuantizer(7, middle_bits, split)), noise_free("16qam")
    indices, size = quantizer.encode(points), 2 ** (5 - middle_bits)
    assert np.array_equal(indices >> 5, np.angle(points) % (2 * np.pi) // (np.pi / 2))
    assert set(np.bincount(indices // size)) == {2 * size}
    groups = quantizer.codebook.reshape(-1, size)[indices // size]
    nearest = abs(groups - points[:, None]).min(axis=1)
    assert abs(quantizer.decode(indices) - points) == pytest.approx(nearest, abs=2e-3)


def test_tsvq_spends_one_bit_on_the_symmetry_of_bpsk():
    quantizer = designed(dsp.TsvqQuantizer(2), "bpsk")
    assert distortion(quantizer, noise_free("bpsk")) < 1e-6


@pytest.mark.parametrize(
    ("bits", "step", "error"), [(2, 1.596, 0.3634), (4, 0.9957, 0.1188), (6, 0.586, 0.03744)]
)
def test_uniform_quantizer_has_the_step_and_error_of_max_1960(bits, step, error):
    quantizer = dsp.UniformQuantizer(bits)
    quantizer.design("qpsk", [1, 0], 1)  # a deviation of 1 on each axis
    assert np.diff(np.unique(quantizer.codebook.real)) == pytest.approx(step, rel=1e-3)
    samples = np.sqrt(2) * gaussian(np.random.default_rng(0), 200000)
    assert distortion(quantizer, samples) / 2 == pytest.approx(error, rel=0.02)


@pytest.mark.parametrize(("bits", "shape"), [(5, (6, 5)), (7, (11, 11))])
def test_uniform_grid_at_odd_bits(bits, shape):
    codebook = designed(dsp.UniformQuantizer(bits)).codebook
    assert (len(set(codebook.real)), len(set(codebook.imag))) == shape


@pytest.mark.parametrize("modulation", MODULATIONS)
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("channel", [[0, 0], [1, 0], [1, 1], [1e-20, 1e10]])
def test_degenerate_channels_and_samples_give_valid_indices(kind, modulation, channel):
    for bits in 1, 3, 8:
        quantizer = kind(bits)
        quantizer.design(modulation, channel)
        assert np.isfinite(quantizer.decode(quantizer.encode([0, np.nan, np.inf, -1e30j]))).all()


@pytest.mark.parametrize("kind", KINDS)
def test_misuse_is_named(kind):
    with pytest.raises(ValueError, match="bits must be from 1 to 12, not 13"):
        kind(13)
    with pytest.raises(ValueError, match="no codebook"):
        kind(4).encode([0])
    with pytest.raises(ValueError, match="channel"):
        kind(4).design("qpsk", [np.nan, 1])
    with pytest.raises(ValueError, match="index"):
        designed(kind(4)).decode([16])

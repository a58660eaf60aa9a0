# SPDX-License-Identifier: GPL-3.0-or-later
"""Detection with priors, modulo cells and more streams, and BCJR, against brute force."""

import itertools

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop import dsp
from helpers import gaussian
from scipy.stats import norm


def scene(modulation, streams, antennas, periods=19, noise=0.1):
    rng, points = np.random.default_rng(streams), dsp.constellation(modulation)
    channel = gaussian(rng, antennas, streams) / np.sqrt(streams)
    sent = points[rng.integers(0, len(points), (streams, periods))]
    labels = np.array(list(itertools.product(range(len(points)), repeat=streams)))
    return (
        rng,
        channel,
        channel @ sent + np.sqrt(noise) * gaussian(rng, antennas, periods),
        channel @ points[labels].T,
    )


def max_log(costs, priors):
    """From the cost of each vector, by label, in each period."""
    bits = np.arange(costs.shape[1])[:, None] >> np.arange(priors.shape[1])[::-1] & 1
    costs = costs + priors @ bits.T
    llrs = [costs[:, b == 1].min(axis=1) - costs[:, b == 0].min(axis=1) for b in bits.T]
    return (np.transpose(llrs) - priors).ravel()


def distances(samples, clean, noise):
    return (abs(samples[:, :, None] - clean[:, None, :]) ** 2).sum(axis=0) / noise


@pytest.mark.parametrize(
    ("modulation", "streams", "antennas"),
    [
        ("bpsk", 1, 1),
        ("64qam", 1, 2),
        ("16qam", 2, 2),
        ("8psk", 3, 2),
        ("qpsk", 4, 8),
        ("16qam", 4, 4),
    ],
)
def test_extrinsic_llrs_are_exact(simd, modulation, streams, antennas):
    rng, channel, samples, clean = scene(modulation, streams, antennas)
    priors = 3 * rng.normal(size=(19, streams * dsp.bits_per_symbol(modulation)))
    ours = dsp.detect_ml(modulation, samples, channel, 0.1, priors.ravel())
    assert ours == pytest.approx(max_log(distances(samples, clean, 0.1), priors), abs=2e-3)


@pytest.mark.parametrize("bits", [(1,), (5,), (8,), (4, 7)], ids=str)
def test_modulo_cells_enter_with_their_exact_likelihood(simd, bits):
    _, channel, samples, clean = scene("16qam", 2, 1 + len(bits), noise=0.03)
    costs = distances(samples[:1], clean[:1], 0.03)
    modulo = {row: dsp.ModuloCells(each, 1.7) for row, each in enumerate(bits, 1)}
    for row, cells in modulo.items():
        heard = samples[row].copy()
        samples[row] = cells.cells(heard)
        for part, levels in zip((np.real, np.imag), cells.levels, strict=True):
            width = 1.7 / levels
            assert np.array_equal(part(samples[row]), np.floor(part(heard) / width) % levels)
            low = (part(samples[row]) * width)[:, None] - part(clean[row])
            gaps = abs(low + width / 2 + 1.7 * np.arange(-5, 6)[:, None, None])
            tail = norm(scale=np.sqrt(0.015)).sf
            costs -= np.log((tail(gaps - width / 2) - tail(gaps + width / 2)).sum(axis=0))
    ours = dsp.detect_ml("16qam", samples, channel, 0.03, modulo=modulo)
    assert ours == pytest.approx(max_log(costs, np.zeros((19, 8))), abs=0.06, rel=0.01)


def test_a_list_that_holds_every_vector_is_exact_and_a_short_one_keeps_the_signs():
    rng, channel, samples, _ = scene("qpsk", 3, 2)
    priors = rng.normal(size=19 * 6)
    exact = dsp.detect_ml("qpsk", samples, channel, 0.1, priors)
    assert dsp.detect_ml("qpsk", samples, channel, 0.1, priors, list_size=64) == pytest.approx(
        exact, abs=2e-3
    )

    _, channel, samples, _ = scene("16qam", 4, 4, 200, 0.02)
    exact, listed = (dsp.detect_ml("16qam", samples, channel, 0.02, list_size=k) for k in (0, 64))
    assert np.mean(np.sign(exact) == np.sign(listed)) > 0.995


@pytest.mark.parametrize(("modulation", "streams"), [("qpsk", 3), ("64qam", 4)])
def test_a_dead_channel_and_nan_give_finite_llrs(simd, modulation, streams):
    samples = np.array([[1, np.nan, np.inf]])
    for channel in np.zeros((1, streams)), np.ones((1, streams)):
        llrs = dsp.detect_ml(modulation, samples, channel, 1e-6).reshape(3, -1)
        assert np.isfinite(llrs).all()
        assert not llrs[1:].any()


def test_bcjr_equals_a_search_of_all_codewords(simd):
    words = np.array(
        [dsp.convolutional_encode(bits) for bits in itertools.product((0, 1), repeat=9)]
    )
    llrs = 4 * np.random.default_rng(0).normal(size=30)
    costs = words @ llrs
    least = [[costs[column == bit].min(initial=1e9) for bit in (0, 1)] for column in words.T]
    expected = np.clip(np.diff(least).ravel() - llrs, -1000, 1000)
    assert dsp.bcjr_extrinsics(llrs) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(("modulation", "snr_db"), [("qpsk", 5), ("16qam", 11)])
def test_iterations_on_subcarriers_gain_what_a_search_of_all_pairs_gains(modulation, snr_db):
    options = {"waveform": "ofdm", "profile": "eva", "doppler_hz": 70, "sample_rate": 1e7}
    options |= {"modulation": modulation, "snr_db": snr_db, "frames": 640}
    once, by_axes, by_pairs = (
        coop.loopback("virtual-mimo", **options, **more)[0].counts.frame_errors
        for more in ({"iterations": 1}, {}, {"list_size": 256})
    )
    assert by_axes == pytest.approx(by_pairs, rel=0.05, abs=3)
    assert by_axes < 0.7 * once

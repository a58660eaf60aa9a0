# SPDX-License-Identifier: GPL-3.0-or-later
"""Frequency-domain equalisation against dense matrices, and LTE's transport blocks."""

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop import dsp
from helpers import gaussian, through
from scipy.linalg import circulant


def dense_mmse(matrix, received, noise, variances):
    """Unbiased estimates, and the variances of their errors."""
    weights = matrix.conj().T @ np.linalg.inv(
        matrix * variances @ matrix.conj().T + noise * np.eye(len(matrix))
    )
    bias = np.diag(weights @ matrix).real
    return weights @ received / bias, 1 / bias - variances


@pytest.mark.parametrize(("size", "branches"), [(64, 1), (45, 2)])
def test_the_block_equals_the_dense_solution(simd, size, branches):
    rng = np.random.default_rng(size)
    taps, sent = gaussian(rng, branches, 7), gaussian(rng, 3, size)
    stream = np.hstack([sent[:, -6:], sent]).ravel()
    heard = [np.convolve(stream, h)[: len(stream)] + 0.3 * gaussian(rng, len(stream)) for h in taps]
    block = coop.mmse_fde(size, 6, taps.tolist(), 0.09)
    symbols, variances = through(block, *np.array(heard, np.complex64), outputs=2, chunk=17)

    matrix = np.vstack([circulant(np.pad(h, (0, size - 7))) for h in taps])
    for n, window in enumerate(np.hstack([y.reshape(3, -1)[:, 6:] for y in heard])):
        expected, errors = dense_mmse(matrix, window, 0.09, np.ones(size))
        assert symbols.items.reshape(3, -1)[n] == pytest.approx(expected, abs=1e-4)
        assert variances.items.reshape(3, -1)[n] == pytest.approx(errors, rel=1e-3)


@pytest.mark.parametrize("variances", [(1, 1), (0.3, 0.01)])
def test_two_streams_equal_the_dense_solution(simd, variances):
    rng = np.random.default_rng(0)
    taps, received = gaussian(rng, 2, 2, 37), gaussian(rng, 2, 37)
    matrix = np.block([[circulant(h) for h in row] for row in taps])
    expected, errors = dense_mmse(matrix, received.ravel(), 2, np.repeat(variances, 37))
    symbols, ours = dsp.equalize_bins(np.fft.fft(taps), np.fft.fft(received), 2, variances)
    assert symbols.ravel() == pytest.approx(expected, abs=1e-4)
    assert ours == pytest.approx(errors[::37], rel=1e-3)


@pytest.mark.parametrize("taps", [[1, 1], [0], [1e-12, -1e-12], [1] + [0] * 14 + [1]], ids=str)
def test_nulls_long_echoes_and_nan_give_finite_symbols(simd, taps):
    samples = gaussian(np.random.default_rng(0), 40).astype(np.complex64)
    samples[30] = np.nan
    symbols, variances = through(coop.mmse_fde(16, 4, taps, 0), samples, outputs=2)
    assert np.isfinite(symbols.items).all()
    assert not symbols.items[16:].any()
    assert (variances.items[16:] >= 1e12 - 1e6).all()


def test_a_channel_longer_than_a_block_is_refused():
    with pytest.raises(ValueError, match="longer than a block"):
        coop.mmse_fde(16, 4, [1] * 17, 0.1)
    with pytest.raises(ValueError, match="timing_offset must be"):
        coop.simulate("af-scfde", snr_db=10, frames=1, timing_offset=600)


@pytest.mark.parametrize(
    ("bits", "blocks"),
    [
        (10, [[40, 6, 120]]),
        (6120, [[6144, 0, 9000]]),
        (6121, [[3072, 15, 4500], [3136, 0, 4506]]),
        (9144, [[4608, 0, 6144], [4608, 0, 6144]]),
        (13000, [[4352, 24, 6000], [4352, 0, 6000], [4416, 0, 6000]]),
    ],
)
def test_transport_blocks_are_segmented_by_the_standard_and_decode(bits, blocks):
    rng = np.random.default_rng(bits)
    code = dsp.TransportCode(bits, sum(block[2] for block in blocks), 6)
    assert code.blocks == blocks
    sent = rng.integers(0, 2, bits)
    signs = 1 - 2.0 * code.encode(sent)
    decided, passed = code.decode(signs + 0.45 * rng.normal(size=len(signs)))
    assert passed
    assert np.array_equal(decided, sent)
    assert not code.decode(rng.normal(size=len(signs)))[1]


def test_each_code_block_is_its_bits_and_crc_rate_matched_without_the_fillers():
    sent = np.random.default_rng(0).integers(0, 2, 6121)
    whole = np.concatenate([np.zeros(15), dsp.append_crc24(sent, "24a")])
    mother = dsp.TurboCode(3072).encode(dsp.append_crc24(whole[:3048], "24b"))
    places = [p for p in dsp.TurboCode(3072).rate_matched(4600).sent if p >= 45 or p % 3 == 2]
    assert np.array_equal(dsp.TransportCode(6121, 9000).encode(sent)[:4500], mother[places[:4500]])

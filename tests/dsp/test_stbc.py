# SPDX-License-Identifier: GPL-3.0-or-later
"""Block codes under several offsets, against plain numpy."""

import itertools

import numpy as np
import pytest
from gnuradio.coop import dsp
from helpers import MODULATIONS, gaussian

Design = dsp.OrthogonalDesign
ALAMOUTI = Design.complex(2)


def receive(design, symbols, gains, offsets):
    columns = design.encode(symbols)
    return gains @ (np.exp(2j * np.pi * np.outer(offsets, np.arange(columns.shape[1]))) * columns)


def labels(modulation):
    bits = dsp.bits_per_symbol(modulation)
    return np.arange(2**bits)[:, None] >> np.arange(bits)[::-1] & 1


def max_log(distances, bits):
    return [distances[column == 1].min() - distances[column == 0].min() for column in bits.T]


@pytest.mark.parametrize(
    ("kind", "senders"), [("real", n) for n in range(1, 9)] + [("complex", n) for n in range(1, 5)]
)
def test_designs_are_orthogonal(kind, senders):
    design = getattr(Design, kind)(senders)
    symbols = gaussian(np.random.default_rng(0), design.symbols)
    symbols = symbols.real if kind == "real" else symbols
    columns = design.encode(symbols)
    assert np.allclose(
        columns @ columns.conj().T, np.sum(abs(symbols) ** 2) * np.eye(senders), atol=1e-5
    )
    assert design.symbols / design.periods == (0.75 if kind == "complex" and senders > 2 else 1)


def test_alamouti_is_equation_3_and_takes_whole_pairs():
    assert ALAMOUTI.encode([1 + 2j, 3 + 4j]).tolist() == [[1 + 2j, 3 + 4j], [-3 + 4j, 1 - 2j]]
    with pytest.raises(ValueError, match="multiple of 2"):
        ALAMOUTI.encode([1, 2, 3])


@pytest.mark.parametrize("modulation", MODULATIONS)
def test_demapper_and_soft_symbols_equal_brute_force(simd, modulation):
    rng, points = np.random.default_rng(0), dsp.constellation(modulation)
    symbols, variances = gaussian(rng, 37), rng.uniform(0.1, 1, 37)
    expected = np.array(
        [
            max_log(abs(y - points) ** 2 / v, labels(modulation))
            for y, v in zip(symbols, variances, strict=True)
        ]
    )
    assert dsp.demap(modulation, symbols, variances) == pytest.approx(expected.ravel(), abs=1e-4)

    chances = np.exp(-expected @ labels(modulation).T)
    chances /= chances.sum(axis=1, keepdims=True)
    means, variance = dsp.expected_symbols(modulation, expected.ravel())
    assert means == pytest.approx(chances @ points, abs=1e-4)
    assert variance == pytest.approx(
        np.mean(chances @ abs(points) ** 2 - abs(means) ** 2), abs=1e-4
    )


@pytest.mark.parametrize("modulation", MODULATIONS)
def test_ml_equals_a_search_of_all_pairs(modulation):
    rng, points = np.random.default_rng(1), dsp.constellation(modulation)
    received, gains, offsets = gaussian(rng, 10), gaussian(rng, 2), [0.04, -0.09]
    pairs = np.array(list(itertools.product(range(len(points)), repeat=2)))
    tried = np.array(
        [receive(ALAMOUTI, np.tile(points[pair], 5), gains, offsets) for pair in pairs]
    )
    distances = (abs(tried - received) ** 2).reshape(len(pairs), 5, 2).sum(axis=2) / 0.3
    expected = [max_log(d, labels(modulation)[pairs].reshape(len(pairs), -1)) for d in distances.T]
    assert ALAMOUTI.detect(modulation, received, gains, offsets, 0.3, "ml") == pytest.approx(
        np.ravel(expected), abs=1e-3
    )


@pytest.mark.parametrize("detector", ["zf", "mmse"])
@pytest.mark.parametrize("senders", [2, 3, 8])
def test_linear_detectors_equal_a_dense_solution(detector, senders):
    rng, design = np.random.default_rng(2), Design.real(senders)
    size, gains, offsets = (
        3 * design.symbols,
        gaussian(rng, senders),
        rng.uniform(-0.04, 0.04, senders),
    )
    matrix = np.array([receive(design, unit, gains, offsets) for unit in np.eye(size)]).T
    received, noise = gaussian(rng, size), 0.4
    inverse = np.linalg.inv(
        (matrix.conj().T @ matrix).real + (detector == "mmse") * noise / 2 * np.eye(size)
    )
    expected = 4 * inverse @ (matrix.conj().T @ received).real / noise / np.diag(inverse)
    assert design.detect("bpsk", received, gains, offsets, noise, detector) == pytest.approx(
        expected, rel=1e-3, abs=1e-3
    )


@pytest.mark.parametrize("senders", [3, 4])
def test_rate_three_quarter_codes_decode_under_offsets(senders):
    rng, design = np.random.default_rng(3), Design.complex(senders)
    bits, gains, offsets = (
        rng.integers(0, 2, 1200),
        gaussian(rng, senders),
        rng.uniform(-0.04, 0.04, senders),
    )
    received = receive(design, dsp.map_symbols("16qam", bits), gains, offsets)
    assert np.array_equal(design.detect("16qam", received, gains, offsets, 1e-3) < 0, bits)


@pytest.mark.parametrize("detector", ["ml", "conventional", "zf", "mmse"])
def test_a_dead_channel_or_nan_gives_llrs_of_zero(detector):
    assert not ALAMOUTI.detect("qpsk", np.ones(6), [0, 0], [0, 0], 0.1, detector).any()
    llrs = ALAMOUTI.detect(
        "qpsk", [1 + 1j, 1j, np.nan, 1, 1 + 1j, 1j], [1, 0.3], [0.01, 0], 0.1, detector
    )
    assert not llrs[4:8].any()
    assert np.isfinite(llrs).all()
    assert llrs[:4].any()


def test_offsets_of_three_senders_are_fitted(simd):
    rng, times = np.random.default_rng(4), np.cumsum(np.random.default_rng(5).integers(1, 20, 400))
    sent, gains, offsets = rng.choice([-1, 1], (3, 400)), gaussian(rng, 3), [0.04, 0.04, -0.031]
    received = gains @ (np.exp(2j * np.pi * np.outer(offsets, times)) * sent) + 0.1 * gaussian(
        rng, 400
    )
    found, turning, noise = dsp.fit_offsets(received, sent, times.tolist())
    assert turning == pytest.approx(offsets, abs=5e-6)
    assert found == pytest.approx(gains, abs=0.04)
    assert noise == pytest.approx(0.01, rel=0.15)
    assert not dsp.fit_offsets(np.full(400, np.nan), sent)[0].any()

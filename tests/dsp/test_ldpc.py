# SPDX-License-Identifier: GPL-3.0-or-later
"""5G's LDPC code, against public codewords and against belief propagation in floating point."""

import re

import numpy as np
import pytest
from gnuradio.coop import dsp
from helpers import outside_data, simd_target


def noisy(code, ebn0_db, count, seed=0):
    rng = np.random.default_rng(seed)
    bits = rng.integers(0, 2, (count, code.k), dtype=np.uint8)
    variance = code.n / code.k / 2 / 10 ** (ebn0_db / 10)
    heard = 1 - 2.0 * code.encode(bits) + np.sqrt(variance) * rng.normal(size=(count, code.n))
    return bits, (2 * heard / variance).astype(np.float32)


def test_the_encoder_gives_the_public_codewords():
    arrays = np.load(outside_data("ldpc/codewords.npz"))
    sizes = [found for name in arrays if (found := re.fullmatch(r"(k(\d+)_n(\d+))_u", name))]
    assert len(sizes) == 28
    for size in sizes:
        code = dsp.LdpcCode(int(size[2]), int(size[3]))
        assert np.array_equal(code.encode(arrays[f"{size[1]}_u"]), arrays[f"{size[1]}_x"]), size[1]


@pytest.mark.parametrize("seed", range(20))
def test_any_size_and_rate_decodes_a_clean_codeword_at_once(seed):
    rng = np.random.default_rng(seed)
    k = int(2 ** rng.uniform(5.4, 13))
    code = dsp.LdpcCode(k, int(k / rng.uniform(0.34, 0.83)))
    bits, llrs = noisy(code, 12, 1, seed)
    assert np.array_equal(code.decode(llrs[0]), bits[0])
    assert 1 <= code.iterations <= 6


def test_its_error_rate_is_within_a_tenth_of_a_decibel_of_floating_point():
    """Layered belief propagation in doubles lost 63 such frames, and 152 with 0.1 dB less."""
    code = dsp.LdpcCode(1040, 2080)
    bits, llrs = noisy(code, 1.5, 2000)
    assert 45 < (code.decode(llrs, 10) != bits).any(axis=1).sum() < 152


@pytest.mark.parametrize("target", dsp.simd_targets())
@pytest.mark.parametrize("size", [(100, 240), (1040, 2080), (5000, 7000)])
def test_every_instruction_set_decides_alike(target, size):
    code = dsp.LdpcCode(*size)
    _, llrs = noisy(code, 1, 6)
    usual = code.decode(llrs)
    with simd_target(target):
        assert np.array_equal(dsp.LdpcCode(*size).decode(llrs), usual)


@pytest.mark.parametrize("size", [(0, 10), (100, 100), (9000, 18000), (100, 10**9)])
def test_impossible_sizes_are_refused(size):
    with pytest.raises(ValueError, match="must"):
        dsp.LdpcCode(*size)

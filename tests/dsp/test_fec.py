# SPDX-License-Identifier: GPL-3.0-or-later
import itertools

import numpy as np
import pytest
from gnuradio import fec
from gnuradio.coop import dsp
from helpers import through

BITS = 778


def stock(kind, items):
    """gr-fec's terminated code. Its polynomials are (133, 171) with the bits reversed."""
    if kind == "encode":
        coder = fec.cc_encoder_make(BITS, 7, 2, [109, 79], 0, fec.CC_TERMINATED, False)
        return through(fec.encoder(coder, 1, 1), items).items
    coder = fec.cc_decoder.make(BITS, 7, 2, [109, 79], 0, -1, fec.CC_TERMINATED, False)
    return through(fec.decoder(coder, 1, 1), items).items


def random_frames(count):
    return np.random.default_rng(1).integers(0, 2, (count, BITS), dtype=np.uint8)


def test_encoder_equals_gr_fec():
    frames = random_frames(3)
    ours = np.concatenate([dsp.convolutional_encode(frame) for frame in frames])
    assert np.array_equal(stock("encode", frames.ravel()), ours)


def test_encoder_gives_the_public_wimax_vector():
    bits = np.unpackbits(np.frombuffer(bytes.fromhex("fca0a0fca0a0"), np.uint8))
    # That one is tail-biting, and has the generators in the other order.
    pairs = dsp.convolutional_encode(np.r_[bits[-6:], bits]).reshape(-1, 2)[6:-6, ::-1]
    assert np.packbits(pairs).tobytes().hex() == "19428aed21ed19428aed21ed"


def test_viterbi_decodes_gr_fec_codewords_at_least_as_well_as_gr_fec(simd):
    frames = random_frames(150)
    coded = stock("encode", frames.ravel()).reshape(len(frames), -1)
    llrs = 1 - 2.0 * coded + np.random.default_rng(2).normal(0, 0.75, coded.shape)  # 2.5 dB
    ours = np.array([dsp.viterbi_decode(frame) for frame in llrs])
    soft_bytes = np.clip(128 - 48 * np.r_[llrs.ravel(), np.zeros(64)], 0, 255).astype(np.uint8)
    theirs = stock("decode", soft_bytes).reshape(-1, BITS)

    assert len(theirs) == len(frames)
    assert 30 < np.sum(ours != frames) <= 1.1 * np.sum(theirs != frames)
    assert np.mean(np.all(ours == theirs, axis=1)) > 0.85


def test_viterbi_finds_the_likeliest_codeword(simd):
    words = np.array(list(itertools.product((0, 1), repeat=9)))
    signs = np.array([1 - 2.0 * dsp.convolutional_encode(word) for word in words])
    for llrs in np.random.default_rng(3).integers(-40, 41, (200, signs.shape[1])):
        found = 1 - 2.0 * dsp.convolutional_encode(dsp.viterbi_decode(llrs))
        assert found @ llrs == np.max(signs @ llrs)


@pytest.mark.parametrize("scale", [1e-30, 1.0, 1e30])
def test_viterbi_takes_any_scale_with_erasures_and_infinities(simd, scale):
    bits = random_frames(1)[0]
    llrs = (1 - 2.0 * dsp.convolutional_encode(bits)) * scale
    llrs[::7] = np.nan
    llrs[3::11] *= np.inf
    assert np.array_equal(dsp.viterbi_decode(llrs), bits)


def test_interleaver_permutes_and_restores():
    interleaver, values = dsp.Interleaver(1568), np.arange(1568)
    shuffled = interleaver.interleave(values)
    assert sorted(shuffled) == list(values)
    assert np.mean(abs(np.diff(shuffled))) > 450  # 523 for a random permutation
    assert np.array_equal(interleaver.deinterleave(shuffled), values)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: dsp.viterbi_decode(np.zeros(13)), "even number"),
        (lambda: dsp.viterbi_decode(np.zeros((4, 4))), "one dimension"),
        (lambda: dsp.convolutional_encode([0, 2]), "bits must be from 0 to 1"),
        (lambda: dsp.convolutional_encode([0.5]), "whole"),
        (lambda: dsp.Interleaver(4).interleave([1, 2]), "4 items"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()

# SPDX-License-Identifier: GPL-3.0-or-later
"""Every tuned kernel against its plain twin: to the bit where it works in integers."""

import os
import zlib

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop import dsp
from helpers import (
    MODULATIONS,
    assert_refused,
    gaussian,
    gr_coop,
    mix,
    payload,
    simd_target,
    through,
    transmit,
)


@pytest.fixture(params=dsp.simd_targets()[1:])
def both(request):
    def run(work):
        with simd_target("plain"):
            plain = work(np.random.default_rng(0))
        with simd_target(request.param):
            return work(np.random.default_rng(0)), plain

    return run


def test_viterbi_decides_alike_even_on_noise(both):
    def work(rng):
        sizes = [*range(12, 80, 2), 1568, 20000]
        return np.concatenate([dsp.viterbi_decode(rng.standard_cauchy(size)) for size in sizes])

    assert np.array_equal(*both(work))


def test_viterbi_decides_alike_with_its_metrics_at_their_limits(both):
    def work(rng):
        signs = 1 - 2.0 * dsp.convolutional_encode(rng.integers(0, 2, 20000))
        # The weak ones set the scale, so all the others are clipped.
        sizes = np.where(abs(np.arange(len(signs)) - 20000) < 5000, 1e-9, 1e9)
        flipped = [
            np.where(rng.random(len(signs)) < share, -signs, signs) for share in (0, 0.1, 0.5)
        ]
        return np.concatenate([dsp.viterbi_decode(sizes * each) for each in flipped])

    assert np.array_equal(*both(work))


def codebooks_and_indices(rng):
    results = []
    for modulation in MODULATIONS:
        for bits in 1, 2, 5, 7, 10:
            trees = [dsp.TsvqQuantizer(bits, middle) for middle in (0, 1, 2, 4, 6)]
            for quantizer in dsp.VoronoiQuantizer(bits), dsp.UniformQuantizer(bits), *trees:
                quantizer.design(
                    modulation, rng.integers(-99, 99, (2, 2)) @ [1 / 64, 1j / 64], 1 / 16
                )
                samples = rng.integers(-999, 999, (203, 2)) @ [1 / 256, 1j / 256]
                results += [quantizer.codebook.tobytes(), quantizer.encode(samples).tobytes()]
    return b"".join(results)


def test_codebooks_and_indices_are_identical(both):
    tuned, plain = both(codebooks_and_indices)
    assert tuned == plain


def test_codebooks_are_those_of_wire_version_3():
    """Nodes on other machines must design the same. A change here needs a new wire version."""
    assert zlib.crc32(codebooks_and_indices(np.random.default_rng(0))) == 1043808563


@pytest.mark.parametrize("modulation", MODULATIONS)
def test_detector(both, modulation):
    tuned, plain = both(
        lambda r: dsp.detect_ml(modulation, gaussian(r, 2, 99), gaussian(r, 2, 2), 0.1)
    )
    assert tuned == pytest.approx(plain, abs=1e-3)


def test_noise(both):
    tuned, plain = both(lambda rng: dsp.gaussian_noise(10007, seed=3))
    assert tuned == pytest.approx(plain, abs=2e-5)


def test_filters_rotators_and_fits_of_the_whole_air_interface(both):
    def work(rng):
        antennas = transmit(payload(16))
        heard = through(coop.radio_channel(30, receivers=1), *antennas).items
        found = through(coop.burst_synchronizer(), mix(antennas, [1, 0.5j]))
        return np.concatenate([heard, through(coop.channel_estimator(), found).items])

    tuned, plain = both(work)
    assert tuned == pytest.approx(plain, abs=0.01)


def test_a_target_that_is_not_there_is_refused():
    absent = "avx2" if "neon" in dsp.simd_targets() else "neon"
    assert_refused(gr_coop("demo", env=os.environ | {"GR_COOP_SIMD": absent}), absent)

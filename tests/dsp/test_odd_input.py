# SPDX-License-Identifier: GPL-3.0-or-later
"""Whatever the numpy bindings are given, they answer or raise."""

import contextlib
import inspect
import warnings

import numpy as np
import pytest
from gnuradio.coop import dsp
from helpers import gaussian
from hypothesis import example, given
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

rng = np.random.default_rng(0)
BITS, LLRS, SAMPLES = rng.integers(0, 2, 40), rng.normal(size=132), gaussian(rng, 32)
ROWS, CHANNEL = gaussian(rng, 2, 32), gaussian(rng, 2, 2)
ROW, TIMES = CHANNEL[0], list(range(32))


def method(make, name, size):
    """Takes the arguments of `make`, of which there are `size`, and then the method's."""
    return lambda *given: getattr(make(*given[:size]), name)(*given[size:])


def quantize(kind):
    def call(bits, channel, noise, samples, indices):
        quantizer = kind(bits)
        quantizer.design("qpsk", channel, noise)
        return quantizer.encode(samples), quantizer.decode(indices)

    return call, 4, ROW, 0.1, SAMPLES, BITS


def train(kind):
    def call(points):
        quantizer = kind(4)
        quantizer.train(points)
        return quantizer.codebook

    return call, SAMPLES


def turbo(bits, windows, llrs, iterations, more):
    decoder = dsp.TurboDecoder(dsp.TurboCode(bits), windows)
    decided = decoder.decode(llrs, iterations)
    decoder.update(more)
    return decided, decoder.iterate()


def modulo(bits, period):
    return dsp.detect_ml("qpsk", ROWS, CHANNEL, [1, 1], None, {1: dsp.ModuloCells(bits, period)})


FUNCTIONS = {
    "alamouti_error_probability": ("zf", ROW, [0.01, 0], [0.0, 0], 0.1, 10),
    "append_crc24": (BITS,),
    "bcjr_extrinsics": (LLRS,),
    "blind_offsets": (gaussian(rng, 128), 0.05),
    "convolutional_encode": (BITS,),
    "demap": ("16qam", SAMPLES, [0.1]),
    "detect": ("mmse", "qpsk", ROWS, CHANNEL, [0.1, 0.1]),
    "detect_ml": ("qpsk", ROWS, CHANNEL, [0.1, 0.1], LLRS[:128], {}, 0),
    "equalize_bins": (gaussian(rng, 2, 2, 32), ROWS, 0.1, [1.0, 1]),
    "expected_symbols": ("16qam", LLRS),
    "fit_offsets": (SAMPLES, ROWS, TIMES, 0.05),
    "gaussian_noise": (10, 1.0, 0, 0),
    "interpolate": (SAMPLES, 9.5, 1.0, 4),
    "joint_cfo": (ROW, 12.0, 0.0),
    "lag_correlation": (SAMPLES, SAMPLES),
    "map_symbols": ("qpsk", BITS),
    "mckeown_cfo": (1j, 12.0, 0.0),
    "offsets_from_training": (SAMPLES,),
    "pack_copy": ("soft", LLRS),
    "periodogram_cfo": (ROWS, TIMES, 0.0, 0.5),
    "pn_pilots": (0, 2),
    "quantize_phases": (SAMPLES, 2),
    "rayleigh_gains": (0, 0, 0, 2),
    "relayed_likelihoods": ("bpsk", 2, SAMPLES, 1j, 0.0, 1j, 0.0, 0.1),
    "rician_gains": (0, 0, 2),
    "tap_powers": ("etu", 7.68e6),
    "time_reversal_halves": (gaussian(rng, 24 * 512),),
    "turbo_decode": (dsp.TurboCode(40), [LLRS, -LLRS], 2, "24b"),
    "unpack_copy": (dsp.pack_copy("soft", LLRS), 132),
    "viterbi_decode": (LLRS,),
}
design = dsp.OrthogonalDesign.complex
CALLS = {name: (getattr(dsp, name), *given) for name, given in FUNCTIONS.items()} | {
    "interleave": (method(dsp.Interleaver, "interleave", 2), 40, 0, BITS),
    "cells": (method(dsp.ModuloCells, "cells", 2), 5, 1.0, SAMPLES),
    "plan": (lambda *given: dsp.ModuloCells.plan(*given).period, "qpsk", 4, *CHANNEL, 0.1),
    "modulo": (modulo, 5, 1.0),
    "tsvq": quantize(dsp.TsvqQuantizer),
    "voronoi": quantize(dsp.VoronoiQuantizer),
    "uniform": quantize(dsp.UniformQuantizer),
    "train tsvq": train(dsp.TsvqQuantizer),
    "train voronoi": train(dsp.VoronoiQuantizer),
    "stbc encode": (method(design, "encode", 1), 2, SAMPLES),
    "stbc detect": (method(design, "detect", 1), 2, "qpsk", SAMPLES, ROW, [0, 0], 0.1, "ml", TIMES),
    "turbo encode": (method(dsp.TurboCode, "encode", 1), 40, BITS),
    "turbo decode": (turbo, 40, 32, LLRS, 2, LLRS),
    "puncture": (lambda period: dsp.TurboCode(40).punctured(period).sent, 2),
    "rate match": (lambda *given: dsp.TurboCode(40).rate_matched(*given).sent, 100, 0, 0),
    "transport encode": (method(dsp.TransportCode, "encode", 3), 40, 132, 1, BITS),
    "transport decode": (method(dsp.TransportCode, "decode", 3), 40, 132, 1, LLRS, 2),
    "packet": (lambda bits, llrs: dsp.PacketCode(bits).decode([llrs]), 60, LLRS),
}
ODD = [
    None,
    "text",
    [],
    [[1], [1, 2]],
    -1,
    0,
    3,
    2**31 - 1,
    2**40,
    2**63,
    1e-44,
    1e38,
    np.nan,
    np.inf,
]
ANY_ARRAY = arrays.arrays(arrays.scalar_dtypes(), arrays.array_shapes(min_dims=0, min_side=0))


def attempt(name, place, value):
    function, *arguments = CALLS[name]
    arguments[place % len(arguments)] = value
    with warnings.catch_warnings(), contextlib.suppress(ValueError, TypeError):
        warnings.simplefilter("ignore")  # numpy's, about its casts
        function(*arguments)


def assert_still_works(name, before):
    function, *arguments = CALLS[name]
    np.testing.assert_equal(function(*arguments), before)


def test_every_function_is_tried():
    plain = {"simd_targets", "simd_target", "set_simd_target", "turbo_sizes"}
    plain |= {"quantizers", "detectors", "_register_measured", "_require_covered"}
    by_name = {"bits_per_symbol", "constellation"}
    functions = {name for name, value in vars(dsp).items() if inspect.isbuiltin(value)}
    assert functions - plain - by_name == set(FUNCTIONS)


@pytest.mark.parametrize("name", CALLS)
def test_odd_values_in_each_place_give_an_answer_or_an_error(name, simd):
    function, *arguments = CALLS[name]
    before = function(*arguments)
    for place, argument in enumerate(arguments):
        values = ODD
        if isinstance(argument, np.ndarray | list):
            array = np.array(argument)
            filled = [np.full(array.shape, v) for v in (0, -1, 2**31, 1e-44, 3e38, np.nan, np.inf)]
            cut = [array[..., :size] for size in (0, 1, -1)]
            values = [*ODD, *filled, *cut, array[:0], array.T, array[None], array.astype(object)]
        for value in values:
            attempt(name, place, value)
    assert_still_works(name, before)


@pytest.mark.parametrize("name", CALLS)
@given(place=st.integers(0, 7), value=ANY_ARRAY)
@example(place=0, value=np.zeros((0, 2)))
@pytest.mark.slow
def test_any_array_gives_an_answer_or_an_error(name, place, value):
    function, *arguments = CALLS[name]
    before = function(*arguments)
    attempt(name, place, value)
    assert_still_works(name, before)


@pytest.mark.parametrize("name", CALLS)
def test_strides_and_byte_order_change_nothing(name):
    def scattered(array):
        wide = np.repeat(array[..., ::-1], 2, axis=-1).astype(array.dtype.newbyteorder(), order="F")
        return wide[..., ::-2]

    function, *arguments = CALLS[name]
    others = [scattered(each) if isinstance(each, np.ndarray) else each for each in arguments]
    assert_still_works(name, function(*others))

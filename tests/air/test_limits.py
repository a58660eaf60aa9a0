# SPDX-License-Identifier: GPL-3.0-or-later
"""What the manual promises for echoes and sample clocks holds at every size that we accept."""

import functools

import numpy as np
import pytest
from gnuradio import coop
from helpers import gaussian, receive, through
from scipy.signal import resample

#: With 16QAM, neither receiver can separate the streams alone.
BOTH_NEEDED = np.array([[0.7, 0.7], [0.7j, -0.7j]])
SIZES = [128, 256, 512, 1024, 2048, 4096]


@functools.cache
def sent(modulation, bursts, frames, symbols, **options):
    source = coop.virtual_mimo_source(modulation, frames, symbols, **options)
    data = np.random.default_rng(0).integers(
        0, 256, bursts * frames * source.framer.frame_bytes(), np.uint8
    )
    antennas = np.array([each.items for each in through(source, data, outputs=2)])
    parts = np.split(antennas, bursts, axis=1)  # Uneven gaps leave each burst to the search.
    antennas = np.hstack(
        [np.pad(each, ((0, 0), (1100 + 777 * (n % 3), 0))) for n, each in enumerate(parts)]
    )
    return np.pad(antennas, ((0, 0), (900, 4000))), data


def arrives(heard, data, random, waveform="ofdm"):
    noisy = (heard + 0.008 * gaussian(random, *heard.shape)).astype(np.complex64)
    nodes = (
        coop.virtual_mimo_destination(waveform=waveform),
        coop.virtual_mimo_relay(waveform=waveform),
    )
    return np.array_equal(receive(*noisy, *nodes).items, data)


@pytest.mark.parametrize("share", [4, 8, 16])
@pytest.mark.parametrize("size", SIZES)
def test_an_equal_echo_anywhere_in_the_prefix_costs_nothing(size, share):
    prefix = size // share
    antennas, data = sent("qpsk", 4, 8, 392, waveform="ofdm", fft_size=size, cyclic_prefix=prefix)
    random = np.random.default_rng(size + share)
    special = {16, 32, 48, 64, 96, 128, 192, 256, 320, 384, 512, 640, prefix}
    failed = []
    for delay in sorted(special | set(random.integers(1, prefix, 4))):
        turns = np.exp(2j * np.pi * random.random((2, 2)))
        heard = BOTH_NEEDED @ antennas + (BOTH_NEEDED * turns) @ np.roll(antennas, delay, axis=1)
        if delay <= prefix and not arrives(heard / 2**0.5, data, random):
            failed.append(delay)
    assert not failed


def retimed(samples, ppm):
    """By a transform, whose size must change by a whole number."""
    size = -(-samples.shape[1] // 200_000) * 200_000
    padded = np.pad(samples, ((0, 0), (0, size - samples.shape[1])))
    return resample(padded, size + size * ppm // 10**6, axis=1)[:, : samples.shape[1]]


@pytest.mark.parametrize(
    ("frames", "symbols"), [(1, 196), (16, 784), (64, 2048)], ids=["short", "usual", "longest"]
)
@pytest.mark.parametrize("size", [0, *SIZES])
def test_clocks_may_be_200_ppm_apart(size, frames, symbols):
    options = {"waveform": "ofdm", "fft_size": size, "cyclic_prefix": size // 16} if size else {}
    antennas, data = sent("16qam", 1 if frames == 64 else 3, frames, symbols, **options)
    random = np.random.default_rng(size)
    waveform = options.get("waveform", "single-carrier")
    assert [
        ppm
        for ppm in (-200, -45, 20, 200)
        if not arrives(retimed(BOTH_NEEDED @ antennas, ppm), data, random, waveform)
    ] == []

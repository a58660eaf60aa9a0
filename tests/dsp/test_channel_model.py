# SPDX-License-Identifier: GPL-3.0-or-later
"""The channel's delays and motion against closed forms, and measured channels from files."""

import numpy as np
import pytest
from gnuradio import coop
from helpers import assert_refused, gaussian, gr_coop, through
from scipy.special import j0

TONES = np.r_[-28:0, 1:29] * 312_500.0


def heard(sent, receivers=1, **options):
    channel = coop.radio_channel(150, "burst", "none", antennas=1, receivers=receivers, **options)
    streams = through(channel, sent.astype(np.complex64), outputs=receivers)
    return np.array([s.items for s in (streams if receivers > 1 else [streams])])


def responses(size, seeds, receivers=8, **options):
    """In the order of an FFT's bins, for each seed and receiver."""
    period = np.fft.ifft(np.ones(size)) / 4
    runs = [heard(np.tile(period, 4), receivers, seed=seed, **options) for seed in seeds]
    return np.fft.fft(np.concatenate(runs)[:, size : 2 * size])


@pytest.mark.parametrize(
    ("profile", "rms_ns"),
    [("epa", 43), ("eva", 357), ("etu", 991), *((f"tdl-{letter}", 300) for letter in "abcde")],
)
@pytest.mark.slow
def test_the_delay_spread_is_that_of_3gpp(profile, rms_ns):
    # A small step in frequency changes the response by 2 pi step times each path's delay.
    rate = 4 / rms_ns * 1e9 if profile == "epa" else 2 / rms_ns * 1e9
    found = responses(512, range(150), profile=profile, delay_spread_ns=300, sample_rate=rate)
    band = np.fft.fftshift(found, axes=1)[:, 128:384]
    likeness = abs(np.mean(band[:, 1:] * band[:, :-1].conj()))
    likeness /= np.mean(abs(band[:, 1:]) ** 2 + abs(band[:, :-1]) ** 2) / 2
    spread = np.sqrt(-2 * np.log(likeness)) / (2 * np.pi * rate / 512)
    assert spread * 1e9 == pytest.approx(rms_ns, rel=0.07)


def test_a_moving_gain_has_the_jakes_correlation_and_runs_on():
    gains = heard(np.full(400_000, 0.25), 8, doppler_hz=2000, sample_rate=1e6)[:, 200:-200]
    power = np.mean(abs(gains) ** 2)
    for lag in (50, 120, 191, 305, 440, 560):
        found = np.mean(gains[:, lag:] * gains[:, :-lag].conj()) / power
        assert found == pytest.approx(j0(2 * np.pi * 2e-3 * lag), abs=0.04)
    assert abs(np.diff(gains)).max() < 0.06 * np.sqrt(power)
    assert np.mean(abs(gains) ** 2 < 0.1 * power) == pytest.approx(1 - np.exp(-0.1), rel=0.15)


def test_a_static_bench_has_one_channel_for_all_frames():
    rates = [
        coop.simulate("virtual-mimo", snr_db=5, frames=200, seed=seed, fading="static").fer[0]
        for seed in range(16)
    ]
    assert min(rates) < 0.02
    assert max(rates) > 0.9
    assert 0.2 < coop.simulate("virtual-mimo", snr_db=5, frames=200).fer[0] < 0.8


def two_rays(snapshots=20):
    rng = np.random.default_rng(0)
    rays = 1 + 0.5 * np.exp(-2j * np.pi * TONES * 130e-9)
    h = rays + 0.02 * gaussian(rng, snapshots, 1, 1, len(TONES))
    return {"h": h, "frequency_hz": TONES, "time_s": np.arange(snapshots) * 0.01}


def test_a_measured_channel_has_its_own_response(tmp_path):
    np.savez(tmp_path / "room.npz", **two_rays())
    (found,) = responses(64, [0], 1, profile=str(tmp_path / "room.npz"), sample_rate=20e6)
    bins = np.r_[-24:25]
    wanted = abs(1 + 0.5 * np.exp(-2j * np.pi * bins * 312_500 * 130e-9))
    assert abs(found[bins]) / abs(found[bins]).mean() == pytest.approx(
        wanted / wanted.mean(), abs=0.05
    )


@pytest.mark.parametrize(
    ("change", "word"),
    [
        ({"h": None}, "has no h"),
        ({"h": np.ones((20, 56), complex)}, "h[snapshot, receiver, antenna, tone]"),
        ({"h": np.ones((20, 1, 1, 56))}, "complex"),
        ({"h": np.full((20, 1, 1, 56), np.nan + 0j)}, "finite"),
        ({"h": np.zeros((20, 1, 1, 56), complex)}, "0 throughout"),
        ({"h": np.ones((20, 1, 2, 56)) * [[1j], [0]]}, "one antenna's"),
        ({"h": np.array([{}], object)}, "of numbers"),
        ({"frequency_hz": TONES + 2.4e9}, "from the carrier"),
        ({"frequency_hz": TONES / 1e6}, "in hertz"),
        ({"time_s": np.zeros(3)}, "time_s"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_another_layout_is_refused(tmp_path, change, word):
    np.savez(
        tmp_path / "a.npz", **{k: v for k, v in (two_rays() | change).items() if v is not None}
    )
    flags = "--snr-db", 9, "--profile", tmp_path / "a.npz"
    assert_refused(gr_coop("simulate", "virtual-mimo", *flags), "a.npz", word)

# SPDX-License-Identifier: GPL-3.0-or-later
"""What a receiver that is told nothing estimates, and what it survives."""

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop import dsp
from helpers import LEAD, PERIOD, gaussian, mix, outside_data, payload, receive, through, transmit

BURSTS = 12
GAINS = [0.9 + 0.2j, -0.3 + 0.5j]
OTHER_GAINS = [0.3 - 0.4j, 0.8 + 0.5j]


@pytest.fixture(scope="module")
def antennas():
    return transmit(payload(8 * BURSTS))


def found(samples):
    return through(coop.burst_synchronizer(), samples.astype(np.complex64))


def numbers(stream):
    return [tag["number"] for tag, _ in stream.bursts()]


def delayed(samples, delay):
    spectrum = np.fft.fft(np.r_[samples, np.zeros(1000)])
    return np.fft.ifft(spectrum * np.exp(-2j * np.pi * np.fft.fftfreq(len(spectrum)) * delay))


def noise_for(snr_db, gains=GAINS):
    return np.sqrt(2 * 0.25**2 * np.sum(np.abs(gains) ** 2) / 10 ** (snr_db / 10))


@pytest.mark.parametrize("cfo", [-0.05, 0.0, 0.0123, 0.04])
@pytest.mark.parametrize("estimator", [coop.periodogram_cfo_estimator, coop.mckeown_cfo_estimator])
def test_time_offset_channel_and_noise_are_estimated(antennas, estimator, cfo):
    samples = delayed(mix(antennas, GAINS, noise_for(20)), 123.37)
    samples *= np.exp(1j * np.pi * cfo * np.arange(len(samples)))
    stream = through(coop.channel_estimator(), through(estimator(), found(samples + 0.05)))
    tags = [tag for tag, _ in stream.bursts()]

    assert numbers(stream) == list(range(BURSTS))
    starts = (123.37 + LEAD + PERIOD * np.arange(BURSTS)) / 2
    assert [tag["time"] for tag in tags] == pytest.approx(starts, abs=0.015)
    assert [tag["cfo"] for tag in tags] == pytest.approx([cfo] * BURSTS, abs=1.5e-5)
    ratios = [tag["channel"][1] / tag["channel"][0] for tag in tags]
    assert ratios == pytest.approx([GAINS[1] / GAINS[0]] * BURSTS, abs=0.03)
    snr = np.mean([np.sum(abs(tag["channel"]) ** 2) / tag["noise_variance"] for tag in tags])
    assert 10 * np.log10(snr) == pytest.approx(20, abs=0.3)


def impaired(**fields):
    impairments = dsp.Impairments.typical()
    for name, value in fields.items():
        setattr(impairments, name, value)
    return impairments


LIMITS = {
    "carrier 0.04, clocks 40 ppm": {
        "impairments": impaired(carrier_per_symbol_rate=1000),
        "node_ppm": [20, -20, 20],
    },
    "the other way": {
        "impairments": impaired(carrier_per_symbol_rate=1000),
        "node_ppm": [-20, 20, 0],
    },
    "DC at -10 dB": {"impairments": impaired(dc_offset_db=-10)},
    "3 degrees": {"impairments": impaired(phase_noise_degrees=3)},
}


@pytest.mark.parametrize("limit", LIMITS)
def test_16qam_at_the_limits_loses_few_more_frames_than_with_perfect_radios(limit):
    antennas = transmit(payload(2400, "16qam"), "16qam")

    def lost(**options):
        heard = through(coop.radio_channel(19, **options), *antennas, outputs=2)
        delivered = receive(*heard, coop.virtual_mimo_destination(iterations=1))
        return 2400 - len(delivered.items) // 93

    perfect = lost(impairments="none")
    assert perfect > 80
    assert 0.85 * perfect < lost(**LIMITS[limit]) < 1.2 * perfect  # 0.4 dB


@pytest.mark.parametrize("level", [1e-6, 1e-3, 1.0, 3e4])
def test_any_level_works(antennas, level):
    delivered = receive(level * mix(antennas, GAINS), mix(antennas, OTHER_GAINS) / 1000)
    assert np.array_equal(delivered.items, payload(8 * BURSTS))


@pytest.mark.parametrize("samples_per_symbol", [3, 4, 8])
def test_other_oversampling_works(samples_per_symbol):
    rate = {"samples_per_symbol": samples_per_symbol}
    data = payload(24, "16qam")
    heard = through(coop.radio_channel(40, **rate), *transmit(data, "16qam", **rate), outputs=2)
    delivered = receive(
        *heard, coop.virtual_mimo_destination(**rate), coop.virtual_mimo_relay(**rate)
    )
    assert np.array_equal(delivered.items, data)


def test_header_is_read_at_3_db_from_either_antenna_alone(antennas):
    for gains in [1, 0], [0, 1]:
        bursts = mix(antennas, gains, noise_for(3, gains)).reshape(BURSTS, PERIOD)
        assert sum(numbers(found(burst)) == [n] for n, burst in enumerate(bursts)) >= BURSTS - 1


def test_locked_receiver_follows_a_fade_in_which_no_header_can_be_read(antennas):
    fade = np.repeat([1, 1, *[10 ** (-26 / 20)] * (BURSTS - 2)], PERIOD)
    stream = found(mix(antennas, GAINS, 0) * fade + mix(antennas, [0, 0], noise_for(20)))
    assert numbers(stream) == list(range(BURSTS))
    assert sum(tag.get("predicted", False) for tag, _ in stream.bursts()) >= BURSTS - 4


def test_bursts_at_irregular_times_are_all_found(antennas):
    rng = np.random.default_rng(0)
    bursts = mix(antennas, GAINS, 0).reshape(BURSTS, PERIOD)
    samples = np.concatenate([np.r_[np.zeros(rng.integers(30000)), burst] for burst in bursts])
    assert numbers(found(samples + 0.01 * gaussian(rng, len(samples)))) == list(range(BURSTS))


DAMAGE = {
    "nan": lambda part: part * np.nan,
    "inf": lambda part: part + np.inf,
    "huge": lambda part: part * 1e8,
    "lost": lambda part: part[:0],
    "repeated": lambda part: np.r_[part, part],
}


@pytest.mark.parametrize("length", [150, 1501])
@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_loses_only_the_burst_that_it_hits(antennas, damage, length):
    def hit(samples):
        before, part, after = np.split(samples, [5 * PERIOD + 900, 5 * PERIOD + 900 + length])
        return np.r_[before, DAMAGE[damage](part), after].astype(np.complex64)

    delivered = receive(hit(mix(antennas, GAINS)), hit(mix(antennas, OTHER_GAINS)))
    sent = payload(8 * BURSTS).reshape(BURSTS, -1)
    whole = {
        tag["number"]
        for tag, items in delivered.bursts()
        if np.array_equal(items, sent[tag["number"]])
    }
    assert whole >= set(range(BURSTS)) - {5}


def wifi(name):
    return (
        np.fromfile(outside_data(f"captures/{name}"), "<i2").astype(np.float32).view(np.complex64)
        / 32768
    )


@pytest.mark.parametrize(
    "samples",
    [
        lambda: np.zeros(100_000),
        lambda: np.ones(100_000),
        lambda: np.exp(0.1j * np.arange(100_000)),
        lambda: gaussian(np.random.default_rng(0), 2_000_000),
        lambda: wifi("wifi_conducted_20msps.sc16"),
        lambda: wifi("wifi_radiated_20msps.sc16"),
    ],
    ids=["silence", "dc", "tone", "noise", "wifi conducted", "wifi radiated"],
)
def test_air_without_our_bursts_gives_only_absent_marks(samples):
    stream = found(samples())
    assert stream.bursts() == []
    assert len(stream.items) == pytest.approx(len(samples()) / 8192, abs=1.1)


@pytest.mark.parametrize("name", ["wifi_conducted_20msps.sc16", "wifi_radiated_20msps.sc16"])
def test_wifi_interference_costs_only_the_bursts_that_it_overlaps(name):
    data, interference = payload(8 * 60), wifi(name)
    samples = mix(transmit(data), [0.8, 0.35j], 0.003)
    first = 20 * PERIOD + 1234
    samples[first : first + len(interference)] += 3 * interference / abs(interference).max()
    hit = range(first // PERIOD, (first + len(interference)) // PERIOD + 1)

    delivered = through(coop.virtual_mimo_destination(relays=0), samples).bursts()
    sent = data.reshape(60, -1)
    whole = {t["number"] for t, items in delivered if np.array_equal(items, sent[t["number"]])}
    assert set(range(60)) - set(hit) <= whole < set(range(60))

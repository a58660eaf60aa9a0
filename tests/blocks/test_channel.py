# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop import dsp
from helpers import PERIOD, gaussian, payload, through, transmit


def perfect(snr_db, **options):
    return coop.radio_channel(snr_db, impairments="none", receivers=1, **options)


def fitted(heard, *antennas):
    sent = np.stack(antennas, axis=1)
    gains = np.linalg.lstsq(sent, heard, rcond=None)[0]
    return gains, heard - sent @ gains


def test_snr_is_transmitted_energy_over_noise_density():
    antennas = transmit(payload(400))
    heard = through(perfect(10, fading="static", seed=3), *antennas).items
    gains, noise = fitted(heard, antennas[0].items, antennas[1].items)
    level = gains / dsp.rayleigh_gains(3, 0)
    assert level[0] == pytest.approx(level[1], rel=0.02)
    symbol_energy = sum(np.sum(abs(a.items) ** 2) for a in antennas) / (50 * 1843)
    assert symbol_energy * abs(level[0]) ** 2 / np.var(noise) == pytest.approx(10, rel=0.03)


def test_each_burst_has_the_fading_of_that_frame_in_a_simulation():
    antennas = transmit(payload(40))
    rows = [s.items.reshape(5, PERIOD) for s in (through(perfect(100), *antennas), *antennas)]
    gains = np.array([fitted(*burst)[0] for burst in zip(*rows, strict=True)])
    levels = gains / [dsp.rayleigh_gains(0, n) for n in range(5)]
    assert levels == pytest.approx(np.full((5, 2), levels[0, 0]), rel=1e-3)


def test_each_transmitter_has_its_own_carrier_and_clock():
    tone = np.ones(200_000, np.complex64)
    heard = through(
        perfect(100, transmitters=2, antennas=1, node_ppm=[10, -5, 0]), tone, tone
    ).items
    peaks = np.argsort(abs(np.fft.fft(heard[:100_000])))[-2:]
    assert sorted(np.fft.fftfreq(100_000)[peaks]) == pytest.approx([-5e-6 * 1200, 10e-6 * 1200])
    assert len(through(perfect(100, antennas=1, node_ppm=[50, 0]), tone).items) == pytest.approx(
        199_990, abs=1
    )


def test_front_end_has_the_typical_dc_image_and_converter():
    impairments = dsp.Impairments.typical()
    impairments.oscillator_ppm = impairments.start_delay_symbols = (
        impairments.phase_noise_degrees
    ) = 0
    sent = gaussian(np.random.default_rng(0), 500_000).astype(np.complex64)
    channel = coop.radio_channel(
        60, impairments=impairments, antennas=1, receivers=1, signal_power=1
    )
    heard = through(channel, sent).items
    (gain, image, dc_offset), _ = fitted(heard, sent, sent.conj(), np.ones(len(sent)))
    level = abs(gain / dsp.rayleigh_gains(0, 0)[0])
    assert -35 < 20 * np.log10(level) < -15
    assert 20 * np.log10([abs(image / gain), abs(dc_offset) / level]) == pytest.approx(
        [-45, -30], abs=0.2
    )
    assert not np.any(heard.view(np.float32) * 2048 % 1)

    loud = through(
        channel, 1000 * gaussian(np.random.default_rng(0), 999).astype(np.complex64)
    ).items
    assert (loud.real.min(), loud.real.max()) == (-1, 2047 / 2048)


def test_phase_noise_has_the_stated_rms_over_a_burst():
    impairments = dsp.Impairments()
    impairments.phase_noise_degrees = 3
    channel = coop.radio_channel(150, impairments=impairments, antennas=1, receivers=1)
    heard = through(channel, np.ones(301 * 3686, np.complex64)).items[100:][: 300 * 3686]
    variances = np.unwrap(np.angle(heard)).reshape(300, -1).var(axis=1)
    assert np.degrees(np.sqrt(variances.mean())) == pytest.approx(3, rel=0.08)

# SPDX-License-Identifier: GPL-3.0-or-later
"""The block between a cheap radio and a node."""

import numpy as np
import pytest
from gnuradio import coop
from helpers import assert_refused, gaussian, gr_coop, json_lines, payload, through, transmit
from scipy import signal

CARRIER = 2.4e9


def as_a_cheap_radio_hears(antennas, rate, ppm, gains=(0.3, 0.12j)):
    """With a DC spike as strong as the signal, in 8 bits. The resampling is scipy's and numpy's."""
    clean = np.pad(gains[0] * antennas[0].items + gains[1] * antennas[1].items, 30_000)
    dense = signal.resample_poly(clean, 64, 1, window=("kaiser", 8))
    times = np.arange(int(len(clean) * rate / 2e6) - 100) / (rate * (1 + 1e-6 * ppm))
    heard = np.interp(times * 128e6, np.arange(len(dense)), dense)
    heard *= np.exp(-2j * np.pi * 1e-6 * ppm * CARRIER * times)
    heard += 0.1 + 3e-3 * gaussian(np.random.default_rng(0), len(heard))
    return (np.round(heard * 128) / 128).astype(np.complex64)


@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
@pytest.mark.parametrize(("rate", "ppm"), [(2.048e6, 50), (2.4e6, -50), (2e6, 17), (8e6, -33)])
def test_it_finds_the_crystal_and_loses_not_even_the_first_burst(waveform, rate, ppm):
    data = payload(128)
    heard = as_a_cheap_radio_hears(
        transmit(data, "16qam", waveform=waveform, transmit="alamouti"), rate, ppm
    )
    tuner = coop.radio_tuner(rate, 2e6, CARRIER, 0, coop.burst_synchronizer(waveform=waveform))
    tuned = through(tuner, heard)
    assert (tuner.status().locked, tuner.status().ppm) == (True, pytest.approx(ppm, abs=0.1))
    destination = coop.virtual_mimo_destination(0, waveform=waveform)
    assert np.array_equal(through(destination, tuned).items, data)
    # The noise and the converter allow 23.5 dB with OFDM, and 28.3 dB with a single carrier.
    least = 23 if waveform == "ofdm" else 28
    assert destination.receiver.synchronizer.status().snr_db > least


def test_a_given_error_moves_the_search():
    heard = as_a_cheap_radio_hears(transmit(payload(16)), 2.4e6, 110)
    for guess, locked in (0, False), (80, True):
        tuner = coop.radio_tuner(2.4e6, 2e6, CARRIER, guess, coop.burst_synchronizer())
        assert len(through(tuner, heard).items) == pytest.approx(len(heard) / 1.2, rel=1e-3)
        assert tuner.status().locked == locked


def test_its_output_does_not_depend_on_how_the_stream_is_cut():
    heard = as_a_cheap_radio_hears(transmit(payload(16)), 2.048e6, -40)
    whole, cut = (
        through(
            coop.radio_tuner(2.048e6, 2e6, CARRIER, 0, coop.burst_synchronizer()),
            heard,
            chunk=chunk,
        )
        for chunk in (None, 333)
    )
    assert np.array_equal(whole.items, cut.items)


def test_a_strong_neighbour_does_not_fold_into_the_band():
    tone = np.exp(2j * np.pi * 1.3e6 / 8e6 * np.arange(40_000)).astype(np.complex64)
    assert abs(through(coop.radio_tuner(8e6, 2e6), tone).items[100:-100]).max() < 2e-3


@pytest.mark.slow
def test_replay_takes_what_rtl_sdr_writes_though_samples_were_dropped(tmp_path):
    antennas = transmit(payload(160, "16qam"), "16qam")
    for name, ppm, gains in ("own", -45, (0.3, 0.1j)), ("relay", 50, (0.1, -0.3)):
        heard = np.delete(
            as_a_cheap_radio_hears(antennas, 2.048e6, ppm, gains), np.s_[60_000:60_700]
        )
        (heard.view(np.float32) * 128 + 128).astype(np.uint8).tofile(tmp_path / name)
    command = "replay", "virtual-mimo", tmp_path / "own", tmp_path / "relay", "--format", "cu8"
    command += "--sample-rate", "2.048M"
    (line,) = json_lines(*command, "--symbol-rate", "1M", "--carrier-frequency", "2.4G")
    assert line["frames"] == 160
    assert line["frames_ok"] >= 160 - 16
    assert "--symbol-rate" in gr_coop(*command).stderr
    assert_refused(gr_coop(*command, "--symbol-rate", "2M"), "symbol-rate", "must be")

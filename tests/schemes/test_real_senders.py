# SPDX-License-Identifier: GPL-3.0-or-later
"""Our own waveforms from senders that distort, or whose phases drift apart."""

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop.running.air import LoopbackChannel
from helpers import gaussian, payload, send_frames, through

from benchmarks.distortion import frame_errors

WAVEFORMS = "single-carrier", "ofdm"


@pytest.mark.parametrize("waveform", WAVEFORMS)
@pytest.mark.parametrize("evm_db", [-15, -25])
def test_the_destination_measures_the_distortion_that_was_set(waveform, evm_db):
    options = {"waveform": waveform, "relay": "ideal"}
    result = send_frames("virtual-mimo", options, LoopbackChannel(40, evm_db=evm_db), 1600)
    assert result.details["evm_db"] == pytest.approx(evm_db, abs=0.5)


@pytest.mark.parametrize("waveform", WAVEFORMS)
def test_whitening_saves_most_of_the_frames_that_distortion_costs(waveform):
    air = LoopbackChannel(35, evm_db=-15)
    plain, whitened = frame_errors(air, 6400, modulation="16qam", relay="ideal", waveform=waveform)
    assert plain > 200
    assert whitened < plain / 4


@pytest.mark.parametrize("relay", ["tsvq", "ideal", "modulo"])
@pytest.mark.parametrize("snr_db", [12, 20])
def test_it_costs_a_clean_sender_nothing(relay, snr_db):
    """A tenth of a decibel would be 2% of the errors or more."""
    plain, whitened = frame_errors(LoopbackChannel(snr_db), 3200, modulation="16qam", relay=relay)
    assert plain > 20
    assert whitened <= 1.01 * plain


def delivered(heard, waveform="single-carrier"):
    heard = (0.3 * heard).astype(np.complex64)
    node = coop.virtual_mimo_destination(len(heard) - 1, waveform=waveform)
    relays = [through(coop.virtual_mimo_relay("ideal", waveform=waveform), x) for x in heard[1:]]
    through(node, heard[0], *relays)
    return node.deframer.counts().ok


def test_distortion_that_lets_no_frame_pass_is_found_all_the_same():
    rng = np.random.default_rng(0)
    antennas = through(coop.virtual_mimo_source("16qam"), payload(320, "16qam"), outputs=2)
    sent = np.array([antenna.items for antenna in antennas])
    sent *= 1 + np.sqrt(2 * 10**-1.6) * gaussian(rng, *sent.shape)
    heard = np.array([[1, 0.9], [0.9, 1]]) @ sent + 1e-4 * gaussian(rng, *sent.shape)
    assert delivered(heard) >= 300


@pytest.mark.parametrize(
    ("waveform", "antennas"),
    [("single-carrier", 2), ("single-carrier", 3), ("ofdm", 2), ("ofdm", 3)],
)
def test_each_antenna_s_phase_is_followed(waveform, antennas):
    """Every second antenna turns by a radian in each burst."""
    rng, bursts = np.random.default_rng(1), 12
    frames = bursts * (64 if waveform == "ofdm" else 8)
    data = rng.integers(0, 256, frames * coop.frame_bytes("16qam", antennas=antennas), np.uint8)
    source = coop.virtual_mimo_source("16qam", waveform=waveform, antennas=antennas)
    sent = np.array([antenna.items for antenna in through(source, data, outputs=antennas)])
    length = sent.shape[1] // bursts
    sent *= np.exp(1j * np.outer(np.arange(antennas) % 2, np.arange(sent.shape[1])) / length)
    gains = np.repeat(gaussian(rng, antennas, antennas, bursts), length, axis=2)
    heard = (gains * sent).sum(axis=1) + 0.02 * gaussian(rng, *sent.shape)
    assert delivered(heard, waveform) >= 0.97 * frames

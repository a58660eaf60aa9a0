# SPDX-License-Identifier: GPL-3.0-or-later
"""Errors never rise with the SNR, for any quantiser, on any channel."""

import numpy as np
import pytest
from gnuradio import coop

#: Gains that put a receiver's points on each other, and on a quantiser's boundaries.
CHANNELS = {
    "cables": np.eye(2),
    "turned cables": np.diag([1, np.exp(1j * np.pi / 4)]),
    "crossed cables": np.array([[0, 1], [np.exp(1j * np.pi / 8), 0]]),
    "hybrid": np.array([[1, 1], [1j, -1j]]) / 2**0.5,
    "splitters": np.array([[1, 0.5], [0.5, -1]]),
}


@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
@pytest.mark.parametrize("relay", ["tsvq", "voronoi", "uniform", "modulo"])
@pytest.mark.parametrize("channel", CHANNELS)
def test_errors_never_rise_with_the_snr(tmp_path, channel, relay, waveform):
    tones = np.arange(-20, 21) * 250e3
    gains = CHANNELS[channel][None, :, :, None] * (1 + 0j * tones)
    np.savez(tmp_path / "h.npz", h=gains, frequency_hz=tones, time_s=[0.0])
    options = {"profile": str(tmp_path / "h.npz"), "relay": relay, "waveform": waveform}
    rising = {}
    for modulation in "bpsk", "qpsk", "8psk", "16qam":
        results = coop.simulate(
            "virtual-mimo",
            snr_db=[10, 15, 20, 30, 45, 70, 150],
            frames=64,
            modulation=modulation,
            **options,
        )
        errors = np.array([each.counts.frame_errors for each in results])
        if any(errors > np.minimum.accumulate(errors) + 1) or errors[-1]:
            rising[modulation] = errors.tolist()
    assert not rising

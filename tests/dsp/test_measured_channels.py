# SPDX-License-Identifier: GPL-3.0-or-later
"""What a chip adds to its measurement of a channel is no multipath."""

import subprocess
import sys

import numpy as np
import pytest
from gnuradio import coop
from helpers import gaussian, measures_memory
from testbeds import write_testbed

NAME = "virtual-mimo"
SPACING = 312.5e3


def saved(path, h, bins):
    np.savez(path, h=h, frequency_hz=bins * SPACING, time_s=np.arange(len(h)))
    return path


@pytest.mark.parametrize("seed", range(12))
def test_a_flat_channel_stays_flat_however_it_is_exported(tmp_path, seed):
    random = np.random.default_rng(seed)
    size = (64, 128, 256)[seed % 3]
    bins = np.arange(size) - size // 2
    gains = gaussian(random, 100, 2, 2, 1)
    late = random.uniform(-200e-9, 200e-9, (100, 2, 1, 1))
    h = gains * np.exp(-2j * np.pi * bins * SPACING * late)
    h *= {64: 1, 128: np.where(bins > 0, 1j, 1), 256: np.where(bins >= -64, -1, 1)}[size]
    h[..., (abs(bins) > size // 2 - 6) | (abs(bins) < 1 + (size > 64))] = (0, np.nan)[seed % 2]
    order = np.fft.ifftshift(np.arange(size)) if seed % 4 < 2 else np.arange(size)
    missed = np.concatenate([h, np.zeros_like(h[:5])])
    files = (
        saved(tmp_path / "clean.npz", gains * np.ones(size), bins),
        saved(tmp_path / "chip.npz", missed[..., order], bins[order]),
    )
    given = {"modulation": "16qam", "snr_db": 20, "sample_rate": 20e6, "frames": 300}
    clean, chip = coop.simulate(NAME, profile=files, iterations=1, **given).frame_errors
    assert chip == pytest.approx(clean, abs=2)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"sample_rate": 20e6}, "band of 5313 kHz"),
        ({"sample_rate": 8e6, "waveform": "ofdm"}, "band of 5313 kHz"),
        ({"relays": 2}, "needs 3 by 2"),
        ({"tx_antennas": 3}, "needs 2 by 3"),
    ],
)
@pytest.mark.parametrize("level", ["simulate", "loopback"])
def test_a_profile_is_refused_beyond_what_it_measured(tmp_path, level, given, words):
    file = saved(tmp_path / "a.npz", np.ones((3, 2, 2, 17), complex), np.arange(-8, 9))
    with pytest.raises(ValueError, match=words):
        getattr(coop, level)(NAME, profile=file, snr_db=10, **given)


def test_so_it_is_on_virtual_radios_and_in_a_flowgraph(tmp_path):
    file = saved(tmp_path / "a.npz", np.ones((3, 1, 2, 17), complex), np.arange(-8, 9))
    with pytest.raises(ValueError, match="needs 2 by 2"):
        coop.testbed(write_testbed(tmp_path, more='profile = "a.npz"'), virtual=True)
    with pytest.raises(ValueError, match="needs 2 by 2"):
        coop.radio_channel(profile=str(file), sample_rate=2e6)


@measures_memory
def test_a_profile_loads_in_under_twice_its_size(tmp_path):
    random, bins = np.random.default_rng(0), np.arange(-49, 49)
    echoes = np.exp(-2j * np.pi * np.outer([0, 50e-9, 200e-9, 450e-9], bins * SPACING))
    h = gaussian(random, 40_000, 2, 2, 4).astype("c8") @ echoes.astype("c8")
    code = "import sys; from gnuradio import coop; coop.radio_channel(profile=sys.argv[1]);"
    code += "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    small, large = (
        int(
            subprocess.check_output(
                [sys.executable, "-c", code, saved(tmp_path / "a.npz", part, bins)]
            )
        )
        for part in (h[:10], h)
    )
    assert 1024 * (large - small) < 2 * h.nbytes

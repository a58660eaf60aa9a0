# SPDX-License-Identifier: GPL-3.0-or-later
"""Commercial Wi-Fi devices, and another project's packets, against a plain receiver."""

import runpy
from collections import Counter

import numpy as np
import pytest
from helpers import outside_data
from wifi_air import capture

REFERENCE = {
    "conducted_dot11a_6mbps": 20,
    "conducted_dot11a_24mbps": 19,
    "conducted_dot11a_48mbps": 17,
    "conducted_dot11n_7.2mbps": 17,
    "conducted_dot11n_19.5mbps": 35,
    "conducted_dot11n_65mbps": 19,
    "radiated_dot11n_6.5mbps": 50,
    "radiated_dot11n_65mbps": 8,
}


@pytest.mark.parametrize("name", REFERENCE)
def test_a_real_recording_gives_the_reference_s_frames(tmp_path, name):
    path = outside_data(f"wifi/real/{name}.sc16")
    assert len(capture(tmp_path, path, format="sc16", sample_rate=20e6)[0]) >= REFERENCE[name]


def lost(folder, names, snr_db):
    """The frames that two radios lose, which start 3 ms apart, and the conference bits."""
    sent, rng = dict(np.load(outside_data("wifi/sent.npz"))), np.random.default_rng(0)
    hear = runpy.run_path(str(outside_data("wifi/air.py")))["hear"]
    names = names or sorted({key.split("/")[0] for key in sent})
    each, gaps = [sent[f"{name}/samples"] for name in names], rng.integers(200, 4000, len(names))
    heard = [hear(each, snr_db, rng, [gaps[0] + late, *gaps[1:]]) for late in (0, 60_000)]
    frames, run = capture(folder, heard)
    wanted = Counter(bytes(sent[key]) for n in names for key in sent if key.startswith(f"{n}/fr"))
    assert not Counter(frames) - wanted
    return wanted.total() - len(frames), run.conference_bits_per_sample


def test_every_kind_of_packet_decodes(tmp_path):
    assert lost(tmp_path, [], 45)[0] == 0


@pytest.mark.parametrize(("snr_db", "share"), [(19, 0.028), (22, 0.003)])
def test_mcs_11_needs_2_db_less_than_with_a_plain_receiver(tmp_path, snr_db, share):
    frames, bits = lost(tmp_path, ["mcs11"] * 600, snr_db - 2)
    assert frames <= 600 * share
    assert bits <= 8

# SPDX-License-Identifier: GPL-3.0-or-later
"""Recordings as other programs write them and as people pass them on."""

import hashlib
import json
import shutil

import numpy as np
import pytest
from gnuradio import coop
from helpers import mix, payload, transmit
from scipy import signal
from scipy.io import wavfile

NAME, FRAMES = "virtual-mimo", 40


@pytest.fixture(scope="module")
def samples():
    antennas = transmit(payload(FRAMES, "bpsk"), transmit="alamouti")
    return np.pad(mix(antennas, [0.7, 0.7j], 0.01), 3000)


def sigmf(stem, samples, rate=2e6, captures=({},), **described):
    samples.astype("<c8").tofile(f"{stem}.sigmf-data")
    described = {f"core:{key}": value for key, value in described.items()}
    described |= {"core:datatype": "cf32_le", "core:sample_rate": rate}
    captures = [{f"core:{key}": value for key, value in each.items()} for each in captures]
    stem.with_suffix(".sigmf-meta").write_text(
        json.dumps({"global": described, "captures": captures})
    )
    return stem


def delivered(recording, **given):
    return coop.replay(NAME, recording, **given)[0].run.frames_ok


@pytest.mark.parametrize(
    ("kind", "scale", "offset"),
    [("f4", 1, 0), ("i2", 2**15, 0), ("i4", 2**31, 0), ("u1", 127, 128)],
)
def test_a_wav_file_gives_its_own_rate_and_type(samples, tmp_path, kind, scale, offset):
    pairs = samples.view("f4").reshape(-1, 2).astype(float) * scale + offset
    wavfile.write(tmp_path / "a.iq", 2_000_000, pairs.astype(kind))
    assert delivered(tmp_path / "a.iq") == FRAMES
    with pytest.raises(ValueError, match="has a sample rate of 2e"):
        delivered(tmp_path / "a.iq", sample_rate=1e6)


def test_a_wav_file_that_is_no_baseband_or_is_cut_anywhere_is_named(tmp_path):
    wavfile.write(tmp_path / "a.wav", 48_000, np.zeros(100, "i2"))
    whole = (tmp_path / "a.wav").read_bytes()
    for size in [*range(12, 46), len(whole)]:
        (tmp_path / "a.wav").write_bytes(whole[:size])
        with pytest.raises(ValueError, match="WAV"):
            delivered(tmp_path / "a.wav")


@pytest.mark.parametrize("kind", ["zip", "tar", "gztar", "bztar", "xztar"])
def test_a_folder_may_come_in_a_plain_archive(samples, tmp_path, kind):
    (tmp_path / "air").mkdir()
    sigmf(tmp_path / "air/a", samples)
    assert delivered(shutil.make_archive(tmp_path / "air", kind, tmp_path, "air")) == FRAMES


@pytest.mark.parametrize("aside", [-2.5e6, 0.4e6, 1.5e6])
def test_a_radio_may_be_tuned_aside(samples, tmp_path, aside):
    wide = signal.resample_poly(samples, 4, 1)
    wide = wide * np.exp(2j * np.pi * aside / 8e6 * np.arange(len(wide)))
    file = sigmf(tmp_path / "a", wide, 8e6, [{"frequency": 915e6 - aside}])
    assert delivered(file, symbol_rate="1M", carrier_frequency="915M") == FRAMES
    with pytest.raises(ValueError, match="outside the band"):
        delivered(file, symbol_rate="1M", carrier_frequency="925M")
    with pytest.raises(coop.FellShort, match=f"tuned to {915 - aside / 1e6:g} MHz"):
        delivered(file, symbol_rate="1M")


def test_a_gap_counts_from_a_first_capture_without_an_index(samples, tmp_path):
    spread = sigmf(tmp_path / "a", samples, 2e6, [{}, {"sample_start": 1000, "global_index": 9000}])
    coop.replay(NAME, spread, log=tmp_path / "gap")
    coop.replay(NAME, samples, sample_rate=2e6, log=tmp_path / "whole")
    gap, whole = (coop.read_bursts(tmp_path / name, "destination") for name in ("gap", "whole"))
    assert gap["time_s"] - whole["time_s"] == pytest.approx(8000 / 2e6, abs=1e-5)


@pytest.mark.parametrize(
    ("described", "words"),
    [
        ({"sha512": "0" * 128}, "sha512"),
        ({"extensions": [{"name": "packed", "optional": False}]}, "extension 'packed'"),
        ({"captures": [{"frequency": 1e9}, {"sample_start": 9, "frequency": 2e9}]}, "tuned to"),
    ],
)
def test_metadata_that_cannot_be_honoured_is_refused(samples, tmp_path, described, words):
    with pytest.raises(ValueError, match=words):
        delivered(sigmf(tmp_path / "a", samples, **described))


def test_a_collection_with_checksums_replays(tmp_path):
    samples = np.pad(mix(transmit(payload(8)), [0.7, 0.7j], 0.01), 3000)
    checksum, optional = hashlib.sha512(samples).hexdigest(), {"name": "own", "optional": True}
    for name in "ab":
        sigmf(tmp_path / name, samples, sha512=checksum, extensions=[optional])
    streams = [{"name": "a", "hash": ""}, ["b", ""]]
    file = tmp_path / "all.sigmf-collection"
    file.write_text(json.dumps({"collection": {"core:streams": streams}}))
    assert len(coop.replay(NAME, file)[0].run.details["nodes"]) == 2

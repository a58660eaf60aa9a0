# SPDX-License-Identifier: GPL-3.0-or-later
"""Recordings with the headers of versions 1 and 2, and with the silence around them cut off.

Commit 27f7bde made the SigMF recording on virtual radios. Commit c89d774 made those in `bursts`,
which are what a loopback's destination heard, in 8 bits.
"""

import gzip

import pytest
from helpers import ROOT, json_lines

FOLDER = ROOT / "tests/released/recording"


def test_a_recording_of_the_released_version_gives_its_file_whole(tmp_path):
    (result,) = json_lines("replay", "virtual-mimo", FOLDER, "--output", tmp_path / "out")
    assert (result["frames"], result["frames_ok"]) == (38, 38)
    assert (tmp_path / "out").read_bytes() == (FOLDER / "sent.txt").read_bytes()


@pytest.mark.parametrize(
    ("name", "arguments", "frames"),
    [
        ("virtual-mimo-ofdm", "virtual-mimo --waveform ofdm", 8),
        ("virtual-mimo-alamouti", "virtual-mimo", 4),
        ("virtual-mimo-3-antennas", "virtual-mimo", 4),
        ("alamouti", "alamouti", 4),
        ("alamouti-ofdm", "alamouti --waveform ofdm", 4),
        ("quantize-forward", "quantize-forward", 2),
        ("af-scfde", "af-scfde", 2),
    ],
)
def test_each_kind_of_old_burst_replays(tmp_path, name, arguments, frames):
    packed = ROOT / f"tests/released/bursts/{name}.ci8.gz"
    (tmp_path / "old").write_bytes(gzip.decompress(packed.read_bytes()))
    flags = "--format", "ci8", "--sample-rate", 2e6
    (result,) = json_lines("replay", *arguments.split(), tmp_path / "old", *flags)
    assert (result["frames"], result["frames_ok"]) == (frames, frames)
    # A header that was made again in the wrong version would leave errors in the known symbols.
    assert result["limited_by"] == "noise"

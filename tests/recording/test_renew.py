# SPDX-License-Identifier: GPL-3.0-or-later
"""Real bursts of the RENEW platform, against a plain receiver with fixed whitening."""

import numpy as np
import pytest
from foreign_air import RENEW, error_rate
from helpers import json_lines, outside_data

#: Symbol error rates with two receivers, with all, and with all and relays of 8 uniform bits.
REFERENCE = {
    "two_16qam_a": (0.25, 0.134, 0.164),
    "two_16qam_b": (0.134, 0.045, 0.061),
    "two_qpsk": (0, 0, 0),
    "one_16qam": (0.0045, 0.0045, 0.0077),
}
RELAYS = "--relay ideal --relays 1", "--relay ideal", "--relay tsvq --relay-bits 8"


@pytest.mark.parametrize("name", REFERENCE)
def test_it_makes_no_more_errors_than_the_reference(tmp_path, name):
    path = outside_data(f"renew/{name}.npz")
    receivers, sent = len(np.load(path)["samples"]), np.load(path)["sent"]
    flags = "--waveform", RENEW, "--modulation", name.split("_")[1], "--tx-antennas", len(sent)
    flags += "--dump", tmp_path / "dump.npz"
    for relays, reference in zip(RELAYS, REFERENCE[name], strict=True):
        (result,) = json_lines("replay", "virtual-mimo", path, *flags, *relays.split())
        assert result["receivers"] == (2 if "--relays" in relays else receivers)
        decided = np.load(tmp_path / "dump.npz")["symbols"]
        assert error_rate(decided, sent.reshape(len(sent), -1).T) <= reference

# SPDX-License-Identifier: GPL-3.0-or-later
"""The same seed gives the same errors, from one commit to the next."""

import json
from pathlib import Path

import pytest
from gnuradio import coop
from gnuradio.coop.loopback import LoopbackChannel, send_frames

COUNTS = json.loads(Path(__file__).with_name("seeded_counts.json").read_text())


@pytest.mark.parametrize("case", COUNTS, ids=lambda case: f"{case['scheme']}-{case['level']}")
def test_seeded_counts_stay(case):
    """Another CPU rounds differently, which may tip a frame or two."""
    scheme, options, snr_db, frames = (case[k] for k in ("scheme", "options", "snr_db", "frames"))
    if case["level"] == "simulate":
        found = coop.simulate(scheme, snr_db=snr_db, frames=frames, **options)[0].counts
        assert found.bit_errors == pytest.approx(case["bit_errors"], rel=0.02)
    else:
        found = send_frames(scheme, options, LoopbackChannel(snr_db), frames)
    assert found.frame_errors == pytest.approx(case["frame_errors"], abs=2)

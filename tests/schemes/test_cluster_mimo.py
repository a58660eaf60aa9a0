# SPDX-License-Identifier: GPL-3.0-or-later
"""Error rates against an independent simulation, and files across the link."""

import random

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop import dsp
from gnuradio.coop.running.air import LoopbackChannel
from helpers import assert_refused, gr_coop, json_lines, needs_real_time, send_frames
from testbeds import closing_line, write_testbed

NAME = "cluster-mimo"


def simulate(snr_db, frames, **options):
    return coop.simulate(
        NAME, conventions="paper", snr_db=snr_db, frames=frames, workers=1, **options
    )


@pytest.fixture
def file(tmp_path):
    """A short one, since each packet waits for its ACK."""
    (tmp_path / "in").write_bytes(random.Random(1).randbytes(15_000))
    return tmp_path / "in"


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"senders": 1, "receivers": 1}, 0.58),
        ({"senders": 1}, 0.12),
        ({"transmit": "simulcast"}, 0.22),
        ({"combining": "vote"}, 0.33),
        ({}, 2.9e-2),
    ],
    ids=str,
)
@pytest.mark.slow
def test_error_rates_at_0_db_are_the_expected_ones(options, expected):
    better, worse = simulate([0.4, -0.4], 3000, **options).fer  # two of their standard errors
    assert min(better, worse) < expected < max(better, worse)


@pytest.mark.slow
def test_tracking_is_within_half_a_db_of_known():
    known, tracking = simulate(0.4, 5000).fer[0], simulate(0.9, 5000, estimator="tracking").fer[0]
    assert tracking < known


def test_the_papers_estimators_rank_as_it_says_on_short_packets_only():
    none, single, iterative = simulate(
        20, 3000, packet_bytes=4, estimator=["none", "single-pass", "iterative"]
    ).ber
    assert none == pytest.approx(0.42, abs=0.03)
    assert 0.05 < single < 0.2  # a floor
    assert iterative < 1e-3
    assert simulate(20, 300, estimator="iterative").ber[0] == pytest.approx(0.44, abs=0.03)


def test_pilots_are_shifts_of_a_maximal_sequence():
    pilots = np.array([dsp.pn_pilots(sender, 3).real for sender in range(3)])
    assert np.array_equal(pilots[:, 0], pilots[:, 31])
    assert np.array_equal(pilots[2, :31], np.roll(pilots[0, :31], -20))
    assert np.array_equal(pilots[:, :31] @ pilots[:, :31].T, 32 * np.eye(3) - 1)


def test_a_copy_holds_decisions_and_their_reliability_or_soft_values():
    llrs = np.tile([3, -3, 3], 7)
    assert dsp.unpack_copy(dsp.pack_copy("code", llrs), 21) == pytest.approx(llrs, rel=1e-3)
    assert dsp.unpack_copy(dsp.pack_copy("soft", [8, -1, 0.5]), 3) == pytest.approx(
        [8, -1, 0.5], abs=0.04
    )
    assert dsp.unpack_copy(b"short", 21) is None
    assert dsp.unpack_copy(b"\xff" * 7, 21) is None


@pytest.mark.slow
def test_a_file_crosses_loopback_by_retransmissions(tmp_path, file):
    (line,) = json_lines(
        "loopback", NAME, "--snr-db", 0.5, "--input", file, "--output", tmp_path / "out"
    )
    assert (tmp_path / "out").read_bytes() == file.read_bytes()
    assert line["mac"]["transmissions"] > line["frames"] == line["frames_ok"]


@pytest.mark.parametrize(
    "options", [{"senders": 8, "receivers": 1}, {"senders": 1, "combining": "soft"}], ids=str
)
def test_other_groups_work(options):
    assert send_frames(NAME, options | {"packet_bytes": 40}, LoopbackChannel(8), 12).frames_ok == 12


def test_packets_that_cannot_cross_are_given_up_and_counted():
    result = send_frames(
        NAME, {"retries": 0, "senders": 1, "receivers": 1}, LoopbackChannel(-30), 1
    )
    assert (result.frame_errors, result.details["mac"]["given_up"]) == (1, 1)


def test_a_genie_is_refused_on_a_link():
    assert_refused(gr_coop("loopback", NAME, "--estimator", "known"), "no node could")


@needs_real_time
@pytest.mark.slow
def test_a_file_crosses_the_testbed_by_retransmissions_and_its_recordings_replay(tmp_path, file):
    testbed = write_testbed(
        tmp_path, ('group = "standing"', ""), ("snr_db = 10", "snr_db = 2"), name=NAME
    )
    nodes = closing_line(
        testbed, "--input", file, "--output", tmp_path / "out", "--record", tmp_path / "heard"
    )["nodes"]
    assert (tmp_path / "out").read_bytes() == file.read_bytes()
    assert nodes["source"]["mac"]["retries"] > 0
    assert nodes["helper"]["bursts_sent"] > 0.8 * nodes["source"]["mac"]["transmissions"]
    assert nodes["destination"]["misalignment"] < 0.15

    recordings = [tmp_path / f"heard/{name}.sigmf-meta" for name in ("destination", "partner")]
    json_lines("replay", NAME, *recordings, "--output", tmp_path / "again")
    assert (tmp_path / "again").read_bytes() == file.read_bytes()

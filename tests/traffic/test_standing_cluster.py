# SPDX-License-Identifier: GPL-3.0-or-later
"""The cluster with groups that stand, and many packets in flight."""

import pytest
from helpers import json_lines
from testbeds import closing_line, write_testbed


def test_a_file_crosses_loopback_with_a_packet_in_every_slot(tmp_path, file):
    flags = "--group", "standing", "--snr-db", 2, "--input", file, "--output", tmp_path / "out"
    (line,) = json_lines("loopback", "cluster-mimo", *flags)
    assert (tmp_path / "out").read_bytes() == file.read_bytes()
    assert line["retries"] > 0 == line["given_up"]
    assert line["goodput_bps"] > 300_000


@pytest.mark.slow
def test_helpers_and_partners_each_save_retries():
    def retries(senders, receivers):
        flags = "--senders", senders, "--receivers", receivers, "--snr-db", 5, "--frames", 300
        return json_lines("loopback", "cluster-mimo", "--group", "standing", *flags)[0]["retries"]

    assert retries(1, 1) > 1.5 * max(retries(3, 1), retries(1, 3))


@pytest.mark.slow
def test_the_example_needs_few_retries_and_its_helper_stays_locked(tmp_path):
    line = closing_line(write_testbed(tmp_path, name="cluster-mimo"), "--frames", 400)
    assert (line["acknowledged"], line["given_up"]) == (400, 0)
    assert line["retries"] < 20
    helper = line["nodes"]["helper"]
    assert helper["bursts_sent"] - helper["probes"] >= 400
    assert line["goodput_bps"] > 200_000


@pytest.mark.slow
def test_unpaced_runs_repeat_exactly(tmp_path):
    testbed = write_testbed(tmp_path, name="cluster-mimo")
    runs = [closing_line(testbed, "--frames", 200, "--snr-db", 2) for _ in range(2)]
    first, second = ([run[key] for key in ("frames", "frames_ok", "retries")] for run in runs)
    assert first == second
    assert runs[0]["retries"] > 10

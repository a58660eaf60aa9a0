# SPDX-License-Identifier: GPL-3.0-or-later
"""A limit on the size of files stands in for a disk that fills up."""

import os
import resource
import subprocess
from pathlib import Path

from helpers import ROOT, assert_refused, gr_coop, json_lines


def on_full_disk(limit, *arguments):
    def fill():
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    # Under this limit Python would cache a truncated module, and later imports of it would fail.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    result = gr_coop(*arguments, preexec_fn=fill, env=environment)
    assert result.returncode in (1, 2), result.stderr
    assert "File too large" in result.stderr
    assert "Traceback" not in result.stderr
    return result.stderr


def test_results_keep_their_rows_and_the_run_resumes(tmp_path):
    sweep = "simulate", "virtual-mimo", "--snr-db", "0:20:1", "--frames", 200, "--workers", 1
    on_full_disk(4000, *sweep, "--out", tmp_path / "r.csv")
    kept = (tmp_path / "r.csv").read_text()
    assert kept.count("gr-coop-3-counts\n") == kept.count("\n") - 1 > 2
    resumed = json_lines(*sweep, "--out", tmp_path / "r.csv")
    assert [r["bit_errors"] for r in resumed] == [r["bit_errors"] for r in json_lines(*sweep)]
    assert (tmp_path / "r.csv").read_text().startswith(kept)


def test_an_old_output_stays_and_what_arrived_is_kept(file, tmp_path):
    (tmp_path / "out").write_text("old")
    link = "loopback", "virtual-mimo", "--snr-db", 50
    on_full_disk(50_000, *link, "--input", file, "--output", tmp_path / "out")
    assert (tmp_path / "out").read_text() == "old"
    assert (tmp_path / "out.partial").read_bytes() == file.read_bytes()[:50_000]


def test_an_old_picture_stays(tmp_path):
    results, picture = tmp_path / "r.csv", tmp_path / "p.png"
    json_lines("simulate", "virtual-mimo", "--snr-db", "0:4:2", "--frames", 20, "--out", results)
    picture.write_text("old")
    on_full_disk(2000, "plot", results, "--out", picture)
    assert picture.read_text() == "old"
    assert sorted(tmp_path.iterdir()) == [picture, results]


def test_no_key_file_stays_to_block_the_next_try(tmp_path):
    assert "k.key" in on_full_disk(20, "keys", tmp_path / "k.key")
    assert not list(tmp_path.iterdir())
    assert gr_coop("keys", tmp_path / "k.key").returncode == 0


def test_a_temporary_file_that_cannot_be_written_fails_the_run():
    recording = ROOT / "tests/released/recording"
    said = on_full_disk(20_000, "replay", "virtual-mimo", recording, "--symbol-rate", "1M")
    assert "temporary file" in said


def test_a_full_standard_output_fails_the_run():
    with Path("/dev/full").open("w") as full:
        pipes = {"capture_output": False, "stdout": full, "stderr": subprocess.PIPE}
        result = gr_coop("simulate", "virtual-mimo", "--snr-db", 5, "--frames", 5, **pipes)
    assert_refused(result, "No space")

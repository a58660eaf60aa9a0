# SPDX-License-Identifier: GPL-3.0-or-later
"""Interrupts, damaged files, users' text, and other users of the host."""

import csv
import os
import random
import signal
import subprocess
import sys
import time
import warnings
import xml.dom.minidom
from dataclasses import replace
from pathlib import Path

import pytest
from gnuradio import coop
from gnuradio.coop.measuring import log
from gnuradio.coop.measuring.profile import profile_of
from gnuradio.coop.sweep import store
from gnuradio.coop.sweep.results import Result
from helpers import GR_COOP, assert_refused, gr_coop, wait_for

NAME = "virtual-mimo"


@pytest.mark.parametrize("delay", [0, 0.05, 0.1, 0.2, 0.3, 0.5])
def test_ctrl_c_gives_130_from_the_moment_that_our_code_starts(delay):
    command = *GR_COOP, "simulate", NAME, "--snr-db", "4", "--seconds", "100"
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as run:
        wait_for(lambda: "numpy" in Path(f"/proc/{run.pid}/maps").read_text())
        time.sleep(delay)
        run.send_signal(signal.SIGINT)
        assert "Traceback" not in run.communicate(timeout=30)[1]
    assert run.returncode == 130


@pytest.mark.parametrize("then", ["pass", "raise ImportError from None"])
def test_an_interrupt_that_a_plug_in_swallows_still_ends_the_run(tmp_path, then):
    (tmp_path / "t.py").write_text(
        "import signal\nfrom gnuradio import coop\n"
        f"try: signal.raise_signal(signal.SIGINT)\nexcept BaseException: {then}\n"
        "class T(coop.Trial):\n    frame_bits = 1\n    def frame(self, snr_db, random): return 0\n"
    )
    result = gr_coop("simulate", tmp_path / "t.py", "--snr-db", 0, "--seconds", 100, timeout=30)
    assert (result.returncode, result.stderr.strip()) == (130, "gr_coop: interrupted")


def test_a_log_that_is_damaged_anywhere_is_read_or_refused(tmp_path):
    coop.loopback(NAME, waveform="ofdm", frames=128, log=tmp_path)
    path, chance, refused = tmp_path / "destination.bursts", random.Random(0), 0
    whole = path.read_bytes()
    places = [n for n in range(len(whole)) if whole[n : n + 4].isascii()]
    for place in chance.sample(places, 500):
        path.write_bytes(
            whole[:place] + chance.choice(b"0a(, ").to_bytes(1, "big") + whole[place + 1 :]
        )
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                coop.read_bursts(tmp_path, "destination")
                profile_of(tmp_path)
        except ValueError:
            refused += 1
    assert refused > 50


def test_a_log_has_one_writer_and_a_limit(tmp_path):
    with log.claimed_logs(tmp_path, ["destination"], ""):
        assert_refused(gr_coop("loopback", NAME, "--log", tmp_path), "another run")
    assert not list(tmp_path.iterdir())
    with (tmp_path / "destination.bursts").open("wb") as file:
        file.truncate(log.MAX_BYTES + 1)
    assert_refused(gr_coop("profile", tmp_path, "-o", tmp_path / "a.npz"), "4 GB")


def test_merging_looks_at_each_row_a_few_times(tmp_path, monkeypatch):
    (first,) = coop.simulate(NAME, snr_db=30, frames=10)
    rows, looks = [replace(first, first_frame=10 * n) for n in range(2000)], []
    with store.Store(tmp_path / "a.csv") as file:
        for row in rows[::2]:
            file.append(row)
        end = Result.end_frame
        monkeypatch.setattr(Result, "end_frame", property(lambda r: looks.append(0) or end.fget(r)))
        assert file.lacking(rows) == rows[1::2]
    assert len(looks) < 40 * len(rows)


@pytest.mark.parametrize("text", ["a\x1b[2Jb", "a\x9b2J\x07", "=1+1", "@a\uffff"])
@pytest.mark.parametrize("column", ["label", "scheme", "software", "setting"])
def test_text_from_a_results_file_stays_text(tmp_path, column, text):
    source, merged, figure = tmp_path / "a.csv", tmp_path / "b.csv", tmp_path / "a.svg"
    coop.loopback(NAME, snr_db=[8, 9], frames=40, out=source)
    rows = list(csv.DictReader(source.read_text().splitlines()))
    rows[0][column] = text
    with source.open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    found = coop.load(source)
    with store.Store(merged) as file:
        for row in found:
            file.append(row)
    assert [(r.point, r.software) for r in coop.load(merged)] == [
        (r.point, r.software) for r in found
    ]
    cells = [cell for row in csv.reader(merged.read_text().splitlines()) for cell in row]
    assert not any(cell.startswith(("=", "@")) for cell in cells)
    assert all(line.isprintable() for line in repr(found).splitlines() + cells)
    coop.plot(found, figure, title=text)
    assert xml.dom.minidom.parse(str(figure))


def test_a_message_has_no_control_codes():
    assert_refused(gr_coop("plot", "no\x1b[2J\nsuch.csv"), r"no\x1b[2J\nsuch.csv")


@pytest.mark.parametrize("trap", ["readable", "link", "fifo", "folder", "another's"])
def test_a_name_that_is_taken_in_shared_memory_is_passed_over(tmp_path, trap):
    taken = Path(f"/dev/shm/gr_coop.test-{os.getpid()}")
    if trap == "another's" and os.geteuid():
        pytest.skip("only root can give a file away")
    make = {
        "link": lambda: taken.symlink_to(tmp_path / "a"),
        "fifo": lambda: os.mkfifo(taken, 0o600),
    }
    (make | {"folder": taken.mkdir}).get(
        trap, lambda: taken.touch(0o644 if trap == "readable" else 0o600)
    )()
    try:
        if trap == "another's":
            os.chown(taken, 65534, 65534)
        with os.fdopen(coop.conference._open_private(taken.name)) as file:
            assert os.fstat(file.fileno()).st_ino == Path(f"{taken}~1").stat().st_ino
        assert not (tmp_path / "a").exists()
    finally:
        taken.rmdir() if trap == "folder" else taken.unlink()
        Path(f"{taken}~1").unlink(missing_ok=True)


JOIN = """
import os, sys, time
from gnuradio import coop
os.seteuid(int(sys.argv[2]))
link = coop.conference_link(1, connect="127.0.0.1:" + sys.argv[1])
while not (link.counts().refused or link.peer(0).connected):
    time.sleep(0.01)
print(link.peer(0).connected)
if os.geteuid():
    os.unlink(f"/dev/shm/gr_coop.keys-{os.geteuid()}")
"""


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can act as another user")
def test_a_link_without_keys_admits_only_its_own_user():
    home = coop.conference_link(0, listen="127.0.0.1:0")
    for user, joined in (65534, b"False\n"), (0, b"True\n"):
        command = sys.executable, "-c", JOIN, str(home.port), str(user)
        assert subprocess.check_output(command, timeout=30) == joined

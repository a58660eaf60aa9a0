# SPDX-License-Identifier: GPL-3.0-or-later
"""Input without an end, and faults of our own."""

import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from gnuradio.coop.files import transfer
from gnuradio.coop.messages import warning_if_slow
from helpers import assert_refused, gr_coop
from testbeds import write_testbed


@pytest.mark.parametrize("name", ["/dev/urandom", "/dev/zero", "-"])
def test_an_endless_device_is_refused_by_name(tmp_path, name):
    with Path("/dev/zero").open("rb") as zeros:
        result = gr_coop(
            "loopback", "virtual-mimo", "--input", name, "--output", tmp_path / "o", stdin=zeros
        )
    assert_refused(result, "standard input" if name == "-" else name, "without an end")
    assert not list(tmp_path.iterdir())


def test_an_endless_pipe_is_copied_only_up_to_a_limit(monkeypatch):
    monkeypatch.setattr(transfer, "_LONGEST_COPY", 3_000_000)
    with (
        subprocess.Popen(["yes"], stdout=subprocess.PIPE) as writer,
        pytest.raises(ValueError, match="has not ended within the 3 MB"),
        transfer.readable(Path(f"/dev/fd/{writer.stdout.fileno()}"), again=True),
    ):
        pass


def test_a_long_wait_says_what_it_waits_for(monkeypatch):
    told, done = [], threading.Event()
    monkeypatch.setattr("warnings.warn", lambda text, stacklevel: (told.append(text), done.set()))
    with warning_if_slow("waiting for a pipe", 0):
        done.wait()
    assert told == ["waiting for a pipe"]


def test_keys_in_the_home_of_nobody_are_refused(tmp_path):
    testbed = write_testbed(tmp_path, ('# keys = "', 'keys = "~nosuchuser/'))
    assert_refused(gr_coop("testbed", testbed, "--virtual"), "conference.keys", "~nosuchuser")


@pytest.mark.parametrize("asked", ["", "1"])
@pytest.mark.parametrize(
    ("bug", "words"), [("{}['lost']", "KeyError: 'lost'"), ("marshal.loads(b'')", "EOFError")]
)
def test_a_bug_is_one_line_with_a_status_of_its_own(tmp_path, asked, bug, words):
    code = "import marshal; from gnuradio.coop.files import keys;"
    code += f"keys.write_new_keys = lambda path: {bug};"
    code += "from gnuradio.coop.cli.main import main; main()"
    result = subprocess.run(
        [sys.executable, "-c", code, "keys", tmp_path / "k"],
        env=os.environ | {"GR_COOP_TRACEBACK": asked},
        capture_output=True,
        text=True,
        check=False,
    )
    *before, last = result.stderr.splitlines()
    assert result.returncode == 70
    assert words in last
    assert "report" in last
    assert before[:1] == (["Traceback (most recent call last):"] if asked else [])

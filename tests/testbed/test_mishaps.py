# SPDX-License-Identifier: GPL-3.0-or-later
"""Testbeds that are hung up on, that are short of room, or whose nodes are set up differently."""

import os
import pty
import shlex
import shutil
import signal
import subprocess
import sys
from types import SimpleNamespace

import pytest
from gnuradio.coop.flowgraph import RadioError
from gnuradio.coop.running.job import Job
from gnuradio.coop.running.supervisor import Supervisor
from gnuradio.coop.testbeds.config import read_testbed
from gnuradio.coop.testbeds.hosts import PortClaims, virtualize
from helpers import GR_COOP, wait_for
from testbeds import Running, closing_line, needs_namespaces, shared_memory, write_testbed


@pytest.mark.parametrize("ending", ["closed terminal", signal.SIGHUP, signal.SIGTERM], ids=str)
@pytest.mark.slow
def test_a_hang_up_keeps_what_came_and_leaves_nothing_hidden(tmp_path, ending):
    testbed = write_testbed(tmp_path)
    with (tmp_path / "in").open("wb") as file:
        file.truncate(10**8)
    command = *GR_COOP, "testbed", testbed, "--virtual", "--input", "in", "--output", "out"
    ours, theirs = pty.openpty()
    terminal = {"stdin": theirs, "stdout": theirs, "stderr": theirs}

    def scratch_has_bytes():
        os.read(ours, 1 << 16)  # The table of the nodes is drawn several times a second.
        return any(path.stat().st_size > 100_000 for path in tmp_path.glob(".gr_coop-*"))

    with subprocess.Popen(["setsid", "--ctty", *command], cwd=tmp_path, **terminal) as run:
        os.close(theirs)
        wait_for(scratch_has_bytes)
        if ending == "closed terminal":
            os.close(ours)
        else:
            os.killpg(run.pid, ending)
            os.kill(run.pid, ending)  # A shell passes the signal on as well.
            with pytest.raises(OSError, match="Input/output"):  # All have closed the terminal.
                list(iter(lambda: os.read(ours, 1 << 16), b""))
            os.close(ours)
    assert run.returncode == 130
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in", "out.partial", "testbed.toml"]
    assert not shared_memory(testbed)


def test_nohup_keeps_its_effect():
    code = "import signal\nfrom gnuradio.coop.interrupts import interruptible\n"
    code += "with interruptible(): signal.raise_signal(signal.SIGHUP); print('alive')"
    assert subprocess.check_output(["nohup", sys.executable, "-c", code]) == b"alive\n"


def test_testbeds_that_have_not_yet_started_get_ports_and_airs_of_their_own(tmp_path):
    testbed = read_testbed(write_testbed(tmp_path, ('"127.0.0.1" ', '"127.0.0.1:5699" ')))
    claims = PortClaims(), PortClaims()
    first, second = (virtualize(testbed, {}, each).nodes for each in claims)
    assert len({node.address for node in first + second}) == 6
    assert first[0].device != second[0].device


@needs_namespaces
@pytest.mark.slow
def test_a_testbed_in_another_network_namespace_has_its_own_air(tmp_path):
    testbed = write_testbed(tmp_path)
    command = shlex.join([*GR_COOP, "testbed", str(testbed), "--virtual", "--frames", "8"])
    with Running("testbed", testbed, "--virtual", "--paced", "--seconds", 200) as run:
        run.until(lambda nodes: nodes["destination"]["frames_ok"])
        subprocess.run(["unshare", "-n", "sh", "-c", f"ip link set lo up && {command}"], check=True)


def test_too_little_shared_memory_is_named(tmp_path, monkeypatch):
    testbed = virtualize(read_testbed(write_testbed(tmp_path, name="alamouti")), {}, None)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=10**7))
    with pytest.raises(RadioError, match="need 18 MB of /dev/shm, which has 10 MB"):
        Supervisor(testbed, list(testbed.nodes), Job(frames=8)).run(None, lambda: None)


def test_a_shells_pipe_is_sent_to_a_folder_whose_name_is_not_utf_8(tmp_path):
    folder = tmp_path / os.fsdecode(b"caf\xe9")
    folder.mkdir()
    reading, writing = os.pipe()
    os.write(writing, b"hello")
    os.close(writing)
    flags = "--input", f"/dev/fd/{reading}", "--output", folder / "out", "--record", folder
    result = closing_line(write_testbed(tmp_path), *flags, "--snr-db", 50, pass_fds=[reading])
    os.close(reading)
    assert (folder / "out").read_bytes() == b"hello"
    assert not any("unheard_because" in node for node in result["nodes"].values())


def test_a_node_names_the_setting_in_which_the_source_differs(tmp_path):
    changes = ('"2 MHz"', '"500 kHz"'), ('# carrier = "2.45 GHz"', 'carrier = "400 MHz"')
    ours = write_testbed(tmp_path, *changes)
    theirs = tmp_path / "theirs.toml"
    theirs.write_text(ours.read_text().replace("version = 1", "samples_per_symbol = 4"))
    flags = "--virtual", "--paced", "--seconds", 200
    with (
        Running("node", "destination", ours, *flags) as destination,
        Running("node", "source", theirs, *flags),
    ):
        status = destination.until(lambda nodes: nodes["destination"]["unheard_because"])
        warning = destination.process.stderr.readline()
    assert status["destination"]["unheard_because"] == "the signal has 4 samples a symbol, not 2"
    assert "destination hears a signal but no burst: the signal has 4 samples" in warning


def test_linked_nodes_name_an_option_in_which_they_differ(tmp_path):
    ours = write_testbed(tmp_path, name="af-scfde")
    theirs = tmp_path / "theirs.toml"
    theirs.write_text(ours.read_text().replace("turnaround_ms = 60", "turnaround_ms = 90"))

    def differences(nodes):
        return nodes["destination"]["conference"]["peers"]["relay"]["differences"]

    flags = "--virtual", "--paced", "--seconds", 200
    with (
        Running("node", "destination", ours, *flags) as destination,
        Running("node", "relay", theirs, *flags),
    ):
        (found,) = differences(destination.until(differences))
        warning = destination.process.stderr.readline()
    assert found == "turnaround_ms = 90.0, not 60.0"
    assert f"relay was set up differently from destination: it has {found}" in warning

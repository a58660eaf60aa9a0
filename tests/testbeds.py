# SPDX-License-Identifier: GPL-3.0-or-later
"""Testbed files for tests, and commands that run in the background."""

import contextlib
import json
import os
import re
import shutil
import signal
import socket
import subprocess
from pathlib import Path

import pytest
from gnuradio.coop.radios.soapy import modules
from helpers import GR_COOP, ROOT, json_lines

EXAMPLES = ROOT / "examples/testbeds"

#: Goes before a command, to give it a network of its own.
ALONE = (
    "unshare",
    "-n" if os.geteuid() == 0 else "-rn",
    "sh",
    "-c",
    'ip link set lo up && exec "$@"',
    "-",
)
isolated = pytest.mark.skipif(
    subprocess.run([*ALONE, "true"], capture_output=True, check=False).returncode != 0,
    reason="it cannot make a network namespace",
)

#: Virtual radios are under SoapySDR only through its module for UHD, which conda may lack.
under_soapy_sdr = pytest.mark.skipif("uhd" not in modules(), reason="SoapySDR lacks its UHD module")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def write_testbed(folder, *changes, more="", name="virtual-mimo"):
    """An example on a port of its own, with (old, new) changes. `more` goes at its end."""
    text = re.sub(r":56\d\d", lambda _: f":{free_port()}", (EXAMPLES / f"{name}.toml").read_text())
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    path = folder / "testbed.toml"
    path.write_text(text + more)
    return path


def closing_line(*arguments, **options):
    return json_lines("testbed", *arguments, "--virtual", **options)[-1]


def shared_memory(testbed):
    """The files that hold the virtual air of a testbed from write_testbed()."""
    port = testbed.read_text().split('"127.0.0.1:')[1].split('"')[0]
    name = f"gr_coop-{os.getuid()}-{port}"
    return [*Path("/dev/shm").glob(name), *Path("/dev/shm").glob(f"{name}-*")]


def alive(pid):
    with contextlib.suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().split(") ")[1][0] != "Z"
    return False


class Running:
    """A command with --json. Its process group ends with the `with` statement."""

    def __init__(self, *arguments):
        self.process = subprocess.Popen(
            [*GR_COOP, *map(str, arguments), "--json"],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        if self.process.poll() is None:
            self.process.terminate()  # SIGINT may be ignored until the command has started.
            try:
                self.process.communicate(timeout=10)
            except subprocess.TimeoutExpired:
                os.killpg(self.process.pid, signal.SIGKILL)

    def until(self, condition):
        """The nodes' first statuses, from now on, that meet the condition."""
        for line in self.process.stdout:
            nodes = json.loads(line)["nodes"]
            with contextlib.suppress(KeyError):
                if condition(nodes):
                    return nodes
        raise AssertionError(f"it ended first: {self.process.stderr.read()}")

    def interrupt(self):
        """As Ctrl-C does."""
        os.killpg(self.process.pid, signal.SIGINT)

    def result(self, status=0):
        lines, errors = self.process.stdout.readlines(), self.process.stderr.read()
        assert self.process.wait() == status, errors
        assert "Traceback" not in errors
        return json.loads(lines[-1]) if lines else None


def can_make_namespaces():
    command = (
        "unshare",
        "-nm",
        "sh",
        "-c",
        "mount -t tmpfs none /run && ip tuntap add coop0 mode tun",
    )
    return (
        shutil.which("unshare")
        and subprocess.run(command, capture_output=True, check=False).returncode == 0
    )


needs_namespaces = pytest.mark.skipif(
    not can_make_namespaces(), reason="it needs root and /dev/net/tun"
)

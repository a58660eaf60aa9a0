# SPDX-License-Identifier: GPL-3.0-or-later
"""Starts the window of `--gui`, and passes it what the nodes show."""

import contextlib
import os
import queue
import socket
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import Connection
from typing import Any

import click

from ..interrupts import leave_signals_to_parent
from ..locations import python_environment
from ..status import Statuses
from ..testbeds.config import Node, Testbed

_COUNTS = "frames", "frames_ok", "frames_ok_alone", "compared_frames"
_OPEN_PATIENCE = 60  # seconds


@contextlib.contextmanager
def open_window(testbed: Testbed, nodes: Sequence[Node]) -> Iterator[Callable[[Statuses], None]]:
    """Opens the window for those `nodes` that receive, and yields `show(statuses)`.

    That function never waits. Closing the window leaves the run going.
    """
    decodes = {node.name: testbed.role(node).gets_payload for node in nodes if node.receive}
    if not decodes:
        raise click.UsageError("--gui shows nodes that receive, and none of those runs here")
    if not {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"} & os.environ.keys():
        raise click.UsageError("--gui needs a display, and there is none: over ssh, add -X")
    ours, theirs = socket.socketpair()
    with theirs, tempfile.TemporaryFile() as complaints:
        child = subprocess.Popen(
            [sys.executable, "-m", f"{__package__}.window", str(theirs.fileno())],
            stdin=subprocess.DEVNULL,
            stdout=complaints,
            stderr=complaints,
            pass_fds=[theirs.fileno()],
            env=python_environment(),
            preexec_fn=leave_signals_to_parent,
        )
        theirs.close()
        window = Connection(ours.detach())
        try:
            if not _opens(window, (f"gr_coop: {testbed.path.name}", decodes, testbed.sample_rate)):
                complaints.seek(0)
                lines = complaints.read().decode(errors="replace").strip().splitlines() or [""]
                cause = lines[-1] if lines[0].startswith("Traceback") else lines[0]
                raise click.UsageError(f"--gui cannot open its window: {cause}")
            yield _sender(window)
        finally:
            child.kill()
            child.wait()


def _opens(window: Connection, what: object) -> bool:
    try:
        window.send(what)
        return window.poll(_OPEN_PATIENCE) and window.recv() == "open"
    except (EOFError, OSError):
        return False


def _sender(window: Connection) -> Callable[[Statuses], None]:
    waiting: queue.Queue[Any] = queue.Queue(16)

    def pass_on() -> None:
        with contextlib.suppress(OSError):
            while True:
                window.send(waiting.get())

    def show(statuses: Statuses) -> None:
        for name, status in statuses.items():
            if "view" in status:
                with contextlib.suppress(queue.Full):
                    waiting.put_nowait(
                        (name, status["view"] | {k: v for k, v in status.items() if k in _COUNTS})
                    )

    threading.Thread(target=pass_on, daemon=True).start()
    return show

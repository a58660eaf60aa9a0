# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a testbed's local nodes, each in a process of its own."""

import contextlib
import os
import socket
import subprocess
import sys
import time
import warnings
from collections.abc import Callable, Iterable
from multiprocessing.connection import Connection, wait
from pathlib import Path

from ..flowgraph import PluginFailure, RadioError
from ..interrupts import interrupts_held, leave_signals_to_parent
from ..locations import python_environment
from ..status import Status, matches
from ..testbeds.config import Node, Testbed
from ..testbeds.shared_memory import air_file, require_room
from .job import Job

#: Seconds.
_LINK_PATIENCE, _START_PATIENCE, _FINISH_PATIENCE, _RESTART_DELAY, _GRACE = 3, 120, 30, 1, 1.4
#: More for each radio, since they open one at a time, and a B2xx may first load its FPGA.
_OPEN_PATIENCE = 30
#: Seconds for which the other nodes go on while the destinations stop.
_HEAD_START = 0.4
#: After this many seconds the user is told which nodes have not started.
_QUIET_WAIT = 15


class _Process:
    def __init__(self, testbed: Testbed, node: Node, job: Job, restarts: int = 0) -> None:
        self.node, self.role, self.restarts = node, testbed.role(node), restarts
        self.status: Status = {}
        self.done = False
        self.failure: BaseException | None = None
        self.gone_since: float | None = None
        ours, theirs = socket.socketpair()
        with theirs:
            self.child = subprocess.Popen(
                [sys.executable, "-m", f"{__package__}.worker", node.name, str(theirs.fileno())],
                stdin=None if self.role.sends_payload else subprocess.DEVNULL,
                stdout=sys.stderr,
                pass_fds=[theirs.fileno()],
                # A node's matrices are small, and the idle threads of numpy's library would spin.
                env={"OPENBLAS_NUM_THREADS": "1"} | python_environment(),
                preexec_fn=leave_signals_to_parent,
            )
        self.connection = Connection(ours.detach())
        self.tell((testbed, job))

    def tell(self, message: object) -> None:
        with contextlib.suppress(OSError):
            self.connection.send(message)

    def listen(self) -> None:
        try:
            while self.gone_since is None and self.connection.poll():
                kind, content = self.connection.recv()
                if kind == "failed":
                    self.failure = content
                else:
                    self.status, self.done = content, kind == "done"
        except (EOFError, OSError):
            self.gone_since = time.monotonic()

    def end(self, deadline: float) -> None:
        try:
            self.child.wait(max(deadline - time.monotonic(), 0))
        except subprocess.TimeoutExpired:
            self.child.kill()
            self.child.wait()
        self.listen()
        self.connection.close()


class Supervisor:
    """Runs `job` on these `nodes` of `testbed`, each in its own process.

    It holds the source back until the receivers are streaming, and restarts a relay that dies.
    """

    def __init__(self, testbed: Testbed, nodes: list[Node], job: Job) -> None:
        for node in nodes:
            testbed.require_tuning(node)
        self._testbed, self._nodes, self._job = testbed, nodes, job
        self._processes: list[_Process] = []
        self._watch: Callable[[], None] = lambda: None
        self._sending = False

    def statuses(self) -> dict[str, Status]:
        """Returns each node's latest figures by name, with `pid`, `running` and `restarts`."""
        return {
            p.node.name: p.status
            | {
                "pid": p.child.pid,
                "running": p.gone_since is None and not p.done,
                "restarts": p.restarts,
            }
            for p in self._processes
        }

    def run(
        self, seconds: float | None, watch: Callable[[], None], enough: Callable[[], bool] = bool
    ) -> None:
        """Runs the nodes until all is sent, `seconds` have passed, or `enough` returns True.

        `watch` is called several times a second. No process outlives this call.
        """
        self._watch = watch
        require_room(self._nodes)
        try:
            senders = [node.name for node in self._nodes if self._testbed.role(node).sends_payload]
            jobs = dict(zip(senders, self._job.shares(len(senders)), strict=True))
            for node in self._nodes:
                with interrupts_held():
                    job = jobs.get(node.name, self._job)
                    self._processes.append(_Process(self._testbed, node, job))
            self._start()
            self._serve(seconds, enough)
        finally:
            self._stop()

    def _start(self) -> None:
        decoding = {node.name for node in self._testbed.nodes if self._testbed.role(node).decodes}

        def streaming(process: _Process) -> bool:
            return bool(process.status.get("samples") if process.role.receives else process.status)

        def linked(process: _Process, among: set[str]) -> bool:
            node = process.node
            if node.is_unpaced and process.role.receives and process.status.get("sent_until") == 0:
                return False  # It does not yet hold the air.
            link = process.status.get("conference", {})
            waits = bool(matches(process.status))
            return all(
                peer["streaming" if waits and name in decoding else "connected"]
                for name, peer in link.get("peers", {}).items()
                if name in among
            )

        def all_linked(nodes: Iterable[Node]) -> Callable[[], bool]:
            among = {node.name for node in nodes}
            return lambda: all(linked(process, among) for process in self._processes)

        def silent() -> str:
            return ", ".join(p.node.name for p in self._processes if not streaming(p))

        if not self._wait_until(lambda: not silent(), _QUIET_WAIT):
            source = self._job.source
            pipe = (
                f", or for a program to write to {source}"
                if isinstance(source, Path) and source.is_fifo()
                else ""
            )
            warnings.warn(f"waiting for {silent()} to start{pipe}", stacklevel=1)
        patience = _START_PATIENCE + _OPEN_PATIENCE * len(self._nodes)
        if not self._wait_until(lambda: not silent(), patience):
            raise RadioError(f"no samples at {silent()}: run gr_coop doctor {self._testbed.path}")
        # The nodes here are sure to come, however slow the host. Those elsewhere may not.
        self._wait_until(all_linked(self._nodes), _FINISH_PATIENCE)
        self._wait_until(all_linked(self._testbed.nodes), _LINK_PATIENCE)
        self._sending = True
        for process in self._processes:
            process.tell("go")

    def _serve(self, seconds: float | None, enough: Callable[[], bool]) -> None:
        senders = [p for p in self._processes if p.role.sends_payload]
        getters = [p for p in self._processes if p.role.gets_payload]
        if senders:
            self._wait_until(lambda: all(p.done for p in senders) or enough(), seconds)
        else:
            self._wait_until(lambda: any(p.status.get("complete") for p in getters), seconds)
        self._sending = False
        for group in senders, getters:
            for process in group:
                process.tell("finish")
            self._wait_until(lambda group=group: all(p.done for p in group), _FINISH_PATIENCE)  # type: ignore[misc]

    def _wait_until(self, condition: Callable[[], bool], seconds: float | None) -> bool:
        started = time.monotonic()
        while not condition():
            if seconds is not None and time.monotonic() > started + seconds:
                return False
            wait([p.connection for p in self._processes if p.gone_since is None], 0.1)
            for place, process in enumerate(self._processes):
                process.listen()
                if process.gone_since is not None and not process.done:
                    self._processes[place] = self._replace(process, process.gone_since)
            self._watch()
        return True

    def _replace(self, dead: _Process, since: float) -> _Process:
        optional = dead.role.fewest == 0 and not dead.role.sends_payload
        dispensable = optional and (dead.restarts > 0 or dead.status.get("samples"))
        if not dispensable or isinstance(dead.failure, OSError | PluginFailure):
            raise dead.failure or RadioError(
                f"{dead.node.name} died with status {dead.child.wait()}"
            )
        if not self._sending or time.monotonic() < since + _RESTART_DELAY:
            return dead
        dead.end(0)
        cause = dead.failure or f"its status was {dead.child.returncode}"
        warnings.warn(f"{dead.node.name} died, and is started again: {cause}", stacklevel=1)
        return _Process(self._testbed, dead.node, self._job, dead.restarts + 1)

    def _stop_counting(self) -> None:
        """Stops the destinations first, or they would count bursts that the others have left."""
        deadline = time.monotonic() + _HEAD_START
        getters = [p for p in self._processes if p.role.gets_payload and p.status]
        for process in getters:
            process.tell("stop")
        while busy := [p for p in getters if p.gone_since is None and not p.done]:
            if (left := deadline - time.monotonic()) <= 0:
                return
            wait([p.connection for p in busy], left)
            for process in busy:
                process.listen()

    def _stop(self) -> None:
        # A second Ctrl-C must not leave processes behind.
        with interrupts_held():
            self._stop_counting()
            deadline = time.monotonic() + _GRACE
            for process in self._processes:
                process.listen()  # A node cannot end while its statuses wait to be read.
                process.tell("stop")
                if not process.status:
                    process.child.kill()
            for process in self._processes:
                process.end(deadline)
            self._remove_virtual_air()

    def _remove_virtual_air(self) -> None:
        """The last radio to leave does so too, unless it is killed."""
        if len(self._nodes) == len(self._testbed.nodes) and (file := air_file(self._nodes[0])):
            with contextlib.suppress(FileNotFoundError):
                if file.lstat().st_uid == os.geteuid():
                    file.unlink()

# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs experiments on a testbed: all its nodes on this host, or one of them in this process."""

import json
import time
import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ..diagnose.limits import explain_limits, explain_mismatches
from ..options import Option, Options
from ..plugins.loading import require_places
from ..schemes.feedback import sends_until_whole
from ..schemes.topology import Role
from ..status import Statuses
from ..sweep.grid import Experiment, Point
from ..testbeds.config import Node, Testbed, read_testbed, scheme_of
from ..testbeds.hosts import PortClaims, is_local, virtualize
from ..testbeds.points import digest_of, point_of, with_seed, with_transmit_gain
from ..testbeds.shared_memory import require_room
from .job import Job
from .node import RunningNode
from .preflight import require_runnable
from .runner import Plan, Runner, Watch
from .summary import may_stop
from .supervisor import Supervisor

#: A destination that has part of a file gives up after this many seconds without a burst. With
#: retransmission or users it waits longer, for a source that starts again or late.
_IDLE_SECONDS, _LONGER_IDLE_SECONDS = 10, 60


class OnRadios(Runner):
    """Runs those nodes of the testbed file `path` that are on this host, each as a process.

    `virtual` and `paced` are as the flags, and `traffic` is that of the job.
    """

    conditions: tuple[Option, ...] = (
        Option("transmit_gain", "", 0.0, limits=(-30.0, 100.0), unit="dB"),
    )
    is_live = True

    def __init__(self, path: Path, virtual: bool, paced: bool, traffic: str) -> None:
        super().__init__(scheme_of(path))
        self._path, self._virtual, self._traffic = path, virtual, traffic
        self._paced = paced or (virtual and bool(traffic))  # Packets come by the wall's clock.
        self._claims: PortClaims | None = PortClaims()
        self._read: dict[str, Testbed] = {}

    def settle(self, given: Options) -> Options:
        testbed = read_testbed(self._path, given, self._traffic, self._virtual)
        require_places(testbed.options.values())
        self._read[json.dumps(testbed.options)] = testbed
        return testbed.options

    def testbed(self, experiment: Experiment) -> Testbed:
        """Returns the testbed as it is set up for `experiment`."""
        testbed = self._read[json.dumps(experiment.options)]
        air = {"pacing": "paced" if self._paced else None, "snr_db": experiment.snr_db}
        changes = {name: value for name, value in air.items() if value is not None}
        if self._virtual:
            testbed = virtualize(testbed, changes, self._claims)
        elif changes:
            raise ValueError("--paced, --snr-db and --seed need --virtual")
        if experiment.seed is not None:
            testbed = with_seed(testbed, experiment.seed)
        gain = experiment.conditions.get("transmit_gain")
        return testbed if gain is None else with_transmit_gain(testbed, gain)

    def here(self, testbed: Testbed) -> list[Node]:
        """Returns the nodes of `testbed` that this runs."""
        if nodes := [node for node in testbed.nodes if is_local(node)]:
            return nodes
        raise ValueError(f"no node of {self._path} has an address of this host")

    def point(self, experiment: Experiment) -> Point:
        if experiment.seed is not None and not self._virtual:
            raise ValueError("--paced, --snr-db and --seed need --virtual")
        digest = digest_of(self.testbed(replace(experiment, conditions={})))
        return point_of(self.testbed(experiment), experiment, digest)

    def nodes(self, experiment: Experiment) -> list[tuple[str, Role]]:
        testbed = self.testbed(experiment)
        return [(node.name, testbed.role(node)) for node in self.here(testbed)]

    def check(self, plan: Plan, job: Job) -> None:
        if job.dump and job.dump.resolve() == self._path.resolve():
            raise ValueError(f"{job.dump} is in use for something else: choose another --dump")
        for experiment in {point.options_json: each for point, each in plan.items()}.values():
            testbed = self.testbed(experiment)
            here = self.here(testbed)
            for node in testbed.nodes:
                if node in here:
                    testbed.require_tuning(node)
                elif (self._sweeps(plan) or job.errors) and (
                    node.transmit or testbed.role(node).gets_payload
                ):
                    raise ValueError(
                        f"a sweep sets the senders and counts at the destination, so {node.name} "
                        "must run here: otherwise run each point by itself, with --out"
                    )
            require_runnable(testbed)

    @staticmethod
    def _sweeps(plan: Plan) -> bool:
        return len(plan) > 1 or any(each.conditions for each in plan.values())

    def resumes(self, plan: Plan) -> bool:
        """Whoever runs one point on the air again wants more of it."""
        return self._sweeps(plan) or (self._virtual and self._claims is not None)

    def run(self, experiment: Experiment, job: Job, watch: Watch) -> None:
        told: set[str] = set()
        latest: Statuses = {}

        def show(statuses: Statuses) -> None:
            nonlocal latest
            latest = statuses
            for sentence in set(explain_mismatches(statuses)) - told:
                told.add(sentence)
                warnings.warn(sentence, stacklevel=1)
            watch(statuses, 0)

        self._run(self.testbed(experiment), job, show)
        for sentence in explain_limits(latest):
            warnings.warn(sentence, stacklevel=1)

    def _run(self, testbed: Testbed, job: Job, show: Callable[[Statuses], None]) -> None:
        supervisor = Supervisor(testbed, self.here(testbed), job)
        try:
            supervisor.run(
                job.seconds,
                lambda: show(supervisor.statuses()),
                lambda: may_stop(supervisor.statuses(), job.errors),
            )
        finally:
            show(supervisor.statuses())


class OneNode(OnRadios):
    """Runs the node called `name` in this process."""

    conditions = ()

    def __init__(self, name: str, path: Path, virtual: bool, paced: bool, traffic: str) -> None:
        super().__init__(path, virtual, paced, traffic)
        self._name = name
        self._claims = None  # Nodes that start separately meet on the file's ports.

    def here(self, testbed: Testbed) -> list[Node]:
        return [testbed.node(self._name)]

    def check(self, plan: Plan, job: Job) -> None:
        if len(plan) > 1:
            raise ValueError("a node runs one point: sweep with testbed")
        super().check(plan, job)
        require_room(self.here(self.testbed(next(iter(plan.values())))))
        if isinstance(job.source, Path) and job.source.is_fifo() and job.source.resolve().exists():
            # Opening a named pipe stops this whole process, so the wait cannot be announced later.
            warnings.warn(
                f"{self._name} starts once a program writes to {job.source}", stacklevel=1
            )

    def _run(self, testbed: Testbed, job: Job, show: Callable[[Statuses], None]) -> None:
        more_may_come = sends_until_whole(testbed.options) or testbed.options.get("users", 1) > 1
        patience = _LONGER_IDLE_SECONDS if more_may_come else _IDLE_SECONDS
        with RunningNode(testbed, testbed.node(self._name), job) as running:
            started = heard_at = time.monotonic()
            frames = 0

            def watch() -> bool:
                nonlocal frames, heard_at
                status, now = running.status(), time.monotonic()
                show({self._name: status})
                if status.get("frames", 0) > frames:
                    frames, heard_at = status["frames"], now
                overdue = now - started - job.seconds if job.seconds is not None else -1
                if overdue >= 0:
                    running.finish()
                idle = isinstance(job.target, Path) and frames and now > heard_at + patience
                # Air that waits for a sender may stand, and then no node can finish.
                return bool(status.get("complete") or idle or overdue > 3)

            try:
                running.run(watch)
            finally:
                show({self._name: running.status(last=True)})

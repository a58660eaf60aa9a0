# SPDX-License-Identifier: GPL-3.0-or-later
"""Sweeps on a link. A loopback, a replay and a testbed each supply only a `Runner`."""

import functools
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ..files.transfer import Inbox
from ..flowgraph import FellShort
from ..options import Option, Options, resolve
from ..plugins.loading import loaded
from ..schemes.feedback import adapts, sends_until_whole
from ..schemes.plugged import require_sound
from ..schemes.scheme import Scheme
from ..schemes.topology import Role
from ..schemes.waveforms import traits_of
from ..status import Statuses
from ..sweep.counts import Counts
from ..sweep.engine import Progress, Stop, Task, sweep
from ..sweep.grid import Experiment, Levels, Point, experiments
from ..sweep.measured import further_seed, measured_row
from ..sweep.outcome import LinkResult, describe_gaps
from ..sweep.results import Result
from ..sweep.store import open_store
from .job import DEFAULT_FRAMES, Job
from .summary import has_enough, measured_nodes, summarize

#: Takes the nodes' latest statuses, and the share of the run that is done.
Watch = Callable[[Statuses, float], None]
#: Takes the nodes' latest statuses, and a title for the point of a sweep.
Show = Callable[[Statuses, str], None]
Plan = Mapping[Point, Experiment]


class Runner(ABC):
    """Runs experiments of `scheme` at one level."""

    #: What it sweeps beside the scheme's options.
    conditions: tuple[Option, ...] = ()
    #: Whether a run has a length of its own, as a recording has.
    is_finite = False
    #: Whether what arrives may never come again, so that an interrupt must keep it.
    is_live = False

    def __init__(self, scheme: Scheme) -> None:
        if not scheme.topology.roles:
            mend = "a link needs a coop.Scheme with a topology"
            raise ValueError(f"{type(scheme).__name__} can only be simulated: {mend}")
        self.scheme = scheme

    def settle(self, given: Options) -> Options:
        """Returns all the scheme's options, from those that are `given`."""
        return resolve(self.scheme.options, given, link=True)

    def plan(
        self, given: Options, levels: Levels | None, seeds: Sequence[int | None], label: str
    ) -> Plan:
        """Returns an experiment for each combination of the `given` values, by its point."""
        found = experiments(self.scheme, given, levels, seeds, label, self.settle, self.conditions)
        for options in {repr(each.options): each.options for each in found}.values():
            require_sound(self.scheme, options)
        return {self.point(experiment): experiment for experiment in found}

    @abstractmethod
    def point(self, experiment: Experiment) -> Point:
        """Returns the point under which the counts of `experiment` are stored."""

    @abstractmethod
    def nodes(self, experiment: Experiment) -> list[tuple[str, Role]]:
        """Returns the names and the roles of the nodes that run here."""

    @abstractmethod
    def check(self, plan: Plan, job: Job) -> None:
        """Raises `ValueError` unless it can run `job` for all of `plan`."""

    def resumes(self, plan: Plan) -> bool:
        """Tells whether stored counts may stand in for running `plan`."""
        return True

    @abstractmethod
    def run(self, experiment: Experiment, job: Job, watch: Watch) -> None:
        """Runs once. It calls `watch` several times a second, and last when it ends in any way."""

    def judge(self, experiment: Experiment, run: LinkResult) -> None:  # noqa: B027
        """Warns, or raises `FellShort`, if the only `run` of a command shows a fault."""


def measure(
    runner: Runner, plan: Plan, job: Job, progress: Progress | None = None, show: Show | None = None
) -> Iterator[Result]:
    """Runs `job` for each point of `plan`, and yields the results in order.

    An interrupt yields what the running point has counted first. It raises `FellShort` at the end
    if a file has not arrived whole.
    """
    first = next(iter(plan.values()))
    nodes = list(
        {name: role for each in plan.values() for name, role in runner.nodes(each)}.items()
    )
    if job.dump:
        runner.scheme.require_dumps()
    job = replace(job, captures=traits_of(first.options).captures)
    runner.check(plan, job)
    job.check(len(plan), nodes, first.options.get("users", 1))
    if job.repeat and sends_until_whole(first.options):
        raise ValueError("give --repeat or --retransmit, not both")
    job = replace(
        job, measure=bool(job.measure or job.out or job.log or job.errors or len(plan) > 1)
    )
    if (job.source or job.target) and not (runner.is_finite or job.captures):
        payload = f" payload={job.traffic or 'file'}" + f" repeat={job.repeat}" * bool(job.repeat)
        plan = {replace(p, setting=(p.setting + payload).strip()): each for p, each in plan.items()}
    stop = Stop.of(job.frames, job.errors, job.seconds, usual=DEFAULT_FRAMES)
    receivers = [name for name, role in nodes if role.receives]
    with (
        open_store(job.out) as store,
        job.opened(receivers, not runner.is_live) as (opened, inboxes),
    ):
        run = functools.partial(_run_in_turn, runner, plan, opened, inboxes, progress, show)
        for result in sweep(
            run, list(plan), stop, store, runner.resumes(plan) and not job.is_one_run
        ):
            if result.run and (result.run.finished or runner.is_live or job.captures):
                _deliver(inboxes, result.run)
            yield result
    if len(plan) == 1 and (last := result.run):
        if unpaired := last.details.get("unpaired"):
            causes = (
                "they differ from the destination's in length or format, or its clock was not found"
            )
            warnings.warn(f"{unpaired:,} of the relays' bursts went unused: {causes}", stacklevel=1)
        runner.judge(first, last)
        gaps = [
            f"user {number}: " * (len(inboxes) > 1)
            + describe_gaps(user["missing"], inbox.partial, "retries" in last.details)
            for number, (inbox, user) in enumerate(zip(inboxes, last.users, strict=False), 1)
            if user.get("missing")
        ]
        if gaps:
            raise FellShort(" ".join(gaps))
        if isinstance(job.source, Path) and not inboxes and "unacknowledged" in last.details:
            raise FellShort(describe_gaps(last.details["unacknowledged"], None, retransmitted=True))


def _deliver(inboxes: Sequence[Inbox], run: LinkResult) -> None:
    for inbox, user in zip(inboxes, run.users, strict=False):
        inbox.close(user.get("missing", []), anything=user["frames_ok"] > 0)
        if inbox.partial and not run.finished:
            warnings.warn(f"what arrived is in {inbox.partial}", stacklevel=1)


def _run_in_turn(
    runner: Runner,
    plan: Plan,
    job: Job,
    inboxes: Sequence[Inbox],
    progress: Progress | None,
    show: Show | None,
    tasks: Iterable[Task],
) -> Generator[Result, None, None]:
    frames_before = 0
    for place, task in enumerate(tasks):
        title = f"point {place + 1} of {len(plan)}: {task.point.setting}" * (len(plan) > 1)

        def watch(
            statuses: Statuses,
            share: float,
            place: int = place,
            title: str = title,
            before: int = frames_before,
        ) -> None:
            if show:
                show(statuses, title)
            if progress:
                progress(place + share, before + summarize(statuses).frames)
            for status in statuses.values():
                for inbox, user in zip(inboxes, status.get("users", [status]), strict=False):
                    if "contiguous" in user:
                        inbox.advance(user["contiguous"])

        if task.is_done or (runner.is_finite and task.rows):
            yield task.result()
            continue
        for result in _run_one(runner, plan[task.point], task, job, watch):
            frames_before += result.run.frames if result.run else 0
            yield result


def _run_one(
    runner: Runner, experiment: Experiment, task: Task, job: Job, watch: Watch
) -> Iterator[Result]:
    point = task.point
    if point.options.get("fading") == "static" and not point.options.get("doppler_hz"):
        # Another seed would be another channel.
        task.start_anew()
    if task.rows:
        experiment = replace(experiment, seed=further_seed(point.seed, task.counts.frames))
    job = replace(
        job,
        frames=task.frames_wanted,
        errors=task.errors_wanted,
        setting=f"{point.setting} snr_db={experiment.snr_db} seed={experiment.seed} "
        f"from={task.counts.frames} {point.options_json}",
    )
    latest: Statuses = {}

    def note(statuses: Statuses, share: float) -> None:
        nonlocal latest
        latest = statuses
        watch(statuses, share)

    def conclude(finished: bool) -> Result:
        run = summarize(latest, finished)
        row = Result(point, Counts())
        if job.measure:
            whole = finished and not has_enough(latest, job.errors)
            test_frames = not job.source and any("frames_sent" in each for each in latest.values())
            topology = runner.scheme.topology
            relays = sum(role.wanted(point.options) for role in topology.roles if role.relays)
            nodes = measured_nodes(topology, latest)
            row = measured_row(point, nodes, relays, run, whole, test_frames)
            if loaded("scheme", point.scheme) and not any(row.relay_shares):
                row = replace(row, relay_shares=[])  # Its stages do not say who took part.
        if row.is_point:
            task.add(row)
            _tell_of_absence(row)
        return replace(task.result() if task.rows else row, run=run)

    try:
        runner.run(experiment, job, note)
    except BaseException as failure:
        began = any(each.get("bursts") or each.get("bursts_sent") for each in latest.values())
        if began or (latest and job.traffic):
            result = conclude(finished=False)
            if isinstance(failure, KeyboardInterrupt):
                yield result
        raise
    yield conclude(finished=True)


def _tell_of_absence(row: Result) -> None:
    """With rate control a relay has no part in Alamouti's bursts, which is no fault."""
    if row.counts.sums.get("shed_share", (0, 0))[0]:
        lost = "a node had no time for all its samples, and the errors include what it shed"
        warnings.warn(f"{lost}: lower sample_rate", stacklevel=1)
    for place, share in enumerate(row.relay_shares, 1):
        if share < 0.5 and not adapts(row.point.options):
            warnings.warn(f"relay {place} took part in {share:.0%} of the bursts", stacklevel=1)

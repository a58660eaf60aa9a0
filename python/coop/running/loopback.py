# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a scheme's whole link, sample by sample, in one flowgraph."""

import contextlib
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

from gnuradio import gr

from ..coop_python import file_frames
from ..options import Option, OptionError, Options, resolve
from ..schemes.geometry import Geometry
from ..schemes.scheme import Scheme
from ..schemes.surroundings import (
    DROP_EVERY,
    EVM_LIMITS,
    INTERFERER,
    INTERFERER_AT,
    INTERFERER_DB,
    propagation_of,
)
from ..schemes.topology import Role, Sampling
from ..status import Status
from ..sweep.grid import Experiment, Point
from ..sweep.measured import link_point
from ..sweep.outcome import LinkResult
from ..traffic.endpoints import Endpoint
from .air import LoopbackChannel
from .job import Job
from .runner import Plan, Runner, Watch
from .station import Station
from .summary import may_stop, summarize
from .wiring import build_together

_NO_EVM = EVM_LIMITS[0]
CONDITIONS = (
    Option(
        "impairments",
        "Radios with typical flaws, such as oscillator errors, phase noise and a 12-bit "
        "converter, or perfect ones.",
        "typical",
        choices=("typical", "none"),
    ),
    Option(
        "fading",
        "A new channel for each burst, or one for the whole run.",
        "burst",
        choices=("burst", "static"),
    ),
    Option(
        "evm_db",
        "The EVM of each sending antenna, such as -20. All receivers hear that distortion "
        "through their channels.",
        _NO_EVM,
        limits=EVM_LIMITS,
        unit="dB",
    ),
    INTERFERER,
    INTERFERER_DB,
    INTERFERER_AT,
    DROP_EVERY,
)


class Link:
    """All the nodes of `scheme` with these `options`, joined by `channel` in one `graph`."""

    def __init__(self, scheme: Scheme, options: Options, channel: LoopbackChannel) -> None:
        self._scheme, self._seed = scheme, channel.seed
        self._options = options = resolve(scheme.options, options, link=True)
        air, self.graph = scheme.topology.air_for(options), gr.top_block()
        air = replace(air, propagation=air.propagation or propagation_of(options))
        sampling = Sampling(air.propagation["sample_rate"])
        geometry, cast = Geometry(scheme.topology, options), scheme.topology.cast(options)
        self._members = build_together(
            self.graph, scheme.topology, options, sampling, cast, channel.seed
        )
        geometry.require_moved_among(options, [member.name for member in self._members])
        #: The first one's output 0 is what the destination hears.
        self.channels = channel.join(self.graph, self._members, air, geometry)
        self.nodes: dict[str, Any] = {member.name: member.node for member in self._members}
        self.source = next(node for node in self.nodes.values() if node.framer)
        self.destination = next(node for node in self.nodes.values() if node.deframer)

    def run(self, job: Job, watch: Watch = lambda statuses, share: None) -> LinkResult:
        """Runs `job`, whose files are open, as fast as the host can compute it."""
        about = {"scheme": self._scheme.name, "options": self._options}
        sizes = [file.stat().st_size for file in job.sources if isinstance(file, Path)]
        with contextlib.ExitStack() as stack:
            station = Station(
                self.graph,
                self._scheme.topology,
                self._members,
                replace(job, seed=self._seed),
                about,
                stack,
            )
            started, frame_bytes = time.monotonic(), self.source.framer.frame_bytes()
            frames = (job.repeat or 1) * sum(file_frames(size, frame_bytes) for size in sizes)
            frames = frames or job.frames or 0

            def look() -> None:
                statuses, seconds = station.statuses(), time.monotonic() - started
                timed = 0 if job.seconds is None else seconds / max(job.seconds, 1e-9)
                sent = sum(status.get("frames_sent", 0) for status in statuses.values())
                watch(statuses, min(max(sent / frames if frames else 0, timed), 1))
                if timed >= 1 or may_stop(statuses, job.errors):
                    station.end_input()

            try:
                station.run(look)
            finally:
                statuses = station.statuses(last=True)
                for status in statuses.values():
                    for each in zip(
                        status.get("users", [status]), sizes, job.targets, strict=False
                    ):
                        _complete_gaps(*each)
                watch(statuses, 1)
        return summarize(statuses)


def _complete_gaps(status: Status, size: int, target: Path | Endpoint) -> None:
    """The file's size is known here, even if it never reached the destination."""
    if (missing := status.get("missing")) and isinstance(target, Path):
        status["missing"] = [(first, size if end is None else end) for first, end in missing]
        with contextlib.suppress(OSError), target.open("r+b") as file:
            file.truncate(size)


class Loopback(Runner):
    """Runs each experiment through a simulated channel."""

    conditions = CONDITIONS

    def _channel(self, experiment: Experiment) -> LoopbackChannel:
        given: dict[str, Any] = resolve(CONDITIONS, experiment.conditions, link=True)
        if given["evm_db"] == _NO_EVM:
            del given["evm_db"]
        for option in INTERFERER_DB, INTERFERER_AT:
            if (
                option.name in experiment.conditions
                and INTERFERER.name not in experiment.conditions
            ):
                raise OptionError(option.name, "needs --interferer")
        snr_db = LoopbackChannel.snr_db if experiment.snr_db is None else experiment.snr_db
        return LoopbackChannel(snr_db, seed=experiment.seed or 0, **given)

    def point(self, experiment: Experiment) -> Point:
        channel = self._channel(experiment)
        stored = {
            **experiment.options,
            "fading": channel.fading,
            "impairments": channel.impairments,
        }
        setting: dict[str, Any] = {
            "evm_db": channel.evm_db,
            "drop_every": channel.drop_every or None,
        }
        if channel.interferer != "none":
            own = INTERFERER, INTERFERER_DB, INTERFERER_AT
            setting |= {option.name: getattr(channel, option.name) for option in own}
        return link_point(experiment, stored, "loopback", channel.snr_db, channel.seed, **setting)

    def nodes(self, experiment: Experiment) -> list[tuple[str, Role]]:
        return self.scheme.topology.names(self.scheme.topology.cast(experiment.options))

    def check(self, plan: Plan, job: Job) -> None:
        if (job.source is None) != (job.target is None) and not job.captures:
            raise ValueError("--input and --output go together")
        if len(plan) > 1:  # The blocks refuse options that do not go together.
            for experiment in {point.options_json: each for point, each in plan.items()}.values():
                Link(self.scheme, experiment.options, self._channel(experiment))

    def run(self, experiment: Experiment, job: Job, watch: Watch) -> None:
        Link(self.scheme, experiment.options, self._channel(experiment)).run(job, watch)

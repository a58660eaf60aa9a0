# SPDX-License-Identifier: GPL-3.0-or-later
"""Decodes recordings again, with any options of the receivers."""

import contextlib
import functools
import hashlib
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from gnuradio import gr

from ..diagnose.undecoded import explain_undecoded
from ..flowgraph import FellShort
from ..options import OptionError, Options, resolve
from ..recording.lineup import Lineup, in_order, network_for, waveform_for
from ..recording.player import Player
from ..recording.reader import Reading, is_part_of_recording
from ..recording.retuning import retuned
from ..schemes.scheme import Scheme
from ..schemes.topology import Role
from ..schemes.waveforms import OWN_WAVEFORMS, spectrum_of, traits_of
from ..status import Figures, Statuses
from ..sweep.grid import Experiment, Levels, Point
from ..sweep.measured import link_point
from ..sweep.outcome import LinkResult
from .job import Job
from .runner import Plan, Runner, Watch
from .station import Station
from .summary import measured_nodes, summarize
from .wiring import build_together

_NO_USUAL_CAUSE = (
    "check --network-id, the signal's level and carrier, and that the sample rate is 2 to 8 times "
    "the symbol rate; for a cheap radio, give --symbol-rate"
)
_NO_PACKET = (
    "check that it was tuned to the middle of a 20 MHz channel at 20 Msample/s, and that the "
    "senders use 802.11a, g or n without LDPC"
)


@dataclass(frozen=True)
class _Clean:
    """What the recordings give without added noise."""

    frames: int
    nodes: Sequence[Figures]

    def variances(self, snr_db: float, share: float, count: int) -> list[float]:
        """Of the noise that lowers the destination's SNR to `snr_db`, and each relay's as much.

        `share` of a sample's noise is in a symbol.
        """
        rise = 10 ** ((self.nodes[0]["snr_db"] - snr_db) / 10) - 1
        # A node that is not measured is taken to have the destination's noise.
        nodes = [*self.nodes, *[{}] * count][:count]
        return [rise * node.get("noise", nodes[0]["noise"]) / share for node in nodes]


class Replay(Runner):
    """Runs each experiment on the recordings in `sources`, opened as `reading` says.

    An SNR is reached by adding noise. `stack` closes the files.
    """

    is_finite = True

    def __init__(
        self, scheme: Scheme, sources: Sequence[Any], reading: Reading, stack: contextlib.ExitStack
    ) -> None:
        super().__init__(scheme)
        self._paths = [source for source in sources if isinstance(source, Path)]
        self._reading, self._stack = reading, stack
        self._recordings = in_order(scheme, reading.open(sources, stack))
        self._carrier = reading.carrier_of(self._recordings)
        self._lineups: dict[tuple[str, int], Lineup] = {}
        self._clean: _Clean | None = None

    def _lineup(self, options: Options) -> Lineup:
        recordings, reading = self._recordings, self._reading
        key = waveform_for(self.scheme, recordings[0], options), network_for(recordings[0], options)
        if key not in self._lineups:
            if reading.symbol_rate:
                many = traits_of({"waveform": key[0]}).captures  # Each has an offset of its own.
                pattern = None if many else self.scheme.topology.listener(2, *key)
                tuning = 2 * reading.symbol_rate, self._carrier, reading.ppm or 0
                recordings = [retuned(each, *tuning, pattern, self._stack) for each in recordings]
            self._lineups[key] = Lineup(self.scheme, recordings, *key, reading.samples_per_symbol)
        return self._lineups[key]

    def _cast(self, options: Options) -> dict[str, int]:
        cast, left = {}, len(self._recordings)
        for role in (role for role in self.scheme.topology.roles if role.decodes):
            cast[role.name] = min(role.wanted(options), left)
            left -= cast[role.name]
        return cast

    def settle(self, given: Options) -> Options:
        resolve(self.scheme.options, given, link=True)
        for option in self.scheme.options:
            if option.of_the_channel and given.get(option.name) is not None:
                raise OptionError(
                    option.name, "has no effect on a recording, which has its own channel"
                )
        return self._lineup(given).options(given)

    def plan(
        self, given: Options, levels: Levels | None, seeds: Sequence[int | None], label: str
    ) -> Plan:
        if not levels and any(seeds):
            raise OptionError("seed", "is that of the added noise, and so needs --snr-db")
        plan = super().plan(given, levels, seeds, label)
        first = next(iter(plan.values()))
        if not any(lineup.has_bursts for lineup in self._lineups.values()):
            first = replace(first, snr_db=None)  # One run finds out why.
            return {self.point(first): first}
        if not levels or not self._lineup(first.options).has_code:
            return plan
        fullest = max(plan.values(), key=lambda each: sum(self._cast(each.options).values()))
        statuses = self._play(fullest.options, Job(measure=True), lambda statuses, share: None)
        self._clean = _Clean(
            summarize(statuses).frames, measured_nodes(self.scheme.topology, statuses)
        )
        if (own := self._clean.nodes[0].get("snr_db")) is None:
            raise ValueError(f"{self._recordings[0].name} has no burst to add noise to")
        kept = {point: each for point, each in plan.items() if (each.snr_db or 0) <= own}
        problem = f"cannot be above the recording's own SNR of {own:.1f} dB"
        if not kept:
            raise OptionError("snr_db", problem)
        if above := len(plan) - len(kept):
            warnings.warn(f"snr_db {problem}, so {above} points are left out", stacklevel=1)
        return kept

    @functools.cached_property
    def _digest(self) -> str:
        """Of all the recordings, and of how they are read. It stays when a file is renamed."""
        reading = self._reading
        told = reading.samples_per_symbol, reading.symbol_rate, self._carrier, reading.ppm
        parts = repr(told).encode(), *(each.digest() for each in self._recordings)
        return hashlib.sha256(b"".join(parts)).hexdigest()[:12]

    def point(self, experiment: Experiment) -> Point:
        lineup = self._lineup(experiment.options)
        stored = self.scheme.topology.fitted(experiment.options, self._cast(experiment.options))
        stored["sample_rate"] = lineup.sampling.sample_rate
        setting = {"recording": self._digest, "snr_db_wanted": experiment.snr_db}
        return link_point(experiment, stored, "replay", 0.0, experiment.seed or 0, **setting)

    def nodes(self, experiment: Experiment) -> list[tuple[str, Role]]:
        return self.scheme.topology.names(self._cast(experiment.options))

    def check(self, plan: Plan, job: Job) -> None:
        for flag, file in ("dump", job.dump), *(("output", target) for target in job.targets):
            if isinstance(file, Path) and is_part_of_recording(file, self._paths):
                raise ValueError(f"{file} is a recording: choose another --{flag}")
        if job.is_one_run and self.resumes(plan):
            raise ValueError(
                "each of --output and --dump takes one run, without added noise or repeated flags"
            )
        uncoded = not all(lineup.has_code for lineup in self._lineups.values())
        if uncoded and (job.target or job.out or self.resumes(plan)):
            raise ValueError(
                "these bursts have no code, and so no frames for --output, --out or a sweep: take "
                "their symbols from --dump"
            )

    def resumes(self, plan: Plan) -> bool:
        return len(plan) > 1 or any(each.snr_db is not None for each in plan.values())

    def run(self, experiment: Experiment, job: Job, watch: Watch) -> None:
        self._play(experiment.options, job, watch, experiment.snr_db, experiment.seed or 0)

    def _play(
        self, options: Options, job: Job, watch: Watch, snr_db: float | None = None, seed: int = 0
    ) -> Statuses:
        lineup, graph, topology = self._lineup(options), gr.top_block(), self.scheme.topology
        members = build_together(graph, topology, options, lineup.sampling, self._cast(options))
        count, noise = len(members), []
        if self._clean and snr_db is not None:
            share = spectrum_of(options, lineup.sampling.samples_per_symbol)[1]
            noise = self._clean.variances(snr_db, share, count)
        player = Player(lineup.recordings[:count], lineup.delays(count), noise, seed)
        for port, member in enumerate(members):
            graph.connect((player, port), *member.node.inputs("air"))
        with contextlib.ExitStack() as stack:
            about = {"scheme": self.scheme.name, "options": options}
            station = Station(graph, topology, members, job, about, stack)
            try:
                station.run(lambda: watch(station.statuses(), player.place / max(player.end, 1)))
            finally:
                statuses = station.statuses(last=True)
                destination = statuses[members[0].name]
                destination["samples"] = lineup.recordings[0].samples
                # Noise can hide the first and the last bursts, which the clean recording shows.
                destination["frames"] = max(
                    destination["frames"], self._clean.frames if self._clean else 0
                )
                watch(statuses, 1)
        if player.failure:
            raise player.failure
        return statuses

    def judge(self, experiment: Experiment, run: LinkResult) -> None:
        if run.frames_ok or "uncoded_bursts" in run.details or experiment.snr_db is not None:
            return
        lineup = self._lineup(experiment.options)
        cause: str | None = (
            f"check that {lineup.waveform.partition('@')[0]} suits the signal, and gives times as "
            "indices of samples"
        )
        if traits_of(experiment.options).captures:
            cause = None if run.frames else _NO_PACKET
        if lineup.waveform in OWN_WAVEFORMS:
            rate = lineup.sampling.samples_per_symbol
            cause = explain_undecoded(lineup.recordings[0], self.scheme.name, rate, lineup.waveform)
        if not (cause or run.frames) and (tuned := self._recordings[0].frequency):
            mend = "for another carrier, give --carrier-frequency and --symbol-rate"
            cause = f"{_NO_USUAL_CAUSE}. It was tuned to {tuned / 1e6:g} MHz: {mend}"
        if not run.frames:
            raise FellShort(f"no frame of {self.scheme.name} was found: {cause or _NO_USUAL_CAUSE}")
        if cause:
            warnings.warn(f"no frame passed its check: {cause}", stacklevel=1)

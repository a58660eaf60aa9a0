# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures one set of recordings under several options, and with noise added."""

import hashlib
import itertools
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ..measuring.receivers import Measuring
from ..options import OptionError, Options
from ..results import LinkResult
from ..schemes.waveforms import spectrum_of
from ..sweep.grid import Point
from ..sweep.measured import Ledger, link_point, measured_row
from ..sweep.results import Result
from .replay import Replayer


def replay_point(
    replayer: Replayer, options: Options, label: str, snr_db: float | None = None, seed: int = 0
) -> Point:
    """Returns the `Point` under which a replay with `options` is stored in a results file.

    `snr_db` is the signal-to-noise ratio in dB that noise from `seed` is to give, or None without
    added noise. The recording is identified by a digest, which stays when its file is renamed.
    """
    recording = replayer.recordings[0]
    digest = hashlib.sha256(str(recording.samples).encode())
    for run in recording.runs[:1]:
        digest.update(recording.read(run, 0, min(run.end - run.start, 1 << 16)).tobytes())
    stored = {**options, "sample_rate": replayer.sampling.sample_rate}
    if "relays" in stored:
        stored["relays"] = min(stored["relays"], max(len(replayer.recordings) - 1, 1))
    setting = {"recording": digest.hexdigest()[:8], "snr_db_wanted": snr_db}
    return link_point(replayer.scheme, stored, "replay", label, 0.0, seed, **setting)


class _Noise:
    """Lowers the destination's SNR to a wanted one, and each relay's by as many decibels."""

    def __init__(self, replayer: Replayer, variants: Sequence[Options]) -> None:
        # A variant without the relay would not measure that.
        options = max(variants, key=lambda variant: variant.get("relay") != "none")
        measuring = Measuring()
        self.frames = replayer.run(options, measuring=measuring).frames
        self._nodes = measuring.figures()
        self._recordings = len(replayer.recordings)
        #: Of a sample's noise, the share that is in a symbol.
        self._share = spectrum_of(options, replayer.sampling.samples_per_symbol)[1]
        if "snr_db" not in self._nodes[0]:
            raise ValueError(f"{replayer.recordings[0].name} has no burst to add noise to")
        self.own_snr_db = self._nodes[0]["snr_db"]

    def variances(self, snr_db: float) -> list[float]:
        rise = 10 ** ((self.own_snr_db - snr_db) / 10) - 1
        # A node that is not measured is taken to have the destination's noise.
        nodes = [*self._nodes, *[{}] * self._recordings][: self._recordings]
        return [rise * node.get("noise", nodes[0]["noise"]) / self._share for node in nodes]


def sweep_replay(
    replayer: Replayer,
    variants: Sequence[Options],
    levels: Sequence[float],
    seed: int,
    label: str,
    ledger: Ledger,
    log: Path | None,
    progress: Callable[[float, int], None] | None,
) -> Iterator[tuple[Result | None, LinkResult | None]]:
    """Replays with each set of options in `variants`, at each signal-to-noise ratio in `levels`.

    It yields each point's row and its run, which is None if `ledger` already had the row. The
    levels are in dB, and are reached by adding noise from `seed`, the same for all variants.
    Without `levels` no noise is added. `label` names the curves, and `log` is a folder for logs of
    bursts.
    """
    noise = _Noise(replayer, variants) if levels else None
    if noise and (above := [level for level in levels if level > noise.own_snr_db]):
        problem = f"cannot be above the recording's own SNR of {noise.own_snr_db:.1f} dB"
        if len(above) == len(levels):
            raise OptionError("snr_db", problem)
        warnings.warn(f"snr_db {problem}, so {len(above)} levels are left out", stacklevel=1)
        levels = [level for level in levels if level not in above]
    frames_run = 0
    wanted: Sequence[float | None] = levels or [None]
    for place, (options, level) in enumerate(itertools.product(variants, wanted)):
        point = replay_point(replayer, options, label, level, seed if levels else 0)
        if stored := ledger.rows(point):
            yield stored[0], None
            continue

        def advance(done: int, total: int, place: int = place, frames: int = frames_run) -> None:
            if progress:
                progress(place + done / max(total, 1), frames)

        measuring = Measuring(log, setting=f"{point.setting} {point.options_json}")
        added = noise.variances(level) if noise and level is not None else []
        run = replayer.run(options, None, advance, measuring, added, seed)
        # Noise can hide the first and the last bursts, which the clean recording shows.
        run = replace(run, frames=max(run.frames, noise.frames if noise else 0))
        frames_run += run.frames
        row = measured_row(point, measuring.figures(), run, test_frames=False)
        ledger.add(row)
        yield row, run

# SPDX-License-Identifier: GPL-3.0-or-later
"""Simulations and results files, from Python."""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import astuple
from pathlib import Path
from typing import Any

from ..measuring.dump import Spool, dumping
from ..schemes import find_scheme
from .engine import Progress, Stop, checked
from .executors import open_pool
from .grid import Levels, Point, make_points, several
from .pooling import totals
from .results import Result, Results
from .simulation import simulate_points
from .store import open_store
from .table import read_table


def run_simulation(
    points: Sequence[Point],
    stop: Stop,
    workers: int | None = None,
    scheduler: str | None = None,
    out: str | Path | None = None,
    progress: Progress | None = None,
    dump: str | Path | None = None,
) -> Iterator[Result]:
    """Simulates `points`, and yields each point's `Result` in order as soon as it is done.

    `stop` says when a point ends. `workers`, `scheduler`, `out` and `dump` are as for `simulate`.
    `progress` is called now and then with the number of points done and of frames simulated.
    """
    if dump and points:
        find_scheme(points[0].scheme).require_dumps()
        if len(set(points)) > 1:
            raise ValueError("dump takes one point: give one SNR, one seed and one of each option")
        if out and Path(out).resolve() == Path(dump).resolve():
            raise ValueError(f"{dump} cannot be both the dump and the results file")
        with dumping(Path(dump)) as spool:
            stop = Stop(_show_frames(points[0], stop, spool), first_frame=stop.first_frame)
    with (
        open_pool(workers, scheduler) as pool,
        open_store(out) as store,
    ):
        yield from simulate_points(points, stop, pool, store, progress)


def _show_frames(point: Point, stop: Stop, spool: Spool | None) -> int:
    """Runs a point's frames in order until `stop`, and returns how many those were."""
    assert spool
    trial: Any = find_scheme(point.scheme).make_trial(point.options)
    trial._inspect(spool.add)
    frames, errors, end = 0, 0, time.monotonic() + (stop.seconds or math.inf)
    while frames < stop.frames and errors != stop.errors and (not frames or time.monotonic() < end):
        errors += bool(trial.run(point.snr_db, point.seed, stop.first_frame + frames, 1)[0])
        frames += 1
    return frames


def simulate(
    scheme: str | type,
    *,
    snr_db: object = None,
    ebn0_db: object = None,
    frames: float | str | None = None,
    errors: float | str | None = None,
    seconds: float | str | None = None,
    first_frame: int | str = 0,
    seed: object = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    out: str | Path | None = None,
    label: str = "",
    dump: str | Path | None = None,
    **options: object,
) -> Results:
    """Measures a scheme's error rates by Monte Carlo simulation, and returns them as `Results`.

    It does what `gr_coop simulate` does. `scheme` is a name such as `"virtual-mimo"`, or your own
    subclass of `Trial`. Any keyword that is not listed is one of the scheme's `options`, as in
    `relay_bits=7`.

    Give either `snr_db` or `ebn0_db`. These, `seed` and each option may be a list, and a number may
    be a range such as `"0:20:2"` (first:last:step). Each combination is one point.

    A point ends after `frames` frames, at its `errors`-th frame error, or after `seconds` of
    wall-clock time, whichever comes first. By default `frames` is 10,000, or a million with
    `errors`, or unlimited with `seconds`. `first_frame` is the number of the frame to start from,
    which lets you repeat a frame that failed.

    `workers` is the number of local threads, by default one for each core. `scheduler` is the
    address of a Dask cluster to use instead. The counts depend on neither. `out` is a CSV file to
    which the counts are added and from which a repeated call resumes, and `label` names the curves
    in plots. `dump` is a `.npz` file that gets the detector's arrays for each frame of one point.

    An unknown option, or a value out of range, raises `ValueError`.
    """
    seeds = [checked("seed", each) or 0 for each in several(seed)]
    levels = Levels.of(snr_db, ebn0_db)
    points = make_points(find_scheme(scheme), options, levels, seeds, str(label))
    stop = Stop.of(
        checked("frames", frames),
        checked("errors", errors),
        checked("seconds", seconds),
        checked("first_frame", first_frame),
    )
    return Results(
        run_simulation(points, stop, checked("workers", workers), scheduler, out, dump=dump)
    )


def load(*paths: str | Path) -> Results:
    """Reads the results files at `paths`, and returns their points as `Results`.

    The rows of one point are added up, and a frame that several files hold counts once. Points with
    different labels are kept apart, and so are builds of gr-coop that ran the same frames.
    """
    results = totals(row for path in paths for row in read_table(Path(path)).rows)
    # Rows come in the order in which they were finished, or in which a spreadsheet sorted them.
    return Results(sorted(results, key=lambda result: (result.point.label, *astuple(result.point))))

# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop simulate"""

import functools
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ..flowgraph import FellShort
from ..options import Options
from ..schemes.scheme import Scheme
from ..studies.study import read_study
from ..sweep.api import run_simulation
from ..sweep.cluster import ClusterError
from ..sweep.engine import Stop
from ..sweep.grid import Levels, make_points
from ..sweep.progress import sweep_progress
from . import flags
from .report import Report
from .scheme_commands import SchemeCommands


def executor_options(command: Callable[..., None]) -> Any:
    """Adds the flags `--workers` and `--scheduler` to `command`.

    A Dask cluster that fails then ends the command with status 1.
    """

    @functools.wraps(command)
    def guarded(*arguments: Any, **flags: Any) -> None:
        try:
            command(*arguments, **flags)
        except ClusterError as error:
            raise FellShort(str(error)) from None

    return flags.together(
        flags.number(
            "workers", "The threads that simulate on this host.  [default: one for each core]"
        ),
        click.option(
            "--scheduler",
            metavar="ADDRESS",
            help="Simulate on the Dask cluster whose scheduler has this address.",
        ),
    )(guarded)


@click.command()
@flags.levels("The SNR in dB.")
@click.option(
    "--study",
    type=Path,
    metavar="FILE.toml",
    help="Take the sweep from this study file. Flags replace its values.",
)
@flags.stops(10_000)
@flags.number(
    "first_frame",
    "The number of the first frame. With --frames 1, it repeats that one frame.",
    default=0,
)
@flags.seeds
@executor_options
@flags.results
def _simulate(
    scheme: Scheme,
    options: Options,
    snr_db: tuple[str, ...],
    ebn0_db: tuple[str, ...],
    study: Path | None,
    first_frame: int,
    seed: tuple[int, ...],
    workers: int | None,
    scheduler: str | None,
    out: Path | None,
    label: str,
    dump: Path | None,
    **given: Any,
) -> None:
    """Measure error rates by Monte Carlo simulation of symbols, without a flowgraph.

    Repeat any of the scheme's flags, or give a number a range, to sweep it.
    """
    levels = flags.levels_of(snr_db, ebn0_db)
    report = Report.of(given, levels)
    if study:
        planned = read_study(study, False, options, levels, list(seed))
        if planned.scheme.name != scheme.name:
            raise ValueError(f"{study} is a study of {planned.scheme.name}")
        if not planned.points:
            raise ValueError(f"{study} has no curves to simulate: give it to reproduce")
        if dump and dump.resolve() == study.resolve():
            raise ValueError(f"{dump} is in use for something else: choose another --dump")
        points = [
            replace(p, label=", ".join(filter(None, [label, p.label]))) for p in planned.points
        ]
        given = {
            key: planned.limits[key] if value is None else value for key, value in given.items()
        }
        report.axis = "ebn0_db" if planned.x == "ebn0_db" else "snr_db"
    else:
        points = make_points(scheme, options, levels or Levels.of(None, None), seed or [0], label)
    stop = Stop.of(given["frames"], given["errors"], given["seconds"], first_frame)
    with report, sweep_progress(scheme.name, len(set(points))) as progress:
        report.add(run_simulation(points, stop, workers, scheduler, out, progress, dump))


command = SchemeCommands("simulate", _simulate, link=False)

# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop simulate"""

import functools
import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ..options import Options
from ..schemes.scheme import Scheme
from ..studies.exhibit import describe
from ..studies.study import read_study
from ..sweep.api import LIMITS, sweep
from ..sweep.cluster import ClusterError
from ..sweep.engine import Stop
from ..sweep.grid import Levels, make_points
from ..sweep.results import Result, Results
from .measuring_flags import check_dump, dump_option
from .output import FellShort, describe_rate, finite, print_json, print_table, sweep_progress
from .scheme_commands import Number, SchemeCommands, json_flag


def _number(name: str, text: str, **more: Any) -> Callable[[Any], Callable[..., None]]:
    return click.option(
        f"--{name.replace('_', '-')}", type=Number(*LIMITS[name]), help=text, **more
    )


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

    function = click.option(
        "--scheduler",
        metavar="ADDRESS",
        help="Runs the simulation on the Dask cluster whose scheduler has this address.",
    )(guarded)
    return _number(
        "workers",
        "Sets the number of threads that simulate on this host.  [default: one for each core]",
    )(function)


@click.command()
@click.option(
    "--snr-db",
    metavar="LIST",
    multiple=True,
    help="Sets the signal-to-noise ratios in dB, as a list such as 10,12.5 or a range such as "
    "0:20:2 (first:last:step, with both ends included).",
)
@click.option(
    "--ebn0-db",
    metavar="LIST",
    multiple=True,
    help="Sets the energy per information bit over the noise density (Eb/N0) in dB, as the "
    "scheme's paper defines it. It takes a list or a range, in place of --snr-db.",
)
@click.option(
    "--study",
    type=Path,
    metavar="FILE.toml",
    help="Takes the whole sweep from this study file. Flags that you give replace the file's "
    "values.",
)
@_number(
    "frames",
    "Sets the number of frames for each point.  "
    "[default: 10000; 1e6 with --errors; no limit with --seconds]",
)
@_number("errors", "Ends a point early, once it has this many frame errors.")
@_number("seconds", "Ends a point early, after this many seconds.")
@_number(
    "first_frame",
    "Starts at the frame with this number. With --frames 1, it repeats that one frame.",
    default=0,
)
@_number(
    "seed",
    "Sets the seed of all the random numbers. If it is repeated, the seeds' counts are added up.  "
    "[default: 0]",
    multiple=True,
)
@executor_options
@click.option(
    "--out",
    type=Path,
    metavar="FILE.csv",
    help="Adds the counts to this results file, and resumes from those that it already has.",
)
@click.option(
    "--label",
    default="",
    metavar="TEXT",
    help="Stores the results under this label, which names their curves in plots.",
)
@click.option(
    "--target-fer",
    type=Number(1e-15, 1.0),
    help="Also prints the signal-to-noise ratio, or Eb/N0, at which each curve falls to this "
    "frame error rate.",
)
@click.option(
    "--target-ber",
    type=Number(1e-15, 1.0),
    help="Also prints the signal-to-noise ratio, or Eb/N0, at which each curve falls to this bit "
    "error rate.",
)
@dump_option
@json_flag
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
    target_fer: float | None,
    target_ber: float | None,
    dump: Path | None,
    as_json: bool,
    **limits: float | None,
) -> None:
    """Measure error rates by Monte Carlo simulation, under the paper's assumptions.

    The simulation works on symbols, without a flowgraph. Repeat any of the scheme's flags to sweep
    its values. All combinations are run.
    """
    levels = None if study and not snr_db + ebn0_db else Levels.of(snr_db or None, ebn0_db or None)
    if study:
        planned = read_study(study, False, options, levels, list(seed))
        if planned.scheme.name != scheme.name:
            raise click.UsageError(f"{study} is a study of {planned.scheme.name}")
        if not planned.points:
            raise click.UsageError(f"{study} has no curves to simulate: give it to reproduce")
        points = [
            replace(point, label=", ".join(filter(None, [label, point.label])))
            for point in planned.points
        ]
        limits = {
            key: planned.limits[key] if value is None else value for key, value in limits.items()
        }
        axis = "ebn0_db" if planned.x == "ebn0_db" else "snr_db"
    elif levels:
        points, axis = make_points(scheme, options, levels, seed or [0], label), levels.axis
    stop = Stop.of(limits["frames"], limits["errors"], limits["seconds"], first_frame)
    check_dump(dump, scheme, True, study)

    results = []
    with sweep_progress(scheme.name, len(set(points))) as progress:
        for result in sweep(points, stop, workers, scheduler, out, progress, dump):
            results.append(result)
            if as_json:
                print_json(result.to_json())
    targets = {name: rate for name, rate in (("fer", target_fer), ("ber", target_ber)) if rate}
    for curve in Results(results).curves(axis):
        _report(curve, axis, targets, as_json)


def _report(curve: Results, axis: str, targets: dict[str, float], as_json: bool) -> None:
    if not as_json:
        measures = [name.replace("_", " ") for name in curve[0].counts.sums]
        print_table(
            ["SNR dB", "Eb/N0 dB", "frames", "errors", "FER (95%)", "BER (95%)", *measures],
            map(_cells, curve),
            curve.label,
        )
    for metric, rate in targets.items():
        level = curve.level_at(rate, metric, axis)
        if as_json:
            point = curve[0].point
            record = {"scheme": point.scheme, "options": point.options, f"target_{metric}": rate}
            print_json(
                record
                | {axis: finite(level.value), f"{axis}_interval": list(map(finite, level[1:]))}
            )
        else:
            print(
                f"{'SNR' if axis == 'snr_db' else 'Eb/N0'} for {metric.upper()} {rate:g}: "
                f"{describe(level, 'dB')}"
            )
    if not as_json:
        print()


def _cells(result: Result) -> list[str]:
    point, counts = result.point, result.counts
    return [
        *(f"{level:.2f}" for level in (point.snr_db, point.ebn0_db)),
        *(f"{count:,}" for count in (counts.frames, counts.frame_errors)),
        *(describe_rate(*result.estimate(metric)) for metric in ("fer", "ber")),
        *(f"{mean:.3g}" if math.isfinite(mean) else "-" for mean in counts.means.values()),
    ]


command = SchemeCommands("simulate", _simulate, link=False)

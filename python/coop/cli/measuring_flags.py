# SPDX-License-Identifier: GPL-3.0-or-later
"""What the commands that measure a link share: their flags, and how they show their points."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ..results import LinkResult
from ..schemes.scheme import Scheme
from ..sweep.api import LIMITS
from ..sweep.results import Result, Results
from .output import describe_bit_rate, describe_rate, print_json, print_table
from .payload_flags import DEFAULT_FRAMES
from .scheme_commands import Number

errors_option = click.option(
    "--errors",
    type=Number(*LIMITS["errors"]),
    help="Ends a point early, once it has this many frame errors and at least 200 bursts.",
)

dump_option = click.option(
    "--dump",
    type=Path,
    metavar="FILE.npz",
    help="Writes the detector's samples, channels and decisions to this file of numpy arrays. It "
    "is for virtual-mimo.",
)


def measuring_options(function: Callable[..., None]) -> Any:
    """Adds the flags `--out`, `--label` and `--log` to a command's `function`."""
    for option in (
        click.option(
            "--log",
            type=Path,
            metavar="DIR",
            help="Writes each receiving node's record of every burst into this folder.",
        ),
        click.option(
            "--label",
            default="",
            metavar="TEXT",
            help="Stores the results under this label, which names their curves in plots.",
        ),
        click.option(
            "--out",
            type=Path,
            metavar="FILE.csv",
            help="Adds the counts of frames and errors to this results file.",
        ),
    ):
        function = option(function)
    return function


def frames_for_a_point(frames: int | None, errors: int | None) -> int:
    """Returns `frames`, or else the default, which is a million if `errors` can end the point."""
    return frames or (1_000_000 if errors else DEFAULT_FRAMES)


def check_apart(out: Path | None, *others: Path | None) -> None:
    """Raises a usage error if the results file `out` is also one of the payload files `others`."""
    if out and out.resolve() in {other.resolve() for other in others if other}:
        raise click.UsageError(f"{out} cannot be both --out and the payload's file")


def check_dump(dump: Path | None, scheme: Scheme, one_run: bool, *others: Path | None) -> None:
    """Raises an error unless `scheme` can write `dump`, of `one_run` and apart from `others`."""
    if dump is None:
        return
    scheme.require_dumps()
    if not one_run:
        raise click.UsageError(
            "--dump takes one run: no sweep, packets, --errors, or --out of random frames"
        )
    for other in filter(None, others):
        if dump.resolve() == other.resolve():
            raise click.UsageError(f"{dump} is in use for something else: choose another --dump")


def with_row(result: LinkResult, row: Result | None) -> LinkResult:
    """Returns a run's `result` with the further figures of its `row` in the results file."""
    own = result.to_json()
    more = {k: v for k, v in row.to_json().items() if k not in own} if row else {}
    return replace(result, details=result.details | more)


@contextlib.contextmanager
def point_report(as_json: bool) -> Iterator[Callable[[Result | None, LinkResult | None], None]]:
    """Yields a function that reports a point, from its total and its latest run.

    With `as_json` each point is printed at once, and otherwise tables are printed at the end.
    """
    rows: list[Result] = []

    def add(total: Result | None, run: LinkResult | None) -> None:
        if total:
            rows.append(total)
        if total and as_json:
            frames_ok = total.counts.frames - total.counts.frame_errors
            print_json((run.to_json() if run else {}) | total.to_json() | {"frames_ok": frames_ok})

    try:
        yield add
    finally:
        for curve in [] if as_json else Results(rows).curves():
            print_table(*_cells(curve), curve.label)
            print()


def _cells(curve: Results) -> tuple[list[str], list[list[str]]]:
    def decibels(value: float | None) -> str:
        return "" if value is None else f"{value:.2f}"

    columns: dict[str, Callable[[Result], str]] = {
        "setting": lambda row: row.point.setting,
        "SNR dB": lambda row: decibels(row.point.snr_db),
        "relay's SNR dB": lambda row: decibels(row.relay_snr_db),
        "frames": lambda row: f"{row.counts.frames:,}",
        "errors": lambda row: f"{row.counts.frame_errors:,}",
        "FER (95%)": lambda row: describe_rate(*row.estimate("fer")),
        "BER (95%)": lambda row: describe_rate(*row.estimate("ber")) if row.counts.bits else "",
        "goodput": lambda row: describe_bit_rate(row.goodput_bps) if row.goodput_bps else "",
    }
    shown = {name: cell for name, cell in columns.items() if any(map(cell, curve))}
    return list(shown), [[cell(row) for cell in shown.values()] for row in curve]

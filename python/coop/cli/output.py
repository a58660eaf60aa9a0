# SPDX-License-Identifier: GPL-3.0-or-later
"""What commands print: JSON lines for scripts, and tables and progress bars for people."""

import contextlib
import json
import math
import sys
import time
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..results import ByteRange, LinkResult


class FellShort(Exception):
    """The command ran but did not achieve its aim: exit status 1."""


def print_json(record: Mapping[str, Any]) -> None:
    """Prints `record` as one line of JSON."""
    print(json.dumps(record, allow_nan=False), flush=True)


def make_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Any:
    """Returns a `rich` table with the column names `header` and the cells in `rows`."""
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for name in header:
        table.add_column(name, justify="right", overflow="fold")
    for row in rows:
        table.add_row(*row)
    return table


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], title: str = "") -> None:
    """Prints `rows` under the column names `header`, after the `title` if there is one."""
    from rich.console import Console

    console = Console(
        markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 200
    )
    if title:
        console.print(title)
    console.print(make_table(header, rows))


@contextlib.contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float, float], None]]:
    """Yields `update(done, total)` for a bar named `label`, which only a terminal shows."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


@contextlib.contextmanager
def sweep_progress(label: str, points: int) -> Iterator[Callable[[float, int], None] | None]:
    """Yields `update(points done, frames)` for the progress bar of a sweep of so many `points`.

    The bar is named `label`, and shows the rate and the time left. It yields None unless standard
    error is a terminal.
    """
    if not sys.stderr.isatty() or not points:
        yield None
        return
    from rich import progress
    from rich.console import Console

    text = progress.TextColumn("{task.description}", markup=False)
    columns = (
        progress.BarColumn(),
        text,
        progress.TimeRemainingColumn(),
        progress.TextColumn("left"),
    )
    with progress.Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task, started = bar.add_task(label, total=points), time.monotonic()

        def update(done: float, frames: int) -> None:
            rate = frames / max(time.monotonic() - started, 1e-3)
            bar.update(
                task,
                completed=done,
                description=f"{label}: {int(done)}/{points} points, {rate:,.0f} frames/s",
            )

        yield update


def finite(value: float) -> float | None:
    """Returns `value`, or None if it is infinite or NaN, which JSON cannot hold."""
    return value if math.isfinite(value) else None


def describe_rate(value: float, low: float, high: float) -> str:
    """Returns an error rate `value` and its interval as text, or only `high` if it is 0."""
    return f"{value:.2e} ({low:.1e} to {high:.1e})" if value else f"under {high:.1e}"


def describe_bit_rate(bits_per_second: float) -> str:
    """Returns `bits_per_second` as text in kbit/s or Mbit/s."""
    unit, size = ("Mbit/s", 1e6) if bits_per_second >= 999_500 else ("kbit/s", 1e3)
    return f"{bits_per_second / size:.3g} {unit}"


def print_link_result(result: LinkResult, as_json: bool) -> None:
    """Prints the `result` of a run as a table, or with `as_json` as one line of JSON."""
    if unpaired := result.details.get("unpaired"):
        causes = (
            "they differ from the destination's in length or format, or its clock was not found"
        )
        warnings.warn(f"{unpaired:,} of the relays' bursts went unused: {causes}", stacklevel=1)
    if as_json:
        print_json(result.to_json())
        return
    cells = {
        "frames": f"{result.frames:,}",
        "delivered": f"{result.frames_ok:,}",
        "lost": f"{result.frame_errors:,}",
        "FER": "-" if result.fer is None else f"{result.fer:.2e}",
    }
    if "uncoded_bursts" in result.details:
        cells = {
            "uncoded bursts": f"{result.details['uncoded_bursts']:,}",
            "symbols": f"{result.details['symbols']:,}",
            "receivers": f"{result.details['receivers']:.3g}",
        }
    cells |= {"samples": f"{result.samples:,}", "CPU s": f"{result.cpu_seconds:.2f}"}
    if "evm_db" in result.details:
        cells["EVM dB"] = f"{result.details['evm_db']:.1f}"
    if goodput := result.details.get("goodput_bps"):
        cells["goodput"] = describe_bit_rate(goodput)
    if (snr_db := result.details.get("measured_snr_db")) is not None:
        cells["measured SNR dB"] = f"{snr_db:.1f}"
    for key in "retries", "packets_sent", "packets_dropped", "packets_delivered":
        if key in result.details:
            cells[key.replace("_", " ")] = f"{result.details[key]:,}"
    if result.conference_bits_per_sample:
        cells["conference bits/sample"] = f"{result.conference_bits_per_sample:.2f}"
    print_table(list(cells), [list(cells.values())])
    if "delay_spread_ns" in (seen := result.details) and "uncoded_bursts" not in seen:
        spread, doppler = seen["delay_spread_ns"], seen["doppler_hz"]
        print(
            f"It saw a delay spread of {spread:,.0f} ns and a Doppler shift of {doppler:,.0f} Hz."
        )


def describe_gaps(
    missing: Sequence[ByteRange], partial: Path | None, retransmitted: bool = False
) -> str:
    """Returns one line that names the `missing` byte ranges of a file, and what to try.

    `partial` is where the rest was kept, and `retransmitted` says that retransmission was on.
    """
    shown = 12
    ranges = [
        f"{first}-{'end' if end is None else end - 1}" for first, end in missing if end != first
    ]
    more = (
        f" and {len(ranges) - shown} more ranges (--json lists all)" if len(ranges) > shown else ""
    )
    what = (
        f"missing bytes {', '.join(ranges[:shown])}{more}"
        if ranges
        else "the check at its end is missing"
    )
    kept = f" What arrived is in {partial}." if partial else ""
    mend = "Raise the SNR or --repeat, or use --retransmit."
    if retransmitted:
        mend = "The source gave up: check the SNR and the conference link."
    return f"the file did not arrive whole: {what}. {mend}{kept}"

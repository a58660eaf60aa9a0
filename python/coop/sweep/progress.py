# SPDX-License-Identifier: GPL-3.0-or-later
"""The progress bar of a sweep."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator


@contextlib.contextmanager
def sweep_progress(label: str, points: int) -> Iterator[Callable[[float, int], None] | None]:
    """Yields `update(points done, frames)` for the progress bar of a sweep of `points` points.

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

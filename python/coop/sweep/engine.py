# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs the frames of one point."""

import time
from collections.abc import Callable

import numpy as np

from ..schemes.scheme import Trial
from .counts import Counts

_BATCH = 256


def run_point(
    trial: Trial,
    snr_db: float,
    seed: int,
    frames: int,
    errors: int | None = None,
    progress: Callable[[Counts], None] | None = None,
) -> tuple[Counts, float]:
    """The counts of `frames` frames, or up to the `errors`-th frame error, and the CPU seconds."""
    counts = Counts()
    started = time.thread_time()
    while counts.frames < frames and counts.frame_errors != errors:
        batch = trial.run(snr_db, seed, counts.frames, min(_BATCH, frames - counts.frames))
        wrong = np.flatnonzero(batch)
        if errors is not None and counts.frame_errors + len(wrong) >= errors:
            batch = batch[: wrong[errors - counts.frame_errors - 1] + 1]
        counts += Counts.of(batch, trial.frame_bits)
        if progress:
            progress(counts)
    return counts, time.thread_time() - started

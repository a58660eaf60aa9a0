# SPDX-License-Identifier: GPL-3.0-or-later
"""A run of frames of one point: the unit of work that a thread or a Dask worker gets."""

import json
import threading
import time
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..plugins.loading import Parcel
from ..schemes import find_scheme
from .counts import Counts
from .grid import Point
from .identity import software

_KEPT_TRIALS = 8
_thread = threading.local()


@dataclass(frozen=True)
class Chunk:
    """The bit errors and measures of consecutive simulated frames, from frame number `first`."""

    first: int
    frame_bits: int
    errors: NDArray[np.uint32]  #: of each frame
    measure_names: list[str]
    measures: NDArray[np.float64]
    cpu_seconds: float

    def counts(self, most_errors: int | None) -> Counts:
        """Returns the chunk's counts, ending with frame error number `most_errors` if given."""
        failed = np.flatnonzero(self.errors)
        end = len(self.errors)
        if most_errors is not None and len(failed) >= most_errors:
            end = int(failed[most_errors - 1]) + 1
        measures = dict(zip(self.measure_names, self.measures[:end].T, strict=True))
        seconds = self.cpu_seconds * end / len(self.errors)
        return Counts.of(self.errors[:end], self.frame_bits, self.first, measures, seconds)


def _trial_for(point: Point) -> Any:
    """Returns this thread's trial with the point's options, and makes one if it has none.

    The chunks of several points take turns, and a new trial may first have to design codebooks or
    to calibrate a relay. So each thread keeps the trials that it used last.
    """
    trials = vars(_thread).setdefault("trials", {})
    variant = point.scheme, point.options_json
    trial = trials.pop(variant, None) or find_scheme(point.scheme).make_trial(point.options)
    if len(trials) == _KEPT_TRIALS:
        del trials[next(iter(trials))]
    trials[variant] = trial
    return trial


def run_chunk(
    point: Point, first: int, count: int, expected_software: str, parcel: Parcel | None = None
) -> Chunk:
    """Simulates `count` frames of `point`, from frame number `first`.

    It raises `ValueError` unless this process runs `expected_software`. `parcel` brings the point's
    plug-ins to this process.
    """
    if software() != expected_software:
        raise ValueError(
            f"a worker has {software()}, and this is {expected_software}: install the same on all"
        )
    if aliases := parcel and parcel.open():
        options = {k: aliases.get(str(v), v) for k, v in point.options.items()}
        scheme = aliases.get(point.scheme, point.scheme)
        point = replace(point, scheme=scheme, options_json=json.dumps(options))
    trial, started = _trial_for(point), time.thread_time()
    errors, measures = trial.measure(point.snr_db, point.seed, first, count)
    return Chunk(
        first, trial.frame_bits, errors, trial.measure_names, measures, time.thread_time() - started
    )

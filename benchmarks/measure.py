# SPDX-License-Identifier: GPL-3.0-or-later
"""What a row of the table is, and how Python rows are timed."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Measurement:
    row: str
    ours: float  #: items per CPU-second
    peer: float
    our_loss: float  #: an error rate or a distortion, on like input
    peer_loss: float


def cpu_seconds(work: Callable[[], object]) -> float:
    """Of all the process's threads."""
    started = time.process_time()
    work()
    return time.process_time() - started

# SPDX-License-Identifier: GPL-3.0-or-later
"""Against numpy."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from gnuradio import coop
from scipy.stats import kstest

from .measure import Measurement, cpu_seconds


def noise_rows() -> Iterator[Measurement]:
    count, calls = 1 << 16, 50
    generator = np.random.default_rng(0)

    def ours() -> Any:
        return coop.dsp.gaussian_noise(count, 2.0).view(np.float32)

    def peer() -> Any:
        return generator.standard_normal(2 * count, dtype=np.float32)

    def rate(draw: Any) -> float:
        best = min(cpu_seconds(lambda: [draw().size for _ in range(calls)]) for _ in range(5))
        return count * calls / best

    distances = (float(kstest(draw(), "norm").statistic) for draw in (ours, peer))
    yield Measurement("noise", rate(ours), rate(peer), *distances)

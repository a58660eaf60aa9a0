# SPDX-License-Identifier: GPL-3.0-or-later
"""What a study shows."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..sweep.counts import Counts
from ..sweep.results import Estimate, Results


@dataclass(frozen=True)
class Exhibit:
    figure: Any = None  #: matplotlib's
    table: Sequence[Sequence[str]] = ()  #: with its header first
    #: Numbers that claims can name.
    figures: Mapping[str, Estimate] = field(default_factory=dict)


#: From the study's curves, by label, and whether the run is a quick one.
Exhibitor = Callable[[Mapping[str, Results], bool], Exhibit]


def exact(value: float) -> Estimate:
    return Estimate(value, value, value)


def proportion(outcomes: Sequence[bool]) -> Estimate:
    counts = Counts(len(outcomes), int(sum(outcomes)))
    return Estimate(counts.fer, *counts.fer_interval)


def describe(estimate: Estimate, unit: str = "") -> str:
    """Such as "1.30 dB (1.15 to 1.46)"."""

    def number(value: float) -> str:
        return f"{value:.2f}" if unit == "dB" else f"{value:.3g}"

    value, low, high = estimate
    suffix = f" {unit}" if unit else ""
    bounded_below, bounded_above = low > -float("inf"), high < float("inf")
    if low == high:
        return number(value) + suffix
    if bounded_below and bounded_above:
        return f"{number(value)}{suffix} ({number(low)} to {number(high)})"
    if bounded_below or bounded_above:
        return f"over {number(low)}{suffix}" if bounded_below else f"under {number(high)}{suffix}"
    return "not measurable in this range"

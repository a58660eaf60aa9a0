# SPDX-License-Identifier: GPL-3.0-or-later
"""What points came to, as single results, as arrays and as curves."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..options import suggestion
from .counts import Counts
from .grid import Point

_COUNTS = (
    "frames",
    "frame_errors",
    "bits",
    "bit_errors",
    "fer",
    "ber",
    "fer_interval",
    "ber_interval",
    "cpu_seconds",
)


class Estimate(NamedTuple):
    """A value and its 95% interval, whose ends may be infinite."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Result:
    point: Point
    counts: Counts
    first_frame: int = 0
    software: str = ""  #: that counted them, if it was another run

    def estimate(self, metric: str) -> Estimate:
        """Of `fer`, `ber` or one of the trial's measures."""
        if metric in ("fer", "ber"):
            return Estimate(
                getattr(self.counts, metric), *getattr(self.counts, f"{metric}_interval")
            )
        if metric not in self.counts.sums:
            raise ValueError(
                f"there is no {metric} to show: "
                f"{suggestion(metric, ['fer', 'ber', *self.counts.sums])}"
            )
        return Estimate(self.counts.means[metric], *self.counts.mean_interval(metric))

    def coordinate(self, name: str) -> Any:
        """A level, or an option's value."""
        known = self.point.options | {"snr_db": self.point.snr_db, "ebn0_db": self.point.ebn0_db}
        if name not in known:
            raise ValueError(f"{self.point.scheme} has no {name}: {suggestion(name, known)}")
        return known[name]

    def to_json(self) -> dict[str, Any]:
        point = self.point
        record = {
            "scheme": point.scheme,
            "options": point.options,
            "snr_db": point.snr_db,
            "ebn0_db": point.ebn0_db,
        }
        record |= {name: getattr(self.counts, name) for name in _COUNTS}
        record |= {
            "seed": point.seed,
            "first_frame": self.first_frame,
            "last_failed_frame": self.counts.last_failed,
        }
        means = {
            name: mean if math.isfinite(mean) else None for name, mean in self.counts.means.items()
        }
        return (
            record
            | ({"measures": means} if means else {})
            | ({"label": point.label} if point.label else {})
        )


class Results:
    """The results of a sweep, in order. These attributes are arrays, with an item for each point:

    snr_db, ebn0_db, frames, frame_errors, bits, bit_errors, fer, ber, cpu_seconds, and, with two
    columns, fer_interval and ber_interval.
    """

    def __init__(self, results: Iterable[Result], label: str = "") -> None:
        self._results = list(results)
        self.label = label

    def __len__(self) -> int:
        return len(self._results)

    def __iter__(self) -> Iterator[Result]:
        return iter(self._results)

    def __getitem__(self, index: int) -> Result:
        return self._results[index]

    def __getattr__(self, name: str) -> NDArray[Any]:
        if name in ("snr_db", "ebn0_db"):
            return np.array([getattr(result.point, name) for result in self])
        if name in _COUNTS:
            return np.array([getattr(result.counts, name) for result in self])
        raise AttributeError(name)

    def measure(self, name: str) -> NDArray[np.float64]:
        """The mean of one of the trial's measures, such as `cfo_mse` or `cfo_bound`."""
        return np.array([result.estimate(name).value for result in self])

    def select(self, **wanted: object) -> "Results":
        """The points with these options or levels."""
        return Results(r for r in self if all(r.coordinate(k) == v for k, v in wanted.items()))

    def curves(self, x: str = "snr_db") -> list["Results"]:
        """The points that differ in `x` alone, in its order, with their seeds pooled.

        Each is labelled by its user's label, and by the options that tell it from the others.
        """
        groups: dict[tuple[Any, ...], dict[Any, Result]] = {}
        for result in self:
            point = result.point
            fixed = {"scheme": point.scheme} | point.options
            if x not in ("snr_db", "ebn0_db"):
                fixed["snr_db"] = point.snr_db
            fixed.pop(x, None)
            curve = groups.setdefault((point.label, *map(_hashable, fixed.items())), {})
            place = result.coordinate(x)
            if not isinstance(place, int | float):
                raise ValueError(f"{x} is not a number, so it cannot be an axis")
            before = curve.get(place)
            curve[place] = Result(point, before.counts + result.counts) if before else result
        return [
            Results((curve[p] for p in sorted(curve)), _label(key, list(groups)))
            for key, curve in groups.items()
        ]

    def level_at(self, rate: float, metric: str = "fer", axis: str = "snr_db") -> Estimate:
        """The level at which this one curve first falls to `rate`, by log-linear interpolation.

        The interval is where its confidence band does. Beyond the levels that were run, the value
        is infinite.
        """
        curves = self.curves(axis)
        if len(curves) != 1:
            raise ValueError(f"these are {len(curves)} curves: select() one")
        levels = [result.coordinate(axis) for result in curves[0]]
        values, lows, highs = zip(*(result.estimate(metric) for result in curves[0]), strict=True)
        # Where no error was seen, the slope is unknown. Half an error stands in for it.
        values = tuple(value or high / 7.4 for value, high in zip(values, highs, strict=True))
        low, value, high = (_crossing(levels, rates, rate) for rates in (lows, values, highs))
        return Estimate(value, min(low, levels[-1], value), max(high, levels[0], value))


def _hashable(item: tuple[str, Any]) -> tuple[str, str]:
    name, value = item
    if isinstance(value, list):
        return name, ",".join(f"{v:g}" if isinstance(v, float) else str(v) for v in value)
    return name, f"{value:.10g}" if isinstance(value, float) else str(value)


def _label(key: tuple[Any, ...], keys: list[tuple[Any, ...]]) -> str:
    label, *items = key
    rivals = [dict(other[1:]) for other in keys if other[0] == label]
    schemes = {rival["scheme"] for rival in rivals}
    kin = [rival for rival in rivals if rival["scheme"] == dict(items)["scheme"]]
    words = [
        value if name == "scheme" else f"{name}={value}"
        for name, value in items
        if (len(schemes) > 1 if name == "scheme" else any(k.get(name) != value for k in kin))
    ]
    return ", ".join(filter(None, [label, *words])) or str(dict(items)["scheme"])


def _crossing(levels: Sequence[float], rates: Sequence[float], target: float) -> float:
    after = next((n for n, rate in enumerate(rates) if rate <= target), None)
    if after is None or after == 0:
        return math.inf if after is None else -math.inf
    if rates[after] <= 0:
        return levels[after - 1]
    share = math.log(rates[after - 1] / target) / math.log(rates[after - 1] / rates[after])
    return levels[after - 1] + share * (levels[after] - levels[after - 1])

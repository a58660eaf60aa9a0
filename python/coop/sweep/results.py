# SPDX-License-Identifier: GPL-3.0-or-later
"""The results of simulated or measured points: singly, as arrays and as curves."""

import functools
import itertools
import json
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..options import OptionError, parse_number, suggestion
from ..schemes import SCHEMES
from ..schemes.topology import lists_users, user_measure
from ..spelling import find_choice
from . import columns
from .counts import Counts
from .curves import CONFERENCE_BITS, split_into_curves
from .grid import SIMULATED, Point
from .levels import LIMITS_DB
from .outcome import LinkResult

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


@functools.lru_cache(4096)
def _costs(scheme: str, options_json: str) -> tuple[float | None, float | None]:
    try:
        return SCHEMES[scheme].costs(json.loads(options_json))
    except (KeyError, TypeError, ValueError):  # A user's trial, or another release's options.
        return None, None


class Estimate(NamedTuple):
    """A `value` with its 95% confidence interval from `low` to `high`, which may be infinite."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Result:
    """The outcome of one point of a sweep.

    `point` holds the scheme, its options and the signal-to-noise ratio (SNR). `counts` holds the
    frames, bits and errors, counted from frame number `first_frame`. A point that was measured on a
    link also has `measured_snr_db` and `relay_snr_db`, the SNR in dB at the destination and at the
    relays. `goodput_bps` is the payload delivered in bit/s. A simulated point of `virtual-mimo`
    has that of a link which loses as many frames.
    """

    point: Point
    counts: Counts
    first_frame: int = 0
    software: str = ""  #: that counted them
    #: On a link, what the destination and the relays measured, if they did.
    measured_snr_db: float | None = None
    relay_snr_db: float | None = None
    goodput_bps: float | None = None
    #: For each relay or partner: the share of the bursts that it took part in, and its SNR in dB.
    relay_shares: Sequence[float] = ()
    relay_snrs_db: Sequence[float | None] = ()
    conference_bits_per_sample: float | None = None
    #: The frames whose counts this run took from its results file.
    reused_frames: int = field(default=0, compare=False)
    #: The run that has just been made on a link, with its nodes' figures.
    run: LinkResult | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        if self.point.level == SIMULATED and self.counts.frames:
            peak, bits = _costs(self.point.scheme, self.point.options_json)
            goodput = peak and peak * (1 - self.counts.fer)
            object.__setattr__(self, "goodput_bps", goodput)
            bits = self.counts.means.get("mean_bits", bits)
            object.__setattr__(self, "conference_bits_per_sample", bits)

    @property
    def users(self) -> list[dict[str, float | None]]:
        """Each user's `fer` and `goodput_bps`, if the sources are single-antenna users."""
        means, options = self.counts.means, self.point.options
        if options.get("users") not in (2, 3, 4):
            return [{"fer": self.counts.fer, "goodput_bps": self.goodput_bps}] * lists_users(
                options
            )
        peak = (
            _costs(self.point.scheme, self.point.options_json)[0]
            if self.point.level == SIMULATED
            else None
        )
        users = []
        for number in range(1, options["users"] + 1):
            fer, goodput = (means.get(user_measure(number, n)) for n in ("fer", "goodput_bps"))
            if peak and fer is not None:
                goodput = peak / options["users"] * max(1 - fer, 0)
            users.append({"fer": fer, "goodput_bps": goodput})
        return users

    @property
    def is_point(self) -> bool:
        """Whether it has frames and an SNR, which a run that heard nothing may lack."""
        return self.counts.frames > 0 and math.isfinite(self.point.snr_db)

    @property
    def end_frame(self) -> int:
        """The number of the first frame after those that were counted."""
        return self.first_frame + self.counts.frames

    def estimate(self, metric: str) -> Estimate:
        """Returns a metric's value with its 95% confidence interval.

        `metric` is `"fer"` (frame error rate), `"ber"` (bit error rate), the name of one of the
        trial's measures, or `"goodput"`, which is in Mbit/s.
        """
        if metric == "goodput":
            if self.goodput_bps is None:
                raise ValueError("only virtual-mimo, and points that were measured, have a goodput")
            return Estimate(*[self.goodput_bps / 1e6] * 3)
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
        """Returns this point's value of `name`.

        That is `"snr_db"`, `"ebn0_db"`, `"conference_bits_per_sample"` or an option.
        """
        if name == CONFERENCE_BITS:
            return self.conference_bits_per_sample or 0.0
        known = self.point.options | {"snr_db": self.point.snr_db, "ebn0_db": self.point.ebn0_db}
        if name not in known:
            raise ValueError(f"{self.point.scheme} has no {name}: {suggestion(name, known)}")
        return known[name]

    def value_of(self, name: str) -> Any:
        """Returns this point's value of `name`.

        Beside what `coordinate` takes, `name` may be `"scheme"`, `"label"`, `"seed"`, `"level"`
        (whether the point was simulated, or how it was measured) or `"software"`.
        """
        if name in ("scheme", "label", "seed", "level"):
            return getattr(self.point, name)
        return self.software if name == "software" else self.coordinate(name)

    def matches(self, name: str, wanted: object) -> bool:
        """Tells whether `value_of(name)` equals `wanted`, in any spelling that a flag accepts."""
        value, scheme = self.value_of(name), SCHEMES.get(self.point.scheme)
        declared = {option.name: option for option in scheme.options} if scheme else {}
        if isinstance(value, str) and "@" in value and isinstance(wanted, str):
            return wanted in (value, value.partition("@")[0])  # A plug-in need not be loaded.
        if isinstance(wanted, str) and name in declared and declared[name].plugin:
            return bool(find_choice(wanted, declared[name].choices) == value)
        try:
            if name in declared:
                wanted = declared[name].parse(wanted) if wanted is not None else None
            elif name == "seed":
                wanted = parse_number(name, wanted, 0, 2**64)
            elif name in ("scheme", "level"):
                wanted = find_choice(str(wanted), [value])
            elif name in ("snr_db", "ebn0_db"):
                wanted = round(parse_number(name, wanted, 2 * LIMITS_DB[0], 2 * LIMITS_DB[1]), 6)
        except OptionError:
            pass  # Another scheme, or another release, may have that value.
        # A number also matches in the six digits that messages show.
        return bool(value == wanted or (isinstance(value, float) and float(f"{value:g}") == wanted))

    def to_json(self) -> dict[str, Any]:
        """Returns the point and its counts as the dictionary that `--json` prints."""
        point, run = self.point, self.run.to_json() if self.run else {}
        if not self.is_point:
            return run
        record = run | {
            "scheme": point.scheme,
            "options": point.options,
            "snr_db": point.snr_db,
            "ebn0_db": point.ebn0_db if math.isfinite(point.ebn0_db) else None,
        }
        record |= {name: getattr(self.counts, name) for name in _COUNTS}
        if why := self.counts.why_no_interval:
            record |= {"fer_interval": None, "ber_interval": None, "why_no_interval": why}
        record |= {"reused_frames": self.reused_frames} if self.reused_frames else {}
        record |= {
            "seed": point.seed,
            "first_frame": self.first_frame,
            "last_failed_frame": self.counts.last_failed,
        }
        if point.level != SIMULATED:
            record |= {"level": point.level, "setting": point.setting, "bursts": self.counts.bursts}
            record["frames_ok"] = self.counts.frames - self.counts.frame_errors
            record |= {"measured_snr_db": self.measured_snr_db, "relay_snr_db": self.relay_snr_db}
            record |= {} if self.counts.bits else {"ber": None, "ber_interval": None}
        for name in "goodput_bps", "relay_shares", "relay_snrs_db", CONFERENCE_BITS:
            record |= {name: value} if (value := getattr(self, name)) else {}
        if users := self.users:
            own = itertools.chain(run.get("users", []), itertools.repeat({}))
            record["users"] = [more | user for user, more in zip(users, own, strict=False)]
        means = {
            name: mean if math.isfinite(mean) else None for name, mean in self.counts.means.items()
        }
        return (
            record
            | ({"measures": means} if means else {})
            | ({"label": point.label} if point.label else {})
        )


class Results:
    """The results of a sweep, in order, as `simulate`, `loopback` and `load` return them.

    Iterating or indexing gives a `Result` for each point. The following attributes are numpy arrays
    with an item for each point. `snr_db` and `ebn0_db` are the signal-to-noise ratio and Eb/N0 in
    dB. `frames`, `frame_errors`, `bits` and `bit_errors` are counts. `fer` and `ber` are the frame
    and bit error rates, and `fer_interval` and `ber_interval` have two columns, with the ends of
    their 95% confidence intervals. `cpu_seconds` is the processor time spent.

    They print as a table. `label` names them in a legend, and `curves` sets it.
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

    def __repr__(self) -> str:
        return columns.as_text(columns.overview(self))

    def _repr_html_(self) -> str:
        return columns.as_html(columns.overview(self))

    def to_dataframe(self) -> Any:
        """Returns a pandas data frame: a row for each point, a column for each option and figure.

        pandas comes with the extra `gr-coop[pandas]`.
        """
        return columns.as_dataframe(self)

    def to_mat(self, path: str | Path) -> None:
        """Writes the same table for MATLAB and Octave, with a variable for each column."""
        columns.write_mat(self, Path(path))

    def __getattr__(self, name: str) -> NDArray[Any]:
        if name in ("snr_db", "ebn0_db"):
            return np.array([getattr(result.point, name) for result in self])
        if name in _COUNTS:
            return np.array([getattr(result.counts, name) for result in self])
        raise AttributeError(name)

    def measure(self, name: str) -> NDArray[np.float64]:
        """Returns each point's mean of the trial's measure `name`, such as `"cfo_mse"`."""
        return np.array([result.estimate(name).value for result in self])

    def select(self, **wanted: object) -> "Results":
        """Returns the points that have all the `wanted` values, as in `select(relay="tsvq")`.

        A keyword is an option, or `snr_db`, `ebn0_db`, `scheme`, `label`, `seed`, `level` or
        `software`.
        """
        return Results(r for r in self if all(r.matches(k, v) for k, v in wanted.items()))

    def swept_axis(self) -> str:
        """Returns `"ebn0_db"` if all the sweeps stepped through Eb/N0, and otherwise `"snr_db"`."""

        def by_ebn0(point: Point) -> bool:
            # Rows of the first release do not say, but their swept levels are the round ones.
            is_round = [round(level, 3) == level for level in (point.snr_db, point.ebn0_db)]
            return point.axis == "ebn0_db" if point.axis else is_round == [False, True]

        simulated = [result.point for result in self if result.point.level == SIMULATED]
        return "ebn0_db" if simulated and all(map(by_ebn0, simulated)) else "snr_db"

    def curves(self, x: str = "snr_db", across_labels: bool = False) -> list["Results"]:
        """Splits the results into curves, each of which holds the points that differ only in `x`.

        `x` is a number that `Result.coordinate` gives. Each curve is sorted by `x`, and the
        counts of different seeds are added up. A curve's `label` is the user's label, followed by
        the options that distinguish it from the other curves with that label. With `across_labels`,
        the options distinguish it from all the other curves.
        """
        return [
            Results(points, label) for label, points in split_into_curves(self, x, across_labels)
        ]

    def level_at(self, rate: float, metric: str = "fer", axis: str = "snr_db") -> Estimate:
        """Returns the signal-to-noise ratio in dB at which the curve first falls to `rate`.

        The results must form one curve. `metric` is `"fer"`, `"ber"` or a measure, and `axis` is
        `"snr_db"` or `"ebn0_db"`. The logarithm of the rate is interpolated linearly between
        points. The interval of the `Estimate` is where the curve's confidence band crosses `rate`.
        If the crossing lies outside the points that were run, the value is infinite.
        """
        curves = self.curves(axis)
        if len(curves) != 1:
            raise ValueError(f"these are {len(curves)} curves: select() one")
        levels = [result.coordinate(axis) for result in curves[0]]
        values, lows, highs = zip(*(result.estimate(metric) for result in curves[0]), strict=True)
        # Where no error was seen, the slope is unknown. Half an error stands in for it.
        values = tuple(
            value or (0 if math.isnan(high) else high / 7.4)
            for value, high in zip(values, highs, strict=True)
        )
        low, value, high = (_crossing(levels, rates, rate) for rates in (lows, values, highs))
        if any(map(math.isnan, highs)):
            return Estimate(value, -math.inf, math.inf)
        return Estimate(value, min(low, levels[-1], value), max(high, levels[0], value))


def _crossing(levels: Sequence[float], rates: Sequence[float], target: float) -> float:
    after = next((n for n, rate in enumerate(rates) if rate <= target), None)
    if after is None or after == 0:
        return math.inf if after is None else -math.inf
    if rates[after] <= 0:
        return levels[after - 1]
    share = math.log(rates[after - 1] / target) / math.log(rates[after - 1] / rates[after])
    return levels[after - 1] + share * (levels[after] - levels[after - 1])

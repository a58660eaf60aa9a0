# SPDX-License-Identifier: GPL-3.0-or-later
"""The points of a sweep: every combination of options, at every level and seed."""

import itertools
import json
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

from ..options import Option, OptionError, Options, follows_paper, resolve
from ..schemes import SCHEMES
from ..schemes.feedback import adapts
from ..schemes.scheme import Scheme
from ..schemes.surroundings import require_measured, without_conventions
from ..spelling import unit_of
from .levels import MAX_POINTS, is_several, read_levels

SIMULATED = "simulate"
#: The levels at which counts are made, each with its name in a legend.
RUN_LEVELS = {
    SIMULATED: "simulated",
    "loopback": "loopback",
    "virtual-testbed": "virtual testbed",
    "testbed": "testbed",
    "replay": "replayed",
}


#: The settings through which one curve steps.
STEPPED = "transmit_gain", "virtual_snr_db", "snr_db_wanted"


@dataclass(frozen=True)
class Point:
    """One point of a sweep: a `scheme`, its options, a signal-to-noise ratio and a `seed`.

    Together they decide each simulated frame's errors. `snr_db` and `ebn0_db` are in dB, with six
    decimals, which spreadsheets keep. `label` names the point's curve, and `level` says whether it
    was simulated, or how it was measured.
    """

    scheme: str
    options_json: str
    snr_db: float
    seed: int
    ebn0_db: float = field(compare=False)
    label: str = field(default="", compare=False)
    level: str = SIMULATED  #: one of RUN_LEVELS
    #: What a measurement was set to beside its options, such as "transmit_gain=60".
    setting: str = ""
    #: "snr_db" or "ebn0_db", whichever its sweep stepped through; empty if that is not known.
    axis: str = field(default="", compare=False)

    @classmethod
    def of(
        cls,
        scheme: str,
        options: Options,
        snr_db: float,
        seed: int,
        ebn0_db: float,
        label: str = "",
        **more: str,
    ) -> "Point":
        """Returns the point with these values, in the form in which results files store it.

        `options` has every option's value, and `more` has further fields of the point.
        """
        text = json.dumps(dict(options), sort_keys=True)
        return cls(
            str(scheme), text, round(snr_db, 6) + 0.0, seed, round(ebn0_db, 6) + 0.0, label, **more
        )

    @property
    def as_drawn(self) -> "Point":
        """The point without a measured SNR. Rows for which this is equal have the same frames."""
        return self if self.level in (SIMULATED, "loopback") else replace(self, snr_db=0.0)

    @property
    def as_asked(self) -> "Point":
        """The point without what only its run tells: a measured SNR, and the seed of real air."""
        return replace(self.as_drawn, seed=0) if self.level == "testbed" else self.as_drawn

    @property
    def options(self) -> dict[str, Any]:
        """The values of the scheme's options, by name."""
        return dict(json.loads(self.options_json))

    @property
    def settings(self) -> dict[str, str]:
        """The parts of `setting`, by name."""
        return {name: value for name, _, value in (w.partition("=") for w in self.setting.split())}

    def with_true_ebn0(self) -> "Point":
        """Returns the point with the true Eb/N0, if it has that of a paper."""
        if self.scheme not in SCHEMES or not follows_paper(self.options):
            return self
        try:
            offset = link_ebn0_offset_db(SCHEMES[self.scheme], without_conventions(self.options))
        except (KeyError, TypeError, ValueError):
            raise ValueError(f"a row of {self.scheme} has options that give no Eb/N0") from None
        return replace(self, ebn0_db=self.snr_db - offset)


def several(value: object) -> list[Any]:
    """Returns the items of `value` if it is a list or the like, or else `[value]`."""
    if isinstance(value, Iterable) and not isinstance(value, str | dict):
        return list(itertools.islice(value, MAX_POINTS + 1))
    return [value]


def parse_levels(name: str, given: object) -> list[float]:
    """Returns the values in dB that are `given` as numbers, or as text like `10,12.5` or `0:20:2`.

    A range is first:last:step, and includes its ends. `name` is the option's, for error messages.
    """
    return read_levels(name, map(str, several(given)))


@dataclass(frozen=True)
class Levels:
    """The signal-to-noise ratios of a sweep: `values` in dB, of the quantity `axis`."""

    axis: str  #: "snr_db" or "ebn0_db"
    values: Sequence[float]

    @classmethod
    def of(cls, snr_db: object, ebn0_db: object) -> "Levels":
        """Returns the levels in `snr_db` or in `ebn0_db`, exactly one of which must be None."""
        if (snr_db is None) == (ebn0_db is None):
            raise ValueError("give either --snr-db or --ebn0-db")
        axis = "ebn0_db" if snr_db is None else "snr_db"
        return cls(axis, parse_levels(axis, ebn0_db if snr_db is None else snr_db))


@dataclass(frozen=True)
class Experiment:
    """What is asked for at one point of a sweep, at any level."""

    scheme: Scheme
    options: Options  #: all of the scheme's
    snr_db: float | None  #: None for that of a testbed or a recording
    seed: int | None  #: None for a testbed's own
    #: Those that were given of the options that a level has itself, such as a transmit gain.
    conditions: Options = field(default_factory=dict)
    label: str = ""
    axis: str = "snr_db"  #: that the sweep steps through


def simulated_options(scheme: Scheme, options: Options) -> Options:
    """Returns the options with which the trial of `scheme` models a link that has `options`."""
    usual = {o.name: o.default for o in scheme.options if o.in_simulate}
    given = {**options, **scheme.like_a_link(options)}
    fixed = {name: value for name, value in usual.items() if not callable(value)}
    return fixed | {name: value for name, value in given.items() if name in usual}


def link_ebn0_offset_db(scheme: Scheme, options: Options) -> float:
    """Returns the SNR minus Eb/N0 of a link with `options`, in dB. Rate control has none."""
    if adapts(options):
        return math.nan
    return scheme.ebn0_offset_db({**options, **simulated_options(scheme, options)})


def _values(option: Option | None, given: object, link: bool) -> list[Any]:
    values = several(given)
    if option is None:
        return values
    if option.count > 1:  # A list of numbers is then one value.
        return [values] if any(isinstance(value, Real) for value in values) else values
    if option.choices:  # A plug-in's file is run once, and not for each variant.
        return [option.parse(v, link) if v is not None and option.plugin else v for v in values]
    form = option.limits_for(link), unit_of(option.name) or option.unit
    return [
        each
        for value in values
        for each in (
            read_levels(option.name, [value], *form)
            if isinstance(value, str) and is_several(value, *form)
            else [value]
        )
    ]


def _variants(
    declared: Sequence[Option], given: Options, repeats: int, link: bool
) -> list[dict[str, Any]]:
    by_name = {option.name: option for option in declared}
    lists = {name: _values(by_name.get(name), value, link) for name, value in given.items()}
    for name, values in lists.items():
        if not values:
            raise OptionError(name, "has no value")
    count = math.prod(map(len, lists.values())) * repeats
    if count > MAX_POINTS:
        raise ValueError(f"the sweep has {count:,} points, and may have {MAX_POINTS:,}: split it")
    return [dict(zip(lists, values, strict=True)) for values in itertools.product(*lists.values())]


def experiments(
    scheme: Scheme,
    given: Options,
    levels: Levels | None,
    seeds: Sequence[int | None],
    label: str,
    settle: Callable[[Options], Options] | None = None,
    conditions: Sequence[Option] = (),
) -> list[Experiment]:
    """Returns an experiment for each combination of the `given` values, `seeds` and `levels`.

    A value may be a list, and a number's may be text with a list or a range. On a link, `settle`
    fills in the scheme's options that are not given, and `conditions` are the level's own.
    """
    if not seeds:
        raise OptionError("seed", "has no value")
    found, axis, link = [], levels.axis if levels else "snr_db", settle is not None
    values: list[float | None] = [*levels.values] if levels else [None]
    for variant in _variants((*scheme.options, *conditions), given, len(values) * len(seeds), link):
        own = {
            c.name: c.parse(v, link)
            for c in conditions
            if (v := variant.pop(c.name, None)) is not None
        }
        options, offset = settle(variant) if settle else resolve(scheme.options, variant), 0.0
        if axis == "ebn0_db":
            offset = (
                link_ebn0_offset_db(scheme, options) if link else scheme.ebn0_offset_db(options)
            )
        if math.isnan(offset):
            raise OptionError("ebn0_db", "has no meaning with rate control: give --snr-db")
        require_measured(options, *scheme.topology.paths(options))
        for seed, level in itertools.product(seeds, values):
            snr_db = None if level is None else level + offset
            found.append(Experiment(scheme, options, snr_db, seed, own, label, axis))
    return found


def make_points(
    scheme: Scheme, given: Options, levels: Levels, seeds: Sequence[int], label: str = ""
) -> list[Point]:
    """Returns the distinct points at which to simulate the `experiments` of these arguments."""
    points = []
    for options, group in itertools.groupby(
        experiments(scheme, given, levels, seeds, label), lambda each: each.options
    ):
        scheme.make_trial(options)  # It refuses options that do not go together.
        offset = scheme.ebn0_offset_db(options)
        for each in group:
            snr_db = each.snr_db or 0.0
            points.append(
                Point.of(
                    scheme.name,
                    options,
                    snr_db,
                    each.seed or 0,
                    snr_db - offset,
                    label,
                    axis=each.axis,
                )
            )
    return list(dict.fromkeys(points))

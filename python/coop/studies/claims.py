# SPDX-License-Identifier: GPL-3.0-or-later
"""What a paper claims, and the verdict that our measurements give."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from unicodedata import normalize

from ..files.toml import Table
from ..options import suggestion
from ..spelling import unit_of
from ..sweep.results import Estimate, Results

#: Each quantity, with the number of curves that it takes and the key that it needs.
_QUANTITIES = {
    "level": (1, "rate"),  # at which a curve falls to a rate
    "gap": (2, "rate"),  # the first curve's level, less the second's
    "value": (1, "at"),
    "ratio": (2, "at"),
    "figure": (0, "name"),  # that the study's exhibit works out
}
_ANY = (-math.inf, math.inf)


@dataclass(frozen=True)
class Claim:
    """A paper's claim that a `quantity` lies between `low` and `high`, in `unit`.

    `text` states the claim, and `curves` has the labels of the curves whose `metric` it concerns. A
    `level` or a `gap` is read where the curves fall to `rate`, and a `value` or a `ratio` at the
    places `at`. A `figure` is the exhibit's number called `name`.
    """

    text: str
    paper: str  #: its value, in words
    quantity: str
    curves: Sequence[str]
    metric: str
    rate: float
    at: Sequence[float]
    name: str
    unit: str
    #: The claim holds if the quantity is between these.
    low: float
    high: float

    def measure(
        self, curves: Mapping[str, Results], x: str, figures: Mapping[str, Estimate]
    ) -> Estimate:
        """Returns our estimate of the claim's quantity.

        `curves` has the study's curves by label, `x` names their horizontal axis, and `figures` has
        the numbers that its exhibit worked out.
        """
        if self.quantity == "figure":
            if self.name not in figures:
                mend = suggestion(self.name, figures) if figures else "this study works out none"
                raise ValueError(f"there is no figure {self.name!r}: {mend}")
            return figures[self.name]
        if any(label not in curves for label in self.curves):
            raise ValueError(f"the claim {self.text!r} names a label that several curves share")
        chosen = [curves[label] for label in self.curves]
        if self.quantity in ("level", "gap"):
            first, *second = (curve.level_at(self.rate, self.metric, x) for curve in chosen)
            return difference(first, second[0]) if second else first
        values = []
        for curve, place in zip(chosen, [self.at[0], self.at[-1]], strict=False):
            if not (found := curve.select(**{x: place})):
                raise ValueError(f"the curve {curve.label!r} has no point at {place:g}")
            values.append(found[0].estimate(self.metric))
        return _ratio(*values) if len(values) > 1 else values[0]

    def verdict(self, ours: Estimate) -> str:
        """Returns `"reproduced"`, `"not reproduced"` or `"inconclusive"` for our estimate `ours`.

        It is inconclusive while our confidence interval lies across an end of the claim's range.
        """
        if self.low <= ours.low and ours.high <= self.high:
            return "reproduced"
        return "not reproduced" if ours.high < self.low or ours.low > self.high else "inconclusive"


def difference(first: Estimate, second: Estimate) -> Estimate:
    """Returns `first` minus `second`, with the confidence interval for independent estimates.

    Variants share their random numbers, so that interval is on the safe side.
    """
    if not all(map(math.isfinite, (first.value, second.value))):
        value = first.value - second.value
        return Estimate(value, first.low - second.high, first.high - second.low)
    value = first.value - second.value
    below = math.hypot(first.value - first.low, second.high - second.value)
    above = math.hypot(first.high - first.value, second.value - second.low)
    return Estimate(value, value - below, value + above)


def _ratio(first: Estimate, second: Estimate) -> Estimate:
    logs = (
        Estimate(*(math.log(v) if v > 0 else -math.inf for v in each)) for each in (first, second)
    )
    return Estimate(*map(math.exp, difference(*logs)))


def read_claim(table: Table, labels: Sequence[str], metric: str, x: str) -> Claim:
    """Checks one `table` of a study file's claims, and returns its `Claim`.

    `labels` are those of the study's curves, `metric` is its default metric and `x` its axis.
    """
    table.allow(
        (
            "text",
            "paper",
            "quantity",
            "curves",
            "metric",
            "rate",
            "at",
            "name",
            "unit",
            "low",
            "high",
        )
    )
    quantity = table.choice("quantity", list(_QUANTITIES))
    count, needed = _QUANTITIES[quantity]
    # Editors differ in how they compose an accent.
    known = {normalize("NFC", label): label for label in labels}
    curves = [known.get(normalize("NFC", str(each)), str(each)) for each in table.items("curves")]
    if len(curves) != count:
        raise table.error("curves", f"must list {count} labels for a {quantity}")
    for label in curves:
        if label not in labels:
            raise table.error(
                "curves", f"has the unknown label {label!r}: {suggestion(label, labels)}"
            )
    if not table.items(needed):
        raise table.error(needed, f"is missing, which a {quantity} needs")
    if "low" not in table and "high" not in table:
        raise table.error("low", "or high must say when the claim holds")
    if len(table.items("at")) > max(count, 1):
        raise table.error("at", "must be one place, or one for each curve")
    unit = table.text("unit", "dB" if needed == "rate" else "")
    claim = Claim(
        table.text("text"),
        table.text("paper", ""),
        quantity,
        curves,
        table.text("metric", metric).lower(),
        table.number("rate", 1e-30, 1e30, "share", default=1),
        table.numbers("at", -1e30, 1e30, unit_of(x)),
        table.text("name", ""),
        unit,
        table.number("low", *_ANY, unit, default=-math.inf),
        table.number("high", *_ANY, unit, default=math.inf),
    )
    if claim.low > claim.high:
        raise table.error("low", "is above high, so the claim could never hold")
    if needed == "rate" and claim.metric in ("fer", "ber") and claim.rate >= 1:
        raise table.error("rate", "must be below 1, since it is an error rate")
    return claim

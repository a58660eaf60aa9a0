# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a study, and judges its claims."""

import importlib.util
from dataclasses import dataclass, replace

from ..options import suggestion
from ..schemes import find_scheme
from ..sweep.counts import Counts
from ..sweep.engine import Progress
from ..sweep.executors import Pool
from ..sweep.plot import MAX_CURVES, plot_curves
from ..sweep.results import Estimate, Result, Results
from ..sweep.simulation import simulate_points
from ..sweep.store import Store
from .claims import Claim
from .exhibit import Curves, Exhibit, Exhibitor, exact
from .study import Study


@dataclass(frozen=True)
class Outcome:
    """A finished `study`: its `exhibit`, each claim with our estimate, and the `frames` counted."""

    study: Study
    exhibit: Exhibit
    measured: list[tuple[Claim, Estimate]]
    frames: int


def exhibitor(study: Study) -> Exhibitor | None:
    """Returns the `Exhibitor` that `study` names, or None if it draws plain curves.

    A scheme's exhibits are imported only here, since they need matplotlib.
    """
    if not study.exhibit:
        return None
    module = f".exhibits.{study.scheme.name.replace('-', '_')}"
    known: dict[str, Exhibitor] = {}
    if importlib.util.find_spec(module, __package__):
        known = importlib.import_module(module, __package__).EXHIBITS
    if study.exhibit not in known:
        mend = suggestion(study.exhibit, known) if known else "it draws only curves"
        raise ValueError(f"{study.scheme.name} has no exhibit {study.exhibit!r}: {mend}")
    return known[study.exhibit]


def _by_label(study: Study, results: Results) -> Curves:
    curves = results.curves(study.x)
    by_label = {curve.label: curve for curve in curves}
    if len(by_label) < len(curves):
        raise ValueError("two curves come to have the same label: give each its own")
    return by_label


def _stand_ins(study: Study) -> Results:
    """A result of one faultless frame for each point, with the measures that it will have."""
    counts: dict[str, Counts] = {}
    for point in study.points:
        if point.options_json not in counts:
            names = find_scheme(point.scheme).make_trial(point.options).measure_names
            counts[point.options_json] = Counts(1, 0, 1, sums=dict.fromkeys(names, (1.0, 1.0)))
    return Results(Result(point, counts[point.options_json]) for point in study.points)


def check_study(study: Study) -> None:
    """Raises `ValueError` now for any fault of `study` that would show after its sweep."""
    results = _stand_ins(study)
    curves = _by_label(study, results)
    figures: dict[str, Estimate] = {}
    if chosen := exhibitor(study):
        if study.x not in ("snr_db", "ebn0_db"):
            raise ValueError("x must be snr_db or ebn0_db in a study with an exhibit")
        try:
            figures = dict.fromkeys(chosen.plan(curves), exact(0))
        except ValueError as error:
            raise ValueError(f"the exhibit {study.exhibit} {error}") from None
    elif len(curves) > MAX_CURVES:
        raise ValueError(f"there are {len(curves)} curves, and a figure takes {MAX_CURVES}")
    else:
        for result in results:
            result.estimate(study.metric)
    for number, claim in enumerate(study.claims, 1):
        try:
            claim.measure(curves, study.x, figures)
        except ValueError as error:
            raise ValueError(f"claims[{number}]: {error}") from None


def reproduce(
    study: Study, quick: bool, pool: Pool, store: Store | None, progress: Progress | None = None
) -> Outcome:
    """Simulates `study` on `pool`, draws it and measures its claims.

    `quick` makes an exhibit do less work. Counts are kept in `store` and resumed from it, and
    `progress` is called as they grow. Call `check_study` first, or the study's faults show only
    after the sweep.
    """
    chosen = exhibitor(study)
    done = {r.point: r for r in simulate_points(study.points, study.stop, pool, store, progress)}
    curves = _by_label(study, Results(replace(done[point], point=point) for point in study.points))
    if chosen:
        exhibit = chosen.show(curves, quick)
    else:
        exhibit = Exhibit(
            plot_curves(
                list(curves.values()), study.x, study.metric, "", study.x_name, study.y_name
            )
        )
    measured = [(claim, claim.measure(curves, study.x, exhibit.figures)) for claim in study.claims]
    return Outcome(study, exhibit, measured, sum(result.counts.frames for result in done.values()))

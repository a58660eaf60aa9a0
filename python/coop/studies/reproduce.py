# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a study, and judges its claims."""

import importlib
from dataclasses import dataclass, replace

from ..options import suggestion
from ..sweep.engine import Progress, run_points
from ..sweep.executors import Pool
from ..sweep.plot import plot_curves
from ..sweep.results import Estimate, Results
from ..sweep.store import Store
from .claims import Claim
from .exhibit import Exhibit, Exhibitor
from .study import Study


@dataclass(frozen=True)
class Outcome:
    study: Study
    exhibit: Exhibit
    measured: list[tuple[Claim, Estimate]]
    frames: int


def exhibitor(study: Study) -> Exhibitor | None:
    """A scheme's exhibits load only here, since they need matplotlib."""
    if not study.exhibit:
        return None
    module = f"..schemes.{study.scheme.name.replace('-', '_')}.exhibits"
    known: dict[str, Exhibitor] = importlib.import_module(module, __package__).EXHIBITS
    if study.exhibit not in known:
        raise ValueError(
            f"{study.name} has no exhibit {study.exhibit!r}: {suggestion(study.exhibit, known)}"
        )
    return known[study.exhibit]


def reproduce(
    study: Study, quick: bool, pool: Pool, store: Store | None, progress: Progress | None = None
) -> Outcome:
    show = exhibitor(study)
    # Curves with different labels may share a point, which runs once.
    done = {
        r.point: r
        for r in run_points(list(dict.fromkeys(study.points)), study.stop, pool, store, progress)
    }
    results = Results(replace(done[point], point=point) for point in study.points)
    curves = {curve.label: curve for curve in results.curves(study.x)}
    if show:
        exhibit = show(curves, quick)
    else:
        exhibit = Exhibit(
            plot_curves(
                list(curves.values()), study.x, study.metric, "", study.x_name, study.y_name
            )
        )
    measured = [(claim, claim.measure(curves, study.x, exhibit.figures)) for claim in study.claims]
    return Outcome(study, exhibit, measured, sum(result.counts.frames for result in done.values()))

# SPDX-License-Identifier: GPL-3.0-or-later
"""Plots from Python and from the command. matplotlib loads only once one is drawn."""

import contextlib
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..files.output import OutputFile
from ..options import Option
from ..schemes.feedback import adapts
from ..schemes.surroundings import BOUND
from .api import load, run_simulation
from .engine import Stop, checked
from .layout import parse_limits, parse_size, styled
from .progress import sweep_progress
from .results import Results
from .theory import Bounds, bound_points, theory_points

INTERVALS, LEGENDS = ("auto", "bands", "bars", "none"), ("full", "labels", "none")
#: A simulated point under a measurement ends at this many frame errors, which tell its rate to 10%.
_THEORY_ERRORS = 400


def plain_name(typed: str) -> str:
    """Returns the name of an option or a metric as results have it."""
    return typed.strip().lower().replace("-", "_")


def _joined(value: object, between: str) -> str | None:
    if isinstance(value, tuple | list):
        return between.join("" if part is None else str(part) for part in value)
    return None if value is None else str(value)


def _with_theory(results: Results, changes: Mapping[str, object], frames: int) -> Results:
    points = theory_points(results, changes)
    with sweep_progress("theory", len(points)) as progress:
        found = list(run_simulation(points, Stop(frames, _THEORY_ERRORS), progress=progress))
    # A handful of errors would make the line's end wander.
    return Results([*results, *([r for r in found if r.counts.frame_errors >= 10] or found)])


def _bounds_of(curves: Sequence[Results], changes: Mapping[str, object], frames: int) -> Bounds:
    wanted = {b: [bound_points(curve, b, changes) for curve in curves] for b in BOUND.choices[1:]}
    points = list(dict.fromkeys(p for lists in wanted.values() for each in lists for p in each))
    with sweep_progress("bounds", len(points)) as progress:
        rows = run_simulation(points, Stop(frames, _THEORY_ERRORS), progress=progress)
        found = {row.point: row for row in rows}
    return {b: [Results(map(found.__getitem__, c)) for c in lists] for b, lists in wanted.items()}


def plot(
    results: Results | str | Path | Sequence[Results | str | Path],
    output: str | Path | None = None,
    *,
    metric: str = "fer",
    x: str | None = None,
    title: str = "",
    theory: bool = False,
    simulate_with: Mapping[str, object] | None = None,
    theory_frames: int = 50_000,
    size: str | tuple[float, float] | None = None,
    xlim: str | tuple[float | None, float | None] | None = None,
    ylim: str | tuple[float | None, float | None] | None = None,
    intervals: str = "auto",
    legend: str = "full",
    style: str | Sequence[str] = (),
    bounds: bool = False,
) -> Any:
    """Draws curves with 95% intervals as `gr_coop plot` does, and returns the matplotlib figure.

    `results` is `Results`, a results file, or a list of those. `output` is a `.png`, `.svg` or
    `.pdf` file to write. The other arguments are the command's flags. `size` may also be a width
    and a height in inches, and a limit a pair.
    """
    from .plot import FORMATS, Layout, plot_curves, render

    given = list(results) if isinstance(results, list | tuple) else [results]
    files = [each for each in given if isinstance(each, str | Path)]
    rows = [row for each in given if not isinstance(each, str | Path) for row in each]
    results = Results(row for row in (*load(*files), *rows) if row.is_point)
    if not results:
        raise ValueError("there are no results to plot")
    kind = Path(output or "a.png").suffix[1:].lower()
    if kind not in FORMATS:
        raise ValueError(f"--output must end in .png, .svg or .pdf, and {output} does not")
    limits = (
        parse_limits("xlim", _joined(xlim, ":"), -1e30),
        parse_limits("ylim", _joined(ylim, ":"), 1e-30),
    )
    intervals, legend = (
        str(Option(name, "", "", choices).parse(value))
        for name, choices, value in (
            ("intervals", INTERVALS, intervals),
            ("legend", LEGENDS, legend),
        )
    )
    layout = Layout(parse_size(_joined(size, "x")), *limits, intervals, legend != "none")
    x, metric = plain_name(x or results.swept_axis()), plain_name(metric)
    if x == "ebn0_db" and any(adapts(result.point.options) for result in results):
        raise ValueError("rate control has no Eb/N0: plot against snr_db")
    if bounds and metric not in ("fer", "goodput"):
        raise ValueError("the bounds are outage probabilities: plot them with fer or goodput")
    if metric == "ber" and not results.bits.all():
        problem = "only random frames give a bit error rate"
        if not (results := Results(result for result in results if result.counts.bits)):
            raise ValueError(f"no point has counts of bits: {problem}")
        warnings.warn(f"points without counts of bits are left out: {problem}", stacklevel=1)
    with (
        OutputFile(Path(output)) if output else contextlib.nullcontext() as file,
        styled([style] if isinstance(style, str) else style, layout.size),
    ):
        simulating = simulate_with or {}, checked("frames", theory_frames)
        if theory or (simulate_with and not bounds):
            results = _with_theory(results, *simulating)
        curves = results.curves(x, across_labels=legend == "full")
        under = _bounds_of(curves, *simulating) if bounds else {}
        figure = plot_curves(curves, x, metric, title, layout=layout, bounds=under)
        if file:
            file.scratch.write_bytes(render(figure, kind))
            file.commit()
    return figure

# SPDX-License-Identifier: GPL-3.0-or-later
"""Curves with confidence intervals, drawn for print and for readers who do not see every colour."""

import io
import itertools
import re
import textwrap
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.text import Text

from ..messages import inert
from ..options import follows_paper
from .legend import place_legend
from .looks import COLOURS as COLOURS
from .looks import is_measured, looks_of
from .looks import style as style
from .results import Results
from .theory import Bounds

FORMATS = ("png", "svg", "pdf")
MAX_CURVES = 40

_NAMES = {
    "snr_db": "SNR (dB)",
    "ebn0_db": "$E_b/N_0$ (dB)",
    "fer": "Frame error rate",
    "ber": "Bit error rate",
    "goodput": "Goodput (Mbit/s)",
}
_BOUNDS = {
    "cut-set": ("Cut-set bound", ":"),
    "compress-forward": ("Gaussian compress-and-forward", "-."),
}


def plain(text: str) -> str:
    """Escapes `text`, so that matplotlib shows it literally, even in a legend."""
    text = re.sub("[\ud800-\udfff]", "\ufffd", text)  # These stand for bytes that are not UTF-8.
    text = "\n".join(map(inert, text.split("\n")))
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


def axis_name(name: str) -> str:
    """Returns the axis label for the metric or option `name`."""
    words = name.replace("_mse", ", mean squared error").replace("_", " ")
    return _NAMES.get(name, plain(words[:1].upper() + words[1:]))


class _Figure(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook shows this, even if pyplot has not been imported."""
        return render(self, "png")


def new_figure(width: float = 6.4, height: float = 4.4) -> Any:
    """Returns an empty matplotlib figure of `width` by `height` inches."""
    return _Figure(figsize=(width, height), constrained_layout=True)


def _shortened(label: str) -> str:
    """The end stays, since it has the options that tell a curve from the others."""
    return label if len(label) <= 240 else f"{label[:115]} [...] {label[-115:]}"


@dataclass(frozen=True)
class Layout:
    """A plot's size, axis limits, confidence intervals and legend.

    A limit of None follows the data.
    """

    size: tuple[float, float] | None = None  #: in inches
    x_limits: tuple[float | None, float | None] = (None, None)
    y_limits: tuple[float | None, float | None] = (None, None)
    #: "bands", "bars", "none", or "auto" for bars on measurements and bands without them.
    intervals: str = "auto"
    legend: bool = True


def _draw_curve(
    axes: Any, curve: Results, x: str, metric: str, look: dict[str, Any], intervals: str
) -> tuple[Any, float, bool]:
    """Returns its handle, the least value that must be shown, and whether a point had no error."""
    places = np.array([result.coordinate(x) for result in curve], float)
    values, lows, highs = np.array([result.estimate(metric) for result in curve]).T
    seen, colour = values > 0, look["color"]
    (handle,) = axes.plot(places, np.where(seen, values, np.nan), **look)
    lows, known = np.maximum(lows, values / 1e3), seen & ~np.isnan(highs)
    if why := next(filter(None, (result.counts.why_no_interval for result in curve)), ""):
        warnings.warn(f"{curve.label} has points without an interval, for {why}", stacklevel=1)
    if intervals == "bands" and len(places) > 1:
        axes.fill_between(places, lows, highs, known, color=colour, alpha=0.16, linewidth=0)
    elif intervals != "none" and known.any():
        reach = np.abs([values - lows, highs - values])[:, known]
        bars = {"fmt": "none", "ecolor": colour, "elinewidth": 0.8, "capsize": 2, "capthick": 0.8}
        axes.errorbar(places[known], values[known], reach, **bars)
    # Of a run of points with no error the first says it all. It sits on the lower edge, since its
    # upper bound may be above the point before it.
    first = (values == 0) & np.concatenate([[True], seen[:-1]]) & (highs != 0)
    edge = {"transform": axes.get_xaxis_transform(), "markersize": look["markersize"] * 1.4}
    axes.plot(
        places[first], [0.02] * first.sum(), "v", color=colour, markerfacecolor="none", **edge
    )
    shown = (np.fmin(lows, values) if intervals == "bars" else values)[seen]
    return handle, np.nanmin([*shown, *highs[first], np.inf]), bool(first.any())


def plot_curves(
    curves: Sequence[Results],
    x: str,
    metric: str,
    title: str = "",
    x_name: str = "",
    y_name: str = "",
    layout: Layout | None = None,
    bounds: Bounds | None = None,
) -> Any:
    """Returns a matplotlib figure of `metric` against `x` for each of `curves`.

    `title` goes above the plot, `x_name` and `y_name` replace the usual axis labels, and `layout`
    sets its size and limits. An open triangle on the lower edge is a point with no error. An
    estimator's Cramér-Rao bound is dotted, and so are the `bounds` on outage.
    """
    if len(curves) > MAX_CURVES:
        raise ValueError(
            f"there are {len(curves)} curves, and a plot takes {MAX_CURVES}: choose some "
            "with --where"
        )
    layout, axis = layout or Layout(), axis_name(x)
    if x == "ebn0_db" and all(follows_paper(r.point.options) for curve in curves for r in curve):
        axis = "$E_b/N_0$ as the paper counts it (dB)"
    elif x == "ebn0_db":
        curves = [
            Results((replace(r, point=r.point.with_true_ebn0()) for r in c), c.label)
            for c in curves
        ]
    figure = new_figure(*(layout.size or (6.4, 4.2)))
    axes = figure.subplots()
    entries, notes, lowest = [], {}, np.inf
    usual = "none" if any(map(is_measured, curves)) else "bands"
    for number, (curve, look) in enumerate(zip(curves, looks_of(curves, x), strict=True)):
        intervals = layout.intervals
        if intervals == "auto":
            intervals = "bars" if is_measured(curve) else usual
        if metric == "goodput":  # It has no interval, and no theory to draw the line.
            look, intervals = look | {"linestyle": "-"}, "none"
        handle, least, unseen = _draw_curve(axes, curve, x, metric, look, intervals)
        entries.append((handle, plain(_shortened(curve.label))))
        lowest = min(lowest, least)
        if unseen:
            notes["No error seen"] = "v"
        places = [result.coordinate(x) for result in curve]
        for name, under in (bounds or {}).items():
            text, notes[text] = _BOUNDS[name]
            values = [result.estimate(metric).value or np.nan for result in under[number]]
            axes.plot(places, values, notes[text], color=look["color"], linewidth=0.9)
            lowest = np.nanmin([lowest, *values])
        bound = metric.removesuffix("_mse") + "_bound"
        if metric.endswith("_mse") and all(bound in result.counts.sums for result in curve):
            axes.plot(places, curve.measure(bound), ":", color=look["color"], linewidth=1.2)
            lowest, notes["Cramér-Rao bound"] = min(lowest, *curve.measure(bound)), ":"
    for text, form in notes.items():
        entries.append((axes.plot([], [], form, color="0.35", markerfacecolor="none")[0], text))

    is_rate = metric in ("fer", "ber")
    if metric == "goodput" or (not is_rate and 0 < axes.dataLim.y1 < 10 * lowest < np.inf):
        axes.set_ylim(bottom=0)
    elif 0 < lowest < np.inf:
        highest = max(axes.dataLim.y1, lowest) if is_rate else None
        axes.set_ylim(lowest / 2, highest and min(max(1.5 * highest, 10 * lowest), 1.1))
        axes.set_yscale("log")
    if layout.x_limits != (None, None):
        axes.set_xlim(*layout.x_limits)
    if layout.y_limits != (None, None):
        axes.set_ylim(*layout.y_limits)
    finish(axes, plain(x_name) or axis, plain(y_name) or axis_name(metric), title)
    if layout.legend:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # render() tells of characters that have no font.
            handles, labels = zip(*entries, strict=True)
            place_legend(axes, handles, labels, grow=layout.size is None)
    return figure


def finish(axes: Any, x_name: str, y_name: str, title: str = "") -> None:
    """Gives `axes` the labels `x_name` and `y_name`, the `title` and a grid."""
    axes.set(xlabel=x_name, ylabel=y_name, title=plain(textwrap.fill(title, 60)))
    if matplotlib.rcParams["axes.grid"]:
        return  # A style has its own.
    for which, shade in zip(("major", "minor"), itertools.count(0.85, 0.09), strict=False):
        axes.grid(True, which, color=str(shade), linewidth=0.6)
    axes.set_axisbelow(True)


def _fallback_fonts(truetype_only: bool) -> list[str]:
    """matplotlib takes each character from the first of these that has it."""
    usable = (
        font.name
        for font in fontManager.ttflist
        if (font.style, font.weight) == ("normal", 400)
        and (font.fname.lower().endswith(".ttf") or not truetype_only)
        # These draw boxes, or mathematical signs in the places of letters.
        and not font.name.startswith(("Last Resort", "cm", "STIXNonUnicode"))
    )
    return sorted(set(usable))


def render(figure: Any, kind: str, keywords: str = "gr-coop") -> bytes:
    """Returns `figure` as the bytes of a file of this `kind`: `"png"`, `"svg"` or `"pdf"`.

    The same figure always gives the same bytes, with fonts that publishers accept. `keywords` goes
    into a PNG's or a PDF's metadata. A warning names any characters that no installed font has.
    """
    metadata = {
        "png": {"Comment": keywords},
        "svg": {"Date": None},
        "pdf": {"CreationDate": None, "Keywords": keywords},
    }[kind]
    fonts = _fallback_fonts(truetype_only=kind == "pdf")
    for text in figure.findobj(
        lambda each: isinstance(each, Text) and not each.get_text().isascii()
    ):
        text.set_fontfamily([*text.get_fontfamily(), *fonts])
    with (
        io.BytesIO() as file,
        warnings.catch_warnings(record=True) as caught,
        matplotlib.rc_context({"pdf.fonttype": 42, "svg.hashsalt": "coop"}),
    ):
        warnings.filterwarnings("always", "Glyph .* missing")
        warnings.filterwarnings("ignore", "Matplotlib currently does not support")
        figure.savefig(file, format=kind, dpi=200, metadata=metadata)
        data = file.getvalue()
    missing = ""
    for warning in caught:
        if glyph := re.match(r"Glyph (\d+) .*missing", str(warning.message)):
            missing += chr(int(glyph[1]))
        else:
            warnings.warn(warning.message, stacklevel=1)
    if missing:
        warnings.warn(
            f"matplotlib has no font for {''.join(dict.fromkeys(missing))[:40]!r}, so the figure "
            f"shows boxes: install a TrueType font that has them, and delete its list of fonts "
            f"in {matplotlib.get_cachedir()}",
            stacklevel=1,
        )
    return data

# SPDX-License-Identifier: GPL-3.0-or-later
"""Puts a plot's legend where it covers no data: in a free place, or else below the axes."""

import textwrap
from collections.abc import Sequence
from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection


def covers_data(axes: Any, box: Any) -> bool:
    """Tells whether a line, marker, bar or band of `axes` enters `box`, in display coordinates."""
    if (box := box.intersection(box.padded(3), axes.bbox)) is None:
        return False
    for line in axes.lines:
        path = line.get_transform().transform_path(line.get_path())
        joined = line.get_linestyle() != "None" and len(path) > 1
        if box.count_contains(path.vertices) or (joined and path.intersects_bbox(box, False)):
            return True
    return any(
        each.get_transform()
        .transform_path(path)
        .intersects_bbox(box, filled=not isinstance(each, LineCollection))
        for each in axes.collections
        for path in each.get_paths()
        if len(path)
    )


def place_legend(axes: Any, handles: Sequence[Any], labels: Sequence[str], grow: bool) -> None:
    """Adds a legend of `handles` and `labels` in a free place of `axes`, or else below them.

    With `grow`, the figure gets taller to hold a legend below, and otherwise the axes shrink.
    """
    figure = axes.figure
    renderer = FigureCanvasAgg(figure).get_renderer()
    size = 0.9 * matplotlib.rcParams["font.size"]
    # A letter is about 0.55 of the font's size wide, and a handle takes the room of eight.
    letters = max(int(figure.get_figwidth() * 72 / (0.55 * size)) - 8, 12)
    labels = [
        textwrap.fill(label, letters, drop_whitespace=len(label) > letters) for label in labels
    ]
    figure.draw_without_rendering()
    legend = axes.legend(handles, labels, fontsize=size, loc="best")
    legend.set_in_layout(False)
    box = legend.get_window_extent(renderer)
    if box.width < axes.bbox.width and box.height < axes.bbox.height and not covers_data(axes, box):
        return
    legend.remove()  # matplotlib's best place may still cover data.

    for columns in (3, 2, 1):
        look = {"fontsize": size, "ncol": columns, "frameon": False, "borderaxespad": 0}
        legend = figure.legend(handles, labels, loc="lower center", **look)
        box = legend.get_window_extent(renderer)
        if box.width <= figure.bbox.width or columns == 1:
            break
        legend.remove()
    inches = box.height / figure.dpi
    if grow:
        figure.set_figheight(figure.get_figheight() + inches)
    if (share := inches / figure.get_figheight()) > 0.6 and not grow:
        raise ValueError(
            "the legend leaves no room for the plot: give a larger --size, or use --legend labels"
        )
    figure.get_layout_engine().set(rect=(0, share, 1, 1 - share))

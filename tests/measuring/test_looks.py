# SPDX-License-Identifier: GPL-3.0-or-later
"""Figures for print, and the views of a running link."""

import os
import re

import pytest
from gnuradio import coop
from gnuradio.coop.cli.history import History
from gnuradio.coop.sweep.api import load
from gnuradio.coop.sweep.legend import covers_data
from gnuradio.coop.sweep.plot import Layout, plot_curves
from helpers import assert_refused, gr_coop, json_lines
from testbeds import closing_line, write_testbed


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    path = tmp_path_factory.mktemp("plots") / "a.csv"
    options = {"relay": ["ideal", "none"], "modulation": ["qpsk", "16qam"], "frames": 300}
    coop.simulate("virtual-mimo", ebn0_db="0:40:8", out=path, **options)
    return path


@pytest.mark.parametrize("size", [None, (3.5, 2.8)])
def test_related_curves_share_a_colour_and_the_legend_covers_none(results, size):
    found = load(results)
    assert found.swept_axis() == "ebn0_db"
    figure = plot_curves(found.curves("ebn0_db"), "ebn0_db", "fer", layout=Layout(size))
    figure.draw_without_rendering()
    (axes,) = figure.axes
    legend = axes.get_legend() or figure.legends[0]
    assert not covers_data(axes, legend.get_window_extent())
    assert len({line.get_color() for line in legend.get_lines()[:4]}) == 2
    marks = [line for line in axes.lines if line.get_marker() == "v" and len(line.get_xdata())]
    assert marks
    for mark in marks:
        heights = mark.get_transform().transform(mark.get_xydata())[:, 1]
        assert max(heights) < axes.bbox.y0 + 0.05 * axes.bbox.height


def test_a_column_has_the_width_of_a_column(results, tmp_path):
    flags = "--size", "column", "--xlim", "5:30", "--ylim", "1e-3:", "--intervals", "bars"
    result = gr_coop("plot", results, *flags, "--style", "grayscale", "-o", tmp_path / "a.pdf")
    assert result.returncode == 0, result.stderr
    assert re.search(rb"/MediaBox \[ 0 0 252 201.6 \]", (tmp_path / "a.pdf").read_bytes())


@pytest.mark.parametrize(
    ("flags", "word"),
    [
        (["--size", "big"], "column"),
        (["--xlim", "9:1"], "rise"),
        (["--ylim", "0:1"], "ylim"),
        (["--style", "gglpot"], "ggplot"),
        (["--theory"], "measured"),
    ],
)
def test_bad_looks_are_refused(results, flags, word):
    assert_refused(gr_coop("plot", results, *flags), word)


def test_the_legend_names_an_option_in_which_labelled_curves_differ(tmp_path):
    out = tmp_path / "a.csv"
    flags = "virtual-mimo", "--snr-db", 10, "--frames", 80, "--out", out
    json_lines("simulate", *flags, "--iterations", 1, "--label", "Theory")
    json_lines("loopback", *flags, "--label", "Radio")
    labels = sorted(curve.label for curve in load(out).curves(across_labels=True))
    assert re.match("Radio, loopback, .*iterations=4", labels[0])
    assert re.match("Theory, simulated, .*iterations=1", labels[1])


def test_the_history_shows_a_fade():
    history = History()
    for second, (snr_db, good) in enumerate([(25, 0), (25, 100), (10, 150), (25, 250)]):
        history.add({"a": {"snr_db": snr_db, "frames": 100 * second, "frames_ok": good}})
    assert history.snr("a") == "██▁█ 10 to 25"
    assert history.error_rate("a") == "▁▇▁ up to 0.5"


def test_the_window_opens_and_needs_a_display(tmp_path):
    testbed = write_testbed(tmp_path)
    hidden = {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}
    bare = {name: value for name, value in os.environ.items() if name not in hidden}
    assert_refused(gr_coop("testbed", testbed, "--virtual", "--gui", env=bare), "display")
    line = closing_line(
        testbed, "--gui", "--frames", 800, env=bare | {"QT_QPA_PLATFORM": "offscreen"}
    )
    assert line["frames_ok"] > 780
    assert "view" not in line["nodes"]["destination"]

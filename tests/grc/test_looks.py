# SPDX-License-Identifier: GPL-3.0-or-later
"""How the examples look on GRC's canvas, and which widgets their windows have."""

import itertools
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import pytest
import yaml
from helpers import ROOT

EXAMPLES = sorted(ROOT.glob("examples/**/*.grc"))
each_example = pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)

#: What GRC's panels leave of a screen of 1920 by 1080 pixels.
WIDTH, HEIGHT = 1640, 750


def blocks_of(path: Path) -> list[dict[str, Any]]:
    return list(yaml.safe_load(path.read_text())["blocks"])


@pytest.fixture(scope="module")
def rectangles(tmp_path_factory: pytest.TempPathFactory) -> Any:
    """For each example, the left, top, right and bottom of each block with its ports."""
    gtk = [sys.executable, "-c", "import cairo, gi; gi.require_version('Gtk', '3.0')"]
    if not shutil.which("Xvfb") or subprocess.run(gtk, check=False).returncode:
        pytest.skip("GRC's canvas needs Xvfb and GTK")
    home = str(tmp_path_factory.mktemp("home"))
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-dpi", "96"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            settings = {
                "DISPLAY": f":{server.stdout.readline().strip()}",
                "GDK_BACKEND": "x11",
                "GRC_BLOCKS_PATH": str(ROOT / "grc"),
                "HOME": home,
                "XDG_CONFIG_HOME": home,
            }
            program = [sys.executable, Path(__file__).with_name("measure_canvases.py"), *EXAMPLES]
            output = subprocess.check_output(program, env=os.environ | settings, timeout=100)
        finally:
            server.terminate()
    return json.loads(output.splitlines()[-1])


@each_example
def test_each_block_begins_on_the_screen(path: Path) -> None:
    for block in blocks_of(path):
        x, y = block["states"]["coordinate"]
        assert 0 <= x < WIDTH - 80, block["name"]
        assert 0 <= y < HEIGHT - 32, block["name"]


@each_example
@pytest.mark.slow
def test_the_canvas_fits_the_screen_and_no_blocks_overlap(path: Path, rectangles: Any) -> None:
    drawn = rectangles[str(path)]
    for name, (left, top, right, bottom) in drawn.items():
        assert 0 <= left < right <= WIDTH, name
        assert 0 <= top < bottom <= HEIGHT, name
    for (one, a), (other, b) in itertools.combinations(drawn.items(), 2):
        apart = a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]
        assert apart or other == f"the comment of {one}", (one, other)


@each_example
def test_each_bar_has_a_scale_and_no_axis_is_wrongly_called_time(path: Path) -> None:
    for block in blocks_of(path):
        # A time sink always says "Time", and no block here gives a signal against time to show.
        assert block["id"] != "qtgui_time_sink_x"
        # With several inputs, GNU Radio's number sink draws empty bars without a scale.
        if block["id"] == "qtgui_number_sink":
            assert block["parameters"]["nconnections"] == "1"


@each_example
def test_each_slider_reaches_its_blocks_through_callbacks(path: Path, platform: Any) -> None:
    blocks = blocks_of(path)
    controls = "variable_qtgui_range", "variable_qtgui_chooser"
    for slider in (block["name"] for block in blocks if block["id"] in controls):
        uses = [
            (block["id"], key)
            for block in blocks
            for key, value in block["parameters"].items()
            if block["id"].startswith("coop_") and re.search(rf"\b{slider}\b", str(value))
        ]
        assert uses, slider
        for kind, key in uses:
            assert f"${{{key}}}" in " ".join(platform.blocks[kind].templates["callbacks"])

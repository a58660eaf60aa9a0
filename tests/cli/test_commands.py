# SPDX-License-Identifier: GPL-3.0-or-later
import subprocess
import sys

import numpy as np
import pytest
from gnuradio import coop
from helpers import assert_refused, gr_coop, json_lines
from matplotlib.image import imread

SIMULATE = "simulate", "virtual-mimo"


def test_demo_shows_that_the_relay_helps(tmp_path):
    alone, helped = json_lines("demo", cwd=tmp_path)
    theory = coop.simulate("virtual-mimo", snr_db=20, transmit="alamouti", modulation="256qam")
    assert alone["fer"] == pytest.approx(theory.fer[0], abs=0.06)
    assert helped["fer"] < 0.03
    dark = imread(tmp_path / "gr_coop_demo.png")[..., :3].sum(axis=2) == 0
    _, middle, right = (panel.mean() for panel in np.array_split(dark, 3, axis=1))
    assert middle > 10 * right > 0


def test_simulate_prints_the_contract_for_each_point():
    lines = json_lines(
        *SIMULATE, "--modulation", "16qam", "--ebn0-db", "-2:2:2,12.5", "--frames", 300
    )
    keys = "scheme options snr_db ebn0_db frames frame_errors bits bit_errors fer ber"
    assert set(lines[0]) >= {*keys.split(), "fer_interval", "ber_interval", "cpu_seconds"}
    assert [line["ebn0_db"] for line in lines] == [-2, 0, 2, 12.5]
    last = lines[-1]
    assert last["snr_db"] == pytest.approx(12.5 + 10 * np.log10(4))
    assert (last["frames"], last["bits"], last["options"]["relay_bits"]) == (300, 300 * 778, 7)
    assert (
        last["fer_interval"][0]
        < last["fer"]
        == last["frame_errors"] / 300
        < last["fer_interval"][1]
    )
    assert (
        last["ber_interval"][0]
        < last["ber"]
        == last["bit_errors"] / last["bits"]
        < last["ber_interval"][1]
    )


def test_simulate_stops_at_the_errors_asked_for():
    low, high = json_lines(*SIMULATE, "--snr-db", "5,40", "--frames", 2000, "--errors", 20)
    assert low["frame_errors"] == 20 < low["frames"] < 200
    assert high["frames"] == 2000


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["simulat"], ["did you mean simulate"]),
        (["simulate"], ["name a scheme", "virtual-mimo"]),
        (["simulate", "virtual_mimo"], ["did you mean virtual-mimo"]),
        ([*SIMULATE], ["--snr-db or --ebn0-db"]),
        ([*SIMULATE, "--snr-db", "1", "--ebn0-db", "1"], ["--snr-db or --ebn0-db"]),
        ([*SIMULATE, "--snr-db", "0:10:0"], ["--snr-db", "step"]),
        ([*SIMULATE, "--snr-db", "0:10:1e-9"], ["more than"]),
        ([*SIMULATE, "--snr-db", "ten"], ["--snr-db", "ten"]),
        ([*SIMULATE, "--snr-db", "1", "--frames", "0"], ["--frames"]),
        (["demo", "--output", "/no/such/folder.png"], ["cannot write"]),
    ],
    ids=str,
)
def test_bad_usage_is_one_line(arguments, words):
    assert_refused(gr_coop(*arguments), *words)


def test_importing_the_package_needs_numpy_alone():
    code = "import sys; from gnuradio import coop; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert "gnuradio.coop.coop_python" in loaded
    assert not loaded & {"scipy", "matplotlib", "click", "rich", "pydantic", "uhd", "gnuradio.uhd"}

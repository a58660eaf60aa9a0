# SPDX-License-Identifier: GPL-3.0-or-later
"""An option has one meaning and one default at every level."""

import math

import pytest
from gnuradio import coop
from gnuradio.coop.options import resolve
from gnuradio.coop.schemes import SCHEMES
from gnuradio.coop.studies.study import read_study
from helpers import ROOT, assert_refused, gr_coop, json_lines

NAME = "virtual-mimo"


@pytest.mark.parametrize("name", SCHEMES)
def test_a_trial_has_the_defaults_of_a_link(name):
    trial, link = (resolve(SCHEMES[name].options, {}, link) for link in (False, True))
    common = trial.keys() & link.keys()
    assert len(common) > 3
    assert {key: trial[key] for key in common} == {key: link[key] for key in common}


@pytest.mark.parametrize(
    ("name", "snr_db", "frames"),
    [(NAME, 7, 3200), ("alamouti", 8, 3200), ("quantize-forward", -1, 600), ("af-scfde", 6, 200)],
)
def test_with_the_same_flags_a_loopback_lies_near_its_simulation(name, snr_db, frames):
    given = {"snr_db": snr_db, "frames": frames}
    trial, link = coop.simulate(name, **given), coop.loopback(name, **given)
    assert 0.7 < link.fer[0] / trial.fer[0] < 2
    assert link.ebn0_db == trial.ebn0_db


@pytest.mark.parametrize(
    ("name", "options", "bits_for_an_snr"),
    [
        (NAME, {"modulation": "qpsk"}, 2),
        (NAME, {"modulation": "16qam", "transmit": "alamouti"}, 2),
        (NAME, {"modulation": "qpsk", "tx_antennas": 1}, 1),
        (NAME, {"modulation": "qpsk", "tx_antennas": 3}, 3),
        (NAME, {"modulation": "qpsk", "conventions": "paper"}, 1),
        ("alamouti", {}, 1),
        ("alamouti", {"code": "none"}, 2),
        ("quantize-forward", {}, 2 / 3 / 2),
        ("quantize-forward", {"relay": "none"}, 2 / 3),
        ("quantize-forward", {"conventions": "paper"}, 2 / 3),
        ("af-scfde", {}, 2 * 3 / 4 / 3),
        ("cluster-mimo", {}, 1 / 2),
    ],
)
def test_eb_is_all_that_is_radiated_for_an_information_bit(name, options, bits_for_an_snr):
    found = coop.simulate(name, snr_db=10, frames=1, **options)
    assert found.ebn0_db[0] == pytest.approx(10 - 10 * math.log10(bits_for_an_snr), abs=0.04)


@pytest.mark.parametrize(
    ("version", "iterations", "snr_db"),
    [("", 1, 10), ("version = 1", 1, 10), ("version = 2", 4, 13)],
)
def test_a_study_of_version_1_keeps_its_meaning(tmp_path, version, iterations, snr_db):
    (tmp_path / "s.toml").write_text(f'{version}\nscheme = "{NAME}"\nebn0_db = 10\n')
    (point,) = read_study(tmp_path / "s.toml").points
    assert (point.options["iterations"], round(point.snr_db)) == (iterations, snr_db)


def test_an_axis_names_the_papers_ebn0_and_never_mixes_the_two():
    old = coop.load(ROOT / "tests/released/results.csv").select(scheme=NAME, relay="ideal")
    assert "paper" in coop.plot(old, x="ebn0_db").axes[0].get_xlabel()
    new = coop.simulate(NAME, snr_db=old.snr_db, frames=50)
    (axes,) = coop.plot([old, new], x="ebn0_db").axes
    assert "paper" not in axes.get_xlabel()
    drawn = {round(x, 3) for line in axes.lines for x in line.get_xdata()}
    assert drawn == set(new.ebn0_db.round(3))


@pytest.mark.parametrize(
    "words",
    [
        ("simulate", NAME, "--snr-db", 1, "--frames", 1, "--frames", 2),
        ("loopback", NAME, "--label", "a", "--label", "b"),
        ("network", "--flows", 1, "--flows", 2),
        ("plot", "a.csv", "--metric", "fer", "--metric", "ber"),
    ],
)
def test_no_flag_is_dropped_for_a_later_one(words):
    assert_refused(gr_coop(*words), words[-2], "one value")


def test_no_flags_value_is_taken_for_the_scheme():
    (line,) = json_lines("simulate", "--label", "alamouti", "--frames=1", NAME, "--snr-db", 4)
    assert (line["scheme"], line["label"]) == (NAME, "alamouti")
    (line,) = json_lines("loopback", "--retransmit", NAME, "--frames", 8)
    assert "retries" in line

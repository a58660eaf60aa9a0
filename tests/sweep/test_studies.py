# SPDX-License-Identifier: GPL-3.0-or-later
import re

import numpy as np
import pytest
from gnuradio.coop.studies.reproduce import check_study, reproduce
from gnuradio.coop.studies.study import find_studies, read_study
from gnuradio.coop.sweep.executors import open_pool
from gnuradio.coop.sweep.plot import render
from helpers import TOML_VALUES, assert_refused, gr_coop, json_lines
from hypothesis import given, settings
from hypothesis import strategies as st

STUDY = """
scheme = "virtual-mimo"
title = "<script>alert(1)</script>"
ebn0_db = "2:14:3"
frames = 3000
[[curves]]
label = "_ideal $"
options = { relay = "ideal" }
[[curves]]
label = "coarse"
options = { relay_bits = 4 }
"""
CLAIM = """
[[claims]]
text = "<i>{}</i>"
quantity = "gap"
curves = ["coarse", "_ideal $"]
rate = 0.1
{}
"""


def test_verdicts_follow_from_the_intervals_and_text_stays_text(tmp_path):
    ranges = {"reproduced": "low = 0.2", "not reproduced": "high = 0", "inconclusive": "low = 1.5"}
    (tmp_path / "s.toml").write_text(
        STUDY + "".join(CLAIM.format(*each) for each in ranges.items())
    )
    lines = json_lines("reproduce", tmp_path / "s.toml", "--out", tmp_path)
    assert [line["verdict"] for line in lines] == list(ranges), lines
    report = (tmp_path / "report.html").read_text()
    assert "&lt;script&gt;alert(1)" in report
    assert not re.search(r'<script|<i>|(src|href)="(?!data:|#)', report)


def test_a_claim_finds_a_label_however_its_accents_are_composed(tmp_path):
    claim = CLAIM.format("", "low = 0").replace("coarse", "grossie\u0300re")
    (tmp_path / "s.toml").write_text(STUDY.replace("coarse", "grossi\u00e8re") + claim)
    assert read_study(tmp_path / "s.toml").claims[0].curves[0] == "grossi\u00e8re"


def test_a_report_that_is_not_ours_is_kept(tmp_path):
    (tmp_path / "report.html").write_text("mine")
    assert_refused(
        gr_coop("reproduce", "virtual-mimo/figure-2", "--out", tmp_path), "not one of our"
    )
    assert (tmp_path / "report.html").read_text() == "mine"


@pytest.mark.parametrize(
    ("old", "new", "word"),
    [
        ("frames", "frame", "did you mean frames"),
        ("relay_bits = 4", "relay_bits = []", "relay_bits has no value"),
        ('["coarse"', '["course"', "did you mean coarse"),
        ("rate = 0.1", "", "claims[1].rate is missing"),
        ('ebn0_db = "2:14:3"', "", "either snr_db or ebn0_db"),
    ],
)
def test_a_mistake_in_a_study_is_named(tmp_path, old, new, word):
    (tmp_path / "s.toml").write_text((STUDY + CLAIM.format("", "low = 0")).replace(old, new))
    assert_refused(gr_coop("reproduce", tmp_path / "s.toml", cwd=tmp_path), "s.toml", word)


MINE = '[[curves]]\nlabel = "mine"\n'
VALUE = '[[claims]]\ntext = "t"\nquantity = "value"\ncurves = "mine"\nhigh = 1\n'
FIGURE = '[[claims]]\ntext = "t"\nquantity = "figure"\nname = "eror"\nhigh = 1\n'


@pytest.mark.parametrize(
    ("scheme", "rest", "words"),
    [
        ("alamouti", 'metric = "FRE"', "did you mean fer"),
        ("alamouti", 'x = "detector"', "cannot be an axis"),
        ("alamouti", "quick = { frames = 0 }", "quick.frames"),
        ("alamouti", f"options.training_symbols = {[*range(4, 86, 2)]}", "41 curves"),
        ("alamouti", MINE + VALUE + "at = 5", "no point at 5"),
        ("alamouti", MINE + VALUE + "at = 4\nlow = 2", "never hold"),
        ("alamouti", MINE + VALUE + 'at = 4\nmetric = "cfo_mse"', "no cfo_mse"),
        ("alamouti", "options.transmitters = [1, 2]\n" + MINE + VALUE + "at = 4", "share"),
        ("alamouti", FIGURE, "works out none"),
        ("alamouti", 'exhibit = "gain-estimates"\n' + FIGURE, "did you mean error"),
        ("alamouti", 'exhibit = "analytic"\n' + MINE, "Offsets known"),
        ("virtual-mimo", 'exhibit = "complexity"\n' + MINE, "Voronoi"),
        ("virtual-mimo", 'exhibit = "loss"\n' + MINE, "ideal relay"),
        ("cluster-mimo", 'exhibit = "energy"\n' + MINE, "three curves"),
        ("af-scfde", 'exhibit = "energy"', "only curves"),
    ],
)
def test_a_fault_of_a_study_is_found_without_running_it(tmp_path, scheme, rest, words):
    (tmp_path / "s.toml").write_text(f'scheme = "{scheme}"\nsnr_db = 4\n{rest}\n')
    with pytest.raises(ValueError, match=words):
        check_study(read_study(tmp_path / "s.toml"))


def test_no_study_runs_until_all_are_checked(tmp_path):
    (tmp_path / "good.toml").write_text(STUDY)
    (tmp_path / "bad.toml").write_text('metric = "FRE"' + STUDY)
    assert_refused(gr_coop("reproduce", "good.toml", "bad.toml", cwd=tmp_path), "bad.toml", "fre")
    assert not (tmp_path / "reproduction").exists()


_LINES = (STUDY + CLAIM.format("", "low = 0")).splitlines()


@settings(max_examples=300)
@given(
    st.sampled_from([n for n, line in enumerate(_LINES) if "=" in line]),
    st.sampled_from(TOML_VALUES),
)
def test_any_value_in_a_study_is_read_or_refused_in_one_line(tmp_path_factory, place, value):
    path = tmp_path_factory.mktemp("toml") / "s.toml"
    changed = f"{_LINES[place].split(' = ')[0]} = {value}"
    path.write_text("\n".join([*_LINES[:place], changed, *_LINES[place + 1 :]]))
    try:
        outcome = read_study(path).name
    except ValueError as error:
        outcome = str(error)
    assert outcome == "s" or (str(path) in outcome and "\n" not in outcome)


@pytest.mark.parametrize(
    "path", find_studies(None), ids=lambda path: f"{path.parent.name}/{path.stem}"
)
def test_each_study_runs_and_shows_something(path):
    study = read_study(path, quick=True)
    check_study(study)
    study.limits["frames"] = 200 if study.exhibit == "loss" else 3  # A loss is read at 1e-2.
    with open_pool() as pool:
        outcome = reproduce(study, True, pool, None)
    figure, table = outcome.exhibit.figure, outcome.exhibit.table
    assert figure or table
    if table:
        assert len(table) > 1
        assert all(len(row) == len(table[0]) and any(row[1:]) for row in table)
    for axes in figure.axes if figure else ():
        points = [line.get_xydata() for line in axes.lines]
        points += [marks.get_offsets() for marks in axes.collections]
        assert any(np.isfinite(each).all(axis=1).any() for each in points) or table
        assert axes.get_xlabel() in render(figure, "svg").decode()
    assert len(outcome.measured) == len(study.claims) > 0

# SPDX-License-Identifier: GPL-3.0-or-later
"""Notes, labels, curves and figures are never lost in silence."""

import csv
import functools
import shutil
import warnings
from collections import Counter

import pytest
from gnuradio import coop
from gnuradio.coop.sweep.api import load
from gnuradio.coop.sweep.identity import software
from gnuradio.coop.sweep.plot import new_figure, render
from helpers import ROOT, assert_refused, gr_coop

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

RELEASED = ROOT / "tests/released/results.csv"
STUDY = 'scheme = "virtual-mimo"\nsnr_db = "4,6"\nframes = 20\n'


def simulate(path, frames=20, snr_db=(4, 6), **more):
    return coop.simulate("virtual-mimo", snr_db=snr_db, frames=frames, out=path, **more)


def frames_by_curve(*paths):
    return {curve.label: curve.frames.tolist() for curve in load(*paths).curves()}


def as_another_build(path):
    path.write_text(path.read_text().replace(software(), "gr-coop 0.0.1+aaaa"))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "r.csv"


@pytest.mark.parametrize(
    "note",
    [
        b"run on the lab PC, keep for the thesis",
        b'"an open quote',
        "café".encode(),
        b"# two\nlines\n",
    ],
)
def test_a_resume_keeps_a_note(path, note):
    simulate(path, label="Zoë")
    before = path.read_bytes() + note
    path.write_bytes(before)
    simulate(path, 40, label="Zoë")
    assert path.read_bytes().startswith(before)
    assert frames_by_curve(path) == {"Zoë": [40, 40]}


def test_a_note_that_spoils_the_last_row_is_named_and_kept(path):
    simulate(path)
    before = path.read_bytes().rstrip() + b" for the thesis"
    path.write_bytes(before)
    with pytest.raises(ValueError, match="line 3: format"):
        simulate(path, 40)
    assert path.read_bytes() == before


def test_excels_plain_csv_reads_and_resumes_in_its_own_encoding(path):
    simulate(path, label="Müller")
    path.write_bytes(path.read_text().encode("cp1252"))
    warned = functools.partial(pytest.warns, UserWarning, match="Windows-1252")
    with warned():
        simulate(path, 40, label="Müller")
    with warned():
        assert frames_by_curve(path) == {"Müller": [40, 40]}
    assert "Ã" not in path.read_text("cp1252")
    with warned(), pytest.raises(ValueError, match="cannot hold the label"):
        simulate(path, 1e12, label="中继")


def test_a_resume_gives_stored_points_its_label(path):
    simulate(path)
    for _ in range(2):
        simulate(path, snr_db=[4, 6, 8], label="my  curve")
    assert frames_by_curve(path) == {"my curve": [20, 20, 20]}
    assert path.read_text().count("my curve") == 3


def test_a_resume_without_a_label_goes_on_under_the_stored_one(path):
    simulate(path, label="mine")
    simulate(path, 30, [4, 6, 8])
    assert frames_by_curve(path) == {"mine": [30, 30, 30]}


def test_each_label_has_the_frames_that_its_run_asked_for(path):
    for label, frames in ("first", 20), ("longer", 50), ("shorter", 10):
        simulate(path, frames, label=label)
    assert frames_by_curve(path) == {"first": [20] * 2, "longer": [50] * 2, "shorter": [10] * 2}


def test_the_flags_label_joins_those_of_a_study(path, tmp_path):
    (tmp_path / "s.toml").write_text(STUDY + '[[curves]]\nlabel = "a"\n[[curves]]\nlabel = "b"\n')
    flags = "--study", tmp_path / "s.toml", "--label", "mine", "--out", path
    assert gr_coop("simulate", "virtual-mimo", *flags).returncode == 0
    assert frames_by_curve(path) == {"mine, a": [20, 20], "mine, b": [20, 20]}


@pytest.mark.parametrize(
    ("labels", "shown"),
    [
        (("before", "after"), ["before", "after"]),
        (
            ("", ""),
            [f"virtual-mimo, software={each}" for each in ("gr-coop 0.0.1+aaaa", software())],
        ),
    ],
)
def test_two_builds_are_two_curves_also_after_a_merge(tmp_path, labels, shown):
    old, new, both = (tmp_path / f"{name}.csv" for name in ("old", "new", "both"))
    simulate(old, 20, label=labels[0])
    as_another_build(old)
    simulate(new, 30, label=labels[1])
    assert gr_coop("merge", old, new, "--out", both).returncode == 0
    expected = dict(zip(shown, [[20, 20], [30, 30]], strict=True))
    assert frames_by_curve(old, new) == frames_by_curve(both) == expected


def test_a_new_label_never_takes_the_counts_of_another_builds_curve(path):
    simulate(path, label="before")
    as_another_build(path)
    simulate(path, label="after")
    assert {r.software for r in load(path).select(label="after")} == {software()}


@pytest.mark.parametrize("other", [{"seed": 1}, {"snr_db": 8}, {"first_frame": 20}], ids=str)
def test_two_builds_are_never_pooled(path, tmp_path, other):
    simulate(path)
    as_another_build(path)
    simulate(tmp_path / "new.csv", **other)
    assert len(load(path, tmp_path / "new.csv").curves()) == 2


def test_different_counts_for_the_same_frames_are_warned_of(path, tmp_path):
    simulate(path, snr_db=40)
    (tmp_path / "b.csv").write_text(path.read_text().replace(",0,7720,0,0,", ",1,7720,1,1,"))
    with pytest.warns(UserWarning, match="different counts"):
        load(path, tmp_path / "b.csv")


def test_a_released_file_opens_whole_and_plots(tmp_path):
    expected = Counter()
    for row in csv.DictReader(RELEASED.read_text().splitlines()):
        expected.update({name: int(row[name]) for name in ("frames", "bits", "bit_errors")})
    results = load(RELEASED)
    assert (len(results), len(results.curves())) == (8, 6)
    assert {name: getattr(results, name).sum() for name in expected} == expected
    result = gr_coop("plot", RELEASED, "-o", tmp_path / "p.svg")
    assert (result.returncode, result.stderr) == (0, "")
    assert "Zoë, first, virtual-mimo, relay=tsvq" in (tmp_path / "p.svg").read_text()


def test_a_released_file_takes_new_rows_of_any_level_beside_its_own(path):
    shutil.copy(RELEASED, path)
    simulated = simulate(path, 100, 4, cfo="joint", conventions="paper", label="Zoë, first")
    measured = coop.loopback("virtual-mimo", snr_db=12, frames=80, out=path)
    assert path.read_bytes().startswith(RELEASED.read_bytes())
    new = load(path).select(software=software())
    assert [r.counts for r in new] == [measured[0].counts, simulated[0].counts]
    assert new[0].relay_shares == measured[0].relay_shares == [1]
    assert len(load(path)) == len(load(RELEASED)) + 2


@pytest.mark.slow
def test_reproduce_replaces_only_its_own_untouched_figure(tmp_path):
    (tmp_path / "paper.toml").write_text(STUDY)
    command, figure = ("reproduce", "paper.toml", "--out", "."), tmp_path / "paper.pdf"
    for _ in range(2):
        assert gr_coop(*command, cwd=tmp_path).returncode == 0
    annotated = figure.read_bytes() + b"% a remark\n"
    for content in b"%PDF-1.4 my paper", annotated, render(new_figure(), "pdf"):
        figure.write_bytes(content)
        assert_refused(gr_coop(*command, cwd=tmp_path), "paper.pdf", "not one of our figures")
        assert figure.read_bytes() == content
    # The first release wrote its figures like this.
    new_figure().savefig(figure, metadata={"CreationDate": None})
    assert gr_coop(*command, cwd=tmp_path).returncode == 0


def test_two_studies_never_share_a_figure(tmp_path):
    for folder in "ab":
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "s.toml").write_text(STUDY)
    assert_refused(gr_coop("reproduce", "a/s.toml", "b/s.toml", cwd=tmp_path), "both write")


def test_the_default_name_of_a_plot_replaces_only_a_plot(path):
    simulate(path)
    assert [gr_coop("plot", path).returncode for _ in range(2)] == [0, 0]
    new_figure(6.4, 4.8).savefig(path.with_suffix(".png"), dpi=200)
    mine = path.with_suffix(".png").read_bytes()
    assert_refused(gr_coop("plot", path), "r.png", "--output")
    assert path.with_suffix(".png").read_bytes() == mine


def titled(text):
    figure = new_figure(2, 1)
    figure.suptitle(text)
    return figure


@pytest.mark.parametrize("kind", ["png", "svg", "pdf"])
def test_a_character_that_no_font_has_is_named(kind):
    with pytest.warns(UserWarning, match=r"no font for '\\U000e1234'"):
        render(titled("a\U000e1234"), kind)


@pytest.mark.parametrize("texts", [("中继", "直接"), ("\U0001d49c", "\U0001d49e")])
def test_texts_beyond_the_usual_font_are_drawn_apart_or_warned_of(texts):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        first, second = (render(titled(text), "png") for text in texts)
    assert first != second or any(texts[0] in str(warning.message) for warning in caught)

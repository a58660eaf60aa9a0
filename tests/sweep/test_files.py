# SPDX-License-Identifier: GPL-3.0-or-later
"""Results files after a spreadsheet has had them, and their plots."""

import csv
import io

import pytest
from gnuradio import coop
from gnuradio.coop.sweep.api import load
from helpers import assert_refused, gr_coop
from hypothesis import given
from hypothesis import strategies as st

LABEL = "=1+1, <b>$x$</b>; 'é'"
SWEEP = {
    "ebn0_db": [2.5, 6, 30],
    "modulation": "16qam",
    "cfo": "joint",
    "seed": 2**62 + 1,
    "label": LABEL,
}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    path = tmp_path_factory.mktemp("results") / "r.csv"
    coop.simulate("virtual-mimo", frames=200, out=path, **SWEEP)
    return path


def resaved(
    original, delimiter=",", newline="\n", encoding="utf-8", order=1, title=False, blank=False
):
    rows = [row[::order] for row in csv.reader(original.read_text().splitlines())]
    if delimiter == ";":
        rows = [
            [c.replace(".", ",") if c.replace(".", "").isdigit() else c for c in row]
            for row in rows
        ]
    rows = [["My results"], []] * title + [r for row in rows for r in [row, *[[""] * 5] * blank]]
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator=newline).writerows(rows)
    return text.getvalue().encode(encoding)


@pytest.mark.parametrize(
    "changes",
    [
        {"encoding": "utf-8-sig"},
        {"encoding": "utf-16", "delimiter": "\t", "newline": "\r\n"},
        {"delimiter": ";"},
        {"newline": "\r"},
        {"order": -1},
        {"title": True, "blank": True},
    ],
    ids=str,
)
def test_a_file_from_a_spreadsheet_reads_the_same_and_resumes(original, tmp_path, changes):
    path = tmp_path / "r.csv"
    path.write_bytes(resaved(original, **changes))
    assert [r.to_json() for r in load(path)] == [r.to_json() for r in load(original)]
    longer = coop.simulate("virtual-mimo", frames=300, out=path, **SWEEP)
    assert path.read_bytes().startswith(resaved(original, **changes))
    assert [r.counts for r in load(path).curves()[0]] == [r.counts for r in longer]


def test_plots_are_the_same_after_a_spreadsheet(original, tmp_path):
    (tmp_path / "r.csv").write_bytes(resaved(original, ";", "\r\n", "utf-16", -1, True, True))
    assert gr_coop("plot", tmp_path / "r.csv").returncode == 0
    assert gr_coop("plot", original, "-o", tmp_path / "o.png").returncode == 0
    assert (tmp_path / "r.png").read_bytes() == (tmp_path / "o.png").read_bytes()


@pytest.mark.parametrize(("kind", "start"), [("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_vector_plots_of_a_measure(original, tmp_path, kind, start):
    output = tmp_path / f"r.{kind}"
    assert (
        gr_coop("plot", original, "-o", output, "--metric", "cfo_mse", "--x", "ebn0_db").returncode
        == 0
    )
    assert output.read_bytes().startswith(start)
    assert_refused(
        gr_coop("plot", original, "-o", output, "--metric", "cfo"), "did you mean cfo_mse"
    )


def test_a_label_stays_text(original):
    assert next(csv.DictReader(original.read_text().splitlines()))["label"] == f"'{LABEL}"
    assert load(original).curves()[0].label == LABEL


def test_a_torn_last_row_is_dropped_with_a_warning(original, tmp_path):
    (tmp_path / "r.csv").write_bytes(original.read_bytes()[:-5])
    result = gr_coop("plot", tmp_path / "r.csv")
    assert result.returncode == 0
    assert "torn" in result.stderr


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (",200,", ",many,", ["line 2", "frames", "many"]),
        (",200,", ",2,", ["contradict"]),
        ("bit_errors_squared", "x", ["column bit_errors_squared"]),
        ("gr-coop-3-", "gr-coop-4-", ["upgrade"]),
        ("gr-coop-3-", "gr-coop-2-", ["level", "measurement"]),
    ],
)
def test_a_fault_is_named(original, tmp_path, old, new, words):
    (tmp_path / "r.csv").write_text(original.read_text().replace(old, new))
    assert_refused(gr_coop("plot", tmp_path / "r.csv"), *words)


@pytest.mark.parametrize("content", [b"a,b\n1,2\n", b"no newline", b"\xff\x00\x81\n"])
def test_a_file_that_is_not_ours_is_never_written(tmp_path, content):
    (tmp_path / "r.csv").write_bytes(content)
    result = gr_coop("simulate", "virtual-mimo", "--snr-db", 1, "--out", tmp_path / "r.csv")
    assert_refused(result, "r.csv")
    assert (tmp_path / "r.csv").read_bytes() == content


@pytest.mark.filterwarnings("ignore:.*torn", "ignore:.*Windows-1252")
@given(st.lists(st.tuples(st.integers(0, 1400), st.binary(max_size=3)), min_size=1, max_size=3))
def test_any_damage_is_read_or_refused(original, tmp_path_factory, changes):
    data, path = bytearray(original.read_bytes()), tmp_path_factory.mktemp("damage") / "r.csv"
    for place, replacement in changes:
        data[place : place + 1] = replacement
    path.write_bytes(data)
    try:
        sound = all(0 <= result.to_json()["fer"] <= 1 for result in load(path))
    except ValueError as error:
        sound = str(path) in str(error)
    assert sound

# SPDX-License-Identifier: GPL-3.0-or-later
"""The page of reproduced claims keeps up with the study files, and explains its verdicts."""

import json
import re
import runpy
from collections import Counter

import pytest
from gnuradio.coop.studies.report import accepted
from gnuradio.coop.studies.study import find_studies, read_study
from helpers import ROOT

PAGE = (ROOT / "docs/appendix/reproduced.md").read_text(encoding="utf-8")
TOOL = runpy.run_path(str(ROOT / "tools/claims_page.py"))


def rows(text):
    """The cells of each claim: number, figure, claim, paper, range, ours and verdict."""
    return [line[2:-2].split(" | ") for line in re.findall(r"^\| \d.*", text, re.M)]


def test_the_page_lists_every_claim_once_with_its_range():
    claims = [claim for path in find_studies(None) for claim in read_study(path).claims]
    listed = Counter((row[2], row[4].partition(", at ")[0]) for row in rows(PAGE))
    assert listed == Counter((claim.text, accepted(claim)) for claim in claims)


def test_the_totals_are_those_of_the_tables():
    totals = Counter(row[-1].strip("*") for row in rows(PAGE))
    for verdict, count in totals.items():
        assert re.search(rf"\b{count} are {verdict}", " ".join(PAGE.split()))


def test_each_claim_that_is_not_reproduced_is_explained_under_its_table():
    for section in PAGE.split("\n## ")[1:]:
        found = re.findall(r"^\*\*Claims? (.*?) (?:is|are) ([a-z ]+)\.\*\*", section, re.M)
        explained = {n: verdict for numbers, verdict in found for n in re.findall(r"\d+", numbers)}
        assert explained == {r[0]: r[-1].strip("*") for r in rows(section) if r[-1] != "reproduced"}


def test_no_page_is_made_if_a_verdict_or_its_reason_is_missing():
    study = read_study(find_studies("alamouti/figure-8")[0])
    with pytest.raises(ValueError, match="no verdict for alamouti/figure-8"):
        TOOL["read_rows"]([study], [])
    record = {"study": study.name, "claim": study.claims[0].text}
    line = json.dumps(record | {"value": None, "interval": [None, 0.1]})
    with pytest.raises(ValueError, match="why this claim of alamouti/figure-8 is not reproduced"):
        TOOL["make_page"](TOOL["read_rows"]([study], [line]), 1, 1.0)

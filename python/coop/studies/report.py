# SPDX-License-Identifier: GPL-3.0-or-later
"""One HTML file with every figure and every verdict. It loads nothing and runs no script."""

import base64
import itertools
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

from ..sweep.identity import software
from ..sweep.plot import render
from .claims import Claim
from .exhibit import describe
from .reproduce import Outcome

MARK = '<meta name="generator" content="gr-coop report 1">'
_SIGNS = {"reproduced": "\u2713", "not reproduced": "\u2717", "inconclusive": "?"}
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem;
       color: #1a1a1a; background: #fff }
h2 { margin-top: 3rem; border-bottom: 2px solid #1a1a1a }
h3 { margin-top: 2.5rem }
img { display: block; max-width: 100%; margin: auto }
table { border-collapse: collapse; width: 100%; margin: 1rem 0; font-size: .92rem }
th, td { text-align: left; vertical-align: top; padding: .35rem .6rem;
         border-bottom: 1px solid #ccc }
small { color: #555 }
b { white-space: nowrap }
.reproduced { color: #005a8c } .not { color: #b34700 } .inconclusive { color: #555 }
"""


def is_our_report(path: Path) -> bool:
    """Tells whether `path` is a report that gr-coop wrote, and so may be replaced."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return MARK.encode() in file.read(200)


def accepted(claim: Claim) -> str:
    """Returns in words the range within which `claim` holds."""
    unit = f" {claim.unit}" if claim.unit else ""
    if math.isinf(claim.low) or math.isinf(claim.high):
        return (
            f"at most {claim.high:g}{unit}"
            if math.isinf(claim.low)
            else f"at least {claim.low:g}{unit}"
        )
    return f"{claim.low:g} to {claim.high:g}{unit}"


def _table(header: Sequence[str], rows: Iterable[Iterable[str]]) -> str:
    """The rows' cells are HTML."""
    head = "".join(f"<th>{escape(name)}</th>" for name in header)
    body = "\n".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    return f"<table><tr>{head}</tr>\n{body}</table>"


def _section(number: int, outcome: Outcome) -> str:
    study, exhibit = outcome.study, outcome.exhibit
    parts = [
        f'<h3 id="study-{number}">{escape(study.title)}</h3>',
        f"<p>{escape(study.caption)}</p>",
    ]
    if exhibit.figure is not None:
        picture = base64.b64encode(render(exhibit.figure, "svg")).decode()
        parts.append(f'<img alt="{escape(study.title)}" src="data:image/svg+xml;base64,{picture}">')
    if exhibit.table:
        parts.append(_table(exhibit.table[0], (map(escape, row) for row in exhibit.table[1:])))
    rows = []
    for claim, ours in outcome.measured:
        verdict = claim.verdict(ours)
        cells = claim.text, claim.paper, accepted(claim), describe(ours, claim.unit)
        rows.append(
            [
                *map(escape, cells),
                f'<b class="{verdict.split()[0]}">{_SIGNS[verdict]} {verdict}</b>',
            ]
        )
    if rows:
        parts.append(_table(["Claim", "Paper", "Holds if", "Ours (95%)", "Verdict"], rows))
    frames = f", {outcome.frames:,} frames" if outcome.frames else ""
    return "\n".join([*parts, f"<small>{escape(study.name)}{frames}</small>"])


def write_report(outcomes: Sequence[Outcome], quick: bool) -> str:
    """Returns the HTML of the report on `outcomes`.

    With `quick`, it says that the run was short.
    """
    overview, sections = [], []
    for _, group in itertools.groupby(enumerate(outcomes), lambda each: each[1].study.scheme.name):
        for place, (number, outcome) in enumerate(group):
            scheme = outcome.study.scheme
            if place == 0:
                sections.append(f"<h2>{escape(scheme.name)}</h2><p>{escape(scheme.paper)}</p>")
            sections.append(_section(number, outcome))
            tally = Counter(claim.verdict(ours) for claim, ours in outcome.measured)
            link = f'<a href="#study-{number}">{escape(outcome.study.title)}</a>'
            overview.append([escape(scheme.name), link, *(str(tally[v] or "") for v in _SIGNS)])
    haste = (
        " This was a quick run, so intervals are wide: a full one settles more." if quick else ""
    )
    return "\n".join(
        [
            f'<!doctype html>\n<html lang="en"><head><meta charset="utf-8">{MARK}',
            '<meta name="viewport" content="width=device-width">',
            f"<title>gr-coop: the papers, reproduced</title><style>{_STYLE}</style></head><body>",
            "<h1>The papers, reproduced</h1>",
            f"<p>Measured by {escape(software())}. A claim is reproduced if our 95% interval lies",
            "in the range where the claim holds, not reproduced if it lies outside, and otherwise",
            f"inconclusive. Those ranges are our reading of the papers' words.{haste}</p>",
            _table(["Scheme", "Study", *(verdict.capitalize() for verdict in _SIGNS)], overview),
            *sections,
            "</body></html>\n",
        ]
    )

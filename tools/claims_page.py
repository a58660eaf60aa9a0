# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes docs/appendix/reproduced.md from the verdicts of a full `gr_coop reproduce --json`.

Run it as `./run python tools/claims_page.py`. The claims come from the study files, and the rest of
the page's words from this file.
"""

import argparse
import json
import math
import subprocess
import sys
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from gnuradio.coop.studies.claims import Claim
from gnuradio.coop.studies.exhibit import describe
from gnuradio.coop.studies.report import accepted
from gnuradio.coop.studies.study import Study, find_studies, read_study
from gnuradio.coop.sweep.engine import Task
from gnuradio.coop.sweep.grid import Point
from gnuradio.coop.sweep.results import Estimate
from gnuradio.coop.sweep.store import Store

PAGE = Path(__file__).parents[1] / "docs/appendix/reproduced.md"
REPRODUCED, NOT_REPRODUCED, INCONCLUSIVE = VERDICTS = "reproduced", "not reproduced", "inconclusive"

OPENING = """
# What we reproduced

We took {from_papers} claims from the figures and tables of the five papers, added {own} about our
own extensions, and tested each claim by simulation. Of all {total}, **{reproduced} are reproduced,
{not_reproduced} are not reproduced and {inconclusive} are inconclusive**.

A claim's range is our reading of the paper's words, since we had the text but not the plots. It is
*reproduced* if our 95% interval lies inside that range, *not reproduced* if it lies outside, and
otherwise *inconclusive*. Our model may differ from the authors' in a detail that they leave out.

The intervals cover chance alone, and not the interpolation between points. Close cases got more
frames. A result without an interval is a count, a calculation or a timing, and "over" means that
one system never reached the error rate. A loss or a gain is a difference in SNR at one error rate.

`./run reproduce` runs all studies: {frames} million frames, in {minutes} minutes of one core.
`./run python tools/claims_page.py` makes this page from that run.
"""

#: For each scheme: its heading, and what its claims assume.
PAPERS = {
    "virtual-mimo": (
        "Virtual MIMO (Jiang, Thompson, Sun and Grant)",
        """In [this scheme](../virtual-mimo.md), *ideal MIMO* has an unquantised relay. The *clock
        error* is the frequency difference that remains between the relay and the destination.""",
    ),
    "alamouti": (
        "Distributed Alamouti (Mietzner, Eick and Hoeher)",
        """In [this scheme](../alamouti.md), the offsets are 0.03 and -0.012 cycles a symbol unless
        a claim says otherwise.""",
    ),
    "quantize-forward": (
        "Quantize-and-forward (Avram and Moeneclaey)",
        """In [this scheme](../quantize-forward.md), the relay has 2 bits unless a claim says
        otherwise. The *reference receiver* is told the true channels.""",
    ),
    "af-scfde": (
        "Amplify-and-forward relaying (Yadav, Tapio, Juntti and Karjalainen)",
        """In [this scheme](../af-scfde.md), the timing offset is 40 symbols. As in the paper, the
        carrier's phase is reset at each block, which no radio can do. Where we chose a delay or a
        carrier to fit a claim, agreement with it is no independent check.""",
    ),
    "cluster-mimo": (
        "Cluster MIMO (Shen, Yang, Sikdar and Kalyanaraman)",
        """In [this scheme](../cluster-mimo.md), *cooperative MIMO* has three senders and three
        receivers. *Cooperative FEC* has one sender and code combining, and *cooperative relaying*
        one sender and a vote.""",
    ),
}


@dataclass(frozen=True)
class Reason:
    """Why the claims of `study` whose text contains `words` have this verdict."""

    study: str
    words: str
    verdict: str
    text: str


REASONS = [
    Reason(
        "virtual-mimo/figure-5",
        "TSVQ with",
        NOT_REPRODUCED,
        """Our TSVQ does better than the paper's. It loses only a little against Voronoi with the
        same number of bits, so it clearly beats Voronoi with one bit fewer. We do not know why the
        paper's TSVQ loses more. The losses in its Table I show the same difference.""",
    ),
    Reason(
        "virtual-mimo/figure-7",
        "100 Hz",
        NOT_REPRODUCED,
        """At 100 Hz our joint estimate has lost part of its advantage, but not all of it. At 200 Hz
        it no longer reaches this FER at all, so we see the paper's trend at a larger clock error.
        We do not know the cause of the difference.""",
    ),
    Reason(
        "virtual-mimo/figure-7",
        "has a floor",
        NOT_REPRODUCED,
        """Our FER stops falling, as the paper says, but then it rises again. The clock error
        rotates the phase of the samples, and the higher the SNR, the more the detector trusts those
        wrong samples.""",
    ),
    Reason(
        "virtual-mimo/figure-8",
        "the joint estimate loses little",
        NOT_REPRODUCED,
        """In our reading of the paper each estimate of the offset rests on only 4 pilots, which
        leaves a phase error that 16QAM cannot tolerate. With 14 pilots for each estimate, [the loss
        is under 1 dB](../virtual-mimo.md). The paper's ideal MIMO curve may also have suffered from
        offsets, unlike our reference, but we cannot check that.""",
    ),
    Reason(
        "virtual-mimo/figure-8",
        "TSVQ with a clock error",
        INCONCLUSIVE,
        """The two systems are close, with TSVQ slightly ahead. The difference lies almost exactly
        on the edge of our range, so settling it would take many times as
        many frames.""",
    ),
    Reason(
        "virtual-mimo/table-1",
        "designing",
        NOT_REPRODUCED,
        """Our TSVQ saves a little more than the table says. The paper's figure is a ratio of two
        formulas for upper bounds, while we count the operations that each design performs. The
        paper's conclusion puts the cost below a sixteenth, and our count agrees with that.""",
    ),
    Reason(
        "virtual-mimo/table-1",
        "TSVQ loses",
        NOT_REPRODUCED,
        """Our loss grows with C2, as the paper's does, but it is smaller up to C2 = 3 and much
        larger at C2 = 5. We split each quadrant by magnitude alone. At C2 = 5 the groups are then
        thin rings with one codebook value each, which describe the phase poorly. The paper does not
        fully define its split, and no reading that we tried gives its four losses, so the cause of
        the difference is unknown.""",
    ),
    Reason(
        "alamouti/figure-3",
        "larger offset",
        NOT_REPRODUCED,
        """The paper does not say which offset has the error, so we test both. An error of 5% in the
        larger offset rotates the phase by 54 degrees over a frame of 100 symbols, and QPSK makes
        errors beyond 45 degrees even without noise. The BER therefore never falls to 0.001. The
        same error in the smaller offset rotates the phase by only 22 degrees, and there the claim
        holds.""",
    ),
    Reason(
        "alamouti/figure-6",
        "training symbols",
        NOT_REPRODUCED,
        """The length depends on the phase between the two channel gains, which the paper does not
        give. Our study uses equal phases. When we varied that phase in steps of 15 degrees, the
        length ranged from 36 to 86 symbols, and it was between 60 and 68 for 16 of the 24 phases.
        So the paper's figure is typical, and our choice was the worst of those cases.""",
    ),
    Reason(
        "alamouti/table-1",
        "ML detection costs",
        NOT_REPRODUCED,
        """For M constellation points, the paper's ML detector tries all M² pairs of symbols. Ours
        finds the same answer in 2M steps, because the best partner for each symbol can be found by
        rounding. We also measure processor time, which varies between computers, while the paper
        counts arithmetic operations. So our result does not contradict the paper's count for its
        own detector.""",
    ),
    Reason(
        "af-scfde/figure-4",
        "QPSK",
        INCONCLUSIVE,
        """We measure almost no gain, and the interval excludes the paper's 0.3 dB. It still
        overlaps the lower end of our range, and settling that would take several times as many
        frames. The gain also depends on the delay, which the paper does not give.""",
    ),
    Reason(
        "af-scfde/figure-7",
        "large gain",
        INCONCLUSIVE,
        """The two-stage receiver clearly gains. The paper gives no number, and our result lies
        close to the 2 dB that we chose as the meaning of a significant gain.""",
    ),
    Reason(
        "cluster-mimo/figure-2",
        "Adding the STBC",
        NOT_REPRODUCED,
        """The STBC helps, as the paper says, but by more than the 1 dB that we allow for a small
        gain. The paper's text gives no number, and it does not fully describe how the senders
        transmit without the STBC. Ours all send the same symbols. We do not know whether that
        explains the difference.""",
    ),
    Reason(
        "cluster-mimo/figure-3",
        "256 bytes",
        NOT_REPRODUCED,
        """An estimate from 32 pilots leaves a small error in each offset. Over the more than 4,000
        symbols of a coded packet, that error adds up to a large phase rotation, and the bits become
        nearly random. The paper's ranking of the estimators appears with packets of 4 bytes. The
        paper names 256 bytes only for its energy figure, so it may have used shorter packets
        here.""",
    ),
    Reason(
        "cluster-mimo/figure-4",
        "least energy",
        INCONCLUSIVE,
        """The two systems need almost the same energy, so our result lies on the edge of the range.
        Three senders lose fewer packets than one, but they spend energy on recruiting each other
        and on sharing the packet. The balance depends on the noise level, which the paper does not
        give and we had to choose.""",
    ),
]


@dataclass(frozen=True)
class Row:
    """A claim, and what a run measured for it."""

    study: Study
    claim: Claim
    ours: Estimate

    @property
    def verdict(self) -> str:
        """One of `VERDICTS`."""
        return str(self.claim.verdict(self.ours))

    @property
    def is_own(self) -> bool:
        """Whether the claim is about one of our extensions, and so not from the paper."""
        return self.claim.paper in ("", "not in the paper")


def read_rows(studies: Sequence[Study], lines: Iterable[str]) -> list[Row]:
    """Pairs each claim of the studies with its line of `reproduce --json`."""
    records = {(each["study"], each["claim"]): each for each in map(json.loads, lines)}
    rows = []
    for study in studies:
        for claim in study.claims:
            if not (record := records.get((study.name, claim.text))):
                raise ValueError(f"the run has no verdict for {study.name}: {claim.text}")
            # JSON has no infinity, so null stands for what lies beyond the simulated points.
            numbers = record["value"], *record["interval"]
            beyond = math.nan, -math.inf, math.inf
            ours = Estimate(*(b if n is None else n for n, b in zip(numbers, beyond, strict=True)))
            rows.append(Row(study, claim, ours))
    return rows


def read_cost(studies: Sequence[Study], results: Path) -> tuple[int, float]:
    """The frames and CPU seconds of a finished run. A point that studies share counts once."""
    if not results.is_file():
        raise ValueError(f"there is no {results}: give the run's folder as --out")
    costs: dict[Point, tuple[int, float]] = {}
    with Store(results) as store:
        for study in studies:
            for point in study.points:
                counts = Task(point, study.stop, store, resume=True).counts
                costs[point] = max(costs.get(point, (0, 0.0)), (counts.frames, counts.cpu_seconds))
    return sum(frames for frames, _ in costs.values()), sum(cpu for _, cpu in costs.values())


def _paragraph(text: str) -> str:
    if text.startswith(("#", "```")):
        return text
    return textwrap.fill(" ".join(text.split()), 120, break_on_hyphens=False)


def _cells(number: int, row: Row) -> list[str]:
    claim, holds = row.claim, accepted(row.claim)
    if claim.quantity in ("level", "gap"):
        holds += f", at {claim.metric.upper()} {claim.rate:g}"
    return [
        str(number),
        "Ours" if row.is_own else row.study.title.partition(":")[0].removeprefix("Figure "),
        claim.text,
        "not in the paper" if row.is_own else claim.paper,
        holds,
        describe(row.ours, claim.unit),
        row.verdict if row.verdict == REPRODUCED else f"**{row.verdict}**",
    ]


def _table(rows: Sequence[Row]) -> str:
    header = ["No.", "Figure", "Claim", "Paper", "Holds if", "Ours (95% interval)", "Verdict"]
    lines = [header, ["---"] * len(header), *(_cells(n, row) for n, row in enumerate(rows, 1))]
    escaped = ([cell.replace("|", r"\|") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in escaped)


def _explanations(rows: Sequence[Row]) -> Iterator[str]:
    """A paragraph for each reason, which names the rows that it explains."""
    numbers: dict[Reason, list[int]] = {}
    for number, row in enumerate(rows, 1):
        if row.verdict == REPRODUCED:
            continue
        for reason in REASONS:
            same = (reason.study, reason.verdict) == (row.study.name, row.verdict)
            if same and reason.words in row.claim.text:
                numbers.setdefault(reason, []).append(number)
                break
        else:
            raise ValueError(
                f"add to REASONS why this claim of {row.study.name} is {row.verdict}: "
                + row.claim.text
            )
    for reason, (*others, last) in numbers.items():
        listed = ", ".join(map(str, others))
        subject = f"Claims {listed} and {last} are" if others else f"Claim {last} is"
        yield f"**{subject} {reason.verdict}.** {reason.text}"
    if not numbers:
        yield "Every claim of this paper is reproduced."


def make_page(rows: Sequence[Row], frames: int, cpu_seconds: float) -> str:
    """The page's Markdown. It raises ValueError if a verdict lacks its reason."""
    totals, own = Counter(row.verdict for row in rows), sum(row.is_own for row in rows)
    opening = OPENING.format(
        total=len(rows),
        from_papers=len(rows) - own,
        own=own,
        frames=f"{frames / 1e6:.0f}",
        minutes=f"{cpu_seconds / 60:.0f}",
        **{verdict.replace(" ", "_"): totals[verdict] for verdict in VERDICTS},
    )
    parts = [_paragraph(text) for text in opening.strip().split("\n\n")]
    for scheme, (heading, terms) in PAPERS.items():
        chosen = [row for row in rows if row.study.scheme.name == scheme]
        chosen.sort(key=lambda row: row.is_own)
        parts += [f"## {heading}", _paragraph(terms), _table(chosen)]
        parts += map(_paragraph, _explanations(chosen))
    return "\n\n".join(parts) + "\n"


def main() -> None:
    """Runs or resumes every study, unless the verdicts are given, and writes the page."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default="reproduction", help="the run's folder")
    parser.add_argument("--workers", help="threads to run on; by default one for each core")
    parser.add_argument("--verdicts", type=Path, help="saved output of the run's --json")
    arguments = parser.parse_args()
    command = [sys.executable, "-m", "gnuradio.coop", "reproduce", "--json"]
    command += ["--out", str(arguments.out)]
    command += ["--workers", arguments.workers] if arguments.workers else []
    try:
        studies = [read_study(path) for path in find_studies(None)]
        if arguments.verdicts:
            output = arguments.verdicts.read_text(encoding="utf-8")
        else:
            output = subprocess.check_output(command, text=True)
        rows = read_rows(studies, output.splitlines())
        page = make_page(rows, *read_cost(studies, arguments.out / "results.csv"))
        PAGE.write_text(page, encoding="utf-8")
    except (ValueError, OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"claims_page: {error}")
    print(f"The page is {PAGE}")


if __name__ == "__main__":
    main()

# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop reproduce"""

from pathlib import Path

import click

from ..output_file import OutputFile
from ..studies.exhibit import describe
from ..studies.study import find_studies, read_study
from ..sweep.executors import open_pool
from ..sweep.store import Store
from .output import finite, print_json, sweep_progress
from .scheme_commands import json_flag
from .simulate import executor_options


@click.command("reproduce")
@click.argument("names", metavar="[STUDY]...", nargs=-1)
@click.option("--quick", is_flag=True, help="Fewer frames: under a minute for each paper.")
@click.option(
    "--out",
    type=Path,
    metavar="DIR",
    default="reproduction",
    show_default=True,
    help="For report.html, the figures, and results.csv to resume from.",
)
@click.option("--list", "listing", is_flag=True, help="Only name the studies.")
@executor_options
@json_flag
def command(
    names: tuple[str, ...],
    quick: bool,
    out: Path,
    listing: bool,
    workers: int | None,
    scheduler: str | None,
    as_json: bool,
) -> None:
    """Make the papers' figures and tables, and judge each claim by what was measured.

    STUDY is a scheme, one of its studies, or a study file. Without one, all run.
    """
    from ..studies.report import MARK, write_report
    from ..studies.reproduce import exhibitor, reproduce
    from ..sweep.plot import render

    paths = [path for name in names or [None] for path in find_studies(name)]
    studies = [read_study(path, quick) for path in dict.fromkeys(paths)]
    for study in studies:
        exhibitor(study)
        if listing:
            print(f"{study.name:32}{study.title}")
    if listing:
        return
    report = out / "report.html"
    if report.is_file() and MARK.encode() not in report.read_bytes()[:200]:
        raise click.UsageError(f"{report} is not one of our reports: choose another --out")
    out.mkdir(parents=True, exist_ok=True)

    outcomes = []
    with (
        OutputFile(report) as file,
        open_pool(workers, scheduler) as pool,
        Store(out / "results.csv") as store,
    ):
        for study in studies:
            with sweep_progress(study.name, len(study.points)) as progress:
                outcomes.append(outcome := reproduce(study, quick, pool, store, progress))
            if outcome.exhibit.figure is not None:
                (out / f"{study.name.replace('/', '-')}.pdf").write_bytes(
                    render(outcome.exhibit.figure, "pdf")
                )
            if not as_json:
                print(f"{study.name}: {study.title}")
            for claim, ours in outcome.measured:
                verdict = claim.verdict(ours)
                if as_json:
                    record = {
                        "study": study.name,
                        "claim": claim.text,
                        "paper": claim.paper,
                        "verdict": verdict,
                    }
                    print_json(
                        record
                        | {"value": finite(ours.value), "interval": list(map(finite, ours[1:]))}
                    )
                else:
                    print(
                        f"  {verdict:16}{claim.text} Paper: {claim.paper}. Ours: "
                        f"{describe(ours, claim.unit)}."
                    )
        file.scratch.write_text(write_report(outcomes, quick), encoding="utf-8")
        file.commit()
    click.echo(f"\nThe report is {report}", err=as_json)

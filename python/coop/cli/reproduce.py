# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop reproduce"""

from pathlib import Path

import click

from ..files.output import OutputFile
from ..studies.exhibit import describe
from ..studies.study import Study, find_studies, naming, read_study
from ..sweep.executors import open_pool
from ..sweep.progress import sweep_progress
from ..sweep.store import Store
from .flags import json_flag
from .output import finite, print_json
from .simulate import executor_options


def _figure_path(out: Path, study: Study) -> Path:
    return out / f"{study.name.replace('/', '-')}.pdf"


def _check_ours(out: Path, figures: list[Path]) -> None:
    """Refuses to go on if the report or one of the figures would replace a file of the user's."""
    from ..studies.report import is_our_report
    from ..sweep.figure_file import is_our_pdf

    report = out / "report.html"
    if report.exists() and not is_our_report(report):
        raise click.UsageError(f"{report} is not one of our reports: choose another --out")
    for path in figures:
        if figures.count(path) > 1:
            raise click.UsageError(f"two studies would both write {path}: rename one")
        if path.exists() and not is_our_pdf(path, report.exists()):
            raise click.UsageError(
                f"{path} is not one of our figures, or has been edited: move it, or choose "
                "another --out"
            )


@click.command("reproduce")
@click.argument("names", metavar="[STUDY]...", nargs=-1)
@click.option(
    "--quick",
    is_flag=True,
    help="Simulates fewer frames, which takes under a minute for each paper but leaves more "
    "claims inconclusive.",
)
@click.option(
    "--out",
    type=Path,
    metavar="DIR",
    default="reproduction",
    show_default=True,
    help="Names the folder for report.html, the figures, and results.csv, from which a later run "
    "resumes.",
)
@click.option("--list", "listing", is_flag=True, help="Lists the studies without running them.")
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
    from ..studies.report import write_report
    from ..studies.reproduce import check_study, reproduce
    from ..sweep.figure_file import sealed_pdf

    studies = []
    paths = [path for name in names or [None] for path in find_studies(name)]
    for path in {path.resolve(): path for path in paths}.values():
        studies.append(study := read_study(path, quick))
        with naming(path, {}):
            check_study(study)
        if listing:
            print(f"{study.name:32}{study.title}")
    if listing:
        return
    report, figures = out / "report.html", [_figure_path(out, study) for study in studies]
    _check_ours(out, figures)
    out.mkdir(parents=True, exist_ok=True)
    for path in figures:
        OutputFile(path).discard()  # It refuses a file that cannot be written.

    outcomes = []
    with (
        OutputFile(report) as file,
        open_pool(workers, scheduler) as pool,
        Store(out / "results.csv") as store,
    ):
        for study, path in zip(studies, figures, strict=True):
            with sweep_progress(study.name, len(set(study.points))) as progress:
                outcomes.append(outcome := reproduce(study, quick, pool, store, progress))
            if outcome.exhibit.figure is not None:
                _check_ours(out, [path])  # A sweep takes long enough for a file to appear.
                with OutputFile(path) as figure:
                    figure.scratch.write_bytes(sealed_pdf(outcome.exhibit.figure))
                    figure.commit()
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
                    paper = f" Paper: {claim.paper}." if claim.paper else ""
                    print(f"  {verdict:16}{claim.text}{paper} Ours: {describe(ours, claim.unit)}.")
        _check_ours(out, [])
        file.scratch.write_text(write_report(outcomes, quick), encoding="utf-8", errors="replace")
        file.commit()
    click.echo(f"\nThe report is {report}", err=as_json)

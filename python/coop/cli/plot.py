# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop plot"""

from pathlib import Path

import click

from ..output_file import OutputFile
from ..sweep.api import load
from ..sweep.results import Result, Results


def _matches(result: Result, name: str, wanted: str) -> bool:
    fixed = {"scheme": result.point.scheme, "label": result.point.label, "seed": result.point.seed}
    value = fixed[name] if name in fixed else result.coordinate(name)
    return wanted in (str(value), f"{value:g}" if isinstance(value, float) else None)


@click.command("plot")
@click.argument("files", metavar="FILE.csv...", type=Path, nargs=-1, required=True)
@click.option(
    "--output",
    "--out",
    "-o",
    type=Path,
    metavar="FILE",
    help=".png, .svg or .pdf.  [default: the first file's name, as .png]",
)
@click.option(
    "--metric", default="fer", show_default=True, help="fer, ber, or a measure such as cfo_mse."
)
@click.option(
    "--x",
    default="snr_db",
    show_default=True,
    help="snr_db, ebn0_db, or an option that is a number.",
)
@click.option(
    "--where",
    metavar="NAME=VALUE",
    multiple=True,
    help="Only points with this scheme, label or option.",
)
@click.option("--title", default="")
def command(
    files: tuple[Path, ...],
    output: Path | None,
    metric: str,
    x: str,
    where: tuple[str, ...],
    title: str,
) -> None:
    """Draw results files as curves with 95% bands. Runs of one point are pooled."""
    from ..sweep.plot import FORMATS, plot_curves, render

    output = output or files[0].with_suffix(".png")
    kind = output.suffix[1:].lower()
    if kind not in FORMATS:
        raise click.UsageError(f"--output must end in .png, .svg or .pdf, and {output} does not")
    results = load(*files)
    for name, _, value in (condition.partition("=") for condition in where):
        results = Results(r for r in results if _matches(r, name.replace("-", "_"), value))
    if not results:
        raise click.UsageError(
            "no point matches --where" if where else f"{files[0]} has no results yet"
        )
    x = x.replace("-", "_")
    with OutputFile(output) as file:
        file.scratch.write_bytes(
            render(plot_curves(results.curves(x), x, metric.lower(), title), kind)
        )
        file.commit()
    print(f"Wrote {output}")

# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop plot"""

from pathlib import Path
from typing import Any

import click

from ..sweep.api import load
from ..sweep.engine import LIMITS
from ..sweep.plotting import INTERVALS, LEGENDS, plain_name, plot
from ..sweep.results import Results
from .flags import Number


def _select(results: Results, condition: str) -> Results:
    name, equals, wanted = (part.strip() for part in condition.partition("="))
    if not equals:
        raise click.UsageError(f"--where takes NAME=VALUE, not {condition!r}")
    name = plain_name(name)
    if chosen := results.select(**{name: wanted}):
        return chosen
    values = list(dict.fromkeys(repr(result.value_of(name)) for result in results))
    listed = ", ".join(values[:12]) + (" and more" if len(values) > 12 else "")
    raise click.UsageError(f"no point matches --where {name}={wanted!r}: there are {listed}")


@click.command("plot")
@click.argument("files", metavar="FILE.csv...", type=Path, nargs=-1, required=True)
@click.option(
    "--output",
    "--out",
    "-o",
    type=Path,
    metavar="FILE",
    help="The figure's .png, .svg or .pdf file.  [default: the first file's name, as .png]",
)
@click.option(
    "--metric",
    default="fer",
    show_default=True,
    help="The vertical axis: fer, ber, goodput, or a simulation's measure such as cfo_mse.",
)
@click.option(
    "--x",
    help="The horizontal axis: snr_db, ebn0_db, conference_bits_per_sample or a numeric option.  "
    "[default: what the sweep used]",
)
@click.option(
    "--where",
    metavar="NAME=VALUE",
    multiple=True,
    help="Keep only the points with this value of an option, or of snr_db, scheme, label, seed, "
    "level or software. It may be repeated.",
)
@click.option("--title", default="", help="A title above the plot.")
@click.option(
    "--theory",
    is_flag=True,
    help="Simulate each measured curve with the same options, and draw that too.",
)
@click.option(
    "--bounds",
    is_flag=True,
    help="Draw the outage probabilities of the cut-set bound and of Gaussian compress-and-forward "
    "under each curve.",
)
@click.option(
    "--simulate-with",
    metavar="NAME=VALUE",
    multiple=True,
    help="Change an option for --theory or --bounds, as in profile=room.npz. It may be repeated.",
)
@click.option(
    "--theory-frames",
    type=Number(*LIMITS["frames"]),
    default=50_000,
    show_default=True,
    help="The most frames for each point of --theory or --bounds.",
)
@click.option(
    "--size",
    metavar="SIZE",
    help="column (3.5 by 2.8 inches), page (7.16 by 4 inches), or such as 5x3in or 12x8cm.",
)
@click.option("--xlim", metavar="LOW:HIGH", help="As in 10:25. Either end may be left out.")
@click.option("--ylim", metavar="LOW:HIGH", help="As in 1e-4:1. Either end may be left out.")
@click.option(
    "--intervals",
    type=click.Choice(INTERVALS),
    default="auto",
    show_default=True,
    help="With auto, measurements have bars, and simulations have bands if they are alone.",
)
@click.option(
    "--legend",
    type=click.Choice(LEGENDS),
    default="full",
    show_default=True,
    help="Name every option in which the curves differ (full), or only where their labels are "
    "equal (labels).",
)
@click.option(
    "--style",
    metavar="NAME",
    multiple=True,
    help="One of matplotlib's styles, or a .mplstyle file. It may be repeated.",
)
def command(
    files: tuple[Path, ...],
    output: Path | None,
    where: tuple[str, ...],
    simulate_with: tuple[str, ...],
    **looks: Any,
) -> None:
    """Draw results files as curves with 95% confidence intervals.

    The counts of several runs of one point are added up.
    """
    from ..sweep.figure_file import is_our_png

    results = load(*files)
    if not output:
        output = files[0].with_suffix(".png")
        if output.exists() and not is_our_png(output):
            raise click.UsageError(f"{output} is not one of our plots: name a file with --output")
    if output.exists() and any(map(output.samefile, files)):
        raise click.UsageError(f"{output} holds results: choose another --output")
    if not results:
        raise click.UsageError(f"{files[0]} has no results yet")
    for condition in where:
        results = _select(results, condition)
    pairs = (change.partition("=") for change in simulate_with)
    plot(
        results,
        output,
        simulate_with={plain_name(name): value for name, _, value in pairs},
        **looks,
    )
    print(f"Wrote {output}")

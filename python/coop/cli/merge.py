# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop merge"""

from pathlib import Path

import click

from ..sweep.api import load
from ..sweep.pooling import distinct
from ..sweep.store import Store
from ..sweep.table import read_table


@click.command("merge")
@click.argument("files", metavar="FILE.csv...", type=Path, nargs=-1, required=True)
@click.option(
    "--out",
    type=Path,
    metavar="FILE.csv|FILE.mat",
    required=True,
    help="The results file that gets the rows, or a table of the points for MATLAB and Octave.",
)
def command(files: tuple[Path, ...], out: Path) -> None:
    """Gather results files into one.

    A frame that several files hold, under the same label and from the same build, counts once.
    """
    if out.suffix.lower() == ".mat":
        if out.exists() and any(map(out.samefile, files)):
            raise ValueError(f"{out} holds results: choose another --out")
        results = load(*files)
        results.to_mat(out)
        print(f"Wrote {len(results)} points to {out}")
        return
    rows = distinct(row for file in files for row in read_table(file).rows)
    with Store(out) as store:
        for row in rows:
            store.labelled(row.point)  # It refuses a label that the file cannot hold.
        for row in (added := store.lacking(rows)):
            store.append(row)
    print(f"Added {len(added)} rows to {out}")

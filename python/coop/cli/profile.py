# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop profile"""

import io
from pathlib import Path

import click
import numpy as np

from ..files.output import write_file
from ..measuring.profile import profile_of


@click.command("profile")
@click.argument("folder", type=Path, metavar="DIR")
@click.option(
    "--output",
    "--out",
    "-o",
    type=Path,
    metavar="FILE.npz",
    required=True,
    help="Names the file to write the measured channel to.",
)
@click.option(
    "--node",
    "nodes",
    metavar="NAME",
    multiple=True,
    help="Takes the channel of this receiving node. Repeat it for several nodes, the destination "
    "first.  [default: all that only receive]",
)
def command(folder: Path, output: Path, nodes: tuple[str, ...]) -> None:
    """Turn a log of bursts into a measured channel for --profile.

    DIR is a folder that --log has written.
    """
    if output.suffix != ".npz":
        raise click.UsageError(f"--output must end in .npz, and {output} does not")
    arrays = profile_of(folder, nodes)
    np.savez(saved := io.BytesIO(), **arrays)  # type: ignore[arg-type,unused-ignore]
    write_file(output, saved.getvalue())
    snapshots, receivers, antennas, _ = arrays["h"].shape
    print(f"Wrote {output}: {snapshots:,} snapshots of a {receivers} by {antennas} channel")

# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop grc"""

import os
import shutil
import sys
from pathlib import Path

import click

from ..locations import block_descriptions
from .output import FellShort


@click.command("grc")
@click.argument("flowgraphs", nargs=-1, type=click.Path(exists=True, dir_okay=False))
def command(flowgraphs: tuple[str, ...]) -> None:
    """Open GNU Radio Companion with our blocks, under the Python that has them."""
    companion = shutil.which("gnuradio-companion")
    if companion is None:
        raise FellShort("gnuradio-companion is not on PATH: install GNU Radio's GRC")
    environment = dict(os.environ)
    packages = Path(__file__).parents[3]
    for name, folder in ("GRC_BLOCKS_PATH", block_descriptions()), ("PYTHONPATH", packages):
        folders = [*environment.get(name, "").split(os.pathsep), str(folder)]
        environment[name] = os.pathsep.join(dict.fromkeys(filter(None, folders)))
    # GRC runs flowgraphs with its own interpreter, so that must be ours.
    os.execve(sys.executable, [sys.executable, companion, *flowgraphs], environment)

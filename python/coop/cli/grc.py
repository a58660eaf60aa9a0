# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop grc"""

import os
import shutil
import sys

import click

from ..flowgraph import FellShort
from ..locations import block_descriptions, python_environment


@click.command("grc")
@click.argument("flowgraphs", nargs=-1, type=click.Path(exists=True, dir_okay=False))
def command(flowgraphs: tuple[str, ...]) -> None:
    """Open GNU Radio Companion with gr-coop's blocks, under the Python that has them."""
    companion = shutil.which("gnuradio-companion")
    if companion is None:
        raise FellShort("gnuradio-companion is not on PATH: install GNU Radio's GRC")
    environment = python_environment(GRC_BLOCKS_PATH=block_descriptions())
    # GRC runs flowgraphs with its own interpreter, so that must be ours.
    os.execve(sys.executable, [sys.executable, companion, *flowgraphs], environment)

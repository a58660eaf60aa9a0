# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop testbed"""

from pathlib import Path
from typing import Any

import click

from ..sweep.grid import parse_levels
from ..testbed.hosts import is_local
from ..testbed.supervisor import Supervisor
from .gain_sweep import sweep_gains
from .measuring_flags import check_dump, errors_option
from .node_runs import Flags, node_options, session


@click.command("testbed")
@click.argument("file", type=Path, metavar="FILE.toml")
@node_options
@click.option(
    "--transmit-gain",
    metavar="LIST",
    help="Measures a point at each of these transmit gains of the source, in dB, such as 40,50 or "
    "40:60:2 (first:last:step).",
)
@errors_option
def command(transmit_gain: str | None, errors: int | None, **given: Any) -> None:
    """Start every node of a testbed that is on this host, each as its own process."""
    flags = Flags.of(given)
    testbed = flags.testbed(any_port=True)
    nodes = [node for node in testbed.nodes if is_local(node)]
    if not nodes:
        raise click.UsageError(f"no node of {flags.file} has an address of this host")
    if transmit_gain is not None or errors:
        check_dump(flags.dump, testbed.scheme, False)
        gains = [] if transmit_gain is None else parse_levels("transmit_gain", transmit_gain)
        sweep_gains(flags, testbed, gains, errors)
        return
    with session(flags, testbed, nodes) as run:
        supervisor = Supervisor(testbed, nodes, run.job)
        try:
            supervisor.run(flags.seconds, lambda: run.show(supervisor.statuses()))
        finally:
            run.show(supervisor.statuses())

# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop testbed"""

from pathlib import Path
from typing import Any

import click

from ..testbed.hosts import is_local
from ..testbed.supervisor import Supervisor
from .node_runs import Flags, node_options, session


@click.command("testbed")
@click.argument("file", type=Path, metavar="FILE.toml")
@node_options
def command(**given: Any) -> None:
    """Start every node of a testbed that is on this host, each as its own process."""
    flags = Flags(**given)
    testbed = flags.testbed(any_port=True)
    nodes = [node for node in testbed.nodes if is_local(node)]
    if not nodes:
        raise click.UsageError(f"no node of {flags.file} has an address of this host")
    with session(flags, testbed, nodes) as run:
        supervisor = Supervisor(testbed, nodes, run.job)
        try:
            supervisor.run(flags.seconds, lambda: run.show(supervisor.statuses()))
        finally:
            run.show(supervisor.statuses())

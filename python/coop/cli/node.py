# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop node"""

import functools
from typing import Any

import click

from ..running.testbed import OneNode
from .testbed import radio_flags, run_on_radios


@click.command("node")
@click.argument("name")
@radio_flags
def command(name: str, **given: Any) -> None:
    """Run one node of a testbed, on the host that has its radio.

    A source ends when all is sent, and a destination with --output when the file has arrived.
    """
    run_on_radios(functools.partial(OneNode, name), given)

# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop keys"""

from pathlib import Path

import click

from ..files.keys import write_new_keys


@click.command("keys")
@click.argument("file", type=Path, default="conference.key")
def command(file: Path) -> None:
    """Make the key file that encrypts a conference link between hosts.

    FILE is conference.key by default, and gets a key pair for ZeroMQ's CURVE protocol.
    """
    write_new_keys(file)
    print(f"Wrote {file}. Copy it to each host, and name it as `keys` under [conference].")

# SPDX-License-Identifier: GPL-3.0-or-later
"""The file with the CURVE key pair that a testbed's nodes share."""

from pathlib import Path
from typing import Any

from ..coop_python import conference
from .output import write_file
from .toml import read_table

VERSION = 1


def write_new_keys(path: Path) -> None:
    """Writes a new CURVE key pair to `path`, which must not exist. Only its owner may read it."""
    keys = conference.Keys.generate()
    text = (
        "# Whoever has this file can join the conference link. Give it to each node's host.\n"
        f'version = {VERSION}\npublic = "{keys.public}"\nsecret = "{keys.secret}"\n'
    )
    write_file(path, text.encode(), replace=False, private=True)


def read_keys(path: Path) -> Any:
    """Returns the CURVE key pair in the file `path`, or raises `ValueError` if it is not valid."""
    table = read_table(path, VERSION, ("public", "secret"))
    public, secret = table.text("public"), table.text("secret")
    try:
        return conference.Keys(public, secret)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None

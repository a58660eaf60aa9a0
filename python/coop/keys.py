# SPDX-License-Identifier: GPL-3.0-or-later
"""The file with the CURVE key pair that a testbed's nodes share."""

import os
from pathlib import Path
from typing import Any

from .coop_python import conference
from .toml_file import read_table

VERSION = 1


def write_new_keys(path: Path) -> None:
    """Only the owner may read the file. One that exists is never replaced."""
    keys = conference.Keys.generate()
    try:
        descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
    except OSError as error:
        raise OSError(error.errno, f"cannot write {path}: {error.strerror}") from None
    with os.fdopen(descriptor, "w") as file:
        file.write(
            "# Whoever has this file can join the conference link. Give it to each node's host.\n"
            f'version = {VERSION}\npublic = "{keys.public}"\nsecret = "{keys.secret}"\n'
        )


def read_keys(path: Path) -> Any:
    table = read_table(path, VERSION, ("public", "secret"))
    public, secret = table.text("public"), table.text("secret")
    try:
        return conference.Keys(public, secret)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None

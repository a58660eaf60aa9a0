# SPDX-License-Identifier: GPL-3.0-or-later
"""The conference link, as flowgraphs make it."""

from pathlib import Path
from typing import Any

from ..coop_python import conference
from ..files.keys import read_keys


def conference_link(
    node: int,
    listen: str = "",
    connect: str = "",
    keys: str | Path = "",
    insecure: bool = False,
    clock: Any = None,
    deadline: float = 0.1,
) -> Any:
    peers = [address.strip() for address in connect.split(",") if address.strip()]
    pair = read_keys(Path(keys)) if keys else None
    return conference.Link(node, listen.strip(), peers, pair, insecure, clock, deadline)

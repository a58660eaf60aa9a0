# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads a layout: where the nodes are and how the air attenuates, or else each path's gain."""

import hashlib
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from ..files.toml import Table, read_table

VERSION = 1
GAIN_LIMITS_DB = -200.0, 60.0
PLACE_LIMITS = -1e7, 1e7

Position = tuple[float, ...]


def node_name(written: str) -> str:
    """Returns the one spelling of a node's name. `Relay 1` and `relay` are the same node."""
    name = re.sub(r"[-_\s]+(?=\d+$)", "", written.strip().lower())
    return re.sub(r"(?<=\D)1$", "", name)


@dataclass(frozen=True)
class Layout:
    """The contents of a layout file. Lengths are in any one unit."""

    name: str  #: the file's, with a digest of the rest
    positions: Mapping[str, Position]
    path_loss_exponent: float
    #: At which a path has the SNR that is set. With 0, that is from the source to the destination.
    reference_distance: float
    gains_db: Mapping[tuple[str, str], float]  #: by sender and receiver

    @property
    def nodes(self) -> set[str]:
        """All that it names."""
        return {*self.positions, *(end for path in self.gains_db for end in path)}


def _positions(table: Table) -> dict[str, Position]:
    positions: dict[str, Position] = {}
    for key in table.values:
        place = table.numbers(key, *PLACE_LIMITS)
        if not 1 <= len(place) <= 3:
            raise table.error(key, "must be x, [x, y] or [x, y, z]")
        if node_name(key) in positions:
            raise table.error(key, "is a node that already has a position")
        positions[node_name(key)] = (*place, 0.0, 0.0)[:3]
    return positions


def _gains(table: Table) -> dict[tuple[str, str], float]:
    gains: dict[tuple[str, str], float] = {}
    for key in table.values:
        sender, _, receiver = map(node_name, key.partition("->"))
        if not (sender and receiver) or sender == receiver or "->" in receiver:
            raise table.error(repr(key), 'must be a path between two nodes, as "source -> relay"')
        if (sender, receiver) in gains:
            raise table.error(repr(key), "is a path that already has a gain")
        gains[sender, receiver] = table.number(key, *GAIN_LIMITS_DB, "dB")
    return gains


def read_layout(path: Path) -> Layout:
    """Reads and checks the layout file `path`."""
    law = "path_loss_exponent", "reference_distance"
    top = read_table(path, VERSION, (*law, "positions", "gains_db"))
    positions, gains = _positions(top.table("positions")), _gains(top.table("gains_db"))
    if not (positions or gains):
        raise ValueError(f"{path} needs [positions] or [gains_db]")
    for key in () if positions else filter(top.__contains__, law):
        raise top.error(key, "has no effect without [positions]")
    layout = Layout(
        "",
        dict(sorted(positions.items())),
        top.number(law[0], 0.0, 8.0) if positions else 0.0,
        top.number(law[1], math.ulp(1), PLACE_LIMITS[1]) if law[1] in top else 0.0,
        dict(sorted(gains.items())),
    )
    stem = re.sub(r"[^A-Za-z0-9_.-]", "_", path.stem)[:40]
    return replace(layout, name=f"{stem}@{hashlib.sha256(repr(layout).encode()).hexdigest()[:12]}")

# SPDX-License-Identifier: GPL-3.0-or-later
"""The mean gain of each path between a scheme's nodes, from a layout."""

import math
from collections.abc import Collection, Sequence
from typing import Any

from ..options import Option, OptionError, Options, suggestion
from ..plugins.layout import GAIN_LIMITS_DB, PLACE_LIMITS, Layout, node_name
from ..plugins.loading import loaded
from .topology import Role, Topology

#: The arguments of an option that sets the air of simulations, loopbacks and virtual radios.
OF_THE_AIR: dict[str, Any] = {"of_the_channel": True, "on_virtual_radios": True, "added": True}

RELAY_GAIN = Option(
    "relay_gain_db",
    "The mean gain from a source to each relay, against that to the destination. It adds to a "
    "layout's.",
    0.0,
    limits=(-60.0, 40.0),
    unit="dB",
    **OF_THE_AIR,
)
NAMES: tuple[str, ...] = "layout", "move", "move_x", "move_y", RELAY_GAIN.name


def layout_options(topology: Topology) -> tuple[Option, ...]:
    """Returns the options that place the nodes of `topology`."""

    def coordinate(axis: int) -> Option:
        def usual(options: Options) -> float:
            layout = loaded("layout", options["layout"])
            return float(layout.positions.get(options["move"], (0, 0))[axis]) if layout else 0.0

        text = f"The {'xy'[axis]} to which that node moves. By default it stays."
        return Option(f"move_{'xy'[axis]}", text, usual, limits=PLACE_LIMITS, **OF_THE_AIR)

    return (
        Option(
            "layout",
            "A file with the nodes' positions and a path-loss law, or with the paths' mean gains.",
            "none",
            choices=("none",),
            plugin="layout",
            **OF_THE_AIR,
        ),
        Option(
            "move",
            "The node of the layout whose position is swept.",
            "none",
            choices=("none", *(name for name, _ in topology.everyone())),
            **OF_THE_AIR,
        ),
        coordinate(0),
        coordinate(1),
    )


class Geometry:
    """The paths between the nodes of `topology`, as `options` set them.

    A node goes by the name that `Topology.names` gives it. A testbed's `own_names` stand for those,
    and come first.
    """

    def __init__(
        self, topology: Topology, options: Options, own_names: dict[str, str] | None = None
    ) -> None:
        self._topology, self._options = topology, options
        self._roles = dict(topology.everyone() + topology.names(topology.cast(options)))
        self._relay_gain_db: float = options.get(RELAY_GAIN.name, 0)
        self.layout: Layout | None = loaded("layout", options.get("layout"))
        self._positions = dict(self.layout.positions if self.layout else {})
        own = {usual: node_name(name) for usual, name in (own_names or {}).items()}
        named = self.layout.nodes if self.layout else set()
        self._keys = {usual: name for usual, name in own.items() if name in named}
        for name in sorted(named - {*self._roles, *own.values()}):
            problem = f"has a node {name!r:.60}, which this scheme lacks"
            raise OptionError("layout", f"{problem}: {suggestion(name, self._roles)}")
        self._move(options)

    def _move(self, options: Options) -> None:
        node, place = options.get("move", "none"), [options.get(f"move_{a}", 0) for a in "xy"]
        if node == "none":
            for axis in (axis for axis, value in zip("xy", place, strict=True) if value):
                raise OptionError(f"move_{axis}", "needs a layout, and the node to --move")
        elif node not in self._positions:
            raise OptionError("move", f"needs a layout with a position for {node}")
        else:
            self._positions[node] = (*place, self._positions[node][2])

    def _distance(self, *ends: str) -> float:
        for end in (end for end in ends if end not in self._positions):
            raise OptionError("layout", f"has no position for {end}")
        if not (distance := math.dist(*map(self._positions.__getitem__, ends))):
            raise OptionError("layout", f"has {ends[0]} and {ends[1]} in the same place")
        return distance

    def _reference(self, layout: Layout) -> float:
        """A node that moves does not take it along."""
        if layout.reference_distance:
            return layout.reference_distance
        source = next(name for name, role in self._roles.items() if role.sends_payload)
        sink = next(name for name, role in self._roles.items() if role.gets_payload)
        ends = [layout.positions.get(self._keys.get(end, end)) for end in (source, sink)]
        if not (ends[0] and ends[1] and ends[0] != ends[1]):
            raise OptionError("layout", f"needs reference_distance, or {source} and {sink} apart")
        return math.dist(ends[0], ends[1])

    def gain_db(self, sender: str, receiver: str, usual: float = 0) -> float:
        """Returns the path's mean gain, which is the `usual` one where nothing sets it."""
        more = self._relay_gain_db * self._roles[receiver].relays
        path = self._keys.get(sender, sender), self._keys.get(receiver, receiver)
        if not (layout := self.layout) or not (self._positions or path in layout.gains_db):
            return usual + more
        if (gain := layout.gains_db.get(path)) is None:
            ratio = self._distance(*path) / self._reference(layout)
            gain = max(-10 * layout.path_loss_exponent * math.log10(ratio), GAIN_LIMITS_DB[0])
        if gain + more > GAIN_LIMITS_DB[1]:
            problem = f"gives {sender} -> {receiver} {gain + more:.0f} dB"
            raise OptionError("layout", f"{problem}, and the most is {GAIN_LIMITS_DB[1]:g}")
        return gain + more

    def trial_gain_db(self, sender: str, receiver: str) -> float:
        """Returns the mean gain of the topology's path between the nodes with these names."""
        for name in (name for name in (sender, receiver) if name not in self._roles):
            advice = suggestion(name, self._roles) if self._roles else "that needs a topology"
            raise ValueError(f"there is no node {name!r}: {advice}")
        ends = self._roles[sender].name, self._roles[receiver].name
        for path in self._topology.air_for(self._options).paths:
            if (path.sender, path.receiver) == ends:
                return self.gain_db(sender, receiver, path.gain_db)
        raise ValueError(f"the topology has no path from {sender} to {receiver}")

    @property
    def is_set(self) -> bool:
        """Whether any path may differ from its scheme's usual one."""
        return bool(self.layout or self._relay_gain_db)

    def require_moved_among(self, options: Options, names: Collection[str]) -> None:
        """Raises `OptionError` if the node that moves is none of those with these `names`."""
        if options.get("move", "none") not in ("none", *(self._keys.get(n, n) for n in names)):
            raise OptionError("move", f"names {options['move']}, which does not take part")


def senders_and_receivers(
    topology: Topology, options: Options
) -> tuple[Sequence[str], Sequence[str]]:
    """Returns the node of each antenna that sends, the source's first, and the nodes that hear."""
    nodes: list[tuple[str, Role]] = topology.names(topology.cast(options))
    senders = sorted(nodes, key=lambda node: not node[1].sends_payload)
    return (
        [name for name, role in senders for _ in range(role.antennas(options))],
        [name for name, role in nodes if role.receives and not role.listens_while_sending],
    )


def gains_of(topology: Topology, options: Options) -> list[list[float]]:
    """Returns the gains in dB that a trial takes, by receiver and sending antenna.

    There are none unless the options set some.
    """
    geometry = Geometry(topology, options)
    senders, receivers = senders_and_receivers(topology, options)
    geometry.require_moved_among(options, [*senders, *receivers])
    rows = receivers if geometry.is_set else []
    return [[geometry.gain_db(s, r) if s != r else 0.0 for s in senders] for r in rows]


def without_geometry(options: Options) -> dict[str, Any]:
    """Returns `options` without those that place the nodes."""
    return {name: value for name, value in options.items() if name not in NAMES}

# SPDX-License-Identifier: GPL-3.0-or-later
"""The nodes of any scheme as blocks, for a flowgraph that simulates its air by itself."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..locations import examples
from ..options import Options, resolve, suggestion
from ..plugins.finding import split_place
from ..plugins.loading import beside
from ..schemes import find_scheme
from ..schemes.node import NodeBlock
from ..schemes.plugged import require_sound
from ..schemes.topology import Sampling
from .air import on_air
from .wiring import build_members, join_to_post


class scheme_nodes:
    def __init__(self, scheme: str | type = "", options: Options | None = None) -> None:
        if isinstance(scheme, str) and not Path(split_place(scheme)[0]).exists():
            ours = str(beside(examples(), scheme))
            scheme = ours if Path(split_place(ours)[0]).exists() else scheme
        found = find_scheme(scheme)
        topology, values = found.topology, resolve(found.options, options or {}, link=True)
        require_sound(found, values)
        sampling = Sampling(float(str(values.get("sample_rate", Sampling.sample_rate))))
        self.members = build_members(topology, values, sampling, topology.cast(values))
        self.paths = topology.conference_for(values)


class scheme_node(NodeBlock):
    def __init__(
        self,
        nodes: scheme_nodes | None = None,
        node: str = "",
        takes: Sequence[str] = ("air",),
        gives: Sequence[str] = ("air",),
    ) -> None:
        members = {member.name: member for member in nodes.members} if nodes else {}
        if not nodes or node not in members:
            advice = suggestion(node, members) if nodes else "give it a scheme_nodes"
            raise ValueError(f"there is no node {node!r}: {advice}")
        member = members[node]
        super().__init__(node, takes, gives)
        if member.node.deframer:
            self.deframer = member.node.deframer
        for port, own in enumerate(_ports(takes, member.node.inputs, f"{node} has no input")):
            self.connect((self, port), own)

        def outputs(name: str) -> list[Any]:
            return (
                on_air(self, member, nodes.members) if name == "air" else member.node.outputs(name)
            )

        for port, own in enumerate(_ports(gives, outputs, f"{node} has no output")):
            self.connect(own, (self, port))
        join_to_post(self, member, nodes.paths)


def _ports(names: Sequence[str], find: Any, lack: str) -> list[Any]:
    """A name that comes again stands for the next such port."""
    left = {name: find(name) for name in set(names)}
    for name in (name for name in left if len(left[name]) < list(names).count(name)):
        raise ValueError(f"{lack} {name!r}")
    return [left[name].pop(0) for name in names]

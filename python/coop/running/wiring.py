# SPDX-License-Identifier: GPL-3.0-or-later
"""Builds a scheme's nodes from its topology, and joins them directly or to a conference link."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from gnuradio import blocks

from ..coop_python import (
    conference_bridge,
    conference_receiver,
    conference_sender,
    conference_source,
)
from ..options import Options
from ..schemes.node import BYTE, NodeBlock
from ..schemes.surroundings import network_of
from ..schemes.topology import ConferencePath, Role, Sampling, Site, Topology


@dataclass
class Member:
    """A node that is built in this process."""

    name: str
    role: Role
    site: Site
    node: NodeBlock = field(init=False)
    timer: Any = None  #: before a radio

    def __post_init__(self) -> None:
        self.node = self.role.build(self.site)
        self.node.set_network_id(network_of(self.site.options))


def names_of(topology: Topology, cast: Mapping[str, int]) -> list[tuple[str, Role]]:
    """Returns the name and the role of each node of a `cast`, which counts them by role."""
    return [
        (role.name + (str(place + 1) if place else ""), role)
        for role in topology.roles
        for place in range(cast.get(role.name, 0))
    ]


def build_together(
    graph: Any, topology: Topology, options: Options, sampling: Sampling, cast: Mapping[str, int]
) -> list[Member]:
    """Returns the nodes of a `cast`, with their conference messages connected in `graph`."""
    names = names_of(topology, cast)
    peers = {r.name: [n for n, (_, role) in enumerate(names) if role is r] for r in topology.roles}
    shared: dict[str, Any] = {}
    members = [
        Member(name, role, Site(options, sampling, number, peers, shared))
        for number, (name, role) in enumerate(names)
    ]
    for path in topology.conference(options):
        receivers = [member.node for member in members if member.role.name == path.receiver]
        for place, sender in enumerate(m.node for m in members if m.role.name == path.sender):
            if path.by_message_ports:
                for receiver in receivers:
                    graph.msg_connect(sender, path.topic, receiver, path.topic)
            for output in sender.outputs(path.topic):
                inputs = [receiver.inputs(path.topic)[place] for receiver in receivers]
                for port in inputs or [blocks.null_sink(BYTE)]:
                    graph.connect(output, port)
    return members


def join_to_link(
    graph: Any,
    member: Member,
    paths: Sequence[ConferencePath],
    deadline: float,
    carrier: float,
    sink: Any,
) -> dict[str, Any]:
    """Connects the node's messages to its conference link, and returns the blocks that match some.

    It waits `deadline` seconds for a message. `carrier` is in Hz, and `sink` is its radio's.
    """
    node, site, link = member.node, member.site, member.site.link
    outgoing = {path.topic: path for path in paths if path.sender == member.role.name}
    for topic, path in outgoing.items():
        if path.by_message_ports:
            graph.msg_connect(node, topic, conference_bridge(link), "in")
        for output in node.outputs(topic):
            takes_part = link and member.role.wanted(site.options)
            graph.connect(
                output, conference_sender(link, topic) if takes_part else blocks.null_sink(BYTE)
            )
    matchers = {}
    for path in (path for path in paths if path.receiver == member.role.name):
        topic, peers = path.topic, site.peers[path.sender]
        if path.by_message_ports:
            bridge = conference_bridge(link, topic, peers[0])
            graph.msg_connect(bridge, "out", node, topic)
            graph.msg_connect(sink, "async_msgs", bridge, "until")
        for place, (peer, port) in enumerate(zip(peers, node.inputs(topic), strict=False)):
            if not path.matched_to:
                graph.connect(conference_source(link, topic, peer), port)
                continue
            by_clock = topic == "correlations" and site.clock_sync == "timestamps"
            ratio = by_clock * carrier / site.sampling.symbol_rate
            matcher = conference_receiver(link, topic, peer, deadline * path.deadline_share, ratio)
            graph.connect(*node.outputs(path.matched_to), matcher, port)
            matchers[f"{topic}_{place + 1}" if place else topic] = matcher
    return matchers

# SPDX-License-Identifier: GPL-3.0-or-later
"""Builds a scheme's nodes from its topology, and joins them directly or to a conference link."""

import weakref
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from gnuradio import blocks

from ..coop_python import (
    conference_bridge,
    conference_channel,
    conference_receiver,
    conference_sender,
    conference_source,
)
from ..options import OptionError, Options
from ..schemes.node import BYTE, NodeBlock
from ..schemes.post import Post
from ..schemes.surroundings import CONFERENCE_OPTIONS, network_of
from ..schemes.topology import ConferencePath, Role, Sampling, Site, Topology


@dataclass
class Member:
    """A node that is built in this process."""

    name: str
    role: Role
    site: Site
    node: NodeBlock = field(init=False)
    timer: Any = None  #: before a radio
    #: Those that its messages pass through, if the conference link is not free.
    channels: list[Any] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.node = self.role.build(self.site)
        self.node.set_network_id(network_of(self.site.options))

    def end_with(self, graph: Any) -> None:
        """Has the node freed once the top block `graph` is."""
        weakref.finalize(graph, self.node._release)

    def messages(self, graph: Any, path: ConferencePath) -> list[Any]:
        """Returns the ports in `graph` at which the node's messages on `path` leave its link."""
        site, outputs = self.site, self.node.outputs(path.topic)
        rate, delay_ms, loss = (site.options.get(option.name, 0) for option in CONFERENCE_OPTIONS)
        deadline = site.deadline * path.deadline_share
        if not (outputs and (rate or delay_ms or loss)):
            return outputs
        if delay_ms / 1e3 >= deadline:
            problem = f"must be under {1e3 * deadline:g}, or every message misses its deadline"
            raise OptionError("conference_delay_ms", problem)
        seed = hash((site.seed, site.number, len(self.channels))) % 2**63
        timing = site.sampling.symbol_rate, deadline, seed, site.clock
        self.channels.append(conference_channel(rate, delay_ms / 1e3, loss, *timing))
        graph.connect(*outputs, self.channels[-1])
        return self.channels[-1:]


def build_members(
    topology: Topology, options: Options, sampling: Sampling, cast: Mapping[str, int], seed: int = 0
) -> list[Member]:
    """Returns the nodes of a `cast`, for one flowgraph."""
    peers = topology.peers(cast)
    shared: dict[str, Any] = {}
    return [
        Member(name, role, Site(options, sampling, number, peers, shared, seed=seed))
        for number, (name, role) in enumerate(topology.names(cast))
    ]


def join_to_post(graph: Any, member: Member, paths: Sequence[ConferencePath]) -> None:
    """Connects the node's messages on those of `paths` that have the scheme's own data."""
    site, role, own = member.site, member.role.name, [path for path in paths if path.is_own]
    post = site.shared.setdefault("post", Post(site.link))
    for topic, path in {path.topic: path for path in own if path.sender == role}.items():
        graph.connect(*member.messages(graph, path), post.outbox(topic, site.number))
    for path in (path for path in own if path.receiver == role):
        senders = [number for number in site.peers[path.sender] if number != site.number]
        site.inbox(path.topic)._open(post, path.topic, senders, site.deadline)


def build_together(
    graph: Any,
    topology: Topology,
    options: Options,
    sampling: Sampling,
    cast: Mapping[str, int],
    seed: int = 0,
) -> list[Member]:
    """Returns the nodes of a `cast`, with their conference messages connected in `graph`."""
    members = build_members(topology, options, sampling, cast, seed)
    paths = topology.conference_for(options)
    for member in members:
        member.end_with(graph)
        join_to_post(graph, member, paths)
    for path in (path for path in paths if not path.is_own):
        receivers = [member.node for member in members if member.role.name == path.receiver]
        for place, sender in enumerate(m for m in members if m.role.name == path.sender):
            if path.by_message_ports:
                for receiver in receivers:
                    graph.msg_connect(sender.node, path.topic, receiver, path.topic)
            for output in sender.messages(graph, path):
                inputs = [receiver.inputs(path.topic)[place] for receiver in receivers]
                for port in inputs or [blocks.null_sink(BYTE)]:
                    graph.connect(output, port)
    return members


def join_to_link(
    graph: Any,
    member: Member,
    paths: Sequence[ConferencePath],
    carrier: float,
    sink: Any,
) -> dict[str, Any]:
    """Connects the node's messages to its conference link, and returns the blocks that match some.

    `carrier` is in Hz, and `sink` is its radio's.
    """
    node, site, link = member.node, member.site, member.site.link
    join_to_post(graph, member, paths)
    paths = [path for path in paths if not path.is_own]
    outgoing = {path.topic: path for path in paths if path.sender == member.role.name}
    for topic, path in outgoing.items():
        if path.by_message_ports:
            graph.msg_connect(node, topic, conference_bridge(link), "in")
        for output in member.messages(graph, path):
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
            deadline = site.deadline * path.deadline_share
            matcher = conference_receiver(link, topic, peer, deadline, ratio)
            graph.connect(*node.outputs(path.matched_to), matcher, port)
            matchers[f"{topic}_{place + 1}" if place else topic] = matcher
    return matchers

# SPDX-License-Identifier: GPL-3.0-or-later
"""The mistakes that a topology can have, each as a phrase that follows its name."""

import graphlib
from collections.abc import Iterator, Sequence

from ..options import Option, Options, suggestion
from .node import NodeBlock
from .topology import AirPath, ConferencePath, Role, Site, Topology

#: As many as virtual air holds, and as many as may share a simulated channel.
_MOST_NODES, _MOST_OF_A_ROLE = 16, 8


def mistakes_in_roles(topology: Topology, options: Sequence[Option]) -> Iterator[str]:
    """Yields what is wrong with the roles of a scheme that declares these `options`."""
    roles = topology.roles
    if not isinstance(roles, tuple | list) or not all(isinstance(role, Role) for role in roles):
        yield "needs a list of coop.Role"
    for role in roles:
        name = str(role.name)
        if not (name.isascii() and name.isidentifier() and name.islower() and name[-1].isalpha()):
            yield f"has the role {name!r}: use lower case, and end in a letter"
        if [other.name for other in roles].count(name) > 1:
            yield f"has two roles named {name}"
        if not callable(role.build):
            yield f"needs a function that builds each {name}"
        if not (role.receives or role.transmit_channels):
            yield f"has a {name} that neither receives nor has transmit_channels"
        if not 0 <= role.fewest <= role.most <= _MOST_OF_A_ROLE:
            yield f"needs fewest <= most <= {_MOST_OF_A_ROLE} for the {name}"
        declared = {option.name: option for option in options}
        if role.counted_by and role.counted_by not in declared:
            yield f"counts each {name} by {role.counted_by}, which is not among the options"
        if role.counted_by:
            low, high = declared[role.counted_by].limits_for(link=True)
            if not role.fewest <= low - role.beside <= high - role.beside <= role.most:
                counts = f"{low - role.beside} to {high - role.beside}"
                limits = f"fewest={role.fewest} and most={role.most}"
                yield f"has {limits} for the {name}, but {role.counted_by} asks for {counts}"
    if sum(role.most for role in roles) > _MOST_NODES:
        yield f"has more than {_MOST_NODES} nodes"
    sinks, sources = (
        [r for r in roles if getattr(r, k)] for k in ("gets_payload", "sends_payload")
    )
    if roles and not (sinks == [roles[0]] and roles[0].receives and roles[0].most == 1):
        yield "must begin with the one node that receives and gets_payload"
    if roles and not (len(sources) == 1 and sources[0].transmit_channels and sources[0].most == 1):
        yield "needs one node that sends_payload, and has transmit_channels"


def mistakes_in_paths(topology: Topology, options: Options) -> Iterator[str]:
    """Yields what is wrong with the paths for these `options`."""
    roles, cast = {role.name: role for role in topology.roles}, topology.cast(options)
    air, talk = topology.air_for(options).paths, topology.conference_for(options)
    for paths, kind in (air, AirPath), (talk, ConferencePath):
        if not isinstance(paths, tuple | list) or not all(isinstance(p, kind) for p in paths):
            yield f"needs a list of coop.{kind.__name__}"
        for end in (end for path in paths for end in (path.sender, path.receiver)):
            if end not in roles:
                yield f"has a path with {end!r}, which is no role: {suggestion(str(end), roles)}"
    for path in air:
        if not roles[path.sender].transmit_channels:
            yield f"has a path from the {path.sender}, which has no transmit_channels"
        if not roles[path.receiver].receives:
            yield f"has a path to the {path.receiver}, which does not receive"
    used = [path for path in air if cast[path.sender] and cast[path.receiver]]
    for role in (role for role in topology.roles if cast[role.name]):
        heard = [roles[path.sender] for path in used if path.receiver == role.name]
        if role.receives and not heard:
            yield f"has no air path to the {role.name}"
        if len({sender.antennas(options) for sender in heard}) > 1:
            yield f"has senders with unequal numbers of antennas, which the {role.name} hears"
        if role.transmit_channels and role.name not in (path.sender for path in used):
            yield f"has no air path from the {role.name}"
    try:
        graphlib.TopologicalSorter(
            {name: [path.sender for path in used if path.receiver == name] for name in roles}
        ).prepare()
    except graphlib.CycleError as error:
        loop = " -> ".join(error.args[1])
        yield f"has the loop {loop} in the air: send feedback on a ConferencePath"


def mistakes_in_node(
    node: object, role: Role, site: Site, talk: Sequence[ConferencePath]
) -> Iterator[str]:
    """Yields what is wrong with a `node` of `role`, built at `site`, among the paths in `talk`."""
    if not isinstance(node, NodeBlock):
        yield f"builds the {role.name} as {type(node).__name__}, and not as a coop.NodeBlock"
        return
    wanted = {
        "inputs named air": (node.inputs("air"), role.receives),
        "outputs named air": (node.outputs("air"), role.antennas(site.options)),
        "inputs named bytes": (node.inputs("bytes"), role.sends_payload),
        "outputs named bytes": (node.outputs("bytes")[:1], role.gets_payload),
    }
    for port, (found, count) in wanted.items():
        if len(found) != count:
            yield f"has a {role.name} with {len(found)} {port}, where it needs {count:d}"
    needs = role.sends_payload, role.gets_payload, role.receives
    for part, needed in zip(("framer", "deframer", "synchronizer"), needs, strict=True):
        if bool(getattr(node, part)) != needed:
            yield f"has a {role.name} {'without' if needed else 'with'} a burst_{part}"
    for port in node._loose_ports():
        yield f"has a {role.name} that does not connect its {port}"
    own = [path for path in talk if path.is_own]
    for path in (path for path in own if path.sender == role.name):
        if len(node.outputs(path.topic)) != 1:
            yield f"has a {role.name} that needs one output {path.topic}"
    topics = {path.topic for path in own if path.receiver == role.name}
    for topic in sorted(topics - site.inboxes.keys()):
        yield f"has a {role.name} that does not ask its site for the inbox {topic}"
    for topic in sorted(site.inboxes.keys() - topics):
        if ConferencePath(topic, "", "").is_own:
            yield f"has no conference path on {topic} to the {role.name}"
        yield f"has an inbox {topic}, but our blocks use that topic: choose another name"
    for topic in {name for name, _ in node._ports[0]} - {"air", "bytes"}:
        paths = [p for p in talk if (p.topic, p.receiver) == (topic, role.name) and not p.is_own]
        if not paths:
            yield f"has a {role.name} with the input {topic}, which none of our blocks' paths feeds"

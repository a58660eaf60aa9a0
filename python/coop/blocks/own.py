# SPDX-License-Identifier: GPL-3.0-or-later
"""The blocks that bring a user's own scheme into a flowgraph."""

from .declaration import Block, Parameter, Port


def _ports(names: str, label: str) -> list[Port]:
    kinds = "{'air': 'complex', 'symbols': 'complex', 'fer': 'float'}"
    return [
        Port(
            f"{label}{place}",
            f"${{ {kinds}.get(([*{names}] + [''] * 3)[{place}], 'byte') }}",
            f"The {order} of `{names}`.",
            optional=True,
            when=f"len({names}) > {place}",
        )
        for place, order in enumerate(("first", "second", "third"))
    ]


NODES: tuple[Block, ...] = (
    Block(
        "scheme_nodes",
        "Scheme Nodes",
        "Builds all the nodes of a scheme, and carries the messages of their inboxes.",
        (
            Parameter(
                "scheme",
                "Scheme",
                "Yours, as FILE.py:Class, or the name of one of ours. A relative path counts from "
                "the working folder, or else from our examples.",
                shown=True,
            ),
            Parameter("options", "Options", "A dictionary of its options, or None.", shown=True),
        ),
        is_variable=True,
    ),
    Block(
        "scheme_node",
        "Scheme Node",
        "One node of a scheme. What it sends is a continuous stream, for a `radio_channel`.",
        (
            Parameter("nodes", "Nodes", "A `scheme_nodes`."),
            Parameter("node", "Node", "Its name, such as relay2.", shown=True),
            Parameter(
                "takes", "Takes", "The names of up to three inputs.", shown=True, dtype="raw"
            ),
            Parameter("gives", "Gives", "The same for outputs.", shown=True, dtype="raw"),
        ),
        _ports("takes", "in"),
        _ports("gives", "out"),
    ),
)

# SPDX-License-Identifier: GPL-3.0-or-later
"""All the blocks, by their place in GRC's tree."""

from collections.abc import Mapping, Sequence
from typing import Any

from . import af_scfde, framing, groups, payload, quantize_forward, radios, simulation, virtual_mimo
from .declaration import Block

#: GRC sorts its tree by name, which puts the nodes first and their stages last.
CATEGORIES: Mapping[str, Sequence[Block]] = {
    "Nodes/Virtual MIMO": virtual_mimo.NODES,
    "Nodes/Alamouti": groups.ALAMOUTI_NODES,
    "Nodes/Quantize-Forward": quantize_forward.NODES,
    "Nodes/AF SC-FDE": af_scfde.NODES,
    "Nodes/Cluster": groups.CLUSTER_NODES,
    "Payload": payload.PAYLOAD,
    "Probes": payload.PROBES,
    "Radios": radios.RADIOS,
    "Radios/Conference Link": radios.CONFERENCE,
    "Simulation": simulation.SIMULATION,
    "Stages/Transmit": framing.TRANSMIT,
    "Stages/Receive": framing.RECEIVE,
    "Stages/Virtual MIMO Relay": virtual_mimo.RELAY,
    "Stages/Virtual MIMO Receive": virtual_mimo.RECEIVE,
    "Stages/Groups": groups.STAGES,
    "Stages/Quantize-Forward": quantize_forward.STAGES,
    "Stages/AF SC-FDE": af_scfde.STAGES,
    "Stages/Turbo Code": framing.CODING,
}
BLOCKS = {block.name: block for blocks in CATEGORIES.values() for block in blocks}


def document(names: Mapping[str, Any]) -> None:
    """Gives each block among `names` its docstring."""
    for name, block in BLOCKS.items():
        names[name].__doc__ = block.docstring()

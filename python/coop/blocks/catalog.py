# SPDX-License-Identifier: GPL-3.0-or-later
"""All the blocks, by their place in GRC's tree."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from . import (
    af_scfde,
    framing,
    groups,
    own,
    payload,
    quantize_forward,
    radios,
    simulation,
    virtual_mimo,
    wifi,
)
from .declaration import Block
from .shared import NETWORK

#: GRC sorts its tree by name, which puts the nodes first and their stages last.
_DECLARED: Mapping[str, Sequence[Block]] = {
    "Nodes/Virtual MIMO": virtual_mimo.NODES,
    "Nodes/Alamouti": groups.ALAMOUTI_NODES,
    "Nodes/Quantize-Forward": quantize_forward.NODES,
    "Nodes/AF SC-FDE": af_scfde.NODES,
    "Nodes/Cluster": groups.CLUSTER_NODES,
    "Nodes/Wi-Fi": [wifi.SOURCE],
    "Own Scheme": own.NODES,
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
    "Stages/Wi-Fi": wifi.STAGES,
    "Stages/Turbo Code": framing.CODING,
}


def _in_a_network(block: Block) -> Block:
    """Whatever frames bursts, or finds them, has a network's identity."""
    stages = "burst_framer", "burst_synchronizer", "scfde_synchronizer"
    nodes = (each for name, its in _DECLARED.items() if name.startswith("Nodes") for each in its)
    if block.name not in stages and (
        block.is_variable or block is wifi.SOURCE or block not in nodes
    ):
        return block
    settings = *block.settings, "set_network_id(${network_id})"
    return replace(block, parameters=(*block.parameters, NETWORK), settings=settings)


CATEGORIES = {name: [*map(_in_a_network, blocks)] for name, blocks in _DECLARED.items()}
BLOCKS = {block.name: block for blocks in CATEGORIES.values() for block in blocks}


def document(names: Mapping[str, Any]) -> None:
    """Gives each block among `names` its docstring."""
    for name, block in BLOCKS.items():
        names[name].__doc__ = block.docstring()

# SPDX-License-Identifier: GPL-3.0-or-later
"""The nodes of a link check, in which any scheme's sender sends this scheme's bursts."""

from gnuradio import blocks

from ...coop_python import burst_synchronizer
from ..node import AIR, COMPLEX, NodeBlock
from ..topology import AirPath, Role, Site, Topology
from ..waveforms import waveform_name, waveform_of
from .nodes import virtual_mimo_source


def _sounder(site: Site) -> NodeBlock:
    return virtual_mimo_source(
        frames_per_burst=8,
        samples_per_symbol=site.samples_per_symbol,
        antennas=site.options["tx_antennas"],
        **waveform_of(site.options),
    )


def _listener(site: Site) -> NodeBlock:
    node = NodeBlock("listener", [AIR], [])
    node.synchronizer = burst_synchronizer(
        site.samples_per_symbol, waveform=waveform_name(site.options)
    )
    node.connect(node, node.synchronizer, blocks.null_sink(COMPLEX))
    return node


SOUNDING = Topology(
    (
        Role("sounder", _sounder, 0, transmit_channels=2, sends_payload=True),
        Role("listener", _listener, 1, receives=True, gets_payload=True),
    ),
    [AirPath("sounder", "listener")],
    synchronizers=lambda rate, waveform: [burst_synchronizer(rate, waveform=waveform)],
)

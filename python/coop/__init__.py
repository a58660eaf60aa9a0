# SPDX-License-Identifier: GPL-3.0-or-later
"""Cooperative radio: single-antenna nodes that work together as one MIMO system.

`simulate`, `loopback`, `replay` and `testbed` measure error rates, and `load` and `plot` show them.
The GNU Radio blocks are nodes, which are whole transmitters, relays and receivers, and the stages
that those are made of. `coop.dsp` has the algorithms, on numpy arrays.
"""

from . import startup  # noqa: F401

# isort: split
from .blocks.catalog import document as _document
from .coop_python import *  # noqa: F403
from .coop_python import __version__ as __version__
from .flowgraph import FellShort as FellShort
from .flowgraph import FlowgraphError as FlowgraphError
from .flowgraph import run as run
from .measuring.log import read_bursts as read_bursts
from .options import Option as Option
from .options import OptionError as OptionError
from .plugins.bases import Burst as Burst
from .plugins.bases import Detector as Detector
from .plugins.bases import Quantizer as Quantizer
from .plugins.bases import SignalModel as SignalModel
from .plugins.bases import Trial as Trial
from .plugins.bases import Waveform as Waveform
from .plugins.finding import fixes_bits as _fixes_bits  # noqa: F401
from .plugins.stages import TaggedBurst as TaggedBurst
from .plugins.stages import burst_function as burst_function
from .radios.clock import radio_clock as radio_clock
from .radios.parts import radio as radio
from .radios.parts import radio_sink as radio_sink
from .radios.parts import radio_source as radio_source
from .running.api import loopback as loopback
from .running.api import replay as replay
from .running.api import testbed as testbed
from .running.conference import conference_link as conference_link
from .running.parts import scheme_node as scheme_node
from .running.parts import scheme_nodes as scheme_nodes
from .schemes.af_scfde.nodes import af_scfde_destination as af_scfde_destination
from .schemes.af_scfde.nodes import af_scfde_relay as af_scfde_relay
from .schemes.af_scfde.nodes import af_scfde_source as af_scfde_source
from .schemes.alamouti.nodes import alamouti_follower as alamouti_follower
from .schemes.alamouti.nodes import alamouti_leader as alamouti_leader
from .schemes.alamouti.nodes import alamouti_receiver as alamouti_receiver
from .schemes.cluster_mimo.nodes import cluster_destination as cluster_destination
from .schemes.cluster_mimo.nodes import cluster_helper as cluster_helper
from .schemes.cluster_mimo.nodes import cluster_partner as cluster_partner
from .schemes.cluster_mimo.nodes import cluster_slot as cluster_slot
from .schemes.cluster_mimo.nodes import cluster_source as cluster_source
from .schemes.cluster_mimo.stations import cluster_medium as cluster_medium
from .schemes.node import NodeBlock as NodeBlock
from .schemes.post import Inbox as Inbox
from .schemes.post import Message as Message
from .schemes.quantize_forward.nodes import PERIOD as quantize_forward_period  # noqa: F401
from .schemes.quantize_forward.nodes import (
    quantize_forward_destination as quantize_forward_destination,
)
from .schemes.quantize_forward.nodes import quantize_forward_relay as quantize_forward_relay
from .schemes.quantize_forward.nodes import quantize_forward_source as quantize_forward_source
from .schemes.scheme import Scheme as Scheme
from .schemes.surroundings import CHANNEL_OPTIONS as CHANNEL_OPTIONS
from .schemes.topology import AirPath as AirPath
from .schemes.topology import ConferencePath as ConferencePath
from .schemes.topology import Role as Role
from .schemes.topology import Site as Site
from .schemes.topology import Topology as Topology
from .schemes.virtual_mimo.nodes import virtual_mimo_destination as virtual_mimo_destination
from .schemes.virtual_mimo.nodes import virtual_mimo_relay as virtual_mimo_relay
from .schemes.virtual_mimo.nodes import virtual_mimo_source as virtual_mimo_source
from .schemes.virtual_mimo.users import virtual_mimo_user as virtual_mimo_user
from .schemes.virtual_mimo.wifi import wifi_source as wifi_source
from .sweep.api import load as load
from .sweep.api import simulate as simulate
from .sweep.plotting import plot as plot
from .sweep.results import Results as Results
from .traffic.dispatch import feedback as feedback

_document(globals())

# SPDX-License-Identifier: GPL-3.0-or-later
"""A two-antenna source, a compress-and-forward relay and a destination (Jiang et al.)."""

import math

from ...coop_python import VirtualMimoTrial, dsp
from ...options import Options, follows_paper
from ..scheme import Scheme, Trial
from ..surroundings import own_options, scene_of
from .options import OPTIONS, check, is_alamouti, typical_modulation
from .topology import TOPOLOGY


def _trial(options: Options) -> Trial:
    check(options)
    own = {name: value for name, value in own_options(options).items() if name != "transmit"}
    own |= {"alamouti": is_alamouti(options), "as_in_paper": follows_paper(options)}
    trial: Trial = VirtualMimoTrial(**own, scene=scene_of(options))
    return trial


def _ebn0_offset_db(options: Options) -> float:
    # The paper counts the bits of one stream, however many share the energy.
    streams = 1 if follows_paper(options) or is_alamouti(options) else options["tx_antennas"]
    return 10 * math.log10(streams * dsp.bits_per_symbol(options["modulation"]) / 2)


SCHEME: Scheme = Scheme(
    name="virtual-mimo",
    summary="A relay compresses what it hears, and the destination detects as a 2x2 receiver.",
    paper="Jiang, Thompson, Sun and Grant: Practical Analysis of Codebook Design and Frequency "
    "Offset Estimation for Virtual-MIMO Systems",
    options=OPTIONS,
    trial=_trial,
    ebn0_offset_db=_ebn0_offset_db,
    topology=TOPOLOGY,
    dumps=True,
    # A link has 131 pilots or more, and the paper's model of carrier offsets has 4.
    like_a_link=lambda options: {
        "cfo": "none",
        "sync_error_hz": 0.0,
        "modulation": typical_modulation(options),
    },
)

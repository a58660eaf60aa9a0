# SPDX-License-Identifier: GPL-3.0-or-later
"""Two single-antenna transmitters, each with its own oscillator, send one Alamouti code."""

import math

from ...coop_python import AlamoutiTrial, burst_synchronizer, dsp
from ...options import Options
from ..scheme import Scheme, Trial
from .link import AlamoutiLink, make_receivers
from .options import OPTIONS
from .roles import ROLES


def _trial(options: Options) -> Trial:
    trial: Trial = AlamoutiTrial(**{**options, "closed_loop": options["closed_loop"] == "on"})
    return trial


SCHEME: Scheme = Scheme(
    name="alamouti",
    summary="Two transmitters with their own oscillators send one Alamouti code.",
    paper="Mietzner, Eick and Hoeher: On Distributed Space-Time Coding Techniques for "
    "Cooperative Wireless Networks and their Sensitivity to Frequency Offsets",
    options=OPTIONS,
    trial=_trial,
    ebn0_offset_db=lambda options: 10 * math.log10(dsp.bits_per_symbol(options["modulation"])),
    link=AlamoutiLink,
    receivers=make_receivers,
    roles=ROLES,
    synchronizer=lambda samples_per_symbol: burst_synchronizer(samples_per_symbol, "group"),
)

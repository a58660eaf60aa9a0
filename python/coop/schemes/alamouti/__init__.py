# SPDX-License-Identifier: GPL-3.0-or-later
"""Two single-antenna transmitters, each with its own oscillator, send one Alamouti code."""

import math

from ...coop_python import AlamoutiTrial, _CodedAlamoutiTrial, dsp
from ...options import Options
from ..scheme import Scheme, Trial
from ..surroundings import own_options, scene_of
from ..waveforms import traits_of
from .options import OPTIONS, check_without_offsets
from .topology import TOPOLOGY


def _is_coded(options: Options) -> bool:
    return traits_of(options).needs_one_carrier or options.get("code") == "convolutional"


def _trial(options: Options) -> Trial:
    scene, own = scene_of(options), own_options(options)
    trial: Trial
    own.pop("code", None)
    if _is_coded(options):
        check_without_offsets(options, "known")
        trial = _CodedAlamoutiTrial(own["modulation"], own["detector"], own["transmitters"], scene)
    else:
        trial = AlamoutiTrial(**{**own, "closed_loop": own["closed_loop"] == "on"}, scene=scene)
    return trial


def _ebn0_offset_db(options: Options) -> float:
    rate = 1 / 2 if _is_coded(options) else 1
    return 10 * math.log10(rate * dsp.bits_per_symbol(options["modulation"]))


SCHEME: Scheme = Scheme(
    name="alamouti",
    summary="Two transmitters with their own oscillators send one Alamouti code.",
    paper="Mietzner, Eick and Hoeher: On Distributed Space-Time Coding Techniques for "
    "Cooperative Wireless Networks and their Sensitivity to Frequency Offsets",
    options=OPTIONS,
    trial=_trial,
    ebn0_offset_db=_ebn0_offset_db,
    topology=TOPOLOGY,
    like_a_link=lambda options: {
        "code": "convolutional",
        "channel": "rayleigh",
        "estimator": "known",
        "closed_loop": "off",
    },
)

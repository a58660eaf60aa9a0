# SPDX-License-Identifier: GPL-3.0-or-later
"""Two single-antenna transmitters, each with its own oscillator, send one Alamouti code."""

import math

from ...coop_python import AlamoutiTrial, _CodedAlamoutiTrial, dsp
from ...options import OptionError, Options, follows_paper
from ..scheme import Scheme, Trial
from ..surroundings import own_options, scene_of
from ..waveforms import traits_of
from .options import OPTIONS, USUAL_OFFSETS, check_without_offsets, is_told
from .topology import TOPOLOGY

_OF_OFFSETS = "offsets", "offset_spread", "offset_errors"


def _is_coded(options: Options) -> bool:
    return traits_of(options).needs_one_carrier or options.get("code") == "convolutional"


class Alamouti(Scheme):
    """Two transmitters with their own oscillators send one Alamouti code."""

    paper = (
        "Mietzner, Eick and Hoeher: On Distributed Space-Time Coding Techniques for "
        "Cooperative Wireless Networks and their Sensitivity to Frequency Offsets"
    )
    options = OPTIONS
    topology = TOPOLOGY

    def make_trial(self, options: Options) -> Trial:
        scene, own = scene_of(options, TOPOLOGY), own_options(options)
        trial: Trial
        coded = own.pop("code") == "convolutional"
        ofdm = traits_of(options).needs_one_carrier
        if not follows_paper(options):  # Its defaults are passed over where they cannot hold.
            if ofdm and not coded:
                raise OptionError("code", "must be convolutional with OFDM")
            if own["channel"] != "rayleigh" and (
                ofdm or options["profile"] != "flat" or options["doppler_hz"]
            ):
                raise OptionError("channel", "must be rayleigh with multipath, motion or OFDM")
        if is_told(options):
            check_without_offsets(options, "known")
            for option in () if follows_paper(options) else OPTIONS:
                if option.name in _OF_OFFSETS and own[option.name] != option.parse(option.default):
                    raise OptionError(option.name, "has no effect in a trial without offsets")
            trial = _CodedAlamoutiTrial(
                own["modulation"], own["detector"], own["transmitters"], scene
            )
        else:
            own["closed_loop"] = own["closed_loop"] == "on"
            trial = AlamoutiTrial(**own, scene=scene, coded=coded)
        return trial

    def ebn0_offset_db(self, options: Options) -> float:
        rate = 1 / 2 if _is_coded(options) else 1
        return 10 * math.log10(rate * dsp.bits_per_symbol(options["modulation"]))

    def like_a_link(self, options: Options) -> Options:
        return {
            "code": options.get("code", "convolutional"),
            "channel": "rayleigh",
            "offsets": USUAL_OFFSETS,
            "estimator": "known",
            "closed_loop": "off",
        }


SCHEME: Scheme = Alamouti("alamouti")

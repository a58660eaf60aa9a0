# SPDX-License-Identifier: GPL-3.0-or-later
"""A source and an amplifying relay send a time-reversal code through multipath."""

import math

from ...coop_python import AfScfdeTrial, dsp
from ...options import Options, follows_paper
from ..scheme import Scheme, Trial
from ..surroundings import own_options, scene_of
from .options import OPTIONS, as_in_the_paper, doppler_hz, with_profile
from .topology import TOPOLOGY


class AfScfde(Scheme):
    """A relay amplifies half of a space-time code, and the destination equalises in the
    frequency domain.
    """

    paper = (
        "Yadav, Tapio, Juntti and Karjalainen: Timing and Frequency Offsets Compensation in "
        "Relay Transmission for 3GPP LTE Uplink"
    )
    options = OPTIONS
    topology = TOPOLOGY

    def make_trial(self, options: Options) -> Trial:
        given = dict(with_profile(options))
        if as_in_the_paper(options):
            given["profile"] = "flat"  # The trial then takes its `channel`.
        elif given["profile"] == "flat":
            given["channel"] = "flat"
        own = own_options(given)
        others = {k: v for k, v in own.items() if k not in ("code", "speed_kmh", "carrier_hz")}
        trial: Trial = AfScfdeTrial(
            coded=options["code"] == "turbo",
            doppler_hz=doppler_hz(options),
            scene=scene_of(given, TOPOLOGY),
            **others,
        )
        return trial

    def ebn0_offset_db(self, options: Options) -> float:
        # The source sends each symbol twice, and the relay once. The paper's SNR counts one.
        copies = 1 if follows_paper(options) else 2 if options.get("relay") == "none" else 3
        rate = 3 / 4 if options["code"] == "turbo" else 1
        return 10 * math.log10(rate * dsp.bits_per_symbol(options["modulation"]) / copies)


SCHEME: Scheme = AfScfde("af-scfde")

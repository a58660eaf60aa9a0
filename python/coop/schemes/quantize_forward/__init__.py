# SPDX-License-Identifier: GPL-3.0-or-later
"""A half-duplex relay quantises phase, and the destination estimates the channels.

The estimator is expectation-maximisation (EM), aided by the turbo decoder.
"""

import math

from ...coop_python import QuantizeForwardTrial, dsp
from ...options import Options, follows_paper
from ..geometry import gains_of, without_geometry
from ..scheme import Scheme, Trial
from ..surroundings import without_conventions
from .options import OPTIONS, check_geometry
from .topology import TOPOLOGY


class QuantizeForward(Scheme):
    """A relay forwards quantised phases, and the destination estimates the channels by
    expectation-maximisation.
    """

    paper = (
        "Avram and Moeneclaey: Quantize and Forward Cooperative Communication: Joint Channel "
        "and Frequency Offset Estimation"
    )
    options = OPTIONS
    topology = TOPOLOGY

    def make_trial(self, options: Options) -> Trial:
        check_geometry(options)
        own = without_geometry(without_conventions(options))
        gains = gains_of(TOPOLOGY, options)
        gains += [[0.0]] * (len(gains) == 1)  # The trial draws a relay's paths even without one.
        trial: Trial = QuantizeForwardTrial(**own, gains_db=gains)
        return trial

    def ebn0_offset_db(self, options: Options) -> float:
        # The paper's eq. 2 charges for the pilots, but not for the relay's slot.
        slots = 1 if follows_paper(options) or options["relay"] == "none" else 2
        return 10 * math.log10(
            1536 / 1548 * 2 / 3 * dsp.bits_per_symbol(options["modulation"]) / slots
        )


SCHEME: Scheme = QuantizeForward("quantize-forward")

# SPDX-License-Identifier: GPL-3.0-or-later
"""A half-duplex relay quantises phase, and the destination estimates the channels.

The estimator is expectation-maximisation (EM), aided by the turbo decoder.
"""

import math

from ...coop_python import QuantizeForwardTrial, dsp
from ...options import Options
from ..scheme import Scheme
from .options import OPTIONS
from .topology import TOPOLOGY


def _ebn0_offset_db(options: Options) -> float:
    # Eq. 2, which charges for the pilots but not for the relay.
    return 10 * math.log10(1536 / 1548 * 2 / 3 * dsp.bits_per_symbol(options["modulation"]))


SCHEME: Scheme = Scheme(
    name="quantize-forward",
    summary="A relay forwards quantised phases, and the destination estimates the channels by "
    "expectation-maximisation.",
    paper="Avram and Moeneclaey: Quantize and Forward Cooperative Communication: Joint Channel "
    "and Frequency Offset Estimation",
    options=OPTIONS,
    trial=lambda options: QuantizeForwardTrial(**options),
    ebn0_offset_db=_ebn0_offset_db,
    topology=TOPOLOGY,
)

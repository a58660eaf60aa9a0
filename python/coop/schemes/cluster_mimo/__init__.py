# SPDX-License-Identifier: GPL-3.0-or-later
"""Source and destination recruit neighbours, and the two groups work as one MIMO link."""

import math

from ...coop_python import ClusterMimoTrial
from ...options import Options
from ..scheme import Scheme
from ..surroundings import without_conventions
from .options import OPTIONS
from .topology import TOPOLOGY


def _no_theory(options: Options) -> str:
    if options.get("retries") and options.get("group") != "standing":
        return "sends each packet once, and the link had retries: measure with --retries 0"
    return ""


SCHEME: Scheme = Scheme(
    name="cluster-mimo",
    summary="A sending group and a receiving group, with a medium access control that "
    "recruits them.",
    paper="Shen, Yang, Sikdar and Kalyanaraman: A Distributed System for "
    "Cooperative MIMO Transmissions",
    options=OPTIONS,
    trial=lambda options: ClusterMimoTrial(**without_conventions(options)),
    ebn0_offset_db=lambda options: 10 * math.log10(1 / 2),
    topology=TOPOLOGY,
    like_a_link=lambda options: {"interleave": "on"},
    no_theory=_no_theory,
)

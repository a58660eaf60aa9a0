# SPDX-License-Identifier: GPL-3.0-or-later
"""Source and destination recruit neighbours, and the two groups work as one MIMO link."""

import math

from ...coop_python import ClusterMimoTrial
from ...options import Options
from ..geometry import Geometry, gains_of, senders_and_receivers, without_geometry
from ..scheme import Scheme, Trial
from ..surroundings import without_conventions
from .options import OPTIONS
from .topology import NEARBY_DB, TOPOLOGY


class ClusterMimo(Scheme):
    """A sending group and a receiving group, with a medium access control that recruits them."""

    paper = (
        "Shen, Yang, Sikdar and Kalyanaraman: A Distributed System for "
        "Cooperative MIMO Transmissions"
    )
    options = OPTIONS
    topology = TOPOLOGY

    def make_trial(self, options: Options) -> Trial:
        gains, geometry = gains_of(TOPOLOGY, options), Geometry(TOPOLOGY, options)
        destination, *partners = senders_and_receivers(TOPOLOGY, options)[1]
        # The paper's partners send their copies over the air, whose gain is in a last column.
        for row, partner in zip(gains[1:], partners, strict=False):
            row.append(geometry.gain_db(partner, destination, NEARBY_DB))
        own = without_geometry(without_conventions(options))
        trial: Trial = ClusterMimoTrial(**own, gains_db=gains)
        return trial

    def ebn0_offset_db(self, options: Options) -> float:
        return 10 * math.log10(1 / 2)

    def like_a_link(self, options: Options) -> Options:
        return {"interleave": "on"}

    def no_theory(self, options: Options) -> str:
        if options.get("retries") and options.get("group") != "standing":
            return "sends each packet once, and the link had retries: measure with --retries 0"
        return ""


SCHEME: Scheme = ClusterMimo("cluster-mimo")

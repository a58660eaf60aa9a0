# SPDX-License-Identifier: GPL-3.0-or-later
"""A source, a relay that sends in a slot of its own, and a destination that hears both."""

import math

from ...coop_python import burst_synchronizer
from ...options import Options
from ..relayed import relayed_roles
from ..topology import AirPath, Site, Topology
from .nodes import quantize_forward_destination, quantize_forward_relay, quantize_forward_source
from .options import check_geometry


def _source(site: Site) -> quantize_forward_source:
    return quantize_forward_source(site.options["modulation"], site.samples_per_symbol)


def _relay(site: Site) -> quantize_forward_relay:
    forwarding = site.options["relay"], site.options["relay_bits"], site.turnaround
    return quantize_forward_relay(*forwarding, site.samples_per_symbol, site.loop_delay)


def _destination(site: Site) -> quantize_forward_destination:
    forwarding = site.options["relay"], site.options["relay_bits"], site.turnaround
    return quantize_forward_destination(
        site.options["receiver"], *forwarding, site.samples_per_symbol, site.link
    )


def _air(options: Options) -> tuple[AirPath, ...]:
    check_geometry(options)
    loss, position = -10 * options["path_loss_exponent"], options["relay_position"]
    loss *= options["layout"] == "none"
    return (
        AirPath("source", "destination"),
        AirPath("relay", "destination", loss * math.log10(1 - position)),
        AirPath("source", "relay", loss * math.log10(position)),
    )


TOPOLOGY = Topology(
    relayed_roles(_source, _relay, _destination),
    _air,
    synchronizers=lambda rate, _: [burst_synchronizer(rate, "source")],
)

# SPDX-License-Identifier: GPL-3.0-or-later
"""A source with its helpers, and a destination with its partners."""

from collections.abc import Callable, Sequence
from typing import Any

from ...coop_python import burst_synchronizer
from ...options import Options
from ..node import NodeBlock
from ..topology import AirPath, ConferencePath, Role, Site, Topology
from .nodes import cluster_destination, cluster_helper, cluster_partner, cluster_source
from .standing import StandingDestination, StandingHelper, StandingPartner, StandingSource
from .stations import cluster_medium

Build = Callable[[Site], NodeBlock]

#: Within a group, at about a fifth of the distance between the ends.
NEARBY_DB = 21


def _common(site: Site) -> dict[str, Any]:
    if "medium" not in site.shared:
        site.shared["medium"] = cluster_medium(site.link)
    return {
        "medium": site.shared["medium"],
        "address": site.number,
        "packet_bytes": site.options["packet_bytes"],
        "samples_per_symbol": site.samples_per_symbol,
    }


def _detection(site: Site) -> dict[str, Any]:
    return {name: site.options[name] for name in ("combining", "estimator")} | _common(site)


def _helpers(site: Site) -> Sequence[int]:
    return site.peers["helper"][: site.options["senders"] - 1]


def _source(site: Site) -> cluster_source:
    return cluster_source(
        destination=site.peers["destination"][0],
        helpers=_helpers(site),
        turnaround=site.turnaround,
        retries=site.options["retries"],
        **_common(site),
    )


def _helper(site: Site) -> cluster_helper:
    senders = 1 + len(_helpers(site))
    return cluster_helper(
        senders=senders, turnaround=site.turnaround, loop_delay=site.loop_delay, **_common(site)
    )


def _partner(site: Site) -> cluster_partner:
    return cluster_partner(**_detection(site))


def _destination(site: Site) -> cluster_destination:
    partners = site.peers["partner"][: site.options["receivers"] - 1]
    return cluster_destination(partners=partners, **_detection(site))


def _stands(options: Options) -> bool:
    return bool(options["group"] == "standing")


def _either(per_packet: Build, standing: Build) -> Build:
    """A replay has no source for a MAC to talk to, so its receivers stand."""
    return lambda site: (
        standing if _stands(site.options) or not site.peers["source"] else per_packet
    )(site)


#: Every path between the groups has the same mean gain.
_AIR = (
    *(AirPath(s, r) for s in ("source", "helper") for r in ("destination", "partner")),
    AirPath("source", "helper", quieter_db=NEARBY_DB),
)
#: Of standing groups. The others have a medium for their MAC's frames.
_CONFERENCE = (
    ConferencePath("payload", "source", "helper"),
    ConferencePath("copy", "partner", "destination", "symbols"),
)

TOPOLOGY = Topology(
    (
        Role(
            "destination",
            _either(_destination, StandingDestination),
            8,
            receives=True,
            gets_payload=True,
        ),
        Role(
            "source",
            _either(_source, StandingSource),
            0,
            transmit_channels=1,
            sends_payload=True,
            calls=("destination",),
        ),
        Role(
            "helper",
            _either(_helper, StandingHelper),
            1,
            transmit_channels=1,
            receives=True,
            listens_while_sending=True,
            fewest=0,
            most=7,
            counted_by="senders",
            beside=1,
            calls=("destination", "source", "helper"),
        ),
        Role(
            "partner",
            _either(_partner, StandingPartner),
            9,
            receives=True,
            fewest=0,
            most=7,
            counted_by="receivers",
            beside=1,
            calls=("destination", "partner"),
        ),
    ),
    _AIR,
    _CONFERENCE,
    lambda rate, _: [burst_synchronizer(rate, "packets")],
    retransmits=_stands,
)

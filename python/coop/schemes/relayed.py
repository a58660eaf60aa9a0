# SPDX-License-Identifier: GPL-3.0-or-later
"""The roles of the schemes whose relay forwards over the air."""

from collections.abc import Callable

from ..options import OptionError
from .node import NodeBlock
from .topology import Role, Site

Build = Callable[[Site], NodeBlock]


def relayed_roles(source: Build, relay: Build, destination: Build) -> tuple[Role, ...]:
    """Returns the roles whose nodes these functions make. The conference link carries timing."""

    def wanted_relay(site: Site) -> NodeBlock:
        if site.options["relay"] == "none":
            raise OptionError("relay", "is none, so take the relay's node out of the testbed")
        return relay(site)

    reports = ("destination",)
    return (
        Role("destination", destination, 2, receives=True, gets_payload=True),
        Role(
            "relay",
            wanted_relay,
            1,
            transmit_channels=1,
            receives=True,
            fewest=0,
            left_out_by="relay",
            may_call=reports,
        ),
        Role("source", source, 0, transmit_channels=1, sends_payload=True, may_call=reports),
    )

# SPDX-License-Identifier: GPL-3.0-or-later
"""What to tell a user whose node has an SNR that something other than noise limits.

A node that hears no burst at all is explained here too, and so are nodes that were set up
differently.
"""

from collections.abc import Iterator, Mapping

from ..status import Status

#: By the value of a status's `limited_by`. For multipath and motion, the status has the remedy.
REMEDIES = {
    "clipping": "lower its receive gain, or the senders' gains",
    "misalignment": "the senders arrive apart, so give each a way to learn its loop delay",
    "leakage": "a sender's local oscillator is in the band, so give it more gain, or under UHD an "
    "lo_offset",
    "interference": "another transmitter is in the band, so move the carrier, or add a relay",
}


def explain_mismatches(statuses: Mapping[str, Status]) -> Iterator[str]:
    """Yields a sentence for each node in `statuses` that is set up unlike a peer or its signal."""
    for name, status in statuses.items():
        if cause := status.get("unheard_because"):
            yield f"{name} hears a signal but no burst: {cause}. Set all nodes and radios up alike"
        for peer, figures in status.get("conference", {}).get("peers", {}).items():
            if found := figures.get("differences"):
                yield f"{peer} was set up differently from {name}: it has {'; '.join(found)}"


def explain_limits(statuses: Mapping[str, Status]) -> Iterator[str]:
    """Yields a sentence for each node in `statuses` whose SNR something other than noise limits.

    It also names each follower that could not align itself with its leader.
    """
    for name, status in statuses.items():
        limit = status.get("limited_by", "")
        if remedy := status.get("remedy", REMEDIES.get(limit)):
            yield f"the SNR of {name} is limited by {limit}, not by noise: {remedy}"
        if status.get("aligned") is False and status.get("probes", 0) > 20:
            yield f"{name} sends no data, since the receiver has not been able to time its probes"

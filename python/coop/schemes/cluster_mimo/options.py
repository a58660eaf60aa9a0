# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of the cluster-to-cluster scheme."""

from ...options import CONVENTIONS, SWITCH, Option
from ..surroundings import NETWORK_ID, channel_options

OPTIONS = (
    CONVENTIONS,
    Option(
        "senders",
        "The source and its helpers. A testbed uses at most this many.",
        3,
        limits=(1, 8),
        of_the_senders=True,
    ),
    Option(
        "receivers",
        "The destination and its partners. A testbed uses at most this many.",
        3,
        limits=(1, 8),
    ),
    Option(
        "transmit",
        "The senders use a space-time block code (`stbc`), or all send the same symbols "
        "(`simulcast`).",
        "stbc",
        choices=("stbc", "simulcast"),
        on_links=False,
    ),
    Option(
        "combining",
        "The copies are joined by weighted bit decisions (`code`), a majority (`vote`), or the "
        "sum of their LLRs (`soft`), which is best and costs 8 bits a symbol for 1.",
        "code",
        choices=("code", "vote", "soft"),
    ),
    Option(
        "estimator",
        "How a receiver learns the offsets: it is told (`known`), takes 0 (`none`), finds each "
        "sender's spectral peak (`single-pass`), repeats that with the others cancelled "
        "(`iterative`), or fits pilots and data throughout (`tracking`).",
        "tracking",
        choices=("known", "none", "single-pass", "iterative", "tracking"),
        genies=("known",),
        paper_default="known",
    ),
    Option(
        "packet_bytes",
        "A packet's payload. All nodes must agree.",
        256,
        limits=(1, 4096),
        link_limits=(8, 500),
        unit="bytes",
        of_the_senders=True,
    ),
    Option(
        "spread_pilots",
        "The pilots spread through a packet, beside the 32 at its start. The default is 256 with "
        "`tracking`, and otherwise 0.",
        lambda options: 256 * (options["estimator"] == "tracking"),
        limits=(0, 4096),
        on_links=False,
    ),
    Option(
        "interleave",
        "Interleave the coded bits, as a link always does.",
        "on",
        choices=SWITCH,
        paper_default="off",
        on_links=False,
    ),
    Option(
        "group",
        "The groups are recruited for each packet as in the paper (`per-packet`), or stay "
        "together (`standing`), which is much faster.",
        "per-packet",
        choices=("per-packet", "standing"),
        in_simulate=False,
        added=True,
        of_the_senders=True,
    ),
    Option(
        "retries",
        "How often a failed packet is sent again.",
        7,
        limits=(0, 100),
        in_simulate=False,
        of_the_senders=True,
    ),
    Option(
        "turnaround_ms",
        "How long before a burst a helper must commit to it. That is 10,000 symbols or more.",
        15.0,
        limits=(1.0, 1000.0),
        unit="ms",
        in_simulate=False,
    ),
    NETWORK_ID,
    *channel_options(in_simulate=False),
)

# SPDX-License-Identifier: GPL-3.0-or-later
"""The options that need the destination's reports to reach the source."""

from ..options import SWITCH, Option, Options

RETRANSMIT = Option(
    "retransmit",
    "Send failed frames again, which the destination reports over the conference link.",
    "off",
    choices=SWITCH,
    in_simulate=False,
    added=True,
    of_the_senders=True,
)


def sends_until_whole(options: Options) -> bool:
    """Tells whether `options` make the source repeat frames until a file has arrived whole."""
    return bool(options.get("retransmit") == "on")


def adapts(options: Options) -> bool:
    """Tells whether `options` ask for rate control, in which the source adapts its modulation."""
    return bool(options.get("modulation") == "auto")

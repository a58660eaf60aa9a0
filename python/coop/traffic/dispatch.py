# SPDX-License-Identifier: GPL-3.0-or-later
"""Sets a source up to act on the destination's reports, and to keep its queue short."""

import math
from typing import Any

from ..coop_python import Dispatch, _bursts_in_flight
from ..options import Options
from ..schemes.feedback import adapts, needs_reports, retransmits, sends_until_whole
from ..schemes.roles import Sampling, Status
from ..schemes.waveforms import waveform_name

#: A file is repeated so often for a source that sends until the destination has all of it.
ENDLESS_PASSES = 10**9


def _seconds_ahead(options: Options, datagrams: bool) -> float:
    """More rides out a busy host, and less lets the source react sooner."""
    if "turnaround_ms" in options:  # Other senders must know of a burst so long before its time.
        return float((0.06 if datagrams else 0.12) + options["turnaround_ms"] / 1e3)
    return 0.025 if datagrams else 0.04 if adapts(options) else 0.1


def packet_lifetime(options: Options) -> float:
    """Returns for how many seconds a datagram's frames are sent again, while later ones wait."""
    return 0.25 + 2 * _seconds_ahead(options, datagrams=True) if retransmits(options) else 0.0


def follow_reports(
    source: Any,
    reports: Any,
    options: Options,
    sampling: Sampling,
    *,
    file: bool = False,
    datagrams: bool = False,
    timer: Any = None,
    clock: Any = None,
) -> None:
    """Makes the node `source` act on the destination's `reports`, as far as `options` ask for that.

    The node has a `framer`, and runs at the rates in `sampling`. `file` or `datagrams` says what
    the payload is. On a radio, give the node's `timer` and `clock` too.
    """
    if not (needs_reports(options) or datagrams):
        return
    settings = Dispatch()
    settings.retransmit, settings.most_retries = retransmits(options), options.get("retries", -1)
    settings.until_whole = file and sends_until_whole(options)
    settings.lifetime = packet_lifetime(options) if datagrams else 0
    settings.adapts, settings.relayed = adapts(options), options.get("relay") != "none"
    settings.lag = _bursts_in_flight(waveform_name(options))
    if "turnaround_ms" in options:
        turnaround = sampling.sample_rate * options["turnaround_ms"] / 1e3
        settings.lag += 2 * math.ceil(turnaround / source.slot)
    if clock:
        settings.timer, settings.clock = timer, clock
    settings.symbol_rate, settings.ahead = sampling.symbol_rate, _seconds_ahead(options, datagrams)
    source.framer.follow(reports, settings)


def dispatch_status(framer: Any, options: Options) -> Status:
    """Returns the figures of `framer` on retransmission and rate control, as `options` use them."""
    found = framer.dispatch_status()
    status: Status = {}
    if retransmits(options):
        status |= {name: getattr(found, name) for name in ("acknowledged", "retries", "given_up")}
    if found.gave_up:
        status["unacknowledged"] = list(found.missing)
    if adapts(options):
        status["modulation"] = found.modulation
        status["transmit"] = "alamouti" if found.alamouti else "spatial"
    return status

# SPDX-License-Identifier: GPL-3.0-or-later
"""A source or several users, and a destination whose relays lend it their antennas."""

from typing import Any

from ...coop_python import burst_synchronizer
from ...options import Options
from ..feedback import adapts
from ..node import NodeBlock
from ..topology import Air, AirPath, ConferencePath, Role, Site, Topology
from ..waveforms import traits_of, waveform_name, waveform_of
from .nodes import virtual_mimo_destination, virtual_mimo_relay, virtual_mimo_source
from .options import (
    INFORMED,
    RELAY_OPTIONS,
    check,
    code_of,
    estimator_for,
    has_users,
    typical_modulation,
)
from .users import virtual_mimo_user
from .wifi import rate_of, wifi_source


def _receiving(site: Site, relayed: bool) -> dict[str, Any]:
    return {
        "cfo": estimator_for(site.options["cfo"], relayed),
        "clock_sync": site.clock_sync,
        "sync_error": site.options["sync_error_hz"] / site.sampling.symbol_rate,
        "samples_per_symbol": site.samples_per_symbol,
        "waveform": waveform_name(site.options),
    }


def _user(site: Site) -> virtual_mimo_user:
    options, others = site.options, site.peers["user"]
    check(options)
    place = [*site.peers["source"], *others].index(site.number)
    user = virtual_mimo_user(
        place,
        options["users"],
        options["modulation"],
        turnaround=site.turnaround,
        start=place * options["stagger_ms"] / 1e3 * site.sampling.symbol_rate,
        clock=site.clock,
        loop_delay=site.loop_delay,
        symbol_rate=site.sampling.symbol_rate,
        **{name: options[name] for name in ("code", "code_rate", "fft_size", "cyclic_prefix")},
    )
    leader = site.shared.setdefault("leader", user)
    for other in others if site.link and not place else ():
        user.slots.stay_for(site.link, other)
    if leader is not user:
        leader.slots.stay_for(user.slots)
    return user


def _source(site: Site) -> NodeBlock:
    options = site.options
    if has_users(options):
        return _user(site)
    check(options)
    source = (
        wifi_source(rate_of(options))
        if traits_of(options).captures
        else virtual_mimo_source(
            typical_modulation(options),
            samples_per_symbol=site.samples_per_symbol,
            antennas=options["tx_antennas"],
            transmit=options["transmit"],
            **code_of(options),
            **waveform_of(options),
        )
    )
    source.set_longest_gap(round(options["gap_ms"] / 1e3 * site.sampling.sample_rate))
    return source


def _relay(site: Site) -> virtual_mimo_relay:
    """If the option `relay` is `none`, it only listens, as for a recording."""
    options, relayed = site.options, site.options["relay"] != "none"
    own = {name: options[name] for name in RELAY_OPTIONS} | ({} if relayed else {"relay": "ideal"})
    relay = virtual_mimo_relay(**own, **_receiving(site, relayed), node=site.number)
    if adapts(options):
        relay.follow_modulation(options["relay_bits"])
    relay.set_link_rate(options["conference_rate"] / site.sampling.symbol_rate)
    return relay


def _destination(site: Site) -> virtual_mimo_destination:
    options = site.options
    check(options)
    relays = len(site.peers["relay"]) if options["relay"] != "none" else 0
    compares = site.on_radio or traits_of(options).captures
    return virtual_mimo_destination(
        relays,
        # Without the relay a source with rate control would have chosen another format.
        compare=compares and relays > 0 and not (adapts(options) or has_users(options)),
        iterations=options["iterations"],
        estimates=relays > 0 and options["relay"] in INFORMED,
        symbol_rate=site.clock.pace.lapse(site.sampling.symbol_rate) if site.on_radio else 0,
        list_size=options["list_size"],
        detector=options["detector"],
        users=options["users"],
        link=site.link,
        **_receiving(site, relays > 0),
    )


def _air(options: Options) -> Air:
    paths = [AirPath(s, r) for s in ("source", "user") for r in ("destination", "relay")]
    paths.append(AirPath("source", "user"))
    # With `none` the oscillators are perfect, but nobody tells the receivers.
    flaws = {"oscillator_ppm": 0} if options["cfo"] == "none" else {}
    return Air(paths, flaws=flaws)


_CONFERENCE = (
    ConferencePath("forward", "relay", "destination", "symbols"),
    ConferencePath("correlations", "relay", "destination", "correlations"),
    ConferencePath("correlations", "destination", "relay", "correlations"),
    # A relay must leave the destination time to get what it makes of an estimate.
    ConferencePath("estimate", "destination", "relay", "symbols", deadline_share=0.5),
)

TOPOLOGY = Topology(
    (
        Role("destination", _destination, 1, receives=True, gets_payload=True),
        Role(
            "relay",
            _relay,
            2,
            receives=True,
            fewest=0,
            most=7,
            counted_by="relays",
            takes_all=True,
            left_out_by="relay",
            calls=("destination",),
        ),
        Role("source", _source, 0, transmit_channels=2, sends_payload=True),
        Role(
            "user",
            _user,
            9,
            transmit_channels=1,
            receives=True,
            sends_payload=True,
            listens_while_sending=True,
            fewest=0,
            most=3,
            counted_by="users",
            beside=1,
            takes_all=True,
            continues="source",
            calls=("destination", "source"),
        ),
    ),
    _air,
    _CONFERENCE,
    lambda rate, waveform: [burst_synchronizer(rate, waveform=waveform)],
)

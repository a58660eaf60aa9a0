# SPDX-License-Identifier: GPL-3.0-or-later
"""A source with several antennas, and a destination whose relays lend it theirs."""

from typing import Any

from ...options import Options
from ..feedback import adapts
from ..surroundings import propagation_of
from ..topology import Air, AirPath, ConferencePath, Role, Site, Topology
from ..waveforms import traits_of, waveform_name, waveform_of
from .nodes import virtual_mimo_destination, virtual_mimo_relay, virtual_mimo_source
from .options import INFORMED, RELAY_OPTIONS, check, estimator_for, typical_modulation
from .wifi import rate_of, wifi_source


def _receiving(site: Site, relayed: bool) -> dict[str, Any]:
    return {
        "cfo": estimator_for(site.options["cfo"], relayed),
        "clock_sync": site.clock_sync,
        "sync_error": site.options["sync_error_hz"] / site.sampling.symbol_rate,
        "samples_per_symbol": site.samples_per_symbol,
        "waveform": waveform_name(site.options),
    }


def _source(site: Site) -> virtual_mimo_source | wifi_source:
    options = site.options
    check(options)
    source = (
        wifi_source(rate_of(options))
        if traits_of(options).captures
        else virtual_mimo_source(
            typical_modulation(options),
            samples_per_symbol=site.samples_per_symbol,
            antennas=options["tx_antennas"],
            transmit=options["transmit"],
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
    return relay


def _destination(site: Site) -> virtual_mimo_destination:
    options = site.options
    check(options)
    relays = len(site.peers["relay"]) if options["relay"] != "none" else 0
    compares = site.on_radio or traits_of(options).captures
    return virtual_mimo_destination(
        relays,
        # Without the relay a source with rate control would have chosen another format.
        compare=compares and relays > 0 and not adapts(options),
        iterations=options["iterations"],
        estimates=relays > 0 and options["relay"] in INFORMED,
        symbol_rate=site.clock.pace.lapse(site.sampling.symbol_rate) if site.on_radio else 0,
        list_size=options["list_size"],
        detector=options["detector"],
        **_receiving(site, relays > 0),
    )


def _air(options: Options) -> Air:
    paths = AirPath("source", "destination"), AirPath("source", "relay")
    # With `none` the oscillators are perfect, but nobody tells the receivers.
    flaws = {"oscillator_ppm": 0} if options["cfo"] == "none" else {}
    return Air(paths, propagation_of(options), flaws)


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
    ),
    _air,
    lambda options: _CONFERENCE,
)

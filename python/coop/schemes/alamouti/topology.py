# SPDX-License-Identifier: GPL-3.0-or-later
"""A leader and a follower that send together, and their receiver."""

from ...coop_python import burst_synchronizer
from ...options import OptionError, Options
from ..topology import Air, AirPath, ConferencePath, Role, Site, Topology
from ..waveforms import waveform_name, waveform_of
from .nodes import alamouti_follower, alamouti_leader, alamouti_receiver
from .options import check


def _leader(site: Site) -> alamouti_leader:
    options = site.options
    if options["closed_loop"] == "on" and not site.timed:
        raise OptionError("closed_loop", "needs senders that are USRPs under UHD")
    count = min(options["transmitters"], 1 + len(site.peers["follower"]))
    return alamouti_leader(
        options["modulation"],
        site.turnaround,
        count,
        site.samples_per_symbol,
        aligning=site.on_radio,
        **waveform_of(options),
    )


def _follower(site: Site) -> alamouti_follower:
    return alamouti_follower(
        site.turnaround,
        site.clock,
        site.samples_per_symbol,
        site.loop_delay,
        **waveform_of(site.options),
    )


def _receiver(site: Site) -> alamouti_receiver:
    options = site.options
    check(options)
    return alamouti_receiver(
        options["detector"],
        options["estimator"],
        site.samples_per_symbol,
        site.link,
        waveform_name(options),
    )


def _air(options: Options) -> Air:
    """The oscillators only skew the sample clocks. The option `offsets` sets the carriers."""
    leader, follower = options["offsets"]
    paths = (
        AirPath("leader", "receiver", cycles_per_symbol=leader),
        AirPath("follower", "receiver", cycles_per_symbol=follower),
        AirPath("leader", "follower", cycles_per_symbol=max(min(leader - follower, 0.05), -0.05)),
    )
    return Air(paths, flaws={"carrier_per_symbol_rate": 0})


def _conference(options: Options) -> list[ConferencePath]:
    corrected = ("leader", "follower") if options["closed_loop"] == "on" else ()
    return [
        ConferencePath("payload", "leader", "follower"),
        *(ConferencePath("feedback", "receiver", to, by_message_ports=True) for to in corrected),
    ]


TOPOLOGY = Topology(
    (
        Role("receiver", _receiver, 2, receives=True, gets_payload=True),
        Role("leader", _leader, 0, transmit_channels=1, sends_payload=True, calls=("receiver",)),
        Role(
            "follower",
            _follower,
            1,
            transmit_channels=1,
            receives=True,
            listens_while_sending=True,
            fewest=0,
            counted_by="transmitters",
            beside=1,
            calls=("receiver", "leader"),
        ),
    ),
    _air,
    _conference,
    lambda rate, waveform: [burst_synchronizer(rate, "group", waveform=waveform)],
)

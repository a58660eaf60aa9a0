# SPDX-License-Identifier: GPL-3.0-or-later
"""A source, a relay that amplifies, and a destination that hears both at once."""

from ...coop_python import scfde_synchronizer
from ...options import OptionError, Options
from ..relayed import relayed_roles
from ..surroundings import propagation_of
from ..topology import Air, AirPath, Sampling, Site, Topology
from .nodes import af_scfde_destination, af_scfde_relay, af_scfde_source
from .options import LTE_RATE, as_in_the_paper, doppler_hz, with_profile

#: The two paths must be less than 1 kHz apart, with room for the error of their estimates.
_MOST_DOPPLER_HZ = 450


def _source(site: Site) -> af_scfde_source:
    options = site.options
    return af_scfde_source(
        options["modulation"], options["pairing"], site.turnaround, site.samples_per_symbol
    )


def _relay(site: Site) -> af_scfde_relay:
    return af_scfde_relay(site.turnaround, site.samples_per_symbol, site.loop_delay)


def _destination(site: Site) -> af_scfde_destination:
    options = site.options
    node = af_scfde_destination(
        options["receiver"], options["pairing"], site.samples_per_symbol, link=site.link
    )
    # A replay has no sender at all, and goes by the option.
    relayed = site.peers["relay"] if site.peers["source"] else options["relay"] != "none"
    node.transmitters = 1 + bool(relayed)
    return node


def _air(options: Options) -> Air:
    propagation = propagation_of(with_profile(options)) | {"rounded": as_in_the_paper(options)}
    doppler, sampling = doppler_hz(options), Sampling(propagation["sample_rate"])
    if doppler > (most := _MOST_DOPPLER_HZ * sampling.sample_rate / LTE_RATE):
        problem = f"shifts by {doppler:.0f} Hz, and a link follows up to {most:.0f}"
        raise OptionError("speed_kmh", problem)
    shift = doppler / sampling.symbol_rate
    paths = (
        AirPath("source", "destination", 0, -shift, options["timing_offset"]),
        AirPath("relay", "destination"),
        AirPath("source", "relay", 0, shift),
    )
    return Air(paths, propagation, usual_rate=LTE_RATE)


TOPOLOGY = Topology(
    relayed_roles(_source, _relay, _destination),
    _air,
    synchronizers=lambda rate, _: [scfde_synchronizer(b, rate) for b in ("cooperate", "listen")],
    equalizes=True,
)

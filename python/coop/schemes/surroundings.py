# SPDX-License-Identifier: GPL-3.0-or-later
"""The options that the schemes share: the network, and the channel that is simulated."""

import warnings
from typing import Any

from ..coop_python import dsp
from ..options import CONVENTIONS, Option, Options
from .geometry import OF_THE_AIR, gains_of, without_geometry
from .topology import Sampling, Topology
from .waveforms import (
    OWN_WAVEFORMS,
    WAVEFORM_OPTIONS,
    sizes_to_send,
    spectrum_of,
    traits_of,
    waveform_of,
)

PROFILES = ("flat", "epa", "eva", "etu", *(f"tdl-{letter}" for letter in "abcde"), "pedb", "tu6")
_DELAY_SPREAD_NS = 100.0
#: In dB. The lowest is no distortion at all.
EVM_LIMITS: tuple[float, float] = (-200.0, 0.0)

NETWORK_ID = Option(
    "network_id",
    "The identity of this network. Receivers ignore the bursts of any other, so give each network "
    "on one channel its own.",
    0,
    limits=(0, 65_535),
    in_simulate=False,
    added=True,
    of_the_senders=True,
)

#: Of a loopback's channel, and of virtual radios.
INTERFERER: Option = Option(
    "interferer",
    "Another transmitter: a `neighbour` just outside the band, a `tone`, a narrow `hopper`, "
    "`clicks`, `noise` over the band, or another network's `single-carrier` or `ofdm` source.",
    "none",
    choices=("none", "neighbour", "tone", "hopper", "clicks", "noise", *OWN_WAVEFORMS),
)
INTERFERER_DB: Option = Option(
    "interferer_db",
    "Its power while it sends, against the signal's mean.",
    0.0,
    limits=(-60.0, 60.0),
    unit="dB",
)
INTERFERER_AT = Option(
    "interferer_at", "The receivers that hear it.", "all", choices=("all", "destination", "relays")
)
DROP_EVERY = Option(
    "drop_every",
    "The mean time after which each node that only receives loses up to 5,000 samples without a "
    "word, or 0.",
    0.0,
    limits=(0.0, 1e6),
    unit="s",
)

CONFERENCE_OPTIONS = (
    Option(
        "conference_rate",
        "The rate of each node's conference link, or 0 for no limit. A relay takes as many of its "
        "bits as fit.",
        0.0,
        limits=(0.0, 1e11),
        unit="bit/s",
        in_simulate=False,
        **OF_THE_AIR,
    ),
    Option(
        "conference_delay_ms",
        "The conference link's delay. A message that misses the deadline, by default 100 ms, is "
        "lost.",
        0.0,
        limits=(0.0, 10_000.0),
        unit="ms",
        in_simulate=False,
        **OF_THE_AIR,
    ),
    Option(
        "conference_loss",
        "The share of the conference messages that are lost.",
        0.0,
        limits=(0.0, 1.0),
        in_simulate=False,
        **OF_THE_AIR,
    ),
)
BOUND = Option(
    "bound",
    "In place of a receiver, count the frames in outage: under the `cut-set` bound, or with "
    "Gaussian `compress-forward`.",
    "none",
    choices=("none", "cut-set", "compress-forward"),
    on_links=False,
    added=True,
)


def hears_interferer(interferer_at: str, gets_payload: bool) -> bool:
    """Tells whether that value of the option includes a node, by whether it `gets_payload`."""
    return interferer_at in ("all", "destination" if gets_payload else "relays")


def network_of(options: Options) -> int:
    """Returns the network's identity in `options`."""
    return int(options.get(NETWORK_ID.name, 0))


def channel_options(
    in_simulate: bool = True, sample_rate: float = Sampling.sample_rate, profile: str = "flat"
) -> tuple[Option, ...]:
    """Returns the options that describe the simulated channel.

    Without `in_simulate`, the scheme's trial is narrowband and takes only `fading`. `sample_rate`,
    in samples a second, and `profile` are the defaults of those two options.
    """
    common: dict[str, Any] = {"of_the_channel": True, "added": True, "in_simulate": in_simulate}
    return (
        Option(
            "profile",
            "The multipath of every path: one tap (`flat`), LTE's `epa`, `eva` or `etu`, 5G's "
            "`tdl-a` to `tdl-e`, Pedestrian B (`pedb`), Typical Urban (`tu6`), or a measured "
            "channel. af-scfde's default leaves it to its option `channel`.",
            profile,
            choices=tuple(dict.fromkeys((profile, *PROFILES))),
            plugin="profile",
            **common,
        ),
        Option(
            "delay_spread_ns",
            "The rms delay spread of the TDL profiles.",
            _DELAY_SPREAD_NS,
            limits=(0.0, 10_000.0),
            unit="ns",
            **common,
        ),
        Option(
            "doppler_hz",
            "The largest Doppler shift, up to a hundredth of the sample rate. Above 0, each path "
            "fades continuously with a Jakes spectrum.",
            0.0,
            limits=(0.0, 10_000.0),
            unit="Hz",
            **common,
        ),
        Option(
            "sample_rate",
            "The simulated sample rate, which turns delays and Doppler shifts into samples. A "
            "symbol has two.",
            sample_rate,
            limits=(2e5, 2e8),
            unit="Hz",
            imposed=lambda options: traits_of(options).sample_rate,
            imposed_because="the waveform has that rate",
            **common,
        ),
        Option(
            "fading",
            "A new channel for each frame (`burst`), or one for all (`static`), as on a bench.",
            "burst",
            choices=("burst", "static"),
            on_links=False,
            of_the_channel=True,
            added=True,
        ),
    )


#: What a user's trial adds to its options to send through our channel model.
CHANNEL_OPTIONS = (*channel_options(), *WAVEFORM_OPTIONS)


def propagation_of(options: Options) -> dict[str, Any]:
    """Returns the multipath, Doppler shift and sample rate in `options`, for a `radio_channel`."""
    given = {o.name: options.get(o.name, o.default) for o in channel_options() if o.on_links}
    if given["delay_spread_ns"] != _DELAY_SPREAD_NS and not given["profile"].startswith("tdl-"):
        warnings.warn("delay_spread_ns has no effect unless profile is a tdl", stacklevel=1)
    return given


def scene_of(options: Options, topology: Topology | None = None) -> Any:
    """Returns the channel and the waveform in `options` as the `dsp.Scene` that a trial takes.

    The paths between the nodes of a `topology` get their gains.
    """
    more: dict[str, Any] = {"gains_db": gains_of(topology, options)} if topology else {}
    more |= sizes_to_send(**waveform_of(options))
    return dsp.Scene(**propagation_of(options), fading=options.get("fading", "burst"), **more)


def without_propagation(options: Options) -> dict[str, Any]:
    """Returns `options` without those that describe the simulated channel."""
    simulated = {option.name for option in (*channel_options(), *CONFERENCE_OPTIONS)}
    return {k: v for k, v in without_geometry(options).items() if k not in simulated}


def own_options(options: Options) -> dict[str, Any]:
    """Returns `options` without those of the channel and the waveform, which schemes share."""
    shared = {option.name for option in (CONVENTIONS, *WAVEFORM_OPTIONS)}
    return {k: v for k, v in without_propagation(options).items() if k not in shared}


def without_conventions(options: Options) -> dict[str, Any]:
    """Returns `options` without the one that has chosen the others' defaults."""
    return {name: value for name, value in options.items() if name != CONVENTIONS.name}


def require_measured(
    options: Options, receivers: int, antennas: int, samples_per_symbol: int = 2
) -> None:
    """Raises `ValueError` if `options` name a measured channel that lacks their band or paths."""
    if "@" in (profile := options.get("profile", "")):
        band = options["sample_rate"] * spectrum_of(options, samples_per_symbol)[1]
        dsp._require_covered(profile, band, receivers, antennas)

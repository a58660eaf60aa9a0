# SPDX-License-Identifier: GPL-3.0-or-later
"""The options that the schemes share: the channel that is simulated."""

import warnings
from typing import Any

from ..coop_python import dsp
from ..options import Option, Options
from .roles import Sampling
from .waveforms import WAVEFORM_OPTIONS, sizes_to_send, waveform_of

PROFILES = ("flat", "epa", "eva", "etu", *(f"tdl-{letter}" for letter in "abcde"), "pedb", "tu6")
_DELAY_SPREAD_NS = 100.0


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
            "Selects the multipath of every path: a single tap (flat), the 3GPP standards' "
            "Extended Pedestrian A, Vehicular A and Typical Urban (epa, eva, etu) or tapped delay "
            "lines (tdl-a to tdl-e), ITU Pedestrian B (pedb), six-tap Typical Urban (tu6), or a "
            "measured channel in a file. In af-scfde, channel leaves the choice to --channel.",
            profile,
            choices=tuple(dict.fromkeys((profile, *PROFILES))),
            plugin="profile",
            **common,
        ),
        Option(
            "delay_spread_ns",
            "Sets the root mean square delay spread of the tapped delay line profiles, tdl-a to "
            "tdl-e.",
            _DELAY_SPREAD_NS,
            limits=(0.0, 10_000.0),
            unit="ns",
            **common,
        ),
        Option(
            "doppler_hz",
            "Sets the largest Doppler shift. Above 0, each path fades continuously, with a Jakes "
            "spectrum.",
            0.0,
            limits=(0.0, 10_000.0),
            unit="Hz",
            **common,
        ),
        Option(
            "sample_rate",
            "Sets the simulated sample rate, which turns delays and Doppler shifts into samples. "
            "A single carrier has two samples a symbol.",
            sample_rate,
            limits=(2e5, 2e8),
            unit="Hz",
            **common,
        ),
        Option(
            "fading",
            "Selects whether each frame has its own random channel (burst), or all frames share "
            "one (static), as on a laboratory bench.",
            "burst",
            choices=("burst", "static"),
            on_links=False,
            of_the_channel=True,
            added=True,
        ),
    )


def propagation_of(options: Options) -> dict[str, Any]:
    """Returns the multipath, Doppler shift and sample rate in `options`, for a `radio_channel`."""
    given = {o.name: options.get(o.name, o.default) for o in channel_options() if o.on_links}
    if given["delay_spread_ns"] != _DELAY_SPREAD_NS and not given["profile"].startswith("tdl-"):
        warnings.warn("delay_spread_ns has no effect unless profile is a tdl", stacklevel=1)
    return given


def scene_of(options: Options) -> Any:
    """Returns the channel and the waveform in `options` as the `dsp.Scene` that a trial takes."""
    sizes = sizes_to_send(**waveform_of(options))
    return dsp.Scene(**propagation_of(options), fading=options.get("fading", "burst"), **sizes)


def without_propagation(options: Options) -> dict[str, Any]:
    """Returns `options` without those that describe the simulated channel."""
    simulated = {option.name for option in channel_options()}
    return {name: value for name, value in options.items() if name not in simulated}


def own_options(options: Options) -> dict[str, Any]:
    """Returns `options` without those of the channel and the waveform, which schemes share."""
    waveform = {option.name for option in WAVEFORM_OPTIONS}
    return {k: v for k, v in without_propagation(options).items() if k not in waveform}

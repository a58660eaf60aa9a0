# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of the distributed Alamouti scheme."""

from ...options import Option, OptionError, Options
from ..feedback import RETRANSMIT
from ..surroundings import channel_options
from ..waveforms import WAVEFORM_OPTIONS, traits_of

OPTIONS = (
    Option(
        "offsets",
        "Each transmitter's CFO at the receiver. Radios have their own.",
        (0.03, -0.012),
        limits=(-0.5, 0.5),
        link_limits=(-0.05, 0.05),
        count=2,
        unit="cycles a symbol",
        of_the_channel=True,
    ),
    Option(
        "offset_spread",
        "If not 0, each frame's offsets are drawn uniformly within this, in place of the fixed "
        "ones.",
        0.0,
        limits=(0.0, 0.5),
        unit="cycles a symbol",
        on_links=False,
    ),
    Option(
        "detector",
        "`ml` makes the fewest errors. `conventional` is Alamouti's combiner, which ignores the "
        "offsets' interference. `zf` and `mmse` are linear.",
        "ml",
        choices=("ml", "conventional", "zf", "mmse"),
    ),
    Option(
        "estimator",
        "How the receiver learns the offsets: it is told (`known`), takes 0 (`none`), measures "
        "the rotation over known symbols (`training`), finds lines in the data's fourth power "
        "(`blind`), or fits gains and offsets together (`joint-ml`).",
        "known",
        choices=("known", "none", "training", "blind", "joint-ml"),
        genies=("known",),
        link_default="joint-ml",
    ),
    Option(
        "offset_errors",
        "The relative errors of the two offsets that `known` is told: it uses each true one "
        "times (1 + error).",
        (0.0, 0.0),
        limits=(-1.0, 1.0),
        count=2,
        on_links=False,
    ),
    Option(
        "training_symbols",
        "The known symbols of `training` and `joint-ml`, an even number.",
        32,
        limits=(4, 1000),
        on_links=False,
    ),
    Option(
        "transmitters",
        "One gives a plain link. Of more than two, those two with the strongest channels send.",
        2,
        limits=(1, 8),
        link_limits=(1, 2),
    ),
    Option(
        "modulation",
        "The constellation.",
        "qpsk",
        choices=("qpsk", "bpsk", "8psk", "16qam", "64qam"),
    ),
    Option(
        "closed_loop",
        "The transmitters correct their carriers by the offsets that the receiver reports.",
        "off",
        choices=("off", "on"),
    ),
    Option(
        "channel",
        "Each path's fading: equal direct and scattered power (`rician`), `rayleigh`, or a gain "
        "of 1 with a random phase (`unit`). With multipath, motion or OFDM, the profile decides.",
        "rician",
        choices=("rician", "rayleigh", "unit"),
        on_links=False,
    ),
    Option(
        "code",
        "Uncoded frames as in the paper, or a link's with the rate-1/2 code. Those have Rayleigh "
        "fading, a known channel and no offsets, and OFDM always uses them.",
        "none",
        choices=("none", "convolutional"),
        on_links=False,
        added=True,
    ),
    Option(
        "turnaround_ms",
        "How long before a burst the follower must commit to it. That is 10,000 symbols or more.",
        40.0,
        limits=(1.0, 1000.0),
        unit="ms",
        in_simulate=False,
    ),
    *WAVEFORM_OPTIONS,
    RETRANSMIT,
    *channel_options(),
)


def check_without_offsets(options: Options, estimator: str) -> None:
    """Raises `OptionError` unless the options have this `estimator` and no closed loop.

    OFDM and the coded trial require that, since their two transmitters have one carrier.
    """
    reason = (
        "OFDM, since the follower takes the leader's carrier"
        if traits_of(options).needs_one_carrier
        else "the convolutional code, whose trial has no carrier offsets"
    )
    for name, usual in ("estimator", estimator), ("closed_loop", "off"):
        if options[name] != usual:
            raise OptionError(name, f"must be {usual} with {reason}")


def check(options: Options) -> None:
    """Raises `OptionError` if a link cannot run with this combination of `options`."""
    if traits_of(options).needs_one_carrier:
        check_without_offsets(options, "joint-ml")
    if options["estimator"] == "blind" and options["modulation"] not in ("qpsk", "bpsk"):
        raise OptionError("estimator", "can be blind only with QPSK or BPSK")
    if options["estimator"] == "none" and options["closed_loop"] == "on":
        raise OptionError("closed_loop", "needs an estimator")

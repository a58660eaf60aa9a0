# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of the distributed Alamouti scheme."""

from ...options import CONVENTIONS, Option, OptionError, Options, follows_paper
from ..feedback import RETRANSMIT
from ..surroundings import NETWORK_ID, channel_options
from ..waveforms import WAVEFORM_OPTIONS, traits_of

#: The paper's, in cycles a symbol.
USUAL_OFFSETS = 0.03, -0.012


def is_told(options: Options) -> bool:
    """Tells whether `options` are those of a coded trial without offsets, with a known channel."""
    if "code" not in options:
        return False
    plain = options["profile"] == "flat" and not options["doppler_hz"]
    coded = options["code"] == "convolutional" and (follows_paper(options) or not plain)
    return coded or traits_of(options).needs_one_carrier


OPTIONS = (
    CONVENTIONS,
    Option(
        "offsets",
        "Each transmitter's CFO at the receiver. Radios have their own.",
        USUAL_OFFSETS,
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
        "offset_errors",
        "The relative errors of the two offsets that `known` is told: it uses each true one "
        "times (1 + error).",
        (0.0, 0.0),
        limits=(-1.0, 1.0),
        count=2,
        on_links=False,
    ),
    Option(
        "transmitters",
        "One gives a plain link. Of more than two, those two with the strongest channels send.",
        2,
        limits=(1, 8),
        link_limits=(1, 2),
        of_the_senders=True,
    ),
    Option(
        "modulation",
        "The constellation.",
        "qpsk",
        choices=("qpsk", "bpsk", "8psk", "16qam", "64qam"),
        of_the_senders=True,
    ),
    Option(
        "closed_loop",
        "The transmitters correct their carriers by the offsets that the receiver reports.",
        "off",
        choices=("off", "on"),
        of_the_senders=True,
    ),
    Option(
        "code",
        "A link's frames, with the rate-1/2 code, or uncoded ones as in the paper.",
        "convolutional",
        choices=("convolutional", "none"),
        paper_default="none",
        on_links=False,
        added=True,
    ),
    Option(
        "training_symbols",
        "The known symbols of `training` and `joint-ml`, an even number. The default is 192 with "
        "the code, and otherwise the paper's 32.",
        lambda options: 192 if options["code"] != "none" and not follows_paper(options) else 32,
        limits=(4, 1000),
        on_links=False,
    ),
    Option(
        "channel",
        "Each path's fading: `rayleigh`, equal direct and scattered power (`rician`), or a gain "
        "of 1 with a random phase (`unit`). Multipath, motion and OFDM need the first.",
        "rayleigh",
        choices=("rayleigh", "rician", "unit"),
        paper_default="rician",
        on_links=False,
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
    NETWORK_ID,
    *channel_options(),
    Option(
        "estimator",
        "How the receiver learns the offsets: it is told (`known`), takes 0 (`none`), measures "
        "the rotation over known symbols (`training`), finds lines in the data's fourth power "
        "(`blind`), or by default fits gains and offsets together (`joint-ml`). A trial with the "
        "code and multipath, motion or OFDM has no offsets, and is told the channel.",
        lambda options: "known" if is_told(options) else "joint-ml",
        choices=("known", "none", "training", "blind", "joint-ml"),
        genies=("known",),
        paper_default="known",
    ),
)


def check_without_offsets(options: Options, estimator: str) -> None:
    """Raises `OptionError` unless the options have this `estimator` and no closed loop.

    OFDM and the trial that `is_told` require that, since their two transmitters have one carrier.
    """
    reason = (
        "OFDM, since the follower takes the leader's carrier"
        if traits_of(options).needs_one_carrier
        else "the code on this channel, since that trial has no offsets: try --code none"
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

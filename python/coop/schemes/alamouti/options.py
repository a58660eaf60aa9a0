# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of the distributed Alamouti scheme."""

from ...options import Option
from ..feedback import RETRANSMIT
from ..surroundings import channel_options
from ..waveforms import WAVEFORM_OPTIONS

OPTIONS = (
    Option(
        "offsets",
        "Sets the carrier frequency offset of each of the two transmitters from the receiver. "
        "Real radios have their own offsets instead.",
        (0.03, -0.012),
        limits=(-0.5, 0.5),
        link_limits=(-0.05, 0.05),
        count=2,
        unit="cycles a symbol",
        of_the_channel=True,
    ),
    Option(
        "offset_spread",
        "If this is not 0, each frame's carrier offsets are drawn uniformly between minus and "
        "plus this value, and --offsets is ignored.",
        0.0,
        limits=(0.0, 0.5),
        unit="cycles a symbol",
        on_links=False,
    ),
    Option(
        "detector",
        "Selects how each pair of symbols is detected: by maximum likelihood (ml), by Alamouti's "
        "usual combiner (conventional), by zero forcing (zf) or by minimum mean square error "
        "(mmse).",
        "ml",
        choices=("ml", "conventional", "zf", "mmse"),
    ),
    Option(
        "estimator",
        "Selects how the receiver learns the carrier offsets. It is given them (known), takes "
        "them to be 0 (none), measures the phase rotation over known symbols (training), finds "
        "spectral lines in the fourth power of the data (blind), or fits gains and offsets "
        "together by maximum likelihood (joint-ml).",
        "known",
        choices=("known", "none", "training", "blind", "joint-ml"),
        genies=("known",),
        link_default="joint-ml",
    ),
    Option(
        "offset_errors",
        "Sets the relative errors of the two offsets that --estimator known is given. The "
        "receiver uses each true offset times (1 + error).",
        (0.0, 0.0),
        limits=(-1.0, 1.0),
        count=2,
        on_links=False,
    ),
    Option(
        "training_symbols",
        "Sets the number of known symbols for the estimators training and joint-ml. It must be "
        "even.",
        32,
        limits=(4, 1000),
        on_links=False,
    ),
    Option(
        "transmitters",
        "Sets the number of transmitters. One gives a plain link without Alamouti's code, and of "
        "more than two, the two with the strongest channels send.",
        2,
        limits=(1, 8),
        link_limits=(1, 2),
    ),
    Option(
        "modulation",
        "Selects the constellation: phase-shift keying with 2, 4 or 8 points (bpsk, qpsk, 8psk), "
        "or quadrature amplitude modulation (qam) with 16 or 64.",
        "qpsk",
        choices=("qpsk", "bpsk", "8psk", "16qam", "64qam"),
    ),
    Option(
        "closed_loop",
        "When this is on, the transmitters correct their carrier frequencies from the offsets "
        "that the receiver reports.",
        "off",
        choices=("off", "on"),
    ),
    Option(
        "channel",
        "Selects the fading of each path: Rician with equal direct and scattered power (rician), "
        "Rayleigh (rayleigh), or a gain of 1 with a random phase (unit). With multipath, motion "
        "or --waveform ofdm, the paths fade as --profile says instead.",
        "rician",
        choices=("rician", "rayleigh", "unit"),
        on_links=False,
    ),
    Option(
        "code",
        "Selects uncoded frames as in the paper (none), or a link's frames with the rate-1/2 code "
        "(convolutional). Coded frames have Rayleigh fading, a known channel and no carrier "
        "offsets, and --waveform ofdm always uses them.",
        "none",
        choices=("none", "convolutional"),
        on_links=False,
        added=True,
    ),
    Option(
        "turnaround_ms",
        "Sets how long before a burst the second transmitter, the follower, must commit to "
        "sending it. That must be at least 10,000 symbols.",
        40.0,
        limits=(1.0, 1000.0),
        unit="ms",
        in_simulate=False,
    ),
    *WAVEFORM_OPTIONS,
    RETRANSMIT,
    *channel_options(),
)

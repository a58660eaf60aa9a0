# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of the amplify-and-forward scheme."""

from ...options import CONVENTIONS, Option, Options
from ..feedback import RETRANSMIT
from ..surroundings import NETWORK_ID, channel_options

LTE_RATE = 15.36e6

OPTIONS = (
    CONVENTIONS,
    Option(
        "modulation",
        "The constellation.",
        "qpsk",
        choices=("qpsk", "16qam", "64qam"),
        of_the_senders=True,
    ),
    Option(
        "channel",
        "Every hop's multipath, with delays rounded to samples as in the paper, unless a profile "
        "is given.",
        "pedb",
        choices=("pedb", "etu", "tu6", "flat"),
        of_the_channel=True,
    ),
    Option(
        "code",
        "LTE's turbo code at rate 3/4, or none.",
        "turbo",
        choices=("turbo", "none"),
        on_links=False,
    ),
    Option(
        "timing_offset",
        "How much later the direct path arrives than the relay's.",
        0,
        limits=(0, 472),
        link_limits=(0, 64),
        unit="symbols",
        of_the_channel=True,
    ),
    Option(
        "speed_kmh",
        "The source's speed towards the relay, which raises the frequency there and lowers it at "
        "the destination.",
        0.0,
        limits=(0.0, 500.0),
        unit="km/h",
        of_the_channel=True,
    ),
    Option(
        "carrier_hz",
        "The carrier, which turns the speed into a Doppler shift.",
        2e9,
        limits=(1e6, 1e10),
        unit="Hz",
        of_the_channel=True,
    ),
    Option(
        "phase",
        "The offsets' rotation runs on through the frame (`continuous`), or starts anew in each "
        "block (`reset`), as in the paper but in no radio.",
        "continuous",
        choices=("continuous", "reset"),
        genies=("reset",),
    ),
    Option(
        "pairing",
        "The two halves of the space-time code lie in `adjacent` blocks, which suffer less from "
        "motion, or 14 blocks apart (`tti`) as in the paper.",
        "adjacent",
        choices=("adjacent", "tti"),
        of_the_senders=True,
    ),
    Option(
        "receiver",
        "Each adds a step to the last. `plain` combines and equalises, `stage1` cancels the "
        "previous block and the mean rotation, `stage2` cancels leakage between bins, `joint` "
        "solves both halves together, and `soft` iterates with the decoder.",
        "soft",
        choices=("soft", "joint", "stage2", "stage1", "plain"),
    ),
    Option(
        "cfo_error_hz",
        "The standard deviation of the error in the offsets that the receiver is told.",
        0.0,
        limits=(0.0, 1000.0),
        unit="Hz",
        on_links=False,
    ),
    Option(
        "relay",
        "Whether there is a relay.",
        "amplify",
        choices=("amplify", "none"),
        in_simulate=False,
        of_the_senders=True,
    ),
    Option(
        "turnaround_ms",
        "The relay's least time from hearing a burst to sending it on.",
        25.0,
        limits=(1.0, 1000.0),
        unit="ms",
        in_simulate=False,
    ),
    RETRANSMIT,
    NETWORK_ID,
    *channel_options(sample_rate=LTE_RATE, profile="channel"),
)


def with_profile(options: Options) -> Options:
    """Returns `options` with a sample rate, and with the profile `channel` resolved."""
    given = {"profile": "channel", "sample_rate": LTE_RATE, **options}
    return given | ({"profile": options["channel"]} if given["profile"] == "channel" else {})


def as_in_the_paper(options: Options) -> bool:
    """Tells whether the channel's taps are constant and rounded to samples, as in the paper."""
    return options.get("profile", "channel") == "channel" and not options.get("doppler_hz")


def doppler_hz(options: Options) -> float:
    """Returns the Doppler shift in Hz that the options `speed_kmh` and `carrier_hz` give."""
    return float(options["speed_kmh"] / 3.6 / 299_792_458 * options["carrier_hz"])

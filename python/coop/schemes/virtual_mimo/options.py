# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of the virtual-MIMO scheme."""

from ...options import Option

_RELAY_BITS = {"bpsk": 2, "qpsk": 4, "8psk": 6, "16qam": 7, "64qam": 10}

OPTIONS = (
    Option(
        "modulation",
        "The constellation of each of the two streams.",
        "qpsk",
        choices=("qpsk", "16qam", "bpsk", "8psk", "64qam"),
    ),
    Option(
        "relay",
        "How the relay compresses; ideal forwards its samples as they are.",
        "tsvq",
        choices=("tsvq", "voronoi", "uniform", "shannon", "ideal", "none"),
        genies=("shannon",),
    ),
    Option(
        "relay_bits",
        "C; by default 2, 4, 6, 7 and 10 from BPSK to 64QAM.",
        lambda options: _RELAY_BITS[options["modulation"]],
        limits=(1, 12),
        unit="bits a sample",
    ),
    Option(
        "tsvq_middle_bits",
        "C2, which picks a TSVQ group; cut to what C leaves after the quadrant.",
        1,
        limits=(0, 11),
        unit="bits a sample",
    ),
    Option(
        "tsvq_split",
        "How TSVQ forms groups: by magnitude and phase in turn, or as in the paper.",
        "polar",
        choices=("polar", "magnitude"),
    ),
    Option(
        "compression_noise",
        "The variance that the relay reports: its own, or the rate-distortion bound.",
        "measured",
        choices=("measured", "bound"),
    ),
    Option(
        "cfo",
        "How carrier offsets are estimated; with none, there are no offsets.",
        "none",
        choices=("none", "independent", "joint", "periodogram"),
        link_default="periodogram",
    ),
    Option(
        "sync_error_hz",
        "What clock synchronisation leaves between relay and destination.",
        0.0,
        limits=(-3000.0, 3000.0),
        unit="Hz",
    ),
    Option(
        "pilot_pairs",
        "Products of successive pilot sequences in one McKeown estimate.",
        1,
        limits=(1, 6),
        on_links=False,
    ),
)

#: Those that the relay node takes.
RELAY_OPTIONS = ("relay", "relay_bits", "tsvq_middle_bits", "tsvq_split", "compression_noise")


def estimator_for(cfo: str, use_relay: bool) -> str:
    """What the receivers of a link run. They cannot know that there are no offsets."""
    if cfo == "none":
        return "periodogram"
    return "independent" if cfo == "joint" and not use_relay else cfo

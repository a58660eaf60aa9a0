# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of the virtual-MIMO scheme."""

from ...coop_python import dsp
from ...options import Option, OptionError, Options
from ...plugins.adapters import QuantizerAdapter
from ...plugins.loading import loaded
from ..feedback import RETRANSMIT, adapts
from ..surroundings import channel_options
from ..waveforms import OPEN_WAVEFORM_OPTIONS, traits_of

#: The relay's usual bits, in the order of the modulations' codes.
RELAY_BITS = {"bpsk": 2, "qpsk": 4, "8psk": 6, "16qam": 7, "64qam": 10, "256qam": 12}
#: The relays that are no registered quantiser.
_OTHER_RELAYS = ("modulo", "auto", "shannon", "ideal", "none")


def _built_in(names: list[str], first: str) -> list[str]:
    return sorted((name for name in names if "@" not in name), key=lambda name: name != first)


def is_alamouti(options: Options) -> bool:
    """Tells whether the source sends one stream in Alamouti's code, instead of one per antenna."""
    return bool(options.get("transmit") == "alamouti")


def typical_modulation(options: Options) -> str:
    """Returns the modulation that sets the defaults and Eb/N0, which with rate control is 16QAM."""
    return "16qam" if adapts(options) else str(options["modulation"])


def _own_bits(options: Options) -> int | None:
    plugin = loaded("quantizer", options["relay"])
    return (QuantizerAdapter(plugin, 7).own_bits or None) if plugin else None


TRANSMIT = Option(
    "transmit",
    "Selects whether each antenna sends its own stream (spatial), or both send one stream in "
    "Alamouti's space-time code (alamouti), which uses no relay.",
    "spatial",
    choices=("spatial", "alamouti"),
    added=True,
)

OPTIONS = (
    TRANSMIT,
    Option(
        "modulation",
        "Selects each stream's constellation: phase-shift keying with 2, 4 or 8 points (bpsk, "
        "qpsk, 8psk), or quadrature amplitude modulation (qam) with 16, 64 or 256. The last needs "
        "--transmit alamouti. In a loopback or a testbed, auto adapts the rate to the channel.",
        "qpsk",
        choices=("qpsk", "16qam", "bpsk", "8psk", "64qam", "256qam", "auto"),
        link_choices=("auto",),
    ),
    Option(
        "relay",
        "Selects how the relay compresses its samples: by a tree-structured vector quantiser "
        "(tsvq), a fully searched codebook (voronoi), equal steps (uniform), steps that wrap "
        "around (modulo), or those with the bits chosen for each burst (auto). For comparison, "
        "shannon simulates the rate-distortion bound, ideal forwards the samples unchanged, and "
        "none has no relay.",
        "tsvq",
        choices=(*_built_in(dsp.quantizers()[::-1], "tsvq"), *_OTHER_RELAYS),
        genies=("shannon",),
        plugin="quantizer",
        imposed=lambda options: "none" if is_alamouti(options) else None,
        imposed_because="Alamouti's code goes to the destination alone",
    ),
    Option(
        "relay_bits",
        "Sets the number of bits to which the relay quantises each complex sample. The paper "
        "calls it C. The default is 2, 4, 6, 7 and 10 for bpsk, qpsk, 8psk, 16qam and 64qam, and "
        "--relay modulo takes at most 8.",
        lambda options: min(
            RELAY_BITS[typical_modulation(options)], 8 if options["relay"] == "modulo" else 12
        ),
        limits=(1, 12),
        unit="bits a sample",
        imposed=_own_bits,
    ),
    Option(
        "tsvq_middle_bits",
        "Sets the number of bits with which the tree-structured vector quantiser picks a group of "
        "codewords within a quadrant. The paper calls it C2. It is cut to what --relay-bits "
        "leaves after the quadrant.",
        1,
        limits=(0, 11),
        unit="bits a sample",
    ),
    Option(
        "tsvq_split",
        "Selects how the tree-structured vector quantiser forms its groups: by magnitude and "
        "phase alternately (polar), or by magnitude alone (magnitude), as in the paper.",
        "polar",
        choices=("polar", "magnitude"),
    ),
    Option(
        "compression_noise",
        "Selects the variance of the quantisation error that the relay reports to the "
        "destination: the one that it measures (measured), or the rate-distortion bound (bound).",
        "measured",
        choices=("measured", "bound"),
    ),
    Option(
        "cfo",
        "Selects how carrier frequency offsets are estimated: by each receiver from its pilots' "
        "lag correlation (independent), from the sum of the receivers' correlations (joint), or "
        "from the peak of the pilots' spectrum (periodogram). With none, a simulation or a "
        "loopback has no offsets.",
        "none",
        choices=("none", "independent", "joint", "periodogram"),
        link_default="periodogram",
    ),
    Option(
        "sync_error_hz",
        "Sets the frequency error that clock synchronisation leaves between the relay and the "
        "destination.",
        0.0,
        limits=(-3000.0, 3000.0),
        unit="Hz",
    ),
    Option(
        "pilot_pairs",
        "Sets how many pairs of successive pilot sequences are correlated for one estimate of "
        "--cfo independent or joint.",
        1,
        limits=(1, 6),
        on_links=False,
    ),
    Option(
        "conference_bits",
        "Sets the mean number of bits that each relay may spend on a sample with --relay auto.",
        3.5,
        limits=(0.5, 8.0),
        unit="bits a sample",
    ),
    Option(
        "relays",
        "Sets the number of relays. A testbed ignores it, and uses all the relays that it has. A "
        "replay uses all its recordings by default.",
        1,
        limits=(1, 7),
    ),
    Option(
        "tx_antennas",
        "Sets the number of the source's antennas, each of which sends a stream.",
        2,
        limits=(1, 4),
    ),
    Option(
        "iterations",
        "Sets the most iterations between the detector and the decoder. Only frames that fail "
        "their check are iterated.",
        1,
        limits=(1, 16),
        link_default=4,
    ),
    Option(
        "list_size",
        "Sets how many candidates the detector keeps in a K-best tree search, for quadrature "
        "amplitude modulation. With 0, the search is exact up to 65,536 symbol vectors, and keeps "
        "64 beyond that.",
        0,
        limits=(0, 1024),
    ),
    Option(
        "detector",
        "Selects how the destination separates the streams: by maximum likelihood (ml), minimum "
        "mean square error (mmse) or zero forcing (zf). The last two do not iterate with the "
        "decoder.",
        "ml",
        choices=tuple(_built_in(dsp.detectors(), "ml")),
        plugin="detector",
        added=True,
    ),
    *OPEN_WAVEFORM_OPTIONS,
    RETRANSMIT,
    *channel_options(),
)

#: Those that the relay node takes.
RELAY_OPTIONS = (
    "relay",
    "relay_bits",
    "tsvq_middle_bits",
    "tsvq_split",
    "compression_noise",
    "conference_bits",
)
#: The relays that need the destination's channel estimates.
INFORMED = ("modulo", "auto")


def _check_users_waveform(options: Options) -> None:
    """Its sender is not ours, and its receivers exchange nothing but the relays' samples."""
    refused = {
        "relay": INFORMED,
        "cfo": ("independent", "joint"),
        "transmit": ("alamouti",),
        "retransmit": ("on",),
    }
    for name, values in refused.items():
        if options.get(name) in values:
            raise OptionError(name, f"cannot be {options[name]} with a waveform plug-in")


def check(options: Options) -> None:
    """Raises `OptionError` if the scheme cannot run with this combination of `options`."""
    if not traits_of(options).can_be_sent:
        _check_users_waveform(options)
    if is_alamouti(options) and options["tx_antennas"] != 2:
        raise OptionError("tx_antennas", "must be 2 for Alamouti's code")
    if is_alamouti(options) and options["detector"] != "ml":
        raise OptionError("detector", "must be ml for Alamouti's code, whose combiner is exact")
    if options["modulation"] == "256qam" and not is_alamouti(options):
        raise OptionError("modulation", "can be 256qam only with --transmit alamouti")
    if adapts(options) and options["tx_antennas"] != 2:
        raise OptionError("modulation", "can be auto only with two transmit antennas")
    if options["relay"] in INFORMED:
        vectors = 2 ** (dsp.bits_per_symbol(typical_modulation(options)) * options["tx_antennas"])
        if vectors > 4096:
            problem = f"its cells allow no tree search, and {vectors:,} vectors are too many to try"
            raise OptionError("relay", f"cannot be {options['relay']} here: {problem}; use tsvq")
        if options["detector"] != "ml":
            raise OptionError("detector", f"must be ml for the cells of a {options['relay']} relay")
    if options["relay"] == "modulo" and options["relay_bits"] > 8:
        raise OptionError("relay_bits", "must be at most 8 for a modulo relay")


def estimator_for(cfo: str, use_relay: bool) -> str:
    """Returns the carrier offset estimator that a link's receivers run for the option `cfo`.

    They cannot know that there are no offsets, so `none` gives `periodogram`. Without `use_relay`,
    `joint` gives `independent`.
    """
    if cfo == "none":
        return "periodogram"
    return "independent" if cfo == "joint" and not use_relay else cfo

# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of the virtual-MIMO scheme."""

from ...coop_python import dsp
from ...options import CONVENTIONS, Option, OptionError, Options
from ...plugins.adapters import QuantizerAdapter
from ...plugins.loading import loaded
from ..feedback import RETRANSMIT, adapts
from ..surroundings import NETWORK_ID, channel_options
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


def varies(options: Options) -> bool:
    """Tells whether each burst may have another modulation."""
    return adapts(options) or traits_of(options).captures


def typical_modulation(options: Options) -> str:
    """Returns the modulation that sets the defaults, which is 16QAM where bursts differ in it."""
    return "16qam" if varies(options) else str(options["modulation"])


def _own_bits(options: Options) -> int | None:
    plugin = loaded("quantizer", options["relay"])
    return (QuantizerAdapter(plugin, 7).own_bits or None) if plugin else None


def _usual_bits(options: Options) -> int:
    if traits_of(options).captures:
        return 6  # The channel of so short a burst costs more than a bit a sample.
    return min(RELAY_BITS[typical_modulation(options)], 8 if options["relay"] == "modulo" else 12)


def _usual_cfo(options: Options) -> str:
    simulated = CONVENTIONS.name in options
    return "none" if simulated and traits_of(options).has_sizes else "periodogram"


TRANSMIT = Option(
    "transmit",
    "A stream from each antenna (`spatial`), or one stream in Alamouti's code (`alamouti`), "
    "which needs no relay.",
    "spatial",
    choices=("spatial", "alamouti"),
    added=True,
    of_the_senders=True,
)

OPTIONS = (
    CONVENTIONS,
    TRANSMIT,
    *OPEN_WAVEFORM_OPTIONS,
    Option(
        "modulation",
        "Each stream's constellation. `256qam` needs Alamouti's code. On a link, `auto` adapts "
        "the rate.",
        "qpsk",
        choices=("qpsk", "16qam", "bpsk", "8psk", "64qam", "256qam", "auto"),
        link_choices=("auto",),
        of_the_senders=True,
    ),
    Option(
        "relay",
        "How the relay compresses: by a tree search (`tsvq`), a full search (`voronoi`), equal "
        "steps (`uniform`), steps that wrap around (`modulo`), or those with each burst's own "
        "bits (`auto`). `shannon` is the rate-distortion bound, and `ideal` does not compress.",
        "tsvq",
        choices=(*_built_in(dsp.quantizers()[::-1], "tsvq"), *_OTHER_RELAYS),
        genies=("shannon",),
        plugin="quantizer",
        imposed=lambda options: "none" if is_alamouti(options) else None,
        imposed_because="Alamouti's code goes to the destination alone",
    ),
    Option(
        "relay_bits",
        "The relay's bits for each complex sample (the paper's C). BPSK, QPSK, 8PSK, 16QAM and "
        "64QAM usually get 2, 4, 6, 7 and 10. A modulo relay takes up to 8. With rate control or "
        "Wi-Fi they are 16QAM's, and the others move with them.",
        _usual_bits,
        limits=(1, 12),
        unit="bits a sample",
        imposed=_own_bits,
    ),
    Option(
        "tsvq_middle_bits",
        "Bits of TSVQ's middle stage (the paper's C2). More are faster and a little less exact. "
        "It is cut to what the quadrant leaves.",
        1,
        limits=(0, 11),
        unit="bits a sample",
    ),
    Option(
        "tsvq_split",
        "TSVQ groups its codewords by magnitude and phase in turn (`polar`), or by `magnitude` "
        "alone as in the paper.",
        "polar",
        choices=("polar", "magnitude"),
    ),
    Option(
        "compression_noise",
        "The error variance that the relay reports: what it finds (`measured`), or the "
        "rate-distortion `bound`.",
        "measured",
        choices=("measured", "bound"),
    ),
    Option(
        "sync_error_hz",
        "The frequency error that clock synchronisation leaves between relay and destination.",
        0.0,
        limits=(-3000.0, 3000.0),
        unit="Hz",
    ),
    Option(
        "pilot_pairs",
        "The pairs of pilot sequences in one lag correlation.",
        1,
        limits=(1, 6),
        on_links=False,
    ),
    Option(
        "conference_bits",
        "The mean bits a sample of an `auto` relay.",
        3.5,
        limits=(0.5, 8.0),
        unit="bits a sample",
    ),
    Option(
        "relays",
        "The number of relays. A testbed uses all that it has, and so by default does a replay.",
        1,
        limits=(1, 7),
    ),
    Option(
        "tx_antennas",
        "The source's antennas, each of which sends a stream.",
        2,
        limits=(1, 4),
        of_the_senders=True,
    ),
    Option(
        "iterations",
        "The most passes through detector and decoder. Only frames that fail their CRC get "
        "another.",
        4,
        limits=(1, 16),
        paper_default=1,
    ),
    Option(
        "list_size",
        "The candidates that a K-best search keeps for QAM. With 0, the search is exact up to "
        "65,536 symbol vectors, and keeps 64 beyond.",
        0,
        limits=(0, 1024),
    ),
    Option(
        "detector",
        "How the destination separates the streams. `mmse` and `zf` do not iterate.",
        "ml",
        choices=tuple(_built_in(dsp.detectors(), "ml")),
        plugin="detector",
        added=True,
    ),
    Option(
        "cfo",
        "The CFO estimator: each receiver's lag correlation (`independent`), the sum of those "
        "(`joint`), or by default the peak of the pilots' spectrum (`periodogram`). With `none`, "
        "the simulated oscillators are perfect, as they always are in OFDM's trial.",
        _usual_cfo,
        choices=("none", "independent", "joint", "periodogram"),
        paper_default="none",
    ),
    RETRANSMIT,
    Option(
        "gap_ms",
        "The longest of the random pauses that the source leaves between bursts, as packet traffic "
        "does.",
        0.0,
        limits=(0.0, 20.0),
        unit="ms",
        in_simulate=False,
        added=True,
        of_the_senders=True,
    ),
    NETWORK_ID,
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


def _check_foreign_waveform(options: Options) -> None:
    """Its sender is not ours, and its receivers exchange nothing but the relays' samples."""
    refused = {
        "relay": INFORMED,
        "cfo": ("independent", "joint"),
        "transmit": ("alamouti",),
        "retransmit": ("on",),
        "modulation": ("auto",),
    }
    waveform = options["waveform"] if traits_of(options).captures else "a waveform plug-in"
    for name, values in refused.items():
        if options.get(name) in values:
            raise OptionError(name, f"cannot be {options[name]} with {waveform}")
    if traits_of(options).captures and options.get(NETWORK_ID.name):
        raise OptionError(NETWORK_ID.name, f"cannot be set with {waveform}")


def check(options: Options) -> None:
    """Raises `OptionError` if the scheme cannot run with this combination of `options`."""
    if not traits_of(options).can_be_sent:
        _check_foreign_waveform(options)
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

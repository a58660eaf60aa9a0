# SPDX-License-Identifier: GPL-3.0-or-later
"""The options of the virtual-MIMO scheme."""

from collections.abc import Container
from typing import Any

from ...coop_python import dsp
from ...options import CONVENTIONS, Option, OptionError, Options
from ...plugins.adapters import QuantizerAdapter
from ...plugins.loading import loaded
from ..feedback import RETRANSMIT, adapts
from ..geometry import RELAY_GAIN
from ..surroundings import BOUND, CONFERENCE_OPTIONS, NETWORK_ID, channel_options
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


def has_users(options: Options) -> bool:
    """Tells whether several users send, in place of one source."""
    return bool(options.get("users", 1) > 1)


def streams_of(options: Options) -> int:
    """Returns the number of antennas that send, all users' together."""
    return int(options.get("users", 1) * options["tx_antennas"])


def code_of(options: Options) -> dict[str, Any]:
    """Returns the `code` and the `code_rate` in `options`, as blocks take them."""
    return {option.name: options.get(option.name, option.default) for option in (CODE, CODE_RATE)}


def most_bits(relay: str) -> int:
    """Returns the most bits a sample that a `relay` takes."""
    return {"modulo": 8, "bfp": 32}.get(relay, 16 if "@" in relay else 12)


def _usual_bits(options: Options) -> int:
    if options["relay"] == "bfp":
        return 18  # O-RAN's usual mantissa has 9.
    if options.get("conference_rate"):
        return min(most_bits(options["relay"]), 10)
    if traits_of(options).captures:
        return 6  # The channel of so short a burst costs more than a bit a sample.
    return min(RELAY_BITS[typical_modulation(options)], most_bits(options["relay"]))


def _usual_cfo(options: Options) -> str:
    simulated = CONVENTIONS.name in options
    no_model = traits_of(options).has_sizes or has_users(options)
    return "none" if simulated and no_model else "periodogram"


def _without_users(options: Options) -> float | None:
    return None if has_users(options) else 0.0


TRANSMIT = Option(
    "transmit",
    "A stream from each antenna (`spatial`), or one stream in Alamouti's code (`alamouti`), "
    "which needs no relay.",
    "spatial",
    choices=("spatial", "alamouti"),
    added=True,
    of_the_senders=True,
)
CODE = Option(
    "code",
    "Each frame's code: the (133, 171) `convolutional` code, LTE's `turbo` code or 5G's `ldpc`.",
    "convolutional",
    choices=("convolutional", "turbo", "ldpc"),
    added=True,
    of_the_senders=True,
)
CODE_RATE = Option(
    "code_rate",
    "The rate of the turbo or LDPC code. Rate control chooses its own.",
    "1/2",
    choices=("1/2", "1/3", "2/3", "3/4", "5/6"),
    added=True,
    of_the_senders=True,
)

OPTIONS = (
    CONVENTIONS,
    TRANSMIT,
    Option(
        "users",
        "Sources with one antenna, their own data and their own oscillators, which share the power "
        "that the SNR counts. On a link, several need OFDM. A testbed uses all that it has.",
        1,
        limits=(1, 4),
        added=True,
        of_the_senders=True,
        implies=(("tx_antennas", 1),),
    ),
    *OPEN_WAVEFORM_OPTIONS,
    CODE,
    CODE_RATE,
    *CONFERENCE_OPTIONS,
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
        "steps (`uniform`), a `trellis` code for many senders, O-RAN's block floating point "
        "(`bfp`), steps that wrap around (`modulo`), or those with each burst's own "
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
        "64QAM usually get 2, 4, 6, 7 and 10. The most is 12, or 8 for `modulo`. With `bfp` they "
        "are the two mantissas', usually 18. With rate control or Wi-Fi they are 16QAM's, and the "
        "others move with them.",
        _usual_bits,
        limits=(1, 32),
        unit="bits a sample",
        imposed=_own_bits,
        highest=lambda options: most_bits(options["relay"]),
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
        "The mean bits a sample of an `auto` relay, usually 3.5.",
        lambda options: 8.0 if options.get("conference_rate") else 3.5,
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
    Option(
        "turnaround_ms",
        "How long before a slot a further user must commit to it. That is 10,000 symbols or more.",
        40.0,
        limits=(1.0, 1000.0),
        unit="ms",
        in_simulate=False,
        imposed=_without_users,
        imposed_because="there is one source",
    ),
    Option(
        "stagger_ms",
        "By how much each user starts later than the one before it.",
        0.0,
        limits=(0.0, 60_000.0),
        unit="ms",
        in_simulate=False,
        of_the_senders=True,
        imposed=_without_users,
        imposed_because="there is one source",
    ),
    BOUND,
    NETWORK_ID,
    *channel_options(),
    RELAY_GAIN,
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
    refused: dict[str, Container[object]] = {
        "relay": INFORMED,
        "cfo": ("independent", "joint"),
        "transmit": ("alamouti",),
        "retransmit": ("on",),
        "modulation": ("auto",),
        "users": range(2, 5),
        "code": CODE.choices[1:],
    }
    waveform = options["waveform"] if traits_of(options).captures else "a waveform plug-in"
    for name, values in refused.items():
        if options.get(name) in values:
            raise OptionError(name, f"cannot be {options[name]} with {waveform}")
    if traits_of(options).captures and options.get(NETWORK_ID.name):
        raise OptionError(NETWORK_ID.name, f"cannot be set with {waveform}")


def _check_users(options: Options) -> None:
    link = CONVENTIONS.name not in options
    for name, wrong, problem in (
        ("transmit", is_alamouti(options), "cannot be alamouti"),
        ("tx_antennas", options["tx_antennas"] != 1, "must be 1"),
        ("modulation", adapts(options), "cannot be auto"),
        ("waveform", link and not traits_of(options).has_sizes, "must be ofdm on a link"),
        ("cfo", not link and options["cfo"] != "none", "must be none in a simulation"),
        ("cfo", options["cfo"] in ("independent", "joint"), f"cannot be {options['cfo']}"),
        ("gap_ms", options.get("gap_ms"), "must be 0"),
    ):
        if wrong:
            raise OptionError(name, f"{problem} with several users")
    # Each user's pilots lie on every third or fourth subcarrier, and must tell all echoes apart.
    if link and options["users"] > 2 and options["cyclic_prefix"] > options["fft_size"] // 8:
        raise OptionError("cyclic_prefix", "must be at most an eighth of the FFT for 3 or 4 users")


def check_bits(relay: str, bits: int) -> None:
    """Raises `OptionError` unless a `relay` takes so many `bits` a sample."""
    if bits > most_bits(relay):
        kind = "a plug-in" if "@" in relay else f"a {relay} relay"
        raise OptionError("relay_bits", f"must be at most {most_bits(relay)} for {kind}")
    if relay == "bfp" and bits % 2:
        raise OptionError("relay_bits", "must be even for bfp, since it counts two mantissas")


def check(options: Options) -> None:
    """Raises `OptionError` if the scheme cannot run with this combination of `options`."""
    if not traits_of(options).can_be_sent:
        _check_foreign_waveform(options)
    if has_users(options):
        _check_users(options)
    if options["code_rate"] != "1/2" and (options["code"] == "convolutional" or adapts(options)):
        reason = "rate control" if adapts(options) else "the convolutional code: try --code ldpc"
        raise OptionError("code_rate", f"cannot be {options['code_rate']} with {reason}")
    if is_alamouti(options) and options["tx_antennas"] != 2:
        raise OptionError("tx_antennas", "must be 2 for Alamouti's code")
    if is_alamouti(options) and options["detector"] != "ml":
        raise OptionError("detector", "must be ml for Alamouti's code, whose combiner is exact")
    if options["modulation"] == "256qam" and not is_alamouti(options):
        raise OptionError("modulation", "can be 256qam only with --transmit alamouti")
    if adapts(options) and options["tx_antennas"] != 2:
        raise OptionError("modulation", "can be auto only with two transmit antennas")
    if options["relay"] in INFORMED:
        vectors = 2 ** (dsp.bits_per_symbol(typical_modulation(options)) * streams_of(options))
        if vectors > 4096:
            problem = f"its cells allow no tree search, and {vectors:,} vectors are too many to try"
            raise OptionError("relay", f"cannot be {options['relay']} here: {problem}; use tsvq")
        if options["detector"] != "ml":
            raise OptionError("detector", f"must be ml for the cells of a {options['relay']} relay")
    check_bits(options["relay"], options["relay_bits"])


def estimator_for(cfo: str, use_relay: bool) -> str:
    """Returns the carrier offset estimator that a link's receivers run for the option `cfo`.

    They cannot know that there are no offsets, so `none` gives `periodogram`. Without `use_relay`,
    `joint` gives `independent`.
    """
    if cfo == "none":
        return "periodogram"
    return "independent" if cfo == "joint" and not use_relay else cfo

# SPDX-License-Identifier: GPL-3.0-or-later
"""The nodes of the virtual-MIMO link, and the stages of its relay and its destination."""

from ..schemes.virtual_mimo.options import OPTIONS as MIMO
from . import shared as s
from .declaration import Block, Parameter, Port

_JOINT = "cfo == 'joint'"
_OFFSET = (
    Parameter(
        "cfo",
        "CFO Estimator",
        "`periodogram` takes the peak of the known symbols' spectrum, and `independent` the "
        "phase of the pilots' lag correlation J. `joint` adds up all receivers' J, and all must "
        "then choose it.",
        choices={
            "periodogram": "Periodogram",
            "independent": "McKeown, independent",
            "joint": "McKeown, joint",
        },
        shown=True,
    ),
    s.CLOCK_SYNC.but(when=_JOINT),
    s.SYNC_ERROR.but(when=_JOINT),
    s.RATE,
)
_WAVEFORM = (
    s.WAVEFORM.but(
        text=f"{s.WAVEFORM.text} `wifi` takes 20 Msample/s, and the destination's bytes are then a "
        "pcap file. Python also takes a `coop.Waveform` or FILE.py:Class.",
        choices={"single-carrier": "Single carrier", "ofdm": "OFDM", "wifi": "Wi-Fi"},
        shown="waveform != 'single-carrier'",
        checks=["waveform == 'single-carrier' or samples_per_symbol == 2"],
        when="not front_end",
        code="${front_end} or '${waveform}'",
    ),
    Parameter(
        "front_end",
        "Waveform Plug-in",
        "Your own receiver for other people's bursts, as FILE.py:Class.",
        shown="front_end",
        default="",
        only="grc",
    ),
)
_TSVQ = "relay == 'tsvq' and not plugin"
_RELAY_BACK = f"(({_JOINT}) + (relay in ('modulo', 'auto') and not plugin))"
_BACK = f"(({_JOINT}) + estimates)"

NODES: tuple[Block, ...] = (
    Block(
        "virtual_mimo_source",
        "Virtual MIMO Source",
        "Cuts bytes into frames, encodes them, and sends them in bursts from several antennas.",
        (
            *s.MIMO_FORMAT,
            s.FRAMES.but(
                when="waveform != 'ofdm'",
                code="${ofdm_frames if waveform == 'ofdm' else frames_per_burst}",
            ),
            s.FRAME_SYMBOLS,
            s.RATE,
            s.ANTENNAS.but(
                checks=["transmit != 'alamouti' or (antennas == 2 and frame_symbols % 2 == 0)"]
            ),
            s.WAVEFORM,
            *s.OFDM_SIZES,
            s.FRAMES.but(
                name="ofdm_frames", text="", default=64, when="waveform == 'ofdm'", only="grc"
            ),
            s.FEEDBACK,
            s.GAP,
            *s.CODE,
        ),
        [s.BYTES_IN],
        [
            Port(
                "tx",
                "complex",
                "One antenna's samples, for a `radio_channel` or a `burst_timer`.",
                "antennas",
            )
        ],
        settings=["set_longest_gap(${longest_gap})"],
    ),
    Block(
        "virtual_mimo_user",
        "Virtual MIMO User",
        "One of several single-antenna sources, which send their own bytes at once with OFDM.\n\n"
        "The first user sends in every slot, if only a beacon. The others listen to it, and take "
        "its timing and its carrier.",
        (
            s.USER.but(shown=True, checks=["user < users"]),
            s.USERS.but(limits=(2, 4)),
            s.MODULATION,
            *s.CODE,
            Parameter(
                "turnaround",
                "Turnaround (symbols)",
                "How long before a slot a further user must commit to it. All must agree.",
                (10_000, 2_000_000),
                dtype="real",
            ),
            Parameter(
                "start",
                "Start (symbols)",
                "How much later than it could this user begins.",
                (0, 10**9),
                dtype="real",
            ),
            s.CLOCK,
            s.LOOP_DELAY.but(when="user"),
            Parameter("symbol_rate", "Symbol Rate (Hz)", "Half the sample rate.", (1, 10**10)),
            s.FRAMES.but(text="The frames in a burst.", default=None),
            s.FRAME_SYMBOLS,
            *(each.but(when="") for each in s.OFDM_SIZES),
            s.FEEDBACK,
        ),
        [s.BYTES_IN, s.RX.but(text="What a further user hears of the first.", when="user")],
        [
            s.TX.but(
                text=f"{s.TX.text} Set that block's slot to the attribute `slot`, which only the "
                "first user has above 0."
            )
        ],
    ),
    Block(
        "virtual_mimo_relay",
        "Virtual MIMO Relay",
        "Finds the source's bursts, estimates its channel, and quantises the data symbols for "
        "the conference link to the destination.",
        (
            Parameter(
                "relay",
                "Quantizer",
                "`voronoi` searches a whole codebook that is designed for the channel, and "
                "`tsvq` a tree, which is faster. `uniform` has equal steps, `trellis` suits many "
                "senders, and `bfp` is O-RAN's block floating point. `modulo` saves bits "
                "by what the destination has heard, and `auto` also chooses the bits for each "
                "burst. `ideal` does not compress. Python also takes a `coop.Quantizer` or "
                "FILE.py:Class.",
                choices={
                    "tsvq": "TSVQ",
                    "voronoi": "Voronoi",
                    "uniform": "Uniform",
                    "trellis": "Trellis-coded",
                    "bfp": "Block floating point",
                    "modulo": "Modulo",
                    "auto": "Automatic",
                    "ideal": "None (ideal)",
                },
                shown=True,
                when="not plugin",
                code="${plugin} or '${relay}'",
            ),
            Parameter(
                "plugin",
                "Plug-in",
                "Your own quantiser, as FILE.py:Class.",
                shown="plugin",
                default="",
                only="grc",
            ),
            Parameter.of(
                MIMO,
                "relay_bits",
                "Bits/Sample",
                shown=True,
                when="not coop._fixes_bits(plugin) if plugin else relay not in ('ideal', 'auto')",
                checks=[
                    "relay_bits <= (16 if plugin else {'modulo': 8, 'bfp': 32}.get(relay, 12))",
                    "plugin or relay != 'bfp' or relay_bits % 2 == 0",
                ],
            ),
            s.MIDDLE_BITS.but(when=_TSVQ),
            s.SPLIT.but(when=_TSVQ),
            s.COMPRESSION_NOISE.but(when="plugin or relay not in ('modulo', 'auto', 'ideal')"),
            *_OFFSET,
            Parameter.of(
                MIMO,
                "conference_bits",
                "Mean Bits/Sample",
                shown=True,
                when="relay == 'auto' and not plugin",
            ),
            s.NODE.but(limits=(1, 255)),
            *_WAVEFORM,
            Parameter(
                "link_rate",
                "Link Rate (bits/symbol)",
                "The conference link's rate over the symbol rate, or 0 for no limit. The relay "
                "lowers its bits until its messages fit.",
                (0, 1000),
                shown="link_rate",
                when="plugin or relay != 'ideal'",
                default=0.0,
                only="grc",
            ),
        ),
        [
            s.RX,
            Port(
                "back",
                "byte",
                "The destination's J if the estimator is joint, and then its channel estimates "
                "for a `modulo` or `auto` relay.",
                f"max({_RELAY_BACK}, 1)",
                when=_RELAY_BACK,
            ),
        ],
        [
            Port(
                "conf",
                "byte",
                "The compressed samples, for the destination or a `conference_sender`.",
            ),
            Port("sym", "complex", "The data symbols before quantisation.", optional=True),
            s.CODEBOOK,
            Port("J", "byte", "With the joint estimator, the lag correlations.", when=_JOINT),
        ],
        settings=["set_link_rate(${link_rate})"],
    ),
    Block(
        "virtual_mimo_destination",
        "Virtual MIMO Destination",
        "Separates the source's streams, with each relay's samples as those of a further "
        "antenna. It learns the modulation and the relays' quantisers from what it receives.",
        (
            Parameter(
                "relays",
                "Relays",
                "The number of relays.",
                (0, 7),
                shown=True,
                checks=[f"relays or not {_JOINT}"],
            ),
            Parameter(
                "compare",
                "Also Decode Alone",
                "Shows what the relays gain, at the cost of a second decoder.",
                choices=s.YES_NO,
                shown=True,
            ),
            *_OFFSET,
            s.ITERATIONS,
            Parameter(
                "estimates",
                "Give Estimates",
                "Gives the channel estimates that modulo and automatic relays need.",
            ),
            s.SYMBOL_RATE,
            s.LIST_SIZE,
            s.DETECTOR,
            s.RELAYS_PLUGIN.but(when="relays"),
            *_WAVEFORM,
            s.FEEDBACK,
            s.USERS.but(checks=["users == 1 or waveform == 'ofdm'"]),
            s.TIMING_LINK.but(when="users > 1"),
        ),
        [
            s.RX,
            Port(
                "conf",
                "byte",
                "A relay's messages, directly or through a `conference_receiver`.",
                "max(relays, 1)",
                when="relays",
            ),
            Port(
                "J",
                "byte",
                "With the joint estimator, a relay's lag correlations.",
                "max(relays, 1)",
                when=_JOINT,
            ),
        ],
        [
            s.BYTES_OUT.but(text=f"{s.BYTES_OUT.text} Each user has its own.", count="users"),
            Port(
                "sym",
                "complex",
                "Its own data symbols, in which the streams are still mixed.",
                optional=True,
            ),
            s.FER,
            Port(
                "alone",
                "float",
                "With `compare`, the same without the relays.",
                optional=True,
                when="compare",
            ),
            Port(
                "back",
                "byte",
                "For every relay, after all the outputs above: J if the estimator is joint, and "
                "then any `estimates`.",
                f"max({_BACK}, 1)",
                when=_BACK,
            ),
        ],
    ),
)

_BITS = Parameter("bits", "Bits/Sample", "The bits for each complex sample.", (1, 12), shown=True)
_INDICES = Port("index", "short", "Each sample's index, for a `conference_packer`.")
_QUANTIZED = [s.SYMBOLS], [_INDICES, s.CODEBOOK]

RELAY: tuple[Block, ...] = (
    Block(
        "uniform_quantizer",
        "Uniform Quantizer",
        "Rounds real and imaginary parts in equal steps, of the best size for a Gaussian signal "
        "of the burst's power.",
        (_BITS, s.COMPRESSION_NOISE),
        *_QUANTIZED,
    ),
    Block(
        "voronoi_quantizer",
        "Voronoi Quantizer",
        "Designs a codebook for each burst's channel by the LBG algorithm, and takes each "
        "sample's nearest codeword.",
        (_BITS, s.COMPRESSION_NOISE),
        *_QUANTIZED,
    ),
    Block(
        "tsvq_quantizer",
        "TSVQ Quantizer",
        "Designs a codebook for each burst's channel, and searches it as a tree: two bits give "
        "the quadrant, the middle bits a group, and the rest the nearest codeword in it.",
        (
            _BITS,
            s.MIDDLE_BITS.but(name="middle_bits", shown=True),
            s.SPLIT.but(name="split"),
            s.COMPRESSION_NOISE,
        ),
        *_QUANTIZED,
    ),
    Block(
        "relay_quantizer",
        "Relay Quantizer",
        "Compresses with a quantiser that you choose by name, which may be your own.",
        (
            Parameter(
                "quantizer",
                "Quantizer",
                "`uniform`, `voronoi`, `tsvq`, `trellis`, `bfp`, or a `coop.Quantizer` or "
                "FILE.py:Class. A destination in another flowgraph must name the same plug-in.",
                shown=True,
            ),
            _BITS.but(
                limits=(1, 32), when="'.py' not in quantizer or not coop._fixes_bits(quantizer)"
            ),
            s.COMPRESSION_NOISE,
        ),
        *_QUANTIZED,
    ),
    Block(
        "modulo_quantizer",
        "Modulo Quantizer",
        "A Wyner-Ziv quantiser. It sends each sample's place in a repeating grid, and the "
        "destination's own samples settle which repetition is meant. Without the destination's "
        "estimate, a burst goes through TSVQ.",
        (
            _BITS.but(limits=(1, 8), when="not mean_bits"),
            Parameter(
                "mean_bits",
                "Mean Bits (0: fixed)",
                "A budget of 0.5 to 8 bits a sample, within which each burst gets 0 to 8. With "
                "0, all get `bits`.",
                shown=True,
                checks=["mean_bits == 0 or 0.5 <= mean_bits <= 8"],
            ),
            Parameter(
                "other_bytes",
                "Other Bytes/Burst",
                "What else the relay sends for each burst, which the budget covers too.",
                (0, 1000),
                when="mean_bits",
            ),
        ),
        [
            s.SYMBOLS.but(label="in"),
            Port("estimates", "byte", "The messages of the destination's `estimate_packer`."),
        ],
        [_INDICES.but(label="out")],
    ),
    Block(
        "conference_packer",
        "Conference Packer",
        "Packs a burst's samples, channel estimate and noise variances into one conference "
        "message.",
        (
            Parameter(
                "quantized",
                "Quantized Input",
                "Whether a quantiser comes first. Otherwise each symbol costs 64 bits.",
                choices=s.YES_NO,
                shown=True,
            ),
            s.NODE,
        ),
        [
            Port(
                "in",
                "${ 'short' if quantized else 'complex' }",
                "A quantiser's indices, or data symbols.",
            )
        ],
        [s.MESSAGES],
    ),
    Block(
        "conference_unpacker",
        "Conference Unpacker",
        "Rebuilds a relay's samples, with the codebook that the channel in its message gives. A "
        "malformed message is counted and skipped.",
        [s.RELAYS_PLUGIN],
        [s.MESSAGES],
        [Port("sym", "complex", "The relay's data symbols, for a detector.")],
    ),
    Block(
        "estimate_packer",
        "Estimate Packer",
        "Packs the destination's channel estimate of each burst into a message for a "
        "`modulo_quantizer`.",
        [s.NODE],
        [s.SYMBOLS.but(label="in")],
        [s.MESSAGES.but(label="out")],
    ),
)

_BRANCHES = Port(
    "sym",
    "complex",
    "A receiver's data symbols: first the destination's own, and then those of each "
    "`conference_unpacker`.",
    "inputs",
)
_ESTIMATED = s.BURST.but(text="The same burst, with the estimate in its tag.")

RECEIVE: tuple[Block, ...] = (
    Block(
        "periodogram_cfo_estimator",
        "Periodogram CFO Estimator",
        "Takes the nearest peak in the spectrum of a burst's known symbols as its CFO. A "
        "`burst_synchronizer` does the same, so this is needed only after a block that changes "
        "the symbols or the estimate.",
        [],
        [s.BURST],
        [_ESTIMATED],
    ),
    Block(
        "mckeown_cfo_estimator",
        "McKeown CFO Estimator",
        "Estimates the CFO from the pilots' lag correlation J = sum of y[k+L] conj(y[k]), whose "
        "phase is 2 pi L times the offset in cycles per symbol. A short lag gives the range, and "
        "a long one the precision.",
        [s.NODE.but(shown=True)],
        [s.BURST],
        [
            _ESTIMATED,
            Port(
                "J",
                "byte",
                "J at both lags, for another receiver's `joint_cfo_combiner`.",
                optional=True,
            ),
        ],
    ),
    Block(
        "joint_cfo_combiner",
        "Joint CFO Combiner",
        "Estimates the CFO from the sum of several receivers' lag correlations. A burst for "
        "which no other's comes keeps its own estimate.",
        (
            s.CLOCK_SYNC.but(shown=True),
            s.SYNC_ERROR,
            Parameter("peers", "Peers", "The number of other receivers.", (1, 7)),
        ),
        [
            s.BURST.but(text="The bursts of this node's `mckeown_cfo_estimator`."),
            Port("J", "byte", "Another receiver's lag correlations.", "peers"),
        ],
        [_ESTIMATED],
    ),
    Block(
        "ml_detector",
        "ML Detector",
        "Separates the streams by max-log maximum likelihood. It lines its inputs up, weights "
        "each by its thermal and quantisation noise, and uses those that have the burst.",
        [s.RECEIVERS],
        [_BRANCHES],
        [s.LLRS],
    ),
    Block(
        "mimo_detector",
        "MIMO Detector",
        "Does what an `ml_detector` does, with a choice of algorithm.",
        (s.DETECTOR.but(shown=True), s.RECEIVERS, s.LIST_SIZE),
        [_BRANCHES],
        [s.LLRS],
    ),
    Block(
        "iterative_decoder",
        "Iterative Decoder",
        "Detects, deinterleaves and decodes. When a frame fails, the decoder's knowledge goes "
        "back to the detector, and both try again.",
        (s.RECEIVERS.but(label="Inputs"), s.ITERATIONS, s.SYMBOL_RATE, s.LIST_SIZE, s.DETECTOR),
        [_BRANCHES.but(label="in")],
        [s.DECODED],
    ),
)

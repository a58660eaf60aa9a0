# SPDX-License-Identifier: GPL-3.0-or-later
"""The stages that the schemes share: frames, codes, bursts and their reception."""

from . import shared as s
from .declaration import Block, Parameter, Port

_LTE_BITS = "\"coop.dsp.bits_per_symbol('%s')\" % modulation"
_OFDM = "${%s if waveform == 'ofdm' else 0}"

TRANSMIT: tuple[Block, ...] = (
    Block(
        "burst_framer",
        "Burst Framer",
        "Cuts bytes into scrambled frames with a 32-bit CRC, and groups those into numbered "
        "bursts. Later blocks read the format from a tag on a burst's first item. Zeros fill the "
        "last frame.",
        (
            *(each.but(only="grc") if each.name == "transmit" else each for each in s.MIMO_FORMAT),
            s.FRAMES.but(
                when="structure != 'listen'",
                code=f"${{{_LTE_BITS} if structure == 'listen' else frames_per_burst}}",
            ),
            s.FRAME_SYMBOLS.but(
                when="structure != 'listen'",
                code=f"${{'12288 // ' + {_LTE_BITS} if structure == 'listen' else frame_symbols}}",
            ),
            Parameter(
                "structure",
                "Structure",
                "`mimo` is for virtual MIMO, `group` for Alamouti and clusters, `single` for "
                "quantize-and-forward, and `listen` for SC-FDE, whose frames are fixed.",
                choices={
                    "mimo": "Two antennas",
                    "group": "Group of senders",
                    "single": "Single antenna, turbo",
                    "listen": "LTE blocks",
                },
            ),
            Parameter(
                "senders",
                "Senders",
                "The nodes that send together: up to 2, or with BPSK 8.",
                shown=True,
                when="structure == 'group'",
                checks=[
                    "1 <= senders <= (1 if structure != 'group' else 8 if modulation == 'bpsk' "
                    "else 2)"
                ],
            ),
            s.ANTENNAS.but(
                when="structure == 'mimo'",
                checks=[
                    "antennas == 2 or structure == 'mimo'",
                    "transmit != 'alamouti' or (structure == 'mimo' and antennas == 2 and "
                    "frame_symbols % 2 == 0)",
                ],
            ),
            s.WAVEFORM.but(
                default="single-carrier",
                only="grc",
                checks=["waveform != 'ofdm' or (structure in ('mimo', 'group') and senders <= 2)"],
            ),
            s.OFDM_SIZES[0].but(
                text=f"{s.OFDM_SIZES[0].text} In Python, 0 is a single carrier.",
                default=512,
                code=_OFDM % "fft_size",
            ),
            s.OFDM_SIZES[1].but(code=_OFDM % "cyclic_prefix"),
            Parameter(
                "alamouti",
                "",
                "Whether two antennas send one stream in Alamouti's code.",
                code="${transmit == 'alamouti'}",
                only="python",
            ),
            s.CODE[0].but(checks=["code == 'convolutional' or structure == 'mimo'"]),
            s.CODE[1],
            s.USERS.but(checks=["users == 1 or (structure == 'mimo' and waveform == 'ofdm')"]),
            s.USER.but(when="users > 1", checks=["user < users"]),
        ),
        [s.BYTES_IN],
        [s.BITS],
    ),
    Block(
        "frame_encoder",
        "Frame Encoder",
        "Encodes and interleaves each frame in the code that its burst's tag names. An "
        "`iterative_decoder` undoes that.",
        [],
        [s.BITS],
        [s.CODED],
    ),
    Block(
        "convolutional_encoder",
        "Convolutional Encoder",
        "Encodes each frame with the rate-1/2 code whose octal generators are 133 and 171, and "
        "six tail bits.",
        [],
        [s.BITS],
        [s.CODED],
    ),
    Block(
        "bit_interleaver",
        "Bit Interleaver",
        "Shuffles the coded bits of each frame in a fixed pseudo-random order.",
        [],
        [s.CODED],
        [s.CODED],
    ),
    Block(
        "symbol_mapper",
        "Symbol Mapper",
        "Gray-maps bits to points of unit mean energy, in the modulation of the burst's tag.",
        [],
        [s.CODED],
        [s.stream("The symbols. Successive ones belong to successive antennas.", "sym")],
    ),
    Block(
        "burst_shaper",
        "Burst Shaper",
        "Adds a preamble, a header and pilots, and shapes OFDM symbols or root-raised-cosine "
        "pulses with a roll-off of 0.35. Each antenna's mean power is 12 dB below full scale.",
        (s.RATE, s.ANTENNAS.but(text="As many as the `burst_framer` has.")),
        [s.stream("Bursts from a `symbol_mapper`.", "sym")],
        [Port("tx", "complex", "One antenna's samples.", "antennas")],
    ),
)

RECEIVE: tuple[Block, ...] = (
    Block(
        "burst_synchronizer",
        "Burst Synchronizer",
        "Finds bursts, reads their headers, and samples every symbol. It copes with a CFO of "
        "0.055 cycles per symbol, and with a clock that is 200 ppm off.",
        (
            s.RATE,
            Parameter(
                "listen",
                "Listen To",
                "The bursts to find: `mimo` for virtual MIMO, `group` for Alamouti, `source` and "
                "`relay` for the hops of quantize-and-forward, and `packets` for a cluster. "
                "`leader` gives a follower only their timing.",
                choices={
                    "mimo": "Two-antenna source",
                    "group": "Group of senders",
                    "source": "Single source",
                    "relay": "Its relay",
                    "leader": "Leader's preambles",
                    "packets": "Group's lone packets",
                },
                checks=["waveform != 'ofdm' or listen in ('mimo', 'group', 'leader')"],
            ),
            Parameter(
                "earlier",
                "Earlier By (symbols)",
                "Subtracted from each burst's time. A relay's delay lines its copy up with the "
                "source's burst.",
                (0, 10**9),
                shown=True,
                when="listen == 'relay' or relay > 0",
            ),
            s.WAVEFORM,
            Parameter(
                "relay",
                "Relay's Number",
                "Above 0, it finds only the bursts to which a `relay_scheduler` gave that number.",
                (0, 7),
                when="listen in ('group', 'packets')",
            ),
        ),
        [s.RX],
        [
            s.BURST.but(
                text="Every symbol of each burst, without DC and at unit power. The CFO is still "
                "in them, and its estimate is in the tag."
            )
        ],
    ),
    Block(
        "channel_estimator",
        "Channel Estimator",
        "Removes the CFO that the burst's tag gives, follows the phase noise by the pilots, and "
        "estimates the channel.",
        [],
        [s.BURST],
        [
            s.stream(
                "The data symbols. Their tag has each antenna's gain, and the noise variance.",
                "sym",
            )
        ],
    ),
    Block(
        "llr_deinterleaver",
        "LLR Deinterleaver",
        "Undoes a `bit_interleaver`. The soft values of GNU Radio's own decoders have the "
        "opposite sign.",
        [],
        [s.LLRS],
        [s.LLRS],
    ),
    Block(
        "viterbi_decoder",
        "Viterbi Decoder",
        "Decodes the frames of a `convolutional_encoder`, from LLRs on any scale.",
        [],
        [s.LLRS],
        [s.DECODED],
    ),
    Block(
        "burst_deframer",
        "Burst Deframer",
        "Undoes a `burst_framer`, and drops the frames that fail their CRC.",
        [
            Parameter(
                "window",
                "FER Window (frames)",
                "The frames over which the error rate is averaged.",
                (1, 10**9),
            ),
            s.USERS,
        ],
        [s.BITS],
        [s.BYTES_OUT.but(count="users"), s.FER],
    ),
)

_TURBO = (
    Parameter(
        "block_size",
        "Block Size (bits)",
        "One of LTE's 188 sizes.",
        (40, 6144),
        shown=True,
        checks=[
            "block_size % (8 if block_size <= 512 else 16 if block_size <= 1024 else 32 if "
            "block_size <= 2048 else 64) == 0"
        ],
    ),
    Parameter(
        "polynomials",
        "Polynomials",
        "`lte` has the octal feedback polynomial 13 and the forward polynomial 15, and `swapped` "
        "the reverse.",
        choices={"lte": "LTE (feedback 13)", "swapped": "Swapped (feedback 15)"},
    ),
    Parameter(
        "terminated",
        "Terminated",
        "Adds twelve tail bits, which return the encoders to their zero state.",
        choices=s.YES_NO,
    ),
    Parameter(
        "puncture",
        "Puncture",
        "Keeps one parity bit in this many: 1 gives the rate 1/3, and 2 the rate 1/2.",
        (1, 64),
        shown=True,
    ),
    Parameter(
        "coded_bits",
        "Rate Match To (bits)",
        "A codeword's length after LTE's rate matching, or 0 for none. It needs `puncture` at 1.",
        (0, 2**20),
        shown=True,
        checks=["puncture == 1 or coded_bits == 0"],
    ),
    Parameter(
        "crc",
        "CRC",
        "Makes a block's last 24 bits a CRC. The decoder then stops once it holds, removes it, "
        "and tags the block with crc_ok.",
        choices=s.YES_NO,
        shown=True,
    ),
)
_PLAIN_BITS = Port("bits", "byte", "Bits, one in each byte.")

CODING: tuple[Block, ...] = (
    Block(
        "turbo_encoder",
        "Turbo Encoder",
        "Encodes a plain stream with LTE's turbo code, in any flowgraph. Zeros fill the last "
        "block.",
        _TURBO,
        [_PLAIN_BITS],
        [_PLAIN_BITS],
    ),
    Block(
        "turbo_decoder",
        "Turbo Decoder",
        "Decodes the stream of a `turbo_encoder` with the same settings by the max-log "
        "algorithm, from LLRs on any scale.",
        (
            *_TURBO,
            Parameter("iterations", "Iterations", "The most for a block.", (1, 100), shown=True),
        ),
        [s.LLRS],
        [_PLAIN_BITS],
    ),
)

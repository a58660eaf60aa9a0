# SPDX-License-Identifier: GPL-3.0-or-later
"""The nodes and stages of the amplify-and-forward link with SC-FDE."""

from ..schemes.af_scfde.options import OPTIONS
from . import shared as s
from .declaration import Block, Parameter, Port

_PAIRING = Parameter.of(OPTIONS, "pairing", "Pairing", "Adjacent blocks", "A TTI apart", shown=True)
_RECEIVER = Parameter.of(
    OPTIONS,
    "receiver",
    "Receiver",
    "Soft cancellation",
    "Joint 2x2 MMSE",
    "Two stages",
    "One stage",
    "Plain",
    shown=True,
)
_TURNAROUND = Parameter(
    "turnaround",
    "Turnaround (symbols)",
    "The relay's least time from hearing a burst to sending it on. It must cover the delay "
    "through host and radio, and source and relay must agree.",
    (1, 16_000_000),
    shown=True,
)
_VIEWS = (
    Port("first", "complex", "The data symbols after the equaliser's first stage.", optional=True),
    Port("second", "complex", "Those after the second stage.", optional=True),
    Port("last", "complex", "Those after the last iteration.", optional=True),
    Port(
        "relayed",
        "float",
        "The response of the path through the relay in dB, as 512 numbers a burst from minus to "
        "plus half the symbol rate.",
        optional=True,
    ),
    Port("direct", "float", "That of the direct path.", optional=True),
)

NODES: tuple[Block, ...] = (
    Block(
        "af_scfde_source",
        "SC-FDE Source",
        "Sends one half of a space-time code for the relay to store, and later the other half "
        "while the relay sends the first.",
        (
            s.MODULATION.but(choices={name: name.upper() for name in ("qpsk", "16qam", "64qam")}),
            _PAIRING,
            _TURNAROUND,
            s.RATE,
            s.FEEDBACK,
        ),
        [s.BYTES_IN],
        [s.slotted("coop.af_scfde_period")],
    ),
    Block(
        "af_scfde_relay",
        "SC-FDE Relay",
        "Stores each burst that is meant for it, scales it to full power, and sends it on later.",
        (_TURNAROUND, s.RATE, s.LOOP_DELAY),
        [s.RX],
        [s.TX],
    ),
    Block(
        "af_scfde_destination",
        "SC-FDE Destination",
        "Estimates the direct path and the path through the relay, equalises them, and decodes. "
        "Either path alone is enough.",
        (
            _RECEIVER,
            _PAIRING,
            s.RATE,
            Parameter(
                "views",
                "Views",
                "Adds the outputs after the first, which are for displays.",
                default=True,
            ),
            s.TIMING_LINK,
            s.FEEDBACK,
        ),
        [s.RX],
        [s.BYTES_OUT, *(port.but(when="views") for port in (*_VIEWS, s.FER))],
    ),
)

_PERIODS = Parameter(
    "periods",
    "Delay (periods)",
    "How long source and relay hold a burst, in periods of 33,024 symbols. The two must agree.",
    (1, 500),
    shown=True,
)
_SAMPLES = s.stream("A burst's samples, from an `scfde_synchronizer`.")
_BLOCKS = s.stream("A burst's 28 blocks of symbols, from an `scfde_sampler`.")
_TAPS = "[${taps}, ${second_taps}][:${branches}]"

STAGES: tuple[Block, ...] = (
    Block(
        "transport_encoder",
        "Transport Encoder",
        "Encodes each frame of 9,144 bits as an LTE transport block: CRCs, two code blocks, the "
        "turbo code at rate 3/4, and an interleaver. The `burst_framer` needs the structure of "
        "LTE blocks.",
        [],
        [s.BITS.but(label="in")],
        [s.CODED.but(label="out")],
    ),
    Block(
        "time_reversal_encoder",
        "Time-Reversal Encoder",
        "Applies a space-time code to whole blocks, so that it works through echoes. Of each "
        "pair, one path repeats the other's block, conjugated and reversed in time.",
        [_PAIRING],
        [s.stream("Bursts of 12,288 symbols.")],
        [
            s.stream(
                "The relay's half and then the source's. Each has 28 blocks of 512 symbols with "
                "prefixes of 36, and four of those are known.",
                "out",
            )
        ],
    ),
    Block(
        "scfde_shaper",
        "SC-FDE Shaper",
        "Shapes the source's two slots of a period: the relay's half of the code, and its own "
        "half of an earlier burst.",
        (_PERIODS, s.RATE),
        [s.stream("Both halves, from a `time_reversal_encoder`.")],
        [s.TX.but(label="out")],
    ),
    Block(
        "scfde_synchronizer",
        "SC-FDE Synchronizer",
        "Finds SC-FDE bursts, even through strong echoes, and reads their headers and carrier "
        "offsets.",
        (
            Parameter(
                "bursts",
                "Bursts",
                "The slot in which source and relay send together (`cooperate`), or the source "
                "alone (`listen`).",
                choices={"cooperate": "For the destination", "listen": "For the relay"},
                shown=True,
            ),
            s.RATE,
        ),
        [s.RX.but(label="in")],
        [s.stream("Each burst's samples as they came.", "out")],
    ),
    Block(
        "scfde_amplifier",
        "SC-FDE Amplifier",
        "Scales a burst to full power, gives it a new preamble and header, and times it for the "
        "slot that source and relay share.",
        (_PERIODS, s.RATE, s.LOOP_DELAY),
        [_SAMPLES],
        [s.TX.but(label="out")],
    ),
    Block(
        "scfde_sampler",
        "SC-FDE Sampler",
        "Samples a burst once a symbol, without DC, the common carrier offset or the clock's "
        "drift. It takes the timing that leaves the least echo outside the prefix.",
        [s.RATE],
        [_SAMPLES],
        [s.stream("Its 28 blocks of symbols.", "out")],
    ),
    Block(
        "scfde_decoder",
        "SC-FDE Decoder",
        "Estimates both paths from the known blocks, equalises them in the frequency domain, and "
        "decodes. Connect its outputs from the top, without gaps.",
        (_RECEIVER, _PAIRING),
        [_BLOCKS],
        [s.DECODED, *_VIEWS],
    ),
    Block(
        "scfde_channel_estimator",
        "SC-FDE Channel Estimator",
        "Estimates the channel and removes the CFO, for a node that decodes the source's first "
        "slot without a relay.",
        [],
        [_BLOCKS],
        [s.stream("The same blocks with the taps in their tag, for an `mmse_fde`.", "out")],
    ),
    Block(
        "mmse_fde",
        "MMSE FDE",
        "Equalises any single-carrier stream with a cyclic prefix, in the frequency domain. "
        "After an `scfde_channel_estimator`, it takes the taps and the noise variance from each "
        "burst's tag.",
        (
            Parameter(
                "block_size", "Block Size (symbols)", "Without the prefix.", (1, 65_536), shown=True
            ),
            Parameter(
                "prefix",
                "Cyclic Prefix (symbols)",
                "Taps beyond it count as noise.",
                shown=True,
                checks=["0 <= prefix <= block_size"],
            ),
            Parameter(
                "branches",
                "Branches",
                "The received copies to combine.",
                choices={1: "1", 2: "2"},
                shown=True,
                default=1,
                only="grc",
            ),
            Parameter(
                "taps",
                "Taps",
                "The impulse response, with a gain for each symbol of delay. Python takes a list "
                "of those for several branches.",
                shown=True,
                dtype="complex_vector",
                default="[1]",
                code=_TAPS,
                checks=["len(taps) <= block_size"],
            ),
            Parameter(
                "second_taps",
                "Second Taps",
                "Those of the second branch.",
                shown=True,
                when="branches == 2",
                dtype="complex_vector",
                default="[1]",
                only="grc",
            ),
            Parameter(
                "noise_variance",
                "Noise Variance",
                "For symbols of unit energy, such as 0.01 at an SNR of 20 dB.",
                shown=True,
                default=0.01,
                checks=["noise_variance >= 0"],
            ),
        ),
        [
            Port(
                "in",
                "complex",
                "A branch at one sample a symbol, starting with a prefix.",
                "branches",
            )
        ],
        [
            s.stream("The equalised symbols, without prefixes or bias.", "out"),
            Port("variance", "float", "The variance of each symbol's error.", optional=True),
        ],
        callbacks=[f"set_channel({_TAPS}, ${{noise_variance}})"],
    ),
    Block(
        "transport_decoder",
        "Transport Decoder",
        "Undoes the time reversal of the source's first slot, and decodes its transport blocks.",
        [_PAIRING],
        [s.stream("The equalised blocks, from an `mmse_fde`.")],
        [s.DECODED, s.DETECTED],
    ),
)

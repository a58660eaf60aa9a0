# SPDX-License-Identifier: GPL-3.0-or-later
"""The nodes and stages of the quantize-and-forward link."""

from . import shared as s
from .declaration import Block, Parameter, Port

_FORWARDING = {"quantize": "Quantize", "amplify": "Amplify", "decode": "Decode"}
_BITS = Parameter(
    "relay_bits",
    "Bits/Symbol (Q)",
    "The bits that the relay keeps of each phase. Relay and destination must agree.",
    (1, 8),
    shown=True,
    when="relay == 'quantize'",
)
_TURNAROUND = Parameter(
    "turnaround",
    "Turnaround (symbols)",
    "The relay's least time from hearing a burst to sending it on. It must cover the delay "
    "through host and radio, and relay and destination must agree.",
    (10_000, 1_000_000),
    shown=True,
)
_RECEIVER = Parameter(
    "receiver",
    "Receiver",
    "`pilot` keeps the pilots' estimate. `em` updates it, and takes the relay's quantisation for "
    "noise. `em-exact` also models the quantiser.",
    choices={"em-exact": "EM, exact likelihood", "em": "EM", "pilot": "Pilots only"},
    shown=True,
)
_VIEWS = (
    Port("first", "complex", "The symbols as first combined.", optional=True),
    Port(
        "last",
        "complex",
        "The symbols that the decoder expects after its last iteration.",
        optional=True,
    ),
    Port("iterations", "float", "The iterations of each burst, up to 12.", optional=True),
)

NODES: tuple[Block, ...] = (
    Block(
        "quantize_forward_source",
        "QF Source",
        "Frames its bytes, encodes them with a turbo code, and leaves a slot for the relay after "
        "each burst.",
        (
            s.MODULATION.but(choices={name: name.upper() for name in ("bpsk", "qpsk", "8psk")}),
            s.RATE,
            s.FEEDBACK,
        ),
        [s.BYTES_IN],
        [s.slotted("coop.quantize_forward_period")],
    ),
    Block(
        "quantize_forward_relay",
        "QF Relay",
        "Forwards each of the source's bursts in a later slot.",
        (
            Parameter(
                "relay",
                "Relay",
                "`quantize` sends each symbol's rounded phase, and `amplify` the symbols with "
                "their noise. `decode` sends a clean copy, or nothing if a CRC fails.",
                choices=_FORWARDING,
                shown=True,
            ),
            _BITS,
            _TURNAROUND,
            s.RATE,
            s.LOOP_DELAY,
        ),
        [s.RX],
        [s.TX],
    ),
    Block(
        "quantize_forward_destination",
        "QF Destination",
        "Decodes from the source's burst and the relay's copy, or from either alone. After each "
        "iteration of its turbo decoder, it improves its channel estimates by EM.",
        (
            _RECEIVER,
            Parameter(
                "relay",
                "Relay",
                "What the relay does: `quantize`, `amplify`, `decode`, or `none`.",
                choices=_FORWARDING | {"none": "None"},
                shown=True,
            ),
            _BITS,
            _TURNAROUND.but(when="relay != 'none'"),
            s.RATE,
            s.TIMING_LINK,
            s.FEEDBACK,
        ),
        [s.RX],
        [s.BYTES_OUT, *_VIEWS, s.FER],
    ),
)

_ANGLES = Port("index", "byte", "The index of each symbol's angle.")
_HEARD = s.BURST.but(label="in")

STAGES: tuple[Block, ...] = (
    Block(
        "burst_turbo_encoder",
        "Burst Turbo Encoder",
        "Encodes each frame of 1,024 bits as 1,536 with the link's turbo code, and interleaves "
        "those. The `burst_framer` needs the structure for a single antenna.",
        [],
        [s.BITS],
        [s.CODED],
    ),
    Block(
        "phase_quantizer",
        "Phase Quantizer",
        "Rounds each symbol's phase to one of a few equally spaced angles. It needs no channel "
        "estimate.",
        [Parameter("bits", "Bits/Symbol (Q)", "The bits for each phase.", (1, 8), shown=True)],
        [_HEARD],
        [_ANGLES],
    ),
    Block(
        "phase_modulator",
        "Phase Modulator",
        "Turns the indices of a `phase_quantizer` into PSK symbols.",
        [],
        [_ANGLES],
        [s.stream("Symbols of unit magnitude, for a `relay_scheduler`.", "out")],
    ),
    Block(
        "burst_regenerator",
        "Burst Regenerator",
        "Decodes a burst of the `quantize_forward_source`, and encodes it again.",
        [],
        [_HEARD],
        [s.stream("The clean burst if every CRC holds, for a `relay_scheduler`.", "out")],
    ),
    Block(
        "relay_scheduler",
        "Relay Scheduler",
        "Makes all the symbols of a source's burst the data of a relay's, and sets the time of "
        "that.",
        (
            _TURNAROUND.but(
                text="From the start of the source's burst to that of the relay's.",
                limits=(0, 10**9),
                default=25_000.0,
            ),
            s.LOOP_DELAY,
            Parameter(
                "relay",
                "Relay's Number",
                "Above 0 it takes the data symbols of a group of one, and the burst keeps its "
                "format and names this relay. So several relays can have slots of their own.",
                (0, 7),
            ),
        ),
        [s.stream("The symbols to forward.")],
        [s.stream("The relay's data symbols, for a `group_shaper`.", "out")],
    ),
    Block(
        "em_decoder",
        "EM Decoder",
        "Decodes a burst from the source's copy, the relay's or both, and improves its channel "
        "estimate after each turbo iteration.",
        (
            _RECEIVER,
            _BITS.but(
                text="The bits that the relay keeps of each phase, or 0 if it does not quantise.",
                limits=(0, 8),
                when="inputs > 1",
            ),
            Parameter("inputs", "Inputs", "2 with a relay, and 1 without.", (1, 2)),
        ),
        [
            Port(
                "in",
                "complex",
                "Bursts from a `burst_synchronizer`: first the source's, and then the relay's.",
                "inputs",
            )
        ],
        [s.DECODED, *_VIEWS],
    ),
)

# SPDX-License-Identifier: GPL-3.0-or-later
"""The parameters and ports that several blocks have."""

from ..schemes.virtual_mimo.options import CODE_RATE
from ..schemes.virtual_mimo.options import OPTIONS as MIMO
from .declaration import Parameter, Port

YES_NO: dict[bool, str] = {True: "Yes", False: "No"}
MODULATIONS: dict[str, str] = {
    name: name.upper() for name in ("bpsk", "qpsk", "8psk", "16qam", "64qam")
}

RATE: Parameter = Parameter(
    "samples_per_symbol", "Samples/Symbol", "The sample rate over the symbol rate.", (2, 8)
)
NODE: Parameter = Parameter(
    "node",
    "Node Number",
    "This node's number on the conference link. The destination is 0.",
    (0, 255),
)
ANTENNAS: Parameter = Parameter("antennas", "Antennas", "The number of transmit antennas.", (1, 4))
RECEIVERS: Parameter = Parameter(
    "inputs", "Receivers", "The number of receivers, with the destination.", (1, 8), shown=True
)
MODULATION: Parameter = Parameter(
    "modulation", "Modulation", "The data's constellation.", choices=MODULATIONS, shown=True
)

CLOCK: Parameter = Parameter(
    "clock", "Radio Clock", "A `radio_clock` on a radio, and None in a simulation."
)
NEEDED_CLOCK: Parameter = CLOCK.but(
    text="A `radio_clock`.", default="clock", dtype="raw", shown=True
)
LOOP_DELAY: Parameter = Parameter(
    "loop_delay",
    "Loop Delay",
    "A `loop_delay` on a radio, by which the node sends earlier. None in a simulation.",
)
LINK: Parameter = Parameter(
    "link", "Conference Link", "A `conference_link`.", default="link", dtype="raw", shown=True
)
TIMING_LINK: Parameter = Parameter(
    "link",
    "Conference Link",
    "A `conference_link` or None. Over it the node tells its senders how late their bursts arrive.",
)
FEEDBACK: Parameter = Parameter(
    "feedback",
    "Feedback",
    "A `feedback` for retransmission or rate control, or None.",
    default="None",
    dtype="raw",
    shown="feedback",
    only="grc",
)

NETWORK: Parameter = Parameter.of(
    MIMO, "network_id", "Network ID", shown="network_id", default=0, only="grc"
)
GAP: Parameter = Parameter(
    "longest_gap",
    "Longest Gap (samples)",
    "The longest of the random pauses between bursts, as packet traffic has.",
    (0, 2**22),
    shown="longest_gap",
    default=0,
    only="grc",
)

_OFDM = "waveform == 'ofdm'"
WAVEFORM: Parameter = Parameter(
    "waveform",
    "Waveform",
    "`single-carrier`, or `ofdm` for a channel with echoes. All nodes must agree.",
    choices={"single-carrier": "Single carrier", "ofdm": "OFDM"},
    shown=_OFDM,
    checks=["waveform != 'ofdm' or samples_per_symbol == 2"],
)
OFDM_SIZES: tuple[Parameter, ...] = (
    Parameter.of(
        MIMO,
        "fft_size",
        "FFT Size (samples)",
        when=_OFDM,
        checks=["fft_size & (fft_size - 1) == 0"],
    ),
    Parameter.of(
        MIMO,
        "cyclic_prefix",
        "Cyclic Prefix (samples)",
        when=_OFDM,
        checks=["cyclic_prefix <= fft_size // 4 and cyclic_prefix % 2 == 0"],
    ),
)

_ALAMOUTI = "transmit == 'alamouti'"
#: Only Alamouti's code can have 256QAM, so GRC has a list of modulations for each case.
MIMO_MODULATION = "'${alamouti_modulation if transmit == 'alamouti' else modulation}'"
MIMO_FORMAT: tuple[Parameter, ...] = (
    MODULATION.but(default="qpsk", when="transmit == 'spatial'", code=MIMO_MODULATION),
    Parameter.of(
        MIMO,
        "transmit",
        "Transmit",
        "A stream from each antenna",
        "Alamouti's code",
        shown=_ALAMOUTI,
        default="spatial",
        text="`spatial` needs a relay's help. The destination decodes `alamouti` alone, which is "
        "the baseline for what a relay gains.",
    ),
    MODULATION.but(
        name="alamouti_modulation",
        text="",
        choices=MODULATIONS | {"256qam": "256QAM"},
        default="16qam",
        when=_ALAMOUTI,
        only="grc",
    ),
)
CODE: tuple[Parameter, ...] = (
    Parameter.of(
        MIMO, "code", "Code", "Convolutional", "Turbo", "LDPC", shown="code != 'convolutional'"
    ),
    Parameter.of(
        MIMO,
        "code_rate",
        "Code Rate",
        *CODE_RATE.choices,
        shown=True,
        when="code != 'convolutional'",
        code="""'${"1/2" if code == "convolutional" else code_rate}'""",
    ),
)
USERS: Parameter = Parameter(
    "users", "Users", "The single-antenna sources that send at once.", (1, 4), shown="users > 1"
)
USER: Parameter = Parameter(
    "user", "User", "Which of the users this is for, from 0.", (0, 3), shown="user"
)
FRAMES: Parameter = Parameter(
    "frames_per_burst",
    "Frames/Burst",
    "The frames in a burst. The usual number is 8, or 64 with OFDM.",
    (1, 64),
    default=8,
)
FRAME_SYMBOLS: Parameter = Parameter(
    "frame_symbols",
    "Symbols/Frame",
    "A frame's length on each antenna. On two antennas, 196 symbols carry 44 bytes with QPSK and "
    "93 with 16QAM.",
    (8, 8191),
    default=196,
)

COMPRESSION_NOISE: Parameter = Parameter.of(
    MIMO, "compression_noise", "Compression Noise", "Measured", "Rate-distortion bound"
)
MIDDLE_BITS: Parameter = Parameter.of(MIMO, "tsvq_middle_bits", "Middle Bits (C2)")
SPLIT: Parameter = Parameter.of(MIMO, "tsvq_split", "Split By", "Magnitude and phase", "Magnitude")
RELAYS_PLUGIN: Parameter = Parameter(
    "quantizer",
    "Relay's Plug-in",
    "The quantiser plug-in of a relay in another flowgraph, as FILE.py:Class.",
    shown="quantizer",
)
CLOCK_SYNC: Parameter = Parameter(
    "clock_sync",
    "Clock Sync",
    "How the joint estimator learns the difference between the oscillators: from the long-run "
    "difference of their own estimates (`cfo`), from `timestamps` on the network, or not at all "
    "(`shared`).",
    choices={"cfo": "From CFO estimates", "shared": "Shared reference", "timestamps": "Timestamps"},
)
SYNC_ERROR: Parameter = Parameter(
    "sync_error",
    "Sync Error (cycles/symbol)",
    "An error to add to that difference, for studying its effect.",
    (-0.1, 0.1),
)
DETECTOR: Parameter = Parameter(
    "detector",
    "Detector",
    "`ml`, `mmse`, `zf`, or your own `coop.Detector` or FILE.py:Class.",
    shown="detector != 'ml'",
)
ITERATIONS: Parameter = Parameter.of(
    MIMO, "iterations", "Iterations", shown=True, when="detector not in ('mmse', 'zf')"
)
LIST_SIZE: Parameter = Parameter.of(MIMO, "list_size", "K-Best List", when="detector == 'ml'")
SYMBOL_RATE: Parameter = Parameter(
    "symbol_rate",
    "Radio Symbol Rate (Hz)",
    "With the radio's symbol rate, the block iterates less when it would fall behind. 0 in a "
    "simulation.",
    checks=["symbol_rate >= 0"],
)

RX: Port = Port("rx", "complex", "One antenna's samples.")
TX: Port = Port("tx", "complex", "Bursts of samples, for a `burst_timer` or a `burst_timeline`.")
BYTES_IN: Port = Port("bytes", "byte", "The bytes to send.")
BYTES_OUT: Port = Port("bytes", "byte", "The bytes of the frames that pass their CRC.")
FER: Port = Port(
    "fer",
    "float",
    "After each burst, the share of recent frames that failed or were missed.",
    optional=True,
)
BITS: Port = Port("bits", "byte", "Bursts of information bits, one in each byte.")
CODED: Port = Port("bits", "byte", "Bursts of coded bits, one in each byte.")
DECODED: Port = Port("bits", "byte", "The decoded bits, for a `burst_deframer`.")
LLRS: Port = Port("llr", "float", "An LLR, ln(P(0) / P(1)), for each coded bit.")
BURST: Port = Port("burst", "complex", "Every symbol of a burst, from a `burst_synchronizer`.")
SYMBOLS: Port = Port(
    "sym", "complex", "A burst's data symbols with their channel, from a `channel_estimator`."
)
DETECTED: Port = Port(
    "sym", "complex", "The detected symbols, for a constellation display.", optional=True
)
CODEBOOK: Port = Port(
    "cb",
    "complex",
    "The points that the quantiser can send, for a constellation display.",
    optional=True,
)
MESSAGES: Port = Port("conf", "byte", "Conference messages.")
CORRECTIONS: Port = Port(
    "feedback",
    "message",
    "The receiver's estimates of the carrier offsets. With these, the sender corrects its carrier.",
    optional=True,
)
OFFSETS: Port = CORRECTIONS.but(text="The carrier offsets, for the senders.")


def stream(text: str, label: str = "in") -> Port:
    """Returns a complex port."""
    return Port(label, "complex", text)


def slotted(slot: str) -> Port:
    """Returns the output of a source whose bursts are `slot` symbols apart."""
    return TX.but(
        text=f"{TX.text} Set that block's slot to the attribute `slot`, which is {slot} times the "
        "samples per symbol."
    )

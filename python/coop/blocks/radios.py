# SPDX-License-Identifier: GPL-3.0-or-later
"""The blocks between nodes and their radios, and those of the conference link."""

from . import shared as s
from .declaration import Block, Parameter, Port

_TOPICS = {
    "forward": "Forwarded samples",
    "correlations": "Correlations (J)",
    "payload": "Payload",
    "feedback": "Feedback",
    "estimate": "Channel estimates",
    "copy": "Partners' copies",
}
_TOPIC = Parameter(
    "topic",
    "Topic",
    "The kind of message: `forward`, `correlations`, `payload`, `feedback`, `estimate` or `copy`.",
    choices=_TOPICS,
    shown=True,
)
_LINK = s.LINK.but(label="Link")
_FROM = Parameter(
    "node", "From Node", "The number of the node that sends them.", (0, 255), shown=True
)
_PATTERNS = {
    "mimo": ("Virtual MIMO", "coop.burst_synchronizer()"),
    "mimo_ofdm": ("Virtual MIMO with OFDM", 'coop.burst_synchronizer(waveform="ofdm")'),
    "group": ("Alamouti", 'coop.burst_synchronizer(2, "group")'),
    "group_ofdm": ("Alamouti with OFDM", 'coop.burst_synchronizer(2, "group", 0, "ofdm")'),
    "source": ("Quantize-and-forward", 'coop.burst_synchronizer(2, "source")'),
    "packets": ("Cluster MIMO", 'coop.burst_synchronizer(2, "packets")'),
    "scfde": ("SC-FDE", "coop.scfde_synchronizer()"),
    "nothing": ("Nothing", "None"),
}

_RADIO = Parameter("radio", "Radio", "A `radio`.", shown=True, default="usrp", dtype="raw")
_RECEIVES, _SENDS = "receives", "transmit_channels > 0"

RADIOS: tuple[Block, ...] = (
    Block(
        "radio",
        "Radio",
        "Opens a radio and sets it up as a testbed does, with the buffers, master clock, filters "
        "and LO offset that suit it. A setting that it does not take is an error. One that only "
        "receives, and lacks the rate, gets a higher one and is resampled.",
        (
            Parameter(
                "device",
                "Device",
                "UHD's device arguments, or for a receiver SoapySDR's, which name a driver.",
                shown=True,
            ),
            Parameter("carrier", "Carrier (Hz)", "A frequency that you may use.", shown=True),
            Parameter(
                "sample_rate", "Sample Rate (Hz)", "The nodes' rate.", (10**4, 10**9), shown=True
            ),
            Parameter("receives", "Receives", "Whether it has a `radio_source`.", choices=s.YES_NO),
            Parameter("receive_gain", "Receive Gain (dB)", "Or None for its own.", when=_RECEIVES),
            Parameter("receive_antenna", "Receive Antenna", "Such as RX2.", when=_RECEIVES),
            Parameter(
                "transmit_channels", "Transmit Channels", "Those of its `radio_sink`.", (0, 4)
            ),
            Parameter("transmit_gain", "Transmit Gain (dB)", "There is no default.", when=_SENDS),
            Parameter("transmit_antenna", "Transmit Antenna", "Such as TX/RX.", when=_SENDS),
            Parameter("clock_source", "Clock Source", "internal, external, gpsdo or mimo."),
            Parameter("time_source", "Time Source", "The same, or empty for the radio's own."),
        ),
        is_variable=True,
    ),
    Block(
        "radio_source",
        "Radio Source",
        "Gives the samples that a `radio` receives.",
        [_RADIO],
        [],
        [s.stream("Its samples.", "out")],
        is_radio=True,
    ),
    Block(
        "radio_sink",
        "Radio Sink",
        "Sends through a `radio`.",
        [_RADIO, Parameter("channels", "Channels", "The radio's transmit channels.", (1, 4))],
        [Port("in", "complex", "From a `burst_timer` whose Settle is above 0.", "channels")],
        [
            Port(
                "async_msgs", "message", "Its reports of underflows and late bursts.", optional=True
            )
        ],
        is_radio=True,
    ),
    Block(
        "radio_clock",
        "Radio Clock",
        "Follows the time of a USRP, so that blocks can read it without waiting for the radio. "
        "It keeps the radio open until the program ends, or calls the clock's `close()`.",
        [
            Parameter(
                "radio",
                "UHD Block ID",
                "The ID of a `radio`, or of a USRP Source or Sink. Python takes a function that "
                "returns the block, or None until there is one.",
                shown=True,
                default="usrp",
                # GRC gives a variable itself, and a block's ID as text.
                code="lambda: getattr(self, ${radio}, None) "
                "if isinstance(${radio}, str) else ${radio}",
            )
        ],
        is_variable=True,
    ),
    Block(
        "burst_timer",
        "Burst Timer",
        "Tags each burst with the time at which a USRP is to send it.",
        (
            s.NEEDED_CLOCK,
            Parameter(
                "sample_rate",
                "Sample Rate (Hz)",
                "The radio's sample rate.",
                (1, 10**9),
                shown=True,
                default=2e6,
            ),
            s.ANTENNAS,
            Parameter(
                "lead",
                "Lead (s)",
                "How far ahead the first burst is scheduled, and the next after the input fell "
                "behind. Raise it if the radio reports late bursts.",
                (0.001, 10),
                shown=True,
            ),
            Parameter(
                "slot",
                "Slot (samples)",
                "Bursts begin at multiples of this. With 0 they follow each other.",
                (0, 10**8),
                when="not timed",
            ),
            Parameter(
                "timed",
                "Times From Tags",
                "Sends each burst at the time in its tag, as a follower or a relay must, and "
                "drops one that is too late.",
                choices=s.YES_NO,
            ),
            Parameter(
                "settle",
                "Settle (s)",
                "The zeros before a run of bursts, while the amplifier switches on. Use 600e-6 "
                "on a USRP, with the sink's TSB tag name empty. With 0, that name must be "
                "packet_len.",
                (0, 0.01),
            ),
            s.FEEDBACK,
        ),
        [
            Port("in", "complex", "An antenna's bursts.", "antennas"),
            Port(
                "async_msgs",
                "message",
                "The USRP Sink's, to count underflows and late bursts.",
                optional=True,
            ),
        ],
        [
            Port(
                "out",
                "complex",
                "An antenna's samples with time tags, for a USRP Sink.",
                "antennas",
            )
        ],
    ),
    Block(
        "radio_tuner",
        "Radio Tuner",
        "Goes between a cheap radio and a node with two samples a symbol. It removes the DC "
        "spike, resamples, and corrects the crystal's error. It searches 60 ppm either side of "
        "`ppm` for the first burst, and again after a change of `ppm` or `carrier`.",
        (
            Parameter(
                "input_rate",
                "Radio's Rate (Hz)",
                "The radio's sample rate.",
                shown=True,
                default=2.048e6,
                checks=["output_rate / 32 <= input_rate <= 32 * output_rate"],
            ),
            Parameter(
                "output_rate",
                "Node's Rate (Hz)",
                "The node's sample rate.",
                (1, 10**10),
                shown=True,
                default=2e6,
            ),
            Parameter(
                "carrier",
                "Carrier (Hz)",
                "The radio's frequency. With 0, only the carrier is corrected, and not the "
                "sample clock.",
                (0, 10**11),
                shown=True,
                default=915e6,
            ),
            Parameter(
                "ppm",
                "Crystal Error (ppm)",
                "How fast the crystal runs, as far as you know.",
                (-200, 200),
                shown=True,
            ),
            Parameter(
                "synchronizer",
                "Search For",
                "The bursts to search for, in Python as an unconnected synchroniser. Without "
                "any, it only resamples and applies `ppm`.",
                choices={name: label for name, (label, _) in _PATTERNS.items()},
                shown=True,
                default="mimo",
                code="${synchronizer.code}",
                attributes={"code": [code for _, code in _PATTERNS.values()]},
            ),
        ),
        [s.stream("The radio's samples.")],
        [s.stream("The corrected samples.", "out")],
    ),
    Block(
        "loop_delay",
        "Loop Delay",
        "Learns from the receiver's reports how much later than its timestamps a radio sends, "
        "and logs that. A follower, a helper or a relay that has it sends that much earlier.",
        (
            s.LINK.but(
                text="A `conference_link` to the receiver, which needs one too. With None, the "
                "guess is taken to be right."
            ),
            Parameter(
                "receiver", "Receiver's Node", "The number of the node that reports.", (0, 255)
            ),
            Parameter(
                "first_guess",
                "First Guess (samples)",
                "The delay to start from.",
                (0, 1000),
                shown="first_guess",
            ),
            s.RATE,
        ),
        is_variable=True,
    ),
    Block(
        "timing_reporter",
        "Timing Reporter",
        "Tells each sender's `loop_delay` how late its bursts arrive.",
        (
            s.LINK,
            Parameter(
                "inputs",
                "Inputs",
                "1 for senders that transmit together, or 2 for a source and a relay with "
                "separate slots.",
                (1, 2),
            ),
            Parameter(
                "earlier",
                "Earlier (symbols)",
                "What the second input's synchroniser subtracts from its times.",
                (0, 10**9),
                shown=True,
                when="inputs > 1",
            ),
        ),
        [
            Port(
                "in",
                "complex",
                "Bursts from a `burst_synchronizer` or an `scfde_sampler`, the source's first.",
                "inputs",
            )
        ],
    ),
)

CONFERENCE: tuple[Block, ...] = (
    Block(
        "conference_link",
        "Conference Link",
        "One node's end of the network connection between the nodes. Usually the destination "
        "listens, and the others connect to it.",
        (
            s.NODE.but(shown=True, default=0),
            Parameter(
                "listen",
                "Listen On",
                "The host:port at which this node accepts connections, if any.",
                shown="listen",
                default="127.0.0.1:5600",
                checks=["bool(listen or connect)"],
            ),
            Parameter(
                "connect",
                "Connect To",
                "The host:port of each node to connect to, with commas between.",
                shown="connect",
            ),
            Parameter(
                "keys",
                "Key File",
                "A file from gr_coop keys, to encrypt with. A link that leaves this host needs "
                "one.",
                dtype="file_open",
            ),
            Parameter(
                "insecure",
                "Insecure",
                "Allows other hosts without keys. Anyone on that network can then read and forge "
                "the messages.",
                choices=s.YES_NO,
            ),
            s.CLOCK.but(
                text="A `radio_clock` or None. With one, the nodes measure how their radios' "
                "clocks run against each other."
            ),
            Parameter(
                "deadline",
                "Deadline (s)",
                "How long the others wait for a relay's message. One that would queue for half "
                "of that is dropped, so that later ones are in time.",
                checks=["deadline > 0"],
            ),
        ),
        is_variable=True,
    ),
    Block(
        "conference_sender",
        "Conference Sender",
        "Sends conference messages, and tells the other nodes while nothing is heard. It never "
        "waits: what a node cannot take is dropped and counted.",
        (_LINK, _TOPIC),
        [s.MESSAGES],
    ),
    Block(
        "conference_receiver",
        "Conference Receiver",
        "Matches another node's messages to the bursts that this node has heard, and goes on "
        "without one that is late.",
        (
            _LINK,
            _TOPIC,
            _FROM,
            Parameter(
                "deadline",
                "Deadline (s)",
                "How long to wait for each message.",
                (0, 60),
                shown=True,
            ),
            Parameter(
                "carrier_per_symbol_rate",
                "Carrier / Symbol Rate",
                "For a joint estimator that goes by timestamps, and otherwise 0.",
                (0, 10**6),
                when="topic == 'correlations'",
            ),
        ),
        [
            Port(
                "own",
                "${ 'byte' if topic == 'correlations' else 'complex' }",
                "This node's data symbols, or for correlations its own J.",
            )
        ],
        [
            s.MESSAGES.but(
                text="Each burst's message or a mark that it is absent, and the messages for "
                "bursts that this node missed."
            )
        ],
    ),
    Block(
        "conference_source",
        "Conference Source",
        "Gives another node's messages as they arrive, as for a follower's payload.",
        (_LINK, _TOPIC, _FROM),
        [],
        [s.MESSAGES],
    ),
    Block(
        "conference_bridge",
        "Conference Bridge",
        "Joins message ports to the conference link in both directions, as for a receiver's "
        "carrier offsets.",
        (_LINK, _TOPIC, _FROM),
        [
            Port(
                "in", "message", "Conference messages to send, as vectors of bytes.", optional=True
            ),
            Port(
                "until",
                "message",
                "Anything. The bridge ends when the block that is connected here does.",
                optional=True,
            ),
        ],
        [Port("out", "message", "The messages that arrive.", optional=True)],
    ),
)

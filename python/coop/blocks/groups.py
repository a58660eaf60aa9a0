# SPDX-License-Identifier: GPL-3.0-or-later
"""The nodes and stages of senders that transmit together: distributed Alamouti, and clusters."""

from ..schemes.alamouti.options import OPTIONS as ALAMOUTI
from ..schemes.cluster_mimo.options import OPTIONS as CLUSTER
from . import shared as s
from .declaration import Block, Parameter, Port

_TURNAROUND = Parameter(
    "turnaround",
    "Turnaround (symbols)",
    "How long before its time a follower or helper prepares a burst. It must cover the delay "
    "through host and radio, and all senders must agree.",
    (10_000, 2_000_000),
    shown=True,
)
_DETECTOR = Parameter.of(
    ALAMOUTI, "detector", "Detector", "ML", "Conventional", "ZF", "MMSE", shown=True
)
_OFFSETS = Parameter(
    "estimator",
    "Estimator",
    "`joint-ml` fits both gains and both offsets to pilots and data. `training` measures the "
    "rotation over known symbols, and `blind` finds lines in the fourth power: those two are "
    "coarse. `none` takes the offsets to be 0.",
    choices={"joint-ml": "Joint ML", "training": "Training", "blind": "Blind", "none": "None"},
    shown=True,
    dtype="string",
)
_PAYLOAD = Port("conf", "byte", "The leader's payload, directly or over the conference link.")

ALAMOUTI_NODES: tuple[Block, ...] = (
    Block(
        "alamouti_leader",
        "Alamouti Leader",
        "Shares the payload with the follower, and sends its own half of Alamouti's code in "
        "regular slots. It starts with beacons, from which the follower finds those.",
        (
            s.MODULATION,
            _TURNAROUND,
            Parameter(
                "transmitters",
                "Transmitters",
                "2 with a follower, or 1 for a link to compare with.",
                (1, 2),
            ),
            s.RATE,
            Parameter(
                "aligning",
                "Aligning",
                "Adds beacons at the start, during which a follower on a radio measures its own "
                "delay.",
                choices=s.YES_NO,
            ),
            s.WAVEFORM,
            *s.OFDM_SIZES,
            s.FEEDBACK,
        ),
        [s.BYTES_IN, s.CORRECTIONS],
        [
            s.slotted(
                "coop.slot_symbols('qpsk', 8, 600), or with OFDM coop.slot_symbols('qpsk', 20, "
                "600, fft_size=512, cyclic_prefix=64),"
            ),
            _PAYLOAD,
        ],
    ),
    Block(
        "alamouti_follower",
        "Alamouti Follower",
        "Learns the leader's slots over the air, and sends the other half of Alamouti's code in "
        "them. On a radio it sends only preambles until the receiver reports that the two are "
        "aligned.",
        (_TURNAROUND, s.CLOCK, s.RATE, s.LOOP_DELAY, s.WAVEFORM, *s.OFDM_SIZES),
        [s.RX, _PAYLOAD, s.CORRECTIONS],
        [s.TX],
    ),
    Block(
        "alamouti_receiver",
        "Alamouti Receiver",
        "Estimates each transmitter's gain and carrier offset, and then detects and decodes.",
        (_DETECTOR, _OFFSETS, s.RATE, s.TIMING_LINK, s.WAVEFORM, s.FEEDBACK),
        [s.RX],
        [s.BYTES_OUT, s.DETECTED, s.FER, s.OFFSETS],
    ),
)

_MEMBER = (
    Parameter(
        "medium",
        "Medium",
        "The `cluster_medium` that all cluster nodes of the flowgraph share.",
        shown=True,
    ),
    Parameter(
        "address", "Address", "This node's own number in the protocol.", (0, 255), shown=True
    ),
)
_PACKET = Parameter.of(CLUSTER, "packet_bytes", "Packet (bytes)")
_COMBINING = Parameter.of(
    CLUSTER, "combining", "Combining", "Code combining", "Majority vote", "Soft", shown=True
)
_ESTIMATOR = Parameter(
    "estimator",
    "Estimator",
    "`tracking` fits each sender's gain and offset to the pilots, and then to the data. "
    "`single-pass` takes the peak of each periodogram, and `iterative` repeats that with the "
    "others subtracted: those are the paper's, and suit only very short packets. `none` takes "
    "the offsets to be 0.",
    choices={
        "tracking": "Tracking",
        "iterative": "Iterative",
        "single-pass": "Single pass",
        "none": "None",
    },
)
_BPSK = Port(
    "symbols",
    "complex",
    "The symbols as this node alone detects them. They are real, so show a histogram.",
    optional=True,
)

CLUSTER_NODES: tuple[Block, ...] = (
    Block(
        "cluster_medium",
        "Cluster Medium",
        "Carries the MAC's control frames among the cluster nodes of one flowgraph, at once and "
        "without loss.",
        [
            s.TIMING_LINK.but(
                text="A `conference_link` or None. With one, the frames also reach the nodes of "
                "other flowgraphs.",
                shown=True,
            )
        ],
        is_variable=True,
    ),
    Block(
        "cluster_source",
        "Cluster Source",
        "Recruits its neighbours as helpers, and sends each packet together with them until the "
        "destination acknowledges it.",
        (
            *_MEMBER,
            Parameter(
                "destination", "Destination", "The address that the packets are for.", (0, 255)
            ),
            Parameter(
                "helpers",
                "Helpers",
                "The addresses of up to 7 neighbours that may send with it.",
                shown=True,
                checks=["len(helpers) <= 7"],
            ),
            _PACKET,
            _TURNAROUND.but(shown=False),
            Parameter.of(CLUSTER, "retries", "Retries"),
            s.RATE,
        ),
        [s.BYTES_IN],
        [s.slotted("coop.cluster_slot(packet_bytes, senders)")],
    ),
    Block(
        "cluster_helper",
        "Cluster Helper",
        "When the source recruits it, sends its part of a space-time code at the source's time, "
        "which it learns over the air. On a radio it sends only preambles until it is aligned.",
        (
            *_MEMBER,
            Parameter("senders", "Senders", "The source and all its helpers.", (2, 8)),
            _PACKET,
            _TURNAROUND.but(shown=False),
            s.RATE,
            s.LOOP_DELAY,
        ),
        [s.RX],
        [s.TX],
    ),
    Block(
        "cluster_partner",
        "Cluster Partner",
        "When the destination recruits it, detects each packet and passes its copy on through "
        "the medium.",
        (*_MEMBER, _COMBINING.but(shown=False), _ESTIMATOR, _PACKET, s.RATE),
        [s.RX],
    ),
    Block(
        "cluster_destination",
        "Cluster Destination",
        "Recruits its neighbours as partners, combines their copies of each packet with its own, "
        "and acknowledges it. Over the medium's link it tells each helper how late its bursts "
        "arrive.",
        (
            *_MEMBER,
            Parameter(
                "partners",
                "Partners",
                "The addresses of up to 7 neighbours that may receive with it.",
                shown=True,
                checks=["len(partners) <= 7"],
            ),
            _COMBINING,
            _ESTIMATOR,
            _PACKET,
            s.RATE,
        ),
        [s.RX],
        [s.BYTES_OUT.but(text="Each packet's bytes, once and in order."), _BPSK],
    ),
)

_BEACONS = 0, 1000
_COPIES = s.MESSAGES.but(label="msg")

STAGES: tuple[Block, ...] = (
    Block(
        "alamouti_encoder",
        "Alamouti Encoder",
        "Applies Alamouti's code to any stream: for each pair (a, b), one antenna sends (a, b) "
        "and the other (-conj(b), conj(a)). Pairs begin anew at each burst tag, and a last "
        "symbol is paired with 0.",
        [
            Parameter(
                "column",
                "Column",
                "Whose symbols come out: `0`, `1`, or `-1` for two outputs.",
                (-1, 1),
                {-1: "Both", 0: "First", 1: "Second"},
                shown=True,
            )
        ],
        [s.stream("Symbols.")],
        [
            Port(
                "out",
                "complex",
                "An antenna's symbols, with the tags in their places.",
                "2 if column < 0 else 1",
            )
        ],
    ),
    Block(
        "stbc_encoder",
        "STBC Encoder",
        "Gives the part of a space-time block code for the sender that the burst's tag names. "
        "The code is Alamouti's for two senders, or with BPSK a real orthogonal design for up to "
        "eight.",
        [],
        [s.stream("Bursts from a `symbol_mapper`.")],
        [s.stream("This sender's symbols, for a `group_shaper`.", "out")],
    ),
    Block(
        "group_shaper",
        "Group Shaper",
        "Adds one single-antenna sender's preamble, header and pilots, and shapes the pulses. It "
        "can also send beacons: bursts without data, from which other senders learn its timing.",
        (
            s.RATE,
            Parameter(
                "beacons",
                "Beacons",
                "Those before the first burst, and again after each pause.",
                _BEACONS,
                shown=True,
            ),
            Parameter(
                "trailers",
                "Beacons After Each",
                "Those after each burst, which push it through the receivers' buffers.",
                _BEACONS,
            ),
            Parameter(
                "first_beacons",
                "First Beacons",
                "Further ones at the start, during which followers measure their delays.",
                _BEACONS,
            ),
        ),
        [s.stream("Bursts of data symbols."), s.CORRECTIONS],
        [s.TX],
    ),
    Block(
        "burst_weighter",
        "Burst Weighter",
        "Multiplies each shaped burst by a complex weight, and shifts its carrier. Entries of "
        "those names in a burst's tag come before the parameters.",
        (
            Parameter(
                "weight", "Weight", "The gain at the burst's time.", shown=True, dtype="complex"
            ),
            Parameter("shift", "Shift", "In cycles per symbol.", (-0.5, 0.5), shown=True),
            s.RATE,
        ),
        [s.stream("Bursts from a `group_shaper`.")],
        [s.TX],
    ),
    Block(
        "payload_packer",
        "Payload Packer",
        "Packs a leader's information bits into conference messages, for a `slot_follower`.",
        (
            s.NODE,
            Parameter(
                "sender",
                "For Sender",
                "The follower's place in the space-time code. The leader has 0.",
                (1, 7),
                shown=True,
            ),
        ),
        [s.BITS],
        [s.MESSAGES],
    ),
    Block(
        "slot_follower",
        "Slot Follower",
        "Tracks a leader's slots and clock, and times each payload for its slot. On a radio it "
        "first sends only preambles, until the receiver reports that the two are aligned.",
        (
            Parameter(
                "slot",
                "Slot (symbols)",
                "From one of the leader's bursts to the next.",
                shown=True,
                dtype="real",
                default="coop.slot_symbols('qpsk', 8, 600)",
                checks=["100 <= slot <= turnaround <= 500 * slot"],
            ),
            _TURNAROUND.but(limits=None, default=40_000.0),
            s.CLOCK.but(
                text="A `radio_clock` on a radio, where a slot whose payload is late is skipped. "
                "With None the block waits."
            ),
            s.LOOP_DELAY,
            Parameter(
                "beacons",
                "Leader's Beacons",
                "Those that the leader sends before every burst. The follower joins only if it "
                "has heard one.",
                _BEACONS,
            ),
        ),
        [
            s.stream(
                "From a `burst_synchronizer` that listens to the leader's preambles.", "leader"
            ),
            _PAYLOAD,
        ],
        [s.BITS],
    ),
    Block(
        "multi_offset_estimator",
        "Multi-Offset Estimator",
        "Estimates the gain and the carrier offset of each of the senders of a burst.",
        (_OFFSETS, s.NODE),
        [s.BURST.but(label="in")],
        [
            s.stream(
                "The same burst, with gains and offsets (cycles per symbol) in its tag.", "out"
            ),
            s.OFFSETS,
        ],
    ),
    Block(
        "stbc_decoder",
        "STBC Decoder",
        "Detects a space-time block code whose senders' offsets make its symbols interfere. With "
        "more than two senders, MMSE takes the place of ML.",
        [_DETECTOR],
        [s.stream("Bursts from a `multi_offset_estimator`.")],
        [s.LLRS, s.DETECTED],
    ),
    Block(
        "coherent_detector",
        "Coherent Detector",
        "Detects a single-carrier burst whose senders all send the same symbols, or that has one "
        "sender. It follows each sender's carrier offset, so they need not be in phase.",
        [],
        [s.BURST.but(label="in")],
        [s.LLRS, s.DETECTED],
    ),
    Block(
        "cluster_detector",
        "Cluster Detector",
        "Estimates the gain and the offset of each sender of a BPSK burst, and separates the "
        "symbols by MMSE detection.",
        [_ESTIMATOR.but(shown=True)],
        [s.BURST.but(label="in")],
        [s.LLRS.but(label="llrs"), _BPSK],
    ),
    Block(
        "copy_packer",
        "Copy Packer",
        "Packs a partner's copy of each burst into a conference message.",
        (_COMBINING, s.NODE.but(label="Node", shown=True)),
        [s.LLRS],
        [_COPIES],
    ),
    Block(
        "copy_unpacker",
        "Copy Unpacker",
        "Undoes a `copy_packer`, at the destination.",
        [],
        [_COPIES],
        [s.LLRS],
    ),
    Block(
        "copy_combiner",
        "Copy Combiner",
        "Combines the receivers' copies of a packet. It goes on without one that missed the burst.",
        (_COMBINING, s.RECEIVERS.but(label="Inputs")),
        [Port("in", "float", "A receiver's LLRs, the destination's first.", "inputs")],
        [Port("out", "float", "The combined LLRs, for an `llr_deinterleaver`.")],
    ),
)

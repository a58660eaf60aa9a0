# SPDX-License-Identifier: GPL-3.0-or-later
"""The blocks between files or packets and frames, and those that show what a receiver sees."""

from . import shared as s
from .declaration import Block, Parameter, Port

_SEGMENTS = Port("bytes", "byte", "A segment for each frame, for a source.")
_DELIVERED = Port("bytes", "byte", "A destination's bytes.")
_RATE_CONTROL = "With rate control a frame has 93 bytes, 107 with OFDM, or 86 in another code."
_BY_FORMAT = "not frame_bytes"

PAYLOAD: tuple[Block, ...] = (
    Block(
        "file_segmenter",
        "File Segmenter",
        "Cuts a file into numbered segments. Their size must be that of the source's frames, or "
        "the source stops with an error.",
        (
            Parameter(
                "path", "File", "The file to send.", shown=True, dtype="file_open", default=""
            ),
            *(
                each.but(
                    text=each.text and "As the source has it.",
                    only="grc",
                    when=" and ".join(filter(None, (each.when, _BY_FORMAT))),
                )
                for each in (
                    *s.MIMO_FORMAT,
                    s.FRAME_SYMBOLS,
                    s.ANTENNAS.but(default=2),
                    s.CODE[0].but(default="convolutional"),
                    s.CODE[1].but(default="1/2"),
                )
            ),
            Parameter(
                "frame_bytes",
                "Frame Bytes",
                "The payload of the source's frames. In GRC, 0 works it out from their format. "
                f"{_RATE_CONTROL}",
                shown="frame_bytes",
                default=0,
                checks=["frame_bytes == 0 or 12 <= frame_bytes <= 65536"],
                code=f"${{frame_bytes}} or coop.frame_bytes({s.MIMO_MODULATION}, "
                f"${{frame_symbols}}, antennas=${{antennas}}, "
                f"alamouti=${{transmit == 'alamouti'}}, code='${{code}}', "
                f"code_rate={s.CODE[1].code})",
            ),
            Parameter(
                "repeat",
                "Repetitions",
                "How often the file is sent. Later copies fill the gaps in earlier ones.",
                (1, 10**9),
                shown=True,
            ),
        ),
        [],
        [_SEGMENTS],
    ),
    Block(
        "file_reassembler",
        "File Reassembler",
        "Writes the file of a `file_segmenter`. Bytes that never arrive are zeros, and missing() "
        "lists them. A file that does not match its length and checksums is an error.",
        (
            Parameter(
                "path",
                "File",
                "The file to write. It is emptied first.",
                shown=True,
                dtype="file_save",
                default="",
            ),
            Parameter(
                "only_first",
                "Only the First File",
                "Makes it an error if another file begins before this one is whole. Otherwise "
                "that replaces it.",
            ),
        ),
        [_DELIVERED],
    ),
    Block(
        "pdu_segmenter",
        "PDU Segmenter",
        "Cuts PDUs into numbered segments. When no further PDU is waiting, the source sends its "
        "burst at once.",
        (
            Parameter(
                "frame_bytes",
                "Frame Bytes",
                "The payload of the source's frames, which coop.frame_bytes() gives. "
                f"{_RATE_CONTROL}",
                (8, 65_536),
                shown=True,
                dtype="int",
                default="coop.frame_bytes('qpsk')",
            ),
            Parameter(
                "max_delay",
                "Max Delay (s)",
                "A PDU that has waited this long is dropped. With 0, the oldest is dropped once "
                "8,192 wait.",
                (0, 60),
                shown=True,
            ),
        ),
        [Port("pdus", "message", "PDUs of bytes, each of up to 16,384 segments.")],
        [_SEGMENTS.but(label="out")],
    ),
    Block(
        "pdu_reassembler",
        "PDU Reassembler",
        "Puts together the packets of a `pdu_segmenter`.",
        [],
        [_DELIVERED.but(label="in")],
        [
            Port(
                "pdus",
                "message",
                "Each whole PDU. Its metadata has its number modulo 65,536, which shows losses.",
                optional=True,
            )
        ],
    ),
    Block(
        "feedback",
        "Feedback",
        "Retransmission and rate control. The source node and the destination node each take it, "
        "and on a radio so does the source's `burst_timer`. In Python, give each of those to "
        "`add`.",
        (
            s.TIMING_LINK.but(
                text="A `conference_link` between source and destination, or None if both are in "
                "this flowgraph.",
                shown=True,
            ),
            Parameter(
                "retransmit",
                "Retransmit",
                "Whether failed frames are sent again.",
                choices=s.YES_NO,
                shown=True,
            ),
            Parameter(
                "adapt",
                "Rate Control",
                "Whether a virtual-MIMO source with two antennas chooses each burst's format. "
                f"{_RATE_CONTROL}",
                choices=s.YES_NO,
                shown=True,
            ),
            Parameter(
                "relayed",
                "Has a Relay",
                "Whether two streams are worth trying.",
                choices=s.YES_NO,
                when="adapt",
            ),
            Parameter(
                "retries",
                "Retries",
                "How often a frame is sent again at most, or -1 for no limit.",
                (-1, 10**6),
                when="retransmit",
            ),
            Parameter(
                "payload",
                "Payload",
                "The frames of a `stream` are repeated until they arrive, and those of `packets` "
                "for about 0.3 s. Python also takes `endless file`, for a source that repeats a "
                "file until `tell_of_file` says that it is whole.",
                choices={"stream": "File or stream", "packets": "Packets"},
            ),
            s.CLOCK,
            Parameter("symbol_rate", "Symbol Rate (Hz)", "The link's symbol rate.", (1, 10**10)),
            Parameter(
                "turnaround",
                "Turnaround (symbols)",
                "That of the scheme's nodes, or 0 if they have none.",
                (0, 16_000_000),
                dtype="real",
            ),
            s.USER,
        ),
        is_variable=True,
    ),
)

PROBES: tuple[Block, ...] = (
    Block(
        "burst_probe",
        "Burst Probe",
        "Keeps a record of each of the last 65,536 bursts, which take_bursts() gives as a numpy "
        "array. Call that from a Python Snippet or a Function Probe.",
        [],
        [
            s.stream(
                "Bursts from a synchroniser or an estimator, such as a node's sym output.", "sym"
            )
        ],
    ),
    Block(
        "channel_response",
        "Channel Response",
        "Gives the channel's gain across frequency, against the burst's mean power. A single "
        "carrier gives a flat line.",
        (
            s.ANTENNAS,
            Parameter(
                "points",
                "Points",
                "The frequencies, from minus to plus half the sample rate.",
                (2, 4096),
            ),
        ),
        [s.SYMBOLS],
        [
            Port(
                "dB",
                "float",
                "An antenna's gains for each burst. Each vector comes twice, since a Vector Sink "
                "draws only the second.",
                "antennas",
                vlen="points",
            )
        ],
    ),
    Block(
        "delay_meter",
        "Delay Meter",
        "Measures the time from a burst's last sample until its bytes come out. Call "
        "quantile(0.5) or quantile(0.99) from a Function Probe, for seconds.",
        (
            s.NEEDED_CLOCK,
            Parameter(
                "symbol_rate",
                "Symbol Rate (Hz)",
                "The radio's symbol rate.",
                (1, 10**9),
                shown=True,
                default=1e6,
            ),
            Parameter(
                "burst_symbols",
                "Burst (symbols)",
                "A burst's length, or 0 to take it from each header.",
                (0, 10**9),
            ),
        ),
        [_DELIVERED],
    ),
)

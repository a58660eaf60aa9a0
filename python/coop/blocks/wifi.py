# SPDX-License-Identifier: GPL-3.0-or-later
"""The blocks that make Wi-Fi packets, and that turn them into a capture."""

from . import shared as s
from .declaration import Block, Parameter, Port

_LEGACY = {str(rate): f"802.11a, {rate} Mbit/s" for rate in (6, 9, 12, 18, 24, 36, 48, 54)}
_HT = "rate.startswith('mcs')"
_PACKETS = (
    Parameter(
        "rate",
        "Rate",
        "802.11a's rate in Mbit/s, or 802.11n's MCS. From `mcs8` on there are two streams.",
        choices=_LEGACY | {f"mcs{n}": f"802.11n, MCS {n}" for n in range(16)},
        shown=True,
    ),
    Parameter(
        "payload_bytes",
        "Payload (bytes)",
        "What each frame carries. Its headers and its check add 36 bytes.",
        (1, 2296),
        shown=True,
    ),
    Parameter(
        "frames_per_packet",
        "Frames/Packet",
        "More than one make an aggregate, which needs 802.11n.",
        (1, 64),
        checks=[f"frames_per_packet == 1 or {_HT}"],
    ),
    Parameter(
        "short_guard",
        "Short Guard",
        "802.11n's guard interval of 400 ns.",
        choices=s.YES_NO,
        checks=[f"not short_guard or {_HT}"],
    ),
)

SOURCE: Block = Block(
    "wifi_source",
    "Wi-Fi Source",
    "Sends bytes in Wi-Fi data frames, at 20 Msample/s. It does not listen before it sends, so use "
    "it only with a simulated channel or a virtual radio.",
    (*_PACKETS, s.GAP),
    [s.BYTES_IN],
    [
        Port(
            "tx",
            "complex",
            "One antenna's samples, for a `radio_channel`.",
            "2 if rate.startswith('mcs') and int(rate[3:]) > 7 else 1",
        )
    ],
    settings=["set_longest_gap(${longest_gap})"],
)

STAGES: tuple[Block, ...] = (
    Block(
        "wifi_framer",
        "Wi-Fi Framer",
        "Puts bytes into data frames to all stations, and those into Wi-Fi packets.",
        _PACKETS,
        [s.BYTES_IN],
        [s.BITS],
    ),
    Block(
        "wifi_deframer",
        "Wi-Fi Deframer",
        "Makes a pcap file of the Wi-Fi frames that pass their check.",
        [
            Parameter(
                "wall_clock",
                "Time of Day",
                "Whether the frames' times count on from the host's clock, and not from 0.",
                choices=s.YES_NO,
            )
        ],
        [s.BITS],
        [Port("pcap", "byte", "The file's bytes, for a File Sink."), s.FER],
    ),
)

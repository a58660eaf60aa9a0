# SPDX-License-Identifier: GPL-3.0-or-later
"""A Wi-Fi sender, which stands in for a router where there is none."""

from ... import coop_python as stages
from ...options import OptionError, Options
from ..node import AIR, BYTES, NodeBlock
from ..waveforms import WIFI

#: The first MCS with each modulation, for one stream.
_MCS = {"bpsk": 0, "qpsk": 1, "16qam": 3, "64qam": 5}
_MCS_PER_STREAM = 8


class wifi_source(NodeBlock):
    waveform = WIFI

    def __init__(
        self,
        rate: str = "mcs11",
        payload_bytes: int = 464,
        frames_per_packet: int = 1,
        short_guard: bool = False,
    ) -> None:
        self.framer = stages.wifi_framer(rate, payload_bytes, frames_per_packet, short_guard)
        antennas = self.framer.antennas()
        self.mapper = stages.symbol_mapper()
        self.shaper = stages.burst_shaper(2, antennas)
        super().__init__("wifi_source", [BYTES], [AIR] * antennas)
        self.connect(self, self.framer, stages.frame_encoder(), self.mapper, self.shaper)
        for antenna in range(antennas):
            self.connect((self.shaper, antenna), (self, antenna))

    def set_longest_gap(self, samples: int) -> None:
        """Follows each packet with a random silence of up to so many `samples`."""
        self.shaper.set_longest_gap(int(samples))


def rate_of(options: Options) -> str:
    """Returns the lowest 802.11n rate with the modulation and the antennas in `options`."""
    if options["modulation"] not in _MCS:
        raise OptionError("modulation", f"must be one of {', '.join(_MCS)} with wifi")
    if options["tx_antennas"] > 2:
        raise OptionError("tx_antennas", "must be 1 or 2 with wifi")
    return f"mcs{_MCS[options['modulation']] + _MCS_PER_STREAM * (options['tx_antennas'] - 1)}"

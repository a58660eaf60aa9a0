# SPDX-License-Identifier: GPL-3.0-or-later
"""The nodes of the amplify-and-forward link, as hier blocks made of the stage blocks."""

import math
from typing import Any

from ... import coop_python as stages
from ...measuring.meter import Taps
from ...options import OptionError
from ..node import AIR, BYTES, FER, FLOAT, SYMBOLS, NodeBlock

#: From one of the source's pairs of slots to the next, in symbols.
PERIOD = int(stages.af_scfde_period)


def periods_in(turnaround: float) -> int:
    """How many periods the relay holds a burst, if it needs `turnaround` symbols."""
    if not 0 < turnaround <= 500 * PERIOD:
        raise OptionError(
            "turnaround", f"must be from 1 to {500 * PERIOD:,} symbols, not {turnaround:g}"
        )
    return math.ceil(turnaround / PERIOD)


class af_scfde_source(NodeBlock):
    def __init__(
        self,
        modulation: str = "qpsk",
        pairing: str = "adjacent",
        turnaround: float = 25_000,
        samples_per_symbol: int = 2,
    ) -> None:
        if modulation not in ("qpsk", "16qam", "64qam"):
            raise OptionError("modulation", f"must be qpsk, 16qam or 64qam, not {modulation!r}")
        bits = stages.dsp.bits_per_symbol(modulation)
        self.framer = stages.burst_framer(modulation, bits, 12_288 // bits, "listen")
        self.slot = PERIOD * samples_per_symbol
        self.samples_per_symbol = samples_per_symbol
        chain = (
            stages.transport_encoder(),
            stages.symbol_mapper(),
            stages.time_reversal_encoder(pairing),
            stages.scfde_shaper(periods_in(turnaround), samples_per_symbol),
        )
        super().__init__("af_scfde_source", [BYTES], [AIR])
        self.connect(self, self.framer, *chain, self)


class af_scfde_relay(NodeBlock):
    def __init__(
        self, turnaround: float = 25_000, samples_per_symbol: int = 2, loop_delay: Any = None
    ) -> None:
        self.synchronizer = stages.scfde_synchronizer("listen", samples_per_symbol)
        amplifier = stages.scfde_amplifier(periods_in(turnaround), samples_per_symbol, loop_delay)
        super().__init__("af_scfde_relay", [AIR], [AIR])
        self.connect(self, self.synchronizer, amplifier, self)


class af_scfde_destination(NodeBlock):
    lag, burst_symbols = PERIOD, 16_240
    #: How many nodes send at once. The scheme's SNR is that of each.
    transmitters = 2

    def __init__(
        self,
        receiver: str = "soft",
        pairing: str = "adjacent",
        samples_per_symbol: int = 2,
        views: bool = False,
        link: Any = None,
    ) -> None:
        self.synchronizer = stages.scfde_synchronizer("cooperate", samples_per_symbol)
        sampler = stages.scfde_sampler(samples_per_symbol)
        self.decoder = decoder = stages.scfde_decoder(receiver, pairing)
        self.deframer = stages.burst_deframer(200)
        shown = [SYMBOLS] * 3 + [("response", FLOAT)] * 2 + [FER] if views else []
        super().__init__("af_scfde_destination", [AIR], [BYTES, *shown])
        self.connect(self, self.synchronizer, sampler, decoder, self.deframer, self)
        if link:
            self.connect(sampler, stages.timing_reporter(link))
        for place, port in enumerate(self.outputs("symbols") + self.outputs("response"), 1):
            self.connect((decoder, place), port)
        for port in self.outputs("fer"):
            self.connect((self.deframer, 1), port)

    def taps(self) -> Taps:
        return Taps(self.synchronizer, self.deframer, transmitters=self.transmitters)

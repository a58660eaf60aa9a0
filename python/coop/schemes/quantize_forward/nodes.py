# SPDX-License-Identifier: GPL-3.0-or-later
"""The nodes of the quantize-and-forward link, as hier blocks made of the stage blocks."""

import math
from typing import Any

from ... import coop_python as stages
from ...options import OptionError
from ...status import Status
from ..node import AIR, BYTES, FER, FLOAT, SYMBOLS, NodeBlock

_SOURCE_SLOT, _RELAY_SLOT = (
    int(stages.slot_symbols("bpsk", 2, 1536, kind, 1)) for kind in ("single", "relayed")
)
#: From one of the source's bursts to the next, in symbols. The relay has the second part of it.
PERIOD = _SOURCE_SLOT + _RELAY_SLOT


def relay_delay(turnaround: float) -> int:
    """The time from a burst to the relay's copy, in symbols.

    The copy takes the relay's first slot that begins `turnaround` symbols or more after the burst.
    """
    # The relay must hear a whole burst first, and learns of silence only every 4,096 symbols.
    if not 10_000 <= turnaround <= 1_000_000:
        raise OptionError(
            "turnaround", f"must be from 10,000 to 1,000,000 symbols, not {turnaround:g}"
        )
    return _SOURCE_SLOT + PERIOD * math.ceil((turnaround - _SOURCE_SLOT) / PERIOD)


class quantize_forward_source(NodeBlock):
    def __init__(self, modulation: str = "bpsk", samples_per_symbol: int = 2) -> None:
        if modulation not in ("bpsk", "qpsk", "8psk"):
            raise OptionError("modulation", f"must be bpsk, qpsk or 8psk, not {modulation!r}")
        bits = stages.dsp.bits_per_symbol(modulation)
        self.framer = stages.burst_framer(modulation, 2 * bits, 1536 // bits, "single")
        self.slot = PERIOD * samples_per_symbol
        self.samples_per_symbol = samples_per_symbol
        chain = (
            stages.burst_turbo_encoder(),
            stages.symbol_mapper(),
            stages.group_shaper(samples_per_symbol),
        )
        super().__init__("quantize_forward_source", [BYTES], [AIR])
        self.connect(self, self.framer, *chain, self)


class quantize_forward_relay(NodeBlock):
    def __init__(
        self,
        relay: str = "quantize",
        relay_bits: int = 2,
        turnaround: float = 25_000,
        samples_per_symbol: int = 2,
        loop_delay: Any = None,
    ) -> None:
        work: list[Any] = []
        self._quantizer: Any = None
        if relay == "quantize":
            self._quantizer = stages.phase_quantizer(relay_bits)
            work = [self._quantizer, stages.phase_modulator()]
        elif relay == "decode":
            work = [stages.burst_regenerator()]
        elif relay != "amplify":
            raise OptionError("relay", f"must be quantize, amplify or decode, not {relay!r}")
        self.synchronizer = stages.burst_synchronizer(samples_per_symbol, "source")
        sending = (
            stages.relay_scheduler(relay_delay(turnaround), loop_delay),
            stages.group_shaper(samples_per_symbol),
        )
        super().__init__("quantize_forward_relay", [AIR], [AIR])
        self.connect(self, self.synchronizer, *work, *sending, self)

    def set_relay_bits(self, bits: int) -> None:
        """Sets the bits for each symbol's phase, from 1 to 8. Only `quantize` uses them."""
        if self._quantizer:
            self._quantizer.set_bits(int(bits))


class quantize_forward_destination(NodeBlock):
    def __init__(
        self,
        receiver: str = "em-exact",
        relay: str = "quantize",
        relay_bits: int = 2,
        turnaround: float = 25_000,
        samples_per_symbol: int = 2,
        link: Any = None,
    ) -> None:
        self.synchronizer = stages.burst_synchronizer(samples_per_symbol, "source")
        branches = [self.synchronizer]
        if relay != "none":
            branches.append(
                stages.burst_synchronizer(samples_per_symbol, "relay", relay_delay(turnaround))
            )
        self.relayed = branches[-1]
        self._quantized = relay == "quantize"
        self._decoder = decoder = stages.em_decoder(
            receiver, relay_bits if self._quantized else 0, len(branches)
        )
        self.deframer = stages.burst_deframer()
        self.lag = relay_delay(turnaround) + PERIOD
        shown = SYMBOLS, SYMBOLS, ("iterations", FLOAT), FER
        super().__init__("quantize_forward_destination", [AIR], [BYTES, *shown])
        for place, branch in enumerate(branches):
            self.connect(self, branch, (decoder, place))
        if link and relay != "none":
            reporter = stages.timing_reporter(link, 2, relay_delay(turnaround))
            for place, branch in enumerate(branches):
                self.connect(branch, (reporter, place))
        self.connect(decoder, self.deframer, self)
        for place, port in enumerate(self.outputs("symbols") + self.outputs("iterations"), 1):
            self.connect((decoder, place), port)
        self.connect((self.deframer, 1), *self.outputs("fer"))

    def status(self, symbol_rate: float) -> Status:
        return {"relayed_bursts": self.relayed.status().bursts}

    def set_relay_bits(self, bits: int) -> None:
        """Tells the decoder how many bits the relay now keeps of each symbol's phase."""
        if self._quantized:
            self._decoder.set_relay_bits(int(bits))

# SPDX-License-Identifier: GPL-3.0-or-later
"""The nodes of the distributed Alamouti link, as hier blocks made of the stage blocks."""

import math
from typing import Any

from ... import coop_python as stages
from ...measuring.meter import Taps
from ...status import Status
from ..node import AIR, BYTE, BYTES, FER, SYMBOLS, NodeBlock
from ..senders import (
    check_turnaround,
    follower_status,
    leading_shaper,
    misalignment_status,
    send_column,
)
from ..waveforms import CYCLIC_PREFIX, FFT_SIZE, sizes_to_send, traits_to_send

FRAMES, FRAME_SYMBOLS = 8, 600
OFDM_FRAMES = 20
RECEIVER, LEADER = 0, 1  # their numbers in conference messages
_PAYLOAD = "payload", BYTE


def slot_symbols(senders: int = 2, fft_size: int = 0, cyclic_prefix: int = 0) -> int:
    """The time from one burst to the next, in symbols, for a number of `senders`.

    `fft_size` and `cyclic_prefix` are in samples, and are 0 for a single carrier.
    """
    frames = OFDM_FRAMES if fft_size else FRAMES
    sizes = FRAME_SYMBOLS, "group", senders, fft_size, cyclic_prefix
    return int(stages.slot_symbols("qpsk", frames, *sizes))


def _checked_slot(turnaround: float, sizes: dict[str, int]) -> int:
    check_turnaround(turnaround, slot := slot_symbols(**sizes))
    return slot


def _transmit(node: NodeBlock, bits: Any, shaper: Any) -> None:
    send_column(node, bits, shaper)
    node.message_port_register_hier_in("feedback")
    node.msg_connect(node, "feedback", shaper, "feedback")


class alamouti_leader(NodeBlock):
    def __init__(
        self,
        modulation: str = "qpsk",
        turnaround: float = 40_000,
        transmitters: int = 2,
        samples_per_symbol: int = 2,
        aligning: bool = False,
        waveform: str = "single-carrier",
        fft_size: int = FFT_SIZE,
        cyclic_prefix: int = CYCLIC_PREFIX,
    ) -> None:
        sizes = sizes_to_send(waveform, fft_size, cyclic_prefix, samples_per_symbol)
        frames = OFDM_FRAMES if traits_to_send(waveform).has_sizes else FRAMES
        self.framer = stages.burst_framer(
            modulation, frames, FRAME_SYMBOLS, "group", transmitters, **sizes
        )
        slots = math.ceil(turnaround / _checked_slot(turnaround, sizes)) * (transmitters > 1)
        # OFDM's preambles tell their time less well, so the follower needs more of them.
        settling = 2 if traits_to_send(waveform).has_sizes else 1
        self.shaper = leading_shaper(samples_per_symbol, slots, settling, bool(aligning))
        self.slot: int = slot_symbols(transmitters, **sizes) * samples_per_symbol
        self.waveform = waveform
        self.samples_per_symbol = samples_per_symbol
        super().__init__("alamouti_leader", [BYTES], [AIR, _PAYLOAD])
        self.connect(self, self.framer, stages.payload_packer(LEADER), *self.outputs("payload"))
        _transmit(self, self.framer, self.shaper)

    def status(self, symbol_rate: float) -> Status:
        return {"correction_hz": self.shaper.correction() * symbol_rate}


class alamouti_follower(NodeBlock):
    def __init__(
        self,
        turnaround: float = 40_000,
        clock: Any = None,
        samples_per_symbol: int = 2,
        loop_delay: Any = None,
        waveform: str = "single-carrier",
        fft_size: int = FFT_SIZE,
        cyclic_prefix: int = CYCLIC_PREFIX,
    ) -> None:
        sizes = sizes_to_send(waveform, fft_size, cyclic_prefix, samples_per_symbol)
        slot = _checked_slot(turnaround, sizes)
        self.synchronizer = stages.burst_synchronizer(samples_per_symbol, "leader", 0, waveform)
        self.follower = stages.slot_follower(slot, turnaround, clock, loop_delay)
        self.shaper = stages.group_shaper(samples_per_symbol)
        self._loop_delay = loop_delay
        super().__init__("alamouti_follower", [AIR, _PAYLOAD], [AIR])
        self.connect(self, self.synchronizer, self.follower)
        self.connect(*self.inputs("payload"), (self.follower, 1))
        _transmit(self, self.follower, self.shaper)

    def status(self, symbol_rate: float) -> Status:
        figures = follower_status(self.follower, self._loop_delay)
        figures["skew_ppm"] = 1e6 * self.follower.status().skew
        figures["correction_hz"] = self.shaper.correction() * symbol_rate
        return figures


class alamouti_receiver(NodeBlock):
    def __init__(
        self,
        detector: str = "ml",
        estimator: str = "joint-ml",
        samples_per_symbol: int = 2,
        link: Any = None,
        waveform: str = "single-carrier",
    ) -> None:
        self.synchronizer = stages.burst_synchronizer(samples_per_symbol, "group", 0, waveform)
        self.estimator = stages.multi_offset_estimator(estimator, RECEIVER)
        self.deframer, decoder = stages.burst_deframer(), stages.stbc_decoder(detector)
        self._decoder = decoder
        super().__init__("alamouti_receiver", [AIR], [BYTES, SYMBOLS, FER])
        decoding = stages.llr_deinterleaver(), stages.viterbi_decoder()
        self.connect(
            self, self.synchronizer, self.estimator, decoder, *decoding, self.deframer, self
        )
        self.connect((decoder, 1), *self.outputs("symbols"))
        self.connect((self.deframer, 1), *self.outputs("fer"))
        if link:
            self.connect(self.synchronizer, stages.timing_reporter(link))
        self.message_port_register_hier_out("feedback")
        self.msg_connect(self.estimator, "feedback", self, "feedback")

    def taps(self) -> Taps:
        return Taps(self.estimator, self.deframer, symbols=(self._decoder, 1))

    def status(self, symbol_rate: float) -> Status:
        figures = misalignment_status(self.synchronizer)
        figures["offsets_hz"] = [offset * symbol_rate for offset in self.estimator.offsets()]
        return figures

    def set_estimator(self, estimator: str) -> None:
        """Chooses another estimator of the carrier offsets, by its name."""
        self.estimator.set_estimator(estimator)

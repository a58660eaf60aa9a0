# SPDX-License-Identifier: GPL-3.0-or-later
"""The nodes of the distributed Alamouti link, as hier blocks made of the stage blocks."""

import math
from typing import Any

from gnuradio import gr

from ... import coop_python as stages
from ...measuring.meter import Taps
from ...options import OptionError
from ..ports import BYTE, COMPLEX, FLOAT, ports
from ..senders import check_turnaround, send_column
from ..waveforms import CYCLIC_PREFIX, FFT_SIZE, sizes_to_send, traits_to_send

FRAMES, FRAME_SYMBOLS = 8, 600
OFDM_FRAMES = 20
RECEIVER, LEADER = 0, 1  # their numbers in conference messages


def slot_symbols(senders: int = 2, fft_size: int = 0, cyclic_prefix: int = 0) -> int:
    """The time from one burst to the next, in symbols, for so many `senders`.

    `fft_size` and `cyclic_prefix` are in samples, and are 0 for a single carrier.
    """
    frames = OFDM_FRAMES if fft_size else FRAMES
    sizes = FRAME_SYMBOLS, "group", senders, fft_size, cyclic_prefix
    return int(stages.slot_symbols("qpsk", frames, *sizes))


def _checked_slot(turnaround: float, sizes: dict[str, int]) -> int:
    check_turnaround(turnaround)
    if turnaround < (slot := slot_symbols(**sizes)):
        raise OptionError("turnaround", f"must be a slot of {slot:,} symbols or more")
    return slot


def _transmit(node: gr.hier_block2, bits: Any, shaper: Any) -> None:
    send_column(node, bits, shaper)
    node.message_port_register_hier_in("feedback")
    node.msg_connect(node, "feedback", shaper, "feedback")


class alamouti_leader(gr.hier_block2):
    """The first transmitter of the distributed Alamouti link.

    It has the payload, shares it with the follower, and sends its own half of Alamouti's code in
    regular time slots. It starts with beacons, which are bursts without data from which the
    follower finds the slots.

    The input takes bytes. Output 0 gives one burst for every `slot` samples, where `slot` is an
    attribute, and output 1 gives the payload messages for the follower. The message port "feedback"
    takes the receiver's estimates of the carrier offsets.

    - `modulation` is the constellation of the data symbols. A larger one carries more bits a
      symbol, and needs a higher signal-to-noise ratio (SNR).
    - `turnaround` is how long before a slot the follower prepares its burst, in symbols. The
      follower must have the same value.
    - `transmitters` is 2 with a follower, or 1 for a single link to compare with.
    - `samples_per_symbol` is the number of samples for each symbol, from 2 to 8. The sample rate is
      the symbol rate times this number.
    - `aligning` adds beacons at the start, so that a follower on a radio can measure its own delay
      before the first data.
    - `waveform` is `single-carrier`, or `ofdm` for a channel with echoes (multipath). Give every
      node the same waveform. Orthogonal frequency-division multiplexing (OFDM) needs 2 samples a
      symbol.
    - `fft_size` is the length of an OFDM symbol without its cyclic prefix, in samples. It is a
      power of two from 128 to 4,096.
    - `cyclic_prefix` is the length of the guard interval before each OFDM symbol, in samples. It
      must be even, and longer than the channel's echoes.
    """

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
        # OFDM's preambles tell their time less well, so the follower needs more of them.
        slots = math.ceil(turnaround / _checked_slot(turnaround, sizes))
        beacons = (
            (2 if traits_to_send(waveform).has_sizes else 1) * slots + 6 if transmitters > 1 else 0
        )
        # A probe's report takes a second turnaround to act, and needs as many slots to spare.
        self.shaper = stages.group_shaper(samples_per_symbol, beacons, 0, beacons * bool(aligning))
        self.slot: int = slot_symbols(transmitters, **sizes) * samples_per_symbol
        super().__init__("alamouti_leader", ports(BYTE), ports(COMPLEX, BYTE))
        self.connect(self, self.framer, stages.payload_packer(LEADER), (self, 1))
        _transmit(self, self.framer, self.shaper)


class alamouti_follower(gr.hier_block2):
    """The second transmitter of the distributed Alamouti link.

    It listens to the leader to learn when the leader's time slots begin, and sends its half of
    Alamouti's code at the same moments. On a radio it first sends only preambles, until the
    receiver reports that the two transmitters are aligned.

    Input 0 takes one antenna's samples, and input 1 the leader's payload messages. The output gives
    the bursts, with their times. The message port "feedback" takes the receiver's estimates of the
    carrier offsets.

    - `turnaround` is how long before a slot the follower prepares its burst, in symbols. It must
      cover the delay through the computer and the radio, and the leader must have the same value.
    - `clock` is a `radio_clock` on a radio, and None in a simulation.
    - `samples_per_symbol` is the number of samples for each symbol, from 2 to 8. The sample rate is
      the symbol rate times this number.
    - `loop_delay` is a `loop_delay` on a radio, and None in a simulation. The node sends earlier by
      that delay, to make up for its radio's filters.
    - `waveform` is `single-carrier`, or `ofdm` for a channel with echoes (multipath). Give every
      node the same waveform. Orthogonal frequency-division multiplexing (OFDM) needs 2 samples a
      symbol.
    - `fft_size` is the length of an OFDM symbol without its cyclic prefix, in samples. It is a
      power of two from 128 to 4,096.
    - `cyclic_prefix` is the length of the guard interval before each OFDM symbol, in samples. It
      must be even, and longer than the channel's echoes.
    """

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
        super().__init__("alamouti_follower", ports(COMPLEX, BYTE), ports(COMPLEX))
        self.connect(self, self.synchronizer, self.follower)
        self.connect((self, 1), (self.follower, 1))
        _transmit(self, self.follower, self.shaper)


class alamouti_receiver(gr.hier_block2):
    """The receiver of the distributed Alamouti link.

    The two transmitters have separate oscillators, so it estimates a gain and a carrier frequency
    offset for each, and then detects and decodes.

    The input takes one antenna's samples. Output 0 gives the bytes of the frames that pass their
    cyclic redundancy check (CRC), output 1 the detected symbols, and output 2 the frame error rate.
    The message port "feedback" gives the carrier offsets, for the transmitters.

    - `detector` is `ml`, which makes the fewest errors; `conventional`, which ignores the
      interference that the offsets cause; or one of the linear detectors `zf` and `mmse`.
    - `estimator` chooses how the offsets are estimated. `joint-ml` fits both gains and both offsets
      to the pilots and the detected data. `training` measures the phase rotation over known
      symbols, and `blind` looks for spectral lines in the fourth power of the signal; these two are
      coarse, and are there for comparison. `none` takes the offsets to be 0.
    - `samples_per_symbol` is the number of samples for each symbol, from 2 to 8. The sample rate is
      the symbol rate times this number.
    - `link` is a `conference_link`, or None. Over that network connection the receiver tells the
      follower how late its bursts arrive, so that the follower can correct its timing.
    - `waveform` is `single-carrier`, or `ofdm` for a channel with echoes (multipath). Give every
      node the same waveform. Orthogonal frequency-division multiplexing (OFDM) needs 2 samples a
      symbol.
    """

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
        super().__init__("alamouti_receiver", ports(COMPLEX), ports(BYTE, COMPLEX, FLOAT))
        decoding = stages.llr_deinterleaver(), stages.viterbi_decoder()
        self.connect(
            self, self.synchronizer, self.estimator, decoder, *decoding, self.deframer, self
        )
        self.connect((decoder, 1), (self, 1))
        self.connect((self.deframer, 1), (self, 2))
        if link:
            self.connect(self.synchronizer, stages.timing_reporter(link))
        self.message_port_register_hier_out("feedback")
        self.msg_connect(self.estimator, "feedback", self, "feedback")

    def taps(self) -> Taps:
        """The blocks from which a measurement reads the bursts and the frames."""
        return Taps(self.estimator, self.deframer, symbols=(self._decoder, 1))

    def set_estimator(self, estimator: str) -> None:
        """Chooses another estimator of the carrier offsets, by its name."""
        self.estimator.set_estimator(estimator)

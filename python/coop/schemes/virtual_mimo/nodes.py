# SPDX-License-Identifier: GPL-3.0-or-later
"""The three nodes of the virtual-MIMO link, as hier blocks made of the stage blocks."""

from typing import Any

from gnuradio import gr

from ... import coop_python as stages
from ...measuring.meter import Taps
from ...options import OptionError, parse_number, resolve
from ..ports import BYTE, COMPLEX, FLOAT, ports
from ..waveforms import CYCLIC_PREFIX, FFT_SIZE, sizes_to_send, traits_to_send
from .options import INFORMED, OPTIONS, TRANSMIT, check

DESTINATION = 0  # its number in conference messages
_CORRELATION_BYTES = 33  # the size of a message with lag correlations
_BITS = next(option for option in OPTIONS if option.name == "relay_bits")


class virtual_mimo_source(gr.hier_block2):
    """The source of the virtual-MIMO link.

    It cuts its bytes into frames, encodes them with a convolutional code, and sends them in bursts
    from several antennas at once.

    The input takes bytes, and each output gives one antenna's samples.

    - `modulation` is the constellation of the data symbols. A larger one carries more bits a
      symbol, and needs a higher signal-to-noise ratio (SNR).
    - `frames_per_burst` is the number of frames in one transmission, from 1 to 64. None means 8, or
      64 with orthogonal frequency-division multiplexing (OFDM).
    - `frame_symbols` is the length of a frame on each antenna, in symbols. On two antennas, 196
      symbols carry 44 bytes with QPSK and 93 bytes with 16QAM.
    - `samples_per_symbol` is the number of samples for each symbol, from 2 to 8. The sample rate is
      the symbol rate times this number.
    - `antennas` is the number of transmit antennas, from 1 to 4.
    - `waveform` is `single-carrier`, or `ofdm` for a channel with echoes (multipath). Give every
      node the same waveform. OFDM needs 2 samples a symbol.
    - `fft_size` is the length of an OFDM symbol without its cyclic prefix, in samples. It is a
      power of two from 128 to 4,096.
    - `cyclic_prefix` is the length of the guard interval before each OFDM symbol, in samples. It
      must be even, and longer than the channel's echoes.
    - `transmit` chooses between `spatial`, which needs a relay's help, and `alamouti`, in which two
      antennas send one stream that the destination decodes alone. The second is the baseline for
      what a relay gains.

    MIMO stands for multiple-input multiple-output, QPSK for quadrature phase-shift keying, and QAM
    for quadrature amplitude modulation.
    """

    def __init__(
        self,
        modulation: str = "qpsk",
        frames_per_burst: int | None = None,
        frame_symbols: int = 196,
        samples_per_symbol: int = 2,
        antennas: int = 2,
        waveform: str = "single-carrier",
        fft_size: int = FFT_SIZE,
        cyclic_prefix: int = CYCLIC_PREFIX,
        transmit: str = "spatial",
    ) -> None:
        sizes = sizes_to_send(waveform, fft_size, cyclic_prefix, samples_per_symbol)
        if frames_per_burst is None:
            frames_per_burst = traits_to_send(waveform).frames_per_burst
        self.framer = stages.burst_framer(
            modulation,
            frames_per_burst,
            frame_symbols,
            antennas=antennas,
            alamouti=TRANSMIT.parse(transmit) == "alamouti",
            **sizes,
        )
        self.mapper = stages.symbol_mapper()
        self.shaper = stages.burst_shaper(samples_per_symbol, antennas)
        super().__init__("virtual_mimo_source", ports(BYTE), ports(*[COMPLEX] * antennas))
        self.connect(self, self.framer, stages._frame_encoder(), self.mapper, self.shaper)
        for antenna in range(antennas):
            self.connect((self.shaper, antenna), (self, antenna))


class _Receiver:
    """The stages from samples to data symbols, which relay and destination have in common."""

    def __init__(
        self,
        node: int,
        cfo: str,
        clock_sync: str,
        sync_error: float,
        samples_per_symbol: int,
        waveform: str | type,
        peers: int = 1,
    ) -> None:
        if cfo not in ("periodogram", "independent", "joint"):
            raise OptionError("cfo", f"must be periodogram, independent or joint, not {cfo!r}")
        self.synchronizer = stages.burst_synchronizer(samples_per_symbol, waveform=waveform)
        # The synchroniser's own estimate is the periodogram's, so that needs no further stage.
        self.mckeown = None if cfo == "periodogram" else stages.mckeown_cfo_estimator(node)
        self.combiner = (
            stages.joint_cfo_combiner(clock_sync, sync_error, peers) if cfo == "joint" else None
        )
        self.estimator = stages.channel_estimator()
        #: The inputs and the outputs that it needs for correlations.
        self.inputs, self.outputs = ([BYTE] * peers, [BYTE]) if self.combiner else ([], [])

    def wire(self, node: gr.hier_block2, first_input: int, output: int) -> None:
        """Connects the stages in `node`. The numbers are those of its ports for correlations."""
        offset = [stage for stage in (self.mckeown, self.combiner) if stage]
        node.connect(node, self.synchronizer, *offset, self.estimator, (node, 1))
        for peer in range(len(self.inputs)):
            node.connect((node, first_input + peer), (self.combiner, 1 + peer))
        if self.combiner:
            node.connect((self.mckeown, 1), (node, output))


class virtual_mimo_relay(gr.hier_block2):
    """The compress-and-forward relay of the virtual-MIMO link.

    It finds the source's bursts, estimates its channel, and quantises the data symbols. It sends
    them to the destination over the conference link, which is a separate connection such as a
    network cable.

    Input 0 takes one antenna's samples. Output 0 gives the conference messages, output 1 the data
    symbols, and output 2 the codebook. With `cfo="joint"`, input 1 takes the destination's lag
    correlations, and output 3 gives the relay's. A `modulo` or `auto` relay takes the destination's
    channel estimates at its last input.

    - `relay` chooses the compression. `voronoi` searches a whole codebook that is designed for the
      channel, and `tsvq` searches a tree, which is faster. `uniform` rounds in equal steps.
      `modulo` saves bits by using what the destination has heard, and `auto` also chooses the bits
      for each burst. `ideal` sends the samples uncompressed. It may also be a `coop.Quantizer` or
      FILE.py:Class.
    - `relay_bits` is the number of bits that the relay sends for each complex sample, from 1 to 12,
      or up to 8 for `modulo`. QPSK needs about 4 bits, and 16QAM about 7.
    - `tsvq_middle_bits` is the number of bits that choose a group of codewords in the tree. More
      make the search faster and a little less exact.
    - `tsvq_split` says what sorts the codewords into those groups: `polar` for magnitude and phase,
      or `magnitude` alone, as in the paper.
    - `compression_noise` chooses the variance of the quantisation error that the relay reports to
      the destination. `measured` is the error that it finds, and `bound` is the least that theory
      allows.
    - `cfo` chooses how the carrier frequency offset is estimated. `periodogram` takes the peak of
      the known symbols' spectrum. `independent` takes the phase of the pilots' lag correlation, J =
      sum of y[k+L] conj(y[k]). `joint` first adds up J from the relay and the destination, and both
      must then choose it.
    - `clock_sync` says how the joint estimator learns the difference between the receivers'
      oscillators: from the long-run difference of their own estimates (`cfo`), from timestamps on
      the network (`timestamps`), or not at all, because they share a clock (`shared`).
    - `sync_error` is added to that difference, in cycles per symbol, to study the effect of an
      error. Leave it at 0 otherwise.
    - `samples_per_symbol` is the number of samples for each symbol, from 2 to 8. The sample rate is
      the symbol rate times this number.
    - `conference_bits` is the budget of an `auto` relay, as a mean from 0.5 to 8 bits a sample.
    - `node` is this relay's number on the conference link, from 1 to 255. The destination has the
      number 0.
    - `waveform` is `single-carrier`, or `ofdm` for a channel with echoes (multipath). Give every
      node the same waveform. Orthogonal frequency-division multiplexing (OFDM) needs 2 samples a
      symbol. It may also be a `coop.Waveform` or FILE.py:Class, which receives other people's
      bursts.

    MIMO stands for multiple-input multiple-output, QPSK for quadrature phase-shift keying, and QAM
    for quadrature amplitude modulation.
    """

    def __init__(
        self,
        relay: str | type = "tsvq",
        relay_bits: int = 7,
        tsvq_middle_bits: int = 1,
        tsvq_split: str = "polar",
        compression_noise: str = "measured",
        cfo: str = "periodogram",
        clock_sync: str = "cfo",
        sync_error: float = 0.0,
        samples_per_symbol: int = 2,
        conference_bits: float = 3.5,
        node: int = 1,
        waveform: str | type = "single-carrier",
    ) -> None:
        given = {"relay": relay, "tsvq_middle_bits": tsvq_middle_bits}
        chosen = resolve(OPTIONS, given | {"conference_bits": conference_bits}, link=True)
        relay = str(chosen["relay"])
        own_bits = _BITS.imposed and _BITS.imposed(chosen)
        most = 16 if "@" in relay else 12  # A plug-in's name has its digest after that sign.
        relay_bits = int(str(own_bits or parse_number("relay_bits", relay_bits, 1, most, "bits")))
        if relay not in INFORMED:
            check(chosen | {"relay_bits": relay_bits})
        self.receiver = _Receiver(node, cfo, clock_sync, -sync_error, samples_per_symbol, waveform)
        self.quantizer: Any = None
        self._adapts = relay == "auto"
        if relay == "tsvq":
            self.quantizer = stages.tsvq_quantizer(
                relay_bits, tsvq_middle_bits, tsvq_split, compression_noise
            )
        elif relay == "voronoi":
            self.quantizer = stages.voronoi_quantizer(relay_bits, compression_noise)
        elif relay == "uniform":
            self.quantizer = stages.uniform_quantizer(relay_bits, compression_noise)
        elif relay == "modulo":
            self.quantizer = stages.modulo_quantizer(relay_bits)
        elif relay == "auto":
            self.quantizer = stages.modulo_quantizer(
                1, conference_bits, _CORRELATION_BYTES * (cfo == "joint")
            )
        elif relay in stages.dsp.quantizers():
            self.quantizer = stages.relay_quantizer(relay, relay_bits, compression_noise)
        elif relay != "ideal":
            raise OptionError("relay", f"cannot be {relay} in a relay's own node")
        self.packer = stages.conference_packer(self.quantizer is not None, node)

        inputs = [COMPLEX, *self.receiver.inputs, *[BYTE] * (relay in INFORMED)]
        super().__init__(
            "virtual_mimo_relay",
            ports(*inputs),
            ports(BYTE, COMPLEX, COMPLEX, *self.receiver.outputs),
        )
        self.receiver.wire(self, first_input=1, output=3)
        symbols = self.receiver.estimator
        self.connect(symbols, *[self.quantizer] * (self.quantizer is not None), self.packer, self)
        self.connect(symbols if relay in (*INFORMED, "ideal") else (self.quantizer, 1), (self, 2))
        if relay in INFORMED:
            self.connect((self, len(inputs) - 1), (self.quantizer, 1))

    def set_relay_bits(self, bits: int) -> None:
        """Sets the bits for each complex sample. An `auto` or `ideal` relay ignores it."""
        if self.quantizer and not self._adapts:
            self.quantizer.set_bits(int(bits))

    def set_conference_bits(self, mean_bits: float) -> None:
        """Sets the budget of an `auto` relay, as a mean in bits a sample."""
        if self._adapts:
            self.quantizer.set_mean_bits(mean_bits)

    def set_tsvq_middle_bits(self, middle_bits: int) -> None:
        """Sets the bits that choose a group of codewords. Only a `tsvq` relay has them."""
        if isinstance(self.quantizer, stages.tsvq_quantizer):
            self.quantizer.set_middle_bits(int(middle_bits))

    def set_sync_error(self, sync_error: float) -> None:
        """Sets the joint estimator's `sync_error`, in cycles per symbol."""
        if self.receiver.combiner:
            self.receiver.combiner.set_sync_error(-sync_error)


class virtual_mimo_destination(gr.hier_block2):
    """The destination of the virtual-MIMO link.

    It has one antenna, and treats each relay's samples as those of a further antenna, so that it
    can separate the source's streams. It learns the modulation and the relays' quantisers from what
    it receives.

    Input 0 takes one antenna's samples, and the next inputs take each relay's conference messages.
    Output 0 gives the bytes of the frames that pass their cyclic redundancy check (CRC), output 1
    the data symbols, and output 2 the frame error rate. With `compare`, output 3 gives the error
    rate without the relays. With `cfo="joint"`, further inputs take each relay's lag correlations,
    and output 4 gives the destination's. With `estimates`, the last output gives those.

    - `relays` is the number of relays, from 0 to 7.
    - `compare` also decodes without the relays, to show what they gain. That costs a second
      decoder.
    - `cfo` chooses how the carrier frequency offset is estimated. `periodogram` takes the peak of
      the known symbols' spectrum. `independent` takes the phase of the pilots' lag correlation, J =
      sum of y[k+L] conj(y[k]). `joint` first adds up J from the relay and the destination, and both
      must then choose it.
    - `clock_sync` says how the joint estimator learns the difference between the receivers'
      oscillators: from the long-run difference of their own estimates (`cfo`), from timestamps on
      the network (`timestamps`), or not at all, because they share a clock (`shared`).
    - `sync_error` is added to that difference, in cycles per symbol, to study the effect of an
      error. Leave it at 0 otherwise.
    - `samples_per_symbol` is the number of samples for each symbol, from 2 to 8. The sample rate is
      the symbol rate times this number.
    - `iterations` is the most times that detector and decoder work on a frame, from 1 to 16. A
      frame gets another iteration only while its CRC fails.
    - `estimates` sends the destination's channel estimates back, which `modulo` and `auto` relays
      need.
    - `symbol_rate` is the radio's symbol rate in hertz, or 0 in a simulation. Given a rate, the
      block runs fewer iterations when it would otherwise fall behind the radio.
    - `list_size` is the number of candidates that a K-best tree search keeps, up to 1,024. Fewer
      are faster and make more errors. With 0, the search is exact up to 65,536 combinations of
      symbols, and keeps 64 candidates beyond that.
    - `detector` is `ml` (maximum likelihood), `mmse` (minimum mean square error), `zf` (zero
      forcing), or your own plug-in, given as a `coop.Detector` or as FILE.py:Class.
    - `quantizer` names the quantiser plug-in of a relay that runs in another flowgraph, as
      FILE.py:Class. Leave it empty otherwise.
    - `waveform` is `single-carrier`, or `ofdm` for a channel with echoes (multipath). Give every
      node the same waveform. Orthogonal frequency-division multiplexing (OFDM) needs 2 samples a
      symbol. It may also be a `coop.Waveform` or FILE.py:Class, which receives other people's
      bursts.

    MIMO stands for multiple-input multiple-output.
    """

    def __init__(
        self,
        relays: int = 1,
        compare: bool = False,
        cfo: str = "periodogram",
        clock_sync: str = "cfo",
        sync_error: float = 0.0,
        samples_per_symbol: int = 2,
        iterations: int = 4,
        estimates: bool = False,
        symbol_rate: float = 0.0,
        list_size: int = 0,
        detector: str | type = "ml",
        quantizer: str | type = "",
        waveform: str | type = "single-carrier",
    ) -> None:
        relays = int(parse_number("relays", int(relays), 0, 7))
        if cfo == "joint" and not relays:
            raise OptionError("cfo", "cannot be joint without a relay: use independent")
        self.receiver = _Receiver(
            DESTINATION, cfo, clock_sync, sync_error, samples_per_symbol, waveform, relays
        )
        symbols = self.receiver.estimator
        self.decoder = stages.iterative_decoder(
            1 + relays, iterations, symbol_rate, list_size, detector
        )
        self.deframer = stages.burst_deframer()
        self.unpackers = [stages.conference_unpacker(quantizer) for _ in range(relays)]

        # Ports keep their numbers in GRC, and a hier block may have no gap among them.
        to_relays = self.receiver.outputs + [BYTE] * bool(estimates)
        outputs = [BYTE, COMPLEX, FLOAT, *[FLOAT] * bool(compare or to_relays), *to_relays]
        super().__init__(
            "virtual_mimo_destination",
            ports(COMPLEX, *[BYTE] * relays, *self.receiver.inputs),
            ports(*outputs),
        )
        self.receiver.wire(self, first_input=1 + relays, output=4)
        self.connect(symbols, self.decoder, self.deframer, self)
        self.connect((self.deframer, 1), (self, 2))
        for port, unpacker in enumerate(self.unpackers, 1):
            self.connect((self, port), unpacker, (self.decoder, port))
        if estimates:
            self.connect(symbols, stages.estimate_packer(DESTINATION), (self, len(outputs) - 1))

        self._decoders = [self.decoder]
        self._decoding = iterations, symbol_rate, list_size, detector
        self.lone_deframer: Any = None
        if compare:
            self.decode_alone()
        if len(outputs) > 3:
            self.connect((self.lone_deframer or self.deframer, 1), (self, 3))

    def decode_alone(self) -> Any:
        """Also decodes its own samples without the relays, and gives that deframer.

        Call it before the flowgraph starts.
        """
        from gnuradio import blocks

        if self.lone_deframer is None:
            self.lone_deframer = stages.burst_deframer()
            self._decoders.append(stages.iterative_decoder(1, *self._decoding))
            chain = self.receiver.estimator, self._decoders[1], self.lone_deframer
            self.connect(*chain, blocks.null_sink(BYTE))
        return self.lone_deframer

    def taps(self) -> Taps:
        """The blocks from which a measurement reads the bursts and the frames."""
        alone = self.decode_alone if self.unpackers else None
        return Taps(self.receiver.estimator, self.deframer, alone, decoder=self.decoder)

    def set_iterations(self, iterations: int) -> None:
        """Sets the most iterations of detector and decoder for a frame, from 1 to 16."""
        for decoder in self._decoders:
            decoder.set_iterations(int(iterations))

    def set_list_size(self, list_size: int) -> None:
        """Sets the number of candidates that the K-best search keeps, or 0 for an exact search."""
        for decoder in self._decoders:
            decoder.set_list_size(int(list_size))

    def set_sync_error(self, sync_error: float) -> None:
        """Sets the joint estimator's `sync_error`, in cycles per symbol."""
        if self.receiver.combiner:
            self.receiver.combiner.set_sync_error(sync_error)

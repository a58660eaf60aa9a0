# SPDX-License-Identifier: GPL-3.0-or-later
"""The three nodes of the virtual-MIMO link, as hier blocks made of the stage blocks."""

import functools
from typing import Any

from ... import coop_python as stages
from ...measuring.meter import Taps
from ...options import OptionError, parse_number, resolve
from ...status import Status
from ..node import AIR, BYTE, BYTES, COMPLEX, FER, FLOAT, SYMBOLS, NodeBlock
from ..waveforms import (
    CYCLIC_PREFIX,
    FFT_SIZE,
    OWN_WAVEFORMS,
    WIFI,
    sizes_to_send,
    traits_of,
    traits_to_send,
)
from .options import CODE, INFORMED, OPTIONS, RELAY_BITS, TRANSMIT, check_bits

DESTINATION = 0  # its number in conference messages
_OFTEN = 0.25  # of recent bursts, as for any other limit
_CORRELATION_BYTES = 33  # the size of a message with lag correlations
_FORWARD, _CORRELATIONS, _ESTIMATE = ("forward", BYTE), ("correlations", BYTE), ("estimate", BYTE)
_BITS = next(option for option in OPTIONS if option.name == "relay_bits")


class virtual_mimo_source(NodeBlock):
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
        code: str = "convolutional",
        code_rate: str = "1/2",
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
            code=CODE.parse(code),
            code_rate=code_rate,
            **sizes,
        )
        self.mapper = stages.symbol_mapper()
        self.shaper = stages.burst_shaper(samples_per_symbol, antennas)
        self.waveform = waveform
        super().__init__("virtual_mimo_source", [BYTES], [AIR] * antennas)
        self.connect(self, self.framer, stages.frame_encoder(), self.mapper, self.shaper)
        for antenna in range(antennas):
            self.connect((self.shaper, antenna), (self, antenna))

    def set_longest_gap(self, samples: int) -> None:
        """Follows each burst with a random silence of up to so many `samples`."""
        self.shaper.set_longest_gap(int(samples))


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
        if waveform == WIFI and cfo != "periodogram":
            raise OptionError("cfo", f"cannot be {cfo} with wifi")
        self.synchronizer = stages.burst_synchronizer(samples_per_symbol, waveform=waveform)
        # The synchroniser's own estimate is the periodogram's, so that needs no further stage.
        self.mckeown = None if cfo == "periodogram" else stages.mckeown_cfo_estimator(node)
        self.combiner = (
            stages.joint_cfo_combiner(clock_sync, sync_error, peers) if cfo == "joint" else None
        )
        # Wi-Fi's synchroniser has estimated the channel, to read the signal fields.
        self.estimator = self.synchronizer if waveform == WIFI else stages.channel_estimator()
        #: The inputs and the outputs that it needs for correlations.
        self.inputs, self.outputs = (
            ([_CORRELATIONS] * peers, [_CORRELATIONS]) if self.combiner else ([], [])
        )

    def wire(self, node: NodeBlock) -> None:
        """Connects the stages in `node`."""
        chain = filter(None, (self.synchronizer, self.mckeown, self.combiner, self.estimator))
        node.connect(node, *dict.fromkeys(chain), *node.outputs("symbols"))
        for peer, port in enumerate(node.inputs("correlations"), 1):
            node.connect(port, (self.combiner, peer))
        for port in node.outputs("correlations"):
            node.connect((self.mckeown, 1), port)

    def status(self, symbol_rate: float) -> Status:
        if self.combiner is None:
            return {}
        difference = self.combiner.difference() * symbol_rate
        return {"joint_bursts": self.combiner.combined(), "cfo_difference_hz": difference}


class virtual_mimo_relay(NodeBlock):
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
        relay_bits = int(str(own_bits or _BITS.parse(relay_bits)))
        check_bits(relay, relay_bits)
        self.receiver = _Receiver(node, cfo, clock_sync, -sync_error, samples_per_symbol, waveform)
        self.quantizer: Any = None
        self._adapts, self._by_mantissas = relay == "auto", relay == "bfp"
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
        self._by_modulation = False
        if waveform == WIFI:
            self.follow_modulation(relay_bits)

        self.synchronizer = self.receiver.synchronizer
        super().__init__(
            "virtual_mimo_relay",
            [AIR, *self.receiver.inputs, *[_ESTIMATE] * (relay in INFORMED)],
            [_FORWARD, SYMBOLS, ("codebook", COMPLEX), *self.receiver.outputs],
        )
        self.receiver.wire(self)
        symbols = self.receiver.estimator
        self.connect(symbols, *[self.quantizer] * (self.quantizer is not None), self.packer, self)
        codebook = symbols if relay in (*INFORMED, "ideal") else (self.quantizer, 1)
        self.connect(codebook, *self.outputs("codebook"))
        for port in self.inputs("estimate"):
            self.connect(port, (self.quantizer, 1))

    def taps(self) -> Taps:
        return Taps(self.receiver.estimator)

    def status(self, symbol_rate: float) -> Status:
        sent, mckeown = self.packer.counts(), self.receiver.mckeown
        figures = self.receiver.status(symbol_rate)
        figures["conference_bytes"] = sent.bytes + (mckeown.message_bytes() if mckeown else 0)
        figures["forwarded_symbols"] = sent.symbols
        if self.inputs("estimate"):
            figures["fallbacks"] = self.quantizer.fallbacks()
        return figures

    def set_relay_bits(self, bits: int) -> None:
        """Sets the bits for each complex sample. An `auto` or `ideal` relay ignores it."""
        if self._by_modulation:
            self.follow_modulation(bits)
        elif self.quantizer and not self._adapts:
            self.quantizer.set_bits(int(bits))

    def follow_modulation(self, bits: int) -> None:
        """Gives 16QAM these `bits` for each sample, and other modulations their usual step."""
        if self.quantizer and not self._by_mantissas:
            self._by_modulation, more = True, int(bits) - RELAY_BITS["16qam"]
            # With its usual 2 bits, BPSK would need nearly as good a channel as QPSK does.
            self.quantizer.set_bits_by_modulation(
                [min(max(max(usual, 4) + more, 1), 12) for usual in RELAY_BITS.values()]
            )

    def set_link_rate(self, link_rate: float) -> None:
        """Lowers the bits to fit a link of so many bits for each symbol period. 0 is no limit."""
        if self.quantizer:
            self.quantizer.set_link_rate(link_rate)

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


class virtual_mimo_destination(NodeBlock):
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
        users: int = 1,
        link: Any = None,
    ) -> None:
        users = int(parse_number("users", int(users), 1, 4))
        if users > 1 and not traits_of({"waveform": waveform}).has_sizes:
            raise OptionError("waveform", "must be ofdm with several users")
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
        self._captures = waveform == WIFI
        # A receiver in real time stamps its frames with the time of day.
        self._deframer = (
            functools.partial(stages.wifi_deframer, symbol_rate > 0)
            if self._captures
            else functools.partial(stages.burst_deframer, users=users)
        )
        self.deframer = self._deframer()
        self.unpackers = [stages.conference_unpacker(quantizer) for _ in range(relays)]

        self.synchronizer = self.receiver.synchronizer
        self._pairs_by_time = waveform not in OWN_WAVEFORMS

        # Ports keep their numbers in GRC, and a hier block may have no gap among them.
        to_relays = self.receiver.outputs + [_ESTIMATE] * bool(estimates)
        alone = [("alone", FLOAT)] * bool(compare or to_relays)
        super().__init__(
            "virtual_mimo_destination",
            [AIR, *[_FORWARD] * relays, *self.receiver.inputs],
            [*[BYTES] * users, SYMBOLS, FER, *alone, *to_relays],
        )
        self.receiver.wire(self)
        self.connect(symbols, self.decoder, self.deframer)
        for place, port in enumerate((*self.outputs("bytes"), *self.outputs("fer"))):
            self.connect((self.deframer, place), port)
        if link and users > 1:
            self.connect(self.synchronizer, stages.timing_reporter(link))
        for branch, port in enumerate(self.inputs("forward"), 1):
            self.connect(port, self.unpackers[branch - 1], (self.decoder, branch))
        for port in self.outputs("estimate"):
            self.connect(symbols, stages.estimate_packer(DESTINATION), port)

        self._decoders = [self.decoder]
        self._decoding = iterations, symbol_rate, list_size, detector
        self.lone_deframer: Any = None
        if compare:
            self.decode_alone()
        for port in self.outputs("alone"):
            self.connect((self.lone_deframer or self.deframer, users), port)

    def decode_alone(self) -> Any:
        """Also decodes its own samples without the relays, and gives that deframer.

        Call it before the flowgraph starts.
        """
        from gnuradio import blocks

        if self.lone_deframer is None:
            self.lone_deframer = self._deframer()
            self._decoders.append(stages.iterative_decoder(1, *self._decoding))
            self._decoders[1]._make_spare()
            self.connect(self.receiver.estimator, self._decoders[1], self.lone_deframer)
            for user in range(len(self.outputs("bytes"))):
                self.connect((self.lone_deframer, user), blocks.null_sink(BYTE))
        return self.lone_deframer

    def taps(self) -> Taps:
        alone = self.decode_alone if self.unpackers else None
        return Taps(self.receiver.estimator, self.deframer, alone, decoder=self.decoder)

    def status(self, symbol_rate: float) -> Status:
        work, figures = self.decoder.counts(), self.receiver.status(symbol_rate)
        figures |= {"passes": work.passes, "hurried_bursts": work.hurried_bursts}
        # Any fault that the synchroniser names also surprises the decoder.
        if work.interfered >= _OFTEN and self.synchronizer.status().limited_by == "noise":
            figures["limited_by"] = "interference"
        if work.evm_db is not None:
            figures["evm_db"] = work.evm_db
        if work.bursts and not work.frames:
            figures |= {"uncoded_bursts": work.bursts, "symbols": work.symbols}
            figures["receivers"] = work.receptions / work.bursts
        if self.lone_deframer:
            # That decoder waits for no relay, and so may be ahead of the other.
            both, alone = self.deframer.counts(), self.lone_deframer.counts()
            rest = both.ok + both.failed + both.missed - alone.failed - alone.missed
            figures["frames_ok_alone"] = min(alone.ok, both.ok if self._captures else max(rest, 0))
            if self._decoders[1].counts().shed_bursts or self.synchronizer.status().shed_samples:
                figures["frames_ok_alone"] = alone.ok
                figures["compared_frames"] = alone.ok + alone.failed
        messages = [unpacker.counts() for unpacker in self.unpackers]
        if self._captures:
            figures["skipped"] = self.synchronizer.status().skipped
        elif self._pairs_by_time:
            figures["unpaired"] = sum(each.messages for each in messages) - work.relayed
        if messages:
            figures["unusable_messages"] = sum(each.malformed + each.unknown for each in messages)
        return figures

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

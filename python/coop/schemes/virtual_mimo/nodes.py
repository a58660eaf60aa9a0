# SPDX-License-Identifier: GPL-3.0-or-later
"""The three nodes of the virtual-MIMO link, as hier blocks made of the stage blocks."""

from typing import Any

from gnuradio import gr

from ... import coop_python as stages
from ...options import OptionError, resolve
from ..ports import BYTE, COMPLEX, FLOAT, ports
from .options import OPTIONS

DESTINATION, RELAY = 0, 1  # their numbers in conference messages


class virtual_mimo_source(gr.hier_block2):
    """Bytes in; the samples of the two antennas out."""

    def __init__(
        self,
        modulation: str = "qpsk",
        frames_per_burst: int = 8,
        frame_symbols: int = 196,
        samples_per_symbol: int = 2,
    ) -> None:
        self.framer = stages.burst_framer(modulation, frames_per_burst, frame_symbols)
        self.shaper = stages.burst_shaper(samples_per_symbol)
        super().__init__("virtual_mimo_source", ports(BYTE), ports(COMPLEX, COMPLEX))
        coding = stages.convolutional_encoder(), stages.bit_interleaver(), stages.symbol_mapper()
        self.connect(self, self.framer, *coding, self.shaper, self)
        self.connect((self.shaper, 1), (self, 1))


class _Receiver:
    """The stages from samples to data symbols, which relay and destination have in common."""

    def __init__(
        self, node: int, cfo: str, clock_sync: str, sync_error: float, samples_per_symbol: int
    ) -> None:
        if cfo not in ("periodogram", "independent", "joint"):
            raise OptionError("cfo", f"must be periodogram, independent or joint, not {cfo!r}")
        self.synchronizer = stages.burst_synchronizer(samples_per_symbol)
        # The synchroniser's own estimate is the periodogram's, so that needs no further stage.
        self.mckeown = None if cfo == "periodogram" else stages.mckeown_cfo_estimator(node)
        self.combiner = (
            stages.joint_cfo_combiner(clock_sync, sync_error) if cfo == "joint" else None
        )
        self.estimator = stages.channel_estimator()

    def wire(self, node: gr.hier_block2, peer_input: int, peer_output: int) -> None:
        offset = [stage for stage in (self.mckeown, self.combiner) if stage]
        node.connect(node, self.synchronizer, *offset, self.estimator, (node, 1))
        if self.combiner:
            node.connect((node, peer_input), (self.combiner, 1))
            node.connect((self.mckeown, 1), (node, peer_output))


class virtual_mimo_relay(gr.hier_block2):
    """Samples in; conference messages out.

    Outputs 1 and 2 show the data symbols and the codebook. With `cfo="joint"`, input 1 takes the
    destination's correlations, and output 3 gives the relay's.
    """

    def __init__(
        self,
        relay: str = "tsvq",
        relay_bits: int = 7,
        tsvq_middle_bits: int = 1,
        tsvq_split: str = "polar",
        compression_noise: str = "measured",
        cfo: str = "periodogram",
        clock_sync: str = "cfo",
        sync_error: float = 0.0,
        samples_per_symbol: int = 2,
    ) -> None:
        given = {"relay": relay, "relay_bits": relay_bits, "tsvq_middle_bits": tsvq_middle_bits}
        resolve(OPTIONS, given, link=True)
        self.receiver = _Receiver(RELAY, cfo, clock_sync, -sync_error, samples_per_symbol)
        self.quantizer: Any = None
        if relay == "tsvq":
            self.quantizer = stages.tsvq_quantizer(
                relay_bits, tsvq_middle_bits, tsvq_split, compression_noise
            )
        elif relay == "voronoi":
            self.quantizer = stages.voronoi_quantizer(relay_bits, compression_noise)
        elif relay == "uniform":
            self.quantizer = stages.uniform_quantizer(relay_bits, compression_noise)
        elif relay != "ideal":
            raise OptionError("relay", f"must be tsvq, voronoi, uniform or ideal, not {relay!r}")
        self.packer = stages.conference_packer(self.quantizer is not None, RELAY)

        joint = [BYTE] if cfo == "joint" else []
        super().__init__(
            "virtual_mimo_relay",
            ports(COMPLEX, *joint),
            ports(BYTE, COMPLEX, COMPLEX, *joint),
        )
        self.receiver.wire(self, peer_input=1, peer_output=3)
        symbols = self.receiver.estimator
        if self.quantizer:
            self.connect(symbols, self.quantizer, self.packer, self)
            self.connect((self.quantizer, 1), (self, 2))
        else:
            self.connect(symbols, self.packer, self)
            self.connect(symbols, (self, 2))

    def set_relay_bits(self, bits: int) -> None:
        if self.quantizer:
            self.quantizer.set_bits(int(bits))


class virtual_mimo_destination(gr.hier_block2):
    """Samples and the relay's conference messages in; the bytes of good frames out.

    Outputs 1 and 2 show the data symbols and the frame error rate. With `compare`, it also decodes
    its own samples alone, and output 3 shows that error rate. With `cfo="joint"`, input 2 takes the
    relay's correlations, and output 4 gives the destination's.
    """

    def __init__(
        self,
        use_relay: bool = True,
        compare: bool = False,
        cfo: str = "periodogram",
        clock_sync: str = "cfo",
        sync_error: float = 0.0,
        samples_per_symbol: int = 2,
    ) -> None:
        if cfo == "joint" and not use_relay:
            raise OptionError("cfo", "cannot be joint without a relay: use independent")
        self.receiver = _Receiver(DESTINATION, cfo, clock_sync, sync_error, samples_per_symbol)
        joint = [BYTE] if cfo == "joint" else []
        inputs = [COMPLEX, *([BYTE] if use_relay else []), *joint]
        super().__init__(
            "virtual_mimo_destination",
            ports(*inputs),
            ports(BYTE, COMPLEX, FLOAT, *([FLOAT] if compare or joint else []), *joint),
        )
        self.receiver.wire(self, peer_input=2, peer_output=4)

        branches = [self.receiver.estimator]
        self.unpacker: Any = None
        if use_relay:
            self.unpacker = stages.conference_unpacker()
            self.connect((self, 1), self.unpacker)
            branches.append(self.unpacker)
        self.deframer = self._decode(branches)
        self.connect(self.deframer, self)
        self.connect((self.deframer, 1), (self, 2))

        self.lone_deframer: Any = None
        if compare:
            from gnuradio import blocks

            self.lone_deframer = self._decode(branches[:1])
            self.connect(self.lone_deframer, blocks.null_sink(BYTE))
            self.connect((self.lone_deframer, 1), (self, 3))
        elif joint:
            # Ports keep their numbers in GRC, and a hier block may have no gap among them.
            self.connect((self.deframer, 1), (self, 3))

    def _decode(self, branches: list[Any]) -> Any:
        detector, deframer = stages.ml_detector(len(branches)), stages.burst_deframer()
        for port, branch in enumerate(branches):
            self.connect(branch, (detector, port))
        self.connect(detector, stages.llr_deinterleaver(), stages.viterbi_decoder(), deframer)
        return deframer

# SPDX-License-Identifier: GPL-3.0-or-later
"""The virtual-MIMO nodes in one process: the receivers alone, or all with a channel."""

from gnuradio import gr

from ...coop_python import radio_channel
from ...options import Options
from ..ports import BYTE, ports
from ..receivers import ReceivingNodes
from ..scheme import Air, Sampling
from .nodes import virtual_mimo_destination, virtual_mimo_relay, virtual_mimo_source
from .options import RELAY_OPTIONS, estimator_for


class VirtualMimoReceivers(ReceivingNodes):
    """The destination's samples and, if there are two inputs, the relay's."""

    def __init__(self, options: Options, sampling: Sampling, offered: int) -> None:
        use_relay = offered > 1 and options["relay"] != "none"
        super().__init__("virtual_mimo_receivers", 2 if use_relay else 1)
        receiving = {
            "cfo": estimator_for(options["cfo"], use_relay),
            "sync_error": options["sync_error_hz"] / sampling.symbol_rate,
            "samples_per_symbol": sampling.samples_per_symbol,
        }
        self.destination = virtual_mimo_destination(use_relay, **receiving)
        self.synchronizer = self.destination.receiver.synchronizer
        self.deframer = self.destination.deframer
        self.connect(self, self.destination, self)
        if use_relay:
            self.relay = virtual_mimo_relay(**{k: options[k] for k in RELAY_OPTIONS}, **receiving)
            self.connect((self, 1), self.relay, (self.destination, 1))
        if receiving["cfo"] == "joint":
            self.connect((self.relay, 3), (self.destination, 2))
            self.connect((self.destination, 4), (self.relay, 1))

    def conference_bits_per_sample(self) -> float | None:
        if self.destination.unpacker is None:
            return None
        sent = self.relay.packer.counts()
        mckeown = self.relay.receiver.mckeown
        correlations = mckeown.message_bytes() if mckeown else 0
        return 8 * (sent.bytes + correlations) / sent.symbols if sent.symbols else None


class VirtualMimoLink(gr.hier_block2):
    def __init__(self, options: Options, air: Air) -> None:
        super().__init__("virtual_mimo_link", ports(BYTE), ports(BYTE))
        impairments = air.radios()
        if options["cfo"] == "none":
            # The oscillators are perfect, but nobody tells the receivers.
            impairments.oscillator_ppm = 0

        self.source = virtual_mimo_source(options["modulation"])
        self.receivers = VirtualMimoReceivers(options, Sampling(), offered=2)
        self.channel = radio_channel(
            air.snr_db, air.fading, impairments, air.seed, receivers=self.receivers.inputs
        )
        self.frame_bytes: int = self.source.framer.frame_bytes()

        self.connect(self, self.source, self.channel, self.receivers, self)
        self.connect((self.source, 1), (self.channel, 1))
        if self.receivers.inputs > 1:
            self.connect((self.channel, 1), (self.receivers, 1))

    def frames_sent(self) -> int:
        return int(self.source.framer.frames_sent())

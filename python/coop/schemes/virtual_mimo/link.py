# SPDX-License-Identifier: GPL-3.0-or-later
"""The virtual-MIMO nodes joined by a channel, in one process."""

from gnuradio import gr

from ...coop_python import dsp, radio_channel
from ...options import Options
from ..scheme import Air
from .nodes import virtual_mimo_destination, virtual_mimo_relay, virtual_mimo_source

#: That of the typical impairments, which turns hertz into cycles per symbol.
SYMBOL_RATE = 1e6

RELAY_OPTIONS = ("relay", "relay_bits", "tsvq_middle_bits", "tsvq_split", "compression_noise")


class VirtualMimoLink(gr.hier_block2):
    def __init__(self, options: Options, air: Air) -> None:
        port = gr.io_signature(1, 1, gr.sizeof_char)
        super().__init__("virtual_mimo_link", port, port)
        use_relay = options["relay"] != "none"
        cfo, impairments = options["cfo"], air.impairments
        if cfo == "none":
            # The oscillators are perfect, but nobody tells the receivers.
            cfo = "periodogram"
            if impairments == "typical":
                impairments = dsp.Impairments.typical()
                impairments.oscillator_ppm = 0
        elif cfo == "joint" and not use_relay:
            cfo = "independent"
        receiving = {"cfo": cfo, "sync_error": options["sync_error_hz"] / SYMBOL_RATE}

        self.source = virtual_mimo_source(options["modulation"])
        self.channel = radio_channel(
            air.snr_db, air.fading, impairments, air.seed, receivers=2 if use_relay else 1
        )
        self.destination = virtual_mimo_destination(use_relay, **receiving)
        self.frame_bytes: int = self.source.framer.frame_bytes()
        self.connect(self, self.source, self.channel, self.destination, self)
        self.connect((self.source, 1), (self.channel, 1))
        if use_relay:
            self.relay = virtual_mimo_relay(**{k: options[k] for k in RELAY_OPTIONS}, **receiving)
            self.connect((self.channel, 1), self.relay, (self.destination, 1))
        if cfo == "joint":
            self.connect((self.relay, 3), (self.destination, 2))
            self.connect((self.destination, 4), (self.relay, 1))

    def frames_sent(self) -> int:
        return int(self.source.framer.frames_sent())

    def frames_ok(self) -> int:
        return int(self.destination.deframer.counts().ok)

    def samples(self) -> int:
        return int(self.destination.receiver.synchronizer.status().samples)

    def conference_bits_per_sample(self) -> float | None:
        if self.destination.unpacker is None:
            return None
        sent = self.relay.packer.counts()
        mckeown = self.relay.receiver.mckeown
        correlations = mckeown.message_bytes() if mckeown else 0
        return 8 * (sent.bytes + correlations) / sent.symbols if sent.symbols else None

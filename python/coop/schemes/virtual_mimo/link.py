# SPDX-License-Identifier: GPL-3.0-or-later
"""The virtual-MIMO nodes in one process: the receivers alone, or all with a channel."""

from typing import Any

from gnuradio import gr

from ...coop_python import radio_channel
from ...measuring.meter import Taps
from ...options import Options
from ..feedback import adapts
from ..ports import BYTE, ports
from ..receivers import ReceivingNodes
from ..roles import Status, detection_status
from ..scheme import LoopbackChannel, Sampling
from ..waveforms import traits_of, waveform_of
from .nodes import virtual_mimo_destination, virtual_mimo_relay, virtual_mimo_source
from .options import INFORMED, RELAY_BITS, RELAY_OPTIONS, check, estimator_for, typical_modulation


def _receiving(options: Options, sampling: Sampling, relayed: bool) -> dict[str, Any]:
    return {
        "cfo": estimator_for(options["cfo"], relayed),
        "sync_error": options["sync_error_hz"] / sampling.symbol_rate,
        "samples_per_symbol": sampling.samples_per_symbol,
        "waveform": waveform_of(options)["waveform"],
    }


def make_source(options: Options, sampling: Sampling) -> virtual_mimo_source:
    """Returns the source node for the scheme's `options`, at the rates in `sampling`."""
    check(options)
    return virtual_mimo_source(
        typical_modulation(options),
        samples_per_symbol=sampling.samples_per_symbol,
        antennas=options["tx_antennas"],
        transmit=options.get("transmit", "spatial"),
        **waveform_of(options),
    )


def make_relay(options: Options, sampling: Sampling, node: int, **more: Any) -> virtual_mimo_relay:
    """Returns the relay with the conference node number `node`, and further arguments `more`.

    If the option `relay` is `none`, it only listens, as for a recording.
    """
    relayed = options["relay"] != "none"
    own = {name: options[name] for name in RELAY_OPTIONS} | ({} if relayed else {"relay": "ideal"})
    relay = virtual_mimo_relay(**own, **_receiving(options, sampling, relayed), node=node, **more)
    if adapts(options) and relay.quantizer:
        more_bits = options["relay_bits"] - RELAY_BITS[typical_modulation(options)]
        # With its usual 2 bits, BPSK would need nearly as good a channel as QPSK does.
        relay.quantizer.set_bits_by_modulation(
            [min(max(max(bits, 4) + more_bits, 1), 12) for bits in RELAY_BITS.values()]
        )
    return relay


def make_destination(
    options: Options, sampling: Sampling, relays: int, **more: Any
) -> virtual_mimo_destination:
    """Returns the destination for so many `relays`, with further arguments `more`."""
    check(options)
    return virtual_mimo_destination(
        relays,
        iterations=options["iterations"],
        estimates=relays > 0 and options["relay"] in INFORMED,
        list_size=options["list_size"],
        detector=options["detector"],
        **_receiving(options, sampling, relays > 0),
        **more,
    )


def unpaired_bursts(destination: virtual_mimo_destination) -> int:
    """Returns how many of its relays' bursts the `destination` has not used, or not yet."""
    used = destination.decoder.counts().relayed
    return int(sum(unpacker.counts().messages for unpacker in destination.unpackers) - used)


class VirtualMimoReceivers(ReceivingNodes):
    """The destination and its relays, with an input for each of up to `offered` nodes' samples.

    The destination's input is the first.
    """

    def __init__(self, options: Options, sampling: Sampling, offered: int) -> None:
        count = 0 if options["relay"] == "none" else min(offered - 1, 7)
        self.destination = destination = make_destination(options, sampling, count)
        self.relays = [make_relay(options, sampling, node) for node in range(1, count + 1)]
        super().__init__("virtual_mimo_receivers", 1 + count)
        self._pairs_by_time = not traits_of(options).can_be_sent
        self.synchronizer = destination.receiver.synchronizer
        self.deframer = destination.deframer
        self.connect(self, destination, self)
        joint = destination.receiver.combiner is not None
        for port, relay in enumerate(self.relays, 1):
            self.connect((self, port), relay, (destination, port))
            if joint:
                self.connect((relay, 3), (destination, count + port))
            for back in range(joint + (options["relay"] in INFORMED)):
                self.connect((destination, 4 + back), (relay, 1 + back))

    def taps(self) -> list[Taps]:
        """Returns the blocks at which the destination, and then each relay, is measured."""
        return [self.destination.taps(), *(Taps(r.receiver.estimator) for r in self.relays)]

    def details(self) -> Status:
        """Returns what the destination's detector has seen."""
        node = self.destination
        figures = detection_status(node.decoder)
        if self._pairs_by_time:
            figures["unpaired"] = unpaired_bursts(node)
        return figures

    def conference_bits_per_sample(self) -> float | None:
        """Returns the relays' message bits for each forwarded sample, or None before the first."""
        sent = [relay.packer.counts() for relay in self.relays]
        estimators = [relay.receiver.mckeown for relay in self.relays if relay.receiver.mckeown]
        total = sum(counts.bytes for counts in sent) + sum(e.message_bytes() for e in estimators)
        symbols = sum(counts.symbols for counts in sent)
        return 8 * total / symbols if symbols else None


class VirtualMimoLink(gr.hier_block2):
    """The source, the relays and the destination with `options`, joined by the channel `air`."""

    def __init__(self, options: Options, air: LoopbackChannel) -> None:
        super().__init__("virtual_mimo_link", ports(BYTE), ports(BYTE))
        air = air.through(options)
        impairments, antennas = air.radios(), options["tx_antennas"]
        if options["cfo"] == "none":
            # The oscillators are perfect, but nobody tells the receivers.
            impairments.oscillator_ppm = 0
        self.source = make_source(options, air.sampling)
        self.receivers = VirtualMimoReceivers(options, air.sampling, 1 + options["relays"])
        self.channel = radio_channel(
            air.snr_db,
            air.fading,
            impairments,
            air.seed,
            antennas=antennas,
            receivers=self.receivers.inputs,
            **air.propagation,
        )
        self.sampling = air.sampling
        self.frame_bytes: int = self.source.framer.frame_bytes()

        self.connect(self, self.source)
        self.connect(self.receivers, self)
        for antenna in range(antennas):
            self.connect((self.source, antenna), (self.channel, antenna))
        for port in range(self.receivers.inputs):
            self.connect((self.channel, port), (self.receivers, port))

    def frames_sent(self) -> int:
        """Returns the number of frames that the source has sent."""
        return int(self.source.framer.frames_sent())

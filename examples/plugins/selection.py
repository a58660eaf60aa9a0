# SPDX-License-Identifier: GPL-3.0-or-later
"""Decode-and-forward through the better of two relays. docs/tutorials/own-scheme.md writes it.

gr_coop simulate examples/plugins/selection.py --relays 1 --relays 2 --snr-db 10:30:5
gr_coop loopback examples/plugins/selection.py --snr-db 15
"""

import math

import numpy as np
from gnuradio import coop

SYMBOLS = 600  # of a burst's one frame
# The guard covers the delay of a relay's radio, so that no relay needs to measure that.
SLOT = coop.slot_symbols("qpsk", 1, SYMBOLS, senders=1) + 100


def period(site):
    """The source has the first slot of each period, and each relay has one after that."""
    return (1 + site.options["relays"]) * SLOT


def delay(site, relay):
    """From a burst to its copy, in the first of the relay's slots for which that can be ready."""
    return math.ceil(site.turnaround / period(site)) * period(site) + relay * SLOT


def listener(site, relay=0, earlier=0):
    return coop.burst_synchronizer(site.samples_per_symbol, "packets", earlier, relay=relay)


def encoding():
    return coop.frame_encoder(), coop.symbol_mapper()


def decoding():
    return coop.coherent_detector(), coop.llr_deinterleaver(), coop.viterbi_decoder()


def source(site):
    node = coop.NodeBlock("source", ["bytes"], ["air"])
    node.slot = period(site) * site.samples_per_symbol
    framer = coop.burst_framer("qpsk", 1, SYMBOLS, "group")
    node.connect(node, framer, *encoding(), coop.group_shaper(site.samples_per_symbol), node)
    return node


def relay(site):
    node, number = coop.NodeBlock("relay", ["air"], ["air"]), site.place + 1
    check = coop.burst_function(lambda b: b if all(b.good_frames()) else None, "byte", "byte")
    slot = coop.relay_scheduler(delay(site, number), relay=number)
    shaper = coop.group_shaper(site.samples_per_symbol)
    node.connect(node, listener(site), *decoding(), check, *encoding(), slot, shaper, node)
    return node


def better(*copies):
    return max(filter(None, copies), key=lambda b: abs(b.gains[0]) ** 2 / b["noise_variance"])


def destination(site):
    node, relays = coop.NodeBlock("destination", ["air"], ["bytes"]), site.options["relays"]
    node.lag = delay(site, relays) + SLOT
    choose = coop.burst_function(better, ["complex"] * relays)
    for number in range(1, relays + 1):
        node.connect(node, listener(site, number, delay(site, number)), (choose, number - 1))
    node.connect(choose, *decoding(), coop.burst_deframer(), node)
    return node


class TwoHops(coop.Trial):
    frame_bits = SYMBOLS - 6

    def hop(self, bits, sender, receiver):
        """Returns the path's power gain, and what the receiver decodes."""
        sent = coop.dsp.map_symbols("qpsk", coop.dsp.convolutional_encode(bits))
        (heard,), channel, (noise,) = self.through_channel(sent, 1, self.gain_db(sender, receiver))
        gain = channel[0, 0, 0]
        llrs = coop.dsp.demap("qpsk", heard / gain, noise / abs(gain) ** 2)
        return abs(gain) ** 2, coop.dsp.viterbi_decode(llrs)

    def frame(self, snr_db, random):
        bits = random.integers(2, size=self.frame_bits)
        copies = [(0, np.zeros_like(bits))]
        for name in ["relay", "relay2", "relay3"][: self.relays]:
            if np.array_equal(self.hop(bits, "source", name)[1], bits):
                copies.append(self.hop(bits, name, "destination"))
        return np.count_nonzero(max(copies, key=lambda copy: copy[0])[1] != bits)

    def ebn0_offset_db(self):
        return -10 * math.log10(1 + self.relays)


class Selection(coop.Scheme):
    """Relays decode and forward, and the destination takes the strongest copy."""

    options = (coop.Option("relays", "How many relays there are.", 2, limits=(1, 3)),)
    topology = coop.Topology(
        roles=[
            coop.Role("destination", destination, receives=True, gets_payload=True),
            coop.Role("source", source, transmit_channels=1, sends_payload=True),
            coop.Role(
                "relay", relay, receives=True, transmit_channels=1, most=3, counted_by="relays"
            ),
        ],
        air=[coop.AirPath("source", "relay"), coop.AirPath("relay", "destination")],
    )
    trial = TwoHops
    depends_on = ()

# SPDX-License-Identifier: GPL-3.0-or-later
"""The Alamouti nodes joined by channels, in one process."""

from dataclasses import replace

from gnuradio import blocks, gr

from ...coop_python import burst_timeline
from ...options import OptionError, Options
from ..ports import BYTE, ports
from ..receivers import OneReceiver
from ..scheme import LoopbackChannel, Sampling
from ..waveforms import traits_of, waveform_of
from .nodes import alamouti_follower, alamouti_leader, alamouti_receiver


def check_without_offsets(options: Options, estimator: str) -> None:
    """Raises `OptionError` unless the options have this `estimator` and no closed loop.

    OFDM and the coded trial require that, since their two transmitters have one carrier.
    """
    reason = (
        "OFDM, since the follower takes the leader's carrier"
        if traits_of(options).needs_one_carrier
        else "the convolutional code, whose trial has no carrier offsets"
    )
    for name, usual in ("estimator", estimator), ("closed_loop", "off"):
        if options[name] != usual:
            raise OptionError(name, f"must be {usual} with {reason}")


def check(options: Options) -> None:
    """Raises `OptionError` if a link cannot run with this combination of `options`."""
    if traits_of(options).needs_one_carrier:
        check_without_offsets(options, "joint-ml")
    if options["estimator"] == "blind" and options["modulation"] not in ("qpsk", "bpsk"):
        raise OptionError("estimator", "can be blind only with QPSK or BPSK")
    if options["estimator"] == "none" and options["closed_loop"] == "on":
        raise OptionError("closed_loop", "needs an estimator")


def make_receivers(options: Options, sampling: Sampling, offered: int) -> OneReceiver:
    """Returns the scheme's one receiving node, however many recordings are `offered`."""
    check(options)
    return OneReceiver(
        alamouti_receiver(
            options["detector"],
            options["estimator"],
            sampling.samples_per_symbol,
            waveform=waveform_of(options)["waveform"],
        )
    )


class AlamoutiLink(gr.hier_block2):
    """The leader, the follower and the receiver with `options`, joined by the channel `air`.

    The oscillators' errors only skew the sample clocks. The option `offsets` sets the carriers.
    """

    def __init__(self, options: Options, air: LoopbackChannel) -> None:
        super().__init__("alamouti_link", ports(BYTE), ports(BYTE))
        air, waveform = air.through(options), waveform_of(options)
        count, impairments = options["transmitters"], air.radios()
        impairments.carrier_per_symbol_rate = 0

        air = replace(air, impairments=impairments)
        turnaround = air.sampling.symbols_in(options["turnaround_ms"])
        self.leader = alamouti_leader(options["modulation"], turnaround, count, **waveform)
        self.source, self.receivers = self.leader, make_receivers(options, air.sampling, 1)
        self.channel = air.channel(range(count), [2])
        self.sampling = air.sampling
        self.frame_bytes: int = self.leader.framer.frame_bytes()
        for transmitter in range(count):
            self.channel.set_path_offset(0, options["offsets"][transmitter], transmitter)

        sent, senders = burst_timeline(self.leader.slot), [self.leader]
        self.connect(self, self.leader, sent, self.channel, self.receivers, self)
        if count > 1:
            self.follower, between = (
                alamouti_follower(turnaround, **waveform),
                air.channel([0], [1]),
            )
            apart = options["offsets"][0] - options["offsets"][1]
            between.set_path_offset(0, max(min(apart, 0.05), -0.05), 0)
            self.connect(sent, between, self.follower, burst_timeline(), (self.channel, 1))
            self.connect((self.leader, 1), (self.follower, 1))
            senders.append(self.follower)
        else:
            self.connect((self.leader, 1), blocks.null_sink(BYTE))
        for sender in senders if options["closed_loop"] == "on" else []:
            self.msg_connect(self.receivers.node.estimator, "feedback", sender.shaper, "feedback")

    def frames_sent(self) -> int:
        """Returns the number of frames that the leader has sent."""
        return int(self.leader.framer.frames_sent())

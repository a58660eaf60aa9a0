# SPDX-License-Identifier: GPL-3.0-or-later
"""A node's radio, under UHD or under SoapySDR, as the rest of the node sees it."""

import contextlib
import time
from typing import Any

from gnuradio import gr

from ..coop_python import conference, radio_tuner
from ..schemes.surroundings import network_of
from ..schemes.waveforms import traits_of, waveform_name
from ..status import Status
from ..testbeds.config import Node, Testbed
from .clock import radio_clock
from .settings import Setup
from .soapy import open_soapy
from .usrp import open_usrp, radio_error

#: A radio that gives no time, or in real time no samples, for this many seconds has failed.
PATIENCE = 10


def open_radio(setup: Setup) -> tuple[Any, Any]:
    """Opens and tunes a radio under its driver, and returns its source and sink blocks or None."""
    source, sink = (open_soapy if setup.node.driver == "soapy" else open_usrp)(setup)
    if source:
        source.set_min_output_buffer(1 << 16)
    return source, sink


class _HostClock(conference.RadioClock):
    """Stands in for the clock of a radio that has none."""

    def __init__(self, node: Node) -> None:
        super().__init__()
        self.virtual_time = node.is_unpaced
        self._started = time.monotonic()
        self.observe(self.read)

    def read(self) -> float:
        return time.monotonic() - self._started


class _TunedSink(gr.hier_block2):
    """Takes samples at the testbed's rate, for a sink with another rate or a known error."""

    def __init__(self, testbed: Testbed, node: Node, sink: Any) -> None:
        channels = testbed.transmit_channels(node)
        inputs = gr.io_signature(channels, channels, gr.sizeof_gr_complex)
        super().__init__("tuned_sink", inputs, gr.io_signature(0, 0, 0))
        rates = testbed.sample_rate, testbed.rate_of(node)
        for channel in range(channels):
            tuner = radio_tuner(*rates, testbed.carrier, -(node.ppm or 0))
            self.connect((self, channel), tuner, (sink, channel))


class Radio:
    """The radio of `node`, under UHD or SoapySDR. `stack` closes its clock.

    `clock` exists before `open` is called, since the conference link needs it first.
    """

    def __init__(self, testbed: Testbed, node: Node, stack: contextlib.ExitStack) -> None:
        self._testbed, self._node = testbed, node
        self._source: Any = None
        self._sink: Any = None
        self._tuner: Any = None
        #: Whether its samples have timestamps, and it sends at given times.
        self.timed = not testbed.is_tuned(node)
        self.clock: Any = _HostClock(node)
        if self.timed:
            self.clock = radio_clock(lambda: self._source or self._sink)
            stack.callback(self.clock.close)

    def open(self, graph: Any) -> tuple[Any, Any]:
        """Opens the radio, and returns the blocks that give and take samples at the testbed's rate.

        Any resampler is connected in `graph`. A direction that is not used gives None.
        """
        testbed, node = self._testbed, self._node
        testbed.require_tuning(node)
        self._source, self._sink = source, sink = open_radio(Setup.of(testbed, node))
        deadline = time.monotonic() + PATIENCE
        while self.clock.now() is None:
            if time.monotonic() > deadline:
                raise radio_error(node, "the radio does not tell its time")
            time.sleep(0.002)
        rates = testbed.rate_of(node), testbed.sample_rate
        if source and traits_of(testbed.options).captures:  # Each sender has an offset of its own.
            if node.ppm or rates[0] != rates[1]:
                self._tuner = radio_tuner(*rates, testbed.carrier, node.ppm or 0)
        elif source and not self.timed:
            self._tuner = radio_tuner(*rates, testbed.carrier, node.ppm or 0, self._pattern())
        if self._tuner:
            graph.connect(source, self._tuner)
        if sink and (node.ppm or testbed.rate_of(node) != testbed.sample_rate):
            sink = _TunedSink(testbed, node, sink)
        return self._tuner or source, sink

    def _pattern(self) -> Any:
        """A synchroniser for the bursts that the node is to hear."""
        testbed = self._testbed
        return testbed.topology.listener(
            testbed.samples_per_symbol, waveform_name(testbed.options), network_of(testbed.options)
        )

    def gains(self) -> Status:
        """Returns `receive_gain_db` and `transmit_gain_db`, for the directions in use."""
        gains: Status = {"receive_gain_db": self._source.get_gain(0)} if self._source else {}
        return gains | {"transmit_gain_db": self._sink.get_gain(0)} if self._sink else gains

    def most_gains(self) -> Status:
        """Returns the top of each of those gains' ranges."""
        most: Status = {}
        if self._source:
            most["most_receive_gain_db"] = self._most_gain(self._source)
        if self._sink:
            most["most_transmit_gain_db"] = self._most_gain(self._sink)
        return most

    def _most_gain(self, block: Any) -> float:
        gains = block.get_gain_range(0)
        return float(gains.maximum() if self._node.driver == "soapy" else gains.stop())

    def receiving_antenna(self) -> str:
        """Returns the name of the antenna port on which the radio receives."""
        return str(self._source.get_antenna(0))

    def check_rates(self) -> None:
        """Checks the sample rates again, since starting a stream may change the master clock."""
        for block in filter(None, (self._source, self._sink)) if self._node.driver == "uhd" else ():
            Setup.of(self._testbed, self._node).check_rate(block.get_samp_rate())

    def time(self) -> float:
        """Returns the radio's time in seconds."""
        try:
            return float(self.clock.read())
        except RuntimeError as error:
            raise radio_error(self._node, error) from None

    def status(self) -> Status:
        """Returns any tuner's `clipped` samples, its `overflows`, and the crystal's `ppm`."""
        if not self._tuner:
            return {}
        found = self._tuner.status()
        ppm = found.ppm if found.locked else None
        return {"clipped": found.clipped, "overflows": found.overflows, "ppm": ppm}

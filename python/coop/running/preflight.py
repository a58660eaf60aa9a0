# SPDX-License-Identifier: GPL-3.0-or-later
"""The checks that a testbed can run, which come before any radio opens."""

import warnings

import pmt
from gnuradio import blocks, gr

from ..coop_python import conference
from ..options import OptionError
from ..testbeds.config import Node, Testbed
from ..testbeds.hardware import Hardware, passband
from .bench import SETTLE, build_on_radio, shares_its_port

#: In symbols: what a node needs of its turnaround to notice that the air is silent.
_LEAST_TURNAROUND = 9000


def require_runnable(testbed: Testbed) -> None:
    """Raises `ValueError` unless every node of `testbed` can do what the file asks of it."""
    for node in testbed.nodes:
        _check_radio(testbed, node)
        _check_antennas(testbed, node)
        try:
            _rehearse(testbed, node)
            _check_turnaround(testbed, node)
        except OptionError as error:
            raise ValueError(f"{testbed.path}: the option {error}") from None


def _check_radio(testbed: Testbed, node: Node) -> None:
    def refusal(problem: str) -> ValueError:
        return ValueError(f"{testbed.path}: {problem}")

    hardware, channels = Hardware.of(node.device), testbed.transmit_channels(node)
    if channels and hardware.transmit_channels == 0:
        raise refusal(f"{node.name} transmits, which an RTL-SDR cannot")
    if channels > 1 and hardware.transmit_channels == 1:
        raise refusal(f"the radio of {node.name} has one transmit channel: set tx_antennas = 1")
    if channels > (hardware.transmit_channels or channels):
        mend = (
            f"set boards = 2 under [virtual.{node.name}]"
            if node.is_virtual
            else "join two X310 with addr0 and addr1 in its device"
        )
        raise refusal(
            f"tx_antennas is {channels}, but the radio of {node.name} has "
            f"{hardware.transmit_channels} transmit channels: {mend}"
        )
    if channels > 1 and testbed.sample_rate > (fastest := hardware.fastest_rate(channels)):
        raise refusal(f"sample_rate must be at most {fastest:g} for two channels of a B210")
    if hardware.boards > 1 and hardware.kind == "b200":
        raise refusal(f"nodes.{node.name} cannot have two B210 as one device: use two X310")
    if hardware.boards > 1 and not node.has_common_references:
        raise refusal(
            f"the boards of nodes.{node.name} need a common 10 MHz and pulse per second: set its "
            'clock_source and time_source to "external"'
        )
    least = passband(testbed.sample_rate, testbed.samples_per_symbol, node.lo_offset or 0)
    if node.bandwidth and node.bandwidth < least:
        raise refusal(f"nodes.{node.name}.bandwidth must be {least:g} or more, to pass the signal")


def _check_antennas(testbed: Testbed, node: Node) -> None:
    if shares_its_port(node) and testbed.role(node).listens_while_sending:
        raise ValueError(
            f"{testbed.path}: nodes.{node.name}.antenna cannot be TX/RX, since a USRP does not "
            'receive there while it sends: connect a second antenna, and use "RX2"'
        )
    if shares_its_port(node):
        warnings.warn(
            f"{node.name} receives on TX/RX, so its amplifier has no time to settle: RX2 is better",
            stacklevel=1,
        )


def _check_turnaround(testbed: Testbed, node: Node) -> None:
    symbol_rate = testbed.sample_rate / testbed.samples_per_symbol
    least_ms = 1e3 * (SETTLE + _LEAST_TURNAROUND / symbol_rate)
    if testbed.role(node).listens_while_sending and testbed.options["turnaround_ms"] < least_ms:
        raise OptionError("turnaround_ms", f"must be {least_ms:.2f} or more at this rate")


def _rehearse(testbed: Testbed, node: Node) -> None:
    """Builds the node between stand-ins for its radio, so that its blocks check the options."""
    clock = conference.RadioClock()
    linked = testbed.called_by(node) or testbed.callers_of(node)
    link = conference.Link(node.number, "127.0.0.1:0") if linked else None
    heard, sink = blocks.null_source(gr.sizeof_gr_complex), blocks.null_sink(gr.sizeof_gr_complex)
    sink.message_port_register_out(pmt.intern("async_msgs"))
    build_on_radio(gr.top_block(), testbed, node, clock, link, heard, sink)

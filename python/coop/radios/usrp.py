# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens a node's radio through gr-uhd, and checks that it took each setting."""

import warnings
from typing import Any

from .. import virtual_usrp
from ..flowgraph import RadioError
from ..interrupts import interrupts_held
from ..testbeds.config import FrontEnd, Node, Testbed
from ..testbeds.hardware import Hardware, device_arguments, droop_warning, passband, usual_lo_offset
from .opening import gps_locks, how_to_find, turn_to_open
from .opening import quiet_uhd as quiet_uhd
from .opening import reference_locks as reference_locks
from .settings import SettingChecks

#: For a UHD sink that takes each burst by itself.
LENGTH_TAG = "packet_len"


def radio_error(node: Node, error: object) -> RadioError:
    """Returns a `RadioError` of one line, with the name of `node` and the text of `error`."""
    return RadioError(f"{node.name}: {' '.join(str(error).split())}")


def open_radio(testbed: Testbed, node: Node, length_tag: str = LENGTH_TAG) -> tuple[Any, Any]:
    """Opens and tunes the radio of `node`, and returns its UHD source and sink blocks.

    A direction that the node does not use gives None. `length_tag` names the tag from which the
    sink takes each burst's length, or is empty for none.
    """
    testbed.require_tuning(node)
    quiet_uhd()
    # It cannot share a process with pyuhd, so it loads only here. It takes Ctrl-C for a failed
    # import, and tries again.
    with interrupts_held():
        from gnuradio import uhd

    if node.is_virtual:
        virtual_usrp.load()
    try:
        with turn_to_open(node.name):
            source, sink = _open(uhd, testbed, node, length_tag)
        settings = _Settings(uhd, testbed, node)
        settings.set_references(source or sink)
        if node.receive:
            settings.tune(source, node.receive, 1)
        if node.transmit:
            settings.tune(sink, node.transmit, testbed.transmit_channels(node))
        settings.join_boards(source or sink)
    except (RuntimeError, LookupError) as error:
        raise radio_error(node, error) from None
    if droop := droop_warning(testbed.rate_of(node), (source or sink).get_clock_rate(0)):
        warnings.warn(f"{node.name}: {droop}", stacklevel=1)
    return source, sink


def _open(uhd: Any, testbed: Testbed, node: Node, length_tag: str) -> tuple[Any, Any]:
    # A sink whose constructor has failed can crash the process later.
    found = uhd.find(uhd.device_addr(node.device))
    if len(found) != 1:
        mend = "add the serial of one" if found else how_to_find(node)
        raise RuntimeError(f"{len(found) or 'no'} radios match {node.device!r}: {mend}")
    hardware = Hardware.of(node.device)
    if not hardware.kind:
        hardware = Hardware(device_arguments(found[0].to_string()).get("type", ""), hardware.boards)
    channels = testbed.transmit_channels(node)
    device = hardware.completed(node.device, testbed.sample_rate, channels)

    source = sink = None
    if node.receive:
        source = uhd.usrp_source(device, uhd.stream_args("fc32", channels=[0]))
        # After one time-out, the scheduler would leave it alone for 250 ms.
        source.set_blkd_input_timer_value(1)
    if node.transmit:
        try:
            streams = uhd.stream_args("fc32", channels=list(range(channels)))
            sink = uhd.usrp_sink(device, streams, length_tag)
            sink.get_antennas(channels - 1)
        except (RuntimeError, LookupError) as error:
            if "out of range" not in str(error):
                raise
            raise RuntimeError(f"its radio has fewer than {channels} transmit channels") from None
    return source, sink


class _Settings:
    """Puts a node's settings on its radio, and reads each back."""

    def __init__(self, uhd: Any, testbed: Testbed, node: Node) -> None:
        self._uhd, self._testbed, self._node = uhd, testbed, node
        self._check = SettingChecks(testbed, node)

    def set_references(self, usrp: Any) -> None:
        node, boards = self._node, range(usrp.get_num_mboards())
        for board in boards:
            sources = usrp.get_clock_sources(board)
            self._check.among(f"nodes.{node.name}.clock_source", node.clock_source, sources)
            usrp.set_clock_source(node.clock_source, board)
            if node.time_source:
                sources = usrp.get_time_sources(board)
                self._check.among(f"nodes.{node.name}.time_source", node.time_source, sources)
                usrp.set_time_source(node.time_source, board)
        for board in boards:
            which = f" on board {board}" if len(boards) > 1 else ""
            if node.clock_source != "internal" and not reference_locks(usrp, board):
                raise RuntimeError(
                    f"no lock to the {node.clock_source} reference{which}: "
                    "check its cable and level"
                )
            if "gpsdo" in (node.clock_source, node.time_source) and not gps_locks(usrp, board):
                raise RuntimeError(
                    f"no GPS fix{which}: give the antenna a view of the sky, and some minutes"
                )

    def join_boards(self, usrp: Any) -> None:
        """Gives all motherboards one time. It comes last, since a new rate can move the time."""
        if usrp.get_num_mboards() > 1:
            try:
                usrp.set_time_unknown_pps(self._uhd.time_spec(0.0))
            except RuntimeError:
                raise RuntimeError(
                    f"no pulse per second from the {self._node.time_source} time source: check "
                    "its cable to each board"
                ) from None

    def tune(self, usrp: Any, front_end: FrontEnd, channels: int) -> None:
        usrp.set_samp_rate(self._testbed.rate_of(self._node))
        self._check.rate(usrp.get_samp_rate())
        name = self._node.name
        for channel in range(channels):
            self._set_frequencies(usrp, channel)
            if front_end.antenna:
                antennas = usrp.get_antennas(channel)
                self._check.among(f"the antenna of nodes.{name}", front_end.antenna, antennas)
                usrp.set_antenna(front_end.antenna, channel)
            if front_end.gain is not None:
                gains = usrp.get_gain_range(channel)
                key = f"the gain of nodes.{name}"
                self._check.within(key, front_end.gain, gains.start(), gains.stop(), "dB")
                usrp.set_gain(front_end.gain, channel)

    def _set_frequencies(self, usrp: Any, channel: int) -> None:
        node, rate, carrier = self._node, self._testbed.rate_of(self._node), self._testbed.carrier
        assert carrier is not None
        filters, master_clock = usrp.get_bandwidth_range(channel), usrp.get_clock_rate(0)
        if node.bandwidth:
            key = f"nodes.{node.name}.bandwidth"
            self._check.within(key, node.bandwidth, filters.start(), filters.stop(), "Hz")
        widest = min(master_clock, node.bandwidth or filters.stop())
        offset = usual_lo_offset(rate, widest) if node.lo_offset is None else node.lo_offset
        if offset and passband(rate, self._testbed.samples_per_symbol, offset) > widest:
            offered = f"only {widest:g} Hz about its local oscillator"
            raise self._check.refusal(f"nodes.{node.name}.lo_offset", f"{offset:g}", offered)

        if filters.start() < filters.stop():
            usrp.set_bandwidth(node.bandwidth or filters.clip(2 * abs(offset) + rate), channel)
        usrp.set_center_freq(self._uhd.tune_request(carrier, offset), channel)
        self._check.carrier(usrp.get_center_freq(channel))

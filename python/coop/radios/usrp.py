# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens a node's radio through gr-uhd, and checks that it took each setting."""

import time
import warnings
from typing import Any

from .. import virtual_usrp
from ..flowgraph import RadioError
from ..interrupts import interrupts_held
from ..testbeds.config import FrontEnd, Node
from ..testbeds.hardware import Hardware, device_arguments, droop_warning
from .opening import gps_locks, how_to_find, references_of, turn_to_open
from .opening import quiet_uhd as quiet_uhd
from .opening import reference_locks as reference_locks
from .settings import Setup


def radio_error(node: Node, error: object) -> RadioError:
    """Returns a `RadioError` of one line, with the name of `node` and the text of `error`."""
    return RadioError(f"{node.name}: {' '.join(str(error).split())}")


def _uhd(node: Node) -> Any:
    quiet_uhd()
    # It cannot share a process with pyuhd, so it loads only here. It takes Ctrl-C for a failed
    # import, and tries again.
    with interrupts_held():
        from gnuradio import uhd

    if node.is_virtual:
        virtual_usrp.load()
    return uhd


def _listed(uhd: Any, node: Node) -> list[str]:
    return [each.to_string() for each in uhd.find(uhd.device_addr(node.device))]


def identify(node: Node) -> Hardware:
    """Returns the hardware of `node`, as far as UHD finds it."""
    with turn_to_open(node.name):
        return Hardware.found(node.device, _listed(_uhd(node), node))


def tune_usrp(usrp: Any, channel: int, setup: Setup) -> None:
    """Tunes a `channel` of the block `usrp` to the carrier, unless that is out of range."""
    carriers = usrp.get_freq_range(channel)
    setup.check_carrier(min(max(setup.carrier, carriers.start()), carriers.stop()))
    offset = setup.lo_offset(usrp.get_bandwidth_range(channel), usrp.get_clock_rate(0))
    usrp.set_center_freq(_uhd(setup.node).tune_request(setup.carrier, offset), channel)
    setup.check_carrier(usrp.get_center_freq(channel))


def set_usrp_gain(usrp: Any, channel: int, setup: Setup, gain: float) -> None:
    """Gives a `channel` of the block `usrp` this `gain` in dB."""
    gains = usrp.get_gain_range(channel)
    setup.within("gain", gain, gains.start(), gains.stop(), "dB")
    usrp.set_gain(gain, channel)


def open_usrp(setup: Setup) -> tuple[Any, Any]:
    """Opens and tunes a radio, and returns its UHD source and sink blocks.

    A direction that is not used gives None. The sink has no length tag.
    """
    node, uhd = setup.node, _uhd(setup.node)
    try:
        with turn_to_open(node.name):
            source, sink, hardware = _open(uhd, setup)
        settings = _Settings(uhd, setup, hardware)
        settings.set_references(source or sink)
        channels = [(source, node.receive, 0)] if node.receive else []
        channels += [
            (sink, node.transmit, n) for n in range(setup.transmit_channels) if node.transmit
        ]
        # A new rate or bandwidth may undo any tuning, so each of those comes before all of that.
        for usrp in filter(None, (source, sink)):
            usrp.set_samp_rate(setup.rate)
            setup.check_rate(usrp.get_samp_rate())
        for usrp, _, channel in channels:
            settings.set_filter(usrp, channel)
        for usrp, front_end, channel in channels:
            settings.tune(usrp, front_end, channel)
        settings.join_boards(source or sink)
    except (RuntimeError, LookupError) as error:
        raise radio_error(node, error) from None
    if droop := droop_warning(setup.rate, (source or sink).get_clock_rate(0)):
        warnings.warn(f"{node.name}: {droop}", stacklevel=1)
    return source, sink


def _open(uhd: Any, setup: Setup) -> tuple[Any, Any, Hardware]:
    node, channels = setup.node, setup.transmit_channels
    # A sink whose constructor has failed can crash the process later.
    listed = _listed(uhd, node)
    # A radio on a network is listed once for each of its ports.
    found = {device_arguments(each).get("serial") or each: each for each in listed}
    if len(found) != 1:
        mend = "add the serial of one" if found else how_to_find(node)
        raise RuntimeError(f"{len(found) or 'no'} radios match {node.device!r}: {mend}")
    hardware = Hardware.found(node.device, listed)
    device = hardware.completed(node.device, setup.rate, channels)

    source = sink = None
    if node.receive:
        source = uhd.usrp_source(device, uhd.stream_args("fc32", channels=[0]))
        # After one time-out, the scheduler would leave it alone for 250 ms.
        source.set_blkd_input_timer_value(1)
    if node.transmit:
        try:
            streams = uhd.stream_args("fc32", channels=list(range(channels)))
            sink = uhd.usrp_sink(device, streams, "")
            sink.get_antennas(channels - 1)
        except (RuntimeError, LookupError) as error:
            if "out of range" not in str(error):
                raise
            raise RuntimeError(f"its radio has fewer than {channels} transmit channels") from None
    return source, sink, hardware


class _Settings:
    """Puts a node's settings on its radio, and reads each back."""

    def __init__(self, uhd: Any, setup: Setup, hardware: Hardware) -> None:
        self._uhd, self._setup, self._node, self._model = uhd, setup, setup.node, hardware.model

    def set_references(self, usrp: Any) -> None:
        node, boards = self._node, range(usrp.get_num_mboards())
        for board in boards:
            clock, time_source = references_of(node, board, len(boards))
            self._setup.among("clock_source", clock, usrp.get_clock_sources(board))
            usrp.set_clock_source(clock, board)
            if time_source:
                self._setup.among("time_source", time_source, usrp.get_time_sources(board))
                usrp.set_time_source(time_source, board)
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
        if usrp.get_num_mboards() > 1 and self._node.time_source == "mimo":
            usrp.set_time_now(self._uhd.time_spec(0.0), 0)
            time.sleep(0.1)  # The cable takes it to the other board.
        elif usrp.get_num_mboards() > 1:
            try:
                usrp.set_time_unknown_pps(self._uhd.time_spec(0.0))
            except RuntimeError:
                raise RuntimeError(
                    f"no pulse per second from the {self._node.time_source} time source: check "
                    "its cable to each board"
                ) from None

    def set_filter(self, usrp: Any, channel: int) -> None:
        setup, wanted, filters = (
            self._setup,
            self._node.bandwidth,
            usrp.get_bandwidth_range(channel),
        )
        offset = setup.lo_offset(filters, usrp.get_clock_rate(0))
        if filters.start() < filters.stop() and (wanted or not self._model.forgets_tuning):
            usrp.set_bandwidth(wanted or filters.clip(2 * abs(offset) + setup.rate), channel)

    def tune(self, usrp: Any, front_end: FrontEnd, channel: int) -> None:
        tune_usrp(usrp, channel, self._setup)
        if antenna := self._model.antennas.get(front_end.antenna, front_end.antenna):
            self._setup.among("antenna", antenna, usrp.get_antennas(channel))
            usrp.set_antenna(antenna, channel)
        if front_end.gain is not None:
            set_usrp_gain(usrp, channel, self._setup, front_end.gain)

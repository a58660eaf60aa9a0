# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens a node's radio through gr-uhd, and checks that it took each setting."""

import os
import time
from typing import Any

from .. import virtual_usrp
from ..flowgraph import RadioError
from ..interrupts import interrupts_held
from .config import FrontEnd, Node, Testbed

LENGTH_TAG = "packet_len"


def quiet_uhd() -> None:
    """UHD reads this when it loads."""
    os.environ.setdefault("UHD_LOG_CONSOLE_LEVEL", "warning")


def open_radio(testbed: Testbed, node: Node) -> tuple[Any, Any]:
    """The UHD source and sink; None for a direction that the node does not use."""
    testbed.require_tuning(node)
    quiet_uhd()
    # It cannot share a process with pyuhd, so it loads only here. It takes Ctrl-C for a failed
    # import, and tries again.
    with interrupts_held():
        from gnuradio import uhd

    if node.is_virtual:
        virtual_usrp.load()
    source = sink = None
    try:
        # A sink whose constructor has failed can crash the process later.
        found = len(uhd.find(uhd.device_addr(node.device)))
        if found != 1:
            mend = "check its cable and serial" if found == 0 else "add the serial of one"
            raise RuntimeError(f"{found or 'no'} radios match {node.device!r}: {mend}")
        if node.receive:
            source = uhd.usrp_source(node.device, uhd.stream_args("fc32", channels=[0]))
            _set_up(source, testbed, node, node.receive, 1)
        if node.transmit:
            count = testbed.transmit_channels(node)
            streams = uhd.stream_args("fc32", channels=list(range(count)))
            sink = uhd.usrp_sink(node.device, streams, LENGTH_TAG)
            _set_up(sink, testbed, node, node.transmit, count)
    except RuntimeError as error:
        raise RadioError(f"{node.name}: {' '.join(str(error).split())}") from None
    return source, sink


def _set_up(usrp: Any, testbed: Testbed, node: Node, front_end: FrontEnd, channels: int) -> None:
    def refuse(key: str, wanted: object, offered: object) -> ValueError:
        return ValueError(
            f"{testbed.path}: {key} is {wanted}, but the radio of {node.name} has {offered}"
        )

    if node.clock_source not in (sources := usrp.get_clock_sources(0)):
        raise refuse(f"nodes.{node.name}.clock_source", node.clock_source, ", ".join(sources))
    usrp.set_clock_source(node.clock_source, 0)
    if node.clock_source != "internal" and not reference_locks(usrp):
        raise RuntimeError(
            f"no lock to the {node.clock_source} reference: check its cable and level"
        )

    # Radios clip what they cannot do, without a word.
    usrp.set_samp_rate(testbed.sample_rate)
    if abs(usrp.get_samp_rate() / testbed.sample_rate - 1) > 1e-6:
        raise refuse(
            "sample_rate", f"{testbed.sample_rate:g}", f"{usrp.get_samp_rate():.9g} nearest to it"
        )
    for channel in range(channels):
        usrp.set_center_freq(testbed.carrier, channel)
        if abs(usrp.get_center_freq(channel) - testbed.carrier) > 100:
            raise refuse(
                "carrier",
                f"{testbed.carrier:g}",
                f"{usrp.get_center_freq(channel):g} nearest to it",
            )
        if front_end.antenna:
            if front_end.antenna not in (antennas := usrp.get_antennas(channel)):
                raise refuse(
                    f"the antenna of nodes.{node.name}", front_end.antenna, ", ".join(antennas)
                )
            usrp.set_antenna(front_end.antenna, channel)
        if front_end.gain is not None:
            gains = usrp.get_gain_range(channel)
            if not gains.start() <= front_end.gain <= gains.stop():
                offered = f"{gains.start():g} to {gains.stop():g} dB"
                raise refuse(f"the gain of nodes.{node.name}", f"{front_end.gain:g}", offered)
            usrp.set_gain(front_end.gain, channel)


def reference_locks(usrp: Any) -> bool:
    """Gives it two seconds. It takes a gr-uhd block, or pyuhd's MultiUSRP."""
    if "ref_locked" not in usrp.get_mboard_sensor_names(0):
        return True
    for _ in range(20):
        if usrp.get_mboard_sensor("ref_locked", 0).to_bool():
            return True
        time.sleep(0.1)
    return False

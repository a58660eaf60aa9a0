# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens a node's radio through gr-soapy, and asks SoapySDR what it has."""

import ctypes
import ctypes.util
import os
from pathlib import Path
from typing import Any

from .. import virtual_usrp
from ..testbeds.config import FrontEnd, Node, Testbed
from ..testbeds.hardware import device_arguments
from .opening import quiet_uhd, turn_to_open
from .settings import SettingChecks
from .usrp import radio_error

#: Debian names a driver's package, and SoapySDR its module, after the driver, but for these.
_MODULE_NAMES = {"lime": "lms7"}


class _Arguments(ctypes.Structure):
    """SoapySDRKwargs."""

    _fields_ = (
        ("size", ctypes.c_size_t),
        ("keys", ctypes.POINTER(ctypes.c_char_p)),
        ("values", ctypes.POINTER(ctypes.c_char_p)),
    )


def _call(function: str, item: Any, *arguments: bytes) -> list[Any]:
    """One of SoapySDR's functions that give a list. Its Python bindings are a further package."""
    quiet_uhd()
    os.environ.setdefault("SOAPY_SDR_LOG_LEVEL", "WARNING")
    if not (name := ctypes.util.find_library("SoapySDR")):
        raise RuntimeError(
            "SoapySDR is missing: install libsoapysdr0.8, and a GNU Radio with gr-soapy"
        )
    called, count = getattr(ctypes.CDLL(name), function), ctypes.c_size_t()
    called.restype = ctypes.POINTER(item)
    items = called(*arguments, ctypes.byref(count))
    return [items[n] for n in range(count.value)]


def modules() -> list[str]:
    """Returns the names of SoapySDR's installed modules, such as `rtlsdr`."""
    files = (
        Path(os.fsdecode(path)).stem for path in _call("SoapySDR_listModules", ctypes.c_char_p)
    )
    return sorted(name.lower().removeprefix("lib").removesuffix("support") for name in files)


def find_radios(device: str = "") -> list[dict[str, str]]:
    """Returns the device arguments of each radio that matches `device`.

    Some drivers search by a broadcast on the network.
    """
    return [
        {
            each.keys[n].decode(errors="replace"): each.values[n].decode(errors="replace")
            for n in range(each.size)
        }
        for each in _call("SoapySDRDevice_enumerateStrArgs", _Arguments, device.encode())
    ]


def _require_one_radio(node: Node) -> None:
    if len(found := find_radios(node.device)) == 1:
        return
    driver = device_arguments(node.device)["driver"]
    if found:
        raise RuntimeError(f"{len(found)} radios match {node.device!r}: add the serial of one")
    if (module := _MODULE_NAMES.get(driver, driver)) not in modules():
        raise RuntimeError(
            f"SoapySDR has no driver {driver!r}: install soapysdr0.8-module-{module}"
        )
    mend = "check its cable and serial (see gr_coop doctor --radios), and that it is not in use"
    raise RuntimeError(f"no radios match {node.device!r}: {mend}")


def open_soapy(testbed: Testbed, node: Node) -> tuple[Any, Any]:
    """Opens and tunes the radio of `node`, and returns its source and sink blocks.

    The direction that the node does not use gives None.
    """
    testbed.require_tuning(node)
    if node.is_virtual:
        quiet_uhd()
        virtual_usrp.load()
    front_end, channels = node.receive or node.transmit, max(testbed.transmit_channels(node), 1)
    assert front_end is not None
    try:
        with turn_to_open(node.name):
            _require_one_radio(node)
            from gnuradio import soapy

            make = soapy.source if node.receive else soapy.sink
            try:
                block = make(node.device, "fc32", channels, "", "", [""], [""])
            except ValueError as error:
                raise RuntimeError(error) from None
        for channel in range(channels):
            _tune(block, channel, testbed, node, front_end)
    except (RuntimeError, LookupError, ImportError) as error:
        raise radio_error(node, error) from None
    if node.receive:
        # After one time-out, the scheduler would leave it alone for 250 ms.
        block.set_blkd_input_timer_value(1)
    return (block, None) if node.receive else (None, block)


def _nearest(ranges: Any, wanted: float) -> float:
    values = (min(max(wanted, each.minimum()), each.maximum()) for each in ranges)
    return float(min(values, key=lambda value: abs(value - wanted), default=wanted))


def _tune(block: Any, channel: int, testbed: Testbed, node: Node, front_end: FrontEnd) -> None:
    check, rate, carrier = SettingChecks(testbed, node), testbed.rate_of(node), testbed.carrier or 0
    if node.clock_source != "internal":
        check.among(
            f"nodes.{node.name}.clock_source", node.clock_source, block.list_clock_sources()
        )
        block.set_clock_source(node.clock_source)
    check.rate(_nearest(block.get_sample_rate_range(channel), rate))
    block.set_sample_rate(channel, rate)
    check.rate(block.get_sample_rate(channel))
    check.carrier(_nearest(block.get_frequency_range(channel), carrier))
    block.set_frequency(channel, carrier)
    check.carrier(block.get_frequency(channel))
    if node.bandwidth:
        if (
            nearest := _nearest(block.get_bandwidth_range(channel), node.bandwidth)
        ) != node.bandwidth:
            key = f"nodes.{node.name}.bandwidth"
            raise check.refusal(key, f"{node.bandwidth:g}", f"{nearest:g} nearest to it")
        block.set_bandwidth(channel, node.bandwidth)
    if front_end.antenna:
        antennas = {name.upper(): name for name in block.list_antennas(channel)}
        check.among(f"the antenna of nodes.{node.name}", front_end.antenna, list(antennas))
        block.set_antenna(channel, antennas[front_end.antenna])
    if node.receive and block.has_gain_mode(channel):
        block.set_gain_mode(channel, False)  # A gain that changes within a burst would spoil it.
    if front_end.gain is not None:
        gains, key = block.get_gain_range(channel), f"the gain of nodes.{node.name}"
        check.within(key, front_end.gain, gains.minimum(), gains.maximum(), "dB")
        block.set_gain(channel, front_end.gain)

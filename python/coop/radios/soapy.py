# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens a node's radio through gr-soapy, and asks SoapySDR what it has."""

import ctypes
import ctypes.util
import math
import os
from pathlib import Path
from typing import Any

from .. import virtual_usrp
from ..testbeds.config import FrontEnd, Node
from ..testbeds.hardware import Hardware, device_arguments
from ..testbeds.models import Model, split_gain
from .opening import quiet_uhd, turn_to_open
from .settings import Setup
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
        mend = Hardware.of(node.device).model.choose_by
        raise RuntimeError(f"{len(found)} radios match {node.device!r}: {mend}")
    if (module := _MODULE_NAMES.get(driver, driver)) not in modules():
        raise RuntimeError(
            f"SoapySDR has no driver {driver!r}: install soapysdr0.8-module-{module}, "
            f"or with conda soapysdr-module-{module}"
        )
    mend = "check its cable and serial (see gr_coop doctor --radios), and that it is not in use"
    raise RuntimeError(f"no radios match {node.device!r}: {mend}")


def _buffers(model: Model, setup: Setup) -> int:
    """The whole transfers that bridge a busy host: for 0.5 s, or 50 ms where delay matters."""
    seconds = 0.05 if setup.prompt else 0.5
    return math.ceil(seconds * setup.rate / model.transfer) if model.transfer else 0


def queue_of(setup: Setup, rate: float) -> tuple[float, int]:
    """Returns the seconds that a sender's driver holds, and any samples that it sends as a whole.

    Those count at the `rate` of the node, and are 0 if the radio has another.
    """
    model = Model() if setup.node.is_virtual else Hardware.of(setup.node.device).model
    held = model.queued + (_buffers(model, setup) + 1) * model.transfer
    direct = setup.rate == rate and not setup.node.ppm
    return held / setup.rate, model.transfer * direct


def open_soapy(setup: Setup) -> tuple[Any, Any]:
    """Opens and tunes a radio, and returns its source and sink blocks.

    The direction that is not used gives None.
    """
    node, model = setup.node, Hardware.of(setup.node.device).model
    stream = model.receive_stream if node.receive else model.transmit_stream
    if node.transmit and model.transfer:
        stream = f"buffers={_buffers(model, setup)}"
    if node.is_virtual:
        stream = ""
        quiet_uhd()
        virtual_usrp.load()
    front_end, channels = node.receive or node.transmit, max(setup.transmit_channels, 1)
    assert front_end is not None
    try:
        with turn_to_open(node.name):
            _require_one_radio(node)
            from gnuradio import soapy

            make = soapy.source if node.receive else soapy.sink
            try:
                block = make(node.device, "fc32", channels, "", stream, [""], [""])
            except ValueError as error:
                raise RuntimeError(error) from None
        for channel in range(channels):
            _tune(block, channel, setup, front_end, model)
    except (RuntimeError, LookupError, ImportError) as error:
        raise radio_error(node, error) from None
    if node.receive:
        # After one time-out, the scheduler would leave it alone for 250 ms.
        block.set_blkd_input_timer_value(1)
    return (block, None) if node.receive else (None, block)


def _nearest(ranges: Any, wanted: float) -> float:
    values = (min(max(wanted, each.minimum()), each.maximum()) for each in ranges)
    return float(min(values, key=lambda value: abs(value - wanted), default=wanted))


def _set_filter(block: Any, channel: int, setup: Setup, model: Model) -> None:
    ranges, wanted = block.get_bandwidth_range(channel), setup.node.bandwidth
    if wanted and (nearest := _nearest(ranges, wanted)) != wanted:
        raise setup.refusal(setup.key("bandwidth"), f"{wanted:g}", f"{nearest:g} nearest to it")
    least = 0.85 * setup.rate  # Wi-Fi, our widest signal, fills 0.83.
    offered = [max(each.minimum(), least) for each in ranges if each.maximum() >= least]
    if wanted or (model.sets_bandwidth and offered):
        block.set_bandwidth(channel, wanted or min(offered))


def tune_soapy(block: Any, channel: int, setup: Setup) -> None:
    """Tunes a `channel` of `block` to the carrier, or leaves it if that is out of range."""
    setup.check_carrier(_nearest(block.get_frequency_range(channel), setup.carrier))
    block.set_frequency(channel, setup.carrier)
    setup.check_carrier(block.get_frequency(channel))


def set_soapy_gain(block: Any, channel: int, setup: Setup, gain: float) -> None:
    """Gives a `channel` of `block` this `gain` in dB."""
    gains, model = block.get_gain_range(channel), Hardware.of(setup.node.device).model
    setup.within("gain", gain, gains.minimum(), gains.maximum(), "dB")
    stages = model.receive_stages if setup.node.receive else model.transmit_stages
    if not stages or setup.node.is_virtual:
        block.set_gain(channel, gain)
        return
    for name, own in split_gain(gain, stages).items():
        block.set_gain(channel, name, own)


def _tune(block: Any, channel: int, setup: Setup, front_end: FrontEnd, model: Model) -> None:
    node, rate = setup.node, setup.rate
    if node.clock_source != "internal":
        setup.among("clock_source", node.clock_source, block.list_clock_sources())
        block.set_clock_source(node.clock_source)
    setup.check_rate(_nearest(block.get_sample_rate_range(channel), rate))
    block.set_sample_rate(channel, rate)
    setup.check_rate(block.get_sample_rate(channel))
    _set_filter(block, channel, setup, model)
    tune_soapy(block, channel, setup)
    if front_end.antenna:
        antennas = {name.upper(): name for name in block.list_antennas(channel)}
        setup.among("antenna", front_end.antenna, list(antennas))
        block.set_antenna(channel, antennas[front_end.antenna])
    if node.receive and block.has_gain_mode(channel):
        block.set_gain_mode(channel, False)  # A gain that changes within a burst would spoil it.
    if (gain := model.usual_gain if front_end.gain is None else front_end.gain) is not None:
        set_soapy_gain(block, channel, setup, gain)

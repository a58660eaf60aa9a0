# SPDX-License-Identifier: GPL-3.0-or-later
"""A radio for a flowgraph of one's own, which is set up as a testbed's is."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from gnuradio import gr

from ..coop_python import radio_tuner
from ..hierarchy import Hierarchy
from ..options import parse_number
from ..testbeds.config import FrontEnd, Node
from ..testbeds.hardware import Hardware, device_arguments
from .radio import open_radio
from .settings import Setup
from .soapy import set_soapy_gain, tune_soapy
from .usrp import identify, set_usrp_gain, tune_usrp


def _gain(name: str, gain: float | None) -> float | None:
    return None if gain is None else parse_number(name, gain, -200, 200)


class radio:
    def __init__(
        self,
        device: str = "",
        carrier: float | None = None,
        sample_rate: float = 1.92e6,
        receives: bool = True,
        receive_gain: float | None = None,
        receive_antenna: str = "",
        transmit_channels: int = 0,
        transmit_gain: float | None = None,
        transmit_antenna: str = "",
        clock_source: str = "internal",
        time_source: str = "",
    ) -> None:
        rate = parse_number("sample_rate", sample_rate, 1e4, 1e9)
        channels = int(parse_number("transmit_channels", transmit_channels, 0, 4))
        if carrier is None:
            raise ValueError("carrier is not set: choose a frequency that you may use")
        if channels and transmit_gain is None:
            raise ValueError("transmit_gain is not set, and no radio transmits without it")
        soapy = "driver" in device_arguments(device)
        receive_gain = _gain("receive_gain", receive_gain)
        transmit_gain = _gain("transmit_gain", transmit_gain)
        if (soapy and channels) or not (receives or channels):
            raise ValueError("a radio must receive, or be a USRP under UHD that transmits")
        node = Node(
            "the flowgraph",
            "",
            0,
            device,
            FrontEnd(str(receive_antenna or "").upper(), receive_gain) if receives else None,
            FrontEnd(str(transmit_antenna or "").upper(), transmit_gain) if channels else None,
            clock_source,
            "",
            time_source=time_source,
            driver="soapy" if soapy else "uhd",
        )
        carrier = parse_number("carrier", carrier, 1e5, 1e11)
        if Hardware.of(device).boards > 1 and not node.has_common_references:
            raise ValueError(
                'several boards need a clock_source and time_source, such as "external"'
            )
        own = rate if channels or soapy else identify(node).rate_from(rate)
        self.setup = Setup(node, carrier, own, 2, channels)
        self._tune: Callable[..., None] = tune_soapy if soapy else tune_usrp
        self._set_gain: Callable[..., None] = set_soapy_gain if soapy else set_usrp_gain
        self.source, self.sink = open_radio(self.setup)
        self.sample_rate = rate

    def set_carrier(self, carrier: float) -> None:
        """Tunes both directions to `carrier`, in Hz."""
        setup = replace(self.setup, carrier=parse_number("carrier", carrier, 1e5, 1e11))
        for channel in range(setup.transmit_channels):
            self._tune(self.sink, channel, setup)
        if self.source:
            self._tune(self.source, 0, setup)
        self.setup = setup

    def set_receive_gain(self, gain: float | None) -> None:
        """Sets the receiver's `gain` in dB."""
        if self.source and (gain := _gain("receive_gain", gain)) is not None:
            self._set_gain(self.source, 0, self.setup, gain)

    def set_transmit_gain(self, gain: float | None) -> None:
        """Sets each transmit channel's `gain` in dB."""
        if (gain := _gain("transmit_gain", gain)) is not None:
            for channel in range(self.setup.transmit_channels):
                self._set_gain(self.sink, channel, self.setup, gain)

    def __getattr__(self, name: str) -> Any:
        """It reads as the driver's block does, as for a `radio_clock`."""
        if name.startswith("set_"):  # It would reach one direction alone.
            raise AttributeError(f"a radio has no {name}")
        return getattr(vars(self).get("source") or vars(self).get("sink"), name)


def _signature(count: int) -> Any:
    return gr.io_signature(count, count, gr.sizeof_gr_complex)


class radio_source(gr.hier_block2):
    def __init__(self, radio: radio | None = None) -> None:
        if not (radio and radio.source):
            raise ValueError("radio must be one that receives")
        super().__init__("radio_source", _signature(0), _signature(1))
        radio.source.set_min_output_buffer(max(1 << 18, round(radio.setup.rate / 20)))
        rates = radio.setup.rate, radio.sample_rate
        self.connect(radio.source, *[radio_tuner(*rates)] * (rates[0] != rates[1]), self)


class radio_sink(Hierarchy):
    def __init__(self, radio: radio | None = None, channels: int = 1) -> None:
        if not (radio and radio.sink and radio.setup.transmit_channels == channels):
            raise ValueError(f"radio must be one with {channels} transmit_channels")
        super().__init__("radio_sink", _signature(channels), _signature(0))
        for channel in range(channels):
            self.connect((self, channel), (radio.sink, channel))
        self.message_port_register_hier_out("async_msgs")
        self.msg_connect(radio.sink, "async_msgs", self, "async_msgs")

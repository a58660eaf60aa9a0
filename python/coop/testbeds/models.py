# SPDX-License-Identifier: GPL-3.0-or-later
"""What differs between kinds of radio, as read from their drivers' source. Rates are in hertz."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Model:
    """One kind of radio. The defaults are those of one that we do not know."""

    transmit_channels: int | None = None  #: of a motherboard
    virtual: str = ""  #: the virtual product that stands in for it
    #: The device arguments that it needs, and the advice for picking one of several.
    arguments: Mapping[str, str] = field(default_factory=dict)
    choose_by: str = "add the serial of one"

    # Under UHD:
    #: Its master clocks, the default first. With `fastest_clock` it can have any up to that.
    clocks: tuple[float, ...] = ()
    fastest_clock: float = 0
    #: A new bandwidth sets its board up again, and loses the tuning of both directions.
    forgets_tuning: bool = False
    #: Its own names for `TX/RX` and `RX2`.
    antennas: Mapping[str, str] = field(default_factory=dict)

    # Under SoapySDR:
    receive_stream: str = ""  #: stream arguments
    transmit_stream: str = ""
    #: The samples of one USB transfer, if it sends only whole ones, and those that then wait in the
    #: driver beside its `buffers`.
    transfer: int = 0
    queued: int = 0
    usual_gain: float | None = None  #: in dB, if it is deaf without one
    #: Each amplifier's name, its most gain and its step in dB. The last is used only when the
    #: others do not suffice, and the one before it is the finest.
    receive_stages: tuple[tuple[str, int, int], ...] = ()
    transmit_stages: tuple[tuple[str, int, int], ...] = ()
    sets_bandwidth: bool = False  #: whether its analogue filter is to be fitted to the rate
    least_rate: float = 0  #: that its maker advises


_N310 = Model(4, "n310", clocks=(125e6, 122.88e6, 153.6e6), forgets_tuning=True)

#: By UHD's type or product, or by SoapySDR's driver.
MODELS: Mapping[str, Model] = {
    # USB frames of 2,044 samples. UHD's 16 hold 16 ms at 2 Msample/s, and these 260 and 130 ms.
    # Linux allows all of a host's programs 16 MB of such frames, which is enough for five radios.
    "b200": Model(
        2, "b210", {"num_recv_frames": "256", "num_send_frames": "128"}, fastest_clock=61.44e6
    ),
    "x300": Model(2, "x310", clocks=(200e6, 184.32e6)),
    "usrp2": Model(1, clocks=(100e6,)),
    "n3xx": _N310,
    "n300": replace(_N310, transmit_channels=2),
    "n320": Model(2, clocks=(245.76e6, 200e6, 250e6)),
    "e3xx": Model(2, clocks=(16e6,), fastest_clock=61.44e6),
    # Its other clocks depend on the FPGA's image.
    "x4xx": Model(4, "x410", clocks=(122.88e6,), antennas={"TX/RX": "TX/RX0", "RX2": "RX1"}),
    "rtlsdr": Model(
        0,
        "rtlsdr",
        choose_by="add the serial of one, and if they share theirs, set others with rtl_eeprom -s",
        # 4 ms a transfer in place of 65, and a second's worth behind those.
        receive_stream="bufflen=16384,buffers=256",
        usual_gain=30,
    ),
    "hackrf": Model(
        1,
        "hackrf",
        transfer=131_072,
        queued=4 * 131_072,
        receive_stages=(("LNA", 40, 8), ("VGA", 62, 2), ("AMP", 14, 14)),
        transmit_stages=(("VGA", 47, 1), ("AMP", 14, 14)),
        sets_bandwidth=True,
        least_rate=8e6,
    ),
    "lime": Model(transmit_stream="bufferLength=131072", queued=131_072, sets_bandwidth=True),
    "bladerf": Model(sets_bandwidth=True),
    "plutosdr": Model(
        1, choose_by="add the uri of one, such as uri=ip:pluto.local", sets_bandwidth=True
    ),
}


def split_gain(gain: float, stages: tuple[tuple[str, int, int], ...]) -> dict[str, int]:
    """Returns each amplifier's gain in dB, whose sum is as near to `gain` as their steps allow."""
    *usual, (booster, boost, _) = stages
    room = sum(most for _, most, _ in usual)
    gains = {booster: boost * (gain > room)}
    left = gain - gains[booster]
    for name, most, step in usual:
        gains[name] = min(step * round(left * most / room / step), most)
        left, room = left - gains[name], room - most
    return gains

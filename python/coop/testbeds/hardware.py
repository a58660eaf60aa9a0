# SPDX-License-Identifier: GPL-3.0-or-later
"""What we know of each kind of USRP before it opens, and the settings that suit it."""

import math
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

#: A B2xx's fastest master clock in hertz, which its channels share, and its largest rate change.
_B2XX_CLOCK, _B2XX_DECIMATION = 61.44e6, 512

#: USB frames of 2,044 samples. UHD's 16 hold 16 ms at 2 Msample/s, and these 260 and 130 ms. Linux
#: allows all of a host's programs 16 MB of such frames, which is enough for five radios.
_B2XX_FRAMES = {"num_recv_frames": "256", "num_send_frames": "128"}

#: The transmit channels of one motherboard, by UHD's name for its type or SoapySDR's driver.
_CHANNELS = {"b200": 2, "x300": 2, "usrp2": 1, "rtlsdr": 0, "hackrf": 1}

#: Half the width of our signals at two samples a symbol, as a share of the sample rate.
_HALF_BAND = 0.34


def device_arguments(device: str) -> dict[str, str]:
    """Splits `device`, text such as `type=b200,serial=123`, into a dictionary."""
    pairs = (part.partition("=") for part in device.split(",") if part.strip())
    return {key.strip(): value.strip() for key, _, value in pairs}


@dataclass(frozen=True)
class Hardware:
    """The `kind` of a radio, and the number of its motherboards, `boards`."""

    kind: str  #: UHD's type, such as "b200"; empty if the arguments do not tell
    boards: int

    @classmethod
    def of(cls, device: str) -> "Hardware":
        """Returns the real or modelled hardware that the device arguments `device` name."""
        given = device_arguments(device)
        if given.get("type") == "virtual":
            boards = 2 if given.get("boards") == "2" else 1
            product = given.get("product", "x310" if boards > 1 else "b210")
            return cls({"x310": "x300", "b210": "b200"}.get(product, product), boards)
        if given.get("driver") in ("rtlsdr", "hackrf"):
            return cls(given["driver"], 1)
        numbered = (re.fullmatch(r"(?:addr|serial|resource|name)(\d+)", key) for key in given)
        return cls(given.get("type", ""), 1 + max((int(n[1]) for n in numbered if n), default=0))

    @property
    def transmit_channels(self) -> int | None:
        """The number of transmit channels, or None if only the open radio can tell."""
        return _CHANNELS[self.kind] * self.boards if self.kind in _CHANNELS else None

    def fastest_rate(self, channels: int) -> float:
        """Returns the most samples a second with so many `channels`, or infinity if unknown."""
        return _B2XX_CLOCK / channels if self.kind == "b200" else math.inf

    def completed(self, device: str, sample_rate: float, channels: int) -> str:
        """Returns `device` with any missing buffer and clock arguments that a B2xx needs.

        `sample_rate` is in samples a second, and `channels` is the number of transmit channels.
        """
        added = dict(_B2XX_FRAMES) if self.kind == "b200" else {}
        if self.kind == "b200" and channels > 1 and sample_rate <= self.fastest_rate(channels):
            # UHD would change the clock when the stream starts, and the radio's time would jump.
            factor = 2 ** math.floor(math.log2(self.fastest_rate(channels) / sample_rate))
            added["master_clock_rate"] = f"{min(factor, _B2XX_DECIMATION) * sample_rate:.12g}"
        arguments = device_arguments(device)
        arguments |= {key: value for key, value in added.items() if key not in arguments}
        return ",".join(f"{key}={value}" for key, value in arguments.items())


def passband(sample_rate: float, samples_per_symbol: int, lo_offset: float) -> float:
    """Returns the least analogue bandwidth in Hz that lets our signal pass.

    `sample_rate` is in samples a second, and `lo_offset` is the local oscillator's offset in Hz.
    """
    return 2 * (abs(lo_offset) + _HALF_BAND * sample_rate * 2 / samples_per_symbol)


def usual_lo_offset(sample_rate: float, widest: float) -> float:
    """Returns a local oscillator offset in Hz that puts its leakage and the image out of band.

    `widest` is the lesser of the master clock and the analogue bandwidth, in Hz like `sample_rate`.
    If that leaves no room, the offset is 0.
    """
    offset = min(sample_rate, (widest - sample_rate) / 2)
    return offset if offset >= sample_rate / 2 else 0


def droop_warning(sample_rate: float, master_clock: float) -> str:
    """Returns a warning if `master_clock` over `sample_rate` is odd, and otherwise an empty string.

    An odd ratio above 1 leaves a USRP without its half-band filters.
    """
    factor = round(master_clock / sample_rate)
    if factor == 1 or factor % 2 == 0:
        return ""
    better = master_clock / (4 * max(round(factor / 4), 1))
    return (
        f"sample_rate is the master clock over {factor}, an odd number, so the radio's filters "
        f"take 7 dB off the signal's edges: use {better:.9g}"
    )


def missing_firmware() -> str:
    """Returns what to do if this host lacks the firmware for a B2xx, or else an empty string."""
    if not (tool := shutil.which("uhd_config_info")):
        return "install uhd-host, for UHD's udev rule and tools, and run uhd_images_downloader"
    answer = subprocess.run([tool, "--images-dir"], capture_output=True, text=True, check=False)
    folder = answer.stdout.rpartition("directory:")[2].strip()
    if folder and Path(folder, "usrp_b200_fw.hex").exists():
        return ""
    return "run sudo uhd_images_downloader, since UHD finds no B2xx without its firmware images"

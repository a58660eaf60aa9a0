# SPDX-License-Identifier: GPL-3.0-or-later
"""What a radio is, as far as its device arguments tell, and the settings that suit it."""

import math
import re
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .models import MODELS, Model

#: The largest rate change of a radio whose master clock can be any.
_MOST_DECIMATION = 512
#: Each of these radios has a master clock that is a multiple of it.
COMMON_RATE = "1.92 MHz suits every USRP but the N2xx, which has 2 MHz"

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
            return cls(next((k for k, m in MODELS.items() if m.virtual == product), ""), boards)
        if given.get("driver") in MODELS:
            return cls(given["driver"], 1)
        numbered = (re.fullmatch(r"(?:addr|serial|resource|name)(\d+)", key) for key in given)
        kind = given["product"] if given.get("product") in MODELS else given.get("type", "")
        return cls(kind, 1 + max((int(n[1]) for n in numbered if n), default=0))

    @classmethod
    def found(cls, device: str, listed: Sequence[str]) -> "Hardware":
        """Returns that of `device`, for which UHD has `listed` these arguments."""
        given = cls.of(device)
        if not listed or device_arguments(device).get("type") == "virtual":
            return given
        return cls(cls.of(listed[0]).kind or given.kind, given.boards)

    @property
    def model(self) -> Model:
        """What we know of its kind."""
        return MODELS.get(self.kind, Model())

    @property
    def transmit_channels(self) -> int | None:
        """The number of transmit channels, or None if only the open radio can tell."""
        each = self.model.transmit_channels
        return each and each * self.boards

    def fastest_rate(self, channels: int) -> float:
        """Returns the most samples a second with so many `channels`, or infinity if unknown."""
        return self.model.fastest_clock / max(channels, 1) or math.inf

    def master_clock(self, sample_rate: float, channels: int) -> float | None:
        """Returns the master clock to ask for, or None if the default does or if none would."""
        model, fastest = self.model, self.fastest_rate(channels)
        fitting = [clock for clock in model.clocks if _divides(clock, sample_rate)]
        if fitting[:1] == [*model.clocks[:1]] and (model.clocks or channels < 2):
            return None
        if fitting or not sample_rate <= fastest < math.inf:
            return next(iter(fitting), None)
        # A B2xx would change its clock when two channels start, and its time would jump.
        factor = 2 ** math.floor(math.log2(fastest / sample_rate))
        return float(min(factor, _MOST_DECIMATION) * sample_rate)

    def rate_from(self, sample_rate: float) -> float:
        """Returns `sample_rate` if the radio can have that, and else its next with even filters."""
        model = self.model
        if model.fastest_clock or any(_divides(clock, sample_rate) for clock in model.clocks):
            return sample_rate
        clock = next(iter(model.clocks), sample_rate)
        return clock / max(2 * math.floor(clock / sample_rate / 2), 1)

    def completed(self, device: str, sample_rate: float, channels: int) -> str:
        """Returns `device` with any missing arguments for the radio's buffers and clock.

        `sample_rate` is in samples a second, and `channels` is the number of transmit channels.
        """
        added = dict(self.model.arguments)
        if clock := self.master_clock(sample_rate, channels):
            added["master_clock_rate"] = f"{clock:.12g}"
        arguments = device_arguments(device)
        arguments |= {key: value for key, value in added.items() if key not in arguments}
        return ",".join(f"{key}={value}" for key, value in arguments.items())


def _divides(clock: float, sample_rate: float) -> bool:
    return abs(math.remainder(clock, sample_rate)) < 1e-6 * clock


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

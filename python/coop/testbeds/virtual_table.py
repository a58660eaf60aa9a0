# SPDX-License-Identifier: GPL-3.0-or-later
"""The [virtual] table of a testbed file, which becomes the device arguments of virtual radios."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..files.toml import Table
from ..options import OptionError
from ..plugins.loading import beside, loaded
from ..schemes.surroundings import EVM_LIMITS, INTERFERER, INTERFERER_DB, channel_options

#: The numbers of a virtual radio, with their limits and units.
_NUMBERS: dict[str, tuple[float, float, str]] = {
    "snr_db": (-100.0, 150.0, "dB"),
    "ppm": (-100.0, 100.0, ""),
    "drift_ppb": (-1000.0, 1000.0, ""),
    "level_db": (-120.0, 40.0, "dB"),
    "overflow_every": (0.01, 1e6, "s"),
    "drop_every": (0.01, 1e6, "s"),
    "interferer_db": (*INTERFERER_DB.limits, "dB"),
    "fail_after": (0.0, 1e6, "s"),
    "loop_delay": (0.0, 1000.0, ""),
    "leakage_db": (-200.0, 80.0, "dB"),
    "droop_db": (0.0, 6.0, "dB"),
    "switch_on_us": (0.0, 1000.0, ""),
    "lo_leakage_db": (-200.0, 10.0, "dB"),
    "image_db": (-200.0, 0.0, "dB"),
    "evm_db": (*EVM_LIMITS, "dB"),
    "compression_gain": (0.0, 200.0, "dB"),
    "noise_knee_gain": (0.0, 100.0, "dB"),
    "num_recv_frames": (2, 10_000, ""),
    "num_send_frames": (2, 10_000, ""),
    "boards": (1, 2, ""),
}
_CHOICES = {
    "reference": ("present", "absent"),
    "product": ("b210", "x310", "n310", "x410", "rtlsdr", "hackrf"),
    "interferer": INTERFERER.choices,
    "gpsdo": ("absent", "locked", "unlocked"),
}
_SWITCHES = ("any_tick", "antenna_switch", "phase_jumps")
#: Those that all radios share.
_AIR_CHOICES = {
    "fading": ("burst", "static"),
    "pacing": ("unpaced", "paced"),
    "impairments": ("typical", "none"),
}
_PROPAGATION = {
    option.name: option
    for option in channel_options()
    if option.name in ("profile", "delay_spread_ns", "doppler_hz")
}
_OF_A_RADIO = (*_NUMBERS, *_CHOICES, *_SWITCHES)
_OF_THE_AIR = ("seed", "start_time", "blocked", "gains_db", *_AIR_CHOICES, *_PROPAGATION)


def _arguments(table: Table) -> dict[str, Any]:
    found: dict[str, Any] = {}
    # A node's own table may have the name of a key.
    given = {key for key, value in table.values.items() if not isinstance(value, dict)}
    for key in sorted(given):
        if key in _NUMBERS:
            found[key] = table.number(key, *_NUMBERS[key])
        elif key in _SWITCHES:
            found[key] = "on" if table.flag(key, True) else "off"
        elif words := (_CHOICES | _AIR_CHOICES).get(key):
            found[key] = table.choice(key, words)
    return found


def _propagation(table: Table, folder: Path) -> dict[str, Any]:
    try:
        found = {
            key: option.parse(beside(folder, table.values[key]))
            for key, option in _PROPAGATION.items()
            if key in table
        }
    except OptionError as error:
        raise table.error(error.name, error.problem) from None
    if found.get("doppler_hz") and loaded("profile", found.get("profile")):
        raise table.error("doppler_hz", "must be 0 with a measured channel")
    return found


def read_virtual(
    table: Table, numbers: Mapping[str, int], folder: Path = Path()
) -> dict[str, dict[str, Any]]:
    """Returns each node's virtual device arguments by its name, from the `[virtual]` table.

    `numbers` has the nodes' numbers by name, and relative paths in `table` start from `folder`.
    """
    table.allow([*_OF_THE_AIR, *_OF_A_RADIO, *numbers])
    for key in (table.values.keys() - numbers.keys()) - {"gains_db"}:
        if isinstance(table.values[key], dict):
            raise table.error(key, "must be a value, not a table")

    def ends_of(key: str, path: object) -> tuple[int, str]:
        ends = [end.strip() for end in str(path).split("->")]
        if len(ends) != 2 or not set(ends) <= set(numbers):
            names = list(numbers)
            raise table.error(key, f'takes paths like "{names[-1]} -> {names[0]}", not {path!r}')
        return numbers[ends[0]], ends[1]

    blocked = [ends_of("blocked", path) for path in table.items("blocked")]
    gains = table.table("gains_db")
    gains_db = {
        ends_of("gains_db", path): gains.number(path, -200.0, 60.0, "dB") for path in gains.values
    }

    common = _arguments(table) | {"seed": table.number("seed", 0, 2**63 - 1, default=0)}
    common |= _propagation(table, folder)
    if "start_time" in table:
        common["start_time"] = table.number("start_time", 0.0, 4e9, "s")
    result = {}
    for name in numbers:
        own = _arguments(table.table(name).allow(_OF_A_RADIO))
        own |= {f"gain_db_{n}": gain for (n, hearer), gain in gains_db.items() if hearer == name}
        if unheard := [str(n) for n, hearer in blocked if hearer == name]:
            own["blocked"] = "+".join(unheard)
        result[name] = common | own
    return result

# SPDX-License-Identifier: GPL-3.0-or-later
"""What the headers of received bursts show of the options that they were sent with."""

from collections.abc import Mapping, Sequence
from typing import Any


def options_shown_by(bursts: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """Returns the options that the tags of these `bursts` show."""
    first = bursts[0]
    shown = {n: first[n] for n in ("modulation", "fft_size", "cyclic_prefix") if first.get(n)}
    shown |= {"code": first["code"]} if first.get("code") in ("turbo", "ldpc") else {}
    if len({tuple(map(each.get, ("modulation", "alamouti", "code_rate"))) for each in bursts}) > 1:
        return shown | {"modulation": "auto"}
    if "code" in shown:
        shown["code_rate"] = first.get("code_rate", "1/2")
    if first.get("users", 1) > 1:
        return shown | {"users": first["users"], "tx_antennas": 1}
    transmit = "alamouti" if first.get("alamouti") else "spatial"
    return shown | {"transmit": transmit, "tx_antennas": first.get("antennas", 2)}

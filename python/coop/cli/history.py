# SPDX-License-Identifier: GPL-3.0-or-later
"""The recent SNR and error rate of running nodes, as lines of bars for a terminal."""

import itertools
import math
from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from typing import Any

_BARS = "▁▂▃▄▅▆▇█"
_PLAIN_BARS = "_.,:-=*#"
#: This many seconds are shown, with a bar for each.
_LENGTH = 20
#: The error rate's bars run from 10 to this power up to 1.
_LOWEST_POWER = -3.5
#: The SNR's bars span at least this many decibels, so that a steady one looks steady.
_LEAST_SPAN_DB = 7.0


class History:
    """Keeps the nodes' last 20 seconds, and draws them with characters that `encoding` has."""

    def __init__(self, encoding: str = "utf-8") -> None:
        self._bars = _BARS if encoding.lower().startswith("utf") else _PLAIN_BARS
        self._past: dict[str, deque[dict[str, Any]]] = defaultdict(
            lambda: deque(maxlen=_LENGTH + 1)
        )

    def add(self, statuses: Mapping[str, Mapping[str, Any]]) -> None:
        """Stores the nodes' `statuses`. Call it once a second."""
        for name, status in statuses.items():
            kept = "snr_db", "frames", "frames_ok"
            self._past[name].append({key: status[key] for key in kept if key in status})

    def _line(self, shares: Sequence[float | None]) -> str:
        top = len(self._bars) - 1
        return "".join(
            " " if share is None else self._bars[round(min(max(share, 0), 1) * top)]
            for share in shares
        )

    def snr(self, name: str) -> str:
        """Returns bars and the range in dB of the recent signal-to-noise ratio at node `name`."""
        values = [status["snr_db"] for status in self._past[name] if "snr_db" in status][-_LENGTH:]
        if not values:
            return ""
        low, high = min(values), max(values)
        span = max(high - low, _LEAST_SPAN_DB)
        bars = self._line([0.5 + (value - (low + high) / 2) / span for value in values])
        return f"{bars} {low:.0f} to {high:.0f}"

    def error_rate(self, name: str) -> str:
        """Returns bars for the recent frame error rate of the node `name`, blank without frames."""
        past = [status for status in self._past[name] if "frames" in status]
        rates = [
            1 - (now["frames_ok"] - before["frames_ok"]) / frames
            if (frames := now["frames"] - before["frames"]) > 0
            else None
            for before, now in itertools.pairwise(past)
        ]
        if not (known := [rate for rate in rates if rate is not None]):
            return ""
        shares = [r and 1 - math.log10(max(r, 1e-9)) / _LOWEST_POWER for r in rates]
        return f"{self._line(shares)} up to {max(known):.2g}"

# SPDX-License-Identifier: GPL-3.0-or-later
"""How running nodes are shown: a table on a terminal, or a JSON line each second."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ..running.summary import summarize
from ..status import Status, Statuses, fer_alone, matches
from ..sweep.columns import describe_bit_rate
from .history import History
from .output import make_table, print_json, print_table

#: A status, whose keys a row may choose as it runs.
Figures = Mapping[str, Any]


def _error_rate(status: Status) -> str:
    return f"{1 - status['frames_ok'] / status['frames']:.2e}" if status.get("frames") else ""


def _error_rate_alone(status: Status) -> str:
    rate = fer_alone(status, status.get("frames", 0))
    return "" if rate is None else f"{rate:.2e}"


def _link(status: Status) -> str:
    peers = status.get("conference", {}).get("peers", {}).values()
    return ", ".join(f"{p['delay_ms'] or 0:.2f}" if p["connected"] else "down" for p in peers)


def _faults(status: Status) -> str:
    link = status.get("conference", {})
    counts = {name: sum(match[name] for match in matches(status)) for name in ("late", "repeated")}
    counts |= {name: link.get(name, 0) for name in ("lost", "dropped", "malformed", "refused")}
    return ", ".join(f"{count:,} {name}" for name, count in counts.items() if count)


def _figure(key: str, form: str) -> Callable[[Status], str]:
    def cell(status: Figures) -> str:
        if key not in status:
            return ""
        return "unknown" if status[key] is None else format(status[key], form)

    return cell


def _limit(status: Status) -> str:
    return "" if status.get("limited_by") in (None, "noise") else str(status["limited_by"])


_ROWS: dict[str, Callable[[Status], str]] = {
    "bursts sent": _figure("bursts_sent", ","),
    "bursts heard": _figure("bursts", ","),
    "unheard because": _figure("unheard_because", ""),
    "relay's bursts": _figure("relayed_bursts", ","),
    "SNR dB": _figure("snr_db", ".1f"),
    "SNR limited by": _limit,
    "level dBFS": _figure("level_db", ".0f"),
    "CFO Hz": _figure("cfo_hz", "+,.0f"),
    "crystal ppm": _figure("ppm", "+.1f"),
    "delay spread ns": _figure("delay_spread_ns", ",.0f"),
    "Doppler Hz": _figure("doppler_hz", ",.0f"),
    "FER": _error_rate,
    "FER alone": _error_rate_alone,
    "goodput": lambda status: (
        describe_bit_rate(status["goodput_bps"]) if status.get("goodput_bps") else ""
    ),
    "format": lambda status: f"{status.get('modulation', '')} {status.get('transmit', '')}".strip(),
    "frames sent again": _figure("retries", ","),
    "packets sent": _figure("packets_sent", ","),
    "packets dropped": _figure("packets_dropped", ","),
    "packets delivered": _figure("packets_delivered", ","),
    "packets lost": _figure("packets_lost", ","),
    "link delay ms": _link,
    "link faults": _faults,
    "overflows": _figure("overflows", ","),
    "samples shed": _figure("shed_samples", ","),
    "bursts shed": _figure("shed_bursts", ","),
    "clipped samples": _figure("clipped", ","),
    "loop delay, samples": _figure("loop_delay", ".2f"),
    "misalignment": _figure("misalignment", ".3f"),
    "pauses, drops": _figure("pauses", ","),
    "late reports": _figure("late_reports", ","),
    "restarts": lambda status: str(status.get("restarts") or ""),
}


def _cells(statuses: Statuses) -> tuple[list[str], list[list[str]]]:
    names = list(reversed(list(statuses)))
    rows = [[label, *(cell(statuses[name]) for name in names)] for label, cell in _ROWS.items()]
    return ["", *names], [row for row in rows if any(row[1:])]


def live_table(statuses: Statuses, history: History, seconds: float, title: str = "") -> Any:
    """Returns the table of the nodes' `statuses` and recent `history`, after a run of `seconds`."""
    header, rows = _cells(statuses)
    for label, line in ("SNR, last 20 s", history.snr), ("FER, last 20 s", history.error_rate):
        if any(cells := [line(name) for name in header[1:]]):
            rows.append([label, *cells])
    minutes, rest = divmod(int(seconds), 60)
    table = make_table([f"{minutes}:{rest:02} elapsed", *header[1:]], rows)
    table.title = title or None
    return table


def print_status(statuses: Statuses) -> None:
    """Prints the nodes' `statuses` as a table with a column for each node."""
    print_table(*_cells(statuses))
    print()


@contextlib.contextmanager
def live_status(as_json: bool) -> Iterator[Callable[[Statuses, str], None]]:
    """Yields a function to call often with the nodes' statuses and a title, to show them.

    With `as_json` it prints JSON lines, and otherwise a table on standard error.
    """
    from rich.console import Console
    from rich.live import Live

    console = Console(stderr=True, markup=False, highlight=False)
    history, noted, last_title = History(console.encoding), 0, ""
    started = shown = time.monotonic()
    terminal = sys.stderr.isatty() and not as_json
    live = Live(console=console, auto_refresh=False, transient=True, redirect_stdout=False)

    def show(nodes: Statuses, title: str) -> None:
        nonlocal shown, noted, last_title
        if title != last_title and not (as_json or terminal):
            print(title, file=sys.stderr)
        last_title = title
        if time.monotonic() < shown + (0.5 if as_json else 0.25 if terminal else 10):
            return
        shown = time.monotonic()
        if as_json:
            print_json({"seconds": shown - started, "nodes": summarize(nodes).details["nodes"]})
        elif terminal:
            if int(shown - started) > noted:
                noted = int(shown - started)
                history.add(nodes)
            live.update(live_table(nodes, history, shown - started, title), refresh=True)
        else:
            print(*_plain(nodes), sep="\n", file=sys.stderr)

    with live if terminal else contextlib.nullcontext():
        yield show


def _plain(statuses: Statuses) -> Iterator[str]:
    """For a log."""
    for name, status in statuses.items():
        yield f"{name}: " + "; ".join(
            f"{label} {text}" for label, cell in _ROWS.items() if (text := cell(status))
        )

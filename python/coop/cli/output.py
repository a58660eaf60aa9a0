# SPDX-License-Identifier: GPL-3.0-or-later
"""What commands print: JSON lines for scripts, and tables for people."""

import json
import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..messages import printable
from ..sweep.columns import describe_bit_rate
from ..sweep.outcome import LinkResult

_LOSSES = "messages_lost", "messages_late"


def print_json(record: Mapping[str, Any]) -> None:
    """Prints `record` as one line of JSON."""
    print(json.dumps(record, allow_nan=False), flush=True)


def make_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Any:
    """Returns a `rich` table with the column names `header` and the cells in `rows`."""
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for name in header:
        table.add_column(printable(name), justify="right", overflow="fold")
    for row in rows:
        table.add_row(*map(printable, row))
    return table


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], title: str = "") -> None:
    """Prints `rows` under the column names `header`, after the `title` if there is one."""
    from rich.console import Console

    console = Console(
        markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 200
    )
    if title:
        console.print(printable(title))
    console.print(make_table(header, rows))


def finite(value: float) -> float | None:
    """Returns `value`, or None if it is infinite or NaN, which JSON cannot hold."""
    return value if math.isfinite(value) else None


def print_link_result(result: LinkResult, snr_db: float | None) -> None:
    """Prints the `result` of a run as a table, with the SNR in dB if that was measured."""
    cells = {
        "frames": f"{result.frames:,}",
        "delivered": f"{result.frames_ok:,}",
        "lost": f"{result.frame_errors:,}",
        "FER": "-" if result.fer is None else f"{result.fer:.2e}",
    }
    if "frames_ok_alone" in result.details:
        cells["without relays"] = f"{result.details['frames_ok_alone']:,}"
    if "compared_frames" in result.details:
        cells["without relays"] += f" of {result.details['compared_frames']:,}"
    if shed := result.details.get("shed_share"):
        cells["shed"] = f"{shed:.2%}"
    if "uncoded_bursts" in result.details:
        cells = {
            "uncoded bursts": f"{result.details['uncoded_bursts']:,}",
            "symbols": f"{result.details['symbols']:,}",
            "receivers": f"{result.details['receivers']:.3g}",
        }
    cells |= {"samples": f"{result.samples:,}", "CPU s": f"{result.cpu_seconds:.2f}"}
    if "evm_db" in result.details:
        cells["EVM dB"] = f"{result.details['evm_db']:.1f}"
    if goodput := result.details.get("goodput_bps"):
        cells["goodput"] = describe_bit_rate(goodput)
    if snr_db is not None:
        cells["measured SNR dB"] = f"{snr_db:.1f}"
    for key in "retries", "packets_sent", "packets_dropped", "packets_delivered", *_LOSSES:
        if key in result.details:
            cells[key.replace("_", " ")] = f"{result.details[key]:,}"
    if result.conference_bits_per_sample:
        cells["conference bits/sample"] = f"{result.conference_bits_per_sample:.2f}"
    cells |= {name: f"{mean:.4g}" for name, mean in result.details.get("measures", {}).items()}
    print_table(list(cells), [list(cells.values())])
    if len(users := result.users) > 1:
        rows = [
            [
                str(number),
                f"{user['frames']:,}",
                f"{user['frames_ok']:,}",
                "-" if user["fer"] is None else f"{user['fer']:.2e}",
                describe_bit_rate(user["goodput_bps"]),
            ]
            for number, user in enumerate(users, 1)
        ]
        print_table(["user", "frames", "delivered", "FER", "goodput"], rows)
    if kinds := [f"{kind} ({n:,})" for kind, n in result.details.get("skipped", {}).items()]:
        print(f"It skipped packets that are not supported: {', '.join(kinds)}.")
    if "delay_spread_ns" in (seen := result.details):
        spread, doppler = seen["delay_spread_ns"], seen["doppler_hz"]
        print(
            f"It saw a delay spread of {spread:,.0f} ns and a Doppler shift of {doppler:,.0f} Hz."
        )

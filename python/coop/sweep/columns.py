# SPDX-License-Identifier: GPL-3.0-or-later
"""Results as tables: for people in a terminal or a notebook, and for pandas and MATLAB."""

import html
import math
import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..files.output import OutputFile
from ..messages import printable
from ..options import follows_paper
from .grid import SIMULATED

if TYPE_CHECKING:
    from .results import Result

#: The cells of each column, by its heading.
Columns = Mapping[str, list[str]]


def describe_rate(value: float, low: float, high: float) -> str:
    """Returns an error rate `value` and its interval as text, or only `high` if it is 0."""
    if math.isnan(high):
        return f"{value:.2e} (too few fades)"
    return f"{value:.2e} ({low:.1e} to {high:.1e})" if value else f"under {high:.1e}"


def describe_bit_rate(bits_per_second: float) -> str:
    """Returns `bits_per_second` as text in kbit/s or Mbit/s."""
    unit, size = ("Mbit/s", 1e6) if bits_per_second >= 999_500 else ("kbit/s", 1e3)
    return f"{bits_per_second / size:.3g} {unit}"


def _number(value: float | None, form: str = ".2f") -> str:
    return "" if value is None else format(value, form) if math.isfinite(value) else "-"


_FIGURES: dict[str, Callable[["Result"], str]] = {
    "setting": lambda row: row.point.setting,
    "SNR dB": lambda row: _number(row.point.snr_db),
    "Eb/N0 dB": lambda row: _number(row.point.ebn0_db) * (not follows_paper(row.point.options)),
    "paper's Eb/N0 dB": lambda row: _number(row.point.ebn0_db) * follows_paper(row.point.options),
    "relays' SNR dB": lambda row: " ".join(
        _number(each) or "-" for each in row.relay_snrs_db or filter(None, [row.relay_snr_db])
    ),
    "took part": lambda row: " ".join(f"{share:.0%}" for share in row.relay_shares),
    "conference bits": lambda row: _number(row.conference_bits_per_sample),
    "frames": lambda row: f"{row.counts.frames:,}",
    "reused": lambda row: f"{row.reused_frames:,}" if row.reused_frames else "",
    "errors": lambda row: f"{row.counts.frame_errors:,}",
    "FER (95%)": lambda row: describe_rate(*row.estimate("fer")) if row.counts.frames else "",
    "BER (95%)": lambda row: describe_rate(*row.estimate("ber")) if row.counts.bits else "",
    "users' FER": lambda row: " ".join(
        _number(user["fer"], ".1e") or "-" for user in row.users if len(row.users) > 1
    ),
    "goodput": lambda row: describe_bit_rate(row.goodput_bps) if row.goodput_bps else "",
}


def figures(results: Iterable["Result"]) -> Columns:
    """Returns the columns of counts, rates and measures in which any of `results` has a value."""
    rows = list(results)
    columns = {name: [cell(row) for row in rows] for name, cell in _FIGURES.items()}
    for name in dict.fromkeys(name for row in rows for name in row.counts.sums):
        if not re.fullmatch(r"user\d_(fer|goodput_bps)|mean_bits", name) or not rows[0].goodput_bps:
            cells = [_number(row.counts.means.get(name), ".3g") for row in rows]
            columns[name.replace("_", " ")] = cells
    return {name: cells for name, cells in columns.items() if any(cells)}


def _coordinates(row: "Result") -> dict[str, Any]:
    point = row.point
    return {"label": point.label, "scheme": point.scheme, "level": point.level, "seed": point.seed}


def overview(results: Iterable["Result"]) -> Columns:
    """Returns the `figures`, after the options and the like in which `results` differ."""
    rows = list(results)
    records = [_coordinates(row) | row.point.options for row in rows]
    columns = {name: [str(record.get(name, "")) for record in records] for name in _keys(records)}
    return {name: cells for name, cells in columns.items() if len(set(cells)) > 1} | dict(
        figures(rows)
    )


def as_text(columns: Columns) -> str:
    """Returns `columns` as lines of text."""
    lines = [list(map(printable, [name, *cells])) for name, cells in columns.items()]
    padded = [[cell.rjust(max(map(len, column))) for cell in column] for column in lines]
    return "\n".join("  ".join(row) for row in zip(*padded, strict=True)) or "No results"


def as_html(columns: Columns) -> str:
    """Returns `columns` as an HTML table."""

    def row(tag: str, cells: Iterable[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(row("td", cells) for cells in zip(*columns.values(), strict=True))
    return f"<table><thead>{row('th', columns)}</thead><tbody>{body}</tbody></table>"


def _keys(records: Iterable[Mapping[str, Any]]) -> list[str]:
    return list(dict.fromkeys(name for record in records for name in record))


def _record(row: "Result") -> dict[str, Any]:
    """Options come under their names. A figure with the name of one gets `measured_` before it."""
    point, counts = row.point, row.counts
    found: dict[str, Any] = {"snr_db": point.snr_db, "ebn0_db": point.ebn0_db}
    found |= {
        name: getattr(counts, name) for name in ("frames", "frame_errors", "bits", "bit_errors")
    }
    for name in "fer", "ber", *counts.sums:
        found |= dict(zip((name, f"{name}_low", f"{name}_high"), row.estimate(name), strict=True))
    found["cpu_seconds"] = counts.cpu_seconds
    if point.level != SIMULATED:
        found |= {"setting": point.setting, "bursts": counts.bursts}
        found |= {name: getattr(row, name) for name in ("measured_snr_db", "relay_snr_db")}
        found |= {f"relay{n}_share": share for n, share in enumerate(row.relay_shares, 1)}
        found |= {f"relay{n}_snr_db": each for n, each in enumerate(row.relay_snrs_db, 1)}
    for name in "goodput_bps", "conference_bits_per_sample":
        if point.level != SIMULATED or getattr(row, name) is not None:
            found[name] = getattr(row, name)
    found["software"] = row.software
    options = point.options
    return (
        _coordinates(row)
        | options
        | {f"measured_{k}" if k in options else k: v for k, v in found.items()}
    )


def as_dataframe(results: Iterable["Result"]) -> Any:
    """Returns `results` as a pandas data frame."""
    try:
        import pandas
    except ModuleNotFoundError:
        mend = "install the extra gr-coop[pandas], which keeps GNU Radio's numpy"
        raise ModuleNotFoundError(f"a data frame needs pandas: {mend}", name="pandas") from None
    return pandas.DataFrame([_record(row) for row in results])


def write_mat(results: Iterable["Result"], path: Path) -> None:
    """Writes `results` as columns of numbers, with NaN for none, or else as cell arrays."""
    from scipy.io import savemat

    records, variables = [_record(row) for row in results], {}
    for name in _keys(records):
        values = [record.get(name) for record in records]
        if name == "seed":  # A double would round it.
            column = np.array(values, np.uint64)
        elif all(isinstance(value, int | float | None) for value in values):
            column = np.array(values, float)
        else:
            column = np.empty(len(values), object)
            for place, value in enumerate(values):
                column[place] = "" if value is None else value
        variables[re.sub(r"^(?![A-Za-z])", "x", re.sub(r"\W", "_", name, flags=re.ASCII))] = column
    with OutputFile(path) as file:
        with file.scratch.open("wb") as stream:
            savemat(stream, variables, oned_as="column")
        file.commit()

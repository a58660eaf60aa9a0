# SPDX-License-Identifier: GPL-3.0-or-later
"""A row of a results file: the counts of one range of frames."""

import json
import math
import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from decimal import Decimal

from ..messages import inert
from ..options import CONVENTIONS
from ..schemes import SCHEMES
from .counts import Counts
from .fades import simulated_fades
from .grid import RUN_LEVELS, SIMULATED, Point
from .results import Result

VERSION = 3
_COUNTS = ("frames", "frame_errors", "bits", "bit_errors", "bit_errors_squared")
#: The last one shows that a row is whole.
COLUMNS: tuple[str, ...] = (
    *("label", "scheme", "options", "snr_db", "ebn0_db", "seed", "first_frame", *_COUNTS),
    *("last_failed_frame", "measures", "cpu_seconds", "software", "format"),
)
FORMAT = f"gr-coop-{VERSION}-counts"

_VARIANCES = ("frame_error_variance", "bit_error_variance")
_MEANS = ("measured_snr_db", "relay_snr_db", "goodput_bps")
_BY_RELAY = ("relay_shares", "relay_snrs_db")
#: The columns that versions 2 and 3 brought. A file keeps its columns, and where it lacks a group,
#: a measured row has those cells in its `measures`.
_LATER_COLUMNS = (
    ("level", "setting", "axis", *_MEANS, "bursts", *_VARIANCES),
    (*_BY_RELAY, "conference_bits_per_sample", "fades"),
)
#: Of a new file.
ALL_COLUMNS: tuple[str, ...] = (*COLUMNS[:-1], *_LATER_COLUMNS[0], *_LATER_COLUMNS[1], COLUMNS[-1])
_TEXTS = ("label", "scheme", "software", "setting")

#: A spreadsheet takes a cell that starts with one of these for a formula.
_FORMULA = tuple("=+-@'")


class NewerFormat(ValueError):
    """A row of a results file is complete, but in the format of a later release."""


def stored_label(label: str) -> str:
    """Returns `label` as a results file stores it: on one line, and without control codes."""
    return inert(" ".join(label.split()))


def _lacking(columns: Collection[str]) -> list[str]:
    """The later columns that a file lacks. If it has only some of a group, those are the user's."""
    return [name for group in _LATER_COLUMNS if not set(group) <= set(columns) for name in group]


def to_cells(
    result: Result, decimal_mark: str = ".", columns: Collection[str] = ALL_COLUMNS
) -> dict[str, str]:
    """Returns the text of each cell of `result`, for a file's `decimal_mark` and `columns`."""
    point, counts = result.point, result.counts

    def real(value: float | None) -> str:
        text = "" if value is None or math.isnan(value) else f"{value:.6f}".rstrip("0").rstrip(".")
        return text.replace(".", decimal_mark)

    cells = {
        "label": point.label,
        "scheme": point.scheme,
        "options": point.options_json,
        "snr_db": real(point.snr_db),
        "ebn0_db": real(point.ebn0_db),
        "cpu_seconds": real(counts.cpu_seconds),
        # A spreadsheet would round a longer number.
        "seed": str(point.seed) if point.seed < 10**11 else f"0x{point.seed:x}",
        "first_frame": str(result.first_frame),
        **{name: str(getattr(counts, name)) for name in _COUNTS},
        "last_failed_frame": "" if counts.last_failed is None else str(counts.last_failed),
        "software": result.software,
        "level": point.level,
        "setting": point.setting,
        "axis": point.axis,
        "format": FORMAT,
    }
    for name in _TEXTS:
        text = stored_label(cells[name])
        cells[name] = f"'{text}" if text.startswith(_FORMULA) else text
    if point.level != SIMULATED:
        cells["bursts"] = str(counts.bursts)
        cells |= {n: real(getattr(result, n)) for n in (*_MEANS, "conference_bits_per_sample")}
        cells |= {name: real(getattr(counts, name)) for name in (*_VARIANCES, "fades")}
        cells |= {n: json.dumps(each) if (each := getattr(result, n)) else "" for n in _BY_RELAY}
    spilled = {name: cells.pop(name, "") for name in _lacking(columns)}
    measures: Mapping[str, object] = {
        **counts.sums,
        **({} if point.level == SIMULATED else spilled),
    }
    return cells | {"measures": json.dumps(measures) if measures else ""}


def _as_of_old(scheme: str, measured: bool) -> dict[str, object]:
    """The options that rows of versions 1 and 2 leave out, all of which follow their papers."""
    if scheme not in SCHEMES:
        return {}
    found: dict[str, object] = {CONVENTIONS.name: "paper"}
    for option in (each for each in SCHEMES[scheme].options if each.added and each.in_simulate):
        if not measured or option.on_links or option.of_the_channel:
            usual = option.default_for(found)
            found[option.name] = usual(found) if callable(usual) else usual
    return found


def from_cells(cells: Mapping[str, str]) -> Result:
    """Returns the result in one row's `cells`, or raises `ValueError` for a bad column."""
    version = re.fullmatch(r"gr-coop-(\d{1,9})-counts", cells["format"].lower())
    if not version:
        raise ValueError(f"format is {cells['format'][:40]!r}, and not {FORMAT}")
    if int(version[1]) > VERSION:
        raise NewerFormat(f"its format {version[0]} is newer than this reads: upgrade gr-coop")
    measures = _object(cells, "measures")
    spilled = {name: cell for name, cell in measures.items() if isinstance(cell, str)}
    cells = {**cells, **{name: spilled.get(name, "") for name in _lacking(cells)}}
    old = int(version[1]) < VERSION
    measured = int(version[1]) == 2 if old else cells["level"] not in ("", SIMULATED)

    def text(name: str) -> str:
        cell = stored_label(cells[name])
        return cell[1:] if cell.startswith("'") and cell[1:].startswith(_FORMULA) else cell

    def optional(name: str) -> float | None:
        return real(name) if cells[name] else None

    def real(name: str) -> float:
        text = cells[name].replace("\u2212", "-").replace(",", ".")
        if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d\d?)?", text, re.ASCII):
            raise ValueError(f"{name} must be a number, not {cells[name][:40]!r}")
        return float(text)

    def whole(name: str) -> int:
        text = cells[name]
        if re.fullmatch(r"0x[0-9a-f]{1,16}", text):
            return int(text, 16)
        if re.fullmatch(r"[1-9]\d{0,2}([,. '\u00a0\u202f])\d{3}(\1\d{3})*", text):
            if re.fullmatch(r"\d+[,.]000", text):
                raise ValueError(
                    f"{name} is {text}, which could be two numbers: save it without separators"
                )
            text = re.sub(r"\D", "", text)
        elif not (0 <= real(name) < 1e30 and real(name).is_integer()):
            raise ValueError(f"{name} must be a whole number, not {text!r}")
        return int(Decimal(text.replace(",", ".").replace("\u2212", "-")))

    frames, frame_errors, bits, bit_errors, squares = map(whole, _COUNTS)
    simulated_bits = frames <= bits and frame_errors <= bit_errors <= squares
    if not (0 < frames >= frame_errors and bit_errors <= bits and (measured or simulated_bits)):
        raise ValueError("its counts of frames, bits and errors contradict each other")
    place = (
        real("snr_db"),
        whole("seed"),
        real("ebn0_db") if cells["ebn0_db"] or not measured else math.nan,
    )
    options = (_as_of_old(text("scheme"), measured) if old else {}) | _object(cells, "options")
    axis = cells["axis"] if cells["axis"] in ("snr_db", "ebn0_db") else ""
    point = Point.of(text("scheme"), options, *place, text("label"), axis=axis)
    failed = whole("last_failed_frame") if cells["last_failed_frame"] else None
    sums = _sums({k: v for k, v in measures.items() if not (measured and k in spilled)})
    counts = Counts(
        frames, frame_errors, bits, bit_errors, squares, failed, sums, real("cpu_seconds")
    )
    result = Result(point, counts, whole("first_frame"), text("software"))
    if not measured:
        return replace(result, counts=replace(counts, fades=simulated_fades(point, frames)))

    if cells["level"] == SIMULATED or cells["level"] not in RUN_LEVELS:
        raise ValueError(f"level is {cells['level'][:40]!r}, which is not that of a measurement")
    bursts, variances = whole("bursts"), [real(name) for name in _VARIANCES]
    if not 0 < bursts <= frames or min(*variances, optional("fades") or 0) < 0:
        raise ValueError("its bursts and variances contradict its counts")
    means = [optional(name) for name in _MEANS]
    return replace(
        result,
        point=replace(point, level=cells["level"], setting=text("setting")),
        counts=replace(
            counts,
            bursts=bursts,
            frame_error_variance=variances[0],
            bit_error_variance=variances[1],
            fades=optional("fades"),
        ),
        measured_snr_db=means[0],
        relay_snr_db=means[1],
        goodput_bps=means[2],
        relay_shares=[share or 0.0 for share in _numbers(cells, "relay_shares")],
        relay_snrs_db=_numbers(cells, "relay_snrs_db"),
        conference_bits_per_sample=optional("conference_bits_per_sample"),
    )


def _numbers(cells: Mapping[str, str], name: str) -> list[float | None]:
    if not re.fullmatch(
        r"(\[((-?\d{1,9}(\.\d+)?(e-\d+)?|null)(, ?|\]$))+)?", cells[name], re.ASCII
    ):
        raise ValueError(f"{name} must be a list of numbers, not {cells[name][:40]!r}")
    return list(json.loads(cells[name] or "[]"))


def _object(cells: Mapping[str, str], name: str) -> dict[str, object]:
    try:
        value = json.loads(cells[name] or ("{}" if name == "measures" else ""))
    except (ValueError, RecursionError):
        value = None
    if not isinstance(value, dict):
        raise ValueError(f"{name} must be a JSON object, not {cells[name][:40]!r}")
    return value


def _sums(measures: Mapping[str, object]) -> dict[str, tuple[float, float]]:
    sums = {}
    for name, pair in measures.items():
        match pair:
            case [float(total), float(squares)] if not math.isnan(total + squares):
                sums[name] = total, squares
            case _:
                raise ValueError(f"measures must have two numbers for {name!r}")
    return sums

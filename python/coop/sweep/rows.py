# SPDX-License-Identifier: GPL-3.0-or-later
"""A row of a results file: the counts of one range of frames."""

import json
import math
import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from decimal import Decimal

from .chunks import software
from .counts import Counts
from .grid import RUN_LEVELS, SIMULATED, Point
from .results import Result

VERSION = 2
_COUNTS = ("frames", "frame_errors", "bits", "bit_errors", "bit_errors_squared")
#: The last one shows that a row is whole.
COLUMNS: tuple[str, ...] = (
    *("label", "scheme", "options", "snr_db", "ebn0_db", "seed", "first_frame", *_COUNTS),
    *("last_failed_frame", "measures", "cpu_seconds", "software", "format"),
)
#: Simulated rows keep the first version, which the first release reads too.
FORMAT, MEASURED_FORMAT = (f"gr-coop-{version}-counts" for version in (1, VERSION))

_VARIANCES = ("frame_error_variance", "bit_error_variance")
_MEANS = ("measured_snr_db", "relay_snr_db", "goodput_bps")
#: In a file that lacks these columns, a measured row keeps their cells in its `measures`.
LATER_COLUMNS = ("level", "setting", "axis", *_MEANS, "bursts", *_VARIANCES)
#: Of a new file.
ALL_COLUMNS: tuple[str, ...] = (*COLUMNS[:-1], *LATER_COLUMNS, COLUMNS[-1])

#: A spreadsheet takes a cell that starts with one of these for a formula.
_FORMULA = tuple("=+-@'")


class NewerFormat(ValueError):
    """A row of a results file is complete, but in the format of a later release."""


def stored_label(label: str) -> str:
    """Returns `label` as a results file stores it: on one line, with single spaces."""
    return " ".join(label.split())


def stored_setting(setting: str) -> str:
    """Returns `setting` as a results file stores it, never starting like a formula."""
    return stored_label(setting).lstrip("".join(_FORMULA) + " ")


def has_later_columns(columns: Collection[str]) -> bool:
    """Tells whether `columns` has all of `LATER_COLUMNS`.

    If only some, those are the user's own.
    """
    return all(name in columns for name in LATER_COLUMNS)


def to_cells(
    result: Result, decimal_mark: str = ".", columns: Collection[str] = ALL_COLUMNS
) -> dict[str, str]:
    """Returns the text of each cell of `result`, for a file's `decimal_mark` and `columns`."""
    point, counts = result.point, result.counts
    label = stored_label(point.label)

    def real(value: float | None) -> str:
        text = "" if value is None else f"{value:.6f}".rstrip("0").rstrip(".")
        return text.replace(".", decimal_mark)

    measures: Mapping[str, object] = counts.sums
    later = {"level": point.level, "axis": point.axis}
    if point.level != SIMULATED:
        later |= {"setting": point.setting, "bursts": str(counts.bursts)}
        later |= {name: real(getattr(result, name)) for name in _MEANS}
        later |= {name: real(getattr(counts, name)) for name in _VARIANCES}
        measures = {} if has_later_columns(columns) else later
    return {
        "label": f"'{label}" if label.startswith(_FORMULA) else label,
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
        "measures": json.dumps(measures) if measures else "",
        "software": result.software or software(),
        **(later if has_later_columns(columns) else {}),
        "format": FORMAT if point.level == SIMULATED else MEASURED_FORMAT,
    }


def from_cells(cells: Mapping[str, str]) -> Result:
    """Returns the result in one row's `cells`, or raises `ValueError` for a bad column."""
    version = re.fullmatch(r"gr-coop-(\d{1,9})-counts", cells["format"].lower())
    if not version:
        raise ValueError(f"format is {cells['format'][:40]!r}, and not {FORMAT}")
    if int(version[1]) > VERSION:
        raise NewerFormat(f"its format {version[0]} is newer than this reads: upgrade gr-coop")
    measured, measures = int(version[1]) > 1, _object(cells, "measures")
    if not has_later_columns(cells):
        spilled = measures if measured else {}
        cells = {**cells, **{name: str(spilled.get(name, "")) for name in LATER_COLUMNS}}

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
    label = stored_label(cells["label"])
    label = label[1:] if label.startswith("'") and label[1:].startswith(_FORMULA) else label
    place = real("snr_db"), whole("seed"), real("ebn0_db")
    axis = cells["axis"] if cells["axis"] in ("snr_db", "ebn0_db") else ""
    point = Point.of(cells["scheme"], _object(cells, "options"), *place, label, axis=axis)
    failed = whole("last_failed_frame") if cells["last_failed_frame"] else None
    sums = {} if measured else _sums(measures)
    counts = Counts(
        frames, frame_errors, bits, bit_errors, squares, failed, sums, real("cpu_seconds")
    )
    result = Result(point, counts, whole("first_frame"), cells["software"])
    if not measured:
        return result

    if cells["level"] == SIMULATED or cells["level"] not in RUN_LEVELS:
        raise ValueError(f"level is {cells['level'][:40]!r}, which is not that of a measurement")
    bursts, variances = whole("bursts"), [real(name) for name in _VARIANCES]
    if not 0 < bursts <= frames or min(variances) < 0:
        raise ValueError("its bursts and variances contradict its counts")
    means = [real(name) if cells[name] else None for name in _MEANS]
    return replace(
        result,
        point=replace(point, level=cells["level"], setting=stored_setting(cells["setting"])),
        counts=replace(
            counts,
            bursts=bursts,
            frame_error_variance=variances[0],
            bit_error_variance=variances[1],
        ),
        measured_snr_db=means[0],
        relay_snr_db=means[1],
        goodput_bps=means[2],
    )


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

# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads a results file, also after a spreadsheet has saved it its own way."""

import csv
import io
import warnings
from dataclasses import dataclass, field
from pathlib import Path

from ..text_file import decode, encoding_of, read_bytes
from .results import Result
from .rows import COLUMNS, NewerFormat, from_cells

MAX_BYTES = 256 << 20


@dataclass
class Table:
    """The rows of a file, and the layout in which to add more."""

    columns: list[str] = field(default_factory=lambda: list(COLUMNS))
    delimiter: str = ","
    encoding: str = "utf-8"
    decimal_mark: str = "."
    rows: list[Result] = field(default_factory=list)
    #: Without a last row that is torn.
    whole_bytes: int = 0
    ends_in_newline: bool = True


def _names(cells: list[str]) -> list[str]:
    return [cell.strip("\ufeff \t\u00a0").lower().replace(" ", "_") for cell in cells]


def _find_header(path: Path, lines: list[str]) -> tuple[int, str, list[str]]:
    for number, line in enumerate(lines[:50]):
        for delimiter in ",;\t|":
            names = _names(
                next(csv.reader([line[:10_000]], delimiter=delimiter, skipinitialspace=True), [])
            )
            if len(set(names) & set(COLUMNS)) > len(COLUMNS) / 2:
                if faulty := [name for name in COLUMNS if names.count(name) != 1]:
                    raise ValueError(f"{path} must have the column {faulty[0]} once")
                return number, delimiter, names
    raise ValueError(f"{path} is not a gr-coop results file: it has no header with our columns")


def read_table(path: Path) -> Table:
    """A torn last row is dropped with a warning. Any other fault is an error, with its line."""
    data = read_bytes(path, MAX_BYTES)
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise ValueError(f"{path} is a workbook, and not a gr-coop results file: save it as CSV")
    encoding = encoding_of(data)
    newline, carriage = "\n".encode(encoding), "\r".encode(encoding)
    cut = max(data.rfind(newline), data.rfind(carriage))
    cut = cut + len(newline) if cut >= 0 else 0
    # A kill can cut the last line in the middle of a character.
    text = decode(data[:cut], str(path)) + data[cut:].decode(encoding, "replace")
    lines = text.replace("\0", "\ufffd").rstrip("\x1a").split("\n")
    start, delimiter, names = _find_header(path, lines)
    table = Table(
        names, delimiter, encoding, whole_bytes=len(data), ends_in_newline=cut == len(data)
    )

    reader = csv.reader(
        io.StringIO("\n".join(lines[start + 1 :])), delimiter=delimiter, skipinitialspace=True
    )
    try:
        for cells in reader:
            if not "".join(cells).strip() or _names(cells) == names:
                continue
            if len(cells) <= max(map(names.index, COLUMNS)):
                raise ValueError(f"it has {len(cells)} cells, and the header {len(names)}")
            by_name = {name: cell.strip() for name, cell in zip(names, cells, strict=False)}
            table.rows.append(from_cells(by_name))
            if "," in by_name["cpu_seconds"]:
                table.decimal_mark = ","
    except (ValueError, csv.Error) as error:
        line = start + 1 + reader.line_num
        if line < len(lines) or table.ends_in_newline or isinstance(error, NewerFormat):
            raise ValueError(f"{path}, line {line}: {error}") from None
        warnings.warn(f"{path}: its last row, line {line}, is torn and was left out", stacklevel=1)
        table.whole_bytes, table.ends_in_newline = cut, True
    return table

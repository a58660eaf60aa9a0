# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads a results file, also after a spreadsheet has saved it its own way."""

import csv
import io
import re
import warnings
from dataclasses import dataclass, field
from pathlib import Path

from ..files.text import decode, read_bytes
from .results import Result
from .rows import ALL_COLUMNS, COLUMNS, VERSION, from_cells

MAX_BYTES = 256 << 20
_PARTS_OF_CHARACTERS = bytes(range(0x80, 0x100))


@dataclass
class Table:
    """The rows of a file, and the layout in which to add more."""

    columns: list[str] = field(default_factory=lambda: list(ALL_COLUMNS))
    delimiter: str = ","
    encoding: str = "utf-8"
    decimal_mark: str = "."
    rows: list[Result] = field(default_factory=list)
    #: Without a last row that is torn.
    whole_bytes: int = 0
    #: What must be added to finish the last line, before another row.
    line_end: str = ""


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


def _is_note(cells: list[str]) -> bool:
    """Whether a line has nothing of a row: not its options, its format or its many cells."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    return len(filled) <= len(COLUMNS) / 2 and not any(
        re.search(r'^\{("|$)|gr-coop-\d+-counts', cell, re.IGNORECASE) for cell in filled
    )


def _is_torn(cells: list[str], names: list[str]) -> bool:
    """Whether an unfinished line is the start of one of our rows, and so may be cut off."""
    by_name = dict(zip(names, cells, strict=False))
    if len(cells) > len(names) or not by_name.get("options", "").startswith("{"):
        return False
    mark = by_name.get("format", "")
    return any(
        whole.startswith(mark) and (mark != whole or len(cells) < len(names))
        for whole in (f"gr-coop-{version}-counts" for version in range(1, VERSION + 1))
    )


def _line_end(line: str, delimiter: str) -> str:
    """An open quotation mark is closed, or it would swallow the rows that follow."""
    records = csv.reader([line[:100_000] + "\n", "\n"], delimiter=delimiter, skipinitialspace=True)
    return "\n" if len(list(records)) == 2 else '"\n'


def _read_lines(path: Path, data: bytes, table: Table) -> tuple[list[str], int]:
    """The lines, and the byte at which the last one starts. It sets the table's encoding."""
    whole = data.rstrip(_PARTS_OF_CHARACTERS)  # A kill can cut the last one short.
    text, encoding = decode(whole, str(path))
    if encoding in ("utf_16", "utf_32"):  # Rows that are added need no further byte order mark.
        encoding += "_le" if data[0] == 0xFF else "_be"
    table.encoding = encoding
    if encoding == "cp1252":
        warnings.warn(
            f"{path} is not UTF-8 and was read as Windows-1252: if a label looks wrong, save the "
            "file as UTF-8",
            stacklevel=1,
        )
    lines = re.split("\r\n?|\n", text)
    cut = len(whole) - len(lines[-1].encode(encoding))
    lines[-1] = lines[-1].rstrip("\x1a")
    return [line.replace("\0", "\ufffd") for line in lines], cut


def read_table(path: Path) -> Table:
    """Reads the results file `path`, and returns its rows and its layout.

    Lines of notes are skipped, and an unfinished last row is dropped with a warning. Any other
    fault raises a `ValueError` that names its line.
    """
    data = read_bytes(path, MAX_BYTES)
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise ValueError(f"{path} is a workbook, and not a gr-coop results file: save it as CSV")
    table = Table(whole_bytes=len(data))
    lines, cut = _read_lines(path, data, table)
    start, table.delimiter, names = _find_header(path, lines)
    table.columns = names
    if cut < table.whole_bytes:
        table.line_end = _line_end(lines[-1], table.delimiter)

    body = io.StringIO("\n".join(lines[start + 1 :]))
    reader = csv.reader(body, delimiter=table.delimiter, skipinitialspace=True)
    cells: list[str] = []
    try:
        for cells in reader:
            if _is_note(cells) or _names(cells) == names:
                continue
            if len(cells) <= max(map(names.index, COLUMNS)):
                raise ValueError(f"it has {len(cells)} cells, and the header {len(names)}")
            by_name = {name: cell.strip() for name, cell in zip(names, cells, strict=False)}
            table.rows.append(from_cells(by_name))
            if "," in by_name["cpu_seconds"]:
                table.decimal_mark = ","
    except (ValueError, csv.Error) as error:
        line = start + 1 + reader.line_num
        unfinished = line == len(lines) and table.line_end and "\n" not in "".join(cells)
        if isinstance(error, csv.Error) or not (unfinished and _is_torn(cells, names)):
            raise ValueError(f"{path}, line {line}: {error}") from None
        warnings.warn(f"{path}: its last row, line {line}, is torn and was left out", stacklevel=1)
        table.whole_bytes, table.line_end = cut, ""
    return table

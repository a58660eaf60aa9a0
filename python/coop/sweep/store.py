# SPDX-License-Identifier: GPL-3.0-or-later
"""A results file that runs append to, resume from and merge into."""

import bisect
import contextlib
import csv
import io
import itertools
import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from ..files.output import lock
from .counts import Counts
from .grid import SIMULATED, Point
from .pooling import distinct, grouped, is_same_air, most_frames, origin
from .results import Result
from .rows import ALL_COLUMNS, stored_label, to_cells
from .table import Table, read_table


def _variant(point: Point) -> tuple[str, str, str]:
    return point.scheme, point.options_json, point.level


class _Coverage:
    """The frames of `rows`, which are in order and do not overlap."""

    def __init__(self, rows: Sequence[Result]) -> None:
        self._rows = rows
        self._before = [0, *itertools.accumulate(row.counts.frames for row in rows)]

    def frames_of(self, row: Result) -> int:
        """Returns how many of the frames of `row` it has."""
        return self._below(row.end_frame) - self._below(row.first_frame)

    def _below(self, frame: int) -> int:
        place = bisect.bisect(self._rows, frame, key=lambda row: row.end_frame)
        within = frame - self._rows[place].first_frame if place < len(self._rows) else 0
        return self._before[place] + max(within, 0)


def _candidates(rows: Sequence[Result], label: str) -> list[Result]:
    """Rows with no frame twice, in order. Those with this label go before any others."""
    own = most_frames(row for row in rows if row.point.label == label)
    taken = _Coverage(own)
    others = most_frames(row for row in rows if not taken.frames_of(row))
    return sorted(own + others, key=lambda row: row.first_frame)


class Store:
    """The results file `path`, open for appending and locked against other runs.

    Use it in a `with` statement. It only ever adds rows, and only to one of gr-coop's results
    files.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        if path.exists() and not path.is_file():
            raise ValueError(f"{path} is not a regular file")
        try:
            self._file = path.open("ab", buffering=0)
        except OSError as error:
            raise OSError(error.errno, f"cannot write {path}: {error.strerror}") from None
        try:
            self._open()
        except BaseException:
            self._file.close()
            raise

    def _open(self) -> None:
        lock(self._file, f"another run is writing {self.path}: use a file for each, and merge")
        header = (",".join(ALL_COLUMNS) + "\n").encode()
        size = self.path.stat().st_size
        if size == 0:
            self._table = Table()
            self._write(header)
        else:
            self._table = read_table(self.path)
            if self._table.whole_bytes < size:
                self._file.truncate(self._table.whole_bytes)
        self._rows: dict[Point, list[Result]] = defaultdict(list)
        self._labels: dict[tuple[str, str, str], str] = {}
        for row in self._table.rows:
            self._remember(row)
        self._table.rows.clear()

    def _remember(self, row: Result) -> None:
        self._rows[row.point.as_asked].append(row)
        if row.point.label:
            self._labels[_variant(row.point)] = row.point.label

    def __enter__(self) -> "Store":
        return self

    def __exit__(self, *failure: object) -> None:
        self._file.close()

    def labelled(self, point: Point) -> Point:
        """Returns `point` with its label as stored, or else the last that its options had."""
        label = stored_label(point.label)
        label = label or self._labels.get(_variant(point), "")
        self._encode(label, label)
        return replace(point, label=label)

    def resume(
        self, point: Point, software: str, first: int, frames: int, errors: int | None
    ) -> tuple[list[Result], int]:
        """Returns the rows that `software` can reuse for `point`, and the first frame not stored.

        The run starts at frame number `first`, and ends after `frames` frames or `errors` frame
        errors. A simulated row that goes beyond that end is not reused, since a simulation can end
        at the very frame. Rows that are taken from another label are added again under the point's.
        """
        point = self.labelled(point)
        stored = [row for row in self._rows[point.as_asked] if row.software == software]
        if point.level != SIMULATED:
            own = [row for row in stored if row.point.label == point.label]
            rows = distinct(row for row in own if is_same_air(own[-1], row))
            return rows, sum(row.counts.frames for row in rows)
        rows, counts, stored_until, usable = [], Counts(), first, True
        for row in _candidates(stored, point.label):
            if row.first_frame > stored_until or row.end_frame <= stored_until:
                continue
            total = counts + row.counts
            ends_there = total.frame_errors == errors and total.last_failed == row.end_frame - 1
            usable &= row.first_frame == stored_until and total.frames <= frames
            usable &= errors is None or total.frame_errors < errors or ends_there
            usable &= counts.frame_errors != errors
            if row.point.label != point.label:
                if not usable:
                    break
                self.append(replace(row, point=point))
            if usable:
                rows.append(row)
                counts = total
            stored_until = row.end_frame
        return rows, stored_until

    def has_only_others(self, point: Point, software: str) -> bool:
        """Tells whether the file has rows of `point`, and none of those is by this `software`."""
        rows = self._rows[point.as_asked]
        return bool(rows) and all(row.software != software for row in rows)

    def lacking(self, rows: Iterable[Result]) -> list[Result]:
        """Returns the `rows` with a frame that the file lacks under their label and build."""
        lacking = []
        for group in grouped(rows, origin):
            stored = self._rows[group[0].point.as_asked]
            covers = _Coverage(most_frames(r for r in stored if origin(r) == origin(group[0])))
            lacking += [row for row in group if covers.frames_of(row) < row.counts.frames]
        return lacking

    def append(self, row: Result) -> None:
        """Adds `row` to the file, in the file's own delimiter, decimal mark and encoding."""
        table, line = self._table, io.StringIO()
        cells = to_cells(row, table.decimal_mark, table.columns)
        csv.writer(line, delimiter=table.delimiter, lineterminator="\n").writerow(
            cells.get(name, "") for name in table.columns
        )
        self._write(self._encode(table.line_end + line.getvalue(), row.point.label))
        table.line_end = ""
        self._remember(row)

    def _encode(self, text: str, label: str) -> bytes:
        try:
            return text.encode(self._table.encoding)
        except UnicodeEncodeError:
            raise ValueError(
                f"{self.path} is in {self._table.encoding.upper().replace('_', '-')}, which "
                "cannot hold the label "
                f"{label!r}: use UTF-8 for both the file and the label"
            ) from None

    def _write(self, data: bytes) -> None:
        """All or nothing."""
        size = os.fstat(self._file.fileno()).st_size
        try:
            while data:
                data = data[self._file.write(data) :]
        except OSError as error:
            self._file.truncate(size)
            raise OSError(error.errno, f"cannot write {self.path}: {error.strerror}") from None


def open_store(path: str | Path | None) -> contextlib.AbstractContextManager[Store | None]:
    """Returns the `Store` at `path` for a `with` statement, which gives None without a path."""
    return Store(Path(path)) if path else contextlib.nullcontext()

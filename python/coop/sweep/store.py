# SPDX-License-Identifier: GPL-3.0-or-later
"""A results file that runs append to, resume from and merge into."""

import contextlib
import csv
import fcntl
import io
import os
import warnings
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from .chunks import software
from .counts import Counts
from .grid import SIMULATED, Point
from .pooling import distinct, grouped, most_frames, origin, overlap
from .results import Result
from .rows import ALL_COLUMNS, stored_label, to_cells
from .table import Table, read_table


def _variant(point: Point) -> tuple[str, str, str]:
    return point.scheme, point.options_json, point.level


class Store:
    """The results file `path`, open for appending and locked against other runs.

    Use it in a `with` statement. It only ever adds rows, and only to one of gr-coop's results
    files.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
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
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ValueError(
                f"another run is writing {self._path}: use a file for each, and merge"
            ) from None
        except OSError:
            pass  # Some network file systems have no locks.
        header = (",".join(ALL_COLUMNS) + "\n").encode()
        size = self._path.stat().st_size
        if size == 0:
            self._table = Table()
            self._write(header)
        else:
            self._table = read_table(self._path)
            if self._table.whole_bytes < size:
                self._file.truncate(self._table.whole_bytes)
        self._rows: dict[Point, list[Result]] = defaultdict(list)
        self._labels: dict[tuple[str, str, str], str] = {}
        self._other_builds: set[str] = set()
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
        self, point: Point, first: int, frames: int, errors: int | None
    ) -> tuple[list[Result], int]:
        """Returns the rows that a run of `point` can reuse, and the first frame not stored.

        The run starts at frame number `first`, and ends after `frames` frames or `errors` frame
        errors. A simulated row that goes beyond that end is not reused, since a simulation can end
        at the very frame. Rows that are taken from another label are added again under the point's.
        """
        point = self.labelled(point)
        if point.level != SIMULATED:
            rows = distinct(r for r in self._rows[point.as_asked] if r.point.label == point.label)
            for row in rows:
                self._name_other_build(row.software)
            return rows, sum(row.counts.frames for row in rows)
        rows, counts, stored_until, usable = [], Counts(), first, True
        for row in self._candidates(point):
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
                self._name_other_build(row.software)
            stored_until = row.end_frame
        return rows, stored_until

    def _candidates(self, point: Point) -> list[Result]:
        """Rows with no frame twice, in order. The point's own label and this build come first."""

        def foreign(row: Result) -> tuple[bool, bool]:
            return row.point.label != point.label, row.software != software()

        # Another build's rows under another label are a curve that this run is to be set against.
        rows = [r for r in self._rows[point] if not (r.point.label and all(foreign(r)))]
        groups = [most_frames(group) for group in grouped(sorted(rows, key=foreign), origin)]
        chosen = groups[0] if groups else []
        for group in groups[1:]:
            chosen += [row for row in group if not overlap([*chosen, row])]
        return sorted(chosen, key=lambda row: row.first_frame)

    def _name_other_build(self, build: str) -> None:
        if build not in (software(), *self._other_builds):
            self._other_builds.add(build)
            warnings.warn(
                f"{self._path} has counts of {build}, which this run of {software()} takes as "
                "they are: use a new file if an algorithm has changed",
                stacklevel=1,
            )

    def holds(self, row: Result) -> bool:
        """Tells whether the file has all the frames of `row`, under its label and build."""
        stored_until = row.first_frame
        for other in most_frames(
            r for r in self._rows[row.point.as_asked] if origin(r) == origin(row)
        ):
            if other.first_frame <= stored_until < other.end_frame:
                stored_until = other.end_frame
        return stored_until >= row.end_frame

    def append(self, row: Result) -> None:
        """Adds `row` to the file, in the file's own delimiter, decimal mark and encoding."""
        table, line = self._table, io.StringIO()
        cells = to_cells(row, table.decimal_mark, table.columns)
        csv.writer(line, delimiter=table.delimiter, lineterminator="\n").writerow(
            cells.get(name, "") for name in table.columns
        )
        self._write(self._encode(table.line_end + line.getvalue(), row.point.label))
        table.line_end = ""
        self._remember(replace(row, software=cells["software"]))

    def _encode(self, text: str, label: str) -> bytes:
        try:
            return text.encode(self._table.encoding)
        except UnicodeEncodeError:
            raise ValueError(
                f"{self._path} is in {self._table.encoding.upper().replace('_', '-')}, which "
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
            raise OSError(error.errno, f"cannot write {self._path}: {error.strerror}") from None


def open_store(path: str | Path | None) -> contextlib.AbstractContextManager[Store | None]:
    """Returns the `Store` at `path` for a `with` statement, which gives None without a path."""
    return Store(Path(path)) if path else contextlib.nullcontext()

# SPDX-License-Identifier: GPL-3.0-or-later
"""A results file that runs append to, resume from and merge into."""

import bisect
import csv
import fcntl
import io
import os
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from .counts import Counts
from .grid import Point
from .results import Result
from .rows import COLUMNS, to_cells
from .table import Table, read_table


def _end(row: Result) -> int:
    return row.first_frame + row.counts.frames


def distinct(rows: Iterable[Result]) -> list[Result]:
    """Of each point, the rows that have the most frames with none of them twice."""
    by_point: dict[Point, list[Result]] = defaultdict(list)
    for row in rows:
        by_point[row.point].append(row)
    chosen: list[Result] = []
    for candidates in by_point.values():
        candidates.sort(key=_end)
        ends = [_end(row) for row in candidates]
        most = [0]  # frames, from the first n candidates
        for row in candidates:
            most.append(
                max(most[-1], most[bisect.bisect(ends, row.first_frame)] + row.counts.frames)
            )
        n, best = len(candidates), []
        while n:
            if most[n] == most[n - 1]:
                n -= 1
            else:
                best.append(candidates[n - 1])
                n = bisect.bisect(ends, best[-1].first_frame)
        chosen += reversed(best)
    return chosen


class Store:
    """Use it in a `with` statement. It only ever adds rows, and only to a file that is ours."""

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
        header = (",".join(COLUMNS) + "\n").encode()
        size = self._path.stat().st_size
        if size == 0:
            self._table = Table()
            self._write(header)
        else:
            self._table = read_table(self._path)
            if self._table.whole_bytes < size:
                self._file.truncate(self._table.whole_bytes)
        self._rows: dict[Point, list[Result]] = defaultdict(list)
        for row in distinct(self._table.rows):
            self._rows[row.point].append(row)
        self._table.rows.clear()

    def __enter__(self) -> "Store":
        return self

    def __exit__(self, *failure: object) -> None:
        self._file.close()

    def resume(
        self, point: Point, first: int, frames: int, errors: int | None
    ) -> tuple[Counts, int]:
        """What a fresh run from `first` would have counted too, and how far the file has frames.

        Frames between the two are in a row that reaches beyond where this run stops.
        """
        counts, stored_until, usable = Counts(), first, True
        for row in self._rows[point]:
            if row.first_frame > stored_until or _end(row) <= stored_until:
                continue
            total = counts + row.counts
            ends_there = total.frame_errors == errors and total.last_failed == _end(row) - 1
            usable &= row.first_frame == stored_until and total.frames <= frames
            usable &= errors is None or total.frame_errors < errors or ends_there
            usable &= counts.frame_errors != errors
            counts, stored_until = total if usable else counts, _end(row)
        return counts, stored_until

    def holds(self, row: Result) -> bool:
        """Whether the file has all of its frames."""
        return self.resume(row.point, row.first_frame, 0, None)[1] >= _end(row)

    def append(self, row: Result) -> None:
        table, line = self._table, io.StringIO()
        cells = to_cells(row, table.decimal_mark)
        csv.writer(line, delimiter=table.delimiter, lineterminator="\n").writerow(
            cells.get(name, "") for name in table.columns
        )
        self._write(
            (("" if table.ends_in_newline else "\n") + line.getvalue()).encode(table.encoding)
        )
        table.ends_in_newline = True
        bisect.insort(self._rows[row.point], row, key=lambda each: each.first_frame)

    def _write(self, data: bytes) -> None:
        """All or nothing."""
        size = os.fstat(self._file.fileno()).st_size
        try:
            while data:
                data = data[self._file.write(data) :]
        except OSError as error:
            self._file.truncate(size)
            raise OSError(error.errno, f"cannot write {self._path}: {error.strerror}") from None

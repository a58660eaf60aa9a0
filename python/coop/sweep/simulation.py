# SPDX-License-Identifier: GPL-3.0-or-later
"""Simulates points in chunks. Counts do not depend on how, or where, the chunks ran."""

import functools
import math
import time
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import replace

from ..plugins.loading import Parcel
from .chunks import Chunk, run_chunk
from .counts import Counts
from .engine import Progress, Stop, Task, sweep
from .executors import Pool
from .fades import simulated_fades
from .grid import Point
from .identity import software
from .results import Result
from .store import Store

_LARGEST_CHUNK = 1 << 16


class _Simulation:
    """One point. Chunks count in the order of their frames, up to the very frame that ends it."""

    def __init__(self, task: Task) -> None:
        self._task, self.point, self._stop = task, task.point, task.stop
        self._parcel = Parcel([task.point.scheme, *task.point.options.values()], task.run)
        self.counts, self._stored_until = task.counts, task.stored_until
        self.pending: deque[Future[Chunk]] = deque()
        self._submitted = self.counts.frames
        self._unsaved = Counts()
        self._started = self._saved = time.monotonic()

    @property
    def share_done(self) -> float:
        stop, counts = self._stop, self.counts
        if counts.frames == 0:
            return 0
        by_time = (
            0.0
            if stop.seconds is None
            else (time.monotonic() - self._started) / max(stop.seconds, 1e-9)
        )
        return min(
            max(
                counts.frames / stop.frames,
                counts.frame_errors / (stop.errors or math.inf),
                by_time,
            ),
            1,
        )

    def _frames_wanted(self) -> float:
        """Beyond those submitted. With a stop on errors, it guesses from the rate so far."""
        stop, counts = self._stop, self.counts
        expected: float = stop.frames
        if stop.errors:
            rest = (
                (stop.errors - counts.frame_errors)
                * (counts.frames + 1)
                / (counts.frame_errors + 1)
            )
            expected = min(expected, counts.frames + 1.1 * rest + 4)
        return expected - self._submitted

    def submit(self, pool: Pool) -> bool:
        wanted = self._frames_wanted()
        if wanted < 1 or self.share_done >= 1:
            return False
        counts = self.counts
        affordable = pool.chunk_seconds * counts.frames / max(counts.cpu_seconds, 1e-6)
        size = int(
            min(
                max(affordable, 1) if counts.frames else 8,
                8 + 4 * counts.frames,
                wanted,
                _LARGEST_CHUNK,
            )
        )
        first = self._stop.first_frame + self._submitted
        if first < self._stored_until:
            size = min(size, self._stored_until - first)
        self.pending.append(
            pool.executor.submit(run_chunk, self.point, first, size, software(), self._parcel)
        )
        self._submitted += size
        return True

    def collect(self) -> int:
        """Returns how many frames that added."""
        before = self.counts.frames
        while self.pending and self.pending[0].done() and self.share_done < 1:
            chunk = self.pending.popleft().result()
            counts = chunk.counts(
                self._stop.errors and self._stop.errors - self.counts.frame_errors
            )
            counts = replace(counts, fades=simulated_fades(self.point, counts.frames))
            self.counts += counts
            if chunk.first >= self._stored_until:
                self._unsaved += counts
        now = time.monotonic()
        if now - self._saved > min(max((now - self._started) / 10, 0.5), 30):
            self.save()
        return self.counts.frames - before

    def save(self) -> None:
        unsaved, self._unsaved, self._saved = self._unsaved, Counts(), time.monotonic()
        if unsaved.frames:
            first = self._stop.first_frame + self.counts.frames - unsaved.frames
            self._task.store(Result(self.point, unsaved, first))

    def close(self) -> Result:
        while self.pending:
            self.pending.pop().cancel()
        self.save()
        return Result(
            self.point,
            self.counts,
            self._stop.first_frame,
            self._task.software,
            reused_frames=self._task.reused_frames,
        )


def _run_in_chunks(
    pool: Pool, progress: Progress | None, timed: bool, tasks: Iterable[Task]
) -> Generator[Result, None, None]:
    waiting = enumerate(tasks)
    upcoming = next(waiting, None)
    active: dict[int, _Simulation] = {}
    finished: dict[int, Result] = {}
    reported = simulated = 0
    try:
        while upcoming or active:
            room = 2 * pool.width() - sum(
                not f.done() for each in active.values() for f in each.pending
            )
            for each in active.values():
                # A chunk that is stuck, on a worker that died, must not let the rest pile up.
                while room > 0 and len(each.pending) < 8 * pool.width() and each.submit(pool):
                    room -= 1
            # Points that are timed take turns, so that each has the whole pool.
            if upcoming and room > 0 and len(active) < (1 if timed else 2 * pool.width()):
                active[upcoming[0]] = _Simulation(upcoming[1])
                upcoming = next(waiting, None)
            else:
                wait(
                    [f for each in active.values() for f in each.pending if not f.done()],
                    0.2,
                    FIRST_COMPLETED,
                )
            for place, each in list(active.items()):
                simulated += each.collect()
                if each.share_done >= 1:
                    finished[place] = active.pop(place).close()
            if progress:
                progress(
                    reported + len(finished) + sum(t.share_done for t in active.values()), simulated
                )
            while reported in finished:
                yield finished.pop(reported)
                reported += 1
    finally:
        for each in active.values():
            each.close()


def simulate_points(
    points: Sequence[Point],
    stop: Stop,
    pool: Pool,
    store: Store | None = None,
    progress: Progress | None = None,
) -> Iterator[Result]:
    """Simulates `points` on `pool`, as `sweep` describes."""
    run = functools.partial(_run_in_chunks, pool, progress, stop.seconds is not None)
    return sweep(run, points, stop, store)

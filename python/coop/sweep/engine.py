# SPDX-License-Identifier: GPL-3.0-or-later
"""The one sweep: each point resumes from what is stored, runs until its stop, and is stored."""

import contextlib
import secrets
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..measuring.tally import is_enough
from ..messages import note
from ..options import parse_number
from .counts import Counts
from .grid import Point
from .identity import opaque_plugins, software_for
from .pooling import is_same_air, pooled
from .results import Result
from .store import Store

_MOST_FRAMES = 10**15

#: The limits of the numbers that steer a sweep.
LIMITS: dict[str, tuple[float, float]] = {
    "frames": (1, _MOST_FRAMES),
    "errors": (1, _MOST_FRAMES),
    "seconds": (0.0, 1e9),
    "first_frame": (0, _MOST_FRAMES),
    "repeat": (1, 10**6),
    "seed": (0, 2**63 - 1),
    "workers": (1, 1024),
}


def checked(name: str, value: object) -> Any:
    """Returns `value` as a number within the `LIMITS` of `name`, or None for None."""
    return None if value is None else parse_number(name, value, *LIMITS[name])


@dataclass(frozen=True)
class Stop:
    """When a point ends: after `frames`, `errors` frame errors or `seconds`, whichever is first.

    `seconds` is wall-clock time in this run. Frames are numbered from `first_frame`.
    """

    frames: int
    errors: int | None = None
    seconds: float | None = None
    first_frame: int = 0

    @classmethod
    def of(
        cls,
        frames: float | None,
        errors: float | None,
        seconds: float | None,
        first_frame: float = 0,
        usual: int = 10_000,
    ) -> "Stop":
        """Returns a `Stop` from limits that may be None.

        `frames` defaults to `usual`, to a million with `errors`, and to no limit with `seconds`.
        """
        usual = _MOST_FRAMES if seconds is not None else 1_000_000 if errors else usual
        return cls(int(frames or usual), int(errors) if errors else None, seconds, int(first_frame))


#: Called with the points done, as a fraction too, and the frames that this sweep has run.
Progress = Callable[[float, int], None]


class Task:
    """A `point` on its way to `stop`, with the `rows` that it has. `store` keeps new ones.

    With `resume`, it starts from the stored rows. `run` is the name that its sweep has drawn.
    """

    def __init__(
        self, point: Point, stop: Stop, store: Store | None, resume: bool, run: str = ""
    ) -> None:
        self.point, self.stop, self._store, self.run = point, stop, store, run
        self.software = software_for(point, run)
        self._label = store.labelled(point).label if store else point.label
        self.rows: list[Result] = []
        #: The first frame that is not stored. Those before it may have to be run again.
        self.stored_until = stop.first_frame
        if store and resume:
            self.rows, self.stored_until = store.resume(
                point, self.software, stop.first_frame, stop.frames, stop.errors
            )
        self.reused_frames = self.counts.frames

    @property
    def counts(self) -> Counts:
        """The sum of the rows."""
        return sum((row.counts for row in self.rows), Counts())

    @property
    def is_done(self) -> bool:
        """Whether the rows of a link's point reach the stop."""
        counts = self.counts
        return counts.frames >= self.stop.frames or is_enough(
            counts.frame_errors, counts.bursts, self.stop.errors
        )

    @property
    def frames_wanted(self) -> int | None:
        """The frames that are still to run, or None for no limit."""
        return self.stop.frames - self.counts.frames if self.stop.frames < _MOST_FRAMES else None

    @property
    def errors_wanted(self) -> int | None:
        """The frame errors that would end the point."""
        return self.stop.errors and max(self.stop.errors - self.counts.frame_errors, 1)

    def start_anew(self) -> None:
        """Forgets the rows, so that the next one takes their place."""
        self.rows, self.reused_frames = [], 0

    def store(self, row: Result) -> None:
        """Appends `row` to the results file, if there is one."""
        if self._store:
            self._store.append(
                replace(row, point=replace(row.point, label=self._label), software=self.software)
            )

    def add(self, row: Result) -> None:
        """Stores a link's `row`, with its frames after those so far, and counts it."""
        self.store(replace(row, first_frame=self.counts.frames))
        if self.rows and not is_same_air(self.rows[-1], row):
            self.start_anew()
        self.rows.append(row)

    def result(self) -> Result:
        """Returns the rows of a link's point as one."""
        return replace(pooled(self.rows), software=self.software, reused_frames=self.reused_frames)


def sweep(
    run: Callable[[Iterable[Task]], Generator[Result, None, None]],
    points: Sequence[Point],
    stop: Stop,
    store: Store | None = None,
    resume: bool = True,
) -> Iterator[Result]:
    """Has `run` take each of `points` to `stop`, and yields their results in order.

    With `resume`, frames that `store` holds are not run again. New counts are added to it. A point
    that comes under several labels is run and yielded once, and stored under each.
    """
    namesakes: dict[Point, list[Point]] = {}
    for point in points:
        # The store refuses a label that it cannot hold, before any frame has run.
        namesakes.setdefault(point, []).append(store.labelled(point) if store else point)
    name, reused = secrets.token_hex(4), 0
    if store and resume:
        _explain_anew(store, list(namesakes), name)
    tasks = (Task(point, stop, store, resume, name) for point in namesakes)
    with contextlib.closing(run(tasks)) as results:
        for result, labelled in zip(results, namesakes.values(), strict=True):
            for other in labelled[1:]:
                Task(other, stop, store, resume, name)  # That copies the rows.
            reused += result.reused_frames
            yield result
    if store and reused:
        note(f"reused the counts of {reused:,} frames that {store.path} has stored")


def _explain_anew(store: Store, points: Sequence[Point], run: str) -> None:
    unusable = [point for point in points if store.has_only_others(point, software_for(point, run))]
    if classes := sorted({name for point in unusable for name in opaque_plugins(point)}):
        note(f"{' and '.join(classes)} runs anew, since it has no depends_on to list what it loads")
    elif unusable:
        note(f"the counts in {store.path} are of another build of gr-coop, so this runs anew")

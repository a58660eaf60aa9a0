# SPDX-License-Identifier: GPL-3.0-or-later
"""Which stored rows add up, which repeat each other, and which belong to different curves."""

import bisect
import itertools
import warnings
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace

from .counts import Counts
from .results import Result, pooled

#: Runs whose measured SNRs are closer than this had the same air.
_SAME_SNR_DB = 0.7


def grouped(rows: Iterable[Result], key: Callable[[Result], Hashable]) -> list[list[Result]]:
    """Splits `rows` into lists for which the function `key` gives the same value."""
    groups: dict[Hashable, list[Result]] = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return list(groups.values())


def origin(row: Result) -> Hashable:
    """Returns the point, label and build of `row`.

    Rows can replace each other only if these match.
    """
    return row.point, row.point.label, row.software


def overlap(rows: Iterable[Result]) -> bool:
    """Tells whether two of one point's `rows` have a frame in common."""
    ordered = sorted(rows, key=lambda row: row.first_frame)
    return any(after.first_frame < row.end_frame for row, after in itertools.pairwise(ordered))


def most_frames(rows: Iterable[Result]) -> list[Result]:
    """Returns, in order, those of one point's `rows` that cover the most frames without overlap."""
    candidates = sorted(rows, key=lambda row: row.end_frame)
    ends = [row.end_frame for row in candidates]
    most = [0]  # frames, from the first n candidates
    for row in candidates:
        most.append(max(most[-1], most[bisect.bisect(ends, row.first_frame)] + row.counts.frames))
    n, best = len(candidates), []
    while n:
        if most[n] == most[n - 1]:
            n -= 1
        else:
            best.append(candidates[n - 1])
            n = bisect.bisect(ends, best[-1].first_frame)
    return best[::-1]


def distinct(rows: Iterable[Result]) -> list[Result]:
    """Returns `rows` without overlaps, so that each point, label and build has a frame once."""
    chosen = []
    for group in grouped(rows, origin):
        for twins in grouped(group, lambda row: (row.first_frame, row.end_frame)):
            if len({(row.counts.frame_errors, row.counts.bit_errors) for row in twins}) > 1:
                point = twins[0].point
                warnings.warn(
                    f"rows of {point.scheme} at {point.snr_db:g} dB have different counts for the "
                    "same frames, and only one is used: give each run its own --label",
                    stacklevel=1,
                )
        chosen += most_frames(group)
    return chosen


def totals(rows: Iterable[Result]) -> list[Result]:
    """Adds up `rows`, and returns one result for each point and label.

    A build that went on where another had stopped adds to its counts. Builds that ran the same
    frames with the same options each keep their own counts.
    """
    kept = []
    for copies in grouped(rows, lambda r: (r.point, r.first_frame, r.counts, r.software)):
        # A later run gave these frames a label, so they are not a curve without one too.
        kept += [row for row in copies if row.point.label] or copies
    sums = []
    for variant in grouped(
        distinct(kept),
        lambda r: (r.point.label, r.point.scheme, r.point.options_json, r.point.level),
    ):
        points = grouped(variant, lambda row: row.point)
        rivals = any(map(overlap, points))
        for parts in grouped(variant, origin) if rivals else points:
            parts.sort(key=lambda row: row.first_frame)
            counts = sum((row.counts for row in parts), Counts())
            builds = tuple(dict.fromkeys(row.software for row in parts))
            first = pooled(parts) if parts[0].point.level == "loopback" else parts[0]
            sums.append(replace(first, counts=counts, builds=builds, has_rival=rivals))
    return _pool_repeats(sums)


def _pool_repeats(results: list[Result]) -> list[Result]:
    """Runs on radios with the same setting are one point, unless the SNR has changed between."""
    kept = [result for result in results if not result.point.level.endswith("testbed")]
    on_air = (result for result in results if result.point.level.endswith("testbed"))
    for alike in grouped(
        on_air, lambda r: (replace(r.point, snr_db=0, seed=0), r.point.label, r.has_rival)
    ):
        alike.sort(key=lambda result: result.point.snr_db)
        while alike:
            limit = alike[0].point.snr_db + _SAME_SNR_DB
            kept.append(pooled([result for result in alike if result.point.snr_db < limit]))
            alike = [result for result in alike if result.point.snr_db >= limit]
    return kept

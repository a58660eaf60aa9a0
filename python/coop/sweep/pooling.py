# SPDX-License-Identifier: GPL-3.0-or-later
"""Which stored rows add up, which repeat each other, and which belong to different curves."""

from __future__ import annotations

import bisect
import itertools
import warnings
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from .counts import Counts
from .grid import SIMULATED

if TYPE_CHECKING:
    from .results import Result

#: Runs on radios had the same air if their SNRs in dB and their relays' shares are this close.
_SAME_SNR_DB, _SAME_RELAY_SNR_DB, _SAME_SHARE = 0.7, 1.5, 0.2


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
    return row.point.as_drawn, row.point.label, row.software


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


def pooled(rows: Sequence[Result]) -> Result:
    """Returns `rows` as one result, with the frame-weighted means of what was measured."""
    counts, first = sum((row.counts for row in rows), Counts()), rows[0].point
    total = replace(rows[0], counts=counts, reused_frames=sum(row.reused_frames for row in rows))
    if first.level == SIMULATED or len(rows) == 1:
        return total

    def mean(values: Iterable[float | None]) -> float | None:
        known = [
            (v, row.counts.frames) for v, row in zip(values, rows, strict=True) if v is not None
        ]
        return round(sum(v * w for v, w in known) / sum(w for _, w in known), 6) if known else None

    snr_db = mean(row.point.snr_db for row in rows) or 0.0
    shares, snrs_db = (
        [mean(each) for each in itertools.zip_longest(*(getattr(row, name) for row in rows))]
        for name in ("relay_shares", "relay_snrs_db")
    )
    return replace(
        total,
        point=replace(first, snr_db=snr_db, ebn0_db=first.ebn0_db + snr_db - first.snr_db),
        measured_snr_db=mean(row.measured_snr_db for row in rows),
        relay_snr_db=mean(row.relay_snr_db for row in rows),
        goodput_bps=mean(row.goodput_bps for row in rows),
        conference_bits_per_sample=mean(row.conference_bits_per_sample for row in rows),
        relay_shares=[share or 0.0 for share in shares],
        relay_snrs_db=snrs_db,
    )


def across_seeds(results: Sequence[Result]) -> Result:
    """Returns the `results` at one place of a curve as one, in which each frame counts once."""
    rows = results if len(results) == 1 else distinct(results)
    total, seeds = pooled(rows), len({row.point.seed for row in rows})
    counts, options = total.counts, total.point.options
    frames, bits = counts.frame_error_variance, counts.bit_error_variance
    if seeds == 1:
        return total
    if total.point.level == "replay":  # All seeds have met the same fades.
        fades, frames, bits = counts.fades and counts.fades / seeds, frames * seeds, bits * seeds
    elif options.get("fading") == "static" and not options.get("doppler_hz"):
        fades = seeds  # Each is one channel, whose frames may all fail together.
        frames = counts.frame_errors * (counts.frames - counts.frame_errors) / seeds
        bits = counts.bit_errors * max(counts.bits / 2 - counts.bit_errors, 0) / seeds
    else:
        return total
    return replace(
        total,
        counts=replace(counts, fades=fades, frame_error_variance=frames, bit_error_variance=bits),
    )


def is_same_air(one: Result, other: Result) -> bool:
    """Tells whether two runs of one setting measured the same, which on radios they may not."""
    if one.point.level != "testbed":
        return True
    pairs = (
        ([one.point.snr_db], [other.point.snr_db], _SAME_SNR_DB),
        (one.relay_snrs_db, other.relay_snrs_db, _SAME_RELAY_SNR_DB),
        (one.relay_shares, other.relay_shares, _SAME_SHARE),
    )
    return all(
        a is None or b is None or abs(a - b) < most
        for ours, theirs, most in pairs
        for a, b in zip(ours, theirs, strict=False)
    )


def totals(rows: Iterable[Result]) -> list[Result]:
    """Adds up `rows`, and returns one result for each point, label and build."""
    kept = []
    for copies in grouped(rows, lambda r: (r.point, r.first_frame, r.counts, r.software)):
        # A later run gave these frames a label, so they are not a curve without one too.
        kept += [row for row in copies if row.point.label] or copies
    sums = []
    for alike in grouped(distinct(kept), lambda r: (r.point.as_asked, r.point.label, r.software)):
        if alike[0].point.level == "testbed":
            alike.sort(key=lambda row: row.point.snr_db)
        while alike:
            lowest = alike[0]
            sums.append(pooled([row for row in alike if is_same_air(lowest, row)]))
            alike = [row for row in alike if not is_same_air(lowest, row)]
    return sums

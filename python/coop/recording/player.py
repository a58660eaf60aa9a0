# SPDX-License-Identifier: GPL-3.0-or-later
"""Plays recordings into a flowgraph, side by side, and finds how they line up."""

import bisect
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pmt
from gnuradio import gr

from .. import flowgraph
from ..schemes.headers import options_shown_by
from .dataset import Recording, burst_samples

#: Where no recording has samples, at most this many zeros stand for the gap.
_LONGEST_SILENCE = 1 << 18


class Player(gr.sync_block):
    """A source block with an output for each of `recordings`. Lost samples are played as zeros.

    `delays` has each recording's delay in samples. `noise` has the variance of the white noise to
    add to each, which is drawn from `seed`.
    """

    def __init__(
        self,
        recordings: Sequence[Recording],
        delays: Sequence[int],
        noise: Sequence[float] = (),
        seed: int = 0,
    ) -> None:
        super().__init__("player", None, [np.complex64] * len(recordings))
        self._tracks = list(zip(recordings, delays, strict=True))
        self._noise = [
            (np.random.default_rng([seed, port]), math.sqrt(variance / 2))
            for port, variance in enumerate(noise)
        ]
        self.place = 0
        self.end = max((r.runs[-1].end + delay for r, delay in self._tracks if r.runs), default=0)
        self.failure: Exception | None = None

    def work(self, input_items: list[Any], output_items: list[Any]) -> int:
        """Fills each output with its recording's next samples."""
        upcoming = []
        for recording, delay in self._tracks:
            first = bisect.bisect(recording.runs, self.place - delay, key=lambda run: run.end)
            upcoming.append(recording.runs[first : first + 1])
        starts = [
            run.start + delay
            for runs, (_, delay) in zip(upcoming, self._tracks, strict=True)
            for run in runs
        ]
        if not starts:
            return -1
        self.place = max(self.place, min(starts) - _LONGEST_SILENCE)

        count = len(output_items[0])
        for runs, (_, delay) in zip(upcoming, self._tracks, strict=True):
            for run in runs:
                place = self.place - delay
                count = min(count, (run.start if place < run.start else run.end) - place)
        for out, runs, (recording, delay) in zip(output_items, upcoming, self._tracks, strict=True):
            first = self.place - delay - runs[0].start if runs else -1
            try:
                out[:count] = recording.read(runs[0], first, count) if first >= 0 else 0
            except (OSError, ValueError) as error:
                self.failure = error
                return -1
        for out, (random, deviation) in zip(output_items, self._noise, strict=False):
            if deviation:
                noise = random.standard_normal(2 * count, np.float32).view(np.complex64)
                out[:count] += np.float32(deviation) * noise
        self.place += count
        return count


@dataclass(frozen=True)
class Sighting:
    """A detected burst: its `number`, and its start `place` and its `length` in samples."""

    number: int
    place: float  #: in samples
    length: float
    #: The options that its header shows. The modulation is `auto` if the next bursts differ.
    options: Mapping[str, Any]
    numbered: bool = True  #: or else `number` is only the receiver's count
    has_code: bool = True


class _Lookout(gr.sync_block):
    def __init__(self, number: int, most: int) -> None:
        super().__init__("lookout", [np.complex64], None)
        self._number, self._most = number, most
        self.bursts: list[Any] = []

    def work(self, input_items: list[Any], output_items: list[Any]) -> int:
        for tag in self.get_tags_in_window(0, 0, len(input_items[0])):
            burst = pmt.to_python(tag.value)
            if burst.get("number", -1) >= self._number and not burst.get("predicted"):
                self.bursts.append(burst)
                if len(self.bursts) == self._most or burst.get("code") == "none":
                    return -1
        return len(input_items[0])


def find_burst(
    recording: Recording, synchronizer: Any, samples_per_symbol: int, number: int = 0, most: int = 1
) -> Sighting | None:
    """Returns the first burst in `recording` with this `number` or a later one, or None.

    `synchronizer` is the block that detects the bursts, at `samples_per_symbol`. The options are
    those of up to `most` bursts.
    """
    graph, lookout, player = gr.top_block(), _Lookout(number, most), Player([recording], [0])
    graph.connect(player, synchronizer, lookout)
    flowgraph.run(graph)
    if player.failure:
        raise player.failure
    if not lookout.bursts:
        return None
    burst = lookout.bursts[0]
    place = _with_whole_gaps(recording, burst["time"] * samples_per_symbol)
    return Sighting(
        burst["number"],
        place,
        burst_samples(burst, samples_per_symbol),
        options_shown_by(lookout.bursts),
        burst.get("numbered", True),
        burst.get("code") != "none",
    )


def _with_whole_gaps(recording: Recording, played: float) -> float:
    """The place in the recording of a sample that a player gave, which shortens long gaps."""
    place = played
    for before, run in zip(recording.runs, recording.runs[1:], strict=False):
        if before.end > place:
            break
        place += max(run.start - before.end - _LONGEST_SILENCE, 0)
    return place

# SPDX-License-Identifier: GPL-3.0-or-later
"""The channel from one Wi-Fi sender, out of logs in which many share the air."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from .log import Run

#: As a burst_probe has them, in steps of Wi-Fi's own.
_TONES = np.delete(np.arange(-49, 50), 49)
_FFT_SIZE, _SAMPLE_RATE = 64, 20e6
_SECOND_STREAM_LEAD = 8  # samples, by which the standard shifts it cyclically
_SAME_SENDER_HZ = 4e3
_SAME_TIME_S = 2e-6
_WORST_DRIFT = 1e-4


def channel_of_one_sender(runs: Sequence[Run]) -> dict[str, NDArray[Any]]:
    """Returns `h`, `frequency_hz` and `time_s` for the packets that all of `runs` have.

    Of those with the most streams, it takes the ones with the commonest carrier offset.
    """
    times = [run.column("channel", "time_s") for run in runs]
    gains = [run.column("response", "response") for run in runs]
    if not all(map(len, gains)):
        return {"h": np.zeros(0)}
    rows = np.stack([np.arange(len(times[0])), *(_partners(times[0], t) for t in times[1:])])
    places = np.stack([_responses(run)[own] for run, own in zip(runs, rows, strict=True)])
    whole = ((rows >= 0) & (places >= 0)).all(axis=0)
    rows, places = rows[0, whole], places[:, whole]
    if not places.size:
        return {"h": np.zeros(0)}
    streams = gains[0][places[0]].any(axis=2).sum(axis=1)
    ports = min(streams.max(), *(each.shape[1] for each in gains))
    rows, places = rows[streams >= ports], places[:, streams >= ports]
    offsets = runs[0].column("channel", "cfo_hz")[rows]
    rising = np.sort(offsets)
    near = np.searchsorted(rising, rising + 2 * _SAME_SENDER_HZ) - np.arange(len(rising))
    first = np.argmax(near)
    middle = np.median(rising[first : first + near[first]])
    same = abs(offsets - middle) <= _SAME_SENDER_HZ
    rows, places = rows[same], places[:, same]

    h = np.stack([own[at, :ports] for own, at in zip(gains, places, strict=True)], 1)
    used = h.any(axis=2).all(axis=(0, 1))  # the tones that carry data in every packet
    h = h[..., used]
    h[:, :, 1:] *= np.exp(-2j * np.pi * _TONES[used] * _SECOND_STREAM_LEAD / _FFT_SIZE)
    when = times[0][rows]
    return {"h": h, "frequency_hz": _TONES[used] * _SAMPLE_RATE / _FFT_SIZE, "time_s": when}


def _responses(run: Run) -> NDArray[np.intp]:
    """For each packet, the place of its frequency response, or -1. Only some have one."""
    packets, kept = run.keys("channel"), run.keys("response")
    return np.where(np.isin(packets, kept), np.searchsorted(kept, packets), -1)


def _partners(own: NDArray[Any], other: NDArray[Any]) -> NDArray[np.intp]:
    """For each time in `own`, the place of the same packet in `other`, or -1.

    Three gaps in a row that match once, and only once, tell how the clocks differ at that time.
    """
    from scipy.spatial import KDTree

    ahead = np.zeros(len(own))
    if min(len(own), len(other)) > 4:
        ours, theirs = (sliding_window_view(np.diff(t), 3) for t in (own, other))
        misses, nearest = KDTree(theirs).query(ours, k=2, p=np.inf)
        allowed = _SAME_TIME_S / 2 + _WORST_DRIFT * ours.max(axis=1)
        (sure,) = np.nonzero((misses[:, 0] < allowed) & (misses[:, 1] > allowed))
        if len(sure):
            # scipy's median_filter would do, but in 1.15 it writes past the end of its array.
            differences = np.pad(other[nearest[sure, 0]] - own[sure], 2, "reflect")
            ahead = np.interp(own, own[sure], np.median(sliding_window_view(differences, 5), 1))
    misses, places = KDTree(other[:, None]).query((own + ahead)[:, None])
    return np.where(misses < _SAME_TIME_S, places, -1)

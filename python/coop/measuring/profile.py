# SPDX-License-Identifier: GPL-3.0-or-later
"""Turns the logs of a run into the arrays of a measured channel, which `--profile` takes."""

import functools
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..schemes.waveforms import traits_of
from .log import Run, logged_nodes, read_runs
from .wifi_profile import channel_of_one_sender

#: As a burst_probe has them, in cycles per sample.
_TONES = np.delete(np.arange(-49, 50), 49) / 128
#: A single carrier's one gain is repeated at these, in cycles per symbol.
_FLAT_TONES = np.linspace(-0.7, 0.7, 8)
_MOST_SNAPSHOTS = 20_000


def profile_of(folder: Path, nodes: Sequence[str] = ()) -> dict[str, NDArray[Any]]:
    """Returns the arrays `h`, `frequency_hz` and `time_s` of the channel logged in `folder`.

    They cover the bursts that all the `nodes` received. Without `nodes`, it takes the destination
    and then the other nodes that only receive. Of a sweep it takes the point with the best
    signal-to-noise ratio, whose gains are the most exact.
    """
    logs = [read_runs(folder, node) for node in nodes or logged_nodes(folder)]
    if not nodes:
        logs = [runs for runs in logs if runs[0].about.get("decodes", True)] or logs
        logs.sort(key=lambda runs: runs[0].about.get("node_number", 0))
    lead = max(logs[0], key=_median_snr_db)
    runs = [lead, *filter(None, (_same_point(lead, others) for others in logs[1:]))]
    if nodes and len(runs) < len(nodes):
        raise ValueError(f"not all of {', '.join(nodes)} took part in the best run in {folder}")
    captured = traits_of(lead.about.get("options", {})).captures
    arrays = channel_of_one_sender(runs) if captured else _channel_by_numbers(runs)
    if not len(arrays["h"]):
        raise ValueError(f"the nodes in {folder} heard no burst in common: choose some with --node")
    if _median_snr_db(lead) < 15:
        warnings.warn(
            f"the log's SNR is {_median_snr_db(lead):.0f} dB, so its gains are rough and it lacks "
            "the bursts in deep fades: log a stronger signal",
            stacklevel=1,
        )
    some = slice(None, None, len(arrays["h"]) // _MOST_SNAPSHOTS + 1)
    return arrays | {"h": arrays["h"][some], "time_s": arrays["time_s"][some] - arrays["time_s"][0]}


def _channel_by_numbers(runs: Sequence[Run]) -> dict[str, NDArray[Any]]:
    lead = runs[0]
    table = "response" if all(run.parts["response"] for run in runs) else "channel"
    keys = [run.keys(table) for run in runs]
    common = functools.reduce(np.intersect1d, keys, lead.keys("channel"))
    if not len(common):
        return {"h": np.zeros(0)}
    common = common[:: len(common) // _MOST_SNAPSHOTS + 1]
    each = [
        run.column(table, table)[np.searchsorted(own, common)]
        for run, own in zip(runs, keys, strict=True)
    ]
    ports = min(4, *(gains.shape[1] for gains in each))
    gains = np.stack([gains[:, :ports] for gains in each], axis=1)
    tones = 2 * _TONES  # An OFDM symbol of the tags is two samples.
    if table == "channel":
        gains, tones = np.repeat(gains[..., None], len(_FLAT_TONES), axis=3), _FLAT_TONES
    times = lead.column("channel", "time_s")[np.searchsorted(lead.keys("channel"), common)]
    frequencies = tones * lead.about["symbol_rate"]
    return {"h": gains, "frequency_hz": frequencies, "time_s": times}


def _median_snr_db(run: Run) -> float:
    snr_db = run.column("channel", "snr_db")
    return float(np.median(snr_db)) if len(snr_db) else -np.inf


def _same_point(lead: Run, runs: list[Run]) -> Run | None:
    """A node that was started again has several runs of a point. The longest serves."""
    point = [lead.about.get(name) for name in ("scheme", "setting")]
    alike = [run for run in runs if [run.about.get("scheme"), run.about.get("setting")] == point]
    # Nodes that were started separately each have one run, under a setting of their own.
    lone = runs if len(runs) == 1 and not runs[0].about.get("results") else []
    return max(alike or lone, key=lambda run: len(run.keys("channel")), default=None)

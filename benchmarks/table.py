# SPDX-License-Identifier: GPL-3.0-or-later
"""The rows, each beside its peer."""

import json
import os
import subprocess
from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, NamedTuple

import click
from gnuradio import coop

from .measure import Measurement
from .node_rows import node_rows
from .noise_rows import noise_rows


class Row(NamedTuple):
    work: str
    peer: str
    unit: str
    target: float  #: our speed over the peer's
    loss: str
    #: How many times the peer's loss ours may be. Above 1 for chance, or for a coarser method.
    slack: float = 1
    #: The operations that the algorithm takes for an item, times the bits of their lanes.
    operation_bits: int = 0


_LOST = "frames lost"
ROWS = {
    "viterbi": Row("Viterbi, K=7, 778 bits", "gr-fec", "Mbit/s", 2.5, "BER", 1, 256 * 16),
    "detector-16qam": Row(
        "2x2 max-log ML, 16QAM", "IT++", "Mvector/s", 300, "LLRs unlike", 1, 592 * 32
    ),
    "detector-qpsk": Row(
        "2x2 max-log ML, QPSK", "IT++", "Mvector/s", 60, "LLRs unlike", 1, 112 * 32
    ),
    "search-full": Row("Full search of 128", "VOLK", "Msample/s", 8, "distortion", 1.001, 384 * 32),
    "search-tsvq": Row(
        "TSVQ search, 7 bits", "VOLK, in full", "Msample/s", 16, "distortion", 1.3, 60 * 32
    ),
    "design-lbg": Row("LBG design, 128 of 256", "IT++ kmeans", "kdesign/s", 8, "distortion"),
    "design-tsvq": Row("TSVQ design, 128 of 256", "IT++ kmeans", "kdesign/s", 50, "distortion"),
    "noise": Row("Complex Gaussian noise", "numpy", "Msample/s", 5, "KS distance", 2, 115 * 32),
    "turbo": Row("LTE turbo, K=6144, one frame", "IT++", "Mbit/s", 120, "BER", 1.5, 996 * 16),
    "turbo-batch": Row("LTE turbo, 64 frames", "IT++", "Mbit/s", 180, "BER", 1.5, 996 * 16),
    "trial-ideal": Row("Trial, ideal 2x2, 16QAM", "IT++", "kframe/s", 120, "FER", 1.1),
    "trial-tsvq": Row("Trial, TSVQ, 16QAM", "IT++, ideal", "kframe/s", 70, "FER", 1.3),
    "destination": Row("Destination, 16QAM", "ofdm_rx", "Msample/s", 10, _LOST),
    "relay": Row("Relay, TSVQ, 16QAM", "ofdm_rx", "Msample/s", 15, "bursts lost"),
    "alamouti": Row("Alamouti receiver, QPSK", "ofdm_rx", "Msample/s", 3, _LOST),
    "quantize-forward": Row("Quantize-forward, BPSK", "ofdm_rx", "Msample/s", 3, _LOST),
    "af-scfde": Row("AF SC-FDE, 16QAM", "ofdm_rx", "Msample/s", 5.2, _LOST),
    "cluster-mimo": Row("Cluster receiver, 3 senders", "ofdm_rx", "Msample/s", 3, _LOST),
    "modulo": Row("Destination, modulo", "ours, TSVQ", "Msample/s", 0.5, _LOST, 1.5),
    "passes": Row("Destination, four passes", "ours, one", "Msample/s", 0.5, _LOST, 1.5),
}
NATIVE = ("viterbi", "detector", "search", "design", "turbo", "trial")
GROUPS = (*NATIVE, "noise", "nodes")
HEADER = ["work", "ours", "peer", "ratio", "target", "of limit", "check: ours / peer's"]


def _native(group: str) -> list[Any]:
    program = Path(__file__).parents[1] / "build/benchmarks/coop_bench"
    environment = os.environ | {"GR_COOP_SIMD": coop.dsp.simd_target()}
    lines = subprocess.check_output([program, group], env=environment, text=True).splitlines()
    if not lines:
        click.echo(f"{group}: left out, since IT++ is not installed", err=True)
    return [json.loads(line) for line in lines]


def _best_of(rounds: int, group: str) -> Iterator[Measurement]:
    others = {"noise": noise_rows, "nodes": node_rows}
    runs = [
        list(others[group]()) if group in others else [Measurement(**r) for r in _native(group)]
        for _ in range(rounds)
    ]
    for same in zip(*runs, strict=True):
        yield replace(same[0], ours=max(m.ours for m in same), peer=max(m.peer for m in same))


def measure(groups: tuple[str, ...], rounds: int) -> Iterator[dict[str, Any]]:
    """On the SIMD target in use. Each side counts with its best round."""
    peak = max(_native("peak")[0] for _ in range(rounds))
    for group in groups:
        for result in _best_of(rounds, group):
            row = ROWS[result.row]
            yield asdict(result) | {
                "simd": coop.dsp.simd_target(),
                "target": row.target,
                "met": result.ours >= row.target * result.peer,
                "output_ok": result.our_loss <= row.slack * result.peer_loss,
                "of_limit": result.ours * row.operation_bits / peak or None,
            }


def cells(result: dict[str, Any]) -> list[str]:
    row = ROWS[result["row"]]
    scale = {"M": 1e6, "k": 1e3}[row.unit[0]]
    return [
        row.work,
        f"{result['ours'] / scale:.3g} {row.unit}",
        f"{row.peer}: {result['peer'] / scale:.3g}",
        f"{result['ours'] / result['peer']:.3g}x",
        f"{row.target:g}x {'met' if result['met'] else 'SHORT'}",
        f"{result['of_limit']:.0%}" if result["of_limit"] else "",
        f"{row.loss}: {result['our_loss']:.3g} / {result['peer_loss']:.3g}"
        + ("" if result["output_ok"] else " WORSE"),
    ]

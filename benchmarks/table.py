# SPDX-License-Identifier: GPL-3.0-or-later
"""The rows, each beside its peer."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any, NamedTuple

from gnuradio import coop

from .measure import Measurement, native
from .node_rows import node_rows
from .noise_rows import noise_rows


class Row(NamedTuple):
    work: str
    peer: str
    unit: str
    target: float | None  #: our speed over the peer's
    loss: str
    #: How many times the peer's loss ours may be. Above 1 for chance, or for a coarser method.
    slack: float = 1
    #: The operations that the algorithm takes for an item, times the bits of their lanes.
    operation_bits: int = 0
    #: A loss that is allowed whatever the peer's, as the peer has no fading.
    allowed_loss: float = 0


_LOST = "frames lost"


def _receiver(work: str, target: float | None = None, allowed_loss: float = 1e-4) -> Row:
    return Row(work, "liquid-dsp", "Mbit/s", target, _LOST, allowed_loss=allowed_loss)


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
    "turbo-batch": Row("LTE turbo, K=6144, in batches", "IT++", "Mbit/s", 260, "BER", 1.5, 996 * 8),
    "turbo-1024": Row("LTE turbo, K=1024, in batches", "IT++", "Mbit/s", 260, "BER", 1.5, 996 * 8),
    "trial-ideal": Row("Trial, ideal 2x2, 16QAM", "IT++", "kframe/s", 120, "FER", 1.1),
    "trial-tsvq": Row("Trial, TSVQ, 16QAM", "IT++, ideal", "kframe/s", 70, "FER", 1.3),
    "ofdm-destination": _receiver("OFDM destination, 16QAM", 10),
    "ofdm-edge": _receiver("OFDM destination, 1% of frames failing", 4, 0.015),
    "eva-destination": Row(
        "OFDM destination, EVA at 70 Hz", "ours, flat", "Mbit/s", 0.75, _LOST, allowed_loss=1e-4
    ),
    "eva-relay": Row("OFDM relay, EVA at 70 Hz", "our destination", "Mbit/s", 1.5, _LOST),
    "ofdm-relay": Row("OFDM relay, TSVQ", "our destination", "Mbit/s", 1, _LOST),
    "destination": _receiver("Single-carrier destination, 16QAM", 5),
    "relay": Row("Single-carrier relay, TSVQ", "our destination", "Mbit/s", 1, _LOST),
    "alamouti": _receiver("Alamouti receiver, QPSK"),
    "quantize-forward": _receiver("Quantize-forward, BPSK"),
    "af-scfde": _receiver("AF SC-FDE, 16QAM"),
    "cluster-mimo": _receiver("Cluster receiver, 3 senders"),
    "modulo": Row("Destination, modulo", "ours, TSVQ", "Mbit/s", 0.5, _LOST, 1.5),
    "passes": Row("Destination, four passes", "ours, one", "Mbit/s", 0.5, _LOST, 1.5),
}
NATIVE = ("viterbi", "detector", "search", "design", "turbo", "trial")
GROUPS = (*NATIVE, "noise", "nodes")
HEADER = ["work", "ours", "peer", "ratio", "target", "of limit", "check: ours / peer's"]


def _best_of(rounds: int, group: str) -> Iterator[Measurement]:
    others = {"noise": noise_rows, "nodes": node_rows}
    runs = [
        list(others[group]()) if group in others else [Measurement(**r) for r in native(group)]
        for _ in range(rounds)
    ]
    for same in zip(*runs, strict=True):
        ours, peer = max(same, key=lambda m: m.ours), max(same, key=lambda m: m.peer)
        yield replace(ours, peer=peer.peer, peer_samples=peer.peer_samples)


def measure(groups: tuple[str, ...], rounds: int) -> Iterator[dict[str, Any]]:
    """On the SIMD target in use. Each side counts with its best round."""
    peak = max(native("peak")[0] for _ in range(rounds))
    for group in groups:
        for result in _best_of(rounds, group):
            row = ROWS[result.row]
            yield asdict(result) | {
                "simd": coop.dsp.simd_target(),
                "target": row.target,
                "met": result.ours >= (row.target or 0) * result.peer,
                "output_ok": result.our_loss <= max(row.slack * result.peer_loss, row.allowed_loss),
                "of_limit": result.ours * row.operation_bits / peak or None,
            }


def cells(result: dict[str, Any]) -> list[str]:
    row = ROWS[result["row"]]
    scale = {"M": 1e6, "k": 1e3}[row.unit[0]]
    samples = f", {result['our_samples'] / 1e6:.3g} Msample/s" if result["our_samples"] else ""
    return [
        row.work,
        f"{result['ours'] / scale:.3g} {row.unit}{samples}",
        f"{row.peer}: {result['peer'] / scale:.3g}",
        f"{result['ours'] / result['peer']:.3g}x",
        f"{row.target:g}x {'met' if result['met'] else 'SHORT'}" if row.target else "",
        f"{result['of_limit']:.0%}" if result["of_limit"] else "",
        f"{row.loss}: {result['our_loss']:.3g} / {result['peer_loss']:.3g}"
        + ("" if result["output_ok"] else " WORSE"),
    ]

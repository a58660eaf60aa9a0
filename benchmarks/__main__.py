# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures the rows and prints the table."""

import json
import os
import subprocess
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import NamedTuple

import click
from gnuradio import coop
from gnuradio.coop.cli.output import print_json, print_table

from .measure import Measurement
from .node_rows import node_rows
from .noise_rows import noise_rows
from .realtime import hold


class Row(NamedTuple):
    work: str
    peer: str
    unit: str
    target: float  #: our speed over the peer's
    loss: str


ROWS = {
    "viterbi": Row("Viterbi, K=7, 778 bits", "gr-fec", "Mbit/s", 2.5, "BER"),
    "detector-16qam": Row("2x2 max-log ML, 16QAM", "IT++", "Mvector/s", 300, "1/mean |LLR|"),
    "detector-qpsk": Row("2x2 max-log ML, QPSK", "IT++", "Mvector/s", 60, "1/mean |LLR|"),
    "search-full": Row("Full search of 128", "VOLK", "Msample/s", 8, "distortion"),
    "search-tsvq": Row("TSVQ search, 7 bits", "VOLK, in full", "Msample/s", 16, "distortion"),
    "design-lbg": Row("LBG design, 128 of 256", "IT++ kmeans", "kdesign/s", 8, "distortion"),
    "design-tsvq": Row("TSVQ design, 128 of 256", "IT++ kmeans", "kdesign/s", 50, "distortion"),
    "noise": Row("Complex Gaussian noise", "numpy", "Msample/s", 5, "KS distance"),
    "turbo": Row("LTE turbo, K=6144, one frame", "IT++", "Mbit/s", 120, "BER"),
    "turbo-batch": Row("LTE turbo, 64 frames", "IT++", "Mbit/s", 180, "BER"),
    "trial-ideal": Row("Trial, ideal 2x2, 16QAM", "IT++", "kframe/s", 120, "FER"),
    "trial-tsvq": Row("Trial, TSVQ, 16QAM", "IT++, ideal", "kframe/s", 70, "FER"),
    "destination": Row("Destination, 16QAM", "ofdm_rx", "Msample/s", 10, "frames lost"),
    "relay": Row("Relay, TSVQ, 16QAM", "ofdm_rx", "Msample/s", 15, "bursts lost"),
    "alamouti": Row("Alamouti receiver, QPSK", "ofdm_rx", "Msample/s", 3, "frames lost"),
    "quantize-forward": Row("Quantize-forward, BPSK", "ofdm_rx", "Msample/s", 3, "frames lost"),
    "af-scfde": Row("AF SC-FDE, 16QAM", "ofdm_rx", "Msample/s", 5.2, "frames lost"),
    "cluster-mimo": Row("Cluster receiver, 3 senders", "ofdm_rx", "Msample/s", 3, "frames lost"),
}
NATIVE = ("viterbi", "detector", "search", "design", "turbo", "trial")
GROUPS = (*NATIVE, "noise", "nodes")


def measure(group: str) -> Iterator[Measurement]:
    if group in NATIVE:
        program = Path(__file__).parents[1] / "build/benchmarks/coop_bench"
        environment = os.environ | {"GR_COOP_SIMD": coop.dsp.simd_target()}
        lines = subprocess.check_output([program, group], env=environment, text=True)
        if not lines:
            click.echo(f"{group}: left out, since IT++ is not installed", err=True)
        yield from (Measurement(**json.loads(line)) for line in lines.splitlines())
    else:
        yield from noise_rows() if group == "noise" else node_rows()


def cells(result: Measurement) -> list[str]:
    row, ratio = ROWS[result.row], result.ours / result.peer
    scale = {"M": 1e6, "k": 1e3}[row.unit[0]]
    return [
        row.work,
        f"{result.ours / scale:.3g} {row.unit}",
        f"{row.peer}: {result.peer / scale:.3g}",
        f"{ratio:.1f}x",
        f"{row.target:g}x {'met' if ratio >= row.target else 'SHORT'}",
        f"{row.loss}: {result.our_loss:.3g} / {result.peer_loss:.3g}",
    ]


def show_realtime(rates: tuple[float, ...], seconds: float, as_json: bool) -> None:
    results = [hold(rate, seconds) for rate in rates]
    if as_json:
        for result in results:
            print_json(result)
    else:
        rows = [
            [f"{v:.3g}" if isinstance(v, float) else str(v) for v in r.values()] for r in results
        ]
        print_table([name.replace("_", " ") for name in results[0]], rows)


@click.command()
@click.argument("groups", nargs=-1, type=click.Choice(GROUPS))
@click.option("--simd", type=click.Choice(coop.dsp.simd_targets()), help="Instead of the fastest.")
@click.option(
    "--paced",
    type=float,
    multiple=True,
    metavar="RATE",
    help="Instead, run a testbed at this rate.",
)
@click.option("--seconds", default=60.0, show_default=True, help="Of each paced run.")
@click.option("--json", "as_json", is_flag=True)
def main(
    groups: tuple[str, ...],
    simd: str | None,
    paced: tuple[float, ...],
    seconds: float,
    as_json: bool,
) -> None:
    """Measure our speed beside that of peers, on one core's CPU time."""
    if paced:
        show_realtime(paced, seconds, as_json)
        return
    coop.dsp.set_simd_target(simd or coop.dsp.simd_target())
    results = [result for group in groups or GROUPS for result in measure(group)]
    if as_json:
        for result in results:
            print_json(asdict(result) | {"target": ROWS[result.row].target})
    else:
        header = ["work", "ours", "peer", "ratio", "target", "check: ours / peer's"]
        print_table(header, map(cells, results), title=f"SIMD target: {coop.dsp.simd_target()}")


main(prog_name="./run bench")

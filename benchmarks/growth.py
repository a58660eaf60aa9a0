# SPDX-License-Identifier: GPL-3.0-or-later
"""How time and memory grow with the job, and with the hours. Each run has a process of its own."""

import multiprocessing
import tempfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from gnuradio import blocks, coop, gr
from gnuradio.coop.running.air import LoopbackChannel
from gnuradio.coop.running.job import Job
from gnuradio.coop.running.loopback import Link
from gnuradio.coop.schemes import SCHEMES

from .measure import cpu_seconds

NAME, OPTIONS = "virtual-mimo", {"modulation": "16qam"}
_OFDM = {"waveform": "ofdm", "sample_rate": 1e7}
_FEATURES: dict[str, dict[str, Any]] = {
    "Wi-Fi": {"waveform": "wifi", **OPTIONS},
    "four users, LDPC": {**_OFDM, "users": 4, "relays": 7, "code": "ldpc"},
    "trellis relay": {**_OFDM, "relay": "trellis", "relay_bits": 4},
    "interferer, uneven": {**_OFDM, "relays": 2, "interferer": "ofdm", "gap_ms": 1},
}
_SOAK_SNR_DB = {
    "virtual-mimo": 14,
    "alamouti": 12,
    "quantize-forward": 5,
    "af-scfde": 11,
    "cluster-mimo": 4,
}


def _simulate(frames: int) -> None:
    coop.simulate(NAME, snr_db=22, frames=frames, workers=1, conventions="paper", **OPTIONS)


def _file(megabytes: int) -> None:
    with tempfile.TemporaryDirectory(prefix="gr_coop-") as folder:
        with Path(folder, "in").open("wb") as file:
            file.truncate(megabytes * 10**6)
        Link(SCHEMES[NAME], OPTIONS, LoopbackChannel()).run(
            Job([Path(folder, "in")], [Path(folder, "out")])
        )


def _bursts(symbols: int) -> None:
    """The same payload, in bursts of this many data symbols."""
    source = coop.virtual_mimo_source("16qam", symbols // 392, 392)
    channel, destination = coop.radio_channel(25), coop.virtual_mimo_destination()
    graph = gr.top_block()
    graph.connect(
        blocks.null_source(1),
        blocks.head(1, 2 * 10**6),
        source,
        channel,
        destination,
        blocks.null_sink(1),
    )
    graph.connect((source, 1), (channel, 1), coop.virtual_mimo_relay(), (destination, 1))
    coop.run(graph)


def _link(option: str, value: int) -> None:
    Link(SCHEMES[NAME], OPTIONS | {option: value}, LoopbackChannel()).run(Job(frames=16_000))


def _loopback(options: dict[str, Any], frames: int) -> None:
    coop.loopback(NAME, snr_db=22, frames=frames, **options)


def _memory_mb(field: str) -> float:
    """Unlike getrusage's peak, these do not start at the parent process's."""
    return int(Path("/proc/self/status").read_text().split(f"{field}:")[1].split()[0]) / 1024


def _cost(work: Callable[[int], None], size: int) -> tuple[float, float]:
    _simulate(1)  # Imports are no part of it.
    return cpu_seconds(lambda: work(size)), _memory_mb("VmHWM")


def growth() -> Iterator[dict[str, Any]]:
    jobs: dict[str, tuple[Callable[[int], None], Sequence[int]]] = {
        "simulated frames": (_simulate, (30_000, 300_000)),
        "megabytes of a file": (_file, (1, 10)),
        "symbols a burst": (_bursts, (1568, 15_680)),
        "relay bits": (partial(_link, "relay_bits"), (4, 7, 10)),
        "relays": (partial(_link, "relays"), (1, 3, 7)),
    }
    for name, options in _FEATURES.items():
        jobs[f"frames, {name}"] = partial(_loopback, options), (4000, 40_000)
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name, (work, sizes) in jobs.items():
            for size in sizes:
                seconds, memory = pool.apply(_cost, (work, size))
                yield {"job": name, "size": size, "cpu_seconds": seconds, "memory_mb": memory}


def _soak(name: str, seconds: float) -> dict[str, Any]:
    link = Link(SCHEMES[name], {}, LoopbackChannel(_SOAK_SNR_DB[name]))
    memory: list[float] = []
    sent = link.run(Job(seconds=seconds), lambda *_: memory.append(_memory_mb("VmRSS"))).frames
    counts = link.destination.deframer.counts()
    return {
        "scheme": name,
        "sent": sent,
        "ok": counts.ok,
        "failed": counts.failed,
        "missed": counts.missed,
        # Only a burst that is lost at the very start or end leaves the destination no sign.
        "unaccounted": sent - counts.ok - counts.failed - counts.missed,
        "mb_after_a_fifth": memory[len(memory) // 5],
        "mb_at_the_end": memory[-1],
    }


def soak(names: Sequence[str], seconds: float) -> list[dict[str, Any]]:
    """All at once, at an SNR where frames fail."""
    with multiprocessing.get_context("spawn").Pool(len(names), maxtasksperchild=1) as pool:
        return pool.map(partial(_soak, seconds=seconds), names, 1)

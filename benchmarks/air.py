# SPDX-License-Identifier: GPL-3.0-or-later
"""What each link survives, as the table in docs/air.md: `./run python -m benchmarks.air`."""

from typing import Any

from gnuradio import gr
from gnuradio.coop.running.air import LoopbackChannel
from gnuradio.coop.running.job import Job
from gnuradio.coop.running.loopback import Link
from gnuradio.coop.schemes import SCHEMES

_MIMO = {"modulation": "16qam", "gap_ms": 0.5}
#: Each has a scheme, its options and the frames to send, which fill 200 bursts or more.
LINKS: dict[str, tuple[str, dict[str, Any], int]] = {
    "Virtual MIMO": ("virtual-mimo", _MIMO, 4000),
    "with OFDM": ("virtual-mimo", _MIMO | {"waveform": "ofdm"}, 12_800),
    "Alamouti": ("alamouti", {}, 2000),
    "with OFDM ": ("alamouti", {"waveform": "ofdm"}, 6400),
    "Quantize-forward": ("quantize-forward", {}, 800),
    "AF SC-FDE": ("af-scfde", {}, 400),
    "Cluster": ("cluster-mimo", {"retries": 0}, 100),
}
AIRS: dict[str, dict[str, Any]] = {
    "Clean": {},
    "`neighbour`, 20 dB": {"interferer": "neighbour", "interferer_db": 20},
    "`tone`, 15 dB": {"interferer": "tone", "interferer_db": 15},
    "`tone`, -15 dB": {"interferer": "tone", "interferer_db": -15},
    "`clicks`, 20 dB": {"interferer": "clicks", "interferer_db": 20},
    "`hopper`, 0 dB": {"interferer": "hopper"},
    "`hopper`, 15 dB, at the destination": {
        "interferer": "hopper",
        "interferer_db": 15,
        "interferer_at": "destination",
    },
    "`noise`, -6 dB": {"interferer": "noise", "interferer_db": -6},
    "Another `single-carrier` source, -10 dB": {
        "interferer": "single-carrier",
        "interferer_db": -10,
    },
    "`--drop-every 0.1`": {"drop_every": 0.1},
}


def main(snr_db: float = 28) -> None:
    """Prints the frame error rates at `snr_db` dB, as a table."""
    gr.logging().set_default_level(gr.log_levels.critical)
    print("| The air |", *(f"{name.strip()} |" for name in LINKS))
    for label, air in AIRS.items():
        runs = (
            Link(SCHEMES[name], options, LoopbackChannel(snr_db, **air)).run(Job(frames=frames))
            for name, options, frames in LINKS.values()
        )
        print(f"| {label} |", *(f"{round(run.fer, 3):g} |" for run in runs), flush=True)


if __name__ == "__main__":
    main()

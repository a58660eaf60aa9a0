# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes rate_thresholds.h: the capacity that each of rate control's modes needs.

A mode is simulated in flat Rayleigh fading at an SNR at which about a fifth of its frames fail.
Its threshold is the capacity that as large a share of the channels lack, at `MARGIN_DB` more,
which a link's estimates cost. It takes about ten minutes on two cores.
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np
from gnuradio import coop

HEADER = Path(__file__).resolve().parents[1] / "lib/schemes/virtual_mimo/rate_thresholds.h"
CODES = "convolutional", "turbo", "ldpc"
RATES = "1/3", "1/2", "2/3", "3/4", "5/6"
MODULATIONS = "bpsk", "qpsk", "8psk", "16qam", "64qam", "256qam"
#: The modes of one code rate, in the order of their numbers.
MODES = [(m, "alamouti") for m in MODULATIONS] + [(m, "spatial") for m in MODULATIONS[:-1]]
MARGIN_DB = 0.3


def capacities(snr_db: float, transmit: str) -> Any:
    """Returns those of many channels, in bits for each symbol period."""
    gains = np.random.default_rng(0).standard_normal((200_000, 2, 4)).view(complex)
    gains *= np.sqrt(10 ** (snr_db / 10) / 4)
    if transmit == "alamouti":
        return np.log2(1 + (abs(gains[:, 0]) ** 2).sum(axis=1))
    return np.log2(np.linalg.det(np.eye(2) + gains @ gains.conj().swapaxes(1, 2)).real)


def threshold(code: str, rate: str, modulation: str, transmit: str, frames: int = 4000) -> float:
    """Returns the capacity that a mode needs."""
    options = {"code": code, "code_rate": rate, "modulation": modulation, "transmit": transmit}
    options |= {"cfo": "none", "relay": "ideal" if transmit == "spatial" else "none"}
    low, high = -8.0, 40.0
    for _ in range(6):
        snr_db = (low + high) / 2
        fer = coop.simulate("virtual-mimo", snr_db=snr_db, frames=100, **options).fer[0]
        low, high = (snr_db, high) if fer > 0.2 else (low, snr_db)
    fer = coop.simulate("virtual-mimo", snr_db=snr_db, frames=frames, seed=1, **options).fer[0]
    return float(np.quantile(capacities(snr_db + MARGIN_DB, transmit), fer))


def main() -> None:
    """Measures every mode, and writes the header."""
    lines = []
    for code in CODES:
        lines.append(f'    {{"{code}",\n     {{')
        for rate in RATES:
            exists = code != "convolutional" or rate == "1/2"
            needs = [threshold(code, rate, *mode) if exists else 0 for mode in MODES]
            lines.append(f"         {', '.join(f'{each:.2f}' for each in needs)}, // {rate}")
            print(code, lines[-1].strip(), file=sys.stderr)
        lines.append("     }},")
    text = HEADER.read_text()
    start, end = text.index("rate_thresholds{{\n") + 18, text.index("}};\n// clang-format on")
    HEADER.write_text(text[:start] + "\n".join(lines) + "\n" + text[end:])


if __name__ == "__main__":
    main()

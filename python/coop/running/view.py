# SPDX-License-Identifier: GPL-3.0-or-later
"""What a receiving node shows in the window of `--gui`."""

from typing import Any

import numpy as np
from gnuradio import blocks, gr

from ..coop_python import burst_probe

#: So many samples in a row make one spectrum.
SPECTRUM_SAMPLES = 1024


class ViewTaps:
    """Adds probes to `graph` at the blocks or ports that give a node's `samples` and `symbols`."""

    def __init__(self, graph: Any, samples: Any, symbols: Any) -> None:
        self._samples, self._symbols = blocks.probe_signal_vc(SPECTRUM_SAMPLES), burst_probe()
        size = gr.sizeof_gr_complex
        some = blocks.keep_m_in_n(size, SPECTRUM_SAMPLES, 16 * SPECTRUM_SAMPLES, 0)
        graph.connect(samples, some, blocks.stream_to_vector(size, SPECTRUM_SAMPLES), self._samples)
        graph.connect(symbols, self._symbols)

    def latest(self) -> dict[str, Any]:
        """Returns the most recent `samples` and `symbols`, as arrays by those names."""
        samples = np.array(self._samples.level(), np.complex64)
        return {"samples": samples, "symbols": self._symbols.items()}

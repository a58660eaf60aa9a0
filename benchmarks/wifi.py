# SPDX-License-Identifier: GPL-3.0-or-later
"""Each Wi-Fi node alone on one core, with MCS 11 packets back to back: python -m benchmarks.wifi"""

import tempfile
from pathlib import Path
from typing import Any

from gnuradio import blocks, coop, gr

from .node_rows import measure, random_bytes, reader, replayed

PACKETS, PAYLOAD_BYTES, SNR_DB, RELAY_BITS = 10_000, 464, 25, 6


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="gr_coop-") as folder:
        heard = Path(folder, "destination"), Path(folder, "relay")
        graph, messages, size = gr.top_block(), blocks.vector_sink_b(), PACKETS * PAYLOAD_BYTES
        source = coop.wifi_source("mcs11", PAYLOAD_BYTES)
        channel = coop.radio_channel(SNR_DB, profile="epa", sample_rate=20e6)
        graph.connect(random_bytes(size), source)
        for port, path in enumerate(heard):
            sink = blocks.file_sink(gr.sizeof_gr_complex, str(path))
            sink.set_unbuffered(True)
            graph.connect((source, port), (channel, port), sink)
        graph.connect((channel, 1), _relay(), messages)
        coop.run(graph)

        def relay(graph: Any) -> Any:
            graph.connect(reader(heard[1]), _relay(), blocks.null_sink(gr.sizeof_char))
            return lambda: 0.0

        def destination(graph: Any, compare: bool = False) -> Any:
            node = coop.virtual_mimo_destination(
                compare=compare, symbol_rate=10e6 * compare, waveform="wifi"
            )
            graph.connect(reader(heard[0]), node, blocks.null_sink(gr.sizeof_char))
            graph.connect(replayed(messages), (node, 1))
            return lambda: 1 - node.deframer.counts().ok / PACKETS

        def comparing(graph: Any) -> Any:
            return destination(graph, compare=True)

        for wire in relay, destination, comparing:
            speed = measure(heard[0], size, wire)
            print(f"{wire.__name__}: {speed.samples / 1e6:.1f} Msample/s, {speed.lost:.2%} lost")


def _relay() -> Any:
    return coop.virtual_mimo_relay(relay_bits=RELAY_BITS, waveform="wifi")


if __name__ == "__main__":
    main()

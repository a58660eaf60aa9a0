# SPDX-License-Identifier: GPL-3.0-or-later
"""The window of `--gui`, in a process of its own, so that it can never hold up a radio.

It gets the nodes' names and the sample rate, and then for each node, now and then, what ViewTaps
took with the node's channel and error rates. It ends when its socket closes.
"""

import os
import sys
import threading
import time
from multiprocessing.connection import Connection
from typing import Any

import numpy as np
from gnuradio import blocks, gr, qtgui
from gnuradio.fft import window as windows
from PyQt5 import QtCore, QtWidgets, sip

from ..running.view import SPECTRUM_SAMPLES

_SYMBOLS, _TONES, _PORTS = 1024, 129, 2
#: The error rate is shown for so many steps of so many seconds.
_HISTORY, _STEP = 120, 0.5
_LOWEST_RATE = 1e-4
_COLOURS = "blue", "red"


class _Feed(gr.sync_block):
    """Gives its `latest` vector ten times a second.

    It gives two copies, because GNU Radio 3.10's vector sink draws the item after its first.
    """

    def __init__(self, kind: Any, size: int, blank: float = 0) -> None:
        super().__init__("feed", None, [(kind, size)])
        self.set_output_multiple(2)
        self.latest = np.full(size, blank, kind)

    def work(self, input_items: list[Any], output_items: list[Any]) -> int:
        time.sleep(0.1)
        output_items[0][:2] = self.latest
        return 2


class _NodeRow:
    """One node's four sinks."""

    def __init__(self, graph: Any, name: str, sample_rate: float) -> None:
        self._graph = graph
        spectrum = qtgui.freq_sink_c(
            SPECTRUM_SAMPLES, windows.WIN_HANN, 0, sample_rate, f"{name}: spectrum", 1, None
        )
        spectrum.set_y_axis(-120, -20)
        spectrum.set_y_label("Level", "dBFS")
        spectrum.set_fft_average(0.4)
        constellation = qtgui.const_sink_c(_SYMBOLS, f"{name}: symbols", 1, None)
        constellation.set_x_axis(-2.5, 2.5)
        constellation.set_y_axis(-2.5, 2.5)
        self._samples, self._symbols = self._stream(spectrum), self._stream(constellation)

        edge = sample_rate / 2e6
        channel, self._gains = self._vectors(
            (_TONES, -edge, 2 * edge / (_TONES - 1)),
            ("Frequency (MHz)", "Gain (dBFS)", f"{name}: channel"),
            [f"antenna {port + 1}" for port in range(_PORTS)],
            (-80, 0),
        )
        rates, self._rates = self._vectors(
            (_HISTORY, -(_HISTORY - 1) * _STEP, _STEP),
            ("Time (s)", "log10 of the frame error rate", f"{name}: error rate"),
            ["as delivered", "without the relay"],
            (np.log10(_LOWEST_RATE) - 0.1, 0.1),
        )
        self.sinks = [spectrum, constellation, channel, rates]
        for sink in self.sinks:
            sink.set_update_time(0.05)
        self._counts, self._counted_at = np.zeros(4), 0.0

    def _stream(self, sink: Any) -> _Feed:
        feed = _Feed(np.complex64, _SYMBOLS)
        sink.disable_legend()
        sink.enable_grid(True)
        self._graph.connect(feed, blocks.vector_to_stream(gr.sizeof_gr_complex, _SYMBOLS), sink)
        return feed

    def _vectors(
        self,
        axis: tuple[int, float, float],
        texts: tuple[str, str, str],
        lines: list[str],
        limits: tuple[float, float],
    ) -> tuple[Any, list[_Feed]]:
        sink = qtgui.vector_sink_f(*axis, *texts, len(lines), None)
        sink.set_y_axis(*limits)
        sink.set_ref_level(1000)
        sink.enable_grid(True)
        feeds = [_Feed(np.float32, axis[0], -1000) for _ in lines]
        for port, (feed, line) in enumerate(zip(feeds, lines, strict=True)):
            sink.set_line_label(port, line)
            sink.set_line_color(port, _COLOURS[port])
            self._graph.connect(feed, (sink, port))
        return sink, feeds

    def show(self, view: dict[str, Any]) -> None:
        for feed, name in (self._samples, "samples"), (self._symbols, "symbols"):
            if len(view[name]):
                feed.latest = np.resize(view[name], len(feed.latest))
        for feed, gains in zip(self._gains, view["channel"], strict=False):
            decibels = 20 * np.log10(abs(gains) + 1e-12)
            # OFDM's tones are the middle 99 of the sink's 129, and a single carrier has one gain.
            inside = np.interp(np.linspace(0, len(gains) - 1, 99), np.arange(len(gains)), decibels)
            feed.latest = np.pad(inside, (_TONES - 99) // 2, constant_values=-1000)
        if "frames" in view and time.monotonic() > self._counted_at + _STEP:
            self._count(view)

    def _count(self, view: dict[str, Any]) -> None:
        alone = view.get("frames_ok_alone", np.nan), view.get("compared_frames", view["frames"])
        counts = np.array([view["frames"], view["frames_ok"], *alone])
        sent, *delivered, compared = counts - self._counts
        self._counts, self._counted_at = counts, time.monotonic()
        for feed, frames, good in zip(self._rates, (sent, compared), delivered, strict=True):
            known = frames > 0 and np.isfinite(good)
            rate = np.log10(np.clip(1 - good / frames, _LOWEST_RATE, 1)) if known else -1000
            feed.latest = np.append(feed.latest[1:], rate)


def main(descriptor: str) -> None:
    """Shows the window until the socket with this file `descriptor`, its data source, closes."""
    gr.logging().set_default_level(gr.log_levels.critical)
    parent = Connection(int(descriptor))
    title, nodes, sample_rate = parent.recv()
    application, graph = QtWidgets.QApplication(["gr_coop"]), gr.top_block()
    rows = {name: _NodeRow(graph, name, sample_rate) for name in nodes}
    window = QtWidgets.QWidget()
    grid = QtWidgets.QGridLayout(window)
    for place, (name, row) in enumerate(rows.items()):
        for column, sink in enumerate(row.sinks if nodes[name] else row.sinks[:-1]):
            grid.addWidget(sip.wrapinstance(sink.qwidget(), QtWidgets.QWidget), place, column)
            grid.setColumnStretch(column, 3 if column < 2 else 4)
    window.setWindowTitle(title)
    screen = application.primaryScreen().availableGeometry()
    window.resize(min(1800, screen.width()), min(380 * len(rows), screen.height()))
    window.show()
    graph.start()
    parent.send("open")

    def listen() -> None:
        try:
            while True:
                name, view = parent.recv()
                rows[name].show(view)
        except (EOFError, OSError):
            QtCore.QMetaObject.invokeMethod(application, "quit", QtCore.Qt.QueuedConnection)

    threading.Thread(target=listen, daemon=True).start()
    application.exec_()
    os._exit(0)  # Qt and the flowgraph can crash a tidy exit, and there is nothing to save.


if __name__ == "__main__":
    main(*sys.argv[1:])

# SPDX-License-Identifier: GPL-3.0-or-later
"""Running a flowgraph so that its errors, and Ctrl-C, reach the caller."""

import threading
from collections.abc import Callable

from gnuradio import gr

from .coop_python import take_block_errors


class FlowgraphError(RuntimeError):
    """A block failed while the flowgraph ran."""


class RadioError(FlowgraphError):
    """A radio is missing, or fails."""


def run(
    graph: gr.top_block, watch: Callable[[], bool | None] | None = None, interval: float = 0.1
) -> None:
    """Runs the graph until it ends, and raises FlowgraphError if one of our blocks failed.

    `watch` is called every `interval` seconds, and stops the graph by returning True.
    """
    take_block_errors()
    errors: list[str] = []
    ended = threading.Event()

    def wait() -> None:
        graph.wait()
        ended.set()

    graph.start()
    try:
        threading.Thread(target=wait, daemon=True).start()
        while not ended.wait(interval):
            errors = take_block_errors()
            if errors or (watch is not None and watch()):
                break
    finally:
        graph.stop()
        ended.wait()
    if errors := errors + take_block_errors():
        raise FlowgraphError(errors[0])

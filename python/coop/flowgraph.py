# SPDX-License-Identifier: GPL-3.0-or-later
"""Running a flowgraph so that its errors, and Ctrl-C, reach the caller."""

import threading
from collections.abc import Callable

from gnuradio import gr

from .coop_python import _begin_keeping_thread_errors, _end_keeping_thread_errors, take_block_errors
from .plugins.faults import is_fault_of_plugin

#: How many seconds a flowgraph that has failed gets to stop.
_STOP_PATIENCE = 3


class FellShort(Exception):
    """A run ended without reaching its aim, as when a file has gaps."""


class FlowgraphError(RuntimeError):
    """A block failed while the flowgraph ran. The message says what went wrong."""


class PluginFailure(FlowgraphError):
    """A user's plug-in failed in a block."""


class RadioError(FlowgraphError):
    """A radio is missing, or fails."""


def run(
    graph: gr.top_block, watch: Callable[[], bool | None] | None = None, interval: float = 0.1
) -> None:
    """Runs the flowgraph `graph` until it ends, and raises `FlowgraphError` if a block failed.

    Use it in place of `graph.run()`, so that the blocks' errors and Ctrl-C reach your program.
    `watch` is an optional function without arguments. It is called every `interval` seconds, and
    stops the flowgraph by returning True.
    """
    take_block_errors()
    errors: list[str] = []
    refusals: list[Exception] = []
    started, ended = threading.Event(), threading.Event()

    def start_and_wait() -> None:
        try:
            graph.start()  # It never returns if a block throws while it starts.
            started.set()
            graph.wait()
        except Exception as error:
            refusals.append(error)
        finally:
            ended.set()

    def failed() -> bool:
        errors.extend(take_block_errors())
        return bool(errors)

    _begin_keeping_thread_errors()
    try:
        threading.Thread(target=start_and_wait, daemon=True).start()
        while not ended.wait(interval):
            if failed() or (started.is_set() and watch is not None and watch()):
                break
    finally:
        try:
            while not (started.is_set() or ended.wait(0.01) or failed()):
                pass
            if started.is_set():
                graph.stop()
                while not ended.wait(_STOP_PATIENCE) and not failed():
                    pass
        finally:
            _end_keeping_thread_errors()
    if refusals:
        raise refusals[0]
    if failed():
        raise (PluginFailure if is_fault_of_plugin(errors[0]) else FlowgraphError)(errors[0])

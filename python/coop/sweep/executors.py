# SPDX-License-Identifier: GPL-3.0-or-later
"""Where chunks run: on this host's cores, or on a Dask cluster."""

import contextlib
import logging
import os
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

from .chunks import software


@dataclass(frozen=True)
class Pool:
    executor: Executor
    width: Callable[[], int]  #: how many chunks it can run at once, for now
    chunk_seconds: float


@contextlib.contextmanager
def open_pool(workers: int | None = None, scheduler: str | None = None) -> Iterator[Pool]:
    if workers and scheduler:
        raise ValueError("give --workers or --scheduler, not both")
    if scheduler:
        with _connect(scheduler) as client:
            _check_workers(client)
            yield Pool(client.get_executor(pure=False), _cluster_width(client), 0.5)
        return
    # Trials release the interpreter's lock, so threads use every core.
    count = workers or len(os.sched_getaffinity(0))
    executor = ThreadPoolExecutor(count)
    try:
        yield Pool(executor, lambda: count, 0.05)
    finally:
        executor.shutdown(cancel_futures=True)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ModuleNotFoundError:
        raise ValueError("--scheduler needs Dask: install the extra, gr-coop[dask]") from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ValueError(
            f"no Dask scheduler answers at {address}: {str(error).splitlines()[0]}"
        ) from None


def _check_workers(client: Any) -> None:
    """Each chunk checks too, for workers that join later."""

    def theirs() -> str:  # Dask sends a local function whole, so it runs without our package.
        try:
            from gnuradio.coop.sweep.chunks import software
        except ImportError:
            return "no gr-coop"
        return str(software())

    for address, found in client.run(theirs).items():
        if found != software():
            raise ValueError(
                f"the worker {address} has {found}, and this is {software()}: install the "
                "same on all"
            )


def _cluster_width(client: Any) -> Callable[[], int]:
    asked, threads = -float("inf"), 1

    def width() -> int:
        nonlocal asked, threads
        if time.monotonic() > asked + 2:
            asked, threads = time.monotonic(), max(sum(client.nthreads().values()), 1)
        return threads

    return width

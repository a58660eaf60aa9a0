# SPDX-License-Identifier: GPL-3.0-or-later
"""A Dask cluster as an executor, whose every failure is one line."""

import contextlib
import logging
import math
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor
from typing import Any

from .identity import software

#: How long a scheduler may take to answer before it counts as lost.
ANSWER_SECONDS = 30.0
#: Dask's own thread logs tracebacks to these when a connection breaks.
_LOGGERS = ("distributed", "distributed.client", "tornado.application", "concurrent.futures")


class ClusterError(ConnectionError):
    """A Dask cluster failed during a run."""


class Cluster(Executor):
    """An executor that runs functions on the Dask cluster at `address`, through its `client`."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._executor = client.get_executor(pure=False)
        self._asked, self._threads = -math.inf, 1
        self._ask(lambda: _check_workers(client))

    def submit(self, function: Callable[..., Any], /, *arguments: Any, **named: Any) -> Any:
        """Starts `function` with these arguments on a worker, and returns its future."""
        return self._ask(lambda: self._executor.submit(function, *arguments, **named))

    def width(self) -> int:
        """Returns the number of the workers' threads, and at least 1.

        Without workers a run waits, since a batch system may be about to start some.
        """
        if time.monotonic() > self._asked + 2:
            workers = self._ask(lambda: self._client.nthreads(callback_timeout=ANSWER_SECONDS))
            if self._threads and not workers:
                warnings.warn(
                    f"the Dask scheduler at {self._address} has no workers, so this run waits: "
                    f"start one with `dask worker {self._address}`",
                    stacklevel=1,
                )
            self._asked, self._threads = time.monotonic(), sum(workers.values())
        return max(self._threads, 1)

    def _ask(self, request: Callable[[], Any]) -> Any:
        """Dask has many errors for a scheduler that has gone, and one is a bare Exception."""
        try:
            return request()
        except ValueError:
            raise
        except Exception as error:
            _close(self._client)  # Otherwise each chunk's cancellation would wait for an answer.
            raise _lost(self._address) from error


@contextlib.contextmanager
def open_cluster(address: str) -> Iterator[Cluster]:
    """Connects to the Dask scheduler at `address` for the length of a `with` statement."""
    try:
        from distributed import KilledWorker
    except ModuleNotFoundError:
        raise ValueError("--scheduler needs Dask: install the extra, gr-coop[dask]") from None
    levels = {logger: logger.level for logger in map(logging.getLogger, _LOGGERS)}
    for logger in levels:
        logger.setLevel(logging.CRITICAL)
    client = _connect(address)
    try:
        yield Cluster(client, address)
    except KilledWorker:
        raise ClusterError(
            f"the workers of {address} keep dying on one chunk of frames: see their logs"
        ) from None
    except CancelledError:
        raise _lost(address) from None
    finally:
        _close(client)
    # After a failure the loggers stay quiet, since Dask's thread goes on reporting it.
    for logger, level in levels.items():
        logger.setLevel(level)


def _lost(address: str) -> ClusterError:
    return ClusterError(
        f"the Dask scheduler at {address} was lost: start it again and repeat the command, "
        "which resumes from its results file if it has one"
    )


def _close(client: Any) -> None:
    with contextlib.suppress(Exception):  # Nothing is left to do about a client that cannot close.
        client.close(timeout=5)


def _connect(address: str) -> Any:
    from distributed import Client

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
            from .identity import software
        except ImportError:
            return "no gr-coop"
        return str(software())

    for address, found in client.run(theirs, on_error="ignore").items():
        if found != software():
            raise ValueError(
                f"the worker {address} has {found}, and this is {software()}: install the "
                "same on all"
            )

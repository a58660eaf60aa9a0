# SPDX-License-Identifier: GPL-3.0-or-later
"""Ctrl-C, SIGTERM and a hang-up all end a command in the same tidy way."""

import _thread
import contextlib
import math
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

#: In seconds. A shell, or `timeout`, passes on a signal that its process group has had already.
#: That echo must not cut short the tidying that the first signal began.
_ECHO_SECONDS = 3


def leave_at_once_on_signals() -> None:
    """Makes SIGINT, SIGTERM and SIGHUP end the process at once, with status 130."""
    _handle_by(lambda number, frame: os._exit(130))


def _handle_by(handler: Callable[[int, Any], None]) -> None:
    """`nohup` keeps its effect."""
    signal.signal(signal.SIGINT, handler)
    signal.signal(signal.SIGTERM, handler)
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, handler)


class _Interrupt(KeyboardInterrupt):
    """An import or a finaliser may swallow it. It then comes again, as long as it is `wanted`."""

    wanted = False

    def __del__(self) -> None:
        if _Interrupt.wanted:
            timer = threading.Timer(0.05, _interrupt_again)
            timer.daemon = True
            timer.start()


def _interrupt_again() -> None:
    if _Interrupt.wanted:
        _thread.interrupt_main()


@contextlib.contextmanager
def interruptible() -> Iterator[None]:
    """Ends a `with` statement by KeyboardInterrupt after any of those signals."""
    last = -math.inf

    def interrupt(number: int, frame: object) -> None:
        nonlocal last
        if number == signal.SIGHUP:
            _leave_closed_terminal()
        if number == signal.SIGINT or time.monotonic() > last + _ECHO_SECONDS:
            last, _Interrupt.wanted = time.monotonic(), True
            raise _Interrupt

    def tell_of_lost(lost: Any) -> None:
        if not isinstance(lost.exc_value, _Interrupt):
            sys.__unraisablehook__(lost)

    sys.unraisablehook = tell_of_lost
    _handle_by(interrupt)
    try:
        yield
    except (OSError, KeyboardInterrupt):  # A failed write while it tidies must still be told.
        raise
    except Exception:
        if not _Interrupt.wanted:
            raise
    finally:
        interrupted, _Interrupt.wanted = _Interrupt.wanted, False
        _handle_by(lambda number, frame: None)  # All that is left is to say how it ended.
    if interrupted:
        raise KeyboardInterrupt


def _leave_closed_terminal() -> None:
    """Each write to such a terminal fails, so what is still printed goes to /dev/null."""
    for descriptor in {1, 2, sys.stdout.fileno()}:
        try:
            os.write(descriptor, b"")
        except OSError:
            nowhere = os.open(os.devnull, os.O_WRONLY)
            os.dup2(nowhere, descriptor)
            os.close(nowhere)


def leave_signals_to_parent() -> None:
    """Makes a child process ignore Ctrl-C and hang-ups, so that only its parent acts on them."""
    for number in signal.SIGINT, signal.SIGHUP:
        signal.signal(number, signal.SIG_IGN)


@contextlib.contextmanager
def interrupts_held() -> Iterator[None]:
    """Delays SIGINT, SIGTERM and SIGHUP until the end of the `with` statement."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    before = {
        number: signal.signal(number, lambda number, frame: held.append(number))
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
        if signal.getsignal(number) not in (signal.SIG_IGN, None)
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        if held:
            signal.raise_signal(held[0])

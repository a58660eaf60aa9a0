# SPDX-License-Identifier: GPL-3.0-or-later
"""What any of our processes tells its user: warnings, long waits and faults of our own."""

import contextlib
import os
import re
import sys
import threading
import traceback
import warnings
from collections.abc import Iterator

#: The environment variable that asks for the traceback of an unexpected exception.
TRACEBACK_VARIABLE = "GR_COOP_TRACEBACK"


def inert(text: str) -> str:
    """Returns `text` with an escape for each character that steers a terminal or spoils XML."""
    return re.sub("[\0-\x1f\x7f-\x9f\ufffe\uffff]", lambda found: ascii(found[0])[1:-1], text)


def printable(text: str) -> str:
    """Returns `text` as `inert` does, with escapes for the bytes of a name that is not UTF-8."""
    return re.sub("[\udc80-\udcff]", lambda found: f"\\x{ord(found[0]) & 0xFF:x}", inert(text))


def note(message: str) -> None:
    """Prints `message` as one line on standard error."""
    with contextlib.suppress(OSError):  # The terminal, or the pipe's reader, may be gone.
        print(f"gr_coop: {printable(message)}", file=sys.stderr, flush=True)


def use_short_warnings() -> None:
    """Makes each warning one line, without its place in the source."""
    warnings.formatwarning = lambda message, *place, **more: (
        f"gr_coop: warning: {printable(str(message))}\n"
    )


def describe_bug(error: BaseException) -> str:
    """Returns one line about an unexpected `error`.

    With `GR_COOP_TRACEBACK=1` it prints the traceback too.
    """
    if os.environ.get(TRACEBACK_VARIABLE, "0") not in ("", "0"):
        traceback.print_exception(error)
    return " ".join(f"{type(error).__name__}: {error}".split())[:300]


@contextlib.contextmanager
def warning_if_slow(message: str, seconds: float = 5) -> Iterator[None]:
    """Warns with `message` if the `with` statement lasts longer than `seconds`."""
    timer = threading.Timer(seconds, lambda: warnings.warn(message, stacklevel=1))
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()

# SPDX-License-Identifier: GPL-3.0-or-later
"""What gr-uhd and pyuhd both need around the opening of a radio."""

import contextlib
import fcntl
import os
import time
import warnings
from collections.abc import Iterator
from typing import Any

from ..coop_python import conference
from ..testbeds.config import Node
from ..testbeds.hardware import Hardware, missing_firmware

#: In /dev/shm. Each user has their own, since a shared one would let any user stall the others.
LOCK_FILE = f"gr_coop.radios-{os.geteuid()}"


def quiet_uhd() -> None:
    """Limits UHD's console log to warnings, unless the user chose a level.

    Call it before UHD loads.
    """
    os.environ.setdefault("UHD_LOG_CONSOLE_LEVEL", "warning")


@contextlib.contextmanager
def turn_to_open(name: str) -> Iterator[None]:
    """Holds a lock during the `with` statement, so that one process at a time opens a radio.

    A search for one B2xx claims every free one for a moment, which would make another process fail
    to open its own. `name` is the node's, for a message.
    """
    descriptor = conference._open_private(LOCK_FILE)
    try:
        started, told = time.monotonic(), False
        while True:
            with contextlib.suppress(BlockingIOError):
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            if not told and time.monotonic() > started + 10:
                told = True
                warnings.warn(f"{name} waits for another radio to open first", stacklevel=1)
            time.sleep(0.02)
        yield
    finally:
        os.close(descriptor)


def how_to_find(node: Node) -> str:
    """Returns advice for when UHD does not find the radio of `node`."""
    could_be_b2xx = not node.is_virtual and Hardware.of(node.device).kind in ("b200", "")
    firmware = missing_firmware() if could_be_b2xx else ""
    cables = "check its power, cable and serial (see uhd_find_devices), and that it is not in use"
    return f"{firmware}; then {cables}" if firmware else cables


def references_of(node: Node, board: int, boards: int) -> tuple[str, str]:
    """Returns the clock source and the time source of one of the `boards` of `node`.

    On a MIMO cable, the first board gives both to the other.
    """
    if board == 0 and boards > 1:
        clock = "internal" if node.clock_source == "mimo" else node.clock_source
        return clock, "" if node.time_source == "mimo" else node.time_source
    return node.clock_source, node.time_source


def _sensor_turns_true(usrp: Any, name: str, board: int) -> bool:
    """Gives it two seconds. A radio without that sensor passes."""
    if name not in usrp.get_mboard_sensor_names(board):
        return True
    for _ in range(20):
        if usrp.get_mboard_sensor(name, board).to_bool():
            return True
        time.sleep(0.1)
    return False


def reference_locks(usrp: Any, board: int = 0) -> bool:
    """Tells whether motherboard `board` locks to its 10 MHz reference within two seconds.

    `usrp` is a gr-uhd block or a `MultiUSRP`.
    """
    return _sensor_turns_true(usrp, "ref_locked", board)


def gps_locks(usrp: Any, board: int = 0) -> bool:
    """Tells whether the GPS-disciplined oscillator on `board` of `usrp` has a fix."""
    return _sensor_turns_true(usrp, "gps_locked", board)

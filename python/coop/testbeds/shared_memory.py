# SPDX-License-Identifier: GPL-3.0-or-later
"""The file in /dev/shm that holds the air of virtual radios."""

import contextlib
import shutil
from collections.abc import Sequence
from pathlib import Path

from ..flowgraph import RadioError
from .config import Node
from .hardware import device_arguments

FOLDER = Path("/dev/shm")
#: What the virtual USRP reserves for each board that transmits, rounded up.
_SENDER_BYTES = 9_000_000


def air_file(node: Node) -> Path | None:
    """Returns the shared-memory file of the virtual radio of `node`, or None if it names none."""
    name = device_arguments(node.device).get("air")
    return FOLDER / f"gr_coop-{name}" if node.is_virtual and name and "/" not in name else None


def require_room(nodes: Sequence[Node]) -> None:
    """Raises `RadioError` unless shared memory has room for the virtual radios of `nodes`."""
    senders = [node for node in nodes if node.is_virtual and node.transmit]
    if not senders:
        return
    boards = (device_arguments(node.device).get("boards") for node in senders)
    needed = _SENDER_BYTES * sum(2 if count == "2" else 1 for count in boards)
    free = shutil.disk_usage(FOLDER).free
    if file := air_file(senders[0]):  # A node that starts again has its part already.
        with contextlib.suppress(FileNotFoundError):
            free += 512 * file.stat().st_blocks
    if free < needed:
        raise RadioError(
            f"the virtual radios need {needed // 10**6} MB of {FOLDER}, which has {free // 10**6} "
            "MB free: make room there, or give the container a larger --shm-size"
        )

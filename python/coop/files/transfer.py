# SPDX-License-Identifier: GPL-3.0-or-later
"""The file that a link sends, and the one that it receives."""

import contextlib
import os
import shutil
import stat
import sys
import tempfile
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO

from ..messages import warning_if_slow
from ..status import ByteRange
from .output import OutputFile, write_temporary

#: The name of standard input, or of standard output.
STANDARD = Path("-")

#: A pipe that must be read twice is copied, up to this many bytes or half of the free space.
_LONGEST_COPY = 4 * 10**9


@contextlib.contextmanager
def readable(path: Path, again: bool) -> Iterator[Path]:
    """Yields a path from which a block can read the file, pipe or standard input `path`.

    If the data must be read `again`, a pipe is first copied to a temporary file. A device without
    an end, such as /dev/urandom, is refused, and so is a pipe too long to copy.
    """
    name = Path("/dev/stdin") if path == STANDARD else path
    label = "standard input" if path == STANDARD else str(path)
    if name.parent in (Path("/dev/fd"), Path("/proc/self/fd")):
        # The shell's <(command) names one of our descriptors, which a node's process lacks.
        name = Path(f"/proc/{os.getpid()}/fd/{name.name}")
    if name.is_fifo() and not again:
        yield name
        return
    try:
        with warning_if_slow(f"waiting for a program to write to {label}"):
            stream = open(0, "rb", closefd=False) if path == STANDARD else path.open("rb")  # noqa: SIM115
    except OSError as error:
        raise OSError(error.errno, f"cannot read {label}: {error.strerror}") from None
    with stream:
        if path != STANDARD and path.is_file():
            yield name
            return
        with tempfile.NamedTemporaryFile(prefix="gr_coop-", buffering=0) as copy:
            with warning_if_slow(f"waiting for the end of {label}, before anything is sent"):
                _copy_to_its_end(stream, copy, label)
            yield Path(copy.name)


def _copy_to_its_end(stream: IO[bytes], copy: IO[bytes], label: str) -> None:
    folder = Path(copy.name).parent
    limit = min(_LONGEST_COPY, shutil.disk_usage(folder).free // 2)
    endless = stat.S_ISCHR(os.fstat(stream.fileno()).st_mode) and not stream.isatty()
    while piece := stream.read(1 << 20):
        if endless:
            raise ValueError(
                f"{label} is a device without an end: send a file, or random bytes with --frames"
            )
        if copy.tell() + len(piece) > limit:
            raise ValueError(
                f"{label} has not ended within the {limit / 1e6:,.0f} MB that may be copied to "
                f"{folder}: save it as a file, and send that"
            )
        write_temporary(copy, piece)


class Inbox:
    """Collects, in the temporary file `scratch`, a file whose parts arrive in any order.

    The file `target` is replaced once everything has arrived. If `target` is `-`, standard output
    gets the bytes up to the first gap.
    """

    def __init__(self, target: Path) -> None:
        self._streams = target == STANDARD
        self._file = OutputFile(Path("/dev/null") if self._streams else target)
        self._passed_on = 0
        self._closed = False
        self.scratch = self._file.scratch
        #: Where an incomplete file was kept.
        self.partial: Path | None = None

    def __enter__(self) -> "Inbox":
        return self

    def __exit__(self, kind: object, failure: BaseException | None, trace: object) -> None:
        # Such as a full disk. What was received may not come again.
        if isinstance(failure, Exception) and not self._closed:
            with contextlib.suppress(OSError):
                if partial := self._file.keep_as_partial():
                    warnings.warn(f"what arrived is in {partial}", stacklevel=1)
        self._file.__exit__(kind, failure, trace)

    def advance(self, contiguous: int) -> None:
        """Passes the first `contiguous` bytes on to standard output, if that is the target."""
        if not self._streams:
            return
        with self.scratch.open("rb") as file:
            file.seek(self._passed_on)
            while piece := file.read(min(max(contiguous - file.tell(), 0), 1 << 20)):
                try:
                    sys.stdout.buffer.write(piece)
                    sys.stdout.buffer.flush()
                except OSError as error:
                    message = f"cannot write to standard output: {error.strerror}"
                    raise OSError(error.errno, message) from None
            self._passed_on = file.tell()

    def close(self, missing: Sequence[ByteRange], anything: bool = True) -> None:
        """Delivers the file, or keeps it as a partial file if byte ranges are `missing`.

        `anything` says whether any frame arrived. If none did, no partial file is kept.
        """
        if self._streams:
            self.advance(missing[0][0] if missing else self.scratch.stat().st_size)
        elif not missing:
            self._file.commit()
        elif anything:
            self.partial = self._file.keep_as_partial()
        self._closed = True

# SPDX-License-Identifier: GPL-3.0-or-later
"""Writing a user's file so that a failure leaves the old one as it was."""

import errno
import itertools
import os
import shutil
import tempfile
from pathlib import Path


class OutputFile:
    """Write to `scratch`, then call commit(). Without that, nothing is changed or left behind.

    Whether the file can be written is checked at once, before any work is done.
    """

    def __init__(self, path: Path) -> None:
        self._special = path.exists() and not path.is_file()  # a device or a pipe
        self._target = path if self._special else path.resolve()
        try:
            if path.is_dir():
                raise OSError(errno.EISDIR, "it is a directory")
            if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
                raise OSError(errno.EACCES, "it is read-only")
            folder = None if self._special else self._target.parent
            handle, name = tempfile.mkstemp(prefix=".gr_coop-", dir=folder)
        except OSError as error:
            raise OSError(error.errno, f"cannot write {path}: {error.strerror}") from None
        os.close(handle)
        self.scratch = Path(name)

    def __enter__(self) -> "OutputFile":
        return self

    def __exit__(self, *failure: object) -> None:
        self.discard()

    def discard(self) -> None:
        self.scratch.unlink(missing_ok=True)

    def commit(self) -> None:
        if self._special:
            with self.scratch.open("rb") as source, self._target.open("wb") as target:
                shutil.copyfileobj(source, target)
        else:
            self._move_to(self._target)

    def keep_as_partial(self) -> Path | None:
        """Keeps what was written, if anything, beside the file under a name that is free."""
        if self._special or self.scratch.stat().st_size == 0:
            return None
        names = (f"{self._target}.partial{n or ''}" for n in itertools.count())
        free = next(Path(name) for name in names if not os.path.lexists(name))
        self._move_to(free)
        return free

    def _move_to(self, path: Path) -> None:
        umask = os.umask(0o077)
        os.umask(umask)
        self.scratch.chmod(path.stat().st_mode if path.exists() else 0o666 & ~umask)
        self.scratch.replace(path)

# SPDX-License-Identifier: GPL-3.0-or-later
"""Writing a user's file so that a failure leaves the old one as it was."""

import contextlib
import errno
import fcntl
import itertools
import os
import shutil
import stat
import tempfile
import weakref
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from ..interrupts import interrupts_held
from ..messages import warning_if_slow

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_TAKEN = "it exists, and is never replaced"
#: In bytes. Linux allows 255 for a name, and this leaves room for ".partial" and a number.
_LONGEST_STEM = 240


class OutputFile:
    """Writes the file `path` safely: write to the temporary file `scratch`, then call `commit`.

    Without that call, nothing is changed or left behind. Whether the file can be written is checked
    at once, before any work is done. Without `replace`, an existing file is an error, even one that
    appears in the meantime. Only its owner may read a `private` file. Errors name `path`, and not
    the temporary file.
    """

    def __init__(self, path: Path, *, replace: bool = True, private: bool = False) -> None:
        self._path, self._replace, self._private = path, replace, private
        with self._naming_errors():
            self._special = self._check()
            self._target = path if self._special else Path(os.path.realpath(path))
            folder = None if self._special else self._target.parent
            with interrupts_held():
                handle, name = tempfile.mkstemp(prefix=".gr_coop-", dir=folder)
                os.close(handle)
                self.scratch = Path(name)
                # This covers an interrupt that comes before the `with` statement has begun.
                weakref.finalize(self, _remove, self.scratch, os.getpid())

    def __enter__(self) -> "OutputFile":
        return self

    def __exit__(self, kind: object, failure: BaseException | None, trace: object) -> None:
        self.discard()
        if isinstance(failure, OSError):
            unnamed = failure.errno in _NO_ROOM and failure.strerror == os.strerror(failure.errno)
            if str(failure.filename) == str(self.scratch) or (unnamed and not failure.filename):
                raise self._named(failure) from None
        elif isinstance(failure, RuntimeError):  # A block that wrote the file has failed.
            failure.args = (str(failure).replace(str(self.scratch), str(self._path)),)

    def discard(self) -> None:
        """Deletes the temporary file, and leaves the real one as it was."""
        self.scratch.unlink(missing_ok=True)

    def commit(self, durable: bool = True) -> None:
        """Gives the temporary file its real name, after writing it to the disk if `durable`."""
        with self._naming_errors():
            if self._special:
                with warning_if_slow(f"waiting for a program to read {self._path}"):
                    target = self._target.open("wb")
                with target, self.scratch.open("rb") as source:
                    shutil.copyfileobj(source, target)
                return
            if durable:  # A network file system may report a full disk only now.
                with self.scratch.open("rb") as file:
                    os.fsync(file.fileno())
            self._move_to(self._target, self._replace)

    def keep_as_partial(self) -> Path | None:
        """Keeps what was written under a free name with `.partial`, and returns that or None."""
        if self._special or self.scratch.stat().st_size == 0:
            return None
        stem = os.fsdecode(os.fsencode(self._target.name)[:_LONGEST_STEM])
        for number in itertools.count():
            name = self._target.with_name(f"{stem}.partial{number or ''}")
            with contextlib.suppress(FileExistsError):
                self._move_to(name, replace=False)
                break
        return name

    def _check(self) -> bool:
        """Raises OSError unless the file may be written. True means a device or a pipe."""
        if not self._replace and os.path.lexists(self._path):
            raise OSError(errno.EEXIST, _TAKEN)
        try:
            mode = self._path.stat().st_mode
        except FileNotFoundError:
            return False
        if stat.S_ISDIR(mode):
            raise OSError(errno.EISDIR, "it is a directory")
        if not (os.access(self._path, os.W_OK) and mode & 0o222):
            raise OSError(errno.EACCES, "it is read-only")
        return not stat.S_ISREG(mode)

    def _named(self, error: OSError) -> OSError:
        return OSError(error.errno, f"cannot write {self._path}: {error.strerror}")

    @contextlib.contextmanager
    def _naming_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise self._named(error) from None

    def _move_to(self, path: Path, replace: bool) -> None:
        with interrupts_held():
            if not self._private:  # The scratch file is private from the start.
                mode = path.stat().st_mode if replace and path.exists() else 0o666 & ~_umask()
                with contextlib.suppress(PermissionError):  # FAT has no modes.
                    self.scratch.chmod(mode)
            if replace:
                self.scratch.replace(path)
            else:
                _rename_to_free_name(self.scratch, path)


def write_file(path: Path, data: bytes, *, replace: bool = True, private: bool = False) -> None:
    """Writes `data` to `path` at once. `replace` and `private` are as for `OutputFile`."""
    with OutputFile(path, replace=replace, private=private) as file:
        file.scratch.write_bytes(data)
        file.commit()


def _umask() -> int:
    umask = os.umask(0o077)
    os.umask(umask)
    return umask


def _remove(scratch: Path, owner: int) -> None:
    if os.getpid() == owner:  # A forked child must leave its parent's file alone.
        with contextlib.suppress(OSError):
            scratch.unlink()


def _rename_to_free_name(scratch: Path, path: Path) -> None:
    """Raises FileExistsError if the name is taken. Of two processes, only one can get it."""
    try:
        os.link(scratch, path)
    except FileExistsError:
        raise OSError(errno.EEXIST, _TAKEN) from None
    except OSError:  # Without hard links, as on FAT, an empty file claims the name.
        path.touch(0o600, exist_ok=False)
        try:
            scratch.replace(path)
        except OSError:
            path.unlink()
            raise
    scratch.unlink(missing_ok=True)


def prepare_folder(folder: Path, purpose: str) -> None:
    """Makes `folder`, or raises an error that says that one cannot `purpose` in it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OSError(error.errno, f"cannot {purpose} in {folder}: {error.strerror}") from None
    if not os.access(folder, os.W_OK):
        raise ValueError(f"cannot {purpose} in {folder}: it is read-only")


def lock(file: IO[bytes], refusal: str) -> None:
    """Locks `file` until it is closed, or raises `ValueError` with `refusal` if another run has."""
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise ValueError(refusal) from None
    except OSError:
        pass  # Some network file systems have no locks.


def write_temporary(file: IO[bytes], data: bytes) -> None:
    """Writes all of `data` to an unbuffered temporary `file`. An error names its folder."""
    try:
        while data:
            data = data[file.write(data) :]
    except OSError as error:
        place = f"a temporary file in {tempfile.gettempdir()}"
        raise OSError(error.errno, f"cannot write {place}: {error.strerror}") from None

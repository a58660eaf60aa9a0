# SPDX-License-Identifier: GPL-3.0-or-later
"""Recordings that numpy saved, with a row for each receiver."""

import contextlib
import tempfile
import tokenize
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..files.output import write_temporary
from .dataset import Recording, Run

SUFFIXES = (".npy", ".npz")
_MOST_RECEIVERS = 8
_PIECE = 1 << 20


def _samples_in(path: Path) -> NDArray[Any]:
    with path.open("rb") as file:
        if not file.read(6).startswith((b"PK", b"\x93NUMPY")):
            raise ValueError("it is not a file that numpy saved")
    saved = np.load(path, mmap_mode="r")
    if isinstance(saved, np.ndarray):
        return saved
    with saved:
        if "samples" not in saved.files and len(saved.files) != 1:
            raise ValueError(f"it needs an array called samples, and has {saved.files!r:.80}")
        return np.asarray(saved["samples" if "samples" in saved.files else saved.files[0]])


def open_arrays(
    path: Path, stack: contextlib.ExitStack, sample_rate: float | None
) -> list[Recording]:
    """Does what `from_array` does, for the `.npy` or `.npz` file `path`."""
    try:
        samples = _samples_in(path)
    except (SyntaxError, tokenize.TokenError):
        raise ValueError("its array is damaged") from None
    status, recordings = path.stat(), from_array(str(path), samples, stack, sample_rate)
    return [
        replace(r, identity=(status.st_dev, status.st_ino, n)) for n, r in enumerate(recordings)
    ]


def from_array(
    name: str, samples: NDArray[Any], stack: contextlib.ExitStack, sample_rate: float | None
) -> list[Recording]:
    """Returns a `Recording` for each receiver in `samples`, whose shorter axis counts them.

    `sample_rate` is in samples a second, or None if it is not known. `stack` closes the files.
    """
    if samples.dtype.kind != "c":
        raise ValueError(f"its samples are {samples.dtype}, and not complex baseband")
    rows = np.atleast_2d(samples.squeeze())
    rows = rows.T if len(rows) > rows.shape[1] else rows
    if rows.ndim != 2 or not 0 < len(rows) <= _MOST_RECEIVERS:
        wanted = f"1 to {_MOST_RECEIVERS} receivers by their samples"
        raise ValueError(f"its shape is {samples.shape}, and must be {wanted}")
    file = stack.enter_context(tempfile.TemporaryFile(buffering=0))  # noqa: SIM115
    recordings = []
    for number, row in enumerate(rows):
        runs = [Run(0, len(row), file.tell())]
        for first in range(0, len(row), _PIECE):
            write_temporary(file, row[first : first + _PIECE].astype("<c8").tobytes())
        recordings.append(Recording(f"{name}[{number}]", file, np.dtype("<f4"), runs, sample_rate))
    return recordings

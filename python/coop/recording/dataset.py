# SPDX-License-Identifier: GPL-3.0-or-later
"""Samples in a file, whatever their type and wherever they lie in it."""

import hashlib
import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import IO, Any

import numpy as np
import pmt
from numpy.typing import NDArray

from ..coop_python import _burst_symbols

#: SigMF's names for the formats of raw files.
RAW_FORMATS = {
    "cf32": "cf32_le",
    "fc32": "cf32_le",
    "sc16": "ci16_le",
    "ci16": "ci16_le",
    "sc8": "ci8",
    "ci8": "ci8",
    "cu8": "cu8",
}


def component_type(datatype: str) -> np.dtype[Any]:
    """Returns the numpy type of I or Q for `datatype`, one of SigMF's complex types."""
    match = re.fullmatch(r"([cr])(f32|f64|[iu](?:8|16|32))(?:_([lb])e)?", datatype)
    if not match:
        raise ValueError(f"its datatype {datatype!r} is not one of SigMF's")
    if match[1] == "r":
        raise ValueError(f"its samples are real-valued ({datatype}), and not complex baseband")
    size = int(match[2][1:]) // 8
    if size > 1 and not match[3]:
        raise ValueError(f"its datatype {datatype} does not give the byte order: add _le or _be")
    return np.dtype(f"{'>' if match[3] == 'b' else '<'}{match[2][0]}{size}")


@dataclass(frozen=True)
class Run:
    """A stretch of `count` samples that were received without a break."""

    start: int  #: among all samples since the first, also those that were lost
    count: int
    offset: int  #: in the file, in bytes

    @property
    def end(self) -> int:
        """The index of the sample after the last one."""
        return self.start + self.count


@dataclass(frozen=True)
class Recording:
    """One node's received samples, which lie in `file` as `runs` without a break.

    `component` is the numpy type of I and of Q. `sample_rate` is in samples a second, or None if it
    is not known.
    """

    name: str
    file: IO[bytes]
    component: np.dtype[Any]
    runs: list[Run]
    sample_rate: float | None
    #: What our recorder noted, without the prefix of its keys.
    about: Mapping[str, Any] = field(default_factory=dict)
    #: Equal for recordings that are the same one under two names. None is equal to no other.
    identity: tuple[object, ...] | None = None
    #: The format that the user gave for a raw file.
    raw_format: str | None = None
    #: Whether I and Q change places as they are read.
    swapped: bool = False
    #: In Hz: what the radio was tuned to, if the file says.
    frequency: float | None = None

    def with_iq_swapped(self) -> "Recording":
        """Returns the same recording, read with I and Q exchanged."""
        return replace(self, swapped=not self.swapped)

    @property
    def samples(self) -> int:
        """The number of samples in the file, which leaves out those that the radio lost."""
        return sum(run.count for run in self.runs)

    def digest(self) -> bytes:
        """Returns a digest of all that a receiver gets from it, whatever its file is called."""
        described = self.component.str, self.sample_rate, self.swapped, self.frequency
        digest, size = hashlib.sha256(repr(described).encode()), 2 * self.component.itemsize
        for run in self.runs:
            digest.update(repr((run.start, run.count)).encode())
            for piece in pieces(self.file, run.offset, run.count * size):
                digest.update(piece)
        return digest.digest()

    def read(self, run: Run, first: int, count: int) -> NDArray[np.complex64]:
        """Returns `count` samples from sample `first` of `run`, scaled so that full scale is 1."""
        size = 2 * self.component.itemsize
        data = os.pread(self.file.fileno(), count * size, run.offset + first * size)
        if len(data) < count * size:
            raise ValueError(f"{self.name} was cut short while it was read")
        with np.errstate(over="ignore", invalid="ignore"):
            values = np.frombuffer(data, self.component).astype(np.float32, copy=False)
        if self.component.kind != "f":
            half = np.float32(2 ** (8 * self.component.itemsize - 1))
            values = (values - (half if self.component.kind == "u" else np.float32(0))) / half
        if self.swapped:
            values = values.reshape(-1, 2)[:, ::-1].flatten()
        return values.view(np.complex64)

    def read_across_gaps(self, first: int, count: int) -> NDArray[np.complex64]:
        """Returns at most `count` samples from sample `first`, not counting lost samples."""
        parts = [np.zeros(0, np.complex64)]
        for run in self.runs:
            if count > 0 and first < run.count:
                parts.append(self.read(run, first, min(count, run.count - first)))
                count -= len(parts[-1])
            first = max(first - run.count, 0)
        return np.concatenate(parts)


def pieces(file: IO[bytes], start: int, size: int) -> Iterator[bytes]:
    """Yields the `size` bytes from byte `start` of `file`, a megabyte at a time."""
    for first in range(0, size, 1 << 20):
        yield os.pread(file.fileno(), min(size - first, 1 << 20), start + first)


def file_identity(file: IO[bytes]) -> tuple[int, int]:
    """Returns the device and inode of `file`, which are the same under each of its names."""
    status = os.fstat(file.fileno())
    return status.st_dev, status.st_ino


def raw_recording(
    name: str, file: IO[bytes], raw_format: str, sample_rate: float | None
) -> Recording:
    """Returns a `Recording` called `name` for a `file` that holds nothing but samples.

    `raw_format` is a key of `RAW_FORMATS`, and `sample_rate` is in samples a second.
    """
    component = component_type(RAW_FORMATS[raw_format])
    runs = [Run(0, os.fstat(file.fileno()).st_size // (2 * component.itemsize), 0)]
    return Recording(name, file, component, runs, sample_rate, {}, file_identity(file), raw_format)


def burst_samples(tag: Mapping[str, Any], samples_per_symbol: int) -> int:
    """Returns the length in samples of the burst that a synchroniser's `tag` describes."""
    plain = {key: value for key, value in tag.items() if isinstance(value, str | int)}
    return int(_burst_symbols(pmt.to_pmt(plain))) * samples_per_symbol

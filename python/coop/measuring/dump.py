# SPDX-License-Identifier: GPL-3.0-or-later
"""The dump of a detector's arrays, as a `.npz` file that is never whole in memory.

A `Spool` writes each burst's arrays to a folder as they come, also from another process. At the
end, the `Dump` that owns the folder joins them.
"""

import contextlib
import io
import tempfile
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import IO, Any

import numpy as np
import pmt
from gnuradio import gr
from numpy.typing import NDArray

from ..files.output import OutputFile
from ..interrupts import interrupts_held
from ..messages import warning_if_slow

FORMAT = "gr-coop-1-dump"
_NPY: Any = np.lib.format  # Only some versions of numpy give its types.
#: Each array's type and number of axes. The first axis counts the symbol periods.
_ARRAYS = {
    "symbols": (np.complex64, 2),
    "llrs": (np.float32, 3),
    "samples": (np.complex64, 2),
    "channel": (np.complex64, 3),
    "noise_variance": (np.float32, 2),
    "sent": (np.complex64, 2),
    "burst": (np.int64, 1),
}


class Spool:
    """Appends arrays to a file for each name in `folder`. Use it in a `with` statement."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._files: dict[str, IO[bytes]] = {}

    def __enter__(self) -> "Spool":
        return self

    def __exit__(self, *failure: object) -> None:
        for file in self._files.values():
            with contextlib.suppress(OSError):  # The write that failed has said so.
                file.close()

    def write(self, name: str, array: NDArray[Any]) -> None:
        """Appends `array` to those called `name`."""
        record = io.BytesIO()
        np.save(record, array)
        try:
            if name not in self._files:
                self._files[name] = (self._folder / name).open("ab")
            self._files[name].write(record.getbuffer())
            self._files[name].flush()
        except OSError as error:
            problem = f"cannot write the dump in {self._folder.parent}: {error.strerror}"
            raise OSError(error.errno, problem) from None

    def add(self, burst: int, arrays: Mapping[str, NDArray[Any]]) -> None:
        """Appends the `arrays` of the burst with this number."""
        for name, array in arrays.items():
            self.write(name, array)
        # It comes last, and so shows that the burst is whole.
        self.write("burst", np.full(len(arrays["symbols"]), burst, np.int64))


class SentSymbols(gr.sync_block):
    """Gives the bursts of a source's `symbol_mapper` to `spool`, for the array `sent`."""

    def __init__(self, spool: Spool) -> None:
        super().__init__("sent_symbols", [np.complex64], None)
        self._spool = spool
        self._tag: dict[str, Any] = {}
        self._pieces: list[NDArray[np.complex64]] = []
        self._missing = 0
        self.failure: OSError | None = None

    def work(self, input_items: list[Any], output_items: list[Any]) -> int:
        """Takes symbols up to the end of one burst."""
        if not self._missing:
            self._tag = pmt.to_python(
                self.get_tags_in_window(0, 0, 1, pmt.intern("burst"))[0].value
            )
            self._pieces, self._missing = [], self._tag["length"]
        self._pieces.append(input_items[0][: self._missing].copy())
        self._missing -= len(self._pieces[-1])
        if not self._missing and not self._tag.get("absent"):
            periods = self._tag["frames"] * self._tag["frame_symbols"]
            try:
                self._spool.write("source", np.concatenate(self._pieces).reshape(periods, -1))
                self._spool.write("source_burst", np.array(self._tag["number"]))
            except OSError as error:
                self.failure = error
        return len(self._pieces[-1])


class Dump:
    """Writes the file `path` from the spools in its `folder`, at the end of a `with` statement.

    An interrupt keeps the bursts so far. After any other failure, the file stays as it was.
    """

    def __init__(self, path: Path) -> None:
        with contextlib.ExitStack() as stack:
            self._file = stack.enter_context(OutputFile(path))
            beside = tempfile.TemporaryDirectory(prefix=".gr_coop-", dir=self._file.scratch.parent)
            self.folder = Path(stack.enter_context(beside))
            self._resources = stack.pop_all()

    def __enter__(self) -> "Dump":
        return self

    def __exit__(self, kind: object, failure: BaseException | None, trace: object) -> None:
        with self._resources:
            if failure is None or (isinstance(failure, KeyboardInterrupt) and self._has("burst")):
                with interrupts_held(), warning_if_slow("joining the arrays of the dump"):
                    self._join()
                    self._file.commit()

    def _has(self, name: str) -> bool:
        return (self.folder / name).exists()

    def _spooled(self, name: str) -> Iterator[NDArray[Any]]:
        """A process that was killed may have torn the last."""
        if self._has(name):
            with (self.folder / name).open("rb") as file, contextlib.suppress(ValueError, EOFError):
                while True:
                    yield np.load(file)

    def _from_source(self) -> Iterator[NDArray[Any]]:
        """The source's symbols of each burst that the destination has."""
        sent = zip(self._spooled("source_burst"), self._spooled("source"), strict=False)
        number, symbols = np.array(-1), np.empty((0, 0))
        for burst in self._spooled("burst"):
            while number < burst[0]:
                number, symbols = next(sent, (np.array(np.inf), symbols))
            known = number == burst[0] and len(symbols) == len(burst)
            yield symbols if known else np.empty((len(burst), 0))

    def _pieces(self, name: str) -> Iterator[NDArray[Any]]:
        pieces = (
            self._from_source() if name == "sent" and self._has("source") else self._spooled(name)
        )
        return (piece for _, piece in zip(self._spooled("burst"), pieces, strict=False))

    def _join(self) -> None:
        """Bursts with fewer streams or bits than others are filled up with NaN."""
        with zipfile.ZipFile(self._file.scratch, "w") as archive:
            with archive.open("format.npy", "w") as member:
                np.save(member, FORMAT)
            for name, (kind, axes) in _ARRAYS.items():
                periods, sizes = 0, (0,) * (axes - 1)
                for piece in self._pieces(name):
                    periods, sizes = periods + len(piece), tuple(map(max, sizes, piece.shape[1:]))
                if name == "sent" and not periods:
                    continue
                with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                    header = {"descr": np.dtype(kind).str, "fortran_order": False}
                    _NPY.write_array_header_1_0(member, header | {"shape": (periods, *sizes)})
                    for piece in self._pieces(name):
                        whole = np.full((len(piece), *sizes), np.nan if sizes else 0, kind)
                        whole[tuple(map(slice, piece.shape))] = piece
                        member.write(whole.tobytes())


@contextlib.contextmanager
def dumping(path: Path | None) -> Iterator[Spool | None]:
    """Yields a `Spool` whose arrays go into the file `path`, or None without a path."""
    if path is None:
        yield None
        return
    with Dump(path) as dump, Spool(dump.folder) as spool:
        yield spool

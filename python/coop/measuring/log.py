# SPDX-License-Identifier: GPL-3.0-or-later
"""A node's log of bursts: numpy arrays, one after another in a file."""

import contextlib
import errno
import io
import json
import mmap
import os
import time
import tokenize
import warnings
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from ..files.output import lock, prepare_folder
from ..options import suggestion
from ..schemes.waveforms import traits_of
from .tally import Records

VERSION = 1
FORMAT = f"gr-coop-{VERSION}-bursts"
SUFFIX = ".bursts"
MAX_BYTES = 4 << 30

#: In seconds. A kill loses the bursts of at most this long.
_WRITE_INTERVAL = 0.25
_DECODED = "frames", "frames_ok", "iterations", "relay_bits"
_REAL, _GAINS, _RESPONSES = ("iuf", 0), ("c", 1), ("c", 2)
#: Each table is known by a field that it alone has. A field has numpy's kinds, and further axes.
_TABLES = {
    "channel": {"time_s": _REAL, "snr_db": _REAL, "cfo_hz": _REAL, "channel": _GAINS},
    "frames_ok": dict.fromkeys(_DECODED, _REAL),
    "frames_ok_alone": {"frames_ok_alone": _REAL},
    "response": {"response": _RESPONSES},
}
_BURST_NUMBERS = 1 << 24


def log_path(folder: Path, node: str) -> Path:
    """Returns the path of the log of the node named `node` in `folder`."""
    return folder / f"{node}{SUFFIX}"


@contextlib.contextmanager
def claimed_logs(folder: Path, nodes: Sequence[str], results: str) -> Iterator[None]:
    """Keeps other runs from the logs of `nodes` in `folder`, during a `with` statement.

    A log that exists is refused, unless it is that of a sweep whose `results` have this name.
    """
    prepare_folder(folder, "log")
    with contextlib.ExitStack() as stack:
        for path in (log_path(folder, node) for node in nodes):
            if path.exists() and not path.is_file():
                raise ValueError(f"{path} exists: log in another folder")
            file = stack.enter_context(path.open("ab"))
            lock(file, f"another run is writing {path}: log in another folder")
            stack.callback(_remove_if_empty, path)
            if path.stat().st_size and (not results or _results_of(path) != results):
                raise ValueError(f"{path} exists: log in another folder")
        yield


def _remove_if_empty(path: Path) -> None:
    with contextlib.suppress(OSError):
        if not path.stat().st_size:
            path.unlink()


def _results_of(path: Path) -> object:
    for array, _ in _arrays(path):
        return _header(path, array).get("results")
    return None


def _table(**columns: NDArray[Any]) -> Records:
    fields = [(name, column.dtype, column.shape[1:]) for name, column in columns.items()]
    table = np.zeros(len(columns["number"]), fields)
    for name, column in columns.items():
        table[name] = column
    return table


def _arrays(path: Path) -> Iterator[tuple[NDArray[Any], int]]:
    """Each whole array, and the byte after it. Only the last may be torn."""
    if (size := path.stat().st_size) > MAX_BYTES:
        raise ValueError(f"{path} is larger than the {MAX_BYTES >> 30} GB that a log may have")
    with path.open("rb") as file:
        while (start := file.tell()) < size:
            try:
                array = npy.read_array(file, allow_pickle=False)  # type: ignore[no-untyped-call]
            except (
                ValueError,
                MemoryError,
                OverflowError,
                SyntaxError,
                TypeError,
                tokenize.TokenError,
            ):
                with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as whole:
                    if whole.find(npy.MAGIC_PREFIX, start + 1, size) < 0:
                        return
                raise ValueError(f"{path} is damaged at byte {start:,}") from None
            yield array, file.tell()


class LogWriter:
    """Appends one run to the log at `path`, such as a point of a sweep or a restarted node's.

    `symbol_rate` is in symbols a second, and `about` is stored in the run's header.
    """

    def __init__(self, path: Path, symbol_rate: float, about: Mapping[str, Any]) -> None:
        self._path, self._symbol_rate = path, symbol_rate
        self._waiting: dict[str, list[Records]] = defaultdict(list)
        self._written_at = time.monotonic()
        self._ports = 0
        self._captures = traits_of(about.get("options", {})).captures
        if path.exists():
            os.truncate(path, max((end for _, end in _arrays(path)), default=0))
        self._file = path.open("ab", buffering=0)
        header = json.dumps({"format": FORMAT, "symbol_rate": symbol_rate, **about})
        self._write(np.array(header.encode()))

    def add(
        self, heard: Records, responses: Records, decoded: Records | None, alone: Records | None
    ) -> None:
        """Adds records to the log, which is written a few times a second.

        `heard` and `responses` are a `burst_probe`'s bursts and frequency responses. `decoded` and
        `alone` come from the deframers with and without the relays, or are None.
        """
        self._ports = max(self._ports, int(heard["ports"].max(initial=0)))
        with np.errstate(divide="ignore", invalid="ignore"):
            snr_db = 10 * np.log10(heard["signal"] / heard["noise"])
        tables = [
            _table(
                number=heard["number"],
                time_s=heard["time"] / self._symbol_rate,
                snr_db=snr_db,
                cfo_hz=heard["cfo"] * np.float32(self._symbol_rate),
                channel=heard["channel"][:, : self._ports],
            ),
            _table(number=responses["number"], response=responses["gains"][:, : self._ports]),
        ]
        if decoded is not None:
            if self._captures:  # A packet that only relays heard has no number here, and no row.
                decoded = decoded[decoded["number"] != _BURST_NUMBERS - 1]
            tables.append(_table(**{name: decoded[name] for name in ("number", *_DECODED)}))
        if alone is not None:
            tables.append(_table(number=alone["number"], frames_ok_alone=alone["frames_ok"]))
        for table in filter(len, tables):
            self._waiting[str(table.dtype)].append(table)
        if time.monotonic() > self._written_at + _WRITE_INTERVAL:
            self._flush()

    def _flush(self) -> None:
        waiting, self._waiting = self._waiting, defaultdict(list)
        self._written_at = time.monotonic()
        for tables in waiting.values():
            self._write(np.concatenate(tables))

    def _write(self, array: NDArray[Any]) -> None:
        buffer = io.BytesIO()
        np.save(buffer, array, allow_pickle=False)
        data = buffer.getvalue()
        try:
            if self._file.tell() + len(data) > MAX_BYTES:
                raise OSError(errno.EFBIG, f"a log may have {MAX_BYTES >> 30} GB")
            while data:
                data = data[self._file.write(data) :]
        except OSError as error:
            raise OSError(error.errno, f"cannot write {self._path}: {error.strerror}") from None

    def close(self) -> None:
        """Writes the records that are still waiting, and closes the file."""
        with self._file:
            self._flush()


@dataclass
class Run:
    """One run in a log: its header `about`, and the `parts` of each of its tables."""

    about: dict[str, Any]
    parts: dict[str, list[Records]] = field(default_factory=lambda: defaultdict(list))

    def column(self, table: str, name: str) -> NDArray[Any]:
        """Returns the column `name` of a table. `table` is the field that only that table has."""
        return _joined([part[name] for part in self.parts[table]])

    def keys(self, table: str) -> NDArray[np.int64]:
        """Returns the burst numbers in `table`, unwrapped so that they always rise."""
        numbers = self.column(table, "number").astype(np.int64)
        turns = np.cumsum(np.diff(numbers, prepend=-1) <= 0)
        return np.asarray(numbers + _BURST_NUMBERS * turns, np.int64)


def _joined(columns: list[NDArray[Any]]) -> NDArray[Any]:
    """Senders that joined later have gains of 0 before that."""
    if not columns:
        return np.zeros(0, np.uint16)
    if columns[0].ndim > 1:
        ports = max(column.shape[1] for column in columns)
        rest = [(0, 0)] * (columns[0].ndim - 2)
        columns = [np.pad(c, [(0, 0), (0, ports - c.shape[1]), *rest]) for c in columns]
    return np.concatenate(columns)


def logged_nodes(folder: Path) -> list[str]:
    """Returns the names of the nodes with a log in `folder`, or raises `ValueError` if none has."""
    if nodes := sorted(path.stem for path in folder.glob(f"*{SUFFIX}")):
        return nodes
    raise ValueError(f"{folder} has no log of bursts: make one with --log")


def read_runs(folder: Path, node: str) -> list[Run]:
    """Reads all the runs in the log of the node named `node` in `folder`."""
    if node not in (nodes := logged_nodes(folder)):
        raise ValueError(f"{folder} has no log of a node {node!r}: {suggestion(node, nodes)}")
    path, whole = log_path(folder, node), 0
    runs: list[Run] = []
    for array, end in _arrays(path):
        if array.dtype.kind == "S" and array.ndim == 0:
            runs.append(Run(_header(path, array)))
        elif runs and (kind := _kind_of(path, array)):
            runs[-1].parts[kind].append(array)
        whole = end
    if not runs:
        raise ValueError(f"{path} is not a gr-coop log of bursts")
    if rest := path.stat().st_size - whole:
        warnings.warn(f"{path}: its last {rest:,} bytes are torn and were left out", stacklevel=1)
    return runs


def _header(path: Path, array: NDArray[Any]) -> dict[str, Any]:
    try:
        about = dict(json.loads(array.item()))
    except (ValueError, TypeError, RecursionError):
        about = {}
    if about.get("format") != FORMAT:
        found = str(about.get("format"))[:40]
        raise ValueError(f"{path} has the format {found!r}, and this gr-coop reads {FORMAT}")
    match about.get("symbol_rate"), about.get("node_number", 0):
        case ((int(rate) | float(rate)), int()) if 0 < rate < 1e12:
            return about
    raise ValueError(f"{path} is damaged: a run lacks its symbol rate or its node's number")


def _kind_of(path: Path, table: Records) -> str:
    """The field that names a table, once all its fields have been checked."""
    fields: Mapping[str, Any] = table.dtype.fields or {}
    kind = next((name for name in _TABLES if name in fields), "")
    for name, (kinds, axes) in ({"number": ("iu", 0)} | _TABLES[kind] if kind else {}).items():
        found = fields[name][0] if name in fields else np.dtype(bool)
        if table.ndim != 1 or found.base.kind not in kinds or found.ndim != axes:
            raise ValueError(f"{path} is damaged: a table has no proper {name}")
    return kind


def read_bursts(folder: str | Path, node: str) -> dict[str, NDArray[Any]]:
    """Reads the log of bursts that `--log` wrote, as numpy arrays with an item for each burst.

    `folder` is the log's folder, and `node` is the name of a receiving node, such as
    `"destination"`. The result is a dictionary with the following keys. What a node does not know
    is 0.

    `number` is the source's count of bursts, and `time_s` is the burst's start in seconds by the
    node's clock. `snr_db` is the signal-to-noise ratio in dB, and `cfo_hz` the carrier frequency
    offset in Hz. `channel` has a column for each sending antenna, with the complex gain relative to
    the converter's full scale.

    `frames` and `frames_ok` count the frames sent and delivered, and `frames_ok_alone` those that
    the destination could decode without a relay. That holds where `compared` is true, since a busy
    node leaves comparisons out. `relay_bits` is the number of bits that the relays
    spent on a sample, and `iterations` is the decoder's mean number of iterations for a frame.
    `run` numbers the points of a sweep from 0.

    It raises `ValueError` if the folder has no log of that node.
    """
    found: dict[str, list[NDArray[Any]]] = defaultdict(list)
    heard = "number", "time_s", "snr_db", "cfo_hz", "channel"
    for place, run in enumerate(read_runs(Path(folder), node)):
        if not len(keys := run.keys("channel")):
            continue
        found["run"].append(np.full(len(keys), place))
        for name in heard:
            found[name].append(run.column("channel", name))
        alone = "frames_ok_alone" if run.parts["frames_ok_alone"] else "frames_ok"
        wanted = [(name, "frames_ok", name) for name in _DECODED]
        for name, table, column in [*wanted, ("frames_ok_alone", alone, alone)]:
            _, here, there = np.intersect1d(keys, run.keys(table), return_indices=True)
            values = run.column(table, column)
            found[name].append(np.zeros(len(keys), values.dtype))
            found[name][-1][here] = values[there]
        found["compared"].append(np.isin(keys, run.keys(alone)))
    names = *heard, *_DECODED, "frames_ok_alone", "compared", "run"
    columns = {name: _joined(found[name]) for name in names}
    # Differences of unsigned numbers would wrap.
    return {k: v.astype(np.int64) if v.dtype.kind == "u" else v for k, v in columns.items()}

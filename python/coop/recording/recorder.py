# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes what a node receives as SigMF, which stays readable if the process is killed."""

import contextlib
import itertools
import json
import math
import os
import threading
import time
from collections import deque
from collections.abc import Callable, Mapping
from datetime import datetime, timezone
from fractions import Fraction
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import pmt
from gnuradio import gr

from ..coop_python import __version__, conference
from ..files.output import OutputFile, write_file
from .dataset import burst_samples

#: Of the keys in our own namespace.
EXTENSION_VERSION = "1.1.0"
_TAIL = b"\n]}\n"


class _Tap(gr.sync_block):
    """Hands over each piece of a stream, with its tags."""

    def __init__(self, take: Callable[[Any, list[Any]], None]) -> None:
        super().__init__("recorder", [np.complex64], None)
        self._take = take

    def work(self, input_items: list[Any], output_items: list[Any]) -> int:
        self._take(input_items[0], self.get_tags_in_window(0, 0, len(input_items[0])))
        return len(input_items[0])


def _claim_stem(name: Path) -> str:
    """Makes the empty data file of a recording with this name, or with a number after it."""
    for number in itertools.count(1):
        stem = f"{name}.{number}" if number > 1 else str(name)
        if not os.path.lexists(f"{stem}.sigmf-meta"):
            with contextlib.suppress(FileExistsError):
                write_file(Path(f"{stem}.sigmf-data"), b"", replace=False)
                break
    return stem


class Recorder:
    """Writes a node's received samples as a SigMF recording, with an annotation for each burst.

    Connect the radio's samples to the block `samples`, and the synchroniser's output to the block
    `bursts`. Call `flush` now and then, and `close` at the end. Both raise any error of writing.

    `name` is the path without a suffix, which gets a number if it is taken. `sample_rate` is in
    samples a second, and `radio` and `about` go into the metadata. With the radio's `clock`, each
    capture has the date of its first sample, and without one the date on which it was written.
    """

    def __init__(
        self,
        name: Path,
        sample_rate: float,
        samples_per_symbol: int,
        radio: str,
        about: Mapping[str, Any],
        clock: Any = None,
    ) -> None:
        stem = _claim_stem(name)
        self._meta_path, data_path = Path(f"{stem}.sigmf-meta"), Path(f"{stem}.sigmf-data")
        self._data = data_path.open("ab", buffering=0)
        self._rate, self._samples_per_symbol = sample_rate, samples_per_symbol
        self._clock = clock
        self._date_of_zero: float | None = None  # of the radio's time, in seconds since 1970
        self._global = {
            "core:version": "1.2.0",
            "core:datatype": "cf32_le",
            "core:sample_rate": sample_rate,
            "core:recorder": f"gr-coop {__version__}",
            "core:hw": radio,
            "core:extensions": [{"name": "coop", "version": EXTENSION_VERSION, "optional": True}],
            "coop:samples_per_symbol": samples_per_symbol,
        } | {f"coop:{key}": value for key, value in about.items()}

        self._lock = threading.Lock()  # of the next four, which the blocks' threads change
        self._written = 0
        self._captures: list[dict[str, Any]] = []
        self._bursts: deque[Any] = deque()
        self._failure: OSError | None = None

        self._meta: BinaryIO | None = None
        self._head_bytes = self._captures_stored = self._annotations = 0
        try:
            self._rewrite([])
        except BaseException:  # An empty recording would be in the way of the next try.
            self._data.close()
            data_path.unlink()
            raise
        self.samples, self.bursts = _Tap(self._take_samples), _Tap(self._take_bursts)

    def _take_samples(self, samples: Any, tags: list[Any]) -> None:
        if self._failure:
            return
        starts: dict[int, dict[str, Any]] = {}
        if not self._written:  # Samples without timestamps count from 0.
            starts[0] = {"rx_time": (0, 0.0)}
        for tag in tags:
            starts.setdefault(tag.offset, {})[str(tag.key)] = pmt.to_python(tag.value)
        try:
            rest = memoryview(samples).cast("B")
            while rest:
                rest = rest[self._data.write(rest) :]
        except OSError as error:
            self._failure = OSError(
                error.errno, f"cannot write {self._data.name}: {error.strerror}"
            )
            return
        with self._lock:
            self._written += len(samples)
            self._captures += [
                self._capture(*start) for start in sorted(starts.items()) if "rx_time" in start[1]
            ]

    def _date(self, radio_time: float) -> str:
        if not self._clock:
            self._date_of_zero = time.time() - radio_time
        elif self._date_of_zero is None or self._clock.stamp() is not None:
            self._date_of_zero = time.time() - self._clock.now()
        date = datetime.fromtimestamp(self._date_of_zero + radio_time, timezone.utc)
        return date.strftime("%Y-%m-%dT%H:%M:%S.%fZ")

    def _capture(self, offset: int, tags: Mapping[str, Any]) -> dict[str, Any]:
        whole, fraction = tags["rx_time"]
        capture = {
            "core:sample_start": offset,
            "core:global_index": round((whole + Fraction(fraction)) * Fraction(self._rate)),
            "core:datetime": self._date(whole + fraction),
        }
        return capture | ({"core:frequency": tags["rx_freq"]} if "rx_freq" in tags else {})

    def _take_bursts(self, symbols: Any, tags: list[Any]) -> None:
        bursts = [pmt.to_python(tag.value) for tag in tags]
        with self._lock:
            self._bursts += [burst for burst in bursts if not burst.get("absent")]

    def flush(self) -> None:
        """Brings the metadata file up to date with the samples that have been written."""
        with self._lock:
            captures, notes = self._captures.copy(), []
            while self._bursts and (note := self._annotate(self._bursts[0])):
                notes.append(note)
                self._bursts.popleft()
        if len(captures) > self._captures_stored:
            self._rewrite(captures)
        try:
            self._append(notes)
        except OSError as error:
            raise OSError(
                error.errno, f"cannot write {self._meta_path}: {error.strerror}"
            ) from None
        if self._failure:
            raise self._failure

    def close(self) -> None:
        """Writes the last metadata, and closes both files."""
        assert self._meta is not None
        try:
            self.flush()
        finally:
            self._meta.close()
            self._data.close()

    def _annotate(self, burst: Mapping[str, Any]) -> dict[str, Any] | None:
        """None while the burst's samples are not all written."""
        if not self._captures:
            return None
        epoch = Fraction(conference.epoch_seconds) * Fraction(self._rate)  # in samples
        epochs = self._captures[0]["core:global_index"] // epoch
        radio_time = burst["time"] - burst.get("rewound", 0)
        index = round(epochs * epoch + Fraction(radio_time * self._samples_per_symbol))
        # The radio's time may have stepped back, so the captures are not in its order.
        place = len(self._captures)
        while place > 1 and self._captures[place - 1]["core:global_index"] > index:
            place -= 1
        capture = self._captures[place - 1]
        start = max(capture["core:sample_start"] + index - capture["core:global_index"], 0)
        if place < len(self._captures):  # It may begin among samples that were lost.
            start = min(start, self._captures[place]["core:sample_start"])
        count = burst_samples(burst, self._samples_per_symbol)
        if start + count > self._written:
            return None
        gains = burst["paths"][::2] if "paths" in burst else burst["channel"]
        snr = float(np.sum(abs(gains) ** 2)) / burst["noise_variance"] + 1e-10
        return {
            "core:sample_start": start,
            "core:sample_count": count,
            "core:label": f"burst {burst['number']}",
            "coop:burst": burst["number"],
            "coop:modulation": burst["modulation"],
            "coop:frames": burst["frames"],
            "coop:snr_db": round(10 * math.log10(snr), 2),
            "coop:cfo_hz": round(burst["cfo"] * self._rate / self._samples_per_symbol, 1),
        }

    def _rewrite(self, captures: list[dict[str, Any]]) -> None:
        """A new file takes the old one's place, with the annotations so far."""
        described = json.dumps({"global": self._global, "captures": captures}, indent=1)
        head = (described[:-2] + ',\n "annotations": [').encode()
        with OutputFile(self._meta_path, replace=self._meta is not None) as draft:
            with draft.scratch.open("wb") as file:
                file.write(head)
                if self._meta:
                    self._meta.seek(self._head_bytes)
                    while piece := self._meta.read(1 << 20):
                        file.write(piece)
                else:
                    file.write(_TAIL)
            meta = draft.scratch.open("r+b")
            draft.commit(durable=False)  # Waiting for the disk would hold up a running node.
        if self._meta:
            self._meta.close()
        self._meta, self._head_bytes, self._captures_stored = meta, len(head), len(captures)

    def _append(self, notes: list[dict[str, Any]]) -> None:
        """The annotations come last, so that one write adds to them and closes the JSON again."""
        assert self._meta is not None
        if not notes:
            return
        text = "".join(f",\n  {json.dumps(note)}" for note in notes)[
            0 if self._annotations else 1 :
        ]
        descriptor = self._meta.fileno()
        size = os.fstat(descriptor).st_size
        # JSON may end in blanks. They claim the space, so a full disk cannot tear the real write.
        if os.pwrite(descriptor, b" " * len(text), size) < len(text):
            os.ftruncate(descriptor, size)
            raise OSError(28, os.strerror(28))
        os.pwrite(descriptor, text.encode() + _TAIL, size - len(_TAIL))
        self._annotations += len(notes)

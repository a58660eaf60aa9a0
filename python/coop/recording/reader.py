# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens recordings by any name that users have for them."""

import contextlib
import json
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from ..files.text import decode
from ..options import Option
from .archive import ARCHIVE_ERRORS, Member, Opener, open_archive
from .arrays import SUFFIXES, from_array, open_arrays
from .dataset import RAW_FORMATS, Recording, Run, component_type, file_identity, raw_recording

MAX_METADATA_BYTES = 256 << 20
_META, _DATA = ".sigmf-meta", ".sigmf-data"
_ARCHIVES = (".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip")


#: The numbers that a `Reading` takes, with their limits.
LIMITS: dict[str, tuple[float, float]] = {
    "sample_rate": (1.0, 1e10),
    "samples_per_symbol": (2, 8),
    "symbol_rate": (1.0, 1e10),
    "carrier_frequency": (1e5, 1e11),
    "ppm": (-200.0, 200.0),
}


@dataclass(frozen=True)
class Reading:
    """What a user says of recordings, as the flags of `replay` with these names do."""

    format: str | None = None
    sample_rate: float | None = None
    samples_per_symbol: int | None = None
    symbol_rate: float | None = None
    carrier_frequency: float | None = None
    ppm: float | None = None
    swap_iq: bool = False

    def open(self, sources: Sequence[Any], stack: contextlib.ExitStack) -> list[Recording]:
        """Returns the recordings in `sources`, which are paths or arrays. `stack` closes them."""
        if (self.ppm and not self.carrier_frequency) or (
            self.carrier_frequency and not self.symbol_rate
        ):
            raise ValueError("--ppm needs --carrier-frequency, which needs --symbol-rate")
        if self.symbol_rate and self.samples_per_symbol:
            raise ValueError("give --symbol-rate or --samples-per-symbol, not both")
        if self.format and not self.sample_rate:
            raise ValueError("--format needs --sample-rate")
        if not sources:
            raise ValueError("there is no recording to replay")
        raw = self.format and str(Option("format", "", "", tuple(RAW_FORMATS)).parse(self.format))
        recordings: list[Recording] = []
        for source in sources:
            if isinstance(source, Path):
                recordings += open_recordings(source, stack, raw, self.sample_rate)
            else:
                recordings += from_array("the array", source, stack, self.sample_rate)
        return [each.with_iq_swapped() if self.swap_iq else each for each in recordings]


def open_recordings(
    path: Path,
    stack: contextlib.ExitStack,
    raw_format: str | None = None,
    sample_rate: float | None = None,
) -> list[Recording]:
    """Opens the recording at `path`, or all the recordings in that archive, folder or array.

    A file of raw samples needs `raw_format`, a key of `RAW_FORMATS`, and `sample_rate` in samples a
    second. `stack` closes the files.
    """

    def from_disk(name: str) -> Member:
        if not Path(name).is_file():
            raise ValueError(
                f"{name} is {'not a regular file' if Path(name).exists() else 'missing'}"
            )
        file = stack.enter_context(Path(name).open("rb"))  # noqa: SIM115
        return Member(file, 0, Path(name).stat().st_size, file_identity(file))

    stem = str(path).removesuffix(_META).removesuffix(_DATA).removesuffix(".")
    archive = next(
        (
            p
            for s in ("", *_ARCHIVES)
            if (p := Path(f"{path}{s}")).name.endswith(_ARCHIVES) and p.is_file()
        ),
        None,
    )
    try:
        if path.suffix.lower() in SUFFIXES and path.is_file():
            return open_arrays(path, stack, sample_rate)
        if raw_format and path.is_file() and not path.name.endswith((_META, *_ARCHIVES)):
            return [raw_recording(str(path), from_disk(str(path)).file, raw_format, sample_rate)]
        if archive == path or (archive and not Path(stem + _META).exists()):
            names, opener = open_archive(archive, stack)
        elif path.is_dir() and not Path(stem + _META).exists():
            names, opener = [str(p) for p in path.iterdir()], from_disk
        elif Path(stem + _META).exists():
            names, opener = [stem + _META], from_disk
        elif path.is_file():
            mend = "for raw samples, give --format and --sample-rate"
            raise ValueError(f"there is no {Path(stem).name}{_META}: {mend}")
        else:
            raise ValueError("there is no such recording")
        if metas := sorted(
            name for name in names if name.endswith(_META) and not Path(name).name.startswith("._")
        ):
            return [_read_sigmf(name, opener) for name in metas]
        raise ValueError(f"it holds no {_META} file")
    except (ValueError, *ARCHIVE_ERRORS) as error:
        cause = str(error).partition("\n")[0].rstrip(":") or "it is cut short"
        raise ValueError(f"cannot replay {path}: {cause}") from None


def is_part_of_recording(file: Path, named: Sequence[Path]) -> bool:
    """Tells whether `file` exists, and has a SigMF name or is one of the `named` recordings."""
    return file.is_file() and (
        file.name.endswith((_META, _DATA, *_ARCHIVES))
        or any(path.exists() and file.samefile(path) for path in named)
    )


def _get(table: Any, key: str, kind: Any, default: Any = None) -> Any:
    if not isinstance(table, dict):
        raise ValueError(f"its metadata has no object to hold {key}")
    value = table.get(key)
    if value is None:
        return default
    if kind is int and isinstance(value, float) and value.is_integer():
        value = int(value)
    number = isinstance(value, int | float) and kind is not bool
    if not isinstance(value, kind) or (number and not 0 <= value < 2**64):
        raise ValueError(f"its {key} cannot be {str(value)[:40]!r}")
    return value


def _read_metadata(name: str, opener: Opener) -> Any:
    file, start, size, _ = opener(name)
    if size > MAX_METADATA_BYTES:
        raise ValueError(f"its metadata is larger than {MAX_METADATA_BYTES >> 20} MB")
    text = decode(os.pread(file.fileno(), size, start), name)[0]
    if '"core:recorder": "gr-coop' in text[:1000]:
        # Our annotations come last. They are many, and a kill can have torn the newest.
        head, found, _ = text.partition(',\n "annotations": [')
        text = head + "}" if found and '"captures"' in head else text
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"its metadata is not valid JSON: {error}") from None


def _read_sigmf(name: str, opener: Opener) -> Recording:
    metadata = _read_metadata(name, opener)
    described = _get(metadata, "global", dict)
    datatype = _get(described, "core:datatype", str)
    if datatype is None:
        raise ValueError("its metadata has no core:datatype")
    problems = []
    try:
        component = component_type(datatype.strip().lower())
    except ValueError as error:
        problems.append(str(error))
    if (channels := _get(described, "core:num_channels", int, 1)) != 1:
        problems.append(f"it has {channels} channels, and a node has one")
    if _get(described, "core:metadata_only", bool):
        problems.append("it is metadata only")
    if problems:
        raise ValueError("; ".join(problems))

    dataset = _get(described, "core:dataset", str)
    stem = name.removesuffix(_META)
    file, start, size, identity = opener(
        str(PurePosixPath(name).parent / PurePosixPath(dataset).name) if dataset else stem + _DATA
    )
    end = start + size - _get(described, "core:trailing_bytes", int, 0)
    captures = _get(metadata, "captures", list) or [{}]
    runs = _runs(
        captures, _get(described, "core:offset", int, 0), start, end, 2 * component.itemsize
    )
    about = {key[5:]: value for key, value in described.items() if key.startswith("coop:")}
    sample_rate = _get(described, "core:sample_rate", int | float)
    return Recording(stem, file, component, runs, sample_rate, about, identity)


def _runs(captures: list[Any], origin: int, offset: int, end: int, sample_bytes: int) -> list[Run]:
    """`offset` and `end` bound the dataset in its file. A global index shows lost samples."""
    starts = [_get(capture, "core:sample_start", int, 0) for capture in captures]
    if starts != sorted(starts):
        raise ValueError("its captures are not in the order of core:sample_start")
    origin = origin if starts[0] >= origin else 0  # Some writers count from the file's start.
    runs: list[Run] = []
    place, first_index = 0, None
    for n, capture in enumerate(captures):
        offset += _get(capture, "core:header_bytes", int, 0)
        if (index := _get(capture, "core:global_index", int)) is not None:
            first_index = index - place if first_index is None else first_index
            place = max(place, index - first_index)
        count = max(end - offset, 0) // sample_bytes
        if n + 1 < len(captures):
            count = min(count, starts[n + 1] - (starts[n] if n else origin))
        if count:
            runs.append(Run(place, count, offset))
        place, offset = place + count, offset + count * sample_bytes
    return runs

# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads the metadata of SigMF recordings and collections."""

import hashlib
import json
import os
from pathlib import PurePosixPath
from typing import Any

from ..files.text import decode
from .archive import Opener
from .dataset import Recording, Run, component_type, pieces

MAX_METADATA_BYTES = 256 << 20
META, DATA, COLLECTION = ".sigmf-meta", ".sigmf-data", ".sigmf-collection"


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


def read_collection(name: str, opener: Opener) -> list[Recording]:
    """Returns the recordings that the collection `name` lists, which lie beside it."""
    collection = _get(_read_metadata(name, opener), "collection", dict, {})
    recordings = []
    for stream in _get(collection, "core:streams", list, []):
        match stream:
            case {"name": str(own)} | [str(own), _]:  # Before SigMF 1.2 a stream was a pair.
                stem = PurePosixPath(name).parent / PurePosixPath(own).name.removesuffix(META)
                recordings.append(read_sigmf(f"{stem}{META}", opener))
            case _:
                raise ValueError("one of its core:streams has no name")
    if not recordings:
        raise ValueError("it is a collection without core:streams")
    return recordings


def read_sigmf(name: str, opener: Opener) -> Recording:
    """Returns the recording whose metadata `opener` has under this `name`."""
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
    for extension in _get(described, "core:extensions", list, []):
        if _get(extension, "optional", bool, True) is False and extension.get("name") != "coop":
            problems.append(f"it needs the extension {str(extension.get('name'))[:40]!r}")
    if problems:
        raise ValueError("; ".join(problems))

    dataset = _get(described, "core:dataset", str)
    stem = name.removesuffix(META)
    file, start, size, identity = opener(
        str(PurePosixPath(name).parent / PurePosixPath(dataset).name) if dataset else stem + DATA
    )
    if stated := _get(described, "core:sha512", str):
        digest = hashlib.sha512()
        for piece in pieces(file, start, size):
            digest.update(piece)
        if digest.hexdigest() != stated.strip().lower():
            raise ValueError("its samples do not have their core:sha512, so they are damaged")
    end = start + size - _get(described, "core:trailing_bytes", int, 0)
    captures = _get(metadata, "captures", list) or [{}]
    runs = _runs(
        captures, _get(described, "core:offset", int, 0), start, end, 2 * component.itemsize
    )
    about = {key[5:]: value for key, value in described.items() if key.startswith("coop:")}
    sample_rate = _get(described, "core:sample_rate", int | float)
    tunings = {_get(capture, "core:frequency", int | float) for capture in captures} - {None, 0}
    # A driver may report one tuning a fraction of a hertz apart.
    if tunings and max(tunings) - min(tunings) > 1:
        hops = f"{min(tunings) / 1e6:g} and {max(tunings) / 1e6:g} MHz"
        raise ValueError(f"its captures were tuned to {hops}: cut it to those of one frequency")
    frequency = min(tunings, default=None)
    return Recording(stem, file, component, runs, sample_rate, about, identity, frequency=frequency)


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
        if (index := _get(capture, "core:global_index", int, None if n else starts[0])) is not None:
            index -= 0 if n else starts[0] - origin  # The first run begins with the dataset.
            first_index = index - place if first_index is None else first_index
            place = max(place, index - first_index)
        count = max(end - offset, 0) // sample_bytes
        if n + 1 < len(captures):
            count = min(count, starts[n + 1] - (starts[n] if n else origin))
        if count:
            runs.append(Run(place, count, offset))
        place, offset = place + count, offset + count * sample_bytes
    return runs

# SPDX-License-Identifier: GPL-3.0-or-later
"""Reading text as editors and spreadsheets on any system save it."""

from pathlib import Path

_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252"]


def read_bytes(path: Path, limit: int) -> bytes:
    """Returns the contents of `path`, or raises `ValueError` if it has more than `limit` bytes."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise OSError(error.errno, f"cannot read {path}: {error.strerror}") from None
    if len(data) > limit:
        raise ValueError(f"{path} is larger than the {limit >> 20} MB that such a file may have")
    return data


def decode(data: bytes, name: str) -> tuple[str, str]:
    """Returns `data` as text, and its encoding. `name` is the file's, for error messages."""
    from charset_normalizer import from_bytes

    found = from_bytes(
        data, cp_isolation=_ENCODINGS, threshold=100, preemptive_behaviour=False
    ).best()
    if found is None:
        raise ValueError(f"{name} is not text: save it as UTF-8")
    return str(found).lstrip("\ufeff"), found.encoding

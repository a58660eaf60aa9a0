# SPDX-License-Identifier: GPL-3.0-or-later
"""The TOML files that users write. Every complaint names the file and the key."""

import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from .options import OptionError, parse_number, suggestion
from .text_file import decode, read_bytes

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

MAX_BYTES = 1 << 20

_RATES = ("", "hz", "sps", "s/s", "sa/s", "sample/s", "samples/s")
#: For each unit, how it may be written, in lower case, and the power of ten that this stands for.
_UNITS: dict[str, dict[str, int]] = {
    "": {"": 0},
    "dB": {"": 0, "db": 0},
    "s": {"": 0, "s": 0, "ms": -3, "us": -6},
    "Hz": {p + unit: 3 * n for n, p in enumerate(("", "k", "m", "g")) for unit in _RATES},
}
_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,3})?)\s*(\S*)\s*")


class Table:
    """One table of a file. A getter without a default needs its key."""

    def __init__(self, path: Path, name: str, values: Mapping[str, Any]) -> None:
        self.path, self.name, self.values = path, name, values

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def error(self, key: str, problem: str) -> ValueError:
        return ValueError(f"{self.path}: {self.name}{key} {problem}")

    def allow(self, known: Iterable[str]) -> "Table":
        names = list(known)
        for key in self.values:
            if key not in names:
                raise self.error(repr(key)[1:-1], f"is not a key here: {suggestion(key, names)}")
        return self

    def table(self, key: str) -> "Table":
        return Table(self.path, f"{self.name}{key}.", self._get(key, {}, dict, "a table"))

    def tables(self, key: str) -> list["Table"]:
        """An array of tables, which may be missing."""
        items = self.items(key)
        if not all(isinstance(item, dict) for item in items):
            raise self.error(key, f"must be tables, each under [[{self.name}{key}]]")
        return [Table(self.path, f"{self.name}{key}[{n + 1}].", t) for n, t in enumerate(items)]

    def items(self, key: str) -> list[Any]:
        """A list, which may be missing, or a single value."""
        value = self.values.get(key, [])
        return value if isinstance(value, list) else [value]

    def text(self, key: str, default: str | None = None) -> str:
        text = str(self._get(key, default, str, "text in quotes")).strip()
        if "\0" in text:
            raise self.error(key, "must not hold a zero byte")
        return text

    def flag(self, key: str, default: bool) -> bool:
        return bool(self._get(key, default, bool, "true or false, without quotes"))

    def choice(self, key: str, choices: Sequence[str], default: str | None = None) -> str:
        word = self.text(key, default).lower()
        if word not in choices:
            raise self.error(key, f"cannot be {word!r}: {suggestion(word, choices)}")
        return word

    def number(
        self, key: str, low: float, high: float, unit: str = "", default: float | None = None
    ) -> float:
        """Whole if the limits are. Text may have a unit, as "2.4 GHz" has."""
        value = self._get(key, default, int | float | str, "a number")
        match = (
            _QUANTITY.fullmatch(value.lower().replace("_", "")) if isinstance(value, str) else None
        )
        if match and match[2] in _UNITS[unit]:
            value = Decimal(match[1]).scaleb(_UNITS[unit][match[2]])
        try:
            return parse_number(key, value, low, high, unit)
        except OptionError as error:
            raise self.error(key, error.problem) from None

    def _get(self, key: str, default: Any, kind: Any, wanted: str) -> Any:
        value = self.values.get(key, default)
        if value is None:
            raise self.error(key, "is missing")
        if not isinstance(value, kind):
            raise self.error(key, f"must be {wanted}, not {value!r}")
        return value


def read_table(path: Path, version: int, known: Iterable[str]) -> Table:
    """The top table. `version` is the newest that we read; a file that names none is version 1."""
    text = decode(read_bytes(path, MAX_BYTES), str(path))
    try:
        table = Table(path, "", tomllib.loads(text))
    except (ValueError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))
        line = f": {text.split(chr(10))[int(place[1]) - 1].strip()[:80]!r}" if place else ""
        raise ValueError(f"{path} is not valid TOML. {error}{line}") from None
    if table.number("version", 1, 10**6, default=1) > version:
        raise table.error("version", f"is newer than {version}, which this reads: upgrade gr-coop")
    return table.allow(["version", *known])

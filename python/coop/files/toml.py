# SPDX-License-Identifier: GPL-3.0-or-later
"""The TOML files that users write. Every complaint names the file and the key."""

import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..messages import inert
from ..options import OptionError, parse_number, suggestion
from ..spelling import WrittenFloat, as_thousands
from .text import decode, read_bytes

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

MAX_BYTES = 1 << 20

#: The signs of a key file, also of a damaged one that was given in place of another file.
_KEYS = re.compile(r"^\W*(secret|public)\s*[=:]", re.IGNORECASE | re.MULTILINE)
#: A CURVE key is 40 characters of Z85. No complaint about a key file repeats half as many.
_LONGEST_NAME = 20


class Table:
    """One table of the TOML file `path`, with methods that check its `values`.

    `name` goes before each key in error messages, which never quote the values of a `secret` table.
    A method that is given no default raises `ValueError` if its key is missing.
    """

    def __init__(
        self, path: Path, name: str, values: Mapping[str, Any], secret: bool = False
    ) -> None:
        self.path, self.name, self.values, self._secret = path, name, values, secret

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def error(self, key: str, problem: str) -> ValueError:
        """Returns a `ValueError` that names the file, the `key` and its `problem`."""
        if self._secret:
            key = key if len(key) < _LONGEST_NAME else "a long name"
            problem = problem.partition(", not ")[0]
        return ValueError(f"{self.path}: {self.name}{key} {problem}")

    def allow(self, known: Iterable[str]) -> "Table":
        """Returns the table itself, after checking that all its keys are among `known`."""
        names = list(known)
        for key in self.values:
            if key not in names:
                raise self.error(repr(key)[1:-1], f"is not a key here: {suggestion(key, names)}")
        return self

    def table(self, key: str) -> "Table":
        """Returns the table under `key`, which is empty if the key is missing."""
        return Table(self.path, f"{self.name}{key}.", self._get(key, {}, dict, "a table"))

    def tables(self, key: str) -> list["Table"]:
        """Returns the array of tables under `key`, which is empty if the key is missing."""
        items = self.items(key)
        if not all(isinstance(item, dict) for item in items):
            raise self.error(key, f"must be tables, each under [[{self.name}{key}]]")
        return [Table(self.path, f"{self.name}{key}[{n + 1}].", t) for n, t in enumerate(items)]

    def items(self, key: str) -> list[Any]:
        """Returns the value of `key` as a list, which is empty if the key is missing."""
        value = self.values.get(key, [])
        return value if isinstance(value, list) else [value]

    def text(self, key: str, default: str | None = None) -> str:
        """Returns the string under `key` without surrounding spaces, or else `default`."""
        text = str(self._get(key, default, str, "text in quotes")).strip()
        if "\0" in text:
            raise self.error(key, "must not hold a zero byte")
        return "\n".join(inert(line.replace("\t", " ")) for line in text.split("\n"))

    def flag(self, key: str, default: bool) -> bool:
        """Returns the Boolean under `key`, or else `default`."""
        return bool(self._get(key, default, bool, "true or false, without quotes"))

    def choice(self, key: str, choices: Sequence[str], default: str | None = None) -> str:
        """Returns the word under `key`, or else `default`, in lower case.

        It must be among `choices`.
        """
        word = self.text(key, default).lower()
        if word not in choices:
            raise self.error(key, f"cannot be {word!r}: {suggestion(word, choices)}")
        return word

    def number(
        self, key: str, low: float, high: float, unit: str = "", default: float | None = None
    ) -> float:
        """Returns the number under `key`, or else `default`. It must be from `low` to `high`.

        It is whole if both limits are. Text such as `"2.4 GHz"` is converted to `unit`.
        """
        value = self._get(key, default, int | float | str, "a number")
        try:
            return parse_number(key, value, low, high, unit)
        except OptionError as error:
            raise self.error(key, error.problem) from None

    def numbers(self, key: str, low: float, high: float, unit: str = "") -> list[float]:
        """Returns the list of numbers under `key`, each checked as `number` does.

        It may be empty.
        """
        tables = (Table(self.path, self.name, {key: item}) for item in self.items(key))
        return [table.number(key, low, high, unit) for table in tables]

    def _get(self, key: str, default: Any, kind: Any, wanted: str) -> Any:
        value = self.values.get(key, default)
        if value is None:
            raise self.error(key, "is missing")
        if not isinstance(value, kind):
            raise self.error(key, f"must be {wanted}, not {value!r}")
        return value


def _read_float(text: str) -> float:
    return float(text) if as_thousands(text) is None else WrittenFloat(text)


def _syntax_fault(error: Exception, text: str, secret: bool) -> str:
    place = re.search(r"at line (\d+)", str(error))
    if secret:
        where = f"line {place[1]}" if place else "its last line"
        return f"Look at {where}, which is not shown since the file holds keys"
    line = f": {text.split(chr(10))[int(place[1]) - 1].strip()[:80]!r}" if place else ""
    return f"{error}{line}"


def read_table(path: Path, version: int, known: Iterable[str]) -> Table:
    """Reads the TOML file `path`, and returns its top table, whose keys must be among `known`.

    `version` is the newest version of the format that we read. A file that names none has version
    1.
    """
    text = re.sub("\r\n?", "\n", decode(read_bytes(path, MAX_BYTES), str(path))[0])
    known = list(known)
    secret = "secret" in known or bool(_KEYS.search(text))
    try:
        table = Table(path, "", tomllib.loads(text, parse_float=_read_float), secret)
    except (ValueError, RecursionError) as error:
        fault = _syntax_fault(error, text, secret)
        raise ValueError(f"{path} is not valid TOML. {fault}") from None
    if table.number("version", 1, 10**6, default=1) > version:
        raise table.error("version", f"is newer than {version}, which this reads: upgrade gr-coop")
    return table.allow(["version", *known])

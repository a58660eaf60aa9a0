# SPDX-License-Identifier: GPL-3.0-or-later
"""Numbers, lists and names as people type them, in flags, in files and in Python alike."""

import re
from collections.abc import Iterable
from decimal import Decimal


def _times(unit_exponent: int) -> dict[str, Decimal]:
    """The spellings of a time, in a unit of 10 ** unit_exponent seconds."""
    seconds = dict.fromkeys(("s", "sec", "second", "seconds"), "1") | {"min": "60", "h": "3600"}
    seconds |= {"ms": "1e-3", "us": "1e-6", "\u03bcs": "1e-6", "ns": "1e-9"}
    return {word: Decimal(size).scaleb(-unit_exponent) for word, size in seconds.items()}


_RATES = ("", "hz", "sps", "s/s", "sa/s", "sample/s", "samples/s")
#: For each unit, what may follow a number, in lower case, and the factor that it stands for.
_UNITS: dict[str, dict[str, Decimal]] = {
    "dB": {"db": Decimal(1)},
    "Hz": {p + r: Decimal(1000**n) for n, p in enumerate(("", "k", "m", "g")) for r in _RATES},
    "s": _times(0),
    "ms": _times(-3),
    "ns": _times(-9),
    "km/h": dict.fromkeys(("km/h", "kmh", "kph"), Decimal(1)) | {"m/s": Decimal("3.6")},
    "bit/s": {
        p + r: Decimal(1000**n)
        for n, p in enumerate(("", "k", "m", "g"))
        for r in ("", "bit/s", "bits/s", "bps", "b/s", "bit")
    },
    "bits": dict.fromkeys(("bit", "bits"), Decimal(1)),
    "bytes": dict.fromkeys(("byte", "bytes"), Decimal(1)),
    "symbols": dict.fromkeys(("symbol", "symbols"), Decimal(1)),
    "share": {"%": Decimal("0.01")},
}
#: These are matched in their own case, since a count of "1m" could be meant as milli.
_MULTIPLES = {"k": 10**3, "K": 10**3, "M": 10**6, "G": 10**9}
_UNIT_BY_ENDING = {
    **dict.fromkeys(("db", "gain"), "dB"),
    **dict.fromkeys(
        (
            "hz",
            "sample_rate",
            "symbol_rate",
            "carrier",
            "carrier_frequency",
            "bandwidth",
            "lo_offset",
        ),
        "Hz",
    ),
    **dict.fromkeys(("s", "seconds"), "s"),
    **{unit: unit for unit in ("ms", "ns", "bits", "bytes", "symbols")},
    **dict.fromkeys(("fer", "ber", "loss"), "share"),
    "kmh": "km/h",
    "conference_rate": "bit/s",
}

#: Word processors and PDF files have these in place of the minus sign.
_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2013\u2212", "-"))
_QUANTITY = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?)\s*(\S*)")
#: Thousands that can be neither decimals nor a list: 10 000, 10'000, 1.000.000 and 1,000,000.
_GROUPED = re.compile(
    r"[-+]?[1-9]\d{0,2}(?:(?:[\s'\u2019]\d{3})+|(?:\.\d{3}){2,}|(?=.*,0)(?:,\d{3}){2,})"
)
_ONE_MARK = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_SYNONYMS = {"4qam": "qpsk", "4psk": "qpsk", "2psk": "bpsk"}
_SYNONYMS |= {"true": "on", "yes": "on", "false": "off", "no": "off"}


class WrittenFloat(float):
    """A number of a file that prints as it was written, so that 10.000 is not taken for 10.0."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return self._text


def unit_of(name: str) -> str:
    """Returns the unit that the `name` of a flag or key ends in, or an empty string."""
    words = "_" + name.replace("-", "_")
    return next((unit for end, unit in _UNIT_BY_ENDING.items() if words.endswith(f"_{end}")), "")


def read_number(text: str, unit: str = "", count: bool = False) -> Decimal | None:
    """Returns the exact value in `unit` of `text` such as `2.4G`, or None if it is no number.

    A `count` that has no unit may also be written as `10k` or in hexadecimal.
    """
    text = text.translate(_DASHES).replace("_", "").strip()
    if re.fullmatch(r"[-+]?inf(inity)?", text, re.IGNORECASE | re.ASCII):
        return Decimal(text)
    if count and re.fullmatch(r"0x[0-9a-fA-F]{1,16}", text):
        return Decimal(int(text, 16))
    if _GROUPED.fullmatch(text):
        return Decimal(re.sub(r"[^-\d]", "", text))
    match = _QUANTITY.fullmatch(re.sub(r"^10(\^|\*\*)(?=-?\d+$)", "1e", text))
    if not match or len(text) > 1000:
        return None
    number, suffix = Decimal(match[1]), match[2]
    if not suffix:
        return number
    factor = _MULTIPLES.get(suffix) if count and not unit else None
    scale = factor or _UNITS.get(unit, {}).get(suffix.casefold())
    return number * scale if scale else None


def as_thousands(text: str) -> int | None:
    """Returns 10000 for `text` such as `10.000` or `10,000`, whose one mark may separate thousands.

    Text of any other form gives None.
    """
    text = text.translate(_DASHES).strip()
    return int(re.sub("[.,]", "", text)) if _ONE_MARK.fullmatch(text) else None


def split_list(text: str) -> list[str]:
    """Returns the items of a list written as `1,2`, `1; 2` or `[1 2]`.

    Where semicolons or spaces separate the items of `text`, a comma between digits is a decimal
    comma. It stays in its item, so that the reader of that item can report it.
    """
    text = text.translate(_DASHES).strip()
    if text[:1] + text[-1:] in ("[]", "()"):
        text = text[1:-1].strip()
    items = re.split(r";|(?<=[\dBb])\s+(?=[-+]?\.?\d)", text)
    comma = "," if len(items) == 1 else r"(?<!\d),|,(?!\d)"
    return [part for item in items for part in re.split(comma, item)]


def find_choice(text: str, choices: Iterable[str]) -> str | None:
    """Returns the one of `choices` that `text` means, or None.

    Case, hyphens and spaces do not matter, and common synonyms are known: `QAM-16` is `16qam`.
    """

    def bare(word: str) -> str:
        word = re.sub(r"[-_\s]", "", word.translate(_DASHES).casefold())
        word = re.sub(r"^(qam|psk)(\d+)$", r"\2\1", word)
        return _SYNONYMS.get(word, word)

    names = list(choices)
    return text if text in names else next((n for n in names if bare(n) == bare(text)), None)

# SPDX-License-Identifier: GPL-3.0-or-later
"""Stages whose work is a user's function of whole bursts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pmt
from numpy.typing import ArrayLike, NDArray

from ..coop_python import _burst_function, _burst_symbols, _good_frames
from .faults import call_function, misuse

_DTYPES: dict[str, Any] = {"complex": np.complex64, "float": np.float32, "byte": np.uint8}


@dataclass(frozen=True, eq=False)
class TaggedBurst:
    """One burst between two stages: its `items`, as a numpy array, and its tag.

    `burst["noise_variance"]` is an entry of the tag, and `burst.get(name, default)` one that the
    tag may lack. docs/blocks.md lists them.
    """

    items: NDArray[Any]
    _tag: Any

    def get(self, name: str, default: Any = None) -> Any:
        """Returns the tag's entry `name`, or `default` if it has none."""
        key = pmt.intern(name)
        if not pmt.dict_has_key(self._tag, key):
            return default
        return pmt.to_python(pmt.dict_ref(self._tag, key, pmt.PMT_NIL))

    def __getitem__(self, name: str) -> Any:
        if (value := self.get(name)) is None:
            raise KeyError(f"this burst's tag has no entry {name}")
        return value

    @property
    def number(self) -> int:
        """The burst's number, by which all nodes know it."""
        return int(self["number"])

    @property
    def time(self) -> float:
        """When the burst began or is to begin, in symbols by this node's clock."""
        return float(self["time"])

    @property
    def symbols(self) -> int:
        """How long the burst lasts on the air, in symbols."""
        return int(_burst_symbols(self._tag))

    def _paths(self) -> NDArray[np.complex128]:
        paths = np.zeros((self["senders"], 2), complex)
        heard = self.get("paths", np.zeros(0))
        paths.flat[: len(heard)] = heard
        return paths

    @property
    def gains(self) -> NDArray[np.complex128]:
        """Of a group's burst that was heard: each sender's gain at its first symbol."""
        return self._paths()[:, 0]

    @property
    def offsets(self) -> NDArray[np.float64]:
        """Of the same: each sender's carrier offset, in cycles per symbol."""
        return self._paths()[:, 1].real

    def good_frames(self) -> list[bool]:
        """Tells for each frame of a burst of information bits whether it passes its check."""
        return list(_good_frames(self._tag, self.items.tobytes()))

    def but(self, items: ArrayLike | bytes | None = None, **entries: Any) -> "TaggedBurst":
        """Returns the same burst with other `items`, or with further `entries` in its tag."""
        tag = self._tag
        for name, value in entries.items():
            plain = value.item() if isinstance(value, np.generic) else value
            tag = pmt.dict_add(tag, pmt.intern(name), pmt.to_pmt(plain))
        if entries:
            _burst_symbols(tag)  # That checks it, while the user's own line can be named.
        if isinstance(items, bytes):
            items = np.frombuffer(items, np.uint8)
        return TaggedBurst(self.items if items is None else np.asarray(items), tag)


def _dtypes(name: str, kinds: str | Sequence[str]) -> list[np.dtype[Any]]:
    listed = [kinds] if isinstance(kinds, str) else kinds
    for kind in (kind for kind in listed if kind not in _DTYPES):
        raise ValueError(f"each of {name} must be complex, float or byte, not {kind!r}")
    return [np.dtype(_DTYPES[kind]) for kind in listed]


def _packed(function: Callable[..., Any], burst: object, dtype: np.dtype[Any]) -> Any:
    if burst is None:
        return None
    if not isinstance(burst, TaggedBurst):
        problem = f"must return a burst or None, not {type(burst).__name__}: use burst.but(items)"
        raise misuse(function, problem)
    items = burst.items
    whole = items.dtype.kind in "bi" and np.array_equal(items, items.astype(np.uint8))
    if items.ndim != 1 or not (whole or np.can_cast(items.dtype, dtype, "same_kind")):
        problem = f"must give a row of {dtype}, not {items.dtype} of the shape {items.shape}"
        raise misuse(function, problem)
    if not np.isfinite(items).all():
        raise misuse(function, "gave items that are not finite")
    return burst._tag, items.astype(dtype, copy=False).tobytes()


@dataclass
class _Work:
    """A user's functions, as the block calls them."""

    function: Callable[..., Any]
    takes: Sequence[np.dtype[Any]]
    gives: Sequence[np.dtype[Any]]
    silence: Callable[[float], None] | None

    def answer(self, given: Sequence[Any]) -> list[Any]:
        function, gives = self.function, self.gives
        bursts = [
            pair and TaggedBurst(np.frombuffer(bytearray(pair[1]), dtype), pair[0])
            for pair, dtype in zip(given, self.takes, strict=True)
        ]
        found = call_function(function, *bursts)
        answers = found if isinstance(found, tuple | list) else [found]
        answers = [None] * len(gives) if found is None else answers
        if len(answers) != len(gives):
            raise misuse(function, f"must return {len(gives)} bursts, not {len(answers)}")
        return [_packed(function, *each) for each in zip(answers, gives, strict=True)]

    def tell_of_silence(self, time: float) -> None:
        if self.silence:
            call_function(self.silence, time)


class Stage(_burst_function):
    """The block that `burst_function` returns."""

    def __init__(self, work: _Work) -> None:
        sizes = ([dtype.itemsize for dtype in dtypes] for dtypes in (work.takes, work.gives))
        super().__init__(work.answer, *sizes, work.silence and work.tell_of_silence)
        self._work = work

    def _release(self) -> None:
        self._work.function, self._work.silence = lambda *bursts: None, None


def burst_function(
    function: Callable[..., Any],
    inputs: str | Sequence[str] = "complex",
    outputs: str | Sequence[str] = "complex",
    silence: Callable[[float], None] | None = None,
) -> Any:
    """Returns a stage that calls `function` with a `TaggedBurst` from each of its inputs.

    `inputs` and `outputs` name the items of each port: `complex`, `float` or `byte`. Several inputs
    are lined up by the bursts' numbers, and one that lacks a burst gives None. The function returns
    a burst for each output, or None to pass nothing on. `silence` is called with each time up to
    which there was no burst, and with infinity at the end.
    """
    return Stage(_Work(function, _dtypes("inputs", inputs), _dtypes("outputs", outputs), silence))

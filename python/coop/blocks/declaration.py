# SPDX-License-Identifier: GPL-3.0-or-later
"""What is declared of a block. Its docstring, GRC description and reference entry come from that.

The order of the parameters in Python, their defaults and their setters are read from the class.
In a text, backticks mark a parameter, a choice or a block, which GRC shows by its label.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..options import Option


@dataclass(frozen=True)
class Parameter:
    """One argument of a block. Conditions are Python, in which the parameters' names stand."""

    name: str
    label: str
    text: str
    limits: tuple[float, float] | None = None
    choices: Mapping[Any, str] = field(default_factory=dict)  #: with their labels
    #: Whether the canvas shows it, and not only the dialog, or a condition for that.
    shown: bool | str = False
    when: str = ""  #: it has an effect. It is hidden otherwise.
    checks: Sequence[str] = ()  #: beside the limits
    dtype: str = ""  #: GRC's, if the default does not show it
    default: Any = None  #: in GRC, if that is not Python's
    code: str = ""  #: GRC's template for the argument, if that is not just the value
    #: Only GRC has it, or only Python does.
    only: str = ""
    attributes: Mapping[str, Sequence[str]] = field(default_factory=dict)  #: of the choices

    @classmethod
    def of(
        cls, options: Sequence[Option], option: str, label: str, *labels: str, **more: Any
    ) -> "Parameter":
        """Returns the parameter for one of a scheme's `options`, with its choices' `labels`."""
        found = next(each for each in options if each.name == option)
        choices = dict(zip(found.choices, labels, strict=True))
        limits = None if choices else found.limits_for(link=True)
        return replace(cls(option, label, found.help, limits, choices), **more)

    def but(self, **changes: Any) -> "Parameter":
        """Returns a copy with `changes`."""
        return replace(self, **changes)

    @property
    def help(self) -> str:
        """The text, with any limits."""
        if not self.limits:
            return self.text
        low, high = (
            f"{end:,.0f}" if end == int(end) and abs(end) < 1e7 else f"{end:g}"
            for end in self.limits
        )
        return f"{self.text} From {low} to {high}."


@dataclass(frozen=True)
class Port:
    """An input or an output, or `count` of them. The `dtype` of a message port is `message`."""

    label: str
    dtype: str
    text: str
    count: str = ""
    optional: bool = False
    when: str = ""  #: the block has it
    vlen: str = ""

    def but(self, **changes: Any) -> "Port":
        """Returns a copy with `changes`."""
        return replace(self, **changes)


@dataclass(frozen=True)
class Block:
    """The block or GRC variable `coop.<name>`. The first paragraph of `text` says what it does."""

    name: str
    label: str
    text: str
    parameters: Sequence[Parameter] = ()
    inputs: Sequence[Port] = ()
    outputs: Sequence[Port] = ()
    is_variable: bool = False
    is_radio: bool = False  #: whether it sets a flowgraph's pace
    #: GRC's templates for calls that follow the constructor, and again when a parameter changes.
    settings: Sequence[str] = ()
    callbacks: Sequence[str] = ()  #: that only follow a change

    def docstring(self) -> str:
        """Returns the text for Python's `help`."""
        items = [f"- `{p.name}`: {p.help}" for p in self.parameters if p.only != "grc"]
        ports = [
            f"- {side} {port.label}{' (each)' * bool(port.count)}: {port.text}"
            for side, own in (("Input", self.inputs), ("Output", self.outputs))
            for port in own
        ]
        parts = (
            _wrapped(self.text, ""),
            *("\n".join(_wrapped(line, "  ") for line in lines) for lines in (items, ports)),
        )
        return "\n\n".join(filter(None, parts))


def _wrapped(text: str, indent: str) -> str:
    """textwrap would slow each import."""
    return re.sub(r"(?=.{93})(.{1,92}) ", rf"\1\n{indent}", text)

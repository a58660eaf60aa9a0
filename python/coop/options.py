# SPDX-License-Identifier: GPL-3.0-or-later
"""A scheme's options, declared once. Flags, file keys and result columns come from them."""

import difflib
import re
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from .plugins.loading import DATA_ENDINGS, is_plugin, load
from .spelling import as_thousands, find_choice, read_number, split_list, unit_of

Value = str | int | float | Sequence[float]
Options = Mapping[str, Any]


#: The choices of an option whose flag needs no value.
SWITCH = ("off", "on")


class OptionError(ValueError):
    """The option `name` is unknown or has a value that it cannot take, as `problem` explains."""

    def __init__(self, name: str, problem: str) -> None:
        super().__init__(f"{name} {problem}")
        self.name = name
        self.problem = problem

    def __reduce__(self) -> tuple[Any, ...]:
        return OptionError, (self.name, self.problem)


@dataclass(frozen=True)
class Option:
    """Declares one option of a scheme, from which its flag, keyword and file key are made.

    `name` is written with underscores, and `help` is a sentence for `--help` and the manual.
    `default` is a value, or a function that computes one from the options declared before it.

    The value is one of the words in `choices`. Without `choices` it is `count` numbers within
    `limits`, a pair of the lowest and the highest value. The numbers are whole if both limits are
    of type `int`. `unit` names their unit.

    The other fields serve the built-in schemes, whose options may differ between a simulation and a
    link, that is, a loopback or a testbed. `in_simulate` and `on_links` say where the option
    applies, and `link_limits` replaces `limits` on a link. `paper_default` replaces `default` when
    the option `conventions` is `paper`.
    """

    name: str
    help: str
    default: Value | Callable[[Options], Value]
    choices: tuple[str, ...] = ()
    limits: tuple[float, float] = (0, 0)
    unit: str = ""
    #: Choices that need knowledge that no node has, which a link refuses.
    genies: tuple[str, ...] = ()
    #: Choices that need feedback between nodes, which a simulation refuses.
    link_choices: tuple[str, ...] = ()
    paper_default: Value | None = None
    link_limits: tuple[float, float] | None = None
    on_links: bool = True
    in_simulate: bool = True
    count: int = 1
    #: It describes a simulated channel, and so has no effect between radios.
    of_the_channel: bool = False
    #: Unless those are virtual, whose air it then sets.
    on_virtual_radios: bool = False
    #: It decides what is sent, which a replay cannot change, unless to the choice `ignorable`.
    of_the_senders: bool = False
    ignorable: str = ""
    #: The kind of plug-in that it takes beside its choices.
    plugin: str = ""
    #: Gives the value that the options before it impose, or None if they impose none.
    imposed: Callable[[Options], Value | None] | None = None
    imposed_because: str = "the plug-in sets it"
    #: Results of formats 1 and 2 leave it out where it has the paper's default.
    added: bool = False
    #: Gives a lower upper limit, from the options before it.
    highest: Callable[[Options], float] | None = None
    #: Other options' defaults, once this one is given.
    implies: tuple[tuple[str, Value], ...] = ()

    @property
    def plugin_form(self) -> str:
        """The form in which a user names a plug-in for this option, as shown in messages."""
        return "FILE" + DATA_ENDINGS.get(self.plugin, ".py:Class")

    def applies(self, link: bool) -> bool:
        """Tells whether the option applies on a link if `link` is true, or else in a simulation."""
        return self.on_links if link else self.in_simulate

    def limits_for(self, link: bool) -> tuple[float, float]:
        """Returns the limits on a link if `link` is true, or else in a simulation."""
        return self.link_limits if link and self.link_limits else self.limits

    def choices_for(self, link: bool) -> tuple[str, ...]:
        """Returns the choices allowed on a link if `link` is true, or else in a simulation."""
        refused = self.genies if link else self.link_choices
        return tuple(choice for choice in self.choices if choice not in refused)

    def default_for(self, options: Options) -> Value | Callable[[Options], Value]:
        """Returns the default under the conventions that `options` name."""
        if self.paper_default is not None and follows_paper(options):
            return self.paper_default
        return self.default

    def parse(self, value: object, link: bool = False) -> Value:
        """Checks `value`, which may be text, and returns it in its standard form.

        `link` selects a link's choices and limits. A plug-in is loaded, and its name returned. A
        value that is not allowed raises `OptionError`.
        """
        if self.choices:
            name = find_choice(str(value), self.choices)
            if name and name in self.choices_for(link):
                return name
            if not name and self.plugin and is_plugin(self.plugin, value):
                return load(self.plugin, value)
            allowed = ", ".join(self.choices_for(link))
            if name in self.genies:
                problem = f"cannot be {name} on a link, since no node could do it: use {allowed}"
                raise OptionError(self.name, problem)
            if name in self.link_choices:
                raise OptionError(self.name, f"can be {name} only on a link: use loopback")
            mend = f"; your own is {self.plugin_form}" if self.plugin else ""
            raise OptionError(self.name, f"must be one of {allowed}, not {value!r}{mend}")
        if self.count == 1:
            unit = unit_of(self.name) or self.unit
            return parse_number(self.name, value, *self.limits_for(link), unit)
        parts = (
            list(value)
            if isinstance(value, Iterable) and not isinstance(value, str)
            else split_list(str(value))
        )
        if len(parts) != self.count:
            raise OptionError(
                self.name, f"takes {self.count} numbers, with commas between, not {value!r}"
            )
        return [parse_number(self.name, part, *self.limits_for(link)) for part in parts]


CONVENTIONS = Option(
    "conventions",
    "The defaults of a link and the true Eb/N0 (`link`), or the defaults of the scheme's paper and "
    "Eb/N0 as that counts it (`paper`).",
    "link",
    choices=("link", "paper"),
    on_links=False,
)


def follows_paper(options: Options) -> bool:
    """Tells whether `options` ask for the conventions of their scheme's paper."""
    return bool(options.get(CONVENTIONS.name) == "paper")


def parse_number(name: str, value: object, low: float, high: float, unit: str = "") -> float:
    """Returns `value`, a number or its text, after checking that it is from `low` to `high`.

    The result is an `int` if both limits are. Text may have a unit, as in `2.4 GHz`, and is
    converted to `unit`, or without one to the unit that `name` ends in. A bad value raises an
    `OptionError` that carries `name`.
    """
    whole = isinstance(low, int) and isinstance(high, int)
    text, unit = str(value), unit or unit_of(name)
    shown = text if text.isprintable() and text.strip() else repr(value)
    thousands = as_thousands(text)
    if thousands is not None and low <= thousands <= high:
        doubt = f"could be {thousands} or {thousands / 1000:g}: write the one that you mean"
        if whole or "," in text:
            raise OptionError(name, f"is {shown}, which {doubt}")
        if isinstance(value, str):
            warnings.warn(f"{name} {shown} is read as a fraction, but {doubt}", stacklevel=1)
    exact = read_number(text, unit, whole)
    if exact is not None and not whole and low <= float(exact) <= high:
        return float(exact) + 0.0  # The sum turns -0.0 into 0.0.
    if exact is not None and whole and low <= exact <= high and exact == int(exact):
        return int(exact)
    kind = "a whole number" if whole else "a number"
    limits = f"{low} to {high}" if whole else f"{low:g} to {high:g}"
    limits += f" {unit}" if unit not in ("", "share") else ""
    mend = ": write a fraction with a point" if not whole and re.search(r"\d,\d", text) else ""
    raise OptionError(name, f"must be {kind} from {limits}, not {shown}{mend}")


def suggestion(word: str, known: Iterable[str]) -> str:
    """Returns advice on an unknown `word`: the nearest of `known`, or else all of them."""
    names = sorted(known)
    nearest = difflib.get_close_matches(word.lower(), names, n=1)
    return f"did you mean {nearest[0]}?" if nearest else f"use one of {', '.join(names)}"


def resolve(declared: Sequence[Option], given: Options, link: bool = False) -> dict[str, Value]:
    """Returns the checked value of each `declared` option, by name.

    An option that is missing from `given`, or is None there, gets its default. `link` selects the
    options of a link instead of a simulation's. A bad name or value raises `OptionError`.
    """
    usable = [option for option in declared if option.applies(link)]
    for name in given.keys() - {option.name for option in usable}:
        if any(option.name == name for option in declared):
            raise OptionError(name, f"applies to {'simulations' if link else 'links'} only")
        raise OptionError(name, f"is no option: {suggestion(name, (o.name for o in usable))}")
    values: dict[str, Value] = {}
    implied = dict(each for o in usable if given.get(o.name) is not None for each in o.implies)
    for option in usable:
        value = given.get(option.name)
        if option.imposed and (imposed := option.imposed(values)) is not None:
            if value not in (None, imposed) and str(value) != str(imposed):
                message = f"{option.name} is {imposed}, not {value}, since {option.imposed_because}"
                warnings.warn(message, stacklevel=1)
            values[option.name] = imposed
            continue
        if value is None:
            default = implied.get(option.name, option.default_for(values))
            value = default(values) if callable(default) else default
        limits = option.limits[0], option.highest(values) if option.highest else 0
        narrowed = replace(option, limits=limits) if option.highest else option
        values[option.name] = narrowed.parse(value, link)
    return values

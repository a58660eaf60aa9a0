# SPDX-License-Identifier: GPL-3.0-or-later
"""The manual's reference, as Markdown that is made from the code itself."""

import inspect
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import click
from gnuradio import coop
from gnuradio.coop.blocks.catalog import BLOCKS, CATEGORIES
from gnuradio.coop.blocks.declaration import Block, Parameter
from gnuradio.coop.cli.main import COMMANDS, _gr_coop
from gnuradio.coop.cli.scheme_commands import SchemeCommands, flag
from gnuradio.coop.options import Option
from gnuradio.coop.schemes import SCHEMES
from gnuradio.coop.sweep import results
from grc_blocks import default_of

ROOT = Path(__file__).parents[2]


def _plain(text: str) -> str:
    """Keep Markdown from reading prose as markup, except for what stands in backticks."""
    parts = re.split(r"(`[^`]*`)", text)
    parts[::2] = [re.sub(r"([*_<$\[\\])", r"\\\1", part) for part in parts[::2]]
    return "".join(parts)


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(cells: Sequence[str]) -> str:
        return "| " + " | ".join(" ".join(c.split()).replace("|", "\\|") for c in cells) + " |\n"

    body = "".join(map(line, rows))
    return line(header) + line(["---"] * len(header)) + body if body else ""


def _values(option: Option, link: bool) -> str:
    if option.choices:
        choices = [*option.choices_for(link), *[option.plugin_form] * bool(option.plugin)]
        return ", ".join(f"`{choice}`" for choice in choices)
    low, high = option.limits_for(link)
    return f"{low:g} to {high:g} {option.unit}".strip()


def _default(default: object) -> str:
    if callable(default):
        return "set by the other options"
    parts = default if isinstance(default, tuple) else [default]
    return "`" + ",".join(f"{p:g}" if isinstance(p, float) else str(p) for p in parts) + "`"


def _option_row(option: Option) -> list[str]:
    link = not option.in_simulate
    notes = [_plain(option.help), f"<br>Values: {_values(option, link)}."]
    if link or not option.on_links:
        notes.append("Only links have it." if link else "Only `simulate` has it.")
    elif _values(option, True) != _values(option, False):
        notes.append(f"On a link: {_values(option, True)}.")
    default = _default(option.default)
    if option.paper_default is not None:
        default += f"; the paper's is {_default(option.paper_default)}"
    return [f"`--{option.name.replace('_', '-')}`", default, " ".join(notes)]


def _options() -> Iterator[str]:
    for name, scheme in SCHEMES.items():
        yield f"## {name}"
        yield f"{_plain(scheme.summary)} [Its page](../{name}.md) has the model."
        yield _table(["Option", "Default", "Meaning"], map(_option_row, scheme.options))


def _commands() -> Iterator[str]:
    for name in COMMANDS:
        command: Any = _gr_coop.get_command(click.Context(_gr_coop), name)
        words, note = ["gr_coop", name], ""
        if isinstance(command, SchemeCommands):
            own = [flag(option, link=True) for option in command._conditions]
            command = click.Command(
                name, params=[*command._template.params, *own], help=command.help
            )
            words.append("SCHEME")
            note = "It also takes [the scheme's options](options.md)."
        context = click.Context(command)
        records = filter(None, (param.get_help_record(context) for param in command.params))
        yield f"## {name}"
        yield f"```text\n{' '.join([*words, *command.collect_usage_pieces(context)])}\n```"
        yield _plain(inspect.cleandoc(command.help or ""))
        yield note
        yield _table(["Flag", "Meaning"], ([f"`{flag}`", _plain(text)] for flag, text in records))


def _parameter_row(block: Block, parameter: Parameter) -> list[str]:
    default, labels = (
        default_of(block, parameter),
        {str(k): v for k, v in parameter.choices.items()},
    )
    text = f"{default:g}" if isinstance(default, float) else str(default)
    return [
        _plain(parameter.label),
        f"`{parameter.name}`" + {"grc": " (GRC)", "python": " (Python)", "": ""}[parameter.only],
        _plain(labels.get(text, text)),
        _plain(parameter.help),
    ]


def _blocks() -> Iterator[str]:
    for category, blocks in CATEGORIES.items():
        yield f"## {category.replace('/', ': ')}"
        for block in blocks:
            yield f"### {block.label}"
            yield f"{_plain(block.text)} In Python it is `coop.{block.name}`."
            yield _table(
                ["Parameter", "Name", "Default", "Meaning"],
                (_parameter_row(block, each) for each in block.parameters),
            )
            yield _table(
                ["Port", "Type", "Meaning"],
                (
                    [
                        f"{side} `{port.label}`",
                        "" if "$" in port.dtype else port.dtype,
                        _plain(port.text),
                    ]
                    for side, ports in (("Input", block.inputs), ("Output", block.outputs))
                    for port in ports
                ),
            )


def _autodoc(module: Any, names: Iterable[str]) -> str:
    directives = (
        f".. autoclass:: {name}\n   :members:\n"
        if inspect.isclass(getattr(module, name))
        else f".. autofunction:: {name}\n"
        for name in sorted(names, key=str.lower)
    )
    return (
        f"```{{eval-rst}}\n.. currentmodule:: {module.__name__}\n\n" + "\n".join(directives) + "```"
    )


def _public(module: Any) -> set[str]:
    return {name for name, thing in vars(module).items() if callable(thing) and name[0] != "_"}


def _python() -> Iterator[str]:
    names = _public(coop) - BLOCKS.keys()
    compiled = names & _public(coop.coop_python)
    yield "## Runs, results and plug-ins"
    yield _autodoc(coop, names - compiled)
    yield _autodoc(results, ["Result", "Estimate"])
    yield "## Blocks"
    yield _autodoc(coop, BLOCKS)
    yield "## Trials, counters and helpers"
    yield _autodoc(coop, compiled)


def _algorithms() -> Iterator[str]:
    yield _autodoc(coop.dsp, _public(coop.dsp))


_PARTS: dict[str, Callable[[], Iterator[str]]] = {
    "options": _options,
    "commands": _commands,
    "blocks": _blocks,
    "python": _python,
    "algorithms": _algorithms,
}


def generate(part: str) -> str:
    """Return the Markdown of one part of the reference, such as `commands`."""
    return "\n\n".join(_PARTS[part]())

# SPDX-License-Identifier: GPL-3.0-or-later
"""Commands of the form `gr_coop COMMAND SCHEME [options]`, whose flags come from the scheme."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any

import click

from ..options import SWITCH, Option
from ..plugins.loading import is_plugin
from ..schemes import SCHEMES, find_scheme
from ..schemes.scheme import Scheme
from .group import Commands


def flag(option: Option, link: bool, multiple: bool = True) -> click.Option:
    """Returns the command-line flag for a scheme's `option`.

    A `multiple` flag may be repeated. `link` selects a link's choices and limits.
    """
    default = option.default
    low, high = option.limits_for(link)
    shown = ",".join(map(str, default)) if isinstance(default, tuple) else default
    bare: dict[str, Any] = (
        {"is_flag": False, "flag_value": "on"} if option.choices == SWITCH else {}
    )
    notes = [] if option.choices else [f"{low:g} to {high:g} {option.unit}".strip()]
    notes += [] if callable(default) else [f"default: {shown}"]
    notes += [f"paper: {option.paper_default}"] * bool(option.paper_default and not link)
    return click.Option(
        [f"--{option.name.replace('_', '-')}"],
        metavar="|".join([*option.choices_for(link), *[option.plugin_form] * bool(option.plugin)])
        or ",".join("N" * option.count),
        help=option.help.replace("`", "") + f"  [{'; '.join(notes)}]" * bool(notes),
        hidden=not option.applies(link),
        **bare,
        multiple=multiple,
    )


class SchemeCommands(Commands):
    """A subcommand for each scheme: `template`'s options, then the scheme's own.

    The template's function gets the scheme, the scheme's options that were given, and its own.
    `conditions` are further options of the command, which come with the scheme's.
    """

    def __init__(
        self, name: str, template: click.Command, link: bool, conditions: Sequence[Option] = ()
    ) -> None:
        super().__init__(name, help=template.help, subcommand_metavar="SCHEME [OPTIONS]...")
        self._template, self._link, self._conditions = template, link, conditions
        for scheme in SCHEMES.values():
            self.add_command(self._command_for(scheme))

    def _command_for(self, scheme: Scheme) -> click.Command:
        own = {param.opts[0].lstrip("-").replace("-", "_") for param in self._template.params}
        own |= {option.name for option in self._conditions}
        options = [
            *self._conditions,
            *(option for option in scheme.options if option.name not in own),
        ]
        flags = [flag(option, self._link) for option in options]
        return click.Command(
            scheme.name,
            callback=self._callback(scheme, options, self._template),
            params=[*self._template.params, *flags],
            help=f"{scheme.summary}\n\n{inspect.cleandoc(self._template.help or '')}",
        )

    @staticmethod
    def _callback(
        scheme: Scheme, options: list[Option], template: click.Command
    ) -> Callable[..., None]:
        def call(**values: Any) -> None:
            given = {option.name: values.pop(option.name) for option in options}
            assert template.callback is not None
            template.callback(
                scheme, {k: v for k, v in given.items() if v not in (None, ())}, **values
            )

        return call

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """Returns the subcommand for the scheme, ours or a user's, that `cmd_name` names."""
        return self.commands.get(cmd_name) or self._command_for(find_scheme(cmd_name))

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Parses `args`, in which the scheme's name may also come after the flags."""
        bare = {"-h", "--help"} | {
            name
            for command in self.commands.values()
            for flag in command.params
            if isinstance(flag, click.Option) and (flag.is_flag or flag.metavar == "|".join(SWITCH))
            for name in flag.opts
        }
        place = None
        words = enumerate(args)
        for number, word in words:
            if word in self.commands or (not word.startswith("-") and is_plugin("scheme", word)):
                place = number
                break
            if word.startswith("--") and "=" not in word and word not in bare:
                next(words, None)  # That is its value.
        if place is not None:
            args = [args[place], *args[:place], *args[place + 1 :]]
        elif not args or (args[0].startswith("-") and not {"-h", "--help"} & set(args)):
            raise click.UsageError(f"name a scheme: {', '.join(self.commands)}")
        return super().parse_args(ctx, args)

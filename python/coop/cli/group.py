# SPDX-License-Identifier: GPL-3.0-or-later
"""The base of our groups of commands."""

from collections import Counter

import click


class Commands(click.Group):
    """Refuses a flag that takes one value and was given several, of which click keeps the last."""

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        """Returns the subcommand's name, the subcommand and its arguments."""
        name, command, rest = super().resolve_command(ctx, args)
        if command and not isinstance(command, click.Group):
            parser = command.make_parser(click.Context(command, parent=ctx))
            for flag, uses in Counter(parser.parse_args(list(rest))[2]).items():
                if (
                    uses > 1
                    and isinstance(flag, click.Option)
                    and not (flag.multiple or flag.is_flag)
                ):
                    raise click.UsageError(f"{flag.opts[0]} takes one value, and is given {uses}")
        return name, command, rest

# SPDX-License-Identifier: GPL-3.0-or-later
"""What the commands that carry a payload share: their flags, and how they end."""

import contextlib
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ..payload import STANDARD, Inbox
from ..results import LinkResult
from .output import FellShort, describe_gaps, print_link_result
from .scheme_commands import Number

DEFAULT_FRAMES = 8000

output_option = click.option(
    "--output",
    "target",
    type=Path,
    metavar="FILE",
    help="Written once it arrived whole; - streams to standard output.",
)


def payload_options(function: Callable[..., None]) -> Any:
    for option in (
        click.option(
            "--repeat", type=Number(1, 10**6), help="Send the file this often, to fill gaps."
        ),
        click.option(
            "--frames",
            type=Number(1, 10**12),
            help=f"Send random frames instead.  [default: {DEFAULT_FRAMES}]",
        ),
        output_option,
        click.option(
            "--input",
            "source",
            type=Path,
            metavar="FILE",
            help="The file to send; - for standard input.",
        ),
    ):
        function = option(function)
    return function


def check_input(source: Path | None, frames: int | None, repeat: int | None) -> None:
    if source and frames:
        raise click.UsageError("give --input or --frames, not both")
    if repeat and not source:
        raise click.UsageError("--repeat needs --input")


def check_output(target: Path | None, as_json: bool) -> None:
    if target == STANDARD and as_json:
        raise click.UsageError("--output - and --json cannot share standard output")


def report_link(
    result: LinkResult,
    inbox: Inbox | None,
    as_json: bool,
    target: Path | None,
    preface: Callable[[], None] | None = None,
) -> None:
    """Delivers the file, prints the result, and falls short if the file has gaps."""
    if inbox:
        inbox.close(result.missing, anything=result.frames_ok > 0)
    with contextlib.redirect_stdout(sys.stderr if target == STANDARD else sys.stdout):
        if preface and not as_json:
            preface()
        print_link_result(result, as_json)
    if inbox and result.missing:
        raise FellShort(describe_gaps(result.missing, inbox.partial))

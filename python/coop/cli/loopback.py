# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop loopback"""

from pathlib import Path

import click

from ..loopback import Air, send_file, send_frames
from ..options import Options
from ..output_file import OutputFile
from ..schemes.scheme import Scheme
from .output import FellShort, describe_gaps, print_link_result, progress_bar
from .scheme_commands import Number, SchemeCommands, json_flag, seed_option


@click.command()
@click.option("--input", "source", type=Path, metavar="FILE", help="The file to send.")
@click.option(
    "--output", "target", type=Path, metavar="FILE", help="Written once it arrived whole."
)
@click.option(
    "--frames", type=Number(1, 10**12), help="Send random frames instead.  [default: 8000]"
)
@click.option("--repeat", type=Number(1, 10**6), help="Send the file this often, to fill gaps.")
@click.option("--snr-db", type=Number(-100.0, 150.0), default=Air.snr_db, show_default=True)
@click.option(
    "--impairments", type=click.Choice(["typical", "none"]), default="typical", show_default=True
)
@click.option(
    "--fading", type=click.Choice(["burst", "static"]), default="burst", show_default=True
)
@seed_option
@json_flag
def _loopback(
    scheme: Scheme,
    options: Options,
    source: Path | None,
    target: Path | None,
    frames: int | None,
    repeat: int | None,
    snr_db: float,
    impairments: str,
    fading: str,
    seed: int,
    as_json: bool,
) -> None:
    """Run a scheme's nodes and a channel in one flowgraph. The receivers are told nothing."""
    if (source is None) != (target is None):
        raise click.UsageError("--input and --output go together")
    if source and frames:
        raise click.UsageError("give --input or --frames, not both")
    if repeat and not source:
        raise click.UsageError("--repeat needs --input")

    air = Air(snr_db, impairments, fading, seed)
    partial = None
    with progress_bar("frames") as progress:
        if source is None or target is None:
            result = send_frames(scheme.name, options, air, frames or 8000, progress)
        else:
            with OutputFile(target) as output:
                result = send_file(
                    scheme.name, options, air, source, output.scratch, repeat or 1, progress
                )
                if not result.missing:
                    output.commit()
                elif result.frames_ok:
                    partial = output.keep_as_partial()
    print_link_result(result, as_json)
    if result.missing:
        raise FellShort(describe_gaps(result.missing, partial))


command = SchemeCommands("loopback", _loopback, link=True)

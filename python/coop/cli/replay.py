# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop replay"""

import contextlib
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from ..options import Options
from ..recording.dataset import RAW_FORMATS
from ..recording.reader import LIMITS, Reading
from ..running.job import Job
from ..running.replay import Replay
from ..running.runner import measure
from ..schemes.scheme import Scheme
from ..sweep.progress import sweep_progress
from . import flags
from .report import Report
from .scheme_commands import SchemeCommands


def _number(name: str, text: str) -> flags.Decorator:
    return click.option(f"--{name.replace('_', '-')}", type=flags.Number(*LIMITS[name]), help=text)


@click.command()
@click.argument("paths", metavar="RECORDING...", type=Path, nargs=-1, required=True)
@click.option(
    "--format",
    type=click.Choice(list(RAW_FORMATS)),
    help="The sample type of raw, little-endian files: 32-bit floats (cf32, fc32), signed 16-bit "
    "integers (sc16, ci16), or signed (sc8, ci8) or unsigned (cu8) bytes.",
)
@_number("sample_rate", "The sample rate of raw files and of numpy arrays.")
@_number("samples_per_symbol", "The samples in a symbol period.  [default: as recorded, or 2]")
@_number(
    "symbol_rate",
    "The symbols a second, for a cheap radio's recording. It is resampled to twice this rate, "
    "and its carrier is searched for over a wide range.",
)
@_number(
    "carrier_frequency",
    "The signal's carrier in Hz, to which a recording that was tuned aside is moved. With it the "
    "sample clock is corrected too. It needs --symbol-rate.  [default: as recorded]",
)
@_number(
    "ppm",
    "The oscillator's expected error, on which that search is centred. It needs a carrier.",
)
@click.option("--swap-iq", is_flag=True, help="For recordings that have Q before I.")
@flags.levels("Add noise to lower the SNR to this, in dB.")
@flags.seeds
@click.option(
    "--output",
    "targets",
    type=Path,
    multiple=True,
    metavar="FILE",
    help="Where the file goes once it has arrived whole, or - for standard output. Repeat it for "
    "each user.",
)
@flags.log
@flags.results
def _replay(
    scheme: Scheme,
    options: Options,
    paths: tuple[Path, ...],
    snr_db: tuple[str, ...],
    ebn0_db: tuple[str, ...],
    seed: tuple[int, ...],
    label: str,
    **given: Any,
) -> None:
    """Decode recordings, one for each receiving node and the destination's first.

    A recording is SigMF, WAV, raw samples, or a .npy or .npz file with a row for each node.
    Options that are not given are as they were recorded. Repeat any of the scheme's flags, or give
    a number a range, to compare its values on the same samples.
    """
    levels = flags.levels_of(snr_db, ebn0_db)
    report = Report.of(given, levels)
    reading = Reading(**{field.name: given.pop(field.name) for field in fields(Reading)})
    with report, contextlib.ExitStack() as stack:
        runner = Replay(scheme, paths, reading, stack)
        plan = runner.plan(options, levels, seed or [0], label)
        with sweep_progress(scheme.name, len(plan)) as progress:
            report.add(measure(runner, plan, Job(**given), progress))


command = SchemeCommands("replay", _replay, link=True)

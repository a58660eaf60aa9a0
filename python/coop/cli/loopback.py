# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop loopback"""

from typing import Any

import click

from ..options import Options
from ..running.air import LoopbackChannel
from ..running.job import DEFAULT_FRAMES, Job
from ..running.loopback import Loopback
from ..running.runner import measure
from ..schemes.scheme import Scheme
from ..sweep.progress import sweep_progress
from . import flags
from .report import Report
from .scheme_commands import SchemeCommands


@click.command()
@flags.payload
@flags.levels(f"The mean SNR in dB, by default {LoopbackChannel.snr_db:g}.")
@flags.stops(DEFAULT_FRAMES, ", in 200 bursts or more")
@flags.seeds
@flags.log
@flags.results
def _loopback(
    scheme: Scheme,
    options: Options,
    snr_db: tuple[str, ...],
    ebn0_db: tuple[str, ...],
    seed: tuple[int, ...],
    label: str,
    **given: Any,
) -> None:
    """Run a scheme's nodes and a simulated channel in one flowgraph, with no channel knowledge.

    Repeat any of the scheme's flags, or give a number a range, to sweep it.
    """
    levels, runner = flags.levels_of(snr_db, ebn0_db), Loopback(scheme)
    report, plan = Report.of(given, levels), runner.plan(options, levels, seed or [0], label)
    with report, sweep_progress(scheme.name, len(plan)) as progress:
        report.add(measure(runner, plan, Job(**given), progress))


command = SchemeCommands("loopback", _loopback, link=True, conditions=Loopback.conditions)

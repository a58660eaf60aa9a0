# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop testbed, and what `node` shares with it"""

import contextlib
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ..running.job import DEFAULT_FRAMES, Job
from ..running.runner import measure
from ..running.testbed import OnRadios
from ..status import Statuses
from . import flags
from .gui import open_window
from .report import Report
from .status_view import live_status

_OF_THE_AIR = {
    "layout": ("FILE.toml", "The places of virtual radios, or the gains between them."),
    "relay_gain_db": ("X", "The gain from a source to each virtual relay, against the usual."),
    "conference_rate": ("X", "The rate of the virtual radios' conference link, in bit/s."),
    "conference_delay_ms": ("X", "Its delay."),
    "conference_loss": ("X", "The share of its messages that are lost."),
}
_OF_THE_LINK = {"code": "NAME", "code_rate": "RATE", "users": "N"}

radio_flags = flags.together(
    click.argument("file", type=Path, metavar="FILE.toml"),
    flags.payload,
    flags.stops(DEFAULT_FRAMES, ", in 200 bursts or more"),
    click.option(
        "--record",
        type=Path,
        metavar="DIR",
        help="Record each node's received samples in this folder, as SigMF.",
    ),
    click.option(
        "--option",
        "pairs",
        metavar="NAME=VALUE",
        multiple=True,
        help="One of the scheme's options, in place of the file's. Repeat a name, or give a "
        "number a range, to sweep it.",
    ),
    click.option("--retransmit", is_flag=True, help="Send failed frames again."),
    click.option(
        "--modulation",
        metavar="NAME",
        multiple=True,
        help="In place of the file's. In virtual-mimo, auto adapts the rate.",
    ),
    *(
        click.option(
            f"--{name.replace('_', '-')}",
            metavar=form,
            multiple=True,
            help="In place of the file's.",
        )
        for name, form in _OF_THE_LINK.items()
    ),
    click.option(
        "--waveform",
        metavar="NAME|FILE.py:Class",
        multiple=True,
        help="In place of the file's. Your own is for a testbed without a source.",
    ),
    *(
        click.option(f"--{name.replace('_', '-')}", metavar=form, multiple=True, help=text)
        for name, (form, text) in _OF_THE_AIR.items()
    ),
    click.option(
        "--virtual",
        is_flag=True,
        help="Replace each radio by a simulated one. Nothing is transmitted.",
    ),
    click.option(
        "--paced",
        is_flag=True,
        help="Run virtual radios in real time, so that a slow host loses samples as with real "
        "ones.",
    ),
    flags.levels("The SNR between virtual radios, in dB."),
    flags.number(
        "seed",
        "The seed of the virtual radios. Repeat it to add up the counts of several.",
        multiple=True,
    ),
    click.option(
        "--gui",
        "view",
        is_flag=True,
        help="Show each receiving node's spectrum, symbols, channel and error rate in a window.",
    ),
    flags.log,
    flags.results,
)


def run_on_radios(make: Callable[[Path, bool, bool, str], OnRadios], given: dict[str, Any]) -> None:
    """Runs what the `given` flags ask for, with the runner that `make` makes."""
    options: dict[str, list[str]] = defaultdict(list)
    for name, _, value in (pair.partition("=") for pair in given.pop("pairs")):
        options[name.strip().replace("-", "_")].append(value)
    given["retransmit"] = ["on"] * given["retransmit"]
    for name in (
        "retransmit",
        "modulation",
        "waveform",
        "transmit_gain",
        *_OF_THE_LINK,
        *_OF_THE_AIR,
    ):
        if values := given.pop(name, None):
            options[name] += values
    levels = flags.levels_of(given.pop("snr_db"), given.pop("ebn0_db"))
    report = Report.of(given, levels, shows_nodes=True)
    file, virtual, paced, seeds, label = map(
        given.pop, ("file", "virtual", "paced", "seed", "label")
    )
    job = Job(**given)
    runner = make(file, virtual, paced, job.traffic)
    plan = runner.plan(options, levels, seeds or [None], label)
    with report, contextlib.ExitStack() as stack:
        testbed = runner.testbed(next(iter(plan.values())))
        window = (
            stack.enter_context(open_window(testbed, runner.here(testbed))) if job.view else None
        )
        display = stack.enter_context(live_status(report.as_json))

        def show(statuses: Statuses, title: str) -> None:
            display(statuses, title)
            if window:
                window(statuses)

        report.add(measure(runner, plan, job, show=show))


@click.command("testbed")
@radio_flags
@click.option(
    "--transmit-gain",
    metavar="LIST",
    multiple=True,
    help="The source's transmit gain in dB, such as 40,50 or 40:60:2. Other senders keep their "
    "distance from it.",
)
def command(**given: Any) -> None:
    """Start every node of a testbed that is on this host, each as its own process."""
    run_on_radios(OnRadios, given)

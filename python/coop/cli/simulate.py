# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop simulate"""

import click

from ..options import Options, resolve
from ..schemes.scheme import Scheme
from ..sweep.counts import Interval
from ..sweep.engine import run_point
from ..sweep.grid import parse_levels
from .output import print_json, print_table
from .scheme_commands import Number, SchemeCommands, json_flag, seed_option


def _rate(value: float, interval: Interval) -> str:
    return f"{value:.2e} ({interval[0]:.1e} to {interval[1]:.1e})"


@click.command()
@click.option("--snr-db", metavar="LIST", help="Such as 10,12.5 or 0:20:2, with the ends included.")
@click.option("--ebn0-db", metavar="LIST", help="The same, by the paper's definition of Eb/N0.")
@click.option(
    "--frames", type=Number(1, 10**15), default=10_000, show_default=True, help="A point."
)
@click.option(
    "--errors", type=Number(1, 10**15), help="End a point early, at so many frame errors."
)
@seed_option
@json_flag
def _simulate(
    scheme: Scheme,
    given: Options,
    snr_db: str | None,
    ebn0_db: str | None,
    frames: int,
    errors: int | None,
    seed: int,
    as_json: bool,
) -> None:
    """Measure error rates by Monte Carlo at symbol level, under the paper's assumptions."""
    options = resolve(scheme.options, given)
    if (snr_db is None) == (ebn0_db is None):
        raise click.UsageError("give either --snr-db or --ebn0-db")
    offset = scheme.ebn0_offset_db(options)
    if snr_db is not None:
        levels = [(snr, snr - offset) for snr in parse_levels("snr_db", snr_db)]
    else:
        levels = [(ebn0 + offset, ebn0) for ebn0 in parse_levels("ebn0_db", ebn0_db or "")]

    rows = []
    for snr, ebn0 in levels:
        counts, seconds = run_point(scheme.trial(options), snr, seed, frames, errors)
        names = [
            "frames",
            "frame_errors",
            "bits",
            "bit_errors",
            "fer",
            "ber",
            "fer_interval",
            "ber_interval",
        ]
        if as_json:
            record = {"scheme": scheme.name, "options": options, "snr_db": snr, "ebn0_db": ebn0}
            print_json(record | {n: getattr(counts, n) for n in names} | {"cpu_seconds": seconds})
        rates = _rate(counts.fer, counts.fer_interval), _rate(counts.ber, counts.ber_interval)
        rows.append([f"{snr:.2f}", f"{ebn0:.2f}", f"{counts.frames:,}", *rates])
    if not as_json:
        print_table(["SNR dB", "Eb/N0 dB", "frames", "FER (95%)", "BER (95%)"], rows)


command = SchemeCommands("simulate", _simulate, link=False)

# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop loopback"""

import contextlib
from pathlib import Path

import click

from ..loopback import LoopbackChannel, send_datagrams, send_file, send_frames
from ..measuring.dump import dumping
from ..measuring.receivers import Measuring, prepare_log
from ..options import Options, resolve
from ..payload import Inbox
from ..schemes.scheme import EVM_LIMITS, Scheme
from ..sweep.grid import Point, parse_levels
from ..sweep.loopbacks import loopback_point, measure_loopback
from ..sweep.measured import Ledger, measured_row, open_ledger
from ..traffic.endpoints import Endpoint
from .measuring_flags import (
    check_apart,
    check_dump,
    dump_option,
    errors_option,
    frames_for_a_point,
    measuring_options,
    point_report,
    with_row,
)
from .output import print_link_result, progress_bar, sweep_progress
from .payload_flags import (
    DEFAULT_FRAMES,
    check_endpoints,
    check_input,
    check_output,
    check_repeat,
    payload_options,
    report_link,
)
from .scheme_commands import Number, SchemeCommands, json_flag, seed_option


@click.command()
@payload_options
@click.option(
    "--snr-db",
    metavar="LIST",
    default=f"{LoopbackChannel.snr_db:g}",
    show_default=True,
    help="Sets the mean signal-to-noise ratio in dB. A list such as 10,12.5, or a range such as "
    "0:20:2 (first:last:step), measures a point at each value.",
)
@errors_option
@click.option(
    "--impairments",
    type=click.Choice(["typical", "none"]),
    default="typical",
    show_default=True,
    help="Selects radios with typical flaws, such as oscillator errors, phase noise and a 12-bit "
    "converter (typical), or perfect radios (none).",
)
@click.option(
    "--fading",
    type=click.Choice(["burst", "static"]),
    default="burst",
    show_default=True,
    help="Selects whether the channel is drawn anew for each burst (burst), or once for the whole "
    "run (static).",
)
@click.option(
    "--evm-db",
    type=Number(*EVM_LIMITS),
    help="Gives each sending antenna this error vector magnitude in dB, such as -20: a distortion "
    "that all receivers hear through their channels.  [default: none]",
)
@seed_option
@measuring_options
@dump_option
@json_flag
def _loopback(
    scheme: Scheme,
    options: Options,
    source: Path | Endpoint | None,
    target: Path | Endpoint | None,
    frames: int | None,
    repeat: int | None,
    snr_db: str,
    errors: int | None,
    impairments: str,
    fading: str,
    evm_db: float | None,
    seed: int,
    out: Path | None,
    label: str,
    log: Path | None,
    dump: Path | None,
    as_json: bool,
) -> None:
    """Run a scheme's nodes and a simulated channel in one flowgraph, with no channel knowledge."""
    if (source is None) != (target is None):
        raise click.UsageError("--input and --output go together")
    check_endpoints(source, target, bool(frames or repeat))
    if isinstance(source, Endpoint) and isinstance(target, Endpoint):
        check_dump(dump, scheme, False)
        levels = parse_levels("snr_db", snr_db)
        if len(levels) > 1 or errors or out:
            raise click.UsageError("udp:// and tun:// take one SNR, and no --errors or --out")
        if log:
            prepare_log(log)
        air = LoopbackChannel(levels[0], impairments, fading, seed, evm_db=evm_db)
        measured = Measuring(log) if log else None
        print_link_result(
            send_datagrams(scheme.name, options, air, source, target, measured), as_json
        )
        raise KeyboardInterrupt  # Nothing else ends it.
    assert not isinstance(source, Endpoint)
    assert not isinstance(target, Endpoint)
    check_input(source, frames, repeat)
    check_repeat(repeat, resolve(scheme.options, options, link=True) if repeat else {})
    check_output(target, as_json)
    check_apart(out, source, target)
    airs = [
        LoopbackChannel(snr, impairments, fading, seed, evm_db=evm_db)
        for snr in parse_levels("snr_db", snr_db)
    ]
    if source and (len(airs) > 1 or errors):
        raise click.UsageError("a file is sent whole, at one SNR: a sweep sends random frames")
    sweeps = bool(len(airs) > 1 or errors or (out and not source))
    check_dump(dump, scheme, not sweeps, source, target, out)
    points = [loopback_point(scheme, options, air, label) for air in airs]

    with open_ledger(out) as ledger:
        ledger.check(points[0])
        if log:
            prepare_log(log)
        if sweeps:
            plan = list(zip(airs, points, strict=True))
            frames = frames_for_a_point(frames, errors)
            _sweep(scheme, options, plan, frames, errors, ledger, log, as_json)
            return
        measuring = Measuring(log) if out or log else None
        with Inbox(target) if target else contextlib.nullcontext() as inbox:
            with dumping(dump) as spool, progress_bar("frames") as progress:
                run = scheme.name, options, airs[0]
                if source and inbox:
                    result = send_file(
                        *run, source, inbox.scratch, repeat or 1, progress, measuring, spool
                    )
                else:
                    result = send_frames(*run, frames or DEFAULT_FRAMES, progress, measuring, spool)
            if measuring:
                row = measured_row(points[0], measuring.figures(), result, source is None)
                ledger.add(row)
                result = with_row(result, row)
            report_link(result, inbox, as_json, target)


def _sweep(
    scheme: Scheme,
    options: Options,
    plan: list[tuple[LoopbackChannel, Point]],
    frames: int,
    errors: int | None,
    ledger: Ledger,
    log: Path | None,
    as_json: bool,
) -> None:
    frames_run = 0
    with point_report(as_json) as report, sweep_progress(scheme.name, len(plan)) as progress:
        for place, (air, point) in enumerate(plan):

            def advance(
                sent: int, total: int, place: int = place, before: int = frames_run
            ) -> None:
                if progress:
                    progress(place + sent / total, before + sent)

            measuring = Measuring(log, errors, f"snr_db={air.snr_db:g}")
            run, total = measure_loopback(
                scheme, options, air, point, frames, measuring, ledger, advance
            )
            frames_run += run.frames if run else 0
            report(total, run)


command = SchemeCommands("loopback", _loopback, link=True)

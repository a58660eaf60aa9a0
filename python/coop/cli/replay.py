# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop replay"""

import contextlib
import warnings
from pathlib import Path

import click

from ..measuring.dump import dumping
from ..measuring.receivers import Measuring, prepare_log
from ..options import Options, resolve
from ..payload import Inbox
from ..recording.dataset import RAW_FORMATS
from ..recording.reader import is_part_of_recording, open_recordings
from ..recording.replay import Replayer, explain_failure, waveform_for
from ..recording.retuning import retuned
from ..recording.sweep import replay_point, sweep_replay
from ..schemes.scheme import Scheme
from ..sweep.grid import parse_levels, variants
from ..sweep.measured import measured_row, open_ledger
from .measuring_flags import (
    check_apart,
    check_dump,
    dump_option,
    measuring_options,
    point_report,
    with_row,
)
from .output import FellShort, print_link_result, progress_bar, sweep_progress
from .payload_flags import check_output, output_option, report_link
from .scheme_commands import Number, SchemeCommands, json_flag, seed_option

_NO_USUAL_CAUSE = (
    "check the signal's level and carrier, and that the sample rate is 2 to 8 times the symbol rate"
    "; for a cheap radio, give --symbol-rate"
)


@click.command()
@click.argument("paths", metavar="RECORDING...", type=Path, nargs=-1, required=True)
@click.option(
    "--format",
    "raw_format",
    type=click.Choice(list(RAW_FORMATS)),
    help="Gives the sample type of raw, little-endian files: 32-bit floats (cf32, fc32), signed "
    "16-bit integers (sc16, ci16), signed 8-bit integers (sc8, ci8) or unsigned 8-bit "
    "integers (cu8).",
)
@click.option(
    "--sample-rate",
    type=Number(1.0, 1e10),
    help="Gives the sample rate of raw files and of numpy arrays, in samples a second.",
)
@click.option(
    "--samples-per-symbol",
    type=Number(2, 8),
    help="Gives the number of samples in a symbol period.  [default: as recorded, or 2]",
)
@click.option(
    "--symbol-rate",
    type=Number(1.0, 1e10),
    help="Gives the symbols a second, for a recording from a cheap radio. The recording is "
    "resampled to twice this rate, and its carrier is searched for over a wide range.",
)
@click.option(
    "--carrier-frequency",
    type=Number(1e5, 1e11),
    help="Gives the carrier frequency in Hz, so that the sample clock's error is corrected too. "
    "It needs --symbol-rate.",
)
@click.option(
    "--ppm",
    type=Number(-200.0, 200.0),
    help="Gives the oscillator's expected error in parts per million, on which the carrier search "
    "is centred. It needs --carrier-frequency.",
)
@click.option(
    "--swap-iq",
    is_flag=True,
    help="Exchanges the in-phase (I) and quadrature (Q) parts, for recordings that have Q first.",
)
@click.option(
    "--snr-db",
    metavar="LIST",
    help="Adds noise to lower the signal-to-noise ratio to each of these values in dB, such as "
    "10,12.5 or 0:20:2 (first:last:step), and measures a point at each.",
)
@seed_option
@output_option
@measuring_options
@dump_option
@json_flag
def _replay(
    scheme: Scheme,
    options: Options,
    paths: tuple[Path, ...],
    raw_format: str | None,
    sample_rate: float | None,
    samples_per_symbol: int | None,
    symbol_rate: float | None,
    carrier_frequency: float | None,
    ppm: float | None,
    swap_iq: bool,
    snr_db: str | None,
    seed: int,
    target: Path | None,
    out: Path | None,
    label: str,
    log: Path | None,
    dump: Path | None,
    as_json: bool,
) -> None:
    """Decode recordings, one for each receiving node and the destination's first.

    A recording is SigMF, raw samples, or a .npy or .npz file with a row for each node.
    Options that are not given are as they were recorded. Repeat any of the scheme's flags to
    compare its values on the same samples.
    """
    levels = [] if snr_db is None else parse_levels("snr_db", snr_db)
    asked = variants(scheme, options, max(len(levels), 1), link=True)
    for given in asked:
        resolve(scheme.options, given, link=True)
    check_output(target, as_json)
    check_apart(out, target)
    check_dump(dump, scheme, not levels and len(asked) == 1, target, out, *paths)
    if dump and is_part_of_recording(dump, paths):
        raise click.UsageError(f"{dump} is a recording: choose another --dump")
    if target and (levels or len(asked) > 1):
        raise click.UsageError("--output takes one run, without added noise or repeated flags")
    if (ppm and not carrier_frequency) or (carrier_frequency and not symbol_rate):
        raise click.UsageError("--ppm needs --carrier-frequency, which needs --symbol-rate")
    if symbol_rate and samples_per_symbol:
        raise click.UsageError("give --symbol-rate or --samples-per-symbol, not both")
    if raw_format and not sample_rate:
        raise click.UsageError("--format needs --sample-rate")
    if target and is_part_of_recording(target, paths):
        raise click.UsageError(f"{target} is a recording: choose another --output")
    with contextlib.ExitStack() as stack:
        recordings = [
            r for path in paths for r in open_recordings(path, stack, raw_format, sample_rate)
        ]
        if swap_iq:
            recordings = [recording.with_iq_swapped() for recording in recordings]
        options, ledger = asked[0], stack.enter_context(open_ledger(out))
        if symbol_rate:
            pattern = scheme.synchronizer(2, waveform_for(scheme, recordings[0], options))
            tuning = 2 * symbol_rate, carrier_frequency or 0, ppm or 0, pattern
            recordings = [retuned(recording, *tuning, stack) for recording in recordings]
        replayer = Replayer(scheme, recordings, options, samples_per_symbol)
        if not replayer.has_code and (target or out or levels or len(asked) > 1):
            raise click.UsageError(
                "these bursts have no code, and so no frames for --output, --out or a sweep: take "
                "their symbols from --dump"
            )
        chosen = [replayer.options(given) for given in asked]
        point = replay_point(replayer, chosen[0], label)
        ledger.check(point)
        if log:
            prepare_log(log)
        if replayer.has_bursts and (levels or len(chosen) > 1):
            points = len(chosen) * max(len(levels), 1)
            with point_report(as_json) as report, sweep_progress(scheme.name, points) as advance:
                for row, run in sweep_replay(
                    replayer, chosen, levels, seed, label, ledger, log, advance
                ):
                    report(row, run)
            return

        inbox = stack.enter_context(Inbox(target)) if target else None
        measuring = Measuring(log) if out or log else None
        with dumping(dump) as spool, progress_bar("samples") as progress:
            scratch = inbox.scratch if inbox else None
            result = replayer.run(chosen[0], scratch, progress, measuring, spool=spool)
        if "uncoded_bursts" in result.details:
            print_link_result(result, as_json)
            return
        if measuring:
            row = measured_row(point, measuring.figures(), result, test_frames=False)
            ledger.add(None if ledger.rows(point) else row)
            result = with_row(result, row)
        cause = None
        if not result.frames_ok:
            cause = explain_failure(scheme, recordings, samples_per_symbol, options)
        if not result.frames:
            report_link(result, None, as_json, target)
            raise FellShort(f"no frame of {scheme.name} was found: {cause or _NO_USUAL_CAUSE}")
        if cause:
            warnings.warn(f"no frame passed its check: {cause}", stacklevel=1)
        report_link(result, inbox, as_json, target)


command = SchemeCommands("replay", _replay, link=True, sweeps=True)

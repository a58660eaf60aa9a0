# SPDX-License-Identifier: GPL-3.0-or-later
"""Measures one point after another in loopback."""

from collections.abc import Callable
from dataclasses import replace

from ..loopback import LoopbackChannel, send_frames
from ..measuring.receivers import Measuring
from ..options import Options, resolve
from ..results import LinkResult
from ..schemes.scheme import Scheme
from .grid import Point
from .measured import Ledger, Remainder, further_seed, link_point, measured_row
from .results import Result


def loopback_point(
    scheme: Scheme, options: Options, air: LoopbackChannel, label: str, **setting: object
) -> Point:
    """Returns the `Point` under which a loopback with `options` and the channel `air` is stored."""
    resolved = resolve(scheme.options, options, link=True)
    stored = {**resolved, "fading": air.fading, "impairments": air.impairments}
    setting = {"evm_db": air.evm_db, **setting}
    return link_point(scheme, stored, "loopback", label, air.snr_db, air.seed, **setting)


def measure_loopback(
    scheme: Scheme,
    options: Options,
    air: LoopbackChannel,
    point: Point,
    frames: int,
    measuring: Measuring,
    ledger: Ledger,
    progress: Callable[[int, int], None],
) -> tuple[LinkResult | None, Result | None]:
    """Runs a loopback until `point` has `frames` frames or enough errors in `ledger`.

    The new counts are added to `ledger` even after an interrupt. It returns the run, or None if
    none was needed, and the point's total. The other arguments are as for `send_frames`.
    """
    rest = ledger.remainder(point, frames, measuring.enough_errors)
    if not rest.frames:
        return None, rest.total(None)
    if air.fading == "static":  # Another seed would be another channel, so the point starts anew.
        rest = Remainder([], frames, measuring.enough_errors)
    measuring.enough_errors = rest.errors
    air = replace(air, seed=further_seed(air.seed, rest.frames_done))
    result = None
    try:
        result = send_frames(scheme.name, options, air, rest.frames, progress, measuring)
    finally:
        row = measured_row(point, measuring.figures(), None if measuring.has_enough else result)
        ledger.add(row, rest.frames_done)
    return result, rest.total(row)

# SPDX-License-Identifier: GPL-3.0-or-later
"""Loopbacks, replays and testbeds, from Python."""

import contextlib
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ..options import Options, parse_number
from ..schemes import find_scheme
from ..sweep.engine import checked
from ..sweep.grid import Levels, several
from ..sweep.results import Results
from ..traffic.endpoints import parse_place

if TYPE_CHECKING:  # The runners load when they are used, which keeps `import coop` quick.
    from .job import Job
    from .runner import Runner

File = str | Path | None
#: One, or one for each user.
Files = File | Sequence[str | Path]


def _job(sources: Files, targets: Files, files: dict[str, File], **numbers: object) -> "Job":
    from .job import Job

    ends = [
        [parse_place(end) if isinstance(end, str) else end for end in several(given) if end]
        for given in (sources, targets)
    ]
    given: dict[str, Any] = {name: checked(name, value) for name, value in numbers.items()}
    given |= {name: Path(file) for name, file in files.items() if file}
    return Job(ends[0], ends[1], measure=True, **given)


def _measure(
    runner: "Runner",
    job: "Job",
    options: Options,
    snr_db: object,
    ebn0_db: object,
    seed: object,
    label: str,
) -> Results:
    from .runner import measure

    levels = None if snr_db is None and ebn0_db is None else Levels.of(snr_db, ebn0_db)
    seeds = [checked("seed", each) for each in several(seed)]
    return Results(measure(runner, runner.plan(options, levels, seeds, str(label)), job))


def loopback(
    scheme: str | type,
    *,
    snr_db: object = None,
    ebn0_db: object = None,
    frames: float | str | None = None,
    errors: float | str | None = None,
    seconds: float | str | None = None,
    seed: object = 0,
    input: Files = None,
    output: Files = None,
    repeat: int | None = None,
    out: File = None,
    label: str = "",
    log: File = None,
    dump: File = None,
    **options: object,
) -> Results:
    """Runs a scheme's nodes in one flowgraph as `gr_coop loopback` does, and returns `Results`.

    The arguments are the command's flags, and sweep as those of `simulate` do. `options` are the
    scheme's, and `impairments`, `fading` and `evm_db`. A result's `run` has the nodes' figures.
    It raises `FellShort` if the file `input` does not reach `output` whole. With several
    users, those two are lists.
    """
    from .loopback import Loopback

    files = {"out": out, "log": log, "dump": dump}
    job = _job(input, output, files, frames=frames, errors=errors, seconds=seconds, repeat=repeat)
    return _measure(Loopback(find_scheme(scheme)), job, options, snr_db, ebn0_db, seed, label)


def replay(
    scheme: str | type,
    recordings: Any,
    *,
    format: str | None = None,
    sample_rate: float | str | None = None,
    samples_per_symbol: int | None = None,
    symbol_rate: float | str | None = None,
    carrier_frequency: float | str | None = None,
    ppm: float | None = None,
    swap_iq: bool = False,
    snr_db: object = None,
    ebn0_db: object = None,
    seed: object = 0,
    output: Files = None,
    out: File = None,
    label: str = "",
    log: File = None,
    dump: File = None,
    **options: object,
) -> Results:
    """Decodes recordings as `gr_coop replay` does, and returns `Results`.

    `recordings` is a path, a complex array with a row for each node, or a list of those. The other
    arguments are the command's flags, and sweep as those of `simulate` do. It raises `FellShort`,
    with the likely cause, if it finds no frame.
    """
    from ..recording.reader import LIMITS, Reading
    from .replay import Replay

    numbers = zip(
        LIMITS, (sample_rate, samples_per_symbol, symbol_rate, carrier_frequency, ppm), strict=True
    )
    given: dict[str, Any] = {k: parse_number(k, v, *LIMITS[k]) for k, v in numbers if v is not None}
    listed = [recordings] if isinstance(recordings, str | Path | np.ndarray) else recordings
    sources = [Path(each) if isinstance(each, str | Path) else np.asarray(each) for each in listed]
    job = _job(
        None,
        [Path(file) for file in several(output) if file],
        {"out": out, "log": log, "dump": dump},
    )
    with contextlib.ExitStack() as stack:
        runner = Replay(
            find_scheme(scheme), sources, Reading(format, swap_iq=swap_iq, **given), stack
        )
        return _measure(runner, job, options, snr_db, ebn0_db, seed, label)


def testbed(
    file: str | Path,
    *,
    virtual: bool = False,
    paced: bool = False,
    snr_db: object = None,
    ebn0_db: object = None,
    frames: float | str | None = None,
    errors: float | str | None = None,
    seconds: float | str | None = None,
    seed: object = None,
    input: Files = None,
    output: Files = None,
    repeat: int | None = None,
    record: File = None,
    out: File = None,
    label: str = "",
    log: File = None,
    dump: File = None,
    **options: object,
) -> Results:
    """Runs the nodes of a testbed `file` as `gr_coop testbed` does, and returns `Results`.

    Without `virtual` it transmits on real radios. The arguments are the command's flags, and sweep
    as those of `simulate` do. `options` replace the file's, and may include `transmit_gain`.
    """
    from .testbed import OnRadios

    files = {"out": out, "log": log, "dump": dump, "record": record}
    job = _job(input, output, files, frames=frames, errors=errors, seconds=seconds, repeat=repeat)
    runner = OnRadios(Path(file), virtual, paced, job.traffic)
    return _measure(runner, job, options, snr_db, ebn0_db, seed, label)

# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes a row of results from what the nodes of a link measured."""

import hashlib
import math
import warnings
from collections.abc import Sequence
from dataclasses import replace

from ..options import Options
from ..schemes.topology import user_measure
from ..status import Figures
from .counts import Counts
from .fades import measured_fades
from .grid import Experiment, Point, link_ebn0_offset_db
from .outcome import LinkResult
from .results import Result


def link_point(
    experiment: Experiment,
    options: Options,
    level: str,
    snr_db: float,
    seed: int,
    **setting: object,
) -> Point:
    """Returns the `Point` of an `experiment` on a link, which really runs with `options`.

    `level` is a key of `RUN_LEVELS`. `setting` has what else was set, such as the transmit gain. A
    setting that is None is left out.
    """
    words = [
        f"{name}={value:.9g}" if isinstance(value, float) else f"{name}={value}"
        for name, value in setting.items()
        if value is not None
    ]
    ebn0_db = snr_db - link_ebn0_offset_db(experiment.scheme, options)
    more = {"level": level, "setting": " ".join(words), "axis": experiment.axis}
    return Point.of(
        experiment.scheme.name, options, snr_db, seed, ebn0_db, experiment.label, **more
    )


def further_seed(seed: int, frames_done: int) -> int:
    """Returns a seed that gives new fading to a point that resumes after `frames_done` frames."""
    digest = hashlib.sha256(f"{seed} {frames_done}".encode()).digest()
    return int.from_bytes(digest[:4], "little") if frames_done else seed


def counts_of(figures: Figures, result: LinkResult | None) -> Counts:
    """Returns a run's counts from the destination's `figures`.

    Give the run's `result` too if all that was sent has had time to arrive. Only that shows the
    frames before the first detected burst and after the last, and the size of a missed burst.
    """
    if not figures.get("frames"):
        frames, errors = (result.frames, result.frame_errors) if result else (0, 0)
        variance = errors * (1 - errors / max(frames, 1))
        return Counts(frames, errors, bursts=frames, frame_error_variance=variance)
    frames, bursts, bits = (int(figures[name]) for name in ("frames", "bursts", "bits"))
    unheard = max(result.frames - frames, -int(figures["frame_errors"])) if result else 0
    unheard_bits, unheard_bursts = (
        unheard * bits // frames,
        max(round(unheard * bursts / frames), 0),
    )
    # The variance of a count of bursts is largest when half of them are heard.
    lost = unheard_bursts * bursts / (bursts + unheard_bursts)
    return Counts(
        frames + unheard,
        int(figures["frame_errors"]) + unheard,
        bits + unheard_bits,
        max(int(figures["bit_errors"]) + unheard_bits // 2, 0),
        bursts=min(bursts + unheard_bursts, frames + unheard),
        frame_error_variance=figures["frame_error_variance"] + lost * (frames / bursts) ** 2,
        bit_error_variance=figures["bit_error_variance"] + lost * (bits / bursts / 2) ** 2,
    )


def measured_row(
    point: Point,
    nodes: Sequence[Figures],
    relays: int,
    run: LinkResult,
    whole: bool,
    test_frames: bool,
) -> Result:
    """Returns the result of a `run` of `point`, from the figures of its `nodes` on this host.

    Those are the destination's, and then any of its `relays`'. `whole` says that all that was sent
    has had time to arrive, and `test_frames` that it was the random frames. A loopback's point
    keeps the SNR that was set, and any other takes the measured.
    """
    figures = nodes[0] if nodes else {}
    counts, snr_db = counts_of(figures, run if whole else None), figures.get("snr_db")
    counts = replace(counts, cpu_seconds=run.cpu_seconds, fades=measured_fades(point, figures))
    if not counts.frames:
        return Result(point, counts)
    sums = _user_sums(run, counts.frames)
    if (shed := run.details.get("shed_share")) is not None:
        sums["shed_share"] = shed * counts.frames, shed**2 * counts.frames
    counts = replace(counts, sums=sums)
    if not test_frames and counts.frame_errors == counts.frames:
        counts = replace(counts, bits=0, bit_errors=0, bit_error_variance=0.0)
    if point.level != "loopback":
        if snr_db is None:
            where = f" at {point.setting}" if point.setting else ""
            warnings.warn(f"no burst was heard{where}, so there is no SNR to store", stacklevel=1)
            return Result(replace(point, snr_db=math.nan, ebn0_db=math.nan), counts)
        snr_db = round(snr_db, 2)
        point = replace(point, snr_db=snr_db, ebn0_db=point.ebn0_db + snr_db - point.snr_db)
    # A relay that runs here has measured itself, and also in the bursts that went unused.
    own = nodes[1:] if len(nodes) == relays + 1 else [{}] * relays
    snrs_db = [
        _rounded(node.get("snr_db", figures.get(f"relay_snr_db_{place}")))
        for place, node in enumerate(own)
    ]
    known = [each for each in snrs_db if each is not None]
    shares = [figures.get(f"relayed_{place}", 0) / counts.bursts for place in range(relays)]
    return Result(
        point,
        counts,
        measured_snr_db=_rounded(snr_db),
        relay_snr_db=_rounded(sum(known) / len(known)) if known else None,
        goodput_bps=round(run.details.get("goodput_bps", 0)) or None,
        relay_shares=[round(min(share, 1), 4) for share in shares if "bursts" in figures],
        relay_snrs_db=snrs_db if known else [],
        conference_bits_per_sample=_rounded(run.conference_bits_per_sample),
    )


def _user_sums(run: LinkResult, frames: int) -> dict[str, tuple[float, float]]:
    """As a trial's measures, whose means over all `frames` are each user's own figures."""
    sums = {}
    for number, user in enumerate(run.users if len(run.users) > 1 else (), 1):
        if user["frames"]:
            errors, goodput = user["fer"] * frames, user["goodput_bps"]
            sums[user_measure(number, "fer")] = errors, errors * run.frames / user["frames"]
            sums[user_measure(number, "goodput_bps")] = goodput * frames, goodput**2 * frames
    return sums


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 2)

# SPDX-License-Identifier: GPL-3.0-or-later
"""A study file: the sweeps of one figure or table, and what is claimed about them."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..files.toml import Table, read_table
from ..options import CONVENTIONS, OptionError, Options, suggestion
from ..plugins.loading import beside
from ..schemes import SCHEMES, scheme_in
from ..schemes.scheme import Scheme
from ..sweep.curves import CONFERENCE_BITS
from ..sweep.engine import LIMITS, Stop
from ..sweep.grid import Levels, Point, make_points
from ..sweep.levels import MAX_POINTS
from .claims import Claim, read_claim

VERSION = 2
_AXES = ("snr_db", "ebn0_db")
_STOPS = ("frames", "errors", "seconds")
_SHOWN = ("title", "caption", "metric", "x", "x_name", "y_name", "exhibit")


@dataclass(frozen=True)
class Study:
    """The contents of a study file: the `points` to simulate, how to draw them, and the `claims`.

    The figure shows `metric` against `x`, on axes named `y_name` and `x_name`.
    """

    name: str
    scheme: Scheme
    title: str
    caption: str
    metric: str
    x: str
    x_name: str
    y_name: str
    exhibit: str  #: the scheme's function that shows it, if curves do not
    points: list[Point]
    limits: dict[str, float | None]  #: frames, errors and seconds
    claims: list[Claim]

    @property
    def stop(self) -> Stop:
        """The limits on frames, errors and seconds that end each point."""
        return Stop.of(self.limits["frames"], self.limits["errors"], self.limits["seconds"])


def find_studies(name: str | None) -> list[Path]:
    """Returns the paths of the study files that `name` selects.

    `name` is a scheme, one study such as `virtual-mimo/figure-4`, a user's file, or None for all
    the built-in studies.
    """
    folder = Path(__file__).parent
    ours = {
        f"{scheme}/{path.stem}": path
        for scheme in SCHEMES
        for path in sorted((folder / scheme).glob("*.toml"))
    }
    if found := [path for key, path in ours.items() if name in (None, key, key.split("/")[0])]:
        return found
    if name and (name.endswith(".toml") or Path(name).is_file()):
        return [Path(name)]
    raise ValueError(f"there is no study {name!r}: {suggestion(name or '', [*SCHEMES, *ours])}")


def read_study(
    path: Path,
    quick: bool = False,
    options: Options | None = None,
    levels: Levels | None = None,
    seeds: list[int] | None = None,
) -> Study:
    """Reads and checks the study file `path`. With `quick`, its points have fewer frames.

    `options`, `levels` and `seeds` replace the file's own, if they are given.
    """
    top = read_table(
        path,
        VERSION,
        ("scheme", "seed", "options", "curves", "claims", "quick", *_AXES, *_STOPS, *_SHOWN),
    )
    scheme = scheme_in(top)
    declared = [option.name for option in scheme.options]
    brief = top.table("quick").allow(_STOPS)
    limits: dict[str, float | None] = {}
    for key in _STOPS:
        full, short = (t.number(key, *LIMITS[key]) if key in t else None for t in (top, brief))
        limits[key] = short if quick and key in brief else full
    if quick and "frames" not in brief:
        limits["frames"] = min(limits["frames"] or 2000, 2000)
    seeds = seeds or [int(seed) for seed in top.numbers("seed", *LIMITS["seed"])] or [0]

    common = top.table("options").allow(declared).values
    if top.number("version", 1, VERSION, default=1) == 1 and CONVENTIONS in scheme.options:
        common = {CONVENTIONS.name: "paper", **common}  # Version 1 had no others.
    curves = [curve.allow(("label", "scheme", "options", *_AXES)) for curve in top.tables("curves")]
    exhibit = top.text("exhibit", "")
    points: list[Point] = []
    axis = "snr_db"
    for curve in curves or ([] if exhibit else [Table(path, "", {})]):
        # A curve of another scheme has none of the common options.
        its = scheme_in(curve) if "scheme" in curve else scheme
        own = curve.table("options").allow(option.name for option in its.options).values
        with naming(path, options or {}):
            source = curve if any(name in curve for name in _AXES) else top
            if not levels and sum(name in source for name in _AXES) != 1:
                raise ValueError("it needs either snr_db or ebn0_db")
            chosen = levels or Levels.of(*(source.values.get(name) for name in _AXES))
            written = {
                k: beside(path.parent, v)
                for k, v in {**(common if its is scheme else {}), **own}.items()
            }
            points += make_points(
                its, {**written, **(options or {})}, chosen, seeds, curve.text("label", "")
            )
        axis = chosen.axis
        if len(points) > MAX_POINTS:
            raise ValueError(f"{path} has more than {MAX_POINTS:,} points: split it")

    shown: dict[str, Any] = {key: top.text(key, "") for key in _SHOWN}
    shown |= {"title": shown["title"] or path.stem, "metric": shown["metric"].lower() or "fer"}
    shown["x"] = top.choice("x", [*_AXES, CONFERENCE_BITS, *declared], axis)
    labels = list(dict.fromkeys(point.label for point in points))
    claims = [
        read_claim(table, labels, shown["metric"], shown["x"]) for table in top.tables("claims")
    ]
    ours = path.parent.parent == Path(__file__).parent
    name = f"{scheme.name}/{path.stem}" if ours else path.stem
    return Study(name, scheme, points=points, limits=limits, claims=claims, **shown)


@contextlib.contextmanager
def naming(path: Path, flags: Options) -> Iterator[None]:
    """Puts `path` before the message of a `ValueError`, unless one of the `flags` caused it."""
    try:
        yield
    except ValueError as error:
        if (isinstance(error, OptionError) and error.name in flags) or str(path) in str(error):
            raise
        raise ValueError(f"{path}: {error}") from None

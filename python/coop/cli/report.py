# SPDX-License-Identifier: GPL-3.0-or-later
"""Prints the results of a sweep, at any level."""

import contextlib
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ..files.transfer import STANDARD
from ..options import follows_paper
from ..studies.exhibit import describe
from ..sweep import columns
from ..sweep.grid import Levels
from ..sweep.results import Result, Results
from .output import finite, print_json, print_link_result, print_table
from .status_view import print_status


@dataclass
class Report:
    """Prints JSON as each result comes, or else tables at the end of a `with` statement."""

    as_json: bool
    target_fer: float | None
    target_ber: float | None
    axis: str = "snr_db"
    #: Whether a single run is shown with a table of its nodes.
    shows_nodes: bool = False
    #: Whether standard output carries a file, so that all goes to standard error.
    streams: bool = False
    _results: list[Result] = field(default_factory=list)

    @classmethod
    def of(
        cls, flags: dict[str, Any], levels: Levels | None, shows_nodes: bool = False
    ) -> "Report":
        """Takes its own flags out of a command's `flags`."""
        streams = STANDARD in flags.get("targets", ())
        if streams and flags["as_json"]:
            raise ValueError("--output - and --json cannot share standard output")
        own = [flags.pop(name) for name in ("as_json", "target_fer", "target_ber")]
        return cls(
            own[0], own[1], own[2], levels.axis if levels else "snr_db", shows_nodes, streams
        )

    def add(self, results: Iterator[Result]) -> None:
        """Takes all of `results`."""
        for result in results:
            self._results.append(result)
            if self.as_json:
                print_json(result.to_json())

    def __enter__(self) -> "Report":
        return self

    def __exit__(self, kind: object, failure: BaseException | None, trace: object) -> None:
        with contextlib.redirect_stdout(sys.stderr if self.streams else sys.stdout):
            only = self._results[0] if len(self._results) == 1 else None
            targeted = self.target_fer or self.target_ber
            if only and only.run and only.counts.frames in (0, only.run.frames) and not targeted:
                if not self.as_json:
                    if self.shows_nodes:
                        print_status(only.run.details["nodes"])
                    print_link_result(only.run, only.measured_snr_db)
                return
            for curve in Results(r for r in self._results if r.is_point).curves(self.axis):
                self._print(curve)

    def _print(self, curve: Results) -> None:
        if not self.as_json:
            shown = columns.figures(curve)
            print_table(list(shown), zip(*shown.values(), strict=True), curve.label)
        for metric, rate in ("fer", self.target_fer), ("ber", self.target_ber):
            if not rate:
                continue
            level, point, axis = curve.level_at(rate, metric, self.axis), curve[0].point, self.axis
            if self.as_json:
                record = {
                    "scheme": point.scheme,
                    "options": point.options,
                    f"target_{metric}": rate,
                }
                print_json(
                    record
                    | {axis: finite(level.value), f"{axis}_interval": list(map(finite, level[1:]))}
                )
            else:
                papers = "The paper's " * follows_paper(point.options)
                name = "SNR" if axis == "snr_db" else f"{papers}Eb/N0"
                print(f"{name} for {metric.upper()} {rate:g}: {describe(level, 'dB')}")
        if not self.as_json:
            print()

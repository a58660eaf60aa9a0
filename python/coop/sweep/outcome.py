# SPDX-License-Identifier: GPL-3.0-or-later
"""The outcome of one run of a link."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..status import ByteRange


@dataclass(frozen=True)
class LinkResult:
    """The outcome of one run of a loopback, a testbed or a replay.

    `frames` were sent and `frames_ok` were delivered. The destination received `samples` samples,
    and the run took `cpu_seconds` of processor time. `conference_bits_per_sample` is the size of
    all the relays' messages, in bits for each sample that they forwarded. `missing` lists the
    ranges of a file's bytes that did not arrive, and `details` has further figures by name.
    """

    frames: int
    frames_ok: int
    samples: int  #: at the destination
    cpu_seconds: float
    conference_bits_per_sample: float | None = None
    missing: list[ByteRange] = field(default_factory=list)  #: of a file
    details: dict[str, Any] = field(default_factory=dict)  #: further keys of the JSON
    finished: bool = True  #: or else it was interrupted

    @property
    def frame_errors(self) -> int:
        """The number of frames that failed their cyclic redundancy check (CRC) or were missed."""
        return self.frames - self.frames_ok

    @property
    def fer(self) -> float | None:
        """The frame error rate, or None if no frame was sent."""
        return self.frame_errors / self.frames if self.frames else None

    @property
    def users(self) -> list[dict[str, Any]]:
        """Each user's figures, such as `frames_ok` and `missing`. A lone source counts as one."""
        whole = {"frames": self.frames, "frames_ok": self.frames_ok, "missing": self.missing}
        return list(self.details.get("users") or [self.details | whole])

    def to_json(self) -> dict[str, Any]:
        """Returns the result as the dictionary that `--json` prints."""
        names = ["frames", "frames_ok", "frame_errors", "fer", "samples", "cpu_seconds"]
        names += [name for name in ("conference_bits_per_sample", "missing") if getattr(self, name)]
        return {name: getattr(self, name) for name in names} | self.details


def describe_gaps(
    missing: Sequence[ByteRange], partial: Path | None, retransmitted: bool = False
) -> str:
    """Returns one line that names the `missing` byte ranges of a file, and what to try.

    `partial` is where the rest was kept, and `retransmitted` says that retransmission was on.
    """
    shown = 12
    ranges = [
        f"{first}-{'end' if end is None else end - 1}" for first, end in missing if end != first
    ]
    more = (
        f" and {len(ranges) - shown} more ranges (--json lists all)" if len(ranges) > shown else ""
    )
    what = (
        f"missing bytes {', '.join(ranges[:shown])}{more}"
        if ranges
        else "the check at its end is missing"
    )
    kept = f" What arrived is in {partial}." if partial else ""
    mend = "Raise the SNR or --repeat, or use --retransmit."
    if retransmitted:
        mend = "The source gave up: check the SNR and the conference link."
    return f"the file did not arrive whole: {what}. {mend}{kept}"

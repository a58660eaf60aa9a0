# SPDX-License-Identifier: GPL-3.0-or-later
"""What a run of a link comes to."""

from dataclasses import dataclass, field
from typing import Any

#: The first byte and the one after the last. None is the end of a file whose size never came.
ByteRange = tuple[int, int | None]


@dataclass(frozen=True)
class LinkResult:
    frames: int
    frames_ok: int
    samples: int  #: at the destination
    cpu_seconds: float
    conference_bits_per_sample: float | None = None
    missing: list[ByteRange] = field(default_factory=list)  #: of a file
    details: dict[str, Any] = field(default_factory=dict)  #: further keys of the JSON

    @property
    def frame_errors(self) -> int:
        """Frames that failed their CRC or were missed."""
        return self.frames - self.frames_ok

    @property
    def fer(self) -> float | None:
        return self.frame_errors / self.frames if self.frames else None

    def to_json(self) -> dict[str, Any]:
        names = ["frames", "frames_ok", "frame_errors", "fer", "samples", "cpu_seconds"]
        names += [name for name in ("conference_bits_per_sample", "missing") if getattr(self, name)]
        return {name: getattr(self, name) for name in names} | self.details

# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens recordings by any name that users have for them."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..options import Option
from .archive import ARCHIVE_ERRORS, Member, open_archive
from .arrays import SUFFIXES, from_array, open_arrays
from .dataset import RAW_FORMATS, Recording, component_type, file_identity, raw_recording
from .sigmf import COLLECTION, DATA, META, read_collection, read_sigmf
from .wav import is_wav, read_wav

_ARCHIVES = (".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip")
_PLAIN_ARCHIVES = (".zip", ".tar", ".tgz", ".tar.gz", ".tar.xz", ".tar.bz2")


#: The numbers that a `Reading` takes, with their limits.
LIMITS: dict[str, tuple[float, float]] = {
    "sample_rate": (1.0, 1e10),
    "samples_per_symbol": (2, 8),
    "symbol_rate": (1.0, 1e10),
    "carrier_frequency": (1e5, 1e11),
    "ppm": (-200.0, 200.0),
}


@dataclass(frozen=True)
class Reading:
    """What a user says of recordings, as the flags of `replay` with these names do."""

    format: str | None = None
    sample_rate: float | None = None
    samples_per_symbol: int | None = None
    symbol_rate: float | None = None
    carrier_frequency: float | None = None
    ppm: float | None = None
    swap_iq: bool = False

    def open(self, sources: Sequence[Any], stack: contextlib.ExitStack) -> list[Recording]:
        """Returns the recordings in `sources`, which are paths or arrays. `stack` closes them."""
        if (self.ppm or self.carrier_frequency) and not self.symbol_rate:
            raise ValueError("--ppm and --carrier-frequency need --symbol-rate")
        if self.symbol_rate and self.samples_per_symbol:
            raise ValueError("give --symbol-rate or --samples-per-symbol, not both")
        if not sources:
            raise ValueError("there is no recording to replay")
        raw = self.format and str(Option("format", "", "", tuple(RAW_FORMATS)).parse(self.format))
        recordings: list[Recording] = []
        for source in sources:
            if isinstance(source, Path):
                recordings += open_recordings(source, stack, raw, self.sample_rate)
            else:
                recordings += from_array("the array", source, stack, self.sample_rate)
        return [self._as_told(each, raw) for each in recordings]

    def _as_told(self, recording: Recording, raw: str | None) -> Recording:
        """What the user says fills in what a file does not say, and may not contradict it."""
        own_rate, rate = recording.sample_rate, self.sample_rate
        if own_rate and rate and abs(own_rate / rate - 1) > 1e-6:
            raise ValueError(f"{recording.name} has a sample rate of {own_rate:g}, not {rate:g}")
        if raw and recording.component != component_type(RAW_FORMATS[raw]):
            raise ValueError(f"{recording.name} says that it is not {raw}: leave out --format")
        recording = replace(recording, sample_rate=own_rate or rate)
        return recording.with_iq_swapped() if self.swap_iq else recording

    def carrier_of(self, recordings: Sequence[Recording]) -> float:
        """Returns the signal's carrier in Hz: as it is given or as recorded, or else 0."""
        tunings = [each.frequency for each in recordings if each.frequency]
        if self.carrier_frequency:
            return self.carrier_frequency
        if tunings and max(tunings) - min(tunings) > 1e-6 * max(tunings):
            tuned = f"{min(tunings) / 1e6:g} and {max(tunings) / 1e6:g} MHz"
            mend = "give --carrier-frequency and --symbol-rate"
            raise ValueError(f"the recordings were tuned to {tuned}: {mend}")
        if self.ppm and not tunings:
            raise ValueError("--ppm needs --carrier-frequency, since no recording has a frequency")
        return min(tunings, default=0)


def open_recordings(
    path: Path,
    stack: contextlib.ExitStack,
    raw_format: str | None = None,
    sample_rate: float | None = None,
) -> list[Recording]:
    """Opens the recording at `path`, or all the recordings in that archive, folder or array.

    A file of raw samples needs `raw_format`, a key of `RAW_FORMATS`, and `sample_rate` in samples a
    second. `stack` closes the files.
    """

    def from_disk(name: str) -> Member:
        if not Path(name).is_file():
            raise ValueError(
                f"{name} is {'not a regular file' if Path(name).exists() else 'missing'}"
            )
        file = stack.enter_context(Path(name).open("rb"))  # noqa: SIM115
        return Member(file, 0, Path(name).stat().st_size, file_identity(file))

    stem = str(path).removesuffix(META).removesuffix(DATA).removesuffix(".")
    archive = next(
        (
            p
            for s in ("", *_ARCHIVES)
            if (p := Path(f"{path}{s}")).name.endswith(_ARCHIVES) and p.is_file()
        ),
        None,
    )
    try:
        if path.suffix.lower() in SUFFIXES and path.is_file():
            return open_arrays(path, stack, sample_rate)
        if path.is_file() and path.name.endswith(COLLECTION):
            return read_collection(str(path), from_disk)
        if path.is_file() and is_wav(file := from_disk(str(path)).file):
            return [read_wav(path, file)]
        if path.is_file() and path.name.lower().endswith(_PLAIN_ARCHIVES):
            archive = path
        if raw_format and path.is_file() and archive != path and not path.name.endswith(META):
            if not sample_rate:
                raise ValueError("--format needs --sample-rate")
            return [raw_recording(str(path), from_disk(str(path)).file, raw_format, sample_rate)]
        if archive == path or (archive and not Path(stem + META).exists()):
            names, opener = open_archive(archive, stack)
        elif path.is_dir() and not Path(stem + META).exists():
            names, opener = [str(p) for p in path.iterdir()], from_disk
        elif Path(stem + META).exists():
            names, opener = [stem + META], from_disk
        elif path.is_file():
            mend = "for raw samples, give --format and --sample-rate"
            raise ValueError(f"there is no {Path(stem).name}{META}: {mend}")
        else:
            raise ValueError("there is no such recording")
        if metas := sorted(
            name for name in names if name.endswith(META) and not Path(name).name.startswith("._")
        ):
            return [read_sigmf(name, opener) for name in metas]
        raise ValueError(f"it holds no {META} file")
    except (ValueError, *ARCHIVE_ERRORS) as error:
        cause = str(error).partition("\n")[0].rstrip(":") or "it is cut short"
        raise ValueError(f"cannot replay {path}: {cause}") from None


def is_part_of_recording(file: Path, named: Sequence[Path]) -> bool:
    """Tells whether `file` exists, and has a SigMF name or is one of the `named` recordings."""
    return file.is_file() and (
        file.name.endswith((META, DATA, *_ARCHIVES))
        or any(path.exists() and file.samefile(path) for path in named)
    )

# SPDX-License-Identifier: GPL-3.0-or-later
"""One file for a bug report: the doctor's findings, versions, the testbed and short recordings."""

import contextlib
import json
import platform
import zipfile
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

from ..sweep.identity import software
from .findings import Finding

VERSION = 1
#: Of each recording: 0.13 s at 2 Msample/s, which is 2 MB.
_SAMPLES, _SAMPLE_BYTES = 1 << 18, 8


def _excerpt(meta_file: Path) -> tuple[str, bytes]:
    """From just before the first burst, if there is one."""
    meta = json.loads(meta_file.read_text())
    first = max(min((a["core:sample_start"] for a in meta["annotations"]), default=0) - 4096, 0)
    with meta_file.with_suffix(".sigmf-data").open("rb") as data:
        data.seek(first * _SAMPLE_BYTES)
        samples = data.read(_SAMPLES * _SAMPLE_BYTES)
    meta |= {"captures": [{"core:sample_start": 0}], "annotations": []}
    return json.dumps(meta, indent=1), samples


def write_report(
    file: Path, findings: Sequence[Finding], testbed: Path | None, recordings: Path
) -> None:
    """Writes the ZIP archive `file`. A key file is only named in the `testbed`, and is not read."""
    about = {
        "version": VERSION,
        "software": software(),
        "system": platform.platform(),
        "packages": dict(sorted((str(d.name), d.version) for d in metadata.distributions())),
        "findings": list(map(vars, findings)),
    }
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.writestr("report.json", json.dumps(about, indent=1))
        if testbed:
            archive.write(testbed, "testbed.toml")
        for meta_file in sorted(recordings.glob("*/*.sigmf-meta")):
            name = meta_file.relative_to(recordings)
            with contextlib.suppress(ValueError, KeyError, OSError):  # Its node was killed.
                meta, samples = _excerpt(meta_file)
                archive.writestr(str(name), meta)
                archive.writestr(str(name.with_suffix(".sigmf-data")), samples)

# SPDX-License-Identifier: GPL-3.0-or-later
"""The code that counts a point. Rows are reused and pooled only where that is the same."""

import functools
import hashlib
from pathlib import Path

from .. import coop_python
from ..plugins.loading import is_opaque
from .grid import Point


@functools.cache
def software() -> str:
    """Returns gr-coop's version, with a digest of its C++ and its Python."""
    package = Path(__file__).resolve().parents[1]
    digest = hashlib.sha256(coop_python.source_id.encode())
    for file in sorted(package.rglob("*.py")):
        if file.with_name("__init__.py").exists():  # An install also has the examples.
            digest.update(file.read_bytes())
    return f"gr-coop {coop_python.__version__}+{digest.hexdigest()[:10]}"


def opaque_plugins(point: Point) -> list[str]:
    """Returns the classes of those plug-ins of `point` that may depend on more than they show."""
    values = point.scheme, *point.options.values()
    return [value.partition("@")[0] for value in values if is_opaque(value)]


def software_for(point: Point, run: str) -> str:
    """Returns what counts `point` in this `run`. No other run can be shown to have its plug-ins."""
    return f"{software()}, run {run}" if opaque_plugins(point) else software()

# SPDX-License-Identifier: GPL-3.0-or-later
"""What a check of the install or of a radio found."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    """What one `check` has `found`, and in `mend` what to do if that is a fault."""

    check: str
    found: str
    mend: str = ""  #: empty if all is well


def judge(check: str, found: str, good: bool, mend: str) -> Finding:
    """Returns the `Finding` of a `check`, which carries the advice `mend` unless it is `good`."""
    return Finding(check, found, "" if good else mend)

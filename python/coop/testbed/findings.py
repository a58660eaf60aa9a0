# SPDX-License-Identifier: GPL-3.0-or-later
"""What a check of the install or of a radio found."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    check: str
    found: str
    mend: str = ""  #: empty if all is well


def judge(check: str, found: str, good: bool, mend: str) -> Finding:
    return Finding(check, found, "" if good else mend)

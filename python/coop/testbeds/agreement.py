# SPDX-License-Identifier: GPL-3.0-or-later
"""Tells whether two linked nodes were set up alike. Each sends the other its settings."""

import json
from collections.abc import Iterator
from typing import Any

from .config import Testbed


def _settings(testbed: Testbed) -> dict[str, Any]:
    options = {
        option.name: testbed.options[option.name]
        for option in testbed.scheme.options
        if option.name in testbed.options and not option.of_the_channel
    }
    return {
        "scheme": testbed.scheme_name,
        "carrier": testbed.carrier,
        "symbol_rate": testbed.sample_rate / testbed.samples_per_symbol,
        "clock_sync": testbed.clock_sync,
    } | options


def describe(testbed: Testbed) -> str:
    """Returns the settings of `testbed` as the JSON text that a node gives to its peers."""
    return json.dumps(_settings(testbed))


def differences(testbed: Testbed, description: bytes) -> Iterator[str]:
    """Yields a phrase for each setting in a peer's `description` that differs from `testbed`.

    Settings that only one side knows are skipped, since the peer may run another release.
    """
    try:
        theirs = json.loads(description)
    except (ValueError, RecursionError):
        return
    for name, own in json.loads(describe(testbed)).items():
        if isinstance(theirs, dict) and theirs.get(name, own) != own:
            yield f"{name} = {json.dumps(theirs[name])[:80]}, not {json.dumps(own)}"
            if name == "scheme":
                return

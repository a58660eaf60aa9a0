# SPDX-License-Identifier: GPL-3.0-or-later
"""The checks that a radio offers each of a node's settings, and that it took them."""

from collections.abc import Sequence

from ..testbeds.config import Node, Testbed


class SettingChecks:
    """Checks the settings of `node` against its radio.

    Each check raises a `ValueError` that names the key, and what the radio has instead.
    """

    def __init__(self, testbed: Testbed, node: Node) -> None:
        self._testbed, self._node = testbed, node

    def refusal(self, key: str, wanted: object, offered: object) -> ValueError:
        """Returns the error for a `key` set to `wanted`, where the radio has only `offered`."""
        path, name = self._testbed.path, self._node.name
        return ValueError(f"{path}: {key} is {wanted}, but the radio of {name} has {offered}")

    def among(self, key: str, wanted: str, offered: Sequence[str]) -> None:
        """Checks that the `wanted` value of `key` is one of those `offered`."""
        if wanted not in offered:
            raise self.refusal(key, wanted, ", ".join(offered) or "none")

    def within(self, key: str, wanted: float, low: float, high: float, unit: str) -> None:
        """Checks that the `wanted` value of `key` is from `low` to `high`, all in `unit`."""
        if not low <= wanted <= high:
            raise self.refusal(key, f"{wanted:g}", f"{low:g} to {high:g} {unit}")

    def carrier(self, tuned: float) -> None:
        """Checks that the frequency `tuned`, in Hz, is within 100 Hz of the testbed's carrier."""
        if abs(tuned - (wanted := self._testbed.carrier or 0)) > 100:
            raise self.refusal("carrier", f"{wanted:g}", f"{tuned:g} nearest to it")

    def rate(self, taken: float) -> None:
        """Checks that the sample rate `taken` is the one asked for, since radios round it."""
        wanted = self._testbed.rate_of(self._node)
        if abs(taken / wanted - 1) > 1e-6:
            mend = "2.5 MHz suits the B2xx, N2xx, N3xx and X3xx"
            if self._node.driver == "soapy":
                mend = f"Give nodes.{self._node.name} a sample_rate of its own"
            raise self.refusal("sample_rate", f"{wanted:g}", f"{taken:.9g} nearest to it. {mend}")

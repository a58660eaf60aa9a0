# SPDX-License-Identifier: GPL-3.0-or-later
"""What a radio is to be set to, and the checks that it offers and takes each setting."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..testbeds.config import Node, Testbed
from ..testbeds.hardware import COMMON_RATE, passband, usual_lo_offset


@dataclass(frozen=True)
class Setup:
    """The radio of `node`, in a testbed or in a flowgraph, with its `carrier` and `rate` in Hz.

    Each check raises a `ValueError` that names the key, and what the radio has instead.
    """

    node: Node
    carrier: float
    rate: float
    samples_per_symbol: int = 2
    transmit_channels: int = 0
    file: str = ""  #: the testbed's
    prompt: bool = True  #: whether delay matters, as for packets and for feedback

    @classmethod
    def of(cls, testbed: Testbed, node: Node) -> "Setup":
        """Returns that of a testbed's `node`."""
        sizes = testbed.samples_per_symbol, testbed.transmit_channels(node)
        tuning = testbed.carrier or 0, testbed.rate_of(node)
        prompt = bool(testbed.traffic) or testbed.topology.needs_reports(testbed.options)
        return cls(node, *tuning, *sizes, str(testbed.path), prompt)

    def key(self, name: str) -> str:
        """Returns the words for the node's setting `name`."""
        if not self.file:
            return name
        table = f"nodes.{self.node.name}"
        return f"the {name} of {table}" if name in ("gain", "antenna") else f"{table}.{name}"

    def refusal(self, key: str, wanted: object, offered: object) -> ValueError:
        """Returns the error for a `key` set to `wanted`, where the radio has only `offered`."""
        start, radio = f"{self.file}: " * bool(self.file), f"the radio of {self.node.name}"
        return ValueError(f"{start}{key} is {wanted}, but {radio} has {offered}")

    def among(self, name: str, wanted: str, offered: Sequence[str]) -> None:
        """Checks that the `wanted` value of the setting `name` is one of those `offered`."""
        if wanted not in offered:
            raise self.refusal(self.key(name), wanted, ", ".join(offered) or "none")

    def within(self, name: str, wanted: float, low: float, high: float, unit: str) -> None:
        """Checks that the `wanted` value of `name` is from `low` to `high`, all in `unit`."""
        if not low <= wanted <= high:
            raise self.refusal(self.key(name), f"{wanted:g}", f"{low:g} to {high:g} {unit}")

    def lo_offset(self, filters: Any, master_clock: float) -> float:
        """Checks a USRP's range of `filters`, and returns the offset that it has room for in Hz."""
        node = self.node
        if node.bandwidth:
            self.within("bandwidth", node.bandwidth, filters.start(), filters.stop(), "Hz")
        widest = min(master_clock, node.bandwidth or filters.stop())
        offset = usual_lo_offset(self.rate, widest) if node.lo_offset is None else node.lo_offset
        if offset and passband(self.rate, self.samples_per_symbol, offset) > widest:
            offered = f"only {widest:g} Hz about its local oscillator"
            raise self.refusal(self.key("lo_offset"), f"{offset:g}", offered)
        return offset

    def check_carrier(self, tuned: float) -> None:
        """Checks that the frequency `tuned`, in Hz, is within 100 Hz of the carrier."""
        if abs(tuned - self.carrier) > 100:
            raise self.refusal("carrier", f"{self.carrier:g}", f"{tuned:g} nearest to it")

    def check_rate(self, taken: float) -> None:
        """Checks that the sample rate `taken` is the one asked for, since radios round it."""
        if abs(taken / self.rate - 1) > 1e-6:
            mend = COMMON_RATE
            if self.node.driver == "soapy":
                mend = f"Give {self.key('sample_rate')} one that it has"
            raise self.refusal(
                "sample_rate", f"{self.rate:g}", f"{taken:.9g} nearest to it. {mend}"
            )

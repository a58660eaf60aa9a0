# SPDX-License-Identifier: GPL-3.0-or-later
"""The base of a scheme's receiving nodes in one process."""

from typing import Any

from gnuradio import gr

from ..measuring.meter import Taps
from .ports import BYTE, COMPLEX, ports


class ReceivingNodes(gr.hier_block2):
    """A block called `name` that holds a scheme's receiving nodes.

    Each of its `inputs` takes one node's samples, and its output is the destination's bytes.
    """

    synchronizer: Any  #: the destination's
    deframer: Any

    def __init__(self, name: str, inputs: int = 1) -> None:
        super().__init__(name, ports(*[COMPLEX] * inputs), ports(BYTE))
        self.inputs = inputs

    def frames_known(self) -> int:
        """Returns the number of frames that the bursts' headers show to have been sent."""
        counts = self.deframer.counts()
        return int(counts.ok + counts.failed + counts.missed)

    def frames_ok(self) -> int:
        """Returns the number of frames that passed their check."""
        return int(self.deframer.counts().ok)

    def samples(self) -> int:
        """Returns the number of samples that the destination has received."""
        return int(self.synchronizer.status().samples)

    def taps(self) -> list[Taps]:
        """Returns the blocks at which the destination, and then each relay here, is measured."""
        return [Taps(self.synchronizer, self.deframer)]

    def details(self) -> dict[str, Any]:
        """Returns further figures for a run's result."""
        return {}

    def conference_bits_per_sample(self) -> float | None:
        """Returns the relays' bits for each forwarded sample, or None if not counted."""
        return None


class OneReceiver(ReceivingNodes):
    """Wraps a scheme's only receiving `node`, which has a `synchronizer` and a `deframer`.

    `taps` says where to measure a node that has no method of that name.
    """

    def __init__(self, node: Any, taps: Taps | None = None) -> None:
        super().__init__("receiver")
        self._taps = taps
        self.node, self.synchronizer, self.deframer = node, node.synchronizer, node.deframer
        self.connect(self, node, self)

    def taps(self) -> list[Taps]:
        """Returns the blocks at which the node is measured, as a list of one item."""
        if hasattr(self.node, "taps"):
            return [self.node.taps()]
        return [self._taps] if self._taps else super().taps()

# SPDX-License-Identifier: GPL-3.0-or-later
"""The base of the node blocks."""

import math
from collections.abc import Sequence
from typing import Any

from gnuradio import gr

from ..coop_python import burst_deframer, burst_framer, burst_synchronizer
from ..hierarchy import Hierarchy
from ..measuring.meter import Taps
from ..plugins.stages import Stage
from ..status import Status
from .waveforms import USUAL_WAVEFORM

BYTE, FLOAT, COMPLEX = gr.sizeof_char, gr.sizeof_float, gr.sizeof_gr_complex

#: A name, and the bytes in an item. A port for conference messages has its topic's name.
Port = tuple[str, int]
AIR, BYTES = ("air", COMPLEX), ("bytes", BYTE)
SYMBOLS, FER = ("symbols", COMPLEX), ("fer", FLOAT)
_COUNTED = {"framer": burst_framer, "deframer": burst_deframer, "synchronizer": burst_synchronizer}


def _port(port: Port | str) -> Port:
    return (port, dict([AIR, SYMBOLS, FER]).get(port, BYTE)) if isinstance(port, str) else port


def _signature(ports: Sequence[Port]) -> Any:
    return gr.io_signature.makev(len(ports), len(ports), [size for _, size in ports] or [0])


class NodeBlock(Hierarchy):
    """A whole transmitter, relay or receiver, whose `inputs` and `outputs` have names.

    `air` has samples, `bytes` the payload, `symbols` a constellation to show, and any other name is
    the topic of conference messages. Join its blocks with `connect`, where the node itself stands
    for its first port. The first framer, deframer and synchroniser among them are those that are
    counted. A source with fixed slots sets `slot`, in samples, and a node that hears bursts late
    sets `lag`, in symbols.
    """

    framer: Any = None  #: of a node that takes the payload
    deframer: Any = None  #: of one that gives it
    synchronizer: Any = None  #: of one that receives
    user = 0  #: its place among several sources
    waveform = USUAL_WAVEFORM  #: that it sends
    slot = 0  #: the samples from one of its bursts to the next, if that is fixed
    samples_per_symbol = 2  #: of a node with slots
    lag = 0  #: the symbols for which it may hear a burst after the source has sent it
    burst_symbols = 0  #: a burst's length, if the header does not give that

    def __init__(
        self, name: str, inputs: Sequence[Port | str], outputs: Sequence[Port | str]
    ) -> None:
        self._ports = [*map(_port, inputs)], [*map(_port, outputs)]
        super().__init__(name, *map(_signature, self._ports))
        self._inner: list[Any] = []
        self._unused = {(side, n) for side in (0, 1) for n in range(len(self._ports[side]))}
        self._sums: dict[str, tuple[int, float]] = {}

    def connect(self, *points: Any) -> None:
        """Joins blocks in a row. Each of `points` is a block, or a pair of a block and a port."""
        super().connect(*points)
        for place, point in enumerate(points):
            block, port = point if isinstance(point, tuple) else (point, 0)
            if block is self:
                self._unused.discard((int(place > 0), port))
                continue
            self._inner.append(block)
            for name, kind in _COUNTED.items():
                if isinstance(block, kind) and not getattr(self, name):
                    setattr(self, name, block)

    def _loose_ports(self) -> list[str]:
        kinds = "input", "output"
        return [f"{kinds[side]} {self._ports[side][n][0]}" for side, n in sorted(self._unused)]

    def measure(self, **figures: float) -> None:
        """Adds to the node's own `figures`, whose means a run reports as `measures`."""
        for name, value in figures.items():
            if not (name.isidentifier() and math.isfinite(value)):
                raise ValueError(f"the measure {name!r} must be a finite number, not {value!r}")
            count, total = self._sums.get(name, (0, 0.0))
            self._sums = self._sums | {name: (count + 1, total + float(value))}

    def inputs(self, name: str) -> list[tuple["NodeBlock", int]]:
        """Returns the inputs that have this `name`, as `connect` takes them."""
        return [(self, n) for n, port in enumerate(self._ports[0]) if port[0] == name]

    def outputs(self, name: str) -> list[tuple["NodeBlock", int]]:
        """Returns the outputs that have this `name`, as `connect` takes them."""
        return [(self, n) for n, port in enumerate(self._ports[1]) if port[0] == name]

    def set_network_id(self, network_id: int) -> None:
        """Sets the identity, from 0 to 65,535, of the bursts that the node sends and listens to."""
        for block in self.framer, self.synchronizer, *self._inner:
            if isinstance(block, burst_framer | burst_synchronizer | NodeBlock):
                block.set_network_id(int(network_id))

    def _keep_up_with(self, sample_rate: float) -> None:
        """Lets its synchronisers shed what they have no time for, since a radio does not wait."""
        for block in self.synchronizer, *self._inner:
            if isinstance(block, burst_synchronizer | NodeBlock):
                block._keep_up_with(sample_rate)

    def _release(self) -> None:
        """Drops its stages' functions, for good. One that refers to the node would keep both."""
        for block in self._inner:
            if isinstance(block, Stage | NodeBlock):
                block._release()

    def has_finished(self) -> bool:
        """Tells whether a node that hears as well as sends has no more use for its samples."""
        return False

    def taps(self) -> Taps:
        """Returns the blocks at which a receiving node is measured."""
        return Taps(self.synchronizer, self.deframer)

    def status(self, symbol_rate: float) -> Status:
        """Returns the figures that are particular to this node, at `symbol_rate` in Hz."""
        means = {name: total / count for name, (count, total) in self._sums.items()}
        return {"measures": means} if means else {}

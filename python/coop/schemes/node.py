# SPDX-License-Identifier: GPL-3.0-or-later
"""The base of the node blocks."""

from collections.abc import Sequence
from typing import Any

from gnuradio import gr

from ..measuring.meter import Taps
from ..status import Status
from .waveforms import USUAL_WAVEFORM

BYTE, FLOAT, COMPLEX = gr.sizeof_char, gr.sizeof_float, gr.sizeof_gr_complex

#: A name, and the bytes in an item. A port for conference messages has its topic's name.
Port = tuple[str, int]
AIR, BYTES = ("air", COMPLEX), ("bytes", BYTE)
SYMBOLS, FER = ("symbols", COMPLEX), ("fer", FLOAT)


def _signature(ports: Sequence[Port]) -> Any:
    return gr.io_signature.makev(len(ports), len(ports), [size for _, size in ports] or [0])


class NodeBlock(gr.hier_block2):
    """A whole transmitter, relay or receiver, whose ports have names."""

    framer: Any = None  #: of a node that takes the payload
    deframer: Any = None  #: of one that gives it
    synchronizer: Any = None  #: of one that receives
    user = 0  #: its place among several sources
    waveform = USUAL_WAVEFORM  #: that it sends
    slot = 0  #: the samples from one of its bursts to the next, if that is fixed
    samples_per_symbol = 2  #: of a node with slots
    lag = 0  #: the symbols for which it may hear a burst after the source has sent it
    burst_symbols = 0  #: a burst's length, if the header does not give that

    def __init__(self, name: str, inputs: Sequence[Port], outputs: Sequence[Port]) -> None:
        super().__init__(name, _signature(inputs), _signature(outputs))
        self._ports = inputs, outputs

    def inputs(self, name: str) -> list[tuple["NodeBlock", int]]:
        """Returns the inputs that have this `name`, as `connect` takes them."""
        return [(self, n) for n, port in enumerate(self._ports[0]) if port[0] == name]

    def outputs(self, name: str) -> list[tuple["NodeBlock", int]]:
        """Returns the outputs that have this `name`, as `connect` takes them."""
        return [(self, n) for n, port in enumerate(self._ports[1]) if port[0] == name]

    def set_network_id(self, network_id: int) -> None:
        """Sets the identity, from 0 to 65,535, of the bursts that the node sends and listens to."""
        for block in filter(None, (self.framer, self.synchronizer)):
            block.set_network_id(int(network_id))

    def has_finished(self) -> bool:
        """Tells whether a node that hears as well as sends has no more use for its samples."""
        return False

    def taps(self) -> Taps:
        """Returns the blocks at which a receiving node is measured."""
        return Taps(self.synchronizer, self.deframer)

    def status(self, symbol_rate: float) -> Status:
        """Returns the figures that are particular to this node, at `symbol_rate` in Hz."""
        return {}

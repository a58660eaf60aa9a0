# SPDX-License-Identifier: GPL-3.0-or-later
"""The base of hierarchical blocks that have message ports."""

from typing import Any

import pmt
from gnuradio import gr

from .coop_python import _connect_messages


class Hierarchy(gr.hier_block2):
    """A hierarchical block that is freed, with its blocks, once nothing uses it.

    GNU Radio's own is kept for ever by a message connection to itself. A UHD sink inside it then
    keeps its radio, and its thread can crash the program's exit.
    """

    def primitive_msg_connect(self, source: Any, output: Any, sink: Any, inlet: Any) -> None:
        output, inlet = (pmt.intern(p) if isinstance(p, str) else p for p in (output, inlet))
        _connect_messages(self._impl, source, output, sink, inlet)

# SPDX-License-Identifier: GPL-3.0-or-later
"""The input gets a good CRC. Atheris gives libFuzzer the coverage of Python code."""

import sys
import zlib

import atheris
from gnuradio.coop.schemes.cluster_mimo import frames

decode = atheris.instrument_func(frames.decode)


def check(data):
    decode(data)
    wire = data + zlib.crc32(data).to_bytes(4, "little")
    if frame := decode(wire):
        assert frame.encode() == wire


atheris.Setup(sys.argv, check)
atheris.Fuzz()

# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens one radio under SoapySDR as a node would, and says what it finds. It never transmits."""

from collections.abc import Iterator

import numpy as np
from gnuradio import blocks, gr

from .. import flowgraph
from ..radios.settings import Setup
from ..radios.soapy import find_radios, modules, open_soapy
from ..testbeds.config import Node, Testbed
from ..testbeds.hardware import Hardware
from .findings import Finding, judge

#: In dB of full scale: an 8-bit converter's own noise is at -50, and bursts need room above.
_LOWEST_LEVEL, _HIGHEST_LEVEL = -45, -10


def list_radios() -> Iterator[Finding]:
    """Yields a finding with SoapySDR's modules, and one for each radio that they find."""
    try:
        yield Finding("SoapySDR modules", ", ".join(modules()) or "none")
        found = find_radios()
    except RuntimeError as error:
        yield Finding("SoapySDR", "missing", str(error))
        return
    for radio in found:
        device = ",".join(
            f"{key}={radio[key]}" for key in ("driver", "serial", "uri") if key in radio
        )
        yield Finding("SoapySDR radio", f"{radio.get('label', 'unnamed')}: {device}")
    if not found:
        yield Finding("SoapySDR radios", "none")


def examine_soapy(testbed: Testbed, node: Node) -> Iterator[Finding]:
    """Opens the radio of `node`, and yields findings on its settings and its received level."""
    try:
        testbed.require_tuning(node)
        source, sink = open_soapy(Setup.of(testbed, node))
    except (flowgraph.RadioError, ValueError) as error:
        yield Finding("radio", "it cannot serve", str(error).removeprefix(f"{node.name}: "))
        return
    block = source or sink
    yield Finding("radio", f"{node.device}, under SoapySDR")
    yield Finding("settings", f"{block.get_sample_rate(0):g} sample/s, {block.get_gain(0):g} dB")
    if testbed.rate_of(node) < (least := Hardware.of(node.device).model.least_rate):
        yield Finding("filters", f"its maker advises a sample_rate of {least / 1e6:g} MHz or more")
    if not source:
        return
    wanted, graph, kept = int(testbed.rate_of(node) / 10), gr.top_block(), blocks.vector_sink_c()
    graph.connect(source, blocks.head(gr.sizeof_gr_complex, wanted), kept)
    looks = iter(range(50))
    flowgraph.run(graph, lambda: next(looks, None) is None)
    if len(samples := np.array(kept.data())) < wanted:
        yield Finding("samples", "none came", "try another USB port, and a lower sample_rate")
        return
    level = 10 * np.log10(np.var(samples) + 1e-20)
    mend = (
        "lower the gain"
        if level > _HIGHEST_LEVEL
        else "raise the gain, to lift the noise above 8 bits"
    )
    dc_level = 20 * np.log10(abs(samples.mean()) + 1e-10)
    found = f"{level:.0f} dBFS with no sender, and DC at {dc_level:.0f}"
    yield judge("level", found, bool(_LOWEST_LEVEL <= level <= _HIGHEST_LEVEL), mend)

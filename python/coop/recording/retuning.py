# SPDX-License-Identifier: GPL-3.0-or-later
"""Brings a cheap radio's recording to the sample rate and the carrier that the receivers take."""

import contextlib
import math
import tempfile
from dataclasses import replace
from typing import IO, Any

import numpy as np
from gnuradio import blocks, gr

from .. import flowgraph
from ..coop_python import radio_tuner
from ..files.output import write_temporary
from ..options import OptionError
from .dataset import Recording, raw_recording
from .player import Player


class _Writer(gr.sync_block):
    """GNU Radio's own sink does not tell of every write that fails."""

    def __init__(self, file: IO[bytes]) -> None:
        super().__init__("writer", [np.complex64], None)
        self._file = file
        self.failure: OSError | None = None

    def work(self, input_items: list[Any], output_items: list[Any]) -> int:
        try:
            write_temporary(self._file, input_items[0].tobytes())
        except OSError as error:
            self.failure = error
            return -1
        return len(input_items[0])


def retuned(
    recording: Recording,
    sample_rate: float,
    carrier: float,
    ppm: float,
    synchronizer: Any,
    stack: contextlib.ExitStack,
) -> Recording:
    """Returns a temporary copy of `recording`, resampled and with its carrier offset removed.

    `sample_rate` is the new rate in samples a second, and `carrier` is the carrier frequency in Hz.
    The search for the oscillator's error is centred on `ppm` parts per million, and looks for the
    bursts of `synchronizer`. `stack` removes the copy.
    """
    if not recording.sample_rate:
        raise OptionError("symbol_rate", f"needs the sample rate of {recording.name}")
    if not 0.999 <= recording.sample_rate / sample_rate <= 32:
        rates = f"{recording.sample_rate / 64:g} to {recording.sample_rate / 2:g}"
        raise OptionError("symbol_rate", f"must be from {rates} for {recording.name}")
    aside = carrier - recording.frequency if carrier and recording.frequency else 0
    if abs(aside) > max(recording.sample_rate - 0.675 * sample_rate, 0) / 2:
        tuned = f"{recording.name}, which was tuned to {(carrier - aside) / 1e6:g} MHz"
        raise OptionError("carrier_frequency", f"puts the signal outside the band of {tuned}")
    copy = stack.enter_context(tempfile.TemporaryFile(buffering=0))  # noqa: SIM115
    graph, player, writer = gr.top_block(), Player([recording], [0]), _Writer(copy)
    mixer = [blocks.rotator_cc(-2 * math.pi * aside / recording.sample_rate)] if aside else []
    tuner = radio_tuner(recording.sample_rate, sample_rate, carrier, ppm, synchronizer)
    graph.connect(player, *mixer, tuner, writer)
    flowgraph.run(graph)
    if failure := player.failure or writer.failure:
        raise failure
    made = raw_recording(recording.name, copy, "cf32", sample_rate)
    about = {**recording.about, "samples_per_symbol": 2}
    return replace(made, about=about, identity=recording.identity, raw_format=None)

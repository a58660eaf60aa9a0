# SPDX-License-Identifier: GPL-3.0-or-later
"""What a scheme gives to the code that simulates it and runs it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from ..options import Option, Options
from .geometry import layout_options
from .topology import Topology
from .waveforms import USUAL_WAVEFORM


class Trial(Protocol):
    """The interface of a scheme's Monte Carlo trial at symbol level.

    A frame has `frame_bits` information bits. Only one thread at a time may use a trial.
    """

    frame_bits: int

    @property
    def measure_names(self) -> list[str]:
        """What else it measures in each frame. An estimator's `X_mse` has `X_bound` beside it."""

    def measure(
        self, snr_db: float, seed: int, first: int, count: int
    ) -> tuple[NDArray[np.uint32], NDArray[np.float64]]:
        """Returns the bit errors, and a row of measures, for each of `count` frames from `first`.

        A frame's result depends on `snr_db`, `seed` and its number, and not on earlier frames.
        """


@dataclass(frozen=True)
class Scheme:
    """All that the commands need to know of one cooperative scheme.

    `name` is what users type, `summary` describes the scheme in a sentence, and `paper` cites its
    source. `options` declares its options, and gets those of a layout too.

    The other fields build the scheme from the options' values. `trial` makes the Monte Carlo trial
    for `simulate`, and `ebn0_offset_db` gives the signal-to-noise ratio minus Eb/N0 in dB.
    Loopbacks, replays and testbeds are built from its `topology`.
    """

    name: str
    summary: str
    paper: str
    options: tuple[Option, ...]
    trial: Callable[[Options], Trial]
    #: Eb is all that the nodes radiate for an information bit, unless the paper's conventions hold.
    ebn0_offset_db: Callable[[Options], float]
    topology: Topology
    #: Whether its trial and its destination can show a detector's arrays to a `Spool`.
    dumps: bool = False
    #: From a link's options, those that must change for the trial to be that link's theory.
    like_a_link: Callable[[Options], Options] = lambda options: {}
    #: Why no trial is the theory of a link with these options, or nothing if one is.
    no_theory: Callable[[Options], str] = lambda options: ""
    #: What a link delivers if it loses no frame, in bit/s, and its relays' bits a sample.
    costs: Callable[[Options], tuple[float | None, float | None]] = lambda options: (None, None)

    def __post_init__(self) -> None:
        if self.topology.roles:
            object.__setattr__(self, "options", (*self.options, *layout_options(self.topology)))

    def require_dumps(self) -> None:
        """Raises `ValueError` unless the scheme has a detector whose arrays can be dumped."""
        if not self.dumps:
            raise ValueError(f"{self.name} has no detector to dump: that is for virtual-mimo")

    @property
    def waveforms(self) -> tuple[str, ...]:
        """The names of those of our waveforms that the scheme can have."""
        choices = (option.choices for option in self.options if option.name == "waveform")
        return next(choices, (USUAL_WAVEFORM,))

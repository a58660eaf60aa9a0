# SPDX-License-Identifier: GPL-3.0-or-later
"""What a scheme gives to the code that simulates it and runs it."""

import inspect
from collections.abc import Sequence
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from ..options import Option, Options
from ..plugins import bases
from ..plugins.trial import TrialAdapter
from .geometry import Geometry, layout_options
from .surroundings import scene_of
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


class Scheme(bases.Plugin):
    """The base class of every scheme, ours and yours. Its docstring says what it is, in a sentence.

    `options` is a tuple of `Option`, each of which becomes a flag, a keyword and a key in files.
    `topology` is the `Topology` from which loopbacks, replays and testbeds are built. `trial` is a
    subclass of `Trial` for `simulate`, which gets the options as attributes. Give either or both,
    and then name the class as `FILE.py:Class` wherever a scheme's name stands.
    """

    options: Sequence[Option] = ()
    topology = Topology((), ())
    trial: type[bases.Trial] | None = None
    paper = ""  #: its source
    #: Whether its trial and its destination can show a detector's arrays to a `Spool`.
    dumps = False

    def __init__(self, name: str) -> None:
        self.name = name
        if self.topology.roles:
            self.options = (*self.options, *layout_options(self.topology))

    @property
    def summary(self) -> str:
        """The first paragraph of the class's docstring."""
        text = inspect.cleandoc(type(self).__doc__ or f"The scheme {type(self).__name__}.")
        return " ".join(text.partition("\n\n")[0].split())

    def _adapter(self, options: Options) -> TrialAdapter:
        if self.trial is None:
            raise ValueError(f"{type(self).__name__} has no trial to simulate: use loopback")
        geometry = Geometry(self.topology, options)
        return TrialAdapter(self.trial, scene_of, options, geometry.trial_gain_db, geometry.is_set)

    def make_trial(self, options: Options) -> Trial:
        """Returns the Monte Carlo trial for these values of the `options`."""
        return self._adapter(options)

    def ebn0_offset_db(self, options: Options) -> float:
        """Returns the SNR minus Eb/N0, in dB. By default it is the trial's, or without one 0.

        Eb is all that the nodes radiate for an information bit.
        """
        return self._adapter(options).ebn0_offset_db() if self.trial else 0.0

    def like_a_link(self, options: Options) -> Options:
        """Returns those of a link's `options` that must change for the trial to be its theory."""
        return {}

    def no_theory(self, options: Options) -> str:
        """Returns why no trial is the theory of a link with these `options`, if none is."""
        return ""

    def costs(self, options: Options) -> tuple[float | None, float | None]:
        """Returns a link's bit/s if it loses no frame, and its relays' bits a sample."""
        return None, None

    def require_dumps(self) -> None:
        """Raises `ValueError` unless the scheme has a detector whose arrays can be dumped."""
        if not self.dumps:
            raise ValueError(f"{self.name} has no detector to dump: that is for virtual-mimo")

    @property
    def waveforms(self) -> tuple[str, ...]:
        """The names of those of our waveforms that the scheme can have."""
        choices = (option.choices for option in self.options if option.name == "waveform")
        return next(choices, (USUAL_WAVEFORM,))

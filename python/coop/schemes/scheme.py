# SPDX-License-Identifier: GPL-3.0-or-later
"""What a scheme gives to the code that simulates it and runs it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from ..coop_python import burst_synchronizer, dsp, radio_channel
from ..options import Option, Options, parse_number
from .receivers import ReceivingNodes
from .roles import Role
from .roles import Sampling as Sampling
from .surroundings import propagation_of
from .waveforms import USUAL_WAVEFORM

EVM_LIMITS = (-200.0, 0.0)


class Trial(Protocol):
    """The interface of a scheme's Monte Carlo trial at symbol level.

    A frame has `frame_bits` information bits. Only one thread at a time may use a trial.
    """

    frame_bits: int

    #: What else it measures in each frame. An estimator's `X_mse` has `X_bound` beside it.
    measure_names: list[str]

    def run(self, snr_db: float, seed: int, first: int, count: int) -> NDArray[np.uint32]:
        """Returns the number of bit errors in each of `count` frames, from frame number `first`.

        `snr_db` is the signal-to-noise ratio in dB. A frame's result depends on that, on `seed` and
        on its number, and not on the frames that ran before.
        """

    def measure(
        self, snr_db: float, seed: int, first: int, count: int
    ) -> tuple[NDArray[np.uint32], NDArray[np.float64]]:
        """Returns what `run` does, and a row of the `measure_names` for each frame."""


@dataclass(frozen=True)
class LoopbackChannel:
    """Describes the simulated channel and radios of a loopback.

    `snr_db` is the mean signal-to-noise ratio of a symbol in dB. `impairments` is `"typical"` for
    the flaws of real radios, `"none"` for perfect radios, or a `dsp.Impairments`. `fading` is
    `"burst"` to draw new Rayleigh gains for each burst, or `"static"` to draw them once. `seed`
    fixes all the random numbers. `evm_db` is the error vector magnitude of each sending antenna in
    dB, in place of that in `impairments`.
    """

    snr_db: float = 25.0
    impairments: Any = "typical"  #: "typical", "none" or a dsp.Impairments
    fading: str = "burst"
    seed: int = 0
    #: The profile, the Doppler spread and the sample rate, which a link takes from its options.
    propagation: Mapping[str, Any] = field(default_factory=dict, compare=False)
    evm_db: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "snr_db", parse_number("snr_db", self.snr_db, -100.0, 150.0))

    def through(self, options: Options, usual: Sampling | None = None) -> "LoopbackChannel":
        """Returns a copy with the multipath, Doppler shift and sample rate in `options`.

        The radios' carrier frequency stays what it is at the `usual` sampling.
        """
        propagation, radios = propagation_of(options), self.radios()
        radios.carrier_per_symbol_rate *= (usual or Sampling()).sample_rate / propagation[
            "sample_rate"
        ]
        return replace(self, impairments=radios, propagation=propagation)

    @property
    def sampling(self) -> Sampling:
        """The sample rate and the samples per symbol of the loopback."""
        return Sampling(self.propagation.get("sample_rate", Sampling.sample_rate))

    def radios(self) -> Any:
        """Returns the impairments as a new `dsp.Impairments`, which the caller may change."""
        given = self.impairments
        if isinstance(given, str):
            if given not in ("typical", "none"):
                raise ValueError(f"impairments must be typical or none, not {given!r}")
            given = dsp.Impairments.typical() if given == "typical" else dsp.Impairments()
        radios = dsp.Impairments(given)
        if self.evm_db is not None:
            radios.evm_db = parse_number("evm_db", self.evm_db, *EVM_LIMITS)
        return radios

    def channel(self, transmitters: Sequence[int], receivers: Sequence[int], **more: Any) -> Any:
        """Returns a `radio_channel` block between single-antenna nodes.

        `transmitters` and `receivers` are the nodes' numbers. A node keeps its clock in every block
        that has its number. `more` has further arguments for the block.
        """
        sizes = {"transmitters": len(transmitters), "antennas": 1, "receivers": len(receivers)}
        return radio_channel(
            self.snr_db,
            self.fading,
            self.radios(),
            self.seed,
            nodes=[*transmitters, *receivers],
            **sizes,
            **{**self.propagation, **more},
        )


class Link(Protocol):
    """A hierarchical block of all of a scheme's nodes and a channel. Bytes go in, and come out.

    It may have a method `details`, which returns further figures for the run's result.
    """

    frame_bytes: int  #: without rate control
    source: Any  #: the node with the `framer`
    sampling: Sampling
    channel: Any  #: Its output 0 is what the destination hears.

    @property
    def receivers(self) -> ReceivingNodes:
        """The receiving nodes, as one block."""
        ...

    def frames_sent(self) -> int:
        """Returns the number of frames that the source has sent."""
        ...

    def connect(self, *blocks: Any) -> None:
        """Connects `blocks` in a chain inside the link, as in any hierarchical block."""
        ...


@dataclass(frozen=True)
class Scheme:
    """All that the commands need to know of one cooperative scheme.

    `name` is what users type, `summary` describes the scheme in a sentence, and `paper` cites its
    source. `options` declares its options.

    The other fields build the scheme from the options' values. `trial` makes the Monte Carlo trial
    for `simulate`, and `ebn0_offset_db` gives the signal-to-noise ratio minus Eb/N0 in dB. `link`
    makes the loopback, and `receivers` makes the receiving nodes for a replay. `roles` lists the
    kinds of node in a testbed.
    """

    name: str
    summary: str
    paper: str
    options: tuple[Option, ...]
    trial: Callable[[Options], Trial]
    #: SNR minus Eb/N0, by the paper's definition of Eb.
    ebn0_offset_db: Callable[[Options], float]
    link: Callable[[Options, LoopbackChannel], Link]
    #: For replay, from the number of recordings at hand.
    receivers: Callable[[Options, Sampling, int], ReceivingNodes]
    roles: tuple[Role, ...]
    #: Makes the block that finds the scheme's bursts, from the samples per symbol and the waveform.
    synchronizer: Callable[[int, str], Any] = lambda rate, waveform: burst_synchronizer(
        rate, waveform=waveform
    )
    #: Whether its trial and its destination can show a detector's arrays to a `Spool`.
    dumps: bool = False
    #: From a link's options, those that must change for the trial to be that link's theory.
    like_a_link: Callable[[Options], Options] = lambda options: {}

    def require_dumps(self) -> None:
        """Raises `ValueError` unless the scheme has a detector whose arrays can be dumped."""
        if not self.dumps:
            raise ValueError(f"{self.name} has no detector to dump: that is for virtual-mimo")

    @property
    def waveforms(self) -> tuple[str, ...]:
        """The names of those of our waveforms that the scheme can have."""
        choices = (option.choices for option in self.options if option.name == "waveform")
        return next(choices, (USUAL_WAVEFORM,))

    @property
    def decoding_roles(self) -> list[str]:
        """The names of the destination's role and of the role that forwards receptions to it."""
        return [role.name for role in self.roles if role.decodes]

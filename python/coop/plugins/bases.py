# SPDX-License-Identifier: GPL-3.0-or-later
"""The classes that a plug-in derives from."""

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .digest import remember_source

Samples = NDArray[np.complex64]


class Plugin:
    """What all the classes that users derive from have in common."""

    #: All the files that decide what it does beside its source, from its own file's folder. Stored
    #: counts are reused only for a class that lists those, or that says with `()` that it has none.
    depends_on: Sequence[str | Path] | None = None

    def __init_subclass__(cls, **more: Any) -> None:
        super().__init_subclass__(**more)
        remember_source(cls)


@dataclass(frozen=True)
class SignalModel:
    """What a relay receives: `y = channel @ x + noise`.

    `x` holds one symbol from each of the source's antennas. The symbols have unit mean energy, and
    come from the constellation that `modulation` names, such as `"16qam"`. `channel` holds the
    complex gain from each antenna, and `noise_variance` is the mean power of the complex noise in
    one sample.
    """

    modulation: str
    channel: Samples  #: a gain for each of the source's antennas
    noise_variance: float


class Quantizer(Plugin):
    """The base class for your own relay quantiser, which turns each sample into a few bits.

    Define `encode` and `decode`, and `design` if the quantiser adapts to the channel. Then give the
    class as the option `relay` of `virtual-mimo`, or `FILE.py:Class` on the command line. `bits` is
    the size of an index, from 1 to 16. Unless the class sets it, it is the option `relay_bits`.

    The relay and the destination each have their own instance, and only the indices pass between
    them. Both call `design` with the same model, so it must give the same result each time.

    A quantiser that works on runs of samples sets `block` to their length, and `indices` to the
    number of indices that it makes of each, if that differs. It gets whole blocks, filled up with
    zeros. With `side_bits`, `encode` returns a pair of the indices and one number of that many bits
    for each block, and `decode` gets both.
    """

    block: int = 1
    indices: int | None = None
    side_bits: int = 0

    #: Of an index, from 1 to 16. Unless the class sets it, it is the option `relay_bits`.
    bits: int

    def design(self, model: SignalModel) -> None:
        """Prepares the quantiser for the channel and noise that `model` describes.

        It is called before `encode` or `decode` whenever the channel has changed. By default it
        does nothing.
        """

    def encode(self, samples: Samples) -> ArrayLike:
        """Quantises `samples`, a one-dimensional complex array, at the relay.

        It must return the indices, by default one for each sample. Each is a whole
        number from 0 to `2**bits - 1`.
        """
        raise NotImplementedError

    def decode(self, indices: NDArray[np.int64]) -> ArrayLike:
        """Returns, at the destination, the complex sample that each of `indices` stands for."""
        raise NotImplementedError


class Detector(Plugin):
    """The base class for your own MIMO detector.

    A detector turns the samples of the destination and of its relays into a soft decision on each
    bit. Define `detect`, and give the class as the option `detector` of `virtual-mimo`, or
    `FILE.py:Class` on the command line.
    """

    def detect(
        self,
        modulation: str,
        samples: Samples,
        channel: Samples,
        noise_variance: NDArray[np.float32],
    ) -> ArrayLike:
        """Returns the log-likelihood ratio (LLR), ln(P(0) / P(1)), of each bit that was sent.

        The model is `samples = channel @ symbols + noise`, with symbols of unit mean energy from
        the constellation that `modulation` names. `samples` has the shape (receive antennas, symbol
        periods), `channel` has the shape (receive antennas, streams), and `noise_variance` has the
        noise power at each receive antenna.

        The result is one-dimensional, ordered by symbol period, then stream, then bit, as for
        `dsp.detect_ml`. If your method has a further parameter `priors`, the receiver iterates
        between detector and decoder. `priors` is then None or the decoder's LLRs in the same order,
        and the result must be extrinsic: it must leave out each bit's own prior.
        """
        raise NotImplementedError


@dataclass
class Burst:
    """One burst that a `Waveform` has found, in the model `symbols = channel @ x + noise`.

    `x` holds a symbol of unit mean energy from each stream, which is a sender or an antenna.

    - `time` is the index of the sample at which the burst starts. All nodes must choose the same
      place in the burst, to within 32 samples. Bursts must start 128 samples apart or more.
    - `symbols` has the received data symbols, with the shape (times, tones), or (times,) for a
      single carrier. There are at most 131,072.
    - `channel` has the gains, and must broadcast to that shape with a last axis for the streams.
      So it is (streams,), (tones, streams) or (times, tones, streams).
    - `noise_variance` is the power of the receiver's own noise in a symbol, without the senders'
      distortion. It is a number, or broadcasts to the shape of `symbols`.
    - `pilots` has any received pilots, with the shape (times, pilots) or (times,). Their times are
      evenly spread over the data. `pilot_gains` is then the channel at each pilot times what each
      stream sent there, and broadcasts as `channel` does. From these the destination follows each
      sender's phase. It starts from the phases in `channel`, so those must hold for the first
      symbols: remove most of the carrier's offset yourself.
    - `modulation` names the constellation, if it is not the waveform's `modulation`.
    - `number` tells the burst from others, if it carries such a number. Without one, the nodes pair
      their bursts by time.
    - `code` is `"none"`, or `"convolutional"` for `frames` frames of our own in a row.
    """

    time: float
    symbols: ArrayLike
    channel: ArrayLike
    noise_variance: ArrayLike
    pilots: ArrayLike | None = None
    pilot_gains: ArrayLike | None = None
    modulation: str | None = None
    number: int | None = None
    code: str = "none"
    frames: int = 1

    def __post_init__(self) -> None:
        caller = inspect.currentframe()
        for _ in range(2):
            caller = caller and caller.f_back
        self._made_at = f"{caller.f_code.co_filename}, line {caller.f_lineno}" if caller else ""


class Waveform(Plugin):
    """The base class for your own receiver front end, which finds other people's bursts.

    Define `bursts`, and give the class as the option `waveform` of `virtual-mimo`, or
    `FILE.py:Class` on the command line. It runs in a replay, and on a testbed without a source.
    Each node has its own instance. Our quantisers, conference link and detectors do the rest.

    `modulation` and `tx_antennas` are the options of those names, unless the class sets them.
    `longest_burst` is the most samples that `bursts` needs from a burst's `time` on, from 1 to
    4,194,304. A burst waits for up to twice that many.
    """

    modulation: str
    tx_antennas: int  #: the most streams that a burst has
    longest_burst: int = 16384

    def bursts(self, samples: Samples) -> Iterable[Burst]:
        """Returns or yields a `Burst` for each one in `samples`, a stretch of one node's stream.

        The stretches overlap, so that each burst lies whole in one, behind 200 samples or more.
        Each burst is taken once, so give all that you find, and pass over those that are cut off.
        Zeros come before and after a recording.
        """
        raise NotImplementedError


class Trial(Plugin):
    """The base class for your own scheme's Monte Carlo trial, which `simulate` can sweep.

    Set `frame_bits` to the number of information bits in a frame, and define `frame`. `options` is
    a tuple of `Option`, each of which becomes a flag, a keyword of `simulate` and an attribute of
    the instance.
    """

    options: tuple[Any, ...] = ()
    frame_bits: int
    _through_channel: Callable[..., tuple[Samples, Samples, NDArray[np.float32]]]
    _gain_db: Callable[[str, str], float]

    def frame(
        self, snr_db: float, random: np.random.Generator
    ) -> int | tuple[int, Mapping[str, float]]:
        """Simulates one frame at `snr_db` dB, and returns its number of bit errors.

        It may return a pair of that and a dictionary of its own measures, such as `{"mse": 0.1}`,
        with the same names in each frame. Results have their means. Draw every random number from
        `random`, so that results repeat whatever the number of workers.
        """
        raise NotImplementedError

    def through_channel(
        self, sent: ArrayLike, receivers: int = 1, gain_db: float = 0.0
    ) -> tuple[Samples, Samples, NDArray[np.float32]]:
        """Sends the frame's symbols through our channel model and noise, from within `frame`.

        `sent` has symbols of unit energy, with the shape (antennas, symbols) or (symbols,). Up to 4
        antennas share the power. It returns `samples` (receivers, symbols), `channel` (receivers,
        symbols, antennas) and `noise_variance` (receivers,), which counts echoes as noise.

        The channel is flat Rayleigh fading, or with `CHANNEL_OPTIONS` among `options` what those
        say. Each call in a frame gives further receivers, with fading of their own, whose mean is
        `gain_db`.
        """
        return self._through_channel(sent, receivers, gain_db)

    def gain_db(self, sender: str, receiver: str) -> float:
        """Returns the mean gain between two nodes of a `Scheme`, such as `source` and `relay2`.

        It is the layout's, or else the `AirPath`'s.
        """
        return self._gain_db(sender, receiver)

    def ebn0_offset_db(self) -> float:
        """Returns the signal-to-noise ratio minus Eb/N0, in dB. By default it is 0.

        It is usually 10 log10 of the number of information bits in a symbol.
        """
        return 0.0

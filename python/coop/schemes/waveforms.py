# SPDX-License-Identifier: GPL-3.0-or-later
"""The options that choose a waveform, and what the code around the blocks knows of each."""

import warnings
from dataclasses import dataclass, replace
from typing import Any

from .. import coop_python
from ..options import Option, OptionError, Options
from ..plugins.loading import configured_waveform

FFT_SIZE, CYCLIC_PREFIX = 512, 64


@dataclass(frozen=True)
class Traits:
    """What sets a waveform apart. The defaults are those of a user's, which is only received."""

    can_be_sent: bool = False
    frames_per_burst: int = 8  #: by default
    has_sizes: bool = False  #: whether `fft_size` and `cyclic_prefix` apply
    #: A group's senders have one carrier, and their frames always have a code.
    needs_one_carrier: bool = False
    samples_per_symbol: range = range(2, 9)
    sample_rate: float | None = None  #: in samples a second, if a standard fixes it
    #: The output is a capture of all senders' frames. Our own source only stands in for those.
    captures: bool = False


OWN_WAVEFORMS = {
    "single-carrier": Traits(can_be_sent=True),
    "ofdm": Traits(
        True, 64, has_sizes=True, needs_one_carrier=True, samples_per_symbol=range(2, 3)
    ),
}
USUAL_WAVEFORM = "single-carrier"
WIFI = "wifi"
_BUILT_IN = OWN_WAVEFORMS | {
    WIFI: Traits(samples_per_symbol=range(2, 3), sample_rate=20e6, captures=True)
}

WAVEFORM_OPTIONS = (
    Option(
        "waveform",
        "OFDM works through multipath, and gains diversity from it.",
        USUAL_WAVEFORM,
        choices=tuple(OWN_WAVEFORMS),
        added=True,
    ),
    Option(
        "fft_size",
        "OFDM's FFT size, a power of two. About three quarters of the subcarriers are used.",
        FFT_SIZE,
        limits=(128, 4096),
        added=True,
        of_the_senders=True,
    ),
    Option(
        "cyclic_prefix",
        "OFDM's cyclic prefix, which must outlast the echoes. It is even, and at most a quarter "
        "of the FFT.",
        CYCLIC_PREFIX,
        limits=(8, 1024),
        unit="samples",
        added=True,
        of_the_senders=True,
    ),
)
#: The same for a scheme that can receive a user's waveform.
OPEN_WAVEFORM_OPTIONS = (
    replace(
        WAVEFORM_OPTIONS[0],
        help=f"{WAVEFORM_OPTIONS[0].help} `wifi` captures 802.11a/g/n. A replay, and a testbed "
        "without a source, also take your own receiver for other people's bursts.",
        choices=tuple(_BUILT_IN),
        link_choices=(WIFI,),
        plugin="waveform",
    ),
    *WAVEFORM_OPTIONS[1:],
)


def waveform_name(options: Options) -> str:
    """Returns the waveform in `options` as a synchroniser takes it.

    The name of a user's waveform then stands for the options that it is told, too.
    """
    name = str(options.get("waveform", USUAL_WAVEFORM))
    if name in _BUILT_IN:
        return name
    if (modulation := options.get("modulation")) in ("auto", "256qam"):
        raise OptionError("modulation", f"cannot be {modulation} with a waveform plug-in")
    return configured_waveform(name, options)


def traits_of(options: Options) -> Traits:
    """Returns the `Traits` of the waveform in `options`."""
    return _BUILT_IN.get(options.get("waveform", USUAL_WAVEFORM), Traits())


def spectrum_of(options: Options, samples_per_symbol: int) -> tuple[float, float]:
    """Returns a source's mean power in a sample, and the share of the sample rate that it fills."""
    size = options.get("fft_size", FFT_SIZE)
    power, band = coop_python._power_and_band(waveform_name(options), size, samples_per_symbol)
    return power, band


def waveform_of(options: Options) -> dict[str, Any]:
    """Returns the `waveform`, `fft_size` and `cyclic_prefix` in `options`, for the nodes."""
    given = {option.name: options.get(option.name, option.default) for option in WAVEFORM_OPTIONS}
    for option in WAVEFORM_OPTIONS[1:]:
        if not traits_of(options).has_sizes and given[option.name] != option.default:
            warnings.warn(f"{option.name} has no effect unless waveform is ofdm", stacklevel=1)
    return given | {"waveform": waveform_name(options)}


def traits_to_send(waveform: str) -> Traits:
    """Returns the `Traits` of `waveform`, or raises `OptionError` unless it is one of ours."""
    if waveform in coop_python._waveforms() and "@" in waveform:
        problem = "can be a plug-in only in replay and on a testbed without a source"
        raise OptionError("waveform", f"{problem}, since nothing here can send it")
    return OWN_WAVEFORMS[str(WAVEFORM_OPTIONS[0].parse(waveform))]


def sizes_to_send(
    waveform: str, fft_size: int, cyclic_prefix: int, samples_per_symbol: int = 2
) -> dict[str, int]:
    """Checks `fft_size` and `cyclic_prefix`, in samples, and returns them for a `burst_framer`.

    Both become 0 for a `waveform` that has no use for them.
    """
    traits = traits_to_send(waveform)
    if not traits.has_sizes:
        return {"fft_size": 0, "cyclic_prefix": 0}
    if samples_per_symbol not in traits.samples_per_symbol:
        raise OptionError("waveform", f"can be {waveform} only with samples_per_symbol at 2")
    size, prefix = (
        int(str(option.parse(value)))
        for option, value in zip(WAVEFORM_OPTIONS[1:], (fft_size, cyclic_prefix), strict=True)
    )
    if size & (size - 1):
        raise OptionError("fft_size", f"must be a power of two, not {size}")
    if prefix % 2 or prefix > size // 4:
        problem = f"must be an even number up to {size // 4}, a quarter of the FFT, not {prefix}"
        raise OptionError("cyclic_prefix", problem)
    return {"fft_size": size, "cyclic_prefix": prefix}

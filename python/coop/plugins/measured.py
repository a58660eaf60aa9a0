# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads a measured channel from a .npz file, as the rays that the channel model takes."""

import hashlib
import re
import tokenize
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..coop_python import PluginError
from .rays import Responses, fit_rays, steps_of_the_standard, without_delays

_LAYOUT = "it needs h[snapshot, receiver, antenna, tone], frequency_hz[tone] and time_s[snapshot]"
_MOST_TONES = 4096
_MOST_BYTES = 1 << 30
_MOST_PATHS = 4096
#: The responses to which the rays' delays and powers are fitted.
_SAMPLE = 2000
#: The gains in one piece of work, which bounds the memory beside that of the file's arrays.
_PIECE = 1 << 18


@dataclass(frozen=True)
class MeasuredChannel:
    """A measured channel, as the complex `gains` of multipath rays at fixed `delays` in seconds."""

    name: str  #: the file's, with a digest of its arrays
    delays: NDArray[np.float64]  #: in seconds
    gains: NDArray[np.complex64]  #: by snapshot, receiver, antenna and ray
    band_hz: float  #: that was measured, about the carrier


def read_measured(path: Path) -> MeasuredChannel:
    """Reads the frequency responses in the `.npz` file `path`, and fits rays to them.

    Each receiver gets a mean power gain of 1, so that the signal-to-noise ratio means what it does
    for any other profile.
    """
    responses, frequencies = _checked(path, _arrays(path))
    digest = hashlib.sha256(repr(responses.shape).encode() + frequencies.tobytes())
    step = max(_PIECE // responses[0].size, 1)
    pieces = [responses[first : first + step] for first in range(0, len(responses), step)]
    largest, is_used = np.zeros(responses.shape[1]), np.zeros(len(frequencies), bool)
    is_heard = np.zeros(responses.shape[2], bool)
    for piece in pieces:
        digest.update(piece.tobytes())
        sizes = np.nan_to_num(abs(piece), posinf=np.inf)
        largest = np.maximum(largest, sizes.max(axis=(0, 2, 3)))
        is_heard |= sizes.any(axis=(0, 1, 3))
        is_used |= sizes.any(axis=(0, 1, 2))
    if not (largest.all() and is_heard.all()):
        which = "antenna" if largest.all() else "receiver"
        raise PluginError(f"{path}: one {which}'s h is not finite, or 0 throughout")
    # A chip exports its guard bands and its DC bin too, which it has not measured.
    tones = np.flatnonzero(is_used)[np.argsort(frequencies[is_used])]
    frequencies = frequencies[tones]
    if len(tones) < 4 or not frequencies[0] < 0 < frequencies[-1]:
        raise PluginError(f"{path}: h needs 4 tones that are not 0, on both sides of the carrier")

    def usable(piece: NDArray[Any]) -> Responses:
        piece = piece[..., tones]
        if not np.isfinite(piece).all():
            raise PluginError(f"{path}: h must be finite throughout, but for whole tones of NaN")
        paths = piece.any(axis=3)  # A receiver may miss a packet, and an antenna may be silent.
        piece = piece[paths.any(axis=2).all(axis=1) & paths.any(axis=1).all(axis=1)]
        return np.asarray(piece / largest[:, None, None], complex)

    wanted = max(min(_SAMPLE, 8 * _PIECE // len(tones)) // responses[0, ..., 0].size, 1)
    some = usable(responses[:: len(responses) // wanted + 1])
    if not len(some):
        raise PluginError(f"{path} has too few snapshots with all its receivers and antennas")
    turns = steps_of_the_standard(some, frequencies)
    some = without_delays(some * turns, frequencies)
    some /= np.sqrt(np.mean(abs(some) ** 2, axis=(0, 2, 3), keepdims=True)) + 1e-30
    delays, estimator = fit_rays(some.reshape(-1, len(tones)), frequencies)
    shape = *responses.shape[:3], len(delays)
    if 8 * np.prod(shape, dtype=float) > 2 * _MOST_BYTES:
        raise PluginError(f"{path} would take more than 2 GB as rays: keep fewer snapshots")
    gains, power, count = np.empty(shape, np.complex64), np.zeros(len(largest)), 0
    for piece in map(usable, pieces):
        gains[count : count + len(piece)] = without_delays(piece * turns, frequencies) @ estimator
        power += np.sum(abs(piece) ** 2, axis=(0, 2, 3)) / (shape[2] * len(tones))
        count += len(piece)
    gains = gains[:count]
    gains /= np.sqrt(power / count).astype(np.float32)[:, None, None]
    stem = re.sub(r"[^A-Za-z0-9_.-]", "_", path.stem)[:40]
    band_hz = 2 * min(-frequencies[0], frequencies[-1]) + np.median(np.diff(frequencies))
    return MeasuredChannel(f"{stem}@{digest.hexdigest()[:12]}", delays, gains, float(band_hz))


def _arrays(path: Path) -> list[NDArray[Any]]:
    try:
        with zipfile.ZipFile(path) as archive:
            sizes = {item.filename: item.file_size for item in archive.infolist()}
        names = "h", "frequency_hz", "time_s"
        if missing := [name for name in names if f"{name}.npy" not in sizes]:
            raise PluginError(f"{path} has no {missing[0]}: {_LAYOUT}")
        if sum(sizes[f"{name}.npy"] for name in names) > _MOST_BYTES:
            raise PluginError(f"{path} holds more than 1 GB: keep fewer snapshots")
        with np.load(path, allow_pickle=False) as arrays:
            return [np.asarray(arrays[name]) for name in names]
    except PluginError:
        raise
    except OSError as error:
        raise PluginError(f"cannot read {path}: {error.strerror or error}") from None
    except (
        zipfile.BadZipFile,
        zlib.error,
        ValueError,
        EOFError,
        MemoryError,
        RuntimeError,
        SyntaxError,
        tokenize.TokenError,
    ) as error:
        raise PluginError(f"{path} is no .npz file of numbers ({error}): {_LAYOUT}") from None


def _checked(path: Path, arrays: list[NDArray[Any]]) -> tuple[NDArray[Any], NDArray[np.float64]]:
    def refusal(problem: str) -> PluginError:
        return PluginError(f"{path}: {problem}")

    responses, frequencies, times = arrays
    if responses.ndim != 4 or not responses.size or responses.dtype.kind != "c":
        raise refusal(f"h is {responses.dtype} {responses.shape}, but {_LAYOUT}, with h complex")
    for name, values, axis in ("frequency_hz", frequencies, 3), ("time_s", times, 0):
        if values.shape != (responses.shape[axis],) or values.dtype.kind not in "iuf":
            shapes = f"{name} is {values.dtype} {values.shape} and h is {responses.shape}"
            raise refusal(f"{shapes}, but {_LAYOUT}")
    if responses[0, ..., 0].size > _MOST_PATHS:
        raise refusal(f"h is {responses.shape}, and may have {_MOST_PATHS} receivers by antennas")
    if not np.isfinite(frequencies).all():
        raise refusal("frequency_hz must be finite throughout")
    if not 4 <= len(frequencies) <= _MOST_TONES or len(set(frequencies)) < len(frequencies):
        raise refusal(f"frequency_hz must have 4 to {_MOST_TONES} different values")
    if not (frequencies.min() < 0 < frequencies.max()):
        raise refusal("frequency_hz must count from the carrier, and so lie either side of 0")
    if not 1e3 <= np.ptp(frequencies.astype(float)) <= 1e10:
        raise refusal("frequency_hz must be in hertz, and span 1 kHz to 10 GHz")
    return responses, frequencies.astype(np.float64)

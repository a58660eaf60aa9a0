# SPDX-License-Identifier: GPL-3.0-or-later
"""What to tell a user whose recording gave no frame."""

from collections.abc import Iterator

from ..recording.dataset import RAW_FORMATS, Recording, raw_recording
from .fit import STRETCH, Fit, Samples, find_fit, signal_strength

#: In a longer recording, so many stretches are spread evenly, and the rest is not looked at.
_MOST_STRETCHES = 128


def explain_undecoded(
    recording: Recording, scheme: str, samples_per_symbol: int, waveform: str
) -> str | None:
    """Returns why `recording` does not decode with these settings and what to change, or None."""
    for raw_format, reading in _readings(recording):
        stretch = _strongest_stretch(reading)
        if stretch is not None and (fit := find_fit(stretch, scheme, samples_per_symbol)):
            return _explain(
                fit, scheme, samples_per_symbol, waveform, raw_format, recording.swapped
            )
    return None


def _readings(recording: Recording) -> Iterator[tuple[str | None, Recording]]:
    """The recording as it is, and then a raw file in each other format, with that one's name."""
    yield None, recording
    if recording.raw_format:
        for name in "cf32", "sc16", "ci8", "cu8":
            if RAW_FORMATS[name] != RAW_FORMATS[recording.raw_format]:
                other = raw_recording(recording.name, recording.file, name, recording.sample_rate)
                yield name, other.with_iq_swapped() if recording.swapped else other


def _strongest_stretch(recording: Recording) -> Samples | None:
    """Stretches overlap by half, so that one of them has a lone burst whole."""
    step = max(STRETCH // 2, recording.samples // _MOST_STRETCHES)
    strongest, most = None, 0.0
    for first in range(0, recording.samples, step):
        stretch = recording.read_across_gaps(first, STRETCH)
        if (strength := signal_strength(stretch)) > most:
            strongest, most = stretch, strength
    return strongest


def _explain(
    fit: Fit,
    scheme: str,
    samples_per_symbol: int,
    waveform: str,
    raw_format: str | None,
    swapped_by_user: bool,
) -> str | None:
    causes, mends = fit.differences(scheme, samples_per_symbol, waveform), []
    if scheme not in fit.schemes:
        mends.append(f"as {' or '.join(fit.schemes)}")
    if fit.waveform != waveform:
        mends.append(f"with --waveform {fit.waveform}")
    if fit.samples_per_symbol != samples_per_symbol:
        mends.append(f"with --samples-per-symbol {fit.samples_per_symbol}")
    if fit.swapped:
        mends.append("without --swap-iq" if swapped_by_user else "with --swap-iq")
    if raw_format:
        causes.append(f"the samples are {raw_format}")
        mends.append(f"with --format {raw_format}")
    if causes:
        return f"{'; '.join(causes)}. Replay it {' and '.join(mends)}"
    if others := [name for name in fit.schemes if name != scheme]:
        return f"it has bursts, which may also be of {' or '.join(others)}. Check the scheme"
    return None

# SPDX-License-Identifier: GPL-3.0-or-later
"""From frequency responses, as a receiver's chip exports them, to the rays of the room."""

import numpy as np
from numpy.typing import NDArray

#: By snapshot, receiver, antenna and tone. The tones rise.
Responses = NDArray[np.complex128]

_MOST_DELAYS, _MOST_RAYS = 4096, 256
#: Rays with less than this share of the power are dropped.
_WEAKEST_RAY = 1e-4
#: Wi-Fi turns each 20 MHz of a wider channel by its own multiple of 90 degrees.
_SUBCHANNEL_HZ = 20e6


def _crosses_subchannels(frequencies: NDArray[np.float64]) -> NDArray[np.bool_]:
    """For each pair of neighbouring tones."""
    is_wide = frequencies[-1] - frequencies[0] > 1.5 * _SUBCHANNEL_HZ
    return np.asarray((np.diff(frequencies // _SUBCHANNEL_HZ) != 0) & is_wide)


def without_delays(responses: Responses, frequencies: NDArray[np.float64]) -> Responses:
    """Returns `responses` without the mean delay that each receiver has in each snapshot.

    That is where its packet detector happened to fire, and a receiver's timing takes it out.
    """
    gaps = np.diff(frequencies)
    spacing = np.sort(gaps)[(len(gaps) - 1) // 2]
    pairs = np.flatnonzero(
        (abs(gaps - spacing) < 0.01 * spacing) & ~_crosses_subchannels(frequencies)
    )
    lag = np.sum(
        responses[..., pairs + 1] * responses[..., pairs].conj(), axis=(2, 3), keepdims=True
    )
    return np.asarray(responses * np.exp(-1j * np.angle(lag) * frequencies / spacing))


def steps_of_the_standard(
    responses: Responses, frequencies: NDArray[np.float64]
) -> NDArray[np.complex128]:
    """Returns each tone's factor that undoes Wi-Fi's steps of phase, if `responses` have those."""
    level, turns = without_delays(responses, frequencies), np.ones(len(frequencies), complex)
    for tone in np.flatnonzero(_crosses_subchannels(frequencies)):
        below, above = level[..., tone], level[..., tone + 1]
        step, power = (
            np.vdot(below, above),
            (np.vdot(below, below) + np.vdot(above, above)).real / 2,
        )
        quarters = np.angle(step) / (np.pi / 2)
        # A room's own response turns so far only in a notch, and not alike on every path.
        if abs(step) > 0.6 * power and abs(quarters - round(quarters)) < 0.3:
            turns[tone + 1 :] *= 1j ** -round(quarters)
    return turns


def fit_rays(
    some: Responses, frequencies: NDArray[np.float64]
) -> tuple[NDArray[np.float64], NDArray[np.complex128]]:
    """Returns delays in seconds, and the matrix that takes a response to the rays' gains at those.

    That is the Wiener estimate, which leaves out the measurements' noise. The mean power at each
    delay, and that noise, are the likeliest for `some` responses together.
    """
    step = 1 / (2 * np.ptp(frequencies))
    reach = min(round(1 / (2 * np.median(np.diff(np.sort(frequencies))) * step)), _MOST_DELAYS)
    delays = step * np.arange(-reach, reach)
    tones = np.exp(-2j * np.pi * np.outer(frequencies, delays))
    if len(delays) > _MOST_RAYS:
        windowed = some[:200] * np.cos(np.pi * step * (frequencies - np.median(frequencies)) * 2)
        kept = np.sort(np.argsort(np.mean(abs(windowed @ tones.conj()) ** 2, axis=0))[-_MOST_RAYS:])
        delays, tones = delays[kept], tones[:, kept]
    basis, tones = np.linalg.qr(tones)
    seen = some @ basis.conj()
    covariance = seen.T @ seen.conj() / len(seen)

    powers, noise = np.full(len(delays), 1 / len(delays)), 0.01
    for _ in range(60):
        inverse = np.linalg.inv((tones * powers) @ tones.conj().T + noise * np.eye(len(tones)))
        filters = inverse @ tones
        found = np.sum(filters.conj() * (covariance @ filters), axis=0).real
        powers *= np.sqrt(np.maximum(found, 0) / np.sum(tones.conj() * filters, axis=0).real)
        left = max(np.trace(inverse @ covariance @ inverse).real, 0)
        noise = max(noise * np.sqrt(left / np.trace(inverse).real), 1e-6)

    kept = np.flatnonzero(powers > _WEAKEST_RAY * powers.sum())
    delays, tones, powers = delays[kept], tones[:, kept], powers[kept]
    normal = tones.conj().T @ tones + np.diag(noise / powers)
    return delays, np.linalg.solve(normal, (basis @ tones).conj().T).T

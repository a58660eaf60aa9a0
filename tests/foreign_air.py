# SPDX-License-Identifier: GPL-3.0-or-later
"""Bursts that our transmitter did not make, in the format of examples/plugins/renew.py."""

import numpy as np
from gnuradio import coop
from helpers import ROOT, gaussian

RENEW = f"{ROOT}/examples/plugins/renew.py:Renew"
#: 802.11's long training field, from tone -26 to tone 26.
LONG = "++--++-+-++++++--++-+-++++0+--++-+-+-----++--+-+-++++"
PILOTS = {7: 1, 21: 1, -21: -1, -7: 1}
DATA = sorted(tone % 64 for tone in range(-26, 27) if tone and tone not in PILOTS)


def transmit(rng, modulation="16qam", senders=2, rows=40, evm_db=-200, drifts=0):
    """Each sender's samples at a power of about 1, and the symbols [period, sender]."""
    training = np.zeros(64)
    training[np.arange(-26, 27)] = [{"+": 1, "-": -1, "0": 0}[sign] for sign in LONG]
    field = np.tile(np.fft.ifft(training), 3)[32:]
    symbols = rng.choice(coop.dsp.constellation(modulation), (senders, rows, 48))
    grid = np.zeros((senders, rows, 64), complex)
    grid[..., DATA], grid[..., list(PILOTS)] = symbols, list(PILOTS.values())
    grid += 10 ** (evm_db / 20) * gaussian(rng, *grid.shape)
    grid *= np.exp(1j * np.multiply.outer(drifts, np.arange(rows) / rows))[..., None]
    body = np.fft.ifft(grid)[..., np.arange(-16, 64)].reshape(senders, -1)
    samples = np.hstack([np.kron(np.eye(senders), field), body]) * 64 / np.sqrt(52)
    return samples, symbols.reshape(senders, -1).T


def train(rng, gaps, **options):
    """A burst after each gap, and the list of their symbols."""
    bursts = [transmit(rng, **options) for _ in gaps]
    pieces = [np.pad(x, ((0, 0), (gap, 0))) for gap, (x, _) in zip(gaps, bursts, strict=True)]
    return np.pad(np.hstack(pieces), ((0, 0), (0, 300))), [symbols for _, symbols in bursts]


def hear(rng, sent, gains, snr_db=35):
    """Each receiver's samples, through flat `gains` [receiver, sender]."""
    clean = np.asarray(gains) @ sent
    return (0.1 * (clean + 10 ** (-snr_db / 20) * gaussian(rng, *clean.shape))).astype(np.complex64)


def error_rate(decided, sent):
    assert decided.shape == sent.shape
    return float(np.mean(abs(decided - sent) > 0.01))

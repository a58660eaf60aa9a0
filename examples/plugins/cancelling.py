# SPDX-License-Identifier: GPL-3.0-or-later
"""Successive interference cancellation: it detects the strongest stream, and subtracts it.

gr_coop simulate virtual-mimo --detector examples/plugins/cancelling.py:Cancelling --snr-db 10:20:2
"""

import numpy as np
from gnuradio import coop


class Cancelling(coop.Detector):
    depends_on = ()

    def detect(self, modulation, samples, channel, noise_variance):
        whiten = 1 / np.sqrt(noise_variance)[:, None]
        rest, channel = samples * whiten, channel * whiten
        left, llrs = list(range(channel.shape[1])), {}
        doubt = np.ones(len(left))  # the variance of what is left of each stream
        while left:
            covariance = (channel * doubt) @ channel.conj().T + np.eye(len(channel))
            filters = np.linalg.solve(covariance, channel).conj().T
            gains = np.einsum("sr,rs->s", filters, channel).real.clip(1e-9, 1 - 1e-7)
            stream = max(left, key=gains.__getitem__)
            symbols = filters[stream] @ rest / gains[stream]
            llrs[stream] = coop.dsp.demap(modulation, symbols, 1 / gains[stream] - 1)
            means, doubt[stream] = coop.dsp.expected_symbols(modulation, llrs[stream])
            rest = rest - np.outer(channel[:, stream], means)
            left.remove(stream)
        periods = samples.shape[1]
        return np.stack([llrs[s].reshape(periods, -1) for s in sorted(llrs)], axis=1).ravel()

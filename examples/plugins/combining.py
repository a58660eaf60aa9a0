# SPDX-License-Identifier: GPL-3.0-or-later
"""A whole scheme as a trial.

gr_coop simulate examples/plugins/combining.py:Combining --branches 1 --branches 2 --snr-db 0:20:4
"""

import numpy as np
from gnuradio import coop


class Combining(coop.Trial):
    """Uncoded BPSK with maximum-ratio combining, over Rayleigh fading."""

    options = (coop.Option("branches", "The number of receive antennas.", 2, limits=(1, 8)),)
    frame_bits = 100
    depends_on = ()

    def frame(self, snr_db, random):
        def gaussian(*shape):
            return (random.normal(size=shape) + 1j * random.normal(size=shape)) / np.sqrt(2)

        sent = random.choice([-1, 1], self.frame_bits)
        gains = gaussian(self.branches, 1)
        heard = gains * sent + gaussian(self.branches, self.frame_bits) * 10 ** (-snr_db / 20)
        return np.count_nonzero((gains.conj() * heard).sum(axis=0).real * sent < 0)

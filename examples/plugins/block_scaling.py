# SPDX-License-Identifier: GPL-3.0-or-later
"""A quantiser with side information: each run of 12 samples is scaled by its own peak.

gr_coop simulate virtual-mimo --relay examples/plugins/block_scaling.py --snr-db 10:20:2
"""

import numpy as np
from gnuradio import coop


class BlockScaling(coop.Quantizer):
    block = 12  # samples
    indices = 24  # for each block: one for each real part
    bits = 3  # of an index
    side_bits = 5  # for each block
    depends_on = ()

    def design(self, model):
        power = np.vdot(model.channel, model.channel).real + model.noise_variance
        self.peaks = np.sqrt(power) * np.geomspace(0.25, 4, 2**self.side_bits)

    def encode(self, samples):
        parts = samples.view(np.float32).reshape(-1, self.indices)
        scales = np.searchsorted(self.peaks[:-1], abs(parts).max(axis=1))
        cells = (parts / self.peaks[scales, None] + 1) * 2 ** (self.bits - 1)
        return np.clip(cells, 0, 2**self.bits - 1).astype(int).ravel(), scales

    def decode(self, indices, scales):
        parts = (indices.reshape(-1, self.indices) + 0.5) / 2 ** (self.bits - 1) - 1
        return (parts * self.peaks[scales, None]).ravel().view(complex)

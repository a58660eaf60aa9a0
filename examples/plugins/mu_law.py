# SPDX-License-Identifier: GPL-3.0-or-later
"""A quantiser that spaces its levels on I and Q more closely near 0.

gr_coop simulate virtual-mimo --relay examples/plugins/mu_law.py:MuLaw --snr-db 10:20:2
"""

import numpy as np
from gnuradio import coop

MU = 2.0


class MuLaw(coop.Quantizer):
    bits = 6  # Without this line, it would take --relay-bits.
    levels = 8  # on each axis
    depends_on = ()  # It loads no data, so its stored counts may be reused.

    def design(self, model):
        power = np.vdot(model.channel, model.channel).real + model.noise_variance
        self.limit = 2.6 * np.sqrt(power / 2)

    def encode(self, samples):
        parts = samples.view(np.float32) / self.limit
        squeezed = np.sign(parts) * np.log1p(MU * abs(parts)) / np.log1p(MU)
        cells = np.clip((squeezed + 1) * self.levels / 2, 0, self.levels - 1).astype(int)
        return cells[::2] * self.levels + cells[1::2]

    def decode(self, indices):
        middles = (2 * np.arange(self.levels) + 1) / self.levels - 1
        values = self.limit * np.sign(middles) * np.expm1(np.log1p(MU) * abs(middles)) / MU
        return values[indices // self.levels] + 1j * values[indices % self.levels]

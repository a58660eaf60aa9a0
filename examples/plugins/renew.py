# SPDX-License-Identifier: GPL-3.0-or-later
"""A receiver for the uplink bursts of the RENEW platform's OFDM examples.

Each sender in turn sends 802.11's long training field. Then all send OFDM symbols on 802.11a's
tones together, with no header and no code:

gr_coop replay virtual-mimo capture.npz --waveform examples/plugins/renew.py:Renew --dump out.npz
"""

import numpy as np
from gnuradio import coop

SIZE, PREFIX, FIELD = 64, 16, 160
#: The training's tones from bin 0 to bin 63.
SIGNS = "0+--++-+-+-----++--+-+-++++00000000000++--++-+-++++++--++-+-++++"
TRAINING = np.array([{"+": 1, "-": -1, "0": 0}[sign] for sign in SIGNS])
USED = np.flatnonzero(TRAINING)
PILOTS, PILOT_VALUES = [7, 21, 43, 57], np.array([1, 1, -1, 1])
DATA = np.setdiff1d(USED, PILOTS)
#: Each FFT begins so many samples early, which leaves room for paths before the strongest.
EARLY = 4
#: Projects the training's tones on the channels that fit in the prefix, which takes out noise.
ECHOES = np.exp(-2j * np.pi * np.outer(USED, np.arange(PREFIX)) / SIZE)
SMOOTHER = ECHOES @ np.linalg.pinv(ECHOES, 1e-3)


class Renew(coop.Waveform):
    """It takes `modulation`, and `tx_antennas` as the number of senders."""

    longest_burst = 16384

    def bursts(self, samples):
        scores, free = self.match_training(samples), 0
        for place in np.flatnonzero(scores > 0.3):
            if place >= max(free, EARLY):
                start = place + scores[place : place + 2 * SIZE].argmax() - EARLY
                if burst := self.demodulate(samples[: start + self.longest_burst], start):
                    yield burst
                    free = (
                        start
                        + FIELD * self.tx_antennas
                        + (SIZE + PREFIX) * len(burst.symbols)
                        - SIZE
                    )

    def match_training(self, samples):
        """For each place, the least share of a training period's energy that is the training."""
        period = np.fft.ifft(TRAINING) * SIZE / np.sqrt(SIZE * len(USED))
        energy = np.convolve(abs(samples) ** 2, np.ones(SIZE), "valid") + 1e-30
        # The window gathers echoes, and senders that are a sample or two apart.
        fit = np.convolve(abs(np.correlate(samples, period)) ** 2 / energy, np.hanning(11), "same")
        offsets = self.training_offsets().ravel()
        return np.min([fit[offset : len(fit) - offsets[-1] + offset] for offset in offsets], axis=0)

    def training_offsets(self):
        return FIELD * np.arange(self.tx_antennas)[:, None] + [0, SIZE]

    def demodulate(self, samples, start):
        # Each training period is sent twice, which shows the carrier's offset roughly.
        twice = samples[start + self.training_offsets()[..., None] + np.arange(SIZE)]
        offset = np.angle(np.vdot(twice[:, 0], twice[:, 1])) / SIZE
        samples = samples * np.exp(-1j * offset * np.arange(len(samples)))

        def spectra(starts):
            return np.fft.fft(samples[starts[..., None] + np.arange(SIZE)])

        training = spectra(start + self.training_offsets())[..., USED] * TRAINING[USED]
        channel = np.zeros((SIZE, self.tx_antennas), complex)
        channel[USED] = SMOOTHER @ training.mean(axis=1).T
        noise = np.mean(abs(training[:, 0] - training[:, 1]) ** 2) / 2

        # Nothing tells the length, so the burst ends where the power falls.
        first = start + FIELD * self.tx_antennas - PREFIX
        grid = spectra(np.arange(first, len(samples) - SIZE + 1, SIZE + PREFIX))
        power = np.mean(abs(grid[:, DATA]) ** 2, axis=1)
        expected = np.sum(abs(channel[DATA]) ** 2) / len(DATA)
        grid = grid[: np.argmax(np.append(power, 0) < expected / 4 + noise)]
        if not len(grid):
            return None
        return coop.Burst(
            time=start,
            symbols=grid[:, DATA],
            channel=channel[DATA],
            noise_variance=noise,
            pilots=grid[:, PILOTS],
            pilot_gains=channel[PILOTS] * PILOT_VALUES[:, None],
        )

# SPDX-License-Identifier: GPL-3.0-or-later
"""Wi-Fi packets from our source, what radios hear of them, and the frames in a capture."""

import struct

import numpy as np
from gnuradio import coop
from helpers import gaussian, through

RATES = [*map(str, (6, 9, 12, 18, 24, 36, 48, 54)), *(f"mcs{n}" for n in range(16))]
_HEADERS = 32


def packets(count, rate="mcs11", size=100, frames=1, short_guard=False, seed=0):
    """Each packet as [antenna, sample], and each frame's payload."""
    data = np.random.default_rng(seed).integers(0, 256, (count * frames, size), np.uint8)
    source = coop.wifi_source(rate, size, frames, short_guard)
    antennas = source.framer.antennas()
    sent = through(source, data.ravel(), outputs=antennas)
    samples = np.stack([each.items for each in (sent if antennas > 1 else [sent])])
    return list(samples.reshape(antennas, count, -1).swapaxes(0, 1)), [*map(bytes, data)]


def heard(sent, gaps, snr_db, rng, first=0, ppm=0, deaf=()):
    """Each packet has a channel of its own, with echoes. Those in `deaf` do not arrive."""
    parts, ahead = [np.zeros(first)], 0
    for n, (packet, gap) in enumerate(zip(sent, gaps, strict=True)):
        taps = gaussian(rng, len(packet), 3) * np.sqrt([0.6, 0.3, 0.1]) * (n not in deaf)
        slip, ahead = divmod(ahead + 1e-6 * ppm * (gap + packet.shape[1]), 1)
        parts += [np.zeros(gap + int(slip)), sum(map(np.convolve, packet, taps))]
    samples = np.concatenate([*parts, np.zeros(2000)])
    samples *= np.exp(2j * np.pi * rng.uniform(-5e-3, 5e-3) * np.arange(len(samples)))
    level = np.linalg.norm(sent[0][:, :640]) / np.sqrt(640)
    return (samples + level * 10 ** (-snr_db / 20) * gaussian(rng, len(samples))).astype("c8")


def frames_of(capture):
    """The frames in the bytes of a pcap file, with their checks."""
    assert struct.unpack_from("<I16xI", capture) == (0xA1B2C3D4, 127)
    frames, place = [], 24
    while place < len(capture):
        size, radiotap = struct.unpack_from("<8xI6xH", capture, place)
        frames.append(capture[place + 16 + radiotap : place + 16 + size])
        place += 16 + size
    return frames


def capture(folder, recordings, **options):
    """The frames that a replay gives, and its result."""
    path = folder / "air.pcap"
    (result,) = coop.replay("virtual-mimo", recordings, waveform="wifi", output=path, **options)
    return frames_of(path.read_bytes()), result.run


def payloads(frames):
    return [frame[_HEADERS:-4] for frame in frames]

# SPDX-License-Identifier: GPL-3.0-or-later
"""Bursts whose headers are made here, from docs/formats.md, with any fields and a good check."""

import zlib

import numpy as np
from gnuradio import coop
from helpers import LEAD, Stream, mix, payload, through, transmit
from hypothesis import example, given
from hypothesis import strategies as st

MODULATIONS = "bpsk", "qpsk", "8psk", "16qam", "64qam"
WIDTHS = {"version": 4, "modulation": 3, "frames": 6, "symbols": 13, "number": 24, "rest": 8}
GOOD = {"version": 1, "modulation": 1, "frames": 7, "symbols": 196, "number": 0, "rest": 0}


def header_symbols(fields):
    """What the first antenna sends."""
    word = place = 0
    for name, width in WIDTHS.items():
        word, place = word | fields[name] << place, place + width
    word |= (zlib.crc32(word.to_bytes(8, "little")) & 0xFFFF) << 58
    noise = [int(bit) for bit in f"{0x4A80:015b}"]
    for _ in range(74):
        noise.append(noise[-14] ^ noise[-15])
    bits = [word >> n & 1 ^ noise[15 + n] for n in range(74)]
    return coop.dsp.map_symbols("qpsk", coop.dsp.convolutional_encode(bits))


def with_header(fields):
    """A burst from the first antenna alone. The difference of two headers is added to it."""
    from gnuradio.filter import firdes

    samples = mix(transmit(payload(8)), (1, 0))
    change = np.zeros(160, complex)
    change[::2] = header_symbols(fields) - header_symbols(GOOD)
    pulse = np.array(firdes.root_raised_cosine(1, 2, 1, 0.35, 33))
    change = np.convolve(change, 0.25 * np.sqrt(2) * pulse / np.linalg.norm(pulse))
    samples[LEAD + 128 - 16 :][: len(change)] += change
    return Stream(np.concatenate([samples, np.zeros(300_000, np.complex64)]))


@given(st.fixed_dictionaries({}, optional={n: st.integers(0, 2**w - 1) for n, w in WIDTHS.items()}))
@example({"number": 12345, "modulation": 3, "frames": 2})
@example({"frames": 63, "symbols": 8191})
@example({"symbols": 0})
def test_a_header_is_read_as_it_was_sent_or_not_at_all(changes):
    fields = GOOD | changes
    bursts = through(coop.burst_synchronizer(), with_header(fields)).bursts()
    read = [(t["modulation"], t["frames"], t["frame_symbols"], t["number"]) for t, _ in bursts]
    size = (fields["frames"] + 1) * fields["symbols"]
    if fields["version"] != 1 or fields["modulation"] > 4 or not 0 < size <= 2**17:
        assert not read
        return
    sent = (
        MODULATIONS[fields["modulation"]],
        fields["frames"] + 1,
        fields["symbols"],
        fields["number"],
    )
    assert read == [sent] or (not read and (fields["rest"] or fields["symbols"] < 196))

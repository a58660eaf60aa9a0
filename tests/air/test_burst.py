# SPDX-License-Identifier: GPL-3.0-or-later
"""The burst as it goes on the air."""

import numpy as np
import pytest
from gnuradio import coop, filter
from helpers import LEAD, MODULATIONS, PERIOD, payload, through, transmit


def symbols_of(antenna):
    """By GNU Radio's own root-raised-cosine filter."""
    taps = np.array(filter.firdes.root_raised_cosine(1, 2, 1, 0.35, 65))
    return np.convolve(antenna.items, taps, "same")[LEAD::2][:1843] / 0.25


def test_default_burst_spends_under_15_percent_on_preamble_header_and_pilots():
    antennas = transmit(payload(8))
    assert len(antennas[0].items) == PERIOD
    assert 1 - 8 * 196 / (PERIOD / 2 - 32) < 0.15


@pytest.mark.parametrize("modulation", MODULATIONS)
def test_burst_is_backed_off_and_padded_with_silence(modulation):
    for antenna in transmit(payload(80, modulation), modulation):
        bursts = antenna.items.reshape(-1, PERIOD)
        assert abs(bursts).max() < 0.75
        assert np.mean(abs(bursts[:, LEAD:-LEAD]) ** 2) == pytest.approx(0.25**2, rel=0.03)
        assert not bursts[:, :14].any()
        assert not bursts[:, -14:].any()


def test_symbols_lie_where_the_format_says():
    first, second = map(symbols_of, transmit(payload(8, "16qam"), "16qam"))
    chips = 1 - 2.0 * np.unpackbits(np.frombuffer(bytes.fromhex("377c8158b6622e5e"), np.uint8))
    turn = np.arange(64) // 8 % 2
    assert first[:64] == pytest.approx(np.sqrt(2) * chips * (turn == 0), abs=0.03)
    assert second[:64] == pytest.approx(np.sqrt(2) * chips * (turn == 1), abs=0.03)
    assert first[65:144:2] == pytest.approx(-second[64:144:2].conj(), abs=0.03)
    assert abs(np.vdot(first[144::13][:130], second[144::13][:130])) < 0.2

    bits = through(coop.burst_framer("16qam"), payload(8, "16qam")).items.reshape(8, -1)
    interleaver = coop.dsp.Interleaver(1568)
    coded = np.concatenate([interleaver.interleave(coop.dsp.convolutional_encode(b)) for b in bits])
    data = np.delete(np.stack([first, second], axis=1)[144:], slice(None, None, 13), axis=0)
    assert data.ravel() == pytest.approx(coop.dsp.map_symbols("16qam", coded), abs=0.03)


def test_frame_is_payload_and_crc32_under_the_scrambler():
    import zlib

    state, noise = [int(bit) for bit in f"{0x4A80:015b}"], []
    for _ in range(2 * 386):
        state.append(state[-14] ^ state[-15])
        noise.append(state[-1])
    data = payload(2)
    bits = (through(coop.burst_framer("qpsk"), data).items ^ noise).reshape(2, 386)
    for frame, sent in zip(bits, data.reshape(2, 44), strict=True):
        expected = sent.tobytes() + zlib.crc32(sent).to_bytes(4, "little") + b"\0"
        assert np.packbits(frame).tobytes() == expected

# SPDX-License-Identifier: GPL-3.0-or-later
"""The relay's messages, against the format in docs/appendix/formats.md."""

import struct
import zlib

import numpy as np
import pytest
from gnuradio import coop
from helpers import Stream, mix, payload, simd_target, through, transmit
from hypothesis import given
from hypothesis import strategies as st

#: The envelope, the format with only its modulation, the quantiser with only its bits, the channel.
SIDE = struct.Struct("<BBB3s3s" + "BB" + "BB" + "6f")


@pytest.fixture(scope="module")
def symbols():
    heard = mix(transmit(payload(8, "16qam"), "16qam"), [0.9, 0.4j], 0.02)
    return through(coop.channel_estimator(), through(coop.burst_synchronizer(), heard))


@pytest.fixture(scope="module")
def message(symbols):
    return through(
        coop.conference_packer(), through(coop.tsvq_quantizer(), symbols)
    ).items.tobytes()


def sealed(body):
    return body + zlib.crc32(body).to_bytes(4, "little")


def unpack(*messages):
    unpacker = coop.conference_unpacker()
    stream = Stream.of_bursts([({}, np.frombuffer(m, np.uint8)) for m in messages])
    return through(unpacker, stream), unpacker.counts()


@pytest.mark.parametrize("bits", [1, 4, 7, 12])
def test_message_is_side_information_then_packed_indices(symbols, bits):
    quantized = through(coop.tsvq_quantizer(bits), symbols)
    ((tag, indices),) = quantized.bursts()
    message = through(coop.conference_packer(node=3), quantized).items.tobytes()

    estimates = *tag["channel"].view(np.float32), tag["noise_variance"], tag["compression_noise"]
    ticks = int(tag["time"] // 16).to_bytes(3, "little")
    side = SIDE.pack(3, 2, 3, bytes(3), ticks, 0b1, 3, 0b10, bits, *estimates)
    packed = np.packbits(indices[:, None] >> np.arange(bits) & 1, bitorder="little").tobytes()
    assert message == sealed(side + packed)
    assert len(packed) == 1568 * bits // 8


@pytest.mark.parametrize(
    "kind", [coop.tsvq_quantizer, coop.voronoi_quantizer, coop.uniform_quantizer]
)
def test_destination_on_any_target_rebuilds_the_codebook_of_a_relay_on_another(simd, symbols, kind):
    other = "plain" if simd != "plain" else coop.dsp.simd_targets()[-1]
    with simd_target(other):
        quantized, codebook = through(kind(), symbols, outputs=2)
        message = through(coop.conference_packer(), quantized).items.tobytes()
    ((tag, samples),) = unpack(message)[0].bursts()
    assert np.array_equal(samples, codebook.items[quantized.items])
    assert tag["compression_noise"] == pytest.approx(
        np.mean(abs(samples - symbols.items) ** 2), rel=1e-4
    )


def test_damaged_messages_are_counted_and_give_nothing(message):
    body = message[:-4]
    bad = [message[:cut] for cut in (1, 3, 8, 40, len(message) - 1)]
    bad += [
        message + b"\0",
        sealed(body + b"\0"),
        sealed(body[:-1]),
        bytes([message[0] ^ 1]) + message[1:],
    ]
    for place, value in (0, 2), (1, 99), (9, 5), (10, 6), (10, 1), (11, 6), (11, 0x40), (12, 13):
        bad.append(sealed(body[:place] + bytes([value]) + body[place + 1 :]))
    for place in range(13, SIDE.size, 4):
        bad.append(sealed(body[:place] + struct.pack("<f", np.nan) + body[place + 4 :]))
    stream, counts = unpack(*bad, message)
    assert (counts.malformed, counts.messages, len(stream.bursts())) == (len(bad), 1, 1)


@given(
    st.lists(st.tuples(st.integers(0, SIDE.size + 2), st.integers(0, 255)), min_size=1, max_size=4)
)
def test_any_side_information_is_used_or_counted(message, changes):
    body = bytearray(message[:-4])
    for place, value in changes:
        body[place] = value
    stream, counts = unpack(sealed(bytes(body)))
    assert counts.malformed + counts.unknown + counts.messages == 1
    assert np.isfinite(stream.items).all()

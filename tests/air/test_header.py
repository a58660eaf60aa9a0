# SPDX-License-Identifier: GPL-3.0-or-later
"""Bursts whose headers are made here, from the manual, with any fields and a good check."""

import zlib

import numpy as np
from gnuradio import coop
from helpers import LEAD, Stream, mix, payload, through, transmit
from hypothesis import example, given
from hypothesis import strategies as st

MODULATIONS = "bpsk", "qpsk", "8psk", "16qam", "64qam"
WIDTHS = {"kind": 4, "coding": 5, "frames": 6, "symbols": 13, "number": 24, "place": 6}
GOOD = {"kind": 6, "coding": 1, "frames": 7, "symbols": 196, "number": 0, "place": 1}
OLD_WIDTHS = {"version": 4, "modulation": 3, "frames": 6, "symbols": 13, "number": 24, "rest": 8}
OLD = {"version": 1, "modulation": 1, "frames": 7, "symbols": 196, "number": 0, "rest": 0}


def header_symbols(fields, network=0):
    """What the first antenna sends."""
    word = place = 0
    for name, width in (OLD_WIDTHS if "version" in fields else WIDTHS).items():
        word, place = word | fields[name] << place, place + width
    checked = (word | network << 112).to_bytes(16 if network else 8, "little")
    word |= (zlib.crc32(checked) & 0xFFFF) << 58
    noise = [int(bit) for bit in f"{0x4A80:015b}"]
    for _ in range(74):
        noise.append(noise[-14] ^ noise[-15])
    bits = [word >> n & 1 ^ noise[15 + n] for n in range(74)]
    return coop.dsp.map_symbols("qpsk", coop.dsp.convolutional_encode(bits))


def with_header(fields, network=0):
    """A burst from the first antenna alone. The difference of two headers is added to it."""
    from gnuradio.filter import firdes

    samples = mix(transmit(payload(8)), (1, 0))
    change = np.zeros(160, complex)
    change[::2] = header_symbols(fields, network) - header_symbols(GOOD)
    pulse = np.array(firdes.root_raised_cosine(1, 2, 1, 0.35, 33))
    change = np.convolve(change, 0.25 * np.sqrt(2) * pulse / np.linalg.norm(pulse))
    samples[LEAD + 128 - 16 :][: len(change)] += change
    return Stream(np.concatenate([samples, np.zeros(300_000, np.complex64)]))


def changes_of(widths):
    some = {name: st.integers(0, 2**width - 1) for name, width in widths.items()}
    return st.fixed_dictionaries({}, optional={n: s for n, s in some.items() if n != "version"})


def read(fields, network=0):
    bursts = through(coop.burst_synchronizer(), with_header(fields, network)).bursts()
    return [(t["modulation"], t["frames"], t["frame_symbols"], t["number"]) for t, _ in bursts]


@given(changes_of(WIDTHS).filter(lambda changes: changes.get("kind") != 1))
@example({"number": 12345, "kind": 10, "frames": 2})
@example({"frames": 63, "symbols": 8191})
@example({"symbols": 0})
@example({"coding": 2})
@example({"coding": 25})
@example({"place": 52})
def test_a_header_is_read_as_it_was_sent_or_not_at_all(changes):
    fields = GOOD | changes
    size, modulation = (fields["frames"] + 1) * fields["symbols"], fields["kind"] // 2 - 2
    known_coding = fields["coding"] in (1, 7, 13, *range(15, 25))
    known_place = fields["place"] <= 4 or 43 <= fields["place"] <= 51
    if modulation < 0 or not 0 < size <= 2**17 or not (known_place and known_coding):
        assert not read(fields)
        return
    names = (*MODULATIONS, "256qam")
    sent = names[modulation], fields["frames"] + 1, fields["symbols"], fields["number"]
    usual = fields["coding"] == fields["place"] == 1 and fields["symbols"] >= 196
    sure = usual and modulation < 5 and fields["kind"] % 2 == 0
    assert read(fields) in ([[sent]] if sure else [[sent], []])


@given(changes_of(OLD_WIDTHS))
@example({"number": 12345, "modulation": 3, "frames": 2})
def test_a_header_of_version_1_is_still_read(changes):
    fields = OLD | changes
    size = (fields["frames"] + 1) * fields["symbols"]
    if fields["modulation"] > 5 or not 0 < size <= 2**17:
        assert not read(fields)
        return
    names = (*MODULATIONS, "256qam")
    sent = names[fields["modulation"]], fields["frames"] + 1, fields["symbols"], fields["number"]
    sure = not fields["rest"] and fields["symbols"] >= 196 and fields["modulation"] < 5
    assert read(fields) in ([[sent]] if sure else [[sent], []])


def test_another_network_s_header_is_not_read():
    assert read(GOOD) == [("qpsk", 8, 196, 0)]
    assert not [network for network in (1, 2, 255, 65535) if read(GOOD, network)]

# SPDX-License-Identifier: GPL-3.0-or-later
"""When a group's senders arrive, as a receiver measures it from their samples."""

import numpy as np
import pmt
import pytest
from gnuradio import coop
from helpers import Stream, gaussian, through

SLOT, BURSTS = 2 * coop.slot_symbols("qpsk", 8, 600), 30
DATA = np.random.default_rng(0).integers(0, 256, BURSTS * 8 * 70, dtype=np.uint8)


def column(sender, late=0.0, probe=False):
    """One sender's samples, so many of them late."""
    bursts = through(coop.burst_framer("qpsk", 8, 600, "group", 2), DATA).bursts()
    stream = Stream.of_bursts(
        [
            (tag | {"sender": sender, "beacon": probe, "time": 100 + (n * SLOT + late) / 2}, bits)
            for n, (tag, bits) in enumerate(bursts)
        ]
    )
    for block in (
        coop.convolutional_encoder(),
        coop.bit_interleaver(),
        coop.symbol_mapper(),
        coop.stbc_encoder(),
        coop.group_shaper(),
        coop.burst_timeline(),
    ):
        stream = through(block, stream)
    return np.pad(stream.items, (0, (BURSTS + 1) * SLOT - len(stream.items)))


def receive(follower, gain=1.0):
    turning = np.exp(2j * np.pi * 0.004 * np.arange(len(follower)))
    noise = 0.02 * gaussian(np.random.default_rng(1), len(follower))
    receiver = coop.alamouti_receiver()
    heard = (column(0) + gain * follower * turning + noise).astype(np.complex64)
    return receiver, through(receiver, heard).items, heard


@pytest.mark.parametrize("late", [0, 0.25, 1, 2, 57.3, 160.7, 250, -20.5])
def test_misalignment_is_right_over_the_whole_range(late):
    status = receive(column(1, late))[0].synchronizer.status()
    assert status.misalignment_known
    assert status.misalignment == pytest.approx(abs(late) / 2, abs=0.01 if abs(late) < 5 else 0.15)
    assert status.limited_by == ("misalignment" if late else "noise")


def test_misalignment_is_unknown_with_one_sender_heard():
    assert not receive(column(1), gain=0)[0].synchronizer.status().misalignment_known


@pytest.mark.parametrize("gain", [0.5, 1, 10])
@pytest.mark.parametrize("late", [0, 57.3, 250])
@pytest.mark.slow
def test_a_probe_is_timed_and_costs_the_leader_no_frame(late, gain):
    receiver, delivered, heard = receive(column(1, late, probe=True), gain)
    assert np.array_equal(delivered, DATA)
    assert not receiver.synchronizer.status().misalignment_known
    tags = [tag for tag, _ in through(coop.burst_synchronizer(2, "group"), heard).bursts()]
    timed = np.array([tag["arrivals"] for tag in tags if len(tag["arrivals"]) == 6])
    if gain >= 1 or late < 100:  # A weaker one drowns in the data that it overlaps.
        assert len(timed) > (BURSTS / 2 if gain >= 1 or not late else 2)  # Two reports suffice.
        assert np.mean(timed[:, 3] - timed[:, 0]) == pytest.approx(late / 2, abs=0.02)
        assert all(timed[:, 5] == 1)


@pytest.mark.parametrize("start", [5, 1_800_000_000])
def test_burst_times_keep_the_fraction_of_each_timestamp(start):
    """After an overflow the samples lie between the old ones. The time may be that since 1970."""

    def stamp(offset, samples):
        when = pmt.make_tuple(pmt.from_uint64(start), pmt.from_double(samples / 2e6))
        return [(offset, "rx_time", when), (offset, "rx_rate", pmt.from_double(2e6))]

    cut, lost = 10 * SLOT, 3 * SLOT
    samples = np.concatenate([column(0)[:cut], column(0, late=-5 / 16)[cut + lost :]])
    tags = stamp(0, 0) + stamp(cut, cut + lost + 5 / 16)
    synchronizer = coop.burst_synchronizer(2, "leader")
    bursts = through(synchronizer, Stream(samples, tags)).bursts()
    errors = [tag["time"] - tag["number"] * SLOT / 2 - 100 for tag, _ in bursts]
    assert len(bursts) == BURSTS - 3
    assert errors == pytest.approx([1e6 * (start % 2**20)] * len(bursts), abs=0.01, rel=0)
    assert synchronizer.status().overflows == 1

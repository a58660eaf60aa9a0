# SPDX-License-Identifier: GPL-3.0-or-later
"""Joins tell an absent branch from a late one, and always end."""

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop.running.air import LoopbackChannel
from helpers import Stream, make_link, run_link, through

SPACING = 1875.0


def branch(gain, numbers, start=0.0, places=None):
    """Bursts whose LLRs show which branches the detector used; None is silent air."""
    bursts = []
    for place, number in zip(places or range(len(numbers)), numbers, strict=True):
        tag = {"time": start + place * SPACING}
        if number is None:
            bursts.append((tag | {"absent": True}, np.zeros(1, np.complex64)))
            continue
        tag |= {"number": number, "modulation": "bpsk", "frames": 1, "frame_symbols": 50}
        tag |= {"channel": np.array([1, 0], np.complex64), "noise_variance": 4 / gain}
        bursts.append((tag, np.ones(50, np.complex64)))
    return Stream.of_bursts(bursts)


def joined(first, second):
    """(number, 1 for the first branch + 2 for the second) of each burst."""
    stream = through(coop.ml_detector(2), first, second)
    return [(tag["number"], round(float(llrs[0]))) for tag, llrs in stream.bursts()]


def test_a_burst_that_one_branch_missed_goes_on_with_the_other():
    first, second = (
        branch(1, [0, 1, 3], places=[0, 1, 3]),
        branch(2, [0, 2, 3, 4], places=[0, 2, 3, 4]),
    )
    assert joined(first, second) == [(0, 3), (1, 1), (2, 2), (3, 3), (4, 2)]


def test_branches_may_have_any_clocks_and_start_anywhere():
    first, second = branch(1, [*range(100)]), branch(2, [*range(90, 110)], start=-1e6)
    assert joined(first, second) == [(n, (n < 100) + 2 * (n >= 90)) for n in range(110)]


def test_numbers_may_wrap_and_a_source_may_start_again():
    top = 2**24 - 1
    numbers = [top - 1, top, 0, 1, 2, 0, 1]
    second = branch(2, [top - 1, top, 0, 1, 0, 1], places=[0, 1, 2, 3, 5, 6])
    assert joined(branch(1, numbers), second) == list(
        zip(numbers, [3, 3, 3, 3, 1, 3, 3], strict=True)
    )


def test_a_silent_branch_is_taken_back_when_it_returns():
    second = branch(2, [None] * 200 + [200, 201])
    assert joined(branch(1, [*range(202)]), second) == [
        (n, 1 if n < 200 else 3) for n in range(202)
    ]


@pytest.mark.parametrize("cfo", ["periodogram", "joint"])
@pytest.mark.parametrize("blocked", [0, 1], ids=["destination", "relay"])
def test_link_goes_on_with_either_receiver_blocked(blocked, cfo):
    link = make_link("virtual-mimo", LoopbackChannel(35), cfo=cfo, relay_bits=8)
    link.channels[0].set_path_gain_db(blocked, -200)
    run_link(link, 4000)
    counts = link.destination.deframer.counts()
    assert counts.ok + counts.failed + counts.missed == link.source.framer.frames_sent() == 4000
    assert counts.ok > 3950

# SPDX-License-Identifier: GPL-3.0-or-later
"""Timestamps are hints that can be wrong."""

import numpy as np
import pmt
import pytest
from gnuradio import blocks, coop, gr
from helpers import Stream, mix, payload, through, transmit, wait_for

RATE, BURSTS, STEP_AT = 2e6, 200, 200_000
DATA = payload(8 * BURSTS, "16qam")


@pytest.fixture(scope="module")
def heard():
    """The destination decodes nothing alone, so each frame shows that the relay's copy was used."""
    antennas = transmit(DATA, "16qam")
    return [mix(antennas, gains, 0.01, n) for n, gains in enumerate(([0.7, 0.7], [0.7, -0.7]))]


def stamp(offset, seconds, rate=RATE):
    when = pmt.make_tuple(pmt.from_uint64(int(seconds)), pmt.from_double(seconds % 1))
    return [(offset, "rx_time", when), (offset, "rx_rate", pmt.from_double(rate))]


WRONG = {
    "5 s ahead": stamp(STEP_AT, 15.13),  # A whole multiple of the time so far shows a decimator.
    "10 ms ahead": stamp(STEP_AT, 10.11),
    "5 s back": stamp(STEP_AT, 5.1),
    "stale": stamp(STEP_AT, 10),
    "set to 1970's": stamp(STEP_AT, 1.8e9),
    "ahead and back": stamp(STEP_AT, 15.13) + stamp(STEP_AT + 500, 10.10025),
    "another rate": stamp(STEP_AT, 10.1, 2 * RATE),
    "no timestamp": [(STEP_AT, "rx_time", pmt.intern("noon")), (STEP_AT, "rx_rate", pmt.PMT_T)],
}


def streams(heard, wrong, node):
    return [
        Stream(samples, stamp(0, 10) + (WRONG[wrong] if n == node else []))
        for n, samples in enumerate(heard)
    ]


def bursts_in(items):
    sent = [burst.tobytes() for burst in DATA.reshape(-1, 93)]
    return [sent.index(frame.tobytes()) for frame in np.reshape(items, (-1, 93)).astype(np.uint8)]


@pytest.mark.parametrize("node", [0, 1], ids=["destination", "relay"])
@pytest.mark.parametrize("wrong", WRONG)
def test_a_wrong_stamp_costs_at_most_its_burst_and_repeats_nothing(heard, wrong, node):
    own, relayed = streams(heard, wrong, node)
    graph, sink = gr.top_block(), blocks.vector_sink_b()
    nodes = coop.virtual_mimo_destination(), coop.virtual_mimo_relay()
    graph.connect(own.source(), nodes[0], sink)
    graph.connect(relayed.source(), nodes[1], (nodes[0], 1))
    coop.run(graph)
    frames, counts = bursts_in(sink.data()), nodes[0].deframer.counts()
    assert frames == sorted(set(frames))
    assert len(frames) >= 8 * (BURSTS - 1)
    assert (counts.ok, counts.ok + counts.failed + counts.missed) == (len(frames), 8 * BURSTS)
    status = nodes[node].receiver.synchronizer.status()
    assert status.overflows == 0
    assert (status.time_steps > 0) == (wrong != "no timestamp")


@pytest.mark.parametrize("node", [0, 1], ids=["destination", "relay"])
@pytest.mark.parametrize("wrong", ["5 s ahead", "5 s back", "set to 1970's"])
def test_over_the_conference_link_the_relay_is_soon_used_again(heard, wrong, node):
    own, relayed = streams(heard, wrong, node)
    home = coop.conference_link(0, listen="127.0.0.1:0", deadline=60)
    away = coop.conference_link(1, connect=f"127.0.0.1:{home.port}", deadline=60)
    wait_for(lambda: away.peer(0).connected)
    graph, sink, destination = (
        gr.top_block(),
        blocks.vector_sink_b(),
        coop.virtual_mimo_destination(),
    )
    receiver = coop.conference_receiver(home, "forward", 1, 2)
    through(coop.conference_sender(away), through(coop.virtual_mimo_relay(), relayed), outputs=0)
    wait_for(lambda: home.counts().received >= BURSTS - 1)
    graph.connect(own.source(), destination, sink)
    graph.connect((destination, 1), receiver, (destination, 1))
    coop.run(graph)
    frames = bursts_in(sink.data())
    assert frames == sorted(set(frames))
    assert len(frames) >= 8 * (BURSTS - 2)


@pytest.mark.parametrize("step", [-5, 5, 100])
def test_a_relay_times_its_copies_by_the_radios_new_time(step):
    source = coop.quantize_forward_source()
    sent = through(source, np.zeros(40 * source.framer.frame_bytes(), np.uint8))
    samples = through(coop.burst_timeline(source.slot), sent).items
    at = 10 * source.slot - 3000  # in the relay's own slot
    tags = stamp(0, 10) + stamp(at, 10 + at / RATE + step)
    copies = through(coop.quantize_forward_relay(), Stream(samples, tags)).bursts()
    times = np.array([tag["time"] - tag["number"] * source.slot / 2 for tag, _ in copies])
    assert times - times[0] == pytest.approx([0] * 10 + [step * RATE / 2] * 10, abs=0.05)

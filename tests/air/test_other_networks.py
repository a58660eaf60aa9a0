# SPDX-License-Identifier: GPL-3.0-or-later
"""Cooperation never hurts, and networks keep apart."""

import functools

import numpy as np
import pytest
from gnuradio import blocks, coop, gr
from gnuradio.coop.running.air import LoopbackChannel
from gnuradio.coop.schemes import SCHEMES
from helpers import Stream, gaussian, make_link, run_link, through

GAINS = np.array([[0.9, 0.4j], [0.35 + 0.1j, -0.85], [0.5j, 0.8]])
WAVEFORMS = ["single-carrier", "ofdm"]


@functools.cache
def source(waveform, seed, network_id=0, bursts=40, modulation="qpsk"):
    """Its bursts by number, antenna and sample, and its frames."""
    node = coop.virtual_mimo_source(modulation, 8, waveform=waveform)
    node.set_network_id(network_id)
    data = np.random.default_rng(seed).integers(
        0, 256, (8 * bursts, node.framer.frame_bytes()), np.uint8
    )
    antennas = [each.items.reshape(bursts, -1) for each in through(node, data.ravel(), outputs=2)]
    return np.stack(antennas, axis=1), {row.tobytes() for row in data}


def delivered(waveform, heard, network_id=0, width=44):
    graph, out = gr.top_block(), blocks.vector_sink_b()
    nodes = [coop.virtual_mimo_destination(len(heard) - 1, waveform=waveform)]
    nodes += [coop.virtual_mimo_relay(waveform=waveform) for _ in heard[1:]]
    for place, (node, clean) in enumerate(zip(nodes, heard, strict=True)):
        node.set_network_id(network_id)
        samples = np.r_[clean, np.zeros(500)]
        samples += 0.01 * gaussian(np.random.default_rng(place), len(samples))
        graph.connect(blocks.vector_source_c(samples.astype(np.complex64)), node)
        graph.connect(node, (nodes[0], place) if place else out)
    coop.run(graph)
    frames = [row.tobytes() for row in np.array(out.data(), np.uint8).reshape(-1, width)]
    assert len(frames) == len(set(frames))
    return set(frames), nodes[0].deframer.counts()


@pytest.mark.parametrize("louder", [1, 5])
@pytest.mark.parametrize("ahead", [0, 7, -7, 300])
@pytest.mark.parametrize("waveform", WAVEFORMS)
def test_a_relay_that_hears_another_source_costs_nothing(waveform, ahead, louder):
    ours, theirs = (
        source(waveform, 0)[0][10:],
        source(waveform, 1, bursts=350)[0][10 + ahead :][:30],
    )
    own = GAINS[0] @ np.hstack(ours) / louder**0.5
    alone, _ = delivered(waveform, [own])
    assert len(alone) > 200
    assert alone <= delivered(waveform, [own, louder**0.5 * GAINS[1] @ np.hstack(theirs)])[0]


@pytest.mark.parametrize("waveform", WAVEFORMS)
def test_a_good_relay_still_helps_beside_one_that_hears_another_source(waveform):
    (ours, frames), (theirs, _) = (source(waveform, seed, modulation="16qam") for seed in (0, 1))
    both_needed = np.array([[0.7, 0.7], [0.7j, -0.7j]]) @ np.hstack(ours)
    heard = [both_needed[0], GAINS[2] @ np.hstack(theirs), both_needed[1]]
    assert delivered(waveform, heard, width=93)[0] == frames


@pytest.mark.parametrize("waveform", WAVEFORMS)
def test_a_relay_s_nonsense_costs_nothing(waveform):
    bursts, frames = source(waveform, 0)
    own, other = (
        GAINS[:2] @ np.hstack(bursts)
        + 0.01 * gaussian(np.random.default_rng(0), 2, 1 * np.hstack(bursts).shape[1])
    ).astype(np.complex64)
    symbols = [
        through(coop.channel_estimator(), through(coop.burst_synchronizer(waveform=waveform), each))
        for each in (own, other)
    ]
    for nonsense in np.zeros_like, np.conj, np.negative, lambda items: 1e3 * np.roll(items, 1):
        wrong = Stream(nonsense(symbols[1].items), symbols[1].tags)
        out = through(coop.burst_deframer(), through(coop.iterative_decoder(), symbols[0], wrong))
        assert {row.tobytes() for row in out.items.reshape(-1, 44)} == frames


@pytest.mark.parametrize("waveform", WAVEFORMS)
def test_networks_that_take_turns_get_their_own_frames_and_true_counts(waveform):
    """The other's bursts come just where ours are expected."""
    networks = {5: source(waveform, 0, 5), 0: source(waveform, 1), 6: source(waveform, 2, 6)}
    turns = [bursts[n : n + 4] for n in range(0, 40, 4) for bursts, _ in networks.values()]
    heard = GAINS[:2] @ np.hstack(np.concatenate(turns))
    for network_id, (_, frames) in networks.items():
        found, counts = delivered(waveform, heard, network_id)
        assert found == frames
        assert (counts.ok, counts.failed, counts.missed) == (320, 0, 0)


@pytest.mark.parametrize("name", SCHEMES)
def test_every_scheme_has_an_identity(name):
    assert run_link(make_link(name, LoopbackChannel(30), network_id=4711), 16) == 16
    if name != "cluster-mimo":  # whose source would try each packet eight times
        link = make_link(name, LoopbackChannel(30), network_id=4711)
        link.source.set_network_id(4712)
        assert run_link(link, 16) == 0


@pytest.mark.parametrize("seed", range(20))
def test_missed_bursts_are_bounded_by_the_air_s_time(seed):
    random = np.random.default_rng(seed)
    bits = through(coop.burst_framer(), np.zeros(44 * 8 * 100, np.uint8)).bursts()
    for place, (tag, _) in enumerate(bits):
        foreign = random.random() < 0.2
        tag |= {
            "time": 1875.0 * place,
            "number": int(2 ** random.uniform(0, 24)) if foreign else place,
        }
    deframer = coop.burst_deframer()
    through(deframer, Stream.of_bursts(bits))
    assert deframer.counts().ok == 800
    assert deframer.counts().missed <= 8 * 40


def on_the_air(bursts, gap=2500):
    """A burst of None is as much silence."""
    size = next(each.shape[1] for each in bursts if each is not None)
    return np.hstack(
        [
            np.pad(np.zeros((2, size)) if each is None else each, ((0, 0), (gap, 0)))
            for each in bursts
        ]
    )


BOTH_NEEDED = np.array([[0.7, 0.7], [0.7j, -0.7j]])


@pytest.mark.parametrize("absent", ["deaf", "late"])
@pytest.mark.parametrize("node", [0, 1], ids=["destination", "relay"])
@pytest.mark.parametrize("waveform", WAVEFORMS)
def test_cooperation_goes_on_after_a_start_that_one_receiver_missed(waveform, node, absent):
    (old, _), (new, frames) = (source(waveform, seed, modulation="16qam") for seed in (0, 1))
    heard = list(BOTH_NEEDED @ on_the_air([*old[:10], *new]))
    heard[node] = BOTH_NEEDED[node] @ on_the_air([*[None] * 10 * (absent == "deaf"), *new])
    # A node that starts late cannot know which run the other's first ten numbers are of.
    assert len(frames - delivered(waveform, heard, width=93)[0]) <= (
        8 * 22 if absent == "late" else 0
    )


@pytest.mark.parametrize("number", [0, 3, 5, 12, 39])
@pytest.mark.parametrize("node", [0, 1], ids=["destination", "relay"])
@pytest.mark.parametrize("waveform", WAVEFORMS)
def test_a_stray_burst_of_our_identity_costs_one_at_most(waveform, node, number):
    (ours, frames), (theirs, _) = (source(waveform, seed, modulation="16qam") for seed in (0, 1))
    heard = [
        gains @ on_the_air([*ours[:3], theirs[number] if n == node else None, *ours[3:]])
        for n, gains in enumerate(BOTH_NEEDED)
    ]
    assert len(frames - delivered(waveform, heard, width=93)[0]) <= 8 * (number == 3)


@pytest.mark.parametrize("hears_ours", [False, True])
@pytest.mark.parametrize("waveform", WAVEFORMS)
def test_a_source_with_far_numbers_that_only_the_relay_hears_gives_nothing(waveform, hears_ours):
    (ours, frames), theirs = source(waveform, 0), source(waveform, 1, bursts=350)[0][300:340]
    own = [each for burst in ours for each in (burst, None)]
    other = [
        each
        for pair in zip(ours, theirs, strict=True)
        for each in (pair[0] if hears_ours else None, pair[1])
    ]
    found, counts = delivered(waveform, [GAINS[0] @ on_the_air(own), GAINS[1] @ on_the_air(other)])
    assert found == frames
    assert (counts.failed, counts.missed) == (0, 0)

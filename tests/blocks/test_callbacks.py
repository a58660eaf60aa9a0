# SPDX-License-Identifier: GPL-3.0-or-later
"""A block whose setting has been changed behaves like one that was made with the new value."""

import time
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
import pytest
import zmq
from gnuradio import blocks, coop, gr
from helpers import Stream, gaussian, mix, payload, through, transmit, wait_for


@cache
def heard(receiver: int) -> Any:
    """Two streams of 16QAM, so noisy that the receiver's settings matter."""
    gains = ((0.5, 0.3j), (0.2, -0.45))[receiver]
    return mix(transmit(payload(64, "16qam"), "16qam"), gains, 0.065, receiver)


def symbols(receiver: int) -> Stream:
    return through(coop.channel_estimator(), through(coop.burst_synchronizer(), heard(receiver)))


def both() -> list[Stream]:
    return [symbols(0), symbols(1)]


def correlated() -> list[Stream]:
    own, peer = (
        through(
            coop.mckeown_cfo_estimator(n), through(coop.burst_synchronizer(), heard(n)), outputs=2
        )
        for n in (0, 1)
    )
    return [own[0], peer[1]]


def messages() -> Stream:
    return through(coop.virtual_mimo_relay("ideal"), heard(1))


def noisy_codewords() -> list[Any]:
    rng = np.random.default_rng(0)
    coded = through(coop.turbo_encoder(1024), rng.integers(0, 2, 4096, dtype=np.uint8)).items
    return [(1 - 2.0 * coded + 1.1 * rng.normal(size=len(coded))).astype(np.float32)]


def noise() -> list[Any]:
    return [gaussian(np.random.default_rng(0), 20_000).astype(np.complex64)]


def source_bursts() -> list[Any]:
    data = np.random.default_rng(0).integers(0, 256, 2000, dtype=np.uint8)
    sent = through(coop.quantize_forward_source(), data).items
    return [(sent + 0.1 * gaussian(np.random.default_rng(1), len(sent))).astype(np.complex64)]


def source_symbols() -> list[Stream]:
    return [through(coop.burst_synchronizer(listen="source"), *source_bursts())]


def relayed_samples() -> list[Any]:
    return [through(coop.quantize_forward_relay(relay_bits=1), *source_bursts()).items]


def relayed_symbols() -> list[Stream]:
    return [through(coop.burst_synchronizer(listen="relay"), *relayed_samples())]


def decoded_bits() -> list[Stream]:
    return [through(coop.iterative_decoder(2, 1), *both())]


def timer(**options: float) -> Any:
    clock = coop.conference.RadioClock()
    clock.virtual_time = True
    clock.observe(lambda: 1.0)
    return coop.burst_timer(clock, 1e6, 1, **options)


channel = partial(coop.radio_channel, antennas=1, receivers=1, profile="tdl-a")
tuner = partial(coop.radio_tuner, 2.4e6, 2e6)
relay, destination = coop.virtual_mimo_relay, coop.virtual_mimo_destination
joint = {"cfo": "joint", "clock_sync": "shared"}

#: What makes the block, the setting, its old and its new value, the inputs, and how many outputs.
CASES: list[tuple[Callable[..., Any], str, float, float, Callable[[], list[Any]], int]] = [
    (channel, "doppler_hz", 0, 500, noise, 1),
    (channel, "doppler_hz", 500, 0, noise, 1),
    (channel, "delay_spread_ns", 100, 900, noise, 1),
    (partial(tuner, carrier=1e9), "ppm", 0, 30, noise, 1),
    (partial(tuner, ppm=30), "carrier", 1e9, 2e9, noise, 1),
    (timer, "lead", 0.05, 0.2, lambda: transmit(payload(16))[:1], 1),
    (partial(coop.turbo_decoder, 1024), "iterations", 1, 8, noisy_codewords, 1),
    (coop.burst_deframer, "window", 2000, 8, decoded_bits, 2),
    (coop.tsvq_quantizer, "middle_bits", 1, 3, lambda: [symbols(1)], 1),
    (coop.mimo_detector, "list_size", 0, 2, both, 1),
    (coop.iterative_decoder, "list_size", 0, 2, both, 1),
    (coop.iterative_decoder, "iterations", 1, 4, both, 1),
    (partial(coop.joint_cfo_combiner, "shared"), "sync_error", 0, 1e-4, correlated, 1),
    (coop.phase_quantizer, "bits", 2, 4, source_symbols, 1),
    (partial(coop.em_decoder, inputs=1), "relay_bits", 3, 1, relayed_symbols, 3),
    (coop.quantize_forward_relay, "relay_bits", 2, 4, source_bursts, 1),
    (coop.quantize_forward_destination, "relay_bits", 3, 1, relayed_samples, 5),
    (relay, "relay_bits", 7, 4, lambda: [heard(1)], 3),
    (relay, "tsvq_middle_bits", 1, 3, lambda: [heard(1)], 3),
    (partial(relay, **joint), "sync_error", 0, 1e-4, lambda: [heard(0), correlated()[1]], 4),
    (destination, "list_size", 0, 1, lambda: [heard(0), messages()], 3),
    (destination, "iterations", 1, 4, lambda: [heard(0), messages()], 3),
    (
        partial(destination, **joint),
        "sync_error",
        0,
        1e-4,
        lambda: [heard(0), messages(), correlated()[1]],
        5,
    ),
]


def name_of(make: Any) -> str:
    return name_of(make.func) if isinstance(make, partial) else str(make.__name__)


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{name_of(case[0])}-{case[1]}-{case[3]}")
def test_a_setter_gives_what_the_constructor_gives(case: Any) -> None:
    make, setting, old, new, make_inputs, outputs = case
    inputs = make_inputs()

    def result(block: Any) -> list[Any]:
        streams = through(block, *inputs, outputs=outputs)
        return [
            (s.items.tobytes(), sorted(f"{at} {key} {value}" for at, key, value in s.tags))
            for s in ([streams] if outputs == 1 else streams)
        ]

    changed = make(**{setting: old})
    getattr(changed, f"set_{setting}")(new)
    with pytest.raises(ValueError, match="must be"):
        getattr(changed, f"set_{setting}")(-1000)
    expected = result(make(**{setting: new}))
    assert result(make(**{setting: old})) != expected, "the setting makes no difference"
    assert result(changed) == expected


def test_a_running_channel_starts_and_stops_moving() -> None:
    air = coop.radio_channel(200, "static", "none", antennas=1, receivers=1, sample_rate=1e6)
    graph, probe = gr.top_block(), blocks.probe_signal_vc(1024)
    ones = blocks.vector_source_c([1], True)
    graph.connect(ones, blocks.throttle(8, 1e6), air, blocks.stream_to_vector(8, 1024), probe)

    def spread() -> float:
        gains = np.array(probe.level())
        return float(gains.std() / abs(gains).mean()) if gains.all() else np.nan

    graph.start()
    try:
        wait_for(lambda: spread() < 0.01)
        air.set_doppler_hz(2000)
        wait_for(lambda: spread() > 0.5)
        air.set_doppler_hz(0)
        wait_for(lambda: spread() < 0.01)
    finally:
        graph.stop()
        graph.wait()


def test_a_tuner_that_is_searching_finds_the_bursts_from_a_new_guess() -> None:
    samples = heard(0) * np.exp(-2j * np.pi * 110e-6 * 2.4e9 / 2e6 * np.arange(len(heard(0))))
    block = coop.radio_tuner(2e6, 2e6, 2.4e9, 0, coop.burst_synchronizer())
    graph, sink = gr.top_block(), blocks.vector_sink_c()
    source = blocks.vector_source_c(samples.tolist(), True)
    graph.connect(source, blocks.throttle(8, 4e5), block, sink)
    graph.start()
    try:
        wait_for(lambda: block.nitems_read(0) > 2 * len(samples))
        assert not block.status().locked
        block.set_ppm(80)
        wait_for(lambda: block.status().locked)
    finally:
        graph.stop()
        graph.wait()
    assert block.status().ppm == pytest.approx(110, abs=0.2)


def test_a_shorter_max_delay_drops_the_packets_that_have_waited() -> None:
    segmenter = coop.pdu_segmenter(44, 60)
    segmenter.offer(b"old")
    time.sleep(0.02)
    segmenter.offer(b"new")
    assert segmenter.dropped() == 0
    time.sleep(0.02)
    segmenter.set_max_delay(0.01)
    segmenter.offer(b"newest")
    assert segmenter.dropped() >= 2


def test_a_shorter_deadline_ends_the_wait_for_a_silent_relay() -> None:
    home = coop.conference_link(0, listen="127.0.0.1:0", insecure=True)
    receiver = coop.conference_receiver(home, "forward", 1, 60)
    graph = gr.top_block()
    graph.connect(symbols(0).source(), receiver, blocks.null_sink(1))
    with zmq.Context() as context, context.socket(zmq.DEALER) as peer:
        peer.linger = 0
        peer.connect(f"tcp://127.0.0.1:{home.port}")
        peer.send(messages().bursts()[0][1].tobytes())
        wait_for(lambda: home.counts().received)
        graph.start()
        wait_for(lambda: receiver.counts().used)
        time.sleep(0.05)
        assert receiver.counts().missed == 0
        receiver.set_deadline(0.01)
        wait_for(lambda: receiver.counts().missed, 0.5)
    graph.wait()

# SPDX-License-Identifier: GPL-3.0-or-later
"""Links through multipath and motion, on both waveforms."""

import numpy as np
import pytest
from gnuradio import blocks, channels, coop, gr
from gnuradio.coop.running.air import LoopbackChannel
from helpers import (
    ROOT,
    gaussian,
    make_link,
    mix,
    outside_data,
    payload,
    receive,
    run_link,
    send_frames,
    through,
    transmit,
)

OFDM = {"waveform": "ofdm", "modulation": "16qam"}
EVA = {"profile": "eva", "sample_rate": 10e6}


def loop(snr_db, frames, scheme="virtual-mimo", **options):
    return send_frames(scheme, options, LoopbackChannel(snr_db), frames)


@pytest.mark.parametrize(
    ("profile", "relay", "snr_db"),
    [
        ("epa", "ideal", 16.4),
        ("epa", "tsvq", 17.2),
        ("eva", "tsvq", 15.6),
        ("eva", "uniform", 15.5),
    ],
)
def test_known_channels_match_a_separate_simulation(profile, relay, snr_db):
    options = OFDM | {"profile": profile, "relay": relay, "sample_rate": 20e6}
    rates = coop.simulate(
        "virtual-mimo",
        conventions="paper",
        snr_db=[snr_db - 0.6, snr_db + 0.6],
        frames=4000,
        **options,
    )
    assert rates.fer[0] > 0.01 > rates.fer[1]


def test_a_link_that_estimates_everything_needs_under_a_decibel_more():
    options = OFDM | EVA | {"sample_rate": 20e6, "doppler_hz": 100, "iterations": 1}
    result = loop(15.4 + 1, 19_200, **options, gap_ms=0)
    assert 0.001 < result.fer < 0.01
    assert 7 < result.conference_bits_per_sample < 7.7
    assert 8 * 93 * result.frames / result.samples > 2.1


@pytest.mark.parametrize(
    "options",
    [
        {"relay": "voronoi"},
        {"relay": "uniform"},
        {"relay": "modulo", "relay_bits": 4},
        {"relay": "auto"},
        {"relay": f"{ROOT}/examples/plugins/mu_law.py:MuLaw"},
        {"relays": 3, "relay_bits": 3},
        {"cfo": "joint"},
        {"tx_antennas": 3, "relays": 2},
        {"fft_size": 128, "cyclic_prefix": 32},
        {"fft_size": 4096, "cyclic_prefix": 1024},
    ],
    ids=lambda options: str(options)[-40:],
)
def test_every_relay_works_with_ofdm(options):
    assert loop(18, 320, **OFDM | EVA | {"doppler_hz": 70} | options).frames_ok == 320


def test_one_antenna_alone_does_not_and_iterations_help():
    assert loop(15, 320, **OFDM | EVA, relay="none").fer > 0.9
    assert loop(14, 640, **OFDM | EVA).fer < loop(14, 640, **OFDM | EVA, iterations=1).fer / 4


@pytest.mark.parametrize(("profile", "rate"), [("eva", 20e6), ("etu", 10e6)])
def test_the_default_sizes_do_with_oscillators_ten_ppm_apart(profile, rate):
    radios, data = coop.dsp.Impairments.typical(), payload(1280, "16qam")
    radios.carrier_per_symbol_rate = 2.4e9 / (rate / 2)
    air = {"profile": profile, "sample_rate": rate, "doppler_hz": 100, "node_ppm": [0, 10, -10]}
    channel = coop.radio_channel(19, impairments=radios, **air)
    own, relayed = through(channel, *transmit(data, "16qam", waveform="ofdm"), outputs=2)
    nodes = coop.virtual_mimo_destination(waveform="ofdm"), coop.virtual_mimo_relay(waveform="ofdm")
    assert np.array_equal(receive(own, relayed, *nodes).items, data)


def through_gnu_radios_fading(sent, receiver, rate, doppler_hz, snr):
    """EVA, as 3GPP TS 36.104 has it, with complex noise at that SNR on a subcarrier."""
    delays = np.array([0, 30, 150, 310, 370, 710, 1090, 1730, 2510]) * 1e-9 * rate + 6
    sizes = 10 ** (np.array([0, -1.5, -1.4, -3.6, -0.6, -9.1, -7, -12, -16.9]) / 20)
    total = 0
    for antenna, stream in enumerate(sent):
        seed, taps = 100 * (2 * receiver + antenna) + 1, int(delays[-1]) + 8
        model = channels.selective_fading_model(
            8, doppler_hz / rate, False, 0, seed, delays.tolist(), sizes.tolist(), taps
        )
        total = total + through(model, np.pad(stream.items, (0, 9000))).items
    total = total / np.sqrt(np.sum(sizes**2))
    noise = np.sqrt(0.0625 * 512 / 392 / snr) * gaussian(
        np.random.default_rng(receiver), len(total)
    )
    return (total + noise).astype(np.complex64)


def test_ofdm_crosses_a_channel_that_we_did_not_write():
    data = payload(384, "16qam")
    sent = transmit(data, "16qam", waveform="ofdm")
    own, relayed = (through_gnu_radios_fading(sent, r, 10e6, 300, 100) for r in range(2))
    nodes = coop.virtual_mimo_destination(waveform="ofdm"), coop.virtual_mimo_relay(waveform="ofdm")
    assert np.array_equal(receive(own, relayed, *nodes).items, data)
    assert nodes[0].receiver.synchronizer.status().delay_spread / 5e6 == pytest.approx(357e-9, 0.4)


@pytest.mark.parametrize("name", ["atheros_3x2", "home_2x2_many"])
def test_ofdm_crosses_measured_channels(name):
    profile = str(outside_data(f"csi/{name}.npz"))
    assert loop(25, 3200, **OFDM, profile=profile, sample_rate=20e6).fer < 0.01


@pytest.mark.parametrize(
    ("scheme", "snr_db", "frames", "most", "options"),
    [
        ("virtual-mimo", 25, 16_000, 0.01, {"modulation": "16qam", "doppler_hz": 220}),
        ("alamouti", 20, 8000, 0.01, {"doppler_hz": 220}),
        ("af-scfde", 20, 200, 0.05, {"profile": "eva", "doppler_hz": 300}),
    ],
)
def test_single_carriers_follow_a_moving_channel(scheme, snr_db, frames, most, options):
    assert loop(snr_db, frames, scheme, **options).fer < most


def test_two_senders_a_quarter_prefix_apart_are_nearly_as_good_as_one_with_two_antennas():
    options = EVA | {"waveform": "ofdm"}
    ideal = coop.simulate("alamouti", snr_db=6, frames=3000, **options).fer[0]
    link = make_link("alamouti", LoopbackChannel(7), **options)
    link.channels[0].set_path_delay(0, 16, 1)
    assert ideal / 5 < 1 - run_link(link, 6000) / 6000 < ideal


@pytest.mark.parametrize(
    ("scheme", "options"),
    [
        ("virtual-mimo", {}),
        ("virtual-mimo", EVA | OFDM),
        ("alamouti", {}),
        ("quantize-forward", {}),
    ],
    ids=str,
)
def test_a_receiver_shows_the_doppler_and_the_delay_spread(scheme, options):
    frames = 600 if scheme == "quantize-forward" else 9600
    seen = loop(25, frames, scheme, **options, doppler_hz=150).details
    assert seen["doppler_hz"] == pytest.approx(150, rel=0.25)
    assert seen["delay_spread_ns"] == pytest.approx(357 * ("profile" in options), abs=50)


@pytest.mark.parametrize("doppler_hz", [0, 150])
def test_sc_fde_shows_the_doppler_too(doppler_hz):
    seen = loop(15, 400, "af-scfde", relay="none", profile="eva", doppler_hz=doppler_hz).details
    assert seen["doppler_hz"] == pytest.approx(doppler_hz, abs=45)


@pytest.mark.parametrize(
    ("scheme", "options", "limit", "word"),
    [
        ("virtual-mimo", {}, "noise", ""),
        ("virtual-mimo", {"doppler_hz": 100}, "noise", ""),
        ("virtual-mimo", EVA | OFDM, "noise", ""),
        ("virtual-mimo", {"profile": "eva"}, "multipath", "OFDM"),
        ("alamouti", {"profile": "eva"}, "multipath", "OFDM"),
        ("virtual-mimo", {"doppler_hz": 4000}, "motion", "sample rate"),
        ("quantize-forward", {"doppler_hz": 220}, "motion", "sample rate"),
        ("virtual-mimo", EVA | OFDM | {"fft_size": 128, "cyclic_prefix": 8}, "multipath", "prefix"),
        ("virtual-mimo", OFDM | {"doppler_hz": 300}, "motion", "smaller FFT"),
    ],
    ids=str,
)
def test_a_receiver_says_when_the_channel_limits_it(scheme, options, limit, word):
    seen = loop(27, 300 if scheme == "quantize-forward" else 1600, scheme, **options).details
    assert seen["limited_by"] == limit
    assert word in seen.get("remedy", "")


def test_the_response_block_shows_a_notch_where_it_is():
    first, second = transmit(payload(64), waveform="ofdm")
    heard = np.convolve(first.items, [1, 0, 0, 0, 0.9])[: len(second.items)] + 0.5 * second.items
    heard += 1e-3 * gaussian(np.random.default_rng(0), len(heard))
    bursts = through(coop.burst_synchronizer(waveform="ofdm"), heard.astype(np.complex64))
    symbols = through(coop.channel_estimator(), bursts)
    notched, flat = (
        stream.items[:64] for stream in through(coop.channel_response(2, 64), symbols, outputs=2)
    )
    band = np.r_[9:56]
    wanted = 20 * np.log10(abs(1 + 0.9 * np.exp(-8j * np.pi * (band / 64 - 0.5))) / 0.5)
    assert notched[band] - flat[band] == pytest.approx(wanted, abs=0.5)
    assert notched[0] == -100


def test_noise_that_the_stream_ends_in_is_no_ofdm_burst():
    antennas = transmit(payload(128), waveform="ofdm")
    heard, rng = mix(antennas, [0.7, 0.3j]), np.random.default_rng(1)
    noise = (1e-3 * gaussian(rng, len(heard) // 2)).astype(np.complex64)
    for length in range(1000, len(noise), 250):
        synchronizer = coop.burst_synchronizer(waveform="ofdm")
        assert len(through(synchronizer, np.concatenate([heard, noise[:length]])).bursts()) == 2


@pytest.mark.parametrize(("modulation", "snr_db"), [("qpsk", 9), ("16qam", 17), ("64qam", 25)])
def test_first_tries_side_by_side_lose_no_frame_that_the_stages_decode(simd, modulation, snr_db):
    graph = gr.top_block()
    source, channel = (
        coop.virtual_mimo_source(modulation, waveform="ofdm"),
        coop.radio_channel(snr_db),
    )
    graph.connect(blocks.vector_source_b(payload(12 * 64, modulation)), source)
    quick, detector = coop.iterative_decoder(2, 1), coop.ml_detector(2)
    for port in range(2):
        estimator = coop.channel_estimator()
        graph.connect((source, port), (channel, port))
        graph.connect((channel, port), coop.burst_synchronizer(waveform="ofdm"), estimator)
        graph.connect(estimator, (quick, port))
        graph.connect(estimator, (detector, port))
    ours, stages = coop.burst_deframer(), coop.burst_deframer()
    graph.connect(quick, ours, blocks.null_sink(1))
    graph.connect(
        detector, coop.llr_deinterleaver(), coop.viterbi_decoder(), stages, blocks.null_sink(1)
    )
    coop.run(graph)
    assert stages.counts().ok <= ours.counts().ok <= stages.counts().ok + 20
    assert stages.counts().ok > 500

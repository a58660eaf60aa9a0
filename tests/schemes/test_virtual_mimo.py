# SPDX-License-Identifier: GPL-3.0-or-later
"""Error rates against an independent simulation of the paper, and loopback against ours."""

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop.options import resolve
from gnuradio.coop.running.air import LoopbackChannel
from gnuradio.coop.schemes import SCHEMES
from helpers import MODULATIONS, payload, send_frames, through, transmit

SCHEME = SCHEMES["virtual-mimo"]
FRAMES = 20_000


def bit_errors(ebn0_db, frames=FRAMES, first=0, **given):
    options = resolve(SCHEME.options, {"conventions": "paper", **given})
    return SCHEME.make_trial(options).run(
        ebn0_db + SCHEME.ebn0_offset_db(options), 0, first, frames
    )


def fer(ebn0_db, frames=FRAMES, **given):
    return np.mean(bit_errors(ebn0_db, frames, **given) > 0)


@pytest.mark.parametrize(
    ("modulation", "ebn0_db", "ideal", "voronoi"),
    [
        ("qpsk", 8, 8.9e-2, 0.13),
        ("qpsk", 10, 2.8e-2, 4.5e-2),
        ("qpsk", 12, 7.8e-3, 1.3e-2),
        ("16qam", 12, 0.15, 0.18),
        ("16qam", 16, 3.0e-2, 4.4e-2),
        ("16qam", 18, 1.2e-2, 1.9e-2),
    ],
)
def test_frame_error_rates_are_the_expected_ones(modulation, ebn0_db, ideal, voronoi):
    for relay, expected in ("ideal", ideal), ("voronoi", voronoi):
        # Three standard errors, and the rounding of two digits.
        tolerance = 3 * np.sqrt(expected / FRAMES) + 0.035 * expected
        assert fer(ebn0_db, modulation=modulation, relay=relay) == pytest.approx(
            expected, abs=tolerance
        )


BOUND = {"relay": "voronoi", "compression_noise": "bound"}


@pytest.mark.parametrize(
    ("ebn0_db", "options"),
    [
        (24.2, {"relay": "none", "frames": 200_000}),
        (35.8, {"modulation": "16qam", "relay": "none", "frames": 200_000}),
        (11.6 + 0.97, {"relay": "shannon"}),
        (11.6 + 2.5, {"relay": "tsvq"}),
        (11.6 + 1.4, {"relay": "uniform"}),
        (11.6 + 0.33, {"relay": "uniform", "relay_bits": 6}),
        (18.3 + 2.1, {"modulation": "16qam", "relay": "shannon", "relay_bits": 6}),
        (18.3 + 4.3, {"modulation": "16qam", "relay": "voronoi", "relay_bits": 5}),
        (18.3 + 1.6, {"modulation": "16qam", "relay": "tsvq"}),
        (18.3 + 6.9, {"modulation": "16qam", "relay": "uniform", "relay_bits": 4}),
        (25.3, BOUND | {"cfo": "independent"}),
        (21.7, BOUND | {"cfo": "joint"}),
        (23.5, BOUND | {"cfo": "joint", "sync_error_hz": 100}),
        (27.6, BOUND | {"modulation": "16qam", "cfo": "joint"}),
        (12.5, BOUND | {"cfo": "periodogram", "sync_error_hz": 500}),
    ],
    ids=str,
)
@pytest.mark.slow
def test_one_frame_in_a_hundred_fails_where_expected(ebn0_db, options):
    # Our count has a standard error of 7%, and the expected Eb/N0 one of about 8% in rate.
    assert 0.75e-2 < fer(ebn0_db, **options) < 1.25e-2


def test_sync_error_makes_the_error_rate_rise_with_snr():
    options = BOUND | {"modulation": "16qam", "cfo": "joint", "sync_error_hz": 60, "frames": 3000}
    assert fer(28, **options) == pytest.approx(0.05, abs=0.015)
    assert fer(40, **options) == pytest.approx(0.31, abs=0.04)


def test_more_pilot_pairs_help_the_papers_estimator():
    options = {"cfo": "independent", "frames": 3000}
    assert 0 < fer(15, pilot_pairs=6, **options) < fer(15, **options) / 3


def test_a_frame_can_be_replayed_alone():
    errors = bit_errors(8, 200)
    for frame in np.flatnonzero(errors):
        assert bit_errors(8, 1, first=frame)[0] == errors[frame]
    assert errors.any()


@pytest.mark.parametrize(("modulation", "snr_db"), [("qpsk", 13.0), ("16qam", 22.7)])
def test_loopback_is_within_1_db_of_simulation(modulation, snr_db):
    # Burst n has the fading of frame n, so both see the same 6,000 channels.
    options = resolve(SCHEME.options, {"modulation": modulation, "iterations": 1, "cfo": "none"})
    better, worse = (
        np.mean(SCHEME.make_trial(options).run(snr_db + step, 0, 0, 6000) > 0) for step in (1, -1)
    )
    result = send_frames(
        "virtual-mimo",
        {"modulation": modulation, "iterations": 1},
        LoopbackChannel(snr_db),
        8 * 6000,
    )
    assert better < result.fer < worse
    assert better < 1e-2 < worse


@pytest.mark.parametrize(
    "options",
    [{"modulation": modulation} for modulation in MODULATIONS]
    + [{"relay": relay} for relay in ("voronoi", "uniform", "ideal")]
    + [{"cfo": cfo} for cfo in ("none", "independent", "joint")]
    + [{"tsvq_middle_bits": 0, "tsvq_split": "magnitude", "compression_noise": "bound"}],
    ids=str,
)
def test_relay_lowers_the_error_rate_of_every_link(options):
    snr_db = dict(zip(MODULATIONS, (14, 15, 22, 24, 32), strict=True))[
        options.get("modulation", "qpsk")
    ]
    helped = send_frames("virtual-mimo", options, LoopbackChannel(snr_db), 2000)
    alone = send_frames("virtual-mimo", options | {"relay": "none"}, LoopbackChannel(snr_db), 2000)
    assert helped.frames == alone.frames == 2000
    assert helped.fer < 0.03
    assert alone.fer > 3 * helped.fer


@pytest.mark.parametrize(("modulation", "bits"), [("qpsk", 4), ("16qam", 7)])
def test_all_but_the_indices_costs_under_a_tenth_of_them(modulation, bits):
    result = send_frames(
        "virtual-mimo", {"modulation": modulation, "cfo": "joint"}, LoopbackChannel(), 80
    )
    assert bits < result.conference_bits_per_sample < 1.1 * bits


def test_joint_estimate_learns_the_clock_difference_and_beats_the_independent_one():
    channel = coop.radio_channel(8, node_ppm=[1, -2, 2])
    heard = through(channel, *transmit(payload(8 * 300)), outputs=2)
    own, peer = (
        through(coop.mckeown_cfo_estimator(), through(coop.burst_synchronizer(), h), outputs=2)
        for h in heard
    )
    combiner = coop.joint_cfo_combiner()
    joint = through(combiner, own[0], peer[1])

    def error(stream):
        return np.mean([abs(tag["cfo"] - 3e-6 * 2400) for tag, _ in stream.bursts()[50:]])

    assert combiner.difference() == pytest.approx(-4e-6 * 2400, abs=1e-5)
    assert error(joint) < 0.75 * error(own[0])

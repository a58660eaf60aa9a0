# SPDX-License-Identifier: GPL-3.0-or-later
"""Error rates against an independent simulation and closed forms, and the link."""

import numpy as np
import pmt
import pytest
from gnuradio import blocks, coop
from gnuradio.coop.running.air import LoopbackChannel
from gnuradio.coop.studies.exhibits.alamouti import OFFSETS, analytic_ber
from helpers import (
    Stream,
    assert_refused,
    gr_coop,
    json_lines,
    make_link,
    run_link,
    send_frames,
    through,
)
from scipy import special, stats
from testbeds import closing_line, write_testbed


def simulate(snr_db, frames=40_000, **options):
    return coop.simulate(
        "alamouti", conventions="paper", snr_db=snr_db, frames=frames, workers=1, **options
    )


def assert_near(results, expected):
    """Within about three standard errors of ours, and the rounding and error of theirs."""
    margin = 0.8 * np.diff(results.ber_interval)[:, 0] + 0.02 * np.array(expected)
    assert np.all(abs(results.ber - expected) < margin), results.ber


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"transmitters": 1}, [3.56e-2, 9.2e-3]),
        ({"offsets": "0,0"}, [1.30e-2, 9.7e-4]),
        ({"estimator": "none"}, [0.476, 0.475]),
        ({}, [1.31e-2, 9.8e-4]),
        ({"offset_errors": "0,0.05"}, [1.62e-2, 1.39e-3]),
        ({"offset_errors": "0.05,0"}, [5.22e-2, 3.04e-2]),
        ({"offset_errors": [0.03, 0.03]}, [2.35e-2, 2.99e-3]),
    ],
    ids=str,
)
def test_bit_error_rates_are_the_expected_ones(options, expected):
    assert_near(simulate([10, 16], **options), expected)


@pytest.mark.parametrize(
    ("detector", "snr_db"), [("conventional", 20.12), ("zf", 18.72), ("mmse", 18.71)]
)
def test_each_detector_reaches_1e_3_where_expected(detector, snr_db):
    assert_near(simulate(snr_db, detector=detector, offset_errors="0.03,0.03"), [1e-3])


@pytest.mark.parametrize("count", [1, 2])
def test_without_offsets_it_meets_the_closed_form(count):
    power = stats.ncx2(2 * count, 2 * count, scale=1 / 4 / count)
    expected = power.expect(lambda gain: special.erfc(np.sqrt(gain * 10 / 2)) / 2)
    assert_near(simulate(10, transmitters=count, offsets="0,0"), [expected])


@pytest.mark.parametrize("detector", ["conventional", "zf"])
@pytest.mark.parametrize("error", [0, 0.04])
def test_the_analytic_rate_lies_on_the_simulated_one(detector, error):
    simulated = simulate(12, 8000, detector=detector, offset_errors=[error, error]).ber[0]
    assert analytic_ber(12, OFFSETS * (1 + error), 8000, detector) == pytest.approx(
        simulated, rel=0.03
    )


@pytest.mark.parametrize(
    ("options", "low", "high"),
    [
        ({"estimator": "training", "training_symbols": 62, "channel": "unit"}, 0.49, 0.59),
        ({"estimator": "joint-ml", "training_symbols": 62, "channel": "unit"}, 0.99, 1),
        ({"estimator": "blind"}, 0.86, 0.94),
    ],
    ids=str,
)
def test_estimators_come_within_3_percent_as_often_as_expected(options, low, high):
    assert low <= simulate(20, 1000, **options).measure("within_3_percent")[0] <= high


def test_joint_ml_is_within_half_a_db_of_known_and_near_its_bound():
    known = simulate([15.5, 16], 15_000, offset_spread=0.04).ber
    estimated = simulate(16, 15_000, offset_spread=0.04, estimator="joint-ml")
    assert known[1] < estimated.ber[0] < known[0]
    strong = simulate(20, 2000, estimator="joint-ml", channel="unit")
    assert strong.measure("offset_mse") == pytest.approx(strong.measure("offset_bound"), rel=0.1)


def test_selection_and_a_closed_loop_help():
    assert 0 < simulate(10, transmitters=4).ber[0] < simulate(10).ber[0] / 5
    far = {"offsets": "0.1,-0.1", "detector": "conventional"}
    assert simulate(16, closed_loop=True, **far).ber[0] < simulate(16, **far).ber[0] / 3


@pytest.mark.parametrize(
    ("arguments", "word"),
    [
        (("simulate", "--estimator", "joint-ml", "--offsets", "0.06,0"), "-0.05 to 0.05"),
        (("simulate", "--training-symbols", "33"), "even"),
        (("simulate", "--offsets", "0.01"), "2 numbers"),
        (("simulate", "--estimator", "blind", "--modulation", "16qam"), "QPSK"),
        (("loopback", "--offsets", "-0.06,0"), "-0.05 to 0.05"),
        (("loopback", "--estimator", "known"), "no node could"),
    ],
    ids=str,
)
def test_what_an_estimator_cannot_do_is_refused(arguments, word):
    assert_refused(gr_coop(*arguments, "alamouti", "--snr-db", 10), word)


@pytest.mark.parametrize("chunk", [None, 1, 3])
def test_encoder_takes_a_plain_stream_and_pairs_an_odd_symbol_with_zero(chunk):
    stream = Stream(np.array([1j, 2, 3, 4j, 5], np.complex64), [(3, "mark", pmt.PMT_T)])
    first, second = through(coop.alamouti_encoder(), stream, outputs=2, chunk=chunk)
    assert first.items.tolist() == [1j, 2, 3, 4j, 5, 0]
    assert second.items.tolist() == [-2, -1j, 4j, 3, 0, 5]
    assert [tag[:2] for tag in second.tags] == [(3, "mark")]
    assert np.array_equal(through(coop.alamouti_encoder(1), stream).items, second.items)


@pytest.mark.parametrize(
    "options",
    [(), ("--closed-loop", "--modulation", "16qam"), ("--offsets", "0.04,-0.04")],
    ids=str,
)
def test_a_file_crosses_loopback(tmp_path, file, options):
    flags = "--input", file, "--output", tmp_path / "out", "--snr-db", 30, "--repeat", 2
    json_lines("loopback", "alamouti", *options, *flags)
    assert (tmp_path / "out").read_bytes() == file.read_bytes()


def test_two_transmitters_beat_one_and_estimation_is_needed():
    def fer(**options):
        return send_frames("alamouti", options, LoopbackChannel(14), 4000).fer

    assert (
        fer() < 0.012 < 0.03 < fer(transmitters=1) < fer(estimator="blind") < fer(estimator="none")
    )


@pytest.fixture(name="burst")
def synchronised_burst():
    """Its tag and its symbols, and the places of its data: a pilot comes before every twelve."""
    link, heard = (
        make_link("alamouti", LoopbackChannel(30, "none", "static")),
        blocks.vector_sink_c(),
    )
    link.graph.connect(link.destination.synchronizer, heard)
    run_link(link, 160)
    tag, symbols = Stream.of_sink(heard, np.complex64).bursts()[-1]
    return tag, symbols, 2 * 144 + np.flatnonzero(np.arange(len(symbols) - 2 * 144) % 13)


def joint_ml_on_a_link(tag, symbols):
    """The gains and the offsets."""
    stream = through(coop.multi_offset_estimator("joint-ml"), Stream.of_bursts([(tag, symbols)]))
    paths = stream.bursts()[0][0]["paths"]
    return paths[::2], paths[1::2].real


def test_joint_ml_on_a_link_fits_its_decisions_too(burst):
    tag, symbols, data = burst
    symbols[data] *= 1.2
    # Least squares weighs 256 decisions against 400 pilots and a prefix of 144 at twice the power.
    expected = tag["paths"][::2] * (1 + 0.2 * 256 / (256 + 400 + 2 * 144))
    assert joint_ml_on_a_link(tag, symbols)[0] == pytest.approx(expected, abs=0.01)


def test_joint_ml_on_a_link_finds_a_weak_path_that_the_synchroniser_missed(burst):
    tag, symbols, _ = burst
    weak = 2 * np.argmin(abs(tag["paths"][::2]))
    tag["paths"][weak : weak + 2] = 0
    assert joint_ml_on_a_link(tag, symbols)[1] == pytest.approx([0.03, -0.012], abs=1e-5)


@pytest.mark.parametrize("value", [np.nan, 1e6])
@pytest.mark.parametrize("count", [500, None])
def test_joint_ml_on_a_link_leaves_ruined_data_out(burst, value, count):
    tag, symbols, data = burst
    symbols[data[:count]] = value
    assert joint_ml_on_a_link(tag, symbols)[0] == pytest.approx(tag["paths"][::2], abs=0.01)


@pytest.mark.parametrize("blocked", [0, 1])
def test_loopback_goes_on_with_either_path_blocked(blocked):
    link = make_link("alamouti", LoopbackChannel(35))
    link.channels[0].set_path_gain_db(0, -200, blocked)
    assert run_link(link, 1603) >= 1603 - 8


def test_follower_aligns_within_a_tenth_of_a_symbol_despite_clock_skew():
    impairments = coop.dsp.Impairments.typical()
    impairments.oscillator_ppm = 20
    link = make_link("alamouti", LoopbackChannel(25, impairments, seed=1), closed_loop="on")
    assert run_link(link, 2400) > 2380
    status = link.nodes["follower"].follower.status()
    assert status.bursts >= 295
    assert abs(status.skew) * 40_000 > 0.3  # Uncorrected, that would be the error.
    assert 0 < link.destination.synchronizer.status().misalignment < 0.1


def test_nan_in_the_air_costs_only_the_bursts_that_it_hits():
    link, heard = make_link("alamouti", LoopbackChannel(35)), blocks.vector_sink_c()
    link.graph.connect(link.channels[0], heard)
    run_link(link, 160)
    samples = np.array(heard.data(), np.complex64)
    samples[250_000:255_000] = np.nan
    assert 144 * 70 <= len(through(coop.alamouti_receiver(), samples).items) < 160 * 70


@pytest.mark.parametrize("blocked", ["[]", '["leader -> receiver"]', '["follower -> receiver"]'])
@pytest.mark.slow
def test_a_file_crosses_the_testbed_with_either_path_blocked(tmp_path, file, blocked):
    testbed = write_testbed(tmp_path, ("blocked = []", f"blocked = {blocked}"), name="alamouti")
    flags = "--input", file, "--output", tmp_path / "out", "--repeat", 3, "--snr-db", 30
    nodes = closing_line(testbed, *flags, "--record", tmp_path / "iq")["nodes"]
    assert (tmp_path / "out").read_bytes() == file.read_bytes()
    misalignment = nodes["receiver"]["misalignment"]
    assert misalignment < 0.05 if blocked == "[]" else misalignment is None
    assert (
        json_lines("replay", "alamouti", tmp_path / "iq")[-1]["frames_ok"]
        == nodes["receiver"]["frames_ok"]
    )


def test_feedback_over_the_conference_link_takes_the_offsets_out(tmp_path):
    testbed = write_testbed(tmp_path, name="alamouti")
    result = closing_line(testbed, "--option", "closed_loop=on", "--frames", 4000)
    assert result["fer"] < 0.01
    assert abs(result["nodes"]["leader"]["correction_hz"]) > 3000
    assert result["nodes"]["receiver"]["offsets_hz"] == pytest.approx([0, 0], abs=60)

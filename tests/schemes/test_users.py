# SPDX-License-Identifier: GPL-3.0-or-later
"""Several users, the codes of the main link, and the baselines beside our relays."""

import numpy as np
import pytest
from gnuradio import coop
from helpers import ROOT, assert_refused, gr_coop, json_lines
from testbeds import EXAMPLES

FOUR = {"users": 4, "relays": 3, "snr_db": 11}


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"modulation": "16qam", "snr_db": 18}, 0.048),
        ({"modulation": "16qam", "snr_db": 24, "relay_gain_db": -9}, 0.020),
        ({"modulation": "16qam", "snr_db": 18, "users": 2}, 0.053),
        (FOUR | {"snr_db": 9}, 0.016),
        (FOUR, 0.002),
        (FOUR | {"relay": "uniform", "relay_bits": 4}, 0.029),
        (FOUR | {"relay": "bfp", "relay_bits": 4}, 0.093),
        (FOUR | {"relay": "bfp", "relay_bits": 6}, 0.007),
    ],
)
@pytest.mark.slow
def test_error_rates_are_those_of_a_separate_simulation(options, expected):
    options = {"relay": "ideal", "iterations": 1, "cfo": "none"} | options
    found = coop.simulate("virtual-mimo", frames=round(300 / expected), **options).fer[0]
    assert found == pytest.approx(expected, rel=0.15 if expected > 0.01 else 0.3)


def test_cancelling_the_users_that_pass_gains_even_with_a_linear_detector():
    once, again = coop.simulate(
        "virtual-mimo", **FOUR, detector="mmse", relay="ideal", iterations=[1, 4], frames=4000
    ).fer
    assert again < once / 3


@pytest.mark.parametrize("users", [2, 4])
@pytest.mark.slow
def test_a_link_is_within_a_decibel_of_its_simulation(users):
    options = {"users": users, "relays": 3, "waveform": "ofdm", "profile": "epa", "code": "ldpc"}
    snr_db = 3 * users / 2 + 0.5
    link = coop.loopback("virtual-mimo", snr_db=snr_db, frames=60_000, **options)
    theory = coop.simulate("virtual-mimo", snr_db=[snr_db - 1, snr_db + 1], frames=8000, **options)
    assert theory.fer[0] > link.fer[0] > theory.fer[1]
    assert link[0].measured_snr_db == pytest.approx(snr_db, abs=0.5)
    assert np.mean([user["fer"] for user in link[0].users]) == pytest.approx(link.fer[0])


def test_a_failed_frame_costs_a_user_no_other():
    (result,) = coop.loopback("virtual-mimo", users=2, waveform="ofdm", snr_db=9, frames=6400)
    assert result.counts.frame_errors > 100
    assert result.counts.ber < result.counts.fer / 3


def test_a_user_that_is_20_db_weaker_is_heard_once_the_other_is_cancelled(tmp_path):
    layout = tmp_path / "near.toml"
    layout.write_text('[gains_db]\n"source1 -> destination" = 20\n"source1 -> relay" = 20\n')
    options = {"users": 2, "waveform": "ofdm", "layout": layout, "relay": "ideal", "snr_db": 12}
    strong, weak = coop.loopback("virtual-mimo", frames=51_200, **options)[0].users
    theory = coop.simulate("virtual-mimo", **options | {"snr_db": [9, 12]}, frames=8000)
    assert strong["fer"] < 0.01
    # The strong user's phase noise cannot be cancelled, and costs about 1 dB of those 3.
    assert theory[0].users[1]["fer"] > weak["fer"] > theory[1].users[1]["fer"]


def files_for(folder, sizes):
    sent = [folder / f"sent{n}" for n in range(len(sizes))]
    for seed, (file, size) in enumerate(zip(sent, sizes, strict=True)):
        file.write_bytes(np.random.default_rng(seed).bytes(size))
    return sent, [file.with_suffix(".copy") for file in sent]


@pytest.mark.parametrize("sizes", [(40_000, 300), (1, 30_000, 9000)])
def test_users_come_and_go_and_each_file_arrives(tmp_path, sizes):
    sent, copies = files_for(tmp_path, sizes)
    options = {"users": len(sizes), "relays": 2, "waveform": "ofdm", "stagger_ms": 50}
    coop.loopback("virtual-mimo", input=sent, output=copies, snr_db=14, retransmit="on", **options)
    assert [file.read_bytes() for file in copies] == [file.read_bytes() for file in sent]


def test_the_user_whose_file_has_gaps_is_named_and_the_other_s_is_kept(tmp_path):
    sent, copies = files_for(tmp_path, (20_000, 20_000))
    layout = tmp_path / "far.toml"
    layout.write_text('[gains_db]\n"source2 -> destination" = -45\n"source2 -> relay" = -45\n')
    options = {"users": 2, "waveform": "ofdm", "layout": layout, "snr_db": 35}
    with pytest.raises(coop.FellShort, match=r"^user 2: the file did not arrive"):
        coop.loopback("virtual-mimo", input=sent, output=copies, **options)
    assert copies[0].read_bytes() == sent[0].read_bytes()
    assert not copies[1].exists()


@pytest.mark.slow
def test_two_files_cross_the_example_testbed_though_one_user_starts_late_and_replay(tmp_path):
    sent, copies = files_for(tmp_path, (10**6, 10**6))
    ends = {"input": sent, "output": copies, "record": tmp_path / "air"}
    (result,) = coop.testbed(EXAMPLES / "uplink.toml", virtual=True, stagger_ms=1000, **ends)
    assert result.point.options["code"] == "ldpc"
    again = [tmp_path / "a", tmp_path / "b"]
    coop.replay("virtual-mimo", tmp_path / "air", output=again)
    for files in copies, again:
        assert [file.read_bytes() for file in files] == [file.read_bytes() for file in sent]


def test_each_user_s_figures_are_stored(tmp_path):
    for run in coop.simulate, coop.loopback:
        out = tmp_path / f"{run.__name__}.csv"
        (result,) = run("virtual-mimo", users=2, waveform="ofdm", snr_db=8, frames=1280, out=out)
        assert coop.load(out)[0].users == [pytest.approx(user) for user in result.users]
        assert sum(u["goodput_bps"] for u in result.users) == pytest.approx(
            result.goodput_bps, 1e-4
        )
    (line,) = json_lines("loopback", "virtual-mimo", "--users", 1, "--frames", 80)
    assert [user["fer"] for user in line["users"]] == [line["fer"]]


def test_simulated_goodput_is_that_of_a_link_with_as_many_errors():
    for options in {}, {"waveform": "ofdm", "code": "turbo", "code_rate": "3/4"}:
        (link,) = coop.loopback("virtual-mimo", snr_db=40, frames=6400, **options)
        (theory,) = coop.simulate("virtual-mimo", snr_db=40, frames=10, **options)
        assert theory.goodput_bps == pytest.approx(link.goodput_bps, rel=0.01)


@pytest.mark.parametrize("code", ["turbo", "ldpc"])
@pytest.mark.parametrize("rate", ["1/3", "1/2", "2/3", "3/4", "5/6"])
def test_the_header_names_the_code_and_its_rate(code, rate):
    size = coop.frame_bytes("16qam", code=code, code_rate=rate)
    numerator, denominator = map(int, rate.split("/"))
    assert 0 <= 2 * 196 * 4 * numerator / denominator / 8 - 4 - size < 1
    options = {"modulation": "16qam", "code": code, "code_rate": rate, "fading": "static"}
    (result,) = coop.loopback("virtual-mimo", snr_db=35, frames=40, relay="ideal", **options)
    assert (result.counts.frames, result.counts.frame_errors) == (40, 0)


@pytest.mark.parametrize("code", ["turbo", "ldpc"])
def test_each_code_gains_from_iterating_with_the_detector(code):
    options = {"modulation": "16qam", "code": code, "relay": "ideal", "cfo": "none", "snr_db": 14}
    once, again = coop.simulate("virtual-mimo", iterations=[1, 4], frames=2000, **options).fer
    assert again < 0.85 * once


def test_rate_control_uses_the_rates_of_a_code_that_has_them():
    options = {"modulation": "auto", "code": "ldpc", "fading": "static", "frames": 3000}
    results = coop.loopback("virtual-mimo", snr_db=[12, 16, 20, 24, 45], **options)
    rates = [each.run.details["code_rate"] for each in results]
    assert len(set(rates)) >= 3
    assert rates[-1] == "5/6"
    assert [each.goodput_bps for each in results] == sorted(each.goodput_bps for each in results)


@pytest.mark.slow
def test_the_trellis_quantiser_is_the_best_of_those_for_many_users():
    options = {"users": 4, "relays": 7, "code": "ldpc", "snr_db": 1.5, "relay_bits": 4}
    relays = ["shannon", "trellis", "uniform", "bfp"]
    rates = coop.simulate("virtual-mimo", relay=relays, frames=8000, **options).fer
    assert list(rates) == sorted(rates)


@pytest.mark.parametrize(
    ("relay", "bits", "expected"),
    [
        ("bfp", 32, 32 + 4 / 12),
        ("bfp", 18, 18 + 4 / 12),
        ("trellis", 5, 5),
        (f"{ROOT}/examples/plugins/block_scaling.py", None, 6 + 5 / 12),
    ],
)
@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
def test_a_relay_pays_for_its_side_information(relay, bits, expected, waveform):
    options = {"relay": relay, "relay_bits": bits, "waveform": waveform, "snr_db": 30}
    (theory,) = coop.simulate("virtual-mimo", frames=100, **options)
    (link,) = coop.loopback("virtual-mimo", frames=640, **options)
    assert theory.conference_bits_per_sample == pytest.approx(expected, rel=0.05)  # whole blocks
    assert 0 < link.conference_bits_per_sample - expected < 0.4
    assert theory.counts.frame_errors == link.counts.frame_errors == 0


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("simulate --users 2 --tx-antennas 2", "--tx-antennas must be 1 with several users"),
        ("simulate --users 2 --transmit alamouti", "--transmit cannot be alamouti"),
        ("simulate --users 5", "1 to 4"),
        ("simulate --code-rate 3/4", "try --code ldpc"),
        ("simulate --relay bfp --relay-bits 7", "must be even"),
        ("simulate --relay-bits 14", "1 to 12"),
        ("loopback --users 2", "--waveform must be ofdm"),
        ("loopback --users 2 --waveform ofdm --modulation auto", "cannot be auto"),
        ("loopback --users 2 --waveform ofdm --input a --output b", "once for each source"),
        ("loopback --users 2 --waveform ofdm --input a --input b --output c --output c", "its own"),
    ],
)
def test_impossible_combinations_are_refused_by_name(flags, words, tmp_path):
    command, *rest = flags.split()
    assert_refused(gr_coop(command, "virtual-mimo", "--snr-db", 9, *rest, cwd=tmp_path), words)

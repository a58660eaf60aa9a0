# SPDX-License-Identifier: GPL-3.0-or-later
"""Error rates against an independent simulation, and the link against ours."""

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop import dsp
from gnuradio.coop.running.air import LoopbackChannel
from helpers import assert_refused, gaussian, gr_coop, json_lines, make_link, run_link, send_frames
from testbeds import closing_line, write_testbed

NAME = "quantize-forward"


def simulate(ebn0_db, frames, **options):
    return coop.simulate(
        NAME, conventions="paper", ebn0_db=ebn0_db, frames=frames, workers=1, **options
    )


@pytest.mark.parametrize(
    ("ebn0_db", "options", "expected"),
    [
        (0, {"receiver": "reference"}, 0.132),
        (0, {"receiver": "af-known"}, 0.141),
        (0, {"receiver": "symbols-known"}, 0.143),
        (0, {}, 0.145),
        (4, {}, 2.74e-2),
        (0, {"receiver": "pilot"}, 0.211),
        (4, {"receiver": "pilot"}, 4.5e-2),
        (5.82, {"relay_bits": 4}, 1e-2),
        (21.75, {"relay": "none"}, 1e-2),
    ],
    ids=str,
)
def test_word_error_rates_are_the_expected_ones(ebn0_db, options, expected):
    tolerance = 3 * np.sqrt(expected / 6000) + 0.02 * expected
    assert simulate(ebn0_db, 6000, **options).fer[0] == pytest.approx(expected, abs=tolerance)


@pytest.mark.slow
def test_em_is_within_a_quarter_db_of_the_reference_and_the_exact_likelihood_gains():
    reference, exact, em = simulate(6, 30_000, receiver=["reference", "em-exact", "em"]).fer
    # With two branches, the rate falls by two decades in 10 dB.
    assert reference < exact < em < reference * 10 ** (2 * 0.25 / 10)


def test_em_reaches_the_bounds_and_the_relayed_offset_has_a_floor():
    result = simulate(10, 4000)
    for name in "h0", "nu0":
        assert result.measure(f"{name}_mse") == pytest.approx(
            result.measure(f"{name}_bound"), rel=0.08
        )
    assert simulate(6, 1).measure("h0_bound") == pytest.approx(6.13e-4, rel=0.01)
    assert simulate(30, 2000, relay_bits=[2, 4]).measure("nu3_mse") == pytest.approx(
        [7.3e-9, 1.2e-10], rel=0.2
    )


@pytest.mark.parametrize(
    ("modulation", "relay"), [("qpsk", "quantize"), ("8psk", "amplify"), ("qpsk", "decode")]
)
def test_every_relay_helps(modulation, relay):
    helped, alone = simulate(
        8, 1200, modulation=modulation, relay_bits=4, relay=[relay, "none"]
    ).fer
    assert helped < 0.03 < 0.15 < alone


def test_exact_likelihood_equals_a_count_of_what_the_relay_does():
    rng, samples = np.random.default_rng(0), gaussian(np.random.default_rng(1), 5)
    first, second, cells = 0.8 - 0.5j, 0.3 + 1j, np.exp(2j * np.pi * np.arange(8) / 8)
    ours = dsp.relayed_likelihoods("qpsk", 3, samples, first, 0.07, second, -0.02, 0.5)
    for k, sample in enumerate(samples):
        expected = []
        for point in dsp.constellation("qpsk"):
            heard = first * np.exp(0.14j * np.pi * k) * point + np.sqrt(0.5) * gaussian(
                rng, 200_000
            )
            indices = dsp.quantize_phases(heard, 3)
            assert np.mean(indices == abs(heard[:, None] - cells).argmin(axis=1)) > 0.9999
            expected.append(
                np.log(
                    np.mean(
                        np.exp(
                            -(
                                abs(sample - second * np.exp(-0.04j * np.pi * k) * cells[indices])
                                ** 2
                            )
                            / 0.5
                        )
                    )
                )
            )
        assert ours[k] - ours[k].max() == pytest.approx(expected - np.max(expected), abs=0.06)


@pytest.mark.slow
def test_loopback_is_within_1_db_of_simulation():
    worse, better = coop.simulate(NAME, snr_db=[3.3, 5.8], frames=12_000, workers=1).fer
    assert better < send_frames(NAME, {}, LoopbackChannel(4.3), 8000).fer < worse
    assert better < 1e-2 < worse


@pytest.mark.parametrize(
    "options",
    [
        (),
        ("--relay", "decode", "--modulation", "qpsk"),
        ("--relay", "amplify", "--modulation", "8psk"),
    ],
    ids=str,
)
def test_a_file_crosses_loopback(tmp_path, file, options):
    json_lines(
        "loopback", NAME, *options, "--input", file, "--output", tmp_path / "out", "--repeat", 2
    )
    assert (tmp_path / "out").read_bytes() == file.read_bytes()


@pytest.mark.parametrize("blocked", [0, 1], ids=["source", "relay"])
def test_either_slot_alone_decodes_with_oscillators_far_apart(blocked):
    link = make_link(NAME, LoopbackChannel(30))
    link.channels[0].set_path_gain_db(0, -200, blocked)
    link.channels[1].set_path_offset(0, 0.04, 0)
    link.channels[0].set_path_offset(0, -0.04, -1)
    assert run_link(link, 401) >= 395


def test_a_genie_is_refused_on_a_link():
    assert_refused(gr_coop("loopback", NAME, "--receiver", "symbols-known"), "no node could")


@pytest.mark.parametrize("blocked", ["[]", '["source -> destination"]'])
@pytest.mark.slow
def test_a_file_crosses_the_testbed(tmp_path, file, blocked):
    testbed = write_testbed(tmp_path, ("blocked = []", f"blocked = {blocked}"), name=NAME)
    nodes = closing_line(testbed, "--input", file, "--output", tmp_path / "out", "--repeat", 3)[
        "nodes"
    ]
    assert (tmp_path / "out").read_bytes() == file.read_bytes()
    assert nodes["destination"]["relayed_bursts"] > 0.98 * nodes["source"]["bursts_sent"]
    assert nodes["relay"]["pauses"] == nodes["relay"]["late_reports"] == 0

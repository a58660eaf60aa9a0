# SPDX-License-Identifier: GPL-3.0-or-later
"""Virtual MIMO with modulo relays, passes, more relays and more antennas."""

import os
import signal

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop.running.air import LoopbackChannel
from helpers import (
    Stream,
    assert_refused,
    gr_coop,
    json_lines,
    mix,
    payload,
    send_frames,
    through,
    transmit,
)
from testbeds import Running, closing_line, free_port, write_testbed

NAME = "virtual-mimo"


def simulate(ebn0_db, frames=40_000, **options):
    return coop.simulate(
        NAME,
        conventions="paper",
        ebn0_db=ebn0_db,
        frames=frames,
        workers=1,
        **{"modulation": "16qam"} | options,
    )


@pytest.mark.parametrize(
    ("options", "most_loss_db"),
    [
        ({"relay": "modulo", "relay_bits": 5}, 1.5),
        ({"relay": "modulo", "relay_bits": 6}, 0.9),
        ({"relay": "auto"}, 0.5),
        ({"relay": "ideal", "iterations": 4}, -3),
        ({"relay": "auto", "conference_bits": 4, "iterations": 4}, -2),
    ],
    ids=str,
)
@pytest.mark.slow
def test_the_loss_against_the_ideal_relay(options, most_loss_db):
    result = simulate(18.1 + most_loss_db, 60_000, **options)
    assert result.fer[0] < simulate(18.1, 60_000, relay="ideal").fer[0]
    if options["relay"] == "auto":
        assert result.measure("mean_bits")[0] == pytest.approx(
            options.get("conference_bits", 3.5) - 0.05, abs=0.05
        )


def test_four_passes_gain_for_qpsk():
    ideal = {"modulation": "qpsk", "relay": "ideal"}
    assert simulate(11.7 - 1.3, iterations=4, **ideal).fer[0] < simulate(11.7, **ideal).fer[0]


def test_auto_sends_nothing_where_the_destination_needs_nothing():
    result = simulate(60, 2000, relay="auto")
    assert result.fer[0] == 0
    assert result.measure("mean_bits")[0] < 0.1


@pytest.mark.parametrize("relay", ["tsvq", "voronoi", "uniform", "modulo"])
def test_each_further_relay_helps_three_antennas(relay):
    one, two, seven = simulate(
        8, 500, modulation="qpsk", relay=relay, relay_bits=6, tx_antennas=3, relays=[1, 2, 7]
    ).fer
    assert one > 2 * two > 10 * seven


def test_the_joint_offset_estimate_takes_all_the_relays():
    one, three = simulate(30, 2000, relay="ideal", cfo="joint", relays=[1, 3]).measure("cfo_mse")
    assert one / three == pytest.approx(7 / 3, rel=0.15)  # 1 / (n - 1), for n gains
    result = send_frames(
        NAME, {"cfo": "joint", "relays": 3, "relay": "auto"}, LoopbackChannel(14), 800
    )
    assert result.fer < 0.02


def test_k_best_loses_little_against_brute_force():
    options = {"relay": "ideal", "tx_antennas": 4, "relays": 3}
    assert simulate(12.4, 300, list_size=64, **options).fer[0] < simulate(12, 300, **options).fer[0]


@pytest.mark.parametrize(
    ("options", "ebn0_db"),
    [
        ({"relay": "modulo", "relay_bits": 5, "iterations": 1}, 19.5),
        ({"relay": "auto", "iterations": 1}, 18.4),
        ({"relay": "auto", "conference_bits": 4, "iterations": 4}, 14.8),
    ],
    ids=str,
)
@pytest.mark.slow
def test_loopback_is_within_1_db_of_simulation_with_side_bits_counted(options, ebn0_db):
    result = send_frames(
        NAME, options | {"modulation": "16qam"}, LoopbackChannel(ebn0_db + 3.01 + 1), 8 * 4000
    )
    assert result.fer < simulate(ebn0_db, 4000, **options).fer[0]
    assert result.conference_bits_per_sample <= (
        5.25 if options["relay"] == "modulo" else options.get("conference_bits", 3.5)
    )


@pytest.mark.parametrize(
    "options",
    [
        ("--tx-antennas", 4, "--relays", 3, "--modulation", "16qam", "--relay-bits", 9),
        ("--tx-antennas", 3, "--relays", 2, "--relay", "modulo", "--relay-bits", 5),
        ("--tx-antennas", 1, "--modulation", "64qam", "--relay", "uniform"),
    ],
    ids=str,
)
def test_a_file_crosses_loopback(tmp_path, file, options):
    json_lines(
        "loopback", NAME, *options, "--snr-db", 32, "--input", file, "--output", tmp_path / "out"
    )
    assert (tmp_path / "out").read_bytes() == file.read_bytes()


def test_a_relay_without_estimates_falls_back():
    data, relay = payload(16, "16qam"), coop.virtual_mimo_relay("modulo", 7)
    sent = transmit(data, "16qam")
    messages = through(relay, mix(sent, (0.3, 1j)), Stream(np.zeros(0, np.uint8)))
    assert relay.quantizer.fallbacks() == 2
    delivered = through(coop.virtual_mimo_destination(), mix(sent, (1, 1)), messages)
    assert np.array_equal(delivered.items, data)


def test_a_destination_that_falls_behind_spends_fewer_passes():
    samples = mix(transmit(payload(800, "16qam"), "16qam"), (1, 1))
    calm, hurried = (coop.virtual_mimo_destination(0, symbol_rate=rate) for rate in (0, 1e11))
    for destination in calm, hurried:
        through(destination, samples)
    assert calm.decoder.counts().passes >= 4 * 800
    assert hurried.decoder.counts().passes < 3 * 800


def test_an_unreasonable_search_is_refused():
    for command in ("loopback",), ("simulate", "--snr-db", 10):
        result = gr_coop(
            *command, NAME, "--relay", "auto", "--modulation", "16qam", "--tx-antennas", 4
        )
        assert_refused(result, "65,536 vectors")


def two_relays(folder):
    second = (
        f'[nodes.relay2]\ndevice = "serial=2"\naddress = "127.0.0.1:{free_port()}"\n\n[nodes.relay]'
    )
    return write_testbed(folder, ("[nodes.relay]", second))


@pytest.mark.parametrize("mode", ["relay=auto", "cfo=joint"])
def test_a_file_crosses_a_testbed_with_two_relays(tmp_path, file, mode):
    line = closing_line(
        two_relays(tmp_path),
        "--option",
        mode,
        "--input",
        file,
        "--output",
        tmp_path / "out",
        "--repeat",
        3,
    )
    assert (tmp_path / "out").read_bytes() == file.read_bytes()
    link = line["nodes"]["destination"]["conference"]
    assert (
        min(link["forward"]["used"], link["forward_2"]["used"])
        > 0.98 * line["nodes"]["source"]["bursts_sent"]
    )
    assert line["nodes"]["relay"].get("fallbacks", 0) < 5


@pytest.mark.slow
def test_the_testbed_goes_on_when_one_of_two_relays_is_killed_and_takes_it_back(tmp_path):
    def used(nodes):
        return nodes["destination"]["conference"]["forward"]["used"]

    with Running(
        "testbed", two_relays(tmp_path), "--virtual", "--seconds", 200, "--option", "relay=modulo"
    ) as run:
        before = run.until(lambda nodes: used(nodes) > 100)
        os.kill(before["relay2"]["pid"], signal.SIGKILL)
        back = run.until(lambda nodes: nodes["relay2"]["restarts"] and nodes["relay2"]["bursts"])
        after = run.until(lambda nodes: used(nodes) > used(back) + 100)["destination"]
    assert after["conference"]["forward"]["missed"] > 20
    assert 5 * (after["frames"] - after["frames_ok"]) < after["frames"] - after["frames_ok_alone"]

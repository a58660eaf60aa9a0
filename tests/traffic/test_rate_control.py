# SPDX-License-Identifier: GPL-3.0-or-later
"""The source chooses its format from the destination's reports."""

import os
import signal

import pytest
from gnuradio.coop.running.air import LoopbackChannel
from gnuradio.coop.sweep.api import load
from helpers import assert_refused, gr_coop, json_lines, needs_real_time, send_frames
from testbeds import Running, write_testbed

SLOW = {"doppler_hz": 5}
OFDM = {"doppler_hz": 10, "waveform": "ofdm", "profile": "eva", "sample_rate": 1e7}


@pytest.mark.parametrize(
    ("options", "snr_db", "best", "frames"),
    [
        (SLOW, 10, {"modulation": "8psk"}, (16_000, 12_000)),
        (SLOW, 35, {"modulation": "64qam"}, (8000, 12_000)),
        (
            SLOW | {"relay": "none"},
            15,
            {"modulation": "64qam", "transmit": "alamouti"},
            (16_000, 12_000),
        ),
        (OFDM, 5, {"modulation": "qpsk"}, (57_600, 24_500)),
        (OFDM, 15, {"modulation": "64qam"}, (19_200, 22_400)),
        (
            OFDM | {"relay": "none"},
            20,
            {"modulation": "256qam", "transmit": "alamouti"},
            (19_200, 16_800),
        ),
    ],
)
@pytest.mark.slow
def test_it_nears_the_best_fixed_choice(options, snr_db, best, frames):
    """The two counts of frames take about the same time on the air."""
    fixed, auto = (
        send_frames("virtual-mimo", options | choice, LoopbackChannel(snr_db), count).details
        for choice, count in zip((best, {"modulation": "auto"}), frames, strict=True)
    )
    assert auto["goodput_bps"] > 0.9 * fixed["goodput_bps"]


@needs_real_time
@pytest.mark.slow
def test_it_falls_back_when_the_relay_goes_and_comes_back_with_it(tmp_path):
    flags = "--virtual", "--paced", "--modulation", "auto", "--snr-db", 15, "--seconds", 120
    with Running("testbed", write_testbed(tmp_path), *flags) as run:
        nodes = run.until(
            lambda nodes: (
                nodes["source"]["transmit"] == "spatial" and nodes["source"]["frames_sent"] > 500
            )
        )
        os.kill(nodes["relay"]["pid"], signal.SIGKILL)
        run.until(lambda nodes: nodes["source"]["transmit"] == "alamouti")
        run.until(
            lambda nodes: nodes["source"]["transmit"] == "spatial" and nodes["relay"]["restarts"]
        )


@pytest.mark.slow
def test_a_relay_that_hears_nothing_costs_little(tmp_path):
    def goodput(*changes, flags=()):
        testbed = write_testbed(tmp_path, *changes)
        common = "--virtual", "--modulation", "auto", "--snr-db", 15, "--frames", 6000
        return json_lines("testbed", testbed, *common, *flags)[-1]["goodput_bps"]

    deaf = goodput(("blocked = []", 'blocked = ["source -> relay"]'))
    assert deaf > 0.93 * goodput(flags=("--option", "relay=none"))


@pytest.mark.slow
def test_goodput_is_stored_and_drawn_for_each_count_of_relays(tmp_path):
    out = tmp_path / "a.csv"
    common = "loopback", "virtual-mimo", "--modulation", "auto", "--snr-db", "8,12", "--out", out
    for flags in ("--relay", "none"), (), ("--relays", 3):
        json_lines(*common, "--frames", 3000, *flags)
    none, one, three = sorted([row.goodput_bps for row in curve] for curve in load(out).curves())
    assert all(a < b < c for a, b, c in zip(none, one, three, strict=True))
    assert gr_coop("plot", out, "--metric", "goodput").returncode == 0
    assert_refused(gr_coop("plot", out, "--theory"), "rate control")


def test_it_is_refused_where_it_cannot_work():
    auto = "virtual-mimo", "--modulation", "auto", "--snr-db", 9
    assert_refused(gr_coop("simulate", *auto), "only on a link")
    assert_refused(gr_coop("loopback", *auto, "--tx-antennas", 3), "two transmit antennas")

# SPDX-License-Identifier: GPL-3.0-or-later
"""Layouts at every level, a conference link that is not free, and the bounds."""

import math

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop.schemes import SCHEMES
from helpers import ROOT, TOML_VALUES, assert_refused, gaussian, gr_coop
from testbeds import EXAMPLES

LINE = ROOT / "examples/layouts/line.toml"


def layout(folder, text, name="room.toml"):
    (folder / name).write_text(text)
    return folder / name


def test_a_layout_gives_the_counts_of_the_relay_position_that_it_equals():
    placed = {"layout": LINE, "move": "relay", "move_x": 30}
    one, other = (
        coop.simulate("quantize-forward", snr_db=0, frames=100, **options)[0].counts
        for options in (placed, {"relay_position": 0.3})
    )
    assert one == other
    assert one.frame_errors


#: With these, every path to a decoding node is named below, and the SNR gives some errors.
SETTINGS = {
    "virtual-mimo": ({"cfo": "periodogram"}, 8, "source", "destination relay"),
    "alamouti": ({}, 5, "leader follower", "receiver"),
    "quantize-forward": ({"relay": "none"}, 2, "source", "destination"),
    "af-scfde": ({}, 4, "source relay", "destination relay"),
    "cluster-mimo": ({"senders": 1, "receivers": 1}, 6, "source", "destination"),
}


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("run", [coop.simulate, coop.loopback])
@pytest.mark.slow
def test_a_gain_on_every_path_is_worth_as_much_snr(scheme, run, tmp_path):
    options, snr_db, senders, receivers = SETTINGS[scheme]
    paths = [f"{s} -> {r}" for s in senders.split() for r in receivers.split() if s != r]
    if scheme == "cluster-mimo" and run is coop.loopback:
        options = options | {"group": "standing", "retries": 0}
    rates = []
    for gain_db in 0, -6:
        file = layout(tmp_path, "[gains_db]\n" + "".join(f'"{p}" = {gain_db}\n' for p in paths))
        frames = 150 if scheme in ("af-scfde", "quantize-forward") else 800
        rates += [
            run(scheme, snr_db=snr_db - gain_db, layout=file, frames=frames, **options).fer[0]
        ]
    assert 0.02 < rates[0] < 0.9
    assert rates[1] == pytest.approx(rates[0], rel=0.25)


def test_a_relay_s_measured_snr_follows_the_law_in_a_loopback_and_on_virtual_radios():
    options = {"layout": LINE, "move": "relay", "move_x": 70, "snr_db": 10, "frames": 2400}
    for (result,) in (
        coop.loopback("virtual-mimo", **options, relay_gain_db=-3),
        coop.testbed(EXAMPLES / "virtual-mimo.toml", virtual=True, **options, relay_gain_db=-3),
    ):
        gain_db = result.relay_snr_db - result.measured_snr_db
        assert gain_db == pytest.approx(-40 * math.log10(0.7) - 3, abs=0.8)


def test_a_layout_is_known_by_what_it_says_and_not_by_how_it_is_written(tmp_path):
    texts = (
        PLACED + "relay = [1, 2]",
        '\ufeffpath_loss_exponent = "3"\r\n[positions]\r\nDestination = [1e1, 0]\r\n'
        "relay_1 = [1.0, 2, 0]\r\nsource1 = 0",
        PLACED + "relay = [1, 3]",
    )
    first, second, third = (
        coop.simulate("virtual-mimo", snr_db=5, frames=1, layout=layout(tmp_path, text))[0].point
        for text in texts
    )
    assert first == second != third


PLACED = "path_loss_exponent = 3\n[positions]\nsource = 0\ndestination = 10\n"


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        (PLACED, "", "no position for relay"),
        (PLACED + "relay = 0", "", "source and relay in the same place"),
        (PLACED + "relay = 0.001", "", "the most is 60"),
        (PLACED + "realy = 5", "", "did you mean relay?"),
        (PLACED + "relay = 5\nrelay1 = 6", "", "already has a position"),
        (PLACED + "relay = 5", "--move-x 3", "the node to --move"),
        (PLACED + "relay = 5\nrelay2 = 6", "--move relay2", "does not take part"),
        ("[positions]\nsource = 0", "", "path_loss_exponent is missing"),
        ('[gains_db]\n"source" = 3', "", "a path between two nodes"),
        ("version = 2", "", "upgrade"),
        ("", "", "needs [positions] or [gains_db]"),
    ],
)
@pytest.mark.parametrize("command", ["simulate", "loopback"])
def test_an_impossible_layout_is_refused_by_name(command, text, flags, words, tmp_path):
    given = "--snr-db", 9, "--layout", layout(tmp_path, text), *flags.split()
    assert_refused(gr_coop(command, "virtual-mimo", *given), words)


@pytest.mark.parametrize("value", TOML_VALUES)
@pytest.mark.parametrize("key", ["relay", "reference_distance", "positions"])
def test_any_value_in_a_layout_is_taken_or_refused(key, value, tmp_path):
    text = f"{PLACED}relay = {value}" if key == "relay" else f"{key} = {value}\n{PLACED}relay = 5"
    try:
        result = coop.simulate("virtual-mimo", snr_db=5, frames=1, layout=layout(tmp_path, text))
    except ValueError as error:
        assert "room.toml" in str(error) or "layout" in str(error)  # noqa: PT017
    else:
        assert value in ("1", "-1")
        assert result.frames[0] == 1


def test_real_radios_take_no_layout():
    result = gr_coop("testbed", EXAMPLES / "virtual-mimo.toml", "--layout", LINE)
    assert_refused(result, "layout needs --virtual")


@pytest.mark.parametrize("relay", ["tsvq", "trellis", "bfp", "modulo", "auto"])
def test_a_relay_fills_its_link_and_no_message_is_late(relay):
    options = {"modulation": "16qam", "relay": relay, "conference_rate": "4 Mbit/s"}
    (result,) = coop.loopback("virtual-mimo", frames=4000, snr_db=15, **options)
    sent = 8 * result.run.details["nodes"]["relay"]["conference_bytes"]
    assert 0.85 < sent / (result.run.samples / 2e6) / 4e6 < 1.01
    assert result.run.details["messages_late"] == 0


def test_what_does_not_fit_the_link_is_late_and_what_is_lost_is_missed():
    options = {"modulation": "16qam", "frames": 8000}
    (slow,) = coop.loopback("virtual-mimo", relay="ideal", conference_rate=2e7, **options)
    assert slow.relay_shares[0] == pytest.approx(2e7 / (64.2 * 1568 / 1875 * 1e6), abs=0.03)
    (lossy,) = coop.loopback("virtual-mimo", conference_loss="20%", **options)
    assert lossy.relay_shares[0] == pytest.approx(0.8, abs=0.04)
    assert lossy.relay_shares[0] == pytest.approx(
        1 - lossy.run.details["messages_lost"] / 1000, 0.01
    )
    with pytest.raises(ValueError, match="must be under 100"):
        coop.loopback("virtual-mimo", conference_delay_ms=100)


@pytest.mark.slow
def test_virtual_radios_have_the_same_conference_link():
    options = {"conference_rate": 4e6, "conference_loss": 0.2, "conference_delay_ms": 30}
    (result,) = coop.testbed(EXAMPLES / "virtual-mimo.toml", virtual=True, frames=4000, **options)
    assert result.relay_shares[0] == pytest.approx(0.8, abs=0.06)
    assert 4.3 < result.conference_bits_per_sample < 4.9


def test_the_bounds_of_one_stream_are_those_of_the_textbook():
    gains = abs(gaussian(np.random.default_rng(0), 2, 400_000)) ** 2 * 10**0.3
    own, relayed, bits = *gains, 1
    squeezed = (1 + relayed / (1 + own)) / (2**bits - 1)  # Wyner and Ziv's noise
    capacities = {
        "cut-set": np.minimum(np.log2(1 + own + relayed), np.log2(1 + own) + bits),
        "compress-forward": np.log2(1 + own + relayed / (1 + squeezed)),
    }
    options = {"tx_antennas": 1, "modulation": "16qam", "relay_bits": bits, "snr_db": 3}
    for bound, capacity in capacities.items():
        found = coop.simulate("virtual-mimo", bound=bound, frames=20_000, **options).fer[0]
        assert found == pytest.approx(np.mean(capacity < 386 / 196), rel=0.03)


@pytest.mark.parametrize("scheme", ["virtual-mimo", "quantize-forward"])
def test_a_plot_has_both_bounds_under_its_curve(scheme):
    results = coop.simulate(scheme, snr_db=[-2, 1], frames=300)
    lines = coop.plot(results, bounds=True, theory_frames=3000).axes[0].lines
    curve, cut_set, gaussian_relay = (
        line.get_ydata() for line in lines if len(line.get_ydata()) == 2
    )
    assert all(np.array(cut_set) <= gaussian_relay)
    assert all(gaussian_relay < np.array(curve))


def test_a_curve_can_run_along_the_conference_bits():
    results = coop.simulate(
        "virtual-mimo", snr_db=9, relay=["bfp", "tsvq"], relay_bits=[2, 6], frames=9
    )
    curves = results.curves("conference_bits_per_sample")
    assert [[round(r.conference_bits_per_sample, 1) for r in curve] for curve in curves] == [
        [2.3, 6.3],
        [2, 6],
    ]

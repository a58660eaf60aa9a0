# SPDX-License-Identifier: GPL-3.0-or-later
"""How a testbed sets its radios up, and what it says when they fail or limit the link."""

import fcntl
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from gnuradio.coop.radios import opening
from gnuradio.coop.testbeds import hardware
from gnuradio.coop.testbeds.config import read_testbed
from gnuradio.coop.testbeds.hardware import Hardware
from gnuradio.coop.testbeds.models import MODELS
from helpers import assert_refused, gr_coop, needs_real_time
from testbeds import closing_line, write_testbed

SOURCE = 'device = "type=b200,serial=SOURCE"'
TWO_BOARDS = SOURCE, 'device = "type=x300,addr0=192.0.2.1,addr1=192.0.2.2"'
EXTERNAL = '"internal"\n\n[nodes.relay]', '"external"\ntime_source = "external"\n\n[nodes.relay]'


def with_source(*lines):
    return SOURCE, "\n".join([SOURCE, *lines])


@pytest.mark.parametrize(
    ("device", "channels", "completed"),
    [
        ("type=b200", 1, "type=b200,num_recv_frames=256,num_send_frames=128"),
        (
            "type=b200, num_recv_frames=64",
            2,
            "type=b200,num_recv_frames=64,num_send_frames=128,master_clock_rate=16000000",
        ),
        ("type=x300,addr=192.0.2.1", 2, "type=x300,addr=192.0.2.1"),
    ],
)
def test_a_b2xx_gets_deep_buffers_and_for_two_channels_a_fixed_clock(device, channels, completed):
    assert Hardware.of(device).completed(device, 2e6, channels) == completed


@pytest.mark.slow
def test_switching_the_amplifier_on_costs_the_link_nothing(tmp_path):
    def snr_db(microseconds):
        testbed = write_testbed(tmp_path, more=f"switch_on_us = {microseconds}\n")
        return closing_line(testbed, "--frames", 400)["nodes"]["destination"]["snr_db"]

    assert snr_db(100) == pytest.approx(snr_db(0), abs=0.05)


@pytest.mark.slow
def test_leakage_is_named_and_the_usual_lo_offset_takes_it_away(tmp_path):
    more = "lo_leakage_db = -10\n"
    line = closing_line(write_testbed(tmp_path, more=more), "--frames", 400)
    assert (line["frames_ok"], line["nodes"]["destination"]["limited_by"]) == (400, "noise")
    testbed = write_testbed(tmp_path, with_source("lo_offset = 0"), more=more)
    result = gr_coop("testbed", testbed, "--virtual", "--frames", 400)
    assert "SNR of destination is limited by leakage" in result.stderr


def test_clipping_is_named_at_the_node_that_it_limits(tmp_path):
    testbed = write_testbed(tmp_path, more="[virtual.relay]\nlevel_db = -2\n")
    errors = gr_coop("testbed", testbed, "--virtual", "--frames", 400).stderr
    assert "SNR of relay is limited by clipping" in errors
    assert "destination" not in errors


@pytest.mark.parametrize("mode", [(), pytest.param(("--paced",), marks=needs_real_time)], ids=str)
@pytest.mark.slow
def test_two_boards_are_one_source_with_four_antennas(tmp_path, mode):
    flags = "--option", "tx_antennas=4", "--option", "modulation=qpsk", "--frames", 400, *mode
    testbed = write_testbed(tmp_path, TWO_BOARDS, EXTERNAL, ('"100 ms"', '"1 s"'))
    assert closing_line(testbed, *flags)["frames_ok"] > 380


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([TWO_BOARDS], ("clock_source", "time_source", "external")),
        ([('"2 MHz"', '"40 MHz"')], ("3.072e+07", "two channels")),
        ([with_source('bandwidth = "1 MHz"')], ("bandwidth", "1.36e+06")),
        ([with_source('lo_offset = "20 MHz"')], ("lo_offset", "only")),
        ([with_source('time_source = "mimo"')], ("time_source", "mimo")),
    ],
)
@pytest.mark.slow
def test_settings_that_cannot_work_are_refused(tmp_path, changes, words):
    assert_refused(gr_coop("testbed", write_testbed(tmp_path, *changes), "--virtual"), *words)


def test_a_rate_that_a_radio_lacks_is_refused_with_one_that_it_has(tmp_path):
    testbed = write_testbed(tmp_path, (SOURCE, 'device = "type=n3xx"'))
    result = gr_coop("testbed", testbed, "--virtual")
    assert result.returncode == 2
    assert "1.92 MHz suits" in result.stderr
    for kind in "x300", "n3xx", "n320", "e3xx", "x4xx":
        clock = Hardware(kind, 1).master_clock(1.92e6, 1) or MODELS[kind].clocks[0]
        assert clock / 1.92e6 % 4 == 0


@pytest.mark.parametrize("kind", ["x300", "n3xx", "x4xx"])
@pytest.mark.slow
def test_each_usrp_leads_follows_and_receives_on_the_carrier(tmp_path, kind):
    changes = ("b200", kind), ('"2 MHz"', '"1.92 MHz"'), ("gain = 40", "gain = 30")
    changes += (('"RX2"', '"RX2"\nbandwidth = "30 MHz"'),) * (kind == "n3xx")
    line = closing_line(write_testbed(tmp_path, *changes, name="alamouti"), "--frames", 400)
    assert line["nodes"]["follower"]["aligned"]
    assert line["frames_ok"] > 390


def test_on_a_mimo_cable_only_the_second_board_follows(tmp_path):
    node = read_testbed(write_testbed(tmp_path)).node("source")
    node = replace(node, clock_source="mimo", time_source="mimo")
    assert [opening.references_of(node, board, 2) for board in (0, 1)] == [
        ("internal", ""),
        ("mimo", "mimo"),
    ]


def test_an_odd_rate_change_is_warned_of(tmp_path):
    testbed = write_testbed(tmp_path, (SOURCE, 'device = "type=x300"'), ('"2 MHz"', '"1.6 MHz"'))
    assert (
        "over 125, an odd number" in gr_coop("testbed", testbed, "--virtual", "--frames", 8).stderr
    )


@pytest.mark.parametrize("scheme", ["alamouti", "cluster-mimo"])
def test_a_follower_cannot_listen_on_its_transmit_port(tmp_path, scheme):
    testbed = write_testbed(tmp_path, ('"RX2"', '"TX/RX"'), name=scheme)
    assert read_testbed(testbed).scheme_name == scheme
    assert_refused(gr_coop("testbed", testbed, "--virtual"), "antenna cannot be TX/RX")


@pytest.mark.parametrize("scheme", ["quantize-forward", "af-scfde"])
@pytest.mark.slow
def test_a_half_duplex_relay_can_do_with_one_antenna(tmp_path, scheme):
    line = closing_line(write_testbed(tmp_path, ('"RX2"', '"TX/RX"'), name=scheme), "--frames", 200)
    assert line["nodes"]["relay"]["bursts"] == line["nodes"]["relay"]["bursts_sent"] >= 50
    assert line["fer"] < 0.03


@pytest.mark.parametrize(
    ("changes", "more", "words"),
    [
        ([('"internal"', '"gpsdo"')], 'gpsdo = "unlocked"', "no GPS fix"),
        ([TWO_BOARDS, EXTERNAL], '[virtual.source]\nreference = "absent"', "no lock"),
        ([], "[virtual.source]\nfail_after = 0.5", "source: usrp_sink: "),
        ([], "[virtual.destination]\nfail_after = 0.5", "destination: usrp_source: "),
    ],
)
@pytest.mark.slow
def test_a_radio_that_fails_ends_the_run_with_one_line(tmp_path, changes, more, words):
    testbed = write_testbed(tmp_path, *changes, more=more)
    result = gr_coop("testbed", testbed, "--virtual", "--seconds", 100)
    assert (result.returncode, result.stderr.count("\n")) == (1, 1), result.stderr
    assert words in result.stderr


def test_one_process_of_a_user_opens_a_radio_at_a_time(monkeypatch, request):
    lock = Path(f"/dev/shm/gr_coop.test-{os.getpid()}")
    monkeypatch.setattr(opening, "LOCK_FILE", lock.name)
    request.addfinalizer(lock.unlink)
    with opening.turn_to_open("first"), lock.open() as second, pytest.raises(BlockingIOError):
        fcntl.flock(second, fcntl.LOCK_EX | fcntl.LOCK_NB)
    with lock.open() as second:
        fcntl.flock(second, fcntl.LOCK_EX | fcntl.LOCK_NB)


def test_missing_firmware_is_named_before_the_cable(tmp_path, monkeypatch):
    node = read_testbed(write_testbed(tmp_path)).node("source")
    monkeypatch.setenv("UHD_IMAGES_DIR", str(tmp_path))
    assert "uhd_images_downloader" in opening.how_to_find(node)
    (tmp_path / "usrp_b200_fw.hex").touch()
    assert opening.how_to_find(node).startswith("check its power")
    monkeypatch.setenv("PATH", "")
    assert "install uhd-host" in hardware.missing_firmware()


RETUNER = """
import os
from gnuradio import coop
radio = coop.radio("type=virtual,air=retuned-%d" % os.getpid(), "915 MHz", receive_gain="30",
                   receive_antenna=None, transmit_channels=2, transmit_gain=40)
radio.set_carrier(920e6)
radio.set_transmit_gain(10)
for refused in lambda: radio.set_carrier(9e9), lambda: radio.set_transmit_gain(95):
    try:
        refused()
    except ValueError:
        pass
ends = (radio.source, 0), (radio.sink, 0), (radio.sink, 1)
print([(round(end.get_center_freq(n) / 1e6), end.get_gain(n)) for end, n in ends])
"""


def test_a_running_radio_takes_a_carrier_and_a_gain_on_every_channel_or_on_none():
    shown = subprocess.check_output([sys.executable, "-c", RETUNER], text=True, timeout=60)
    assert "[(920, 30.0), (920, 10.0), (920, 10.0)]" in shown

# SPDX-License-Identifier: GPL-3.0-or-later
"""Cheap virtual radios, through gr-soapy and SoapySDR. Its discovery gets a network of its own."""

import json
import subprocess

import pytest
from helpers import GR_COOP, assert_refused, gr_coop, needs_real_time
from testbeds import ALONE, isolated, under_soapy_sdr, write_testbed


def alone(*arguments):
    command = [*ALONE, *GR_COOP, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=200, check=False)


def closing_line(testbed, *flags):
    result = alone("testbed", testbed, "--virtual", "--json", *flags)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout.splitlines()[-1])


def rtlsdr_testbed(folder, *changes, more=""):
    return write_testbed(folder, *changes, more=more, name="virtual-mimo-rtlsdr")


def under_soapy(serial, driver, antenna='"RX2"', more=""):
    old = f'device = "type=b200,serial={serial}"\nantenna = {antenna}'
    return old, f'driver = "soapy"\ndevice = "driver={driver},serial={serial}"\n{more}'


@isolated
@under_soapy_sdr
@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
@pytest.mark.slow
def test_a_file_crosses_to_three_sticks_whose_crystals_are_found(tmp_path, file, waveform):
    flags = "--input", file, "--output", tmp_path / "out", "--option", f"waveform={waveform}"
    nodes = closing_line(rtlsdr_testbed(tmp_path), *flags)["nodes"]
    assert (tmp_path / "out").read_bytes() == file.read_bytes()
    found = [nodes[name]["ppm"] for name in ("destination", "relay1", "relay2")]
    assert [ppm - found[0] for ppm in found] == pytest.approx([0, 65, 95], abs=0.5)
    assert nodes["destination"]["conference"]["forward_2"]["missed"] == 0


@isolated
@under_soapy_sdr
@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
@pytest.mark.slow
def test_sticks_need_under_a_decibel_more_than_b210s(tmp_path, waveform):
    flags = "--frames", 16_000, "--option", f"waveform={waveform}", "--snr-db"
    sticks = closing_line(rtlsdr_testbed(tmp_path), *flags, 12)
    text = (testbed := rtlsdr_testbed(tmp_path)).read_text().partition("[virtual.")[0]
    for old, new in (
        ('driver = "soapy"', ""),
        ("driver=rtlsdr", "type=b200"),
        ('sample_rate = "2.048 MHz"', ""),
    ):
        text = text.replace(old, new)
    testbed.write_text(text.replace("# carrier", "carrier"))
    assert 0 < sticks["frame_errors"] < closing_line(testbed, *flags, 11)["frame_errors"]


@isolated
@under_soapy_sdr
@pytest.mark.parametrize("pacing", [(), pytest.param(("--paced",), marks=needs_real_time)])
@pytest.mark.slow
def test_samples_that_vanish_without_a_tag_cost_only_their_bursts(tmp_path, file, pacing):
    testbed = rtlsdr_testbed(
        tmp_path, ("ppm = -45", "ppm = -45\noverflow_every = 0.05"), more="overflow_every = 0.07\n"
    )
    line = closing_line(
        testbed, "--input", file, "--output", tmp_path / "out", "--retransmit", *pacing
    )
    assert (tmp_path / "out").read_bytes() == file.read_bytes()
    destination = line["nodes"]["destination"]
    assert destination["bursts"] < line["nodes"]["relay1"]["bursts"] or pacing
    assert (destination["overflows"], line["retries"] < 0.1 * line["frames"] or bool(pacing)) == (
        0,
        True,
    )


@isolated
@under_soapy_sdr
@pytest.mark.parametrize(
    ("name", "changes"),
    [
        (
            "virtual-mimo",
            [
                under_soapy("SOURCE", "hackrf", '"TX/RX"', 'sample_rate = "4 MHz"'),
                ("[options]", "[options]\ntx_antennas = 1"),
            ],
        ),
        (
            "virtual-mimo",
            [under_soapy("SOURCE", "lime", '"TX/RX"'), under_soapy("RELAY", "hackrf")],
        ),
        ("alamouti", [under_soapy("RECEIVER", "rtlsdr", more='sample_rate = "2.4 MHz"')]),
        (
            "alamouti",
            [
                under_soapy("LEADER", "hackrf", '"TX/RX"', "ppm = 15"),
                ("[virtual]", "[virtual.leader]\nppm = 15\n[virtual]"),
            ],
        ),
        ("quantize-forward", [under_soapy("DESTINATION", "hackrf")]),
        ("af-scfde", [under_soapy("DESTINATION", "hackrf", more='sample_rate = "20 MHz"')]),
        ("cluster-mimo", [under_soapy("PARTNER", "rtlsdr"), under_soapy("DESTINATION", "rtlsdr")]),
    ],
)
@pytest.mark.slow
def test_a_testbed_may_mix_them(tmp_path, name, changes):
    line = closing_line(
        write_testbed(tmp_path, *changes, name=name), "--frames", 160, "--snr-db", 28
    )
    assert line["frames_ok"] >= 156


@isolated
@under_soapy_sdr
@needs_real_time
@pytest.mark.slow
def test_a_hackrf_sends_as_one_stream_in_real_time(tmp_path, file):
    changes = (
        under_soapy("SOURCE", "hackrf", '"TX/RX"'),
        ("[options]", "[options]\ntx_antennas = 1"),
    )
    flags = "--paced", "--retransmit", "--input", file, "--output", tmp_path / "out"
    closing_line(write_testbed(tmp_path, *changes), *flags)
    assert (tmp_path / "out").read_bytes() == file.read_bytes()


@isolated
@under_soapy_sdr
@pytest.mark.slow
def test_what_sticks_heard_replays(tmp_path):
    line = closing_line(rtlsdr_testbed(tmp_path), "--frames", 400, "--record", tmp_path / "air")
    result = gr_coop("replay", "virtual-mimo", tmp_path / "air", "--json")
    assert json.loads(result.stdout)["frames_ok"] == line["frames_ok"] == 400


@pytest.mark.parametrize(
    ("name", "change", "words"),
    [
        ("alamouti", under_soapy("FOLLOWER", "lime"), "must send at exact times"),
        ("quantize-forward", under_soapy("RELAY", "hackrf"), "must send at exact times"),
        ("virtual-mimo", under_soapy("SOURCE", "rtlsdr", '"TX/RX"'), "an RTL-SDR cannot"),
        ("virtual-mimo", under_soapy("SOURCE", "hackrf", '"TX/RX"'), "tx_antennas = 1"),
        ("virtual-mimo", ("[nodes.relay]", '[nodes.relay]\ndriver = "soapy"'), "driver=rtlsdr"),
        (
            "virtual-mimo",
            ("[nodes.relay]", '[nodes.relay]\nsample_rate = "1 MHz"'),
            "1 to 32 times",
        ),
        ("virtual-mimo", ("[nodes.source]", "[nodes.source]\nppm = 3"), "only receive"),
    ],
)
@pytest.mark.slow
def test_what_cannot_work_is_refused_before_a_radio_opens(tmp_path, name, change, words):
    testbed = write_testbed(tmp_path, change, more="fail_after = 0\n", name=name)
    assert_refused(gr_coop("testbed", testbed, "--virtual"), words)


@isolated
@under_soapy_sdr
@pytest.mark.parametrize(
    ("change", "words"),
    [
        (('# carrier = "915 MHz"', 'carrier = "2.4 GHz"'), "carrier is 2.4e+09"),
        (('"2.048 MHz"', '"4 MHz"'), "3200000 nearest"),
        (("gain = 30", "gain = 60"), "0 to 49.6 dB"),
        (("gain = 30", 'antenna = "RX2"'), "has RX"),
    ],
)
@pytest.mark.slow
def test_a_setting_that_the_stick_lacks_is_named(tmp_path, change, words):
    assert_refused(alone("testbed", rtlsdr_testbed(tmp_path, change), "--virtual"), words)


@isolated
def test_a_missing_module_is_named_by_its_package(tmp_path):
    changes = ("# carrier", "carrier"), ("driver=rtlsdr", "driver=redpitaya")
    result = alone("node", "relay1", rtlsdr_testbed(tmp_path, *changes))
    assert (result.returncode, "install soapysdr0.8-module-redpitaya" in result.stderr) == (1, True)


@isolated
@under_soapy_sdr
@needs_real_time
@pytest.mark.slow
def test_the_doctor_lists_modules_and_checks_sticks_and_their_link(tmp_path):
    result = alone(
        "doctor", rtlsdr_testbed(tmp_path), "--virtual", "--radios", "--transmit", "--json"
    )
    found = {each["check"]: each for each in map(json.loads, result.stdout.splitlines())}
    assert "uhd" in found["SoapySDR modules"]["found"]
    assert found["relay2: settings"]["found"] == "2.048e+06 sample/s, 30 dB"
    assert found["relay2: level"]["ok"]
    assert "SNR" in found["source -> relay2"]["found"]

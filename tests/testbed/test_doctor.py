# SPDX-License-Identifier: GPL-3.0-or-later
import json
import re
import zipfile

import pytest
from gnuradio.coop.files.keys import read_keys
from helpers import assert_refused, gr_coop, json_lines, needs_real_time
from testbeds import shared_memory, write_testbed


def test_install_is_sound():
    findings = {line["check"]: line for line in json_lines("doctor")}
    assert findings.keys() >= {"interpreter", "ABI", "numpy", "GRC path", "SIMD target"}
    assert all(finding["ok"] for finding in findings.values())
    assert "pybind11_internals" in findings["ABI"]["found"]


def test_each_radio_is_read_back_through_pyuhd(tmp_path):
    testbed = write_testbed(tmp_path, more="[virtual.relay]\nlevel_db = -10\n")
    found = {line["check"]: line["found"] for line in json_lines("doctor", testbed, "--virtual")}
    assert found["source: tx channels"] == "2"
    assert found["relay: rx rate"] == "2000000"
    assert found["destination: rx frequency"] == "2400 MHz"
    # Noise alone: 30 dB below the signal in a symbol's bandwidth, and twice that in the samples'.
    assert found["relay: level"] == "-37 dBFS"
    assert not shared_memory(testbed)


def test_each_failure_says_how_to_mend_it(tmp_path):
    changes = ('"TX/RX"', '"RX2"'), ('"internal"', '"external"'), ("gain = 40 ", "gain = 80 ")
    more = '[virtual.relay]\nreference = "absent"\n[virtual.destination]\nlevel_db = 35\n'
    result = gr_coop("doctor", write_testbed(tmp_path, *changes, more=more), "--virtual")
    assert result.returncode == 1
    assert result.stdout.count("FAIL") == result.stdout.count("To mend it") == 4
    for mend in "use one of TX/RX", "10 MHz cable", "from 0 to 76 dB", "attenuator":
        assert mend in result.stdout


def link_check(folder, *changes, status=0, **more):
    testbed = write_testbed(folder, *changes, **more)
    lines = json_lines("doctor", testbed, "--virtual", "--transmit", status=status)
    return {line["check"]: line for line in lines}


def test_only_the_flag_lets_it_transmit(tmp_path):
    lines = json_lines("doctor", write_testbed(tmp_path), "--virtual")
    assert not [line for line in lines if "->" in line["check"]]
    assert_refused(gr_coop("doctor", "--transmit"), "testbed file")


@needs_real_time
@pytest.mark.slow
def test_the_link_check_gives_each_path_and_the_loop_delay(tmp_path):
    more = (
        "drift_ppb = 0\n[virtual.leader]\nppm = 1\n[virtual.receiver]\nppm = -1\nlevel_db = -25\n"
    )
    found = link_check(
        tmp_path, more=more + "[virtual.follower]\nloop_delay = 57.3\n", name="alamouti"
    )
    assert {"leader -> follower", "follower -> receiver"} < found.keys()
    figures = re.findall(r"[-+]?[\d.]+", found["leader -> receiver"]["found"].replace(",", ""))
    level_db, snr_db, offset_hz = map(float, figures[:3])
    assert (level_db, snr_db) == pytest.approx((-25, 24), abs=1.5)
    assert offset_hz == pytest.approx(2 * 2400, abs=50)
    assert found["follower: loop delay"]["found"] == "57.3 samples"


def test_the_link_check_says_who_is_deaf_and_which_gain_to_set(tmp_path):
    blocked = "blocked = []", 'blocked = ["source -> relay"]'
    found = link_check(tmp_path, blocked, more="[virtual.destination]\nlevel_db = -45\n", status=1)
    assert (found["source -> relay"]["found"], found["source -> relay"]["ok"]) == (
        "not heard",
        False,
    )
    assert int(found["destination: receive gain"]["mend"].split("= ")[1]) == pytest.approx(
        63, abs=1
    )


@needs_real_time
@pytest.mark.slow
def test_a_report_has_the_link_and_recordings_that_replay_and_no_key(tmp_path):
    assert gr_coop("keys", tmp_path / "link.keys").returncode == 0
    testbed = write_testbed(tmp_path)
    text = testbed.read_text().replace("[conference]", '[conference]\nkeys = "link.keys"')
    testbed.write_text(text)
    gr_coop("doctor", testbed, "--virtual", "--transmit", "--report", tmp_path / "report.zip")
    with zipfile.ZipFile(tmp_path / "report.zip") as archive:
        whole = b"".join(map(archive.read, archive.namelist()))
        archive.extractall(tmp_path / "report")
    assert b"link.keys" in whole
    assert read_keys(tmp_path / "link.keys").secret.encode() not in whole
    findings = json.loads((tmp_path / "report/report.json").read_text())["findings"]
    checks = {finding["check"] for finding in findings}
    assert {"GNU Radio", "relay: rx rate", "source -> relay"} <= checks
    assert (tmp_path / "report/quiet/relay.sigmf-data").stat().st_size == 8 << 18
    (line,) = json_lines("replay", "virtual-mimo", tmp_path / "report/from-source/relay.sigmf-meta")
    assert line["frames_ok"] > 100

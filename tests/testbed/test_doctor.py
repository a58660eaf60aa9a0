# SPDX-License-Identifier: GPL-3.0-or-later
from helpers import gr_coop, json_lines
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
    assert not shared_memory(testbed).exists()


def test_each_failure_says_how_to_mend_it(tmp_path):
    changes = ('"TX/RX"', '"RX2"'), ('"internal"', '"external"'), ("gain = 40 ", "gain = 80 ")
    more = '[virtual.relay]\nreference = "absent"\n[virtual.destination]\nlevel_db = 35\n'
    result = gr_coop("doctor", write_testbed(tmp_path, *changes, more=more), "--virtual")
    assert result.returncode == 1
    assert result.stdout.count("FAIL") == result.stdout.count("To mend it") == 4
    for mend in "use one of TX/RX", "10 MHz cable", "from 0 to 76 dB", "attenuator":
        assert mend in result.stdout

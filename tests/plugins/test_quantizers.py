# SPDX-License-Identifier: GPL-3.0-or-later
"""A user's quantiser at all three levels, and what goes wrong with one."""

import json
import os
import shutil
import sys
import zlib

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop.options import resolve
from gnuradio.coop.schemes import SCHEMES
from gnuradio.coop.testbeds.agreement import describe, differences
from gnuradio.coop.testbeds.config import read_testbed
from helpers import Stream, assert_refused, gr_coop, json_lines, mix, payload, through, transmit
from testbeds import closing_line, write_testbed

BUILT_IN = "--relay", "uniform", "--relay-bits", 6


def simulate(relay, **more):
    more = {"modulation": "16qam", "snr_db": 16, "frames": 2000} | more
    return coop.simulate("virtual-mimo", relay=relay, **more)[0]


def test_it_matches_the_built_in_one_in_simulate(plugin):
    ours, theirs = simulate("uniform", relay_bits=6), simulate(plugin())
    assert theirs.counts.frame_errors == pytest.approx(ours.counts.frame_errors, abs=5)
    assert theirs.point.options["relay_bits"] == 6
    assert theirs.point.options["relay"].startswith("Uniform@")


def test_it_matches_the_built_in_one_in_loopback_and_sends_its_own_bits(plugin):
    command = "loopback", "virtual-mimo", "--modulation", "16qam", "--snr-db", 16, "--frames", 2000
    (ours,), (theirs,) = json_lines(*command, *BUILT_IN), json_lines(*command, "--relay", plugin())
    assert theirs["frame_errors"] == pytest.approx(ours["frame_errors"], abs=8)
    assert theirs["conference_bits_per_sample"] == pytest.approx(6 + 46 * 8 / 1568)


def test_a_testbed_runs_it_and_its_recording_never_loads_it(plugin, tmp_path):
    mark = tmp_path / "loaded"
    place = plugin(("import numpy", f"open({str(mark)!r}, 'w').close()\nimport numpy"))
    testbed = write_testbed(tmp_path, ('relay = "tsvq"', 'relay = "mine.py:Uniform"'))
    flags = "--frames", 800, "--option", "relay_bits=6", "--record", tmp_path / "air"
    result = closing_line(testbed, *flags)
    assert result["frames_ok"] > 760
    assert result["conference_bits_per_sample"] == pytest.approx(6.3, abs=0.1)

    replay = "replay", "virtual-mimo", tmp_path / "air"
    (ours,), (theirs,) = json_lines(*replay, *BUILT_IN), json_lines(*replay, "--relay", place)
    assert theirs["frames_ok"] == pytest.approx(ours["frames_ok"], abs=3)
    assert theirs["frames_ok"] == pytest.approx(result["frames_ok"], abs=8)

    mark.unlink()
    for path in (tmp_path / "air").glob("*.sigmf-meta"):
        about = json.loads(path.read_text())
        about["global"]["coop:options"]["relay"] = place
        path.write_text(json.dumps(about))
    unnamed = gr_coop(*replay)
    assert unnamed.returncode == 0
    assert "not loaded" in unnamed.stderr
    assert not mark.exists()


def test_an_edit_never_resumes_old_counts_and_a_move_does(plugin, tmp_path):
    out, helper = tmp_path / "r.csv", ("import numpy as np", "import numpy as np\nimport helper")
    declared = "    def encode", "    depends_on = ()\n\n    def encode"
    (tmp_path / "helper.py").write_text("STEP = 0.586")
    first = simulate(plugin(helper, declared, ("0.586", "helper.STEP")), out=out)
    rows = out.read_text()
    shutil.copy(tmp_path / "mine.py", tmp_path / "moved.py")
    assert (
        simulate(f"{tmp_path}/moved.py", out=out).counts.frame_errors == first.counts.frame_errors
    )
    assert out.read_text() == rows
    (tmp_path / "helper.py").write_text("STEP = 1.5")
    edited = simulate(f"{tmp_path}/mine.py:Uniform", out=out)
    assert edited.point != first.point
    assert edited.counts.frame_errors > 1.3 * first.counts.frame_errors
    assert len(coop.load(out).select(relay="Uniform").curves()) == 2


def test_classes_that_one_function_makes_are_told_apart():
    def make(scale):
        class Signs(coop.Quantizer):
            bits = 2

            def encode(self, samples):
                return 2 * (samples.real < 0) + (samples.imag < 0)

            def decode(self, indices):
                return scale * (1 - 2 * (indices // 2) + 1j * (1 - 2 * (indices % 2)))

        return Signs

    names = [simulate(make(scale), frames=1).point.options["relay"] for scale in (0.5, 0.6, 0.5)]
    assert len(set(names)) == 3


@pytest.mark.parametrize("bits", [3, 16])
def test_without_bits_of_its_own_it_takes_the_option(bits):
    class Real(coop.Quantizer):
        def encode(self, samples):
            return np.clip((samples.real + 4) / 8 * 2**self.bits, 0, 2**self.bits - 1).astype(int)

        def decode(self, indices):
            return (indices + 0.5) * 8 / 2**self.bits - 4

    heard = mix(transmit(payload(8)), [0.7, 0.3j])
    relay = coop.virtual_mimo_relay(Real, bits)
    messages, symbols = through(relay, heard, outputs=2)
    ((tag, rebuilt),) = through(coop.conference_unpacker(), messages).bursts()
    assert tag["bits"] == bits
    assert abs(rebuilt - symbols.bursts()[0][1].real).max() < 4.1 / 2**bits


FAULTS = {
    "exception": (("cells[::2] * 8", "cells[::2] * nothing"), "line 15", "NameError"),
    "shape": (("cells[::2] * 8 + cells[1::2]", "cells"), "line 13", "shape"),
    "range": (("cells[::2] * 8", "cells[::2] * 80"), "line 13", "6 bits hold"),
    "fraction": (("cells[::2] * 8", "cells[::2] * 0.5"), "line 13", "whole"),
    "nothing": (("return (indices", "(indices"), "line 17", "NoneType"),
    "nan": (("* self.step\n", "* np.nan\n"), "line 17", "NaN"),
    "syntax": (("bits = 6", "bits = = 6"), "line 7", "SyntaxError"),
    "bits": (("bits = 6", "bits = 17"), "line 6", "1 to 16"),
    "missing": (("def decode", "def decoder"), "line 6", "decode is missing"),
    "exit": (("self.step = 0.586", "raise SystemExit(0)  # "), "line 11", "SystemExit"),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_names_the_users_file_and_line(plugin, name):
    change, line, word = FAULTS[name]
    with pytest.raises(coop.PluginError, match=rf"mine\.py, {line}: .*{word}"):
        simulate(plugin(change))


@pytest.mark.parametrize("name", ["exception", "nan"])
def test_a_fault_ends_each_command_with_one_line(plugin, name, tmp_path):
    change, line, word = FAULTS[name]
    flags = "virtual-mimo", "--relay", plugin(change), "--snr-db", 20
    assert_refused(gr_coop("simulate", *flags), f"mine.py, {line}", word)
    testbed = "testbed", write_testbed(tmp_path), "--virtual", "--option", f"relay={flags[2]}"
    for result in gr_coop("loopback", *flags), gr_coop(*testbed, "--frames", 80):
        assert result.returncode == 1
        assert f"mine.py, {line}" in result.stderr.splitlines()[-1]
        assert "Traceback" not in result.stderr


def test_a_wrong_place_says_what_there_is(plugin, tmp_path):
    with pytest.raises(ValueError, match="named 'Other': it has Uniform"):
        simulate(plugin().replace(":Uniform", ":Other"))
    with pytest.raises(ValueError, match="cannot read"):
        simulate(f"{tmp_path}/none.py:Uniform")
    with pytest.raises(ValueError, match="is not loaded"):
        simulate("Uniform@0123456789ab")
    with pytest.warns(UserWarning, match="relay_bits is 6, not 4"):
        resolve(SCHEMES["virtual-mimo"].options, {"relay": plugin(), "relay_bits": 4})


def test_a_module_and_an_entry_point_name_it_too(plugin, tmp_path):
    plugin(name="their_module.py")
    (tmp_path / "theirs-1.0.dist-info").mkdir()
    (tmp_path / "theirs-1.0.dist-info/METADATA").write_text("Name: theirs\nVersion: 1.0\n")
    points = "[gr_coop.quantizers]\nflat-steps = their_module:Uniform\n"
    (tmp_path / "theirs-1.0.dist-info/entry_points.txt").write_text(points)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path])}
    relays = "--relay", "flat-steps", "--relay", "their_module:Uniform"
    (point,) = json_lines(
        "simulate", "virtual-mimo", "--snr-db", 9, "--frames", 9, *relays, env=environment
    )
    assert point["options"]["relay"].startswith("Uniform@")


def test_nodes_with_different_plug_ins_say_so(plugin, tmp_path):
    path = write_testbed(tmp_path)
    places = plugin(), plugin(("0.586", "0.6"), name="other.py")
    ours, theirs = (read_testbed(path, {"relay": place, "relay_bits": 6}) for place in places)
    (difference,) = differences(ours, describe(theirs).encode())
    assert difference.count("Uniform@") == 2

    messages = through(coop.virtual_mimo_relay(places[0]), mix(transmit(payload(8)), [0.7, 0.3j]))
    ((tag, message),) = messages.bursts()
    message[12] ^= 1  # a bit of the name's check
    message[-4:] = np.frombuffer(zlib.crc32(message[:-4]).to_bytes(4, "little"), np.uint8)
    unpacker = coop.conference_unpacker()
    assert not through(unpacker, Stream.of_bursts([(tag, message)])).bursts()
    assert (unpacker.counts().unknown, unpacker.counts().malformed) == (1, 0)

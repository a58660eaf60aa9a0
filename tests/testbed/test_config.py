# SPDX-License-Identifier: GPL-3.0-or-later
"""The testbed file, as people write it."""

import stat

import pytest
from gnuradio.coop.testbeds.config import read_testbed
from helpers import TOML_VALUES, assert_refused, gr_coop
from hypothesis import given
from hypothesis import strategies as st
from testbeds import EXAMPLES, write_testbed

CARRIER = '# carrier = "2.45 GHz"'


@pytest.mark.parametrize(
    "text", ["2.4e9", "2_400_000_000", '"2.4 GHz"', '"2400MHz"', '"2.4G"', '" 2.4e9 hz"']
)
def test_a_frequency_may_be_written_in_many_ways(tmp_path, text):
    assert read_testbed(write_testbed(tmp_path, (CARRIER, f"carrier = {text}"))).carrier == 2.4e9


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_files_from_any_editor_read_alike(tmp_path, encoding, newline):
    path = write_testbed(tmp_path)
    plain = read_testbed(path)
    path.write_bytes(path.read_text().replace("\n", newline).encode(encoding))
    assert read_testbed(path) == plain


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("sample_rate", "sampel_rate", ["sampel_rate", "did you mean sample_rate?"]),
        ("antenna", "antena", ["nodes.source.antena", "did you mean antenna?"]),
        ("relay_bits", "relay-bits", ["options.relay-bits", "did you mean relay_bits?"]),
        ("[conference]", "[conferense]", ["did you mean conference?"]),
        ("nodes.relay", "nodes.realy", ["did you mean relay?"]),
        ("snr_db", "snr", ["virtual.snr", "did you mean snr_db?"]),
        ('"virtual-mimo"', '"virtual_mimo"', ["did you mean virtual-mimo?"]),
        (CARRIER, "carrier = 2.4", ["carrier", "Hz", "not 2.4"]),
        (CARRIER, 'carrier = "2,4 GHz"', ["carrier", "2,4 GHz"]),
        (CARRIER, "carrier = 2.4 GHz", ["not valid TOML", "carrier = 2.4 GHz"]),
        (CARRIER, "carrier = nan", ["carrier", "nan"]),
        ("gain = 40 ", "gain = true ", ["nodes.relay.gain"]),
        ("relay_bits = 7", "relay_bits = 13", ["options.relay_bits", "1 to 12"]),
        ('relay = "tsvq"', 'relay = "shannon"', ["options.relay", "no node could"]),
        ("version = 1", "version = 2", ["version", "upgrade"]),
        ("serial=RELAY", "serial=SOURCE", ["each node needs its own radio"]),
        ('"127.0.0.1:', '"example.invalid:', ["beyond loopback", "gr_coop keys"]),
        ('"127.0.0.1" ', '"example.invalid" ', ["relay cannot reach it"]),
        ('"127.0.0.1" ', '"127.0.0.1:x" ', ["nodes.relay.address", "host:port"]),
        ('sync = "cfo"', 'sync = "shared"', ["clock_source cannot be internal"]),
        ("blocked = []", 'blocked = ["source"]', ["source -> destination"]),
        ("[nodes.source]", "[nodes.relay2]", ["1 with the role source, not 0"]),
        ("# keys", "keys", ["conference.key", "No such file"]),
    ],
)
def test_a_mistake_is_named(tmp_path, old, new, words):
    with pytest.raises((ValueError, OSError)) as refusal:
        read_testbed(write_testbed(tmp_path, (old, new)))
    assert all(word in str(refusal.value) for word in words), refusal.value


_LINES = (EXAMPLES / "virtual-mimo.toml").read_text().splitlines()


@given(
    st.sampled_from([n for n, line in enumerate(_LINES) if " = " in line]),
    st.sampled_from(TOML_VALUES),
)
def test_any_value_is_read_or_refused_in_one_line(tmp_path_factory, place, value):
    path = tmp_path_factory.mktemp("toml") / "testbed.toml"
    changed = f"{_LINES[place].lstrip('# ').split(' = ')[0]} = {value}"
    path.write_text("\n".join([*_LINES[:place], changed, *_LINES[place + 1 :]]))
    try:
        outcome = read_testbed(path).scheme_name
    except (ValueError, OSError) as error:
        outcome = str(error)
    assert outcome == "virtual-mimo" or (str(path.parent) in outcome and "\n" not in outcome)


@pytest.mark.parametrize("command", [("testbed",), ("node", "source")])
def test_nothing_transmits_without_frequency_and_gain(tmp_path, command):
    # Should a check fail to stop it, this device is still none that UHD would look for.
    devices = "type=b200", "type=absent"
    assert_refused(gr_coop(*command, write_testbed(tmp_path, devices)), "carrier is not set")
    tuned = write_testbed(tmp_path, devices, (CARRIER, "carrier = 2.4e9"))
    assert_refused(gr_coop(*command, tuned), "nodes.source.gain is not set")


@pytest.mark.parametrize(
    ("arguments", "word"),
    [
        (("node", "rely"), "did you mean relay?"),
        (("node", "relay", "--output", "x"), "for the destination"),
        (("testbed", "--input", "missing", "--output", "x"), "cannot read missing"),
        (("testbed", "--input", "testbed.toml", "--output", "no/x"), "cannot write no/x"),
        (("testbed", "--option", "cfo=jiont"), "--option cfo"),
        (("testbed", "--record", "testbed.toml"), "cannot record"),
    ],
)
def test_bad_usage_is_refused(tmp_path, arguments, word):
    result = gr_coop(*arguments, write_testbed(tmp_path), "--virtual", cwd=tmp_path)
    assert_refused(result, word)
    assert [path.name for path in tmp_path.iterdir()] == ["testbed.toml"]


def test_keys_are_private_and_never_replaced(tmp_path):
    path = tmp_path / "conference.key"
    assert gr_coop("keys", cwd=tmp_path).returncode == 0
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    text = path.read_text()
    assert_refused(gr_coop("keys", path), "exists")
    assert path.read_text() == text

# SPDX-License-Identifier: GPL-3.0-or-later
"""Input is taken as people type it, and a doubt is named."""

import re

import pytest
from gnuradio import coop
from gnuradio.coop.files.keys import read_keys, write_new_keys
from gnuradio.coop.options import OptionError, parse_number, resolve
from gnuradio.coop.schemes import SCHEMES
from gnuradio.coop.studies.study import read_study
from gnuradio.coop.sweep.grid import parse_levels
from helpers import assert_refused, gr_coop, json_lines
from hypothesis import given
from hypothesis import strategies as st

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

WHOLE, REAL = (0, 2**63 - 1), (-1e12, 1e12)


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("carrier_hz", "2.4G", 2.4e9),
        ("carrier_hz", "915M", 915e6),
        ("carrier", "868.3\u00a0MHz", 868.3e6),
        ("sample-rate", "1 MS/s", 1e6),
        ("sample_rate", "500ksps", 5e5),
        ("snr-db", "20dB", 20),
        ("snr_db", "\u22123.5 db", -3.5),
        ("snr_db", "\uff12\uff10", 20),
        ("seconds", "2 min", 120),
        ("seconds", "100 ms", 0.1),
        ("turnaround_ms", "0.04s", 40),
        ("turnaround_ms", "1500 \u00b5s", 1.5),
        ("speed_kmh", "10 m/s", 36),
        ("target-fer", "1%", 0.01),
        ("target-fer", "10^-3", 0.001),
    ],
)
def test_the_name_tells_the_unit(name, text, value):
    assert parse_number(name, text, *REAL) == value


@pytest.mark.parametrize("text", ["1M", "1000k", "1e6", "1 000 000", "1.000.000", "1,000,000"])
def test_a_million_frames(text):
    assert repr(parse_number("frames", text, *WHOLE)) == "1000000"


@pytest.mark.parametrize(
    ("name", "text", "limits", "words"),
    [
        ("frames", "10.000", WHOLE, "could be 10000 or 10"),
        ("frames", "10,000", WHOLE, "could be 10000 or 10"),
        ("frames", "100,200,300", WHOLE, "whole number"),
        ("frames", "10\u00b3", WHOLE, "whole number"),
        ("frames", "1m", WHOLE, "whole number"),
        ("packet_bytes", "1k", WHOLE, "bytes, not 1k"),
        ("snr_db", "20 dBm", REAL, "dB, not 20 dBm"),
        ("snr_db", "2,5", REAL, "with a point"),
        ("seconds", "5 Hz", REAL, "s, not 5 Hz"),
    ],
)
def test_a_doubtful_number_is_refused(name, text, limits, words):
    with pytest.raises(OptionError, match=words):
        parse_number(name, text, *limits)


def test_three_decimals_raise_a_doubt_only_where_thousands_are_possible():
    assert parse_number("relay_bits", "4.000", 1, 12) == 4
    assert parse_number("snr_db", "3.010", -100.0, 150.0) == 3.01
    with pytest.warns(UserWarning, match="could be 250000 or 250"):
        assert parse_number("sample_rate", "250.000", *REAL) == 250


@given(st.floats(*REAL), st.integers(*WHOLE))
def test_numbers_from_python_are_kept_exactly(real, whole):
    assert (parse_number("a_hz", real, *REAL), parse_number("seed", whole, *WHOLE)) == (real, whole)


@pytest.mark.parametrize(
    ("text", "levels"),
    [
        ("0:20:10", [0, 10, 20]),
        ("0dB:20dB:10dB", [0, 10, 20]),
        ("20:0:-10", [20, 10, 0]),
        ("-10:10:10", [-10, 0, 10]),
        ("[0 5 10]", [0, 5, 10]),
        ("0; 2.5; 5", [0, 2.5, 5]),
        ("0,5,10", [0, 5, 10]),
        ("20,10,0", [20, 10, 0]),
        ("12, 5", [12, 5]),
        ("0:4:2,25", [0, 2, 4, 25]),
        ("7:7:1", [7]),
    ],
)
def test_levels_without_a_doubt(text, levels):
    assert parse_levels("snr_db", text) == levels


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0:2:20", "MATLAB.*0:20:2"),
        ("-5:1:10", "MATLAB.*-5:10:1"),
        ("20:-2:0", "MATLAB.*20:0:-2"),
        ("2,5;5;7,5", "with a point"),
        ("0:100:1e-320", "more than 10000"),
    ],
)
def test_levels_that_are_refused(text, words):
    with pytest.raises(OptionError, match=words):
        parse_levels("snr_db", text)


@pytest.mark.parametrize(
    ("text", "words"),
    [("-10:2:10", "MATLAB.*-10:10:2"), ("0:4:2,5", "decimal point"), ("12,5", "decimal point")],
)
def test_levels_with_two_readings_are_refused(text, words):
    with pytest.raises(OptionError, match=words):
        parse_levels("snr_db", text)


def test_a_step_that_passes_the_end_is_warned_of():
    with pytest.warns(UserWarning, match="one point"):
        assert parse_levels("snr_db", "10:11:5") == [10]


@pytest.mark.parametrize("scheme", SCHEMES.values(), ids=list(SCHEMES))
def test_every_choice_is_found_in_capitals_and_with_underscores(scheme):
    for option in scheme.options:
        typed = [choice.upper().replace("-", "_") for choice in option.choices]
        found = [option.parse(text, text.lower() in option.link_choices) for text in typed]
        assert tuple(found) == option.choices


def test_flags_files_and_python_agree(tmp_path):
    typed = {"modulation": "16-QAM", "carrier_hz": "2.4G", "speed_kmh": "30 km/h"}
    meant = {"modulation": "16qam", "carrier_hz": 2.4e9, "speed_kmh": 30}
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in typed.items()]
    (line,) = json_lines("simulate", "af-scfde", "--snr-db", "20dB", "--frames", 1, *flags)
    (result,) = coop.simulate("af-scfde", snr_db="20 dB", frames=1, **typed)
    (tmp_path / "s.toml").write_text(
        'version = 2\nscheme = "af-scfde"\nsnr_db = "20dB"\n[options]\n'
        + "".join(f'{name} = "{value}"\n' for name, value in typed.items())
    )
    (point,) = read_study(tmp_path / "s.toml").points
    assert line["options"] == point.options == resolve(SCHEMES["af-scfde"].options, meant)
    assert (result.point, line["snr_db"]) == (point, 20)


def test_a_flag_of_another_command_takes_a_unit():
    assert json_lines("network", "--snr-db", "3 dB", "--packets", 1)[0]["snr_db"] == 3


def test_a_thousands_point_in_a_file_is_refused(tmp_path):
    (tmp_path / "s.toml").write_text('scheme = "alamouti"\nsnr_db = 4.125\nframes = 10.000\n')
    with pytest.raises(ValueError, match=r"frames is 10\.000, which could be 10000 or 10"):
        read_study(tmp_path / "s.toml")


def test_points_are_selected_in_any_spelling(tmp_path):
    path = tmp_path / "r.csv"
    results = coop.simulate(
        "alamouti", snr_db=[4, 6], frames=2, modulation=["qpsk", "16qam"], out=path
    )
    chosen = results.select(modulation="QAM-16", snr_db="6 dB", offsets="0.03, -0.012")
    assert list(chosen) == [results[3]]
    assert gr_coop("plot", path, "--where", "Modulation = 16QAM").returncode == 0
    assert_refused(gr_coop("plot", path, "--where", "modulation=bpsk"), "'16qam', 'qpsk'")


@pytest.mark.parametrize("read", [read_keys, read_study])
@pytest.mark.parametrize(
    "line",
    ['secret = "{}', "secret = {}", 'secret = ["{}"]', '"{}" = 1', 'secret =\n"{}"', 'x "{}"'],
)
def test_no_complaint_about_a_key_file_quotes_its_secret(tmp_path, read, line):
    path = tmp_path / "conference.key"
    write_new_keys(path)
    before, _, last = path.read_text().rpartition("secret = ")
    secret = last.strip().strip('"')
    path.write_text(before + line.format(secret) + "\n")
    with pytest.raises(ValueError, match=re.escape(str(path))) as refusal:
        read(path)
    assert secret[:8] not in str(refusal.value)

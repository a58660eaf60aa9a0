# SPDX-License-Identifier: GPL-3.0-or-later
import os
import signal
import subprocess
import sys
import time

import numpy as np
import pytest
from helpers import GR_COOP, assert_refused, gr_coop, json_lines, measures_memory

LOOPBACK = "loopback", "virtual-mimo", "--gap-ms", "0.1"
CONTENTS = {
    "empty": lambda: b"",
    "one byte": lambda: b"\x80",
    "whole frames": lambda: bytes(range(40)) * 89,
    "random": lambda: np.random.default_rng(0).bytes(5_000_000),
    "zeros": lambda: bytes(5_000_000),
}


@pytest.fixture
def files(tmp_path):
    source, target = tmp_path / "sent [1] 'ü'.bin", tmp_path / "received"
    source.write_bytes(np.random.default_rng(0).bytes(20_000))
    return source, target


@pytest.mark.parametrize("modulation", ["qpsk", "16qam"])
@pytest.mark.parametrize("contents", CONTENTS)
@pytest.mark.slow
def test_file_crosses_byte_for_byte(files, contents, modulation):
    source, target = files
    source.write_bytes(CONTENTS[contents]())
    options = "--snr-db", 35, "--repeat", 3, "--modulation", modulation
    (result,) = json_lines(*LOOPBACK, "--input", source, "--output", target, *options)
    assert target.read_bytes() == source.read_bytes()
    assert result["frames"] == result["frames_ok"] + result["frame_errors"]
    assert set(target.parent.iterdir()) == {source, target}


def test_gaps_are_named_and_the_old_output_stays(files):
    source, target = files
    target.write_text("old")
    arguments = *LOOPBACK, "--input", source, "--output", target, "--snr-db", 8
    (result,) = json_lines(*arguments, status=1)
    expected = bytearray(source.read_bytes())
    for first, end in result["missing"]:
        expected[first:end] = bytes(end - first)
    assert target.with_suffix(".partial").read_bytes() == expected != source.read_bytes()

    first, end = result["missing"][0]
    assert f"missing bytes {first}-{end - 1}" in gr_coop(*arguments).stderr
    assert target.read_text() == "old"
    assert target.with_suffix(".partial1").exists()


def test_link_that_carries_nothing_says_so(files):
    source, target = files
    result = gr_coop(*LOOPBACK, "--input", source, "--output", target, "--snr-db", -20)
    assert result.returncode == 1
    assert "missing bytes 0-19999" in result.stderr
    assert list(source.parent.iterdir()) == [source]


def test_frame_errors_are_results_and_depend_on_the_seed_alone():
    arguments = *LOOPBACK, "--frames", 1003, "--snr-db", 5
    runs = [
        json_lines(*arguments, "--seed", seed)[0] | {"cpu_seconds": 0, "nodes": 0}
        for seed in (1, 1, 2)
    ]
    assert runs[0] == runs[1] != runs[2]
    assert runs[0]["fer"] == runs[0]["frame_errors"] / 1003 > 0.1
    keys = "frames frames_ok frame_errors fer samples cpu_seconds conference_bits_per_sample"
    keys += " goodput_bps delay_spread_ns doppler_hz limited_by nodes"
    assert list(runs[0]) == keys.split()


def test_pipes_links_and_sending_a_file_onto_itself_work(files):
    source, target = files
    target.symlink_to(source)
    result = gr_coop(
        *LOOPBACK, "--input", "/dev/stdin", "--output", target, "--repeat", 2, input="text"
    )
    assert result.returncode == 0
    assert target.is_symlink()
    json_lines(*LOOPBACK, "--input", source, "--output", source)
    assert source.read_text() == "text"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--relay-bits", "13"], ["--relay-bits", "1 to 12"]),
        (["--modulation", "32qam"], ["--modulation", "16qam"]),
        (["--relay", "shannon"], ["--relay", "no node"]),
        (["--pilot-pairs", "2"], ["--pilot-pairs", "simulations only"]),
        (["--snr-db", "nan"], ["--snr-db"]),
        (["--repeat", "0"], ["--repeat"]),
        (["--seed", "-1"], ["--seed"]),
        (["--frames", "5"], ["not both"]),
        (["--snr"], ["--snr"]),
        (["--input", "nothing"], ["cannot read nothing", "No such file"]),
        (["--input", "."], ["cannot read", "directory"]),
        (["--output", "no/folder"], ["cannot write no/folder"]),
        (["--output", "."], ["cannot write", "directory"]),
        (["--output", "/proc/version"], ["cannot write"]),
    ],
    ids=str,
)
def test_bad_usage_is_one_line_and_changes_nothing(files, arguments, words):
    source, target = files
    target.write_text("old")
    ends = {"--input": source, "--output": target}
    usual = [word for end in ends.items() if end[0] not in arguments for word in end]
    assert_refused(gr_coop(*LOOPBACK, *usual, *arguments, cwd=source.parent), *words)
    assert target.read_text() == "old"
    assert set(source.parent.iterdir()) == {source, target}


def test_ctrl_c_exits_130_and_changes_nothing(files):
    source, target = files
    target.write_text("old")
    arguments = *LOOPBACK, "--input", source, "--output", target, "--repeat", "1000000"
    with subprocess.Popen([*GR_COOP, *arguments], stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not any(
            p.stat().st_size for p in source.parent.glob(".gr_coop*")
        ):
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130
        assert "Traceback" not in process.stderr.read()
    assert target.read_text() == "old"
    assert set(source.parent.iterdir()) == {source, target}


@measures_memory
@pytest.mark.slow
def test_memory_does_not_grow_with_the_file(files):
    source, target = files
    report = "import atexit, runpy, sys;"
    report += "atexit.register(lambda: sys.stderr.write(open('/proc/self/status').read()));"
    report += "runpy.run_module('gnuradio.coop', run_name='__main__')"

    def peak_kilobytes(size):
        source.write_bytes(os.urandom(size))
        arguments = *LOOPBACK, "--input", source, "--output", target, "--modulation", "16qam"
        text = subprocess.run(
            [sys.executable, "-c", report, *arguments], capture_output=True, text=True, check=False
        ).stderr
        return int(text.split("VmHWM:")[1].split()[0])

    assert peak_kilobytes(20_000_000) < peak_kilobytes(2_000_000) + 8000 < 250_000

# SPDX-License-Identifier: GPL-3.0-or-later
"""A HackRF and two sticks through SoapySDR's real modules, above stand-ins for their libraries."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from gnuradio.coop.radios.soapy import modules
from gnuradio.coop.testbeds.models import MODELS, split_gain
from helpers import GR_COOP, needs_real_time
from testbeds import ALONE, isolated

TESTBED = """
scheme = "virtual-mimo"
carrier = "915 MHz"
options = { modulation = "qpsk", tx_antennas = 1 }
nodes.source = { driver = "soapy", device = "driver=hackrf", gain = 30 }
nodes.destination = { driver = "soapy", device = "driver=rtlsdr,serial=0" }
nodes.relay = { driver = "soapy", device = "driver=rtlsdr,serial=1", gain = 20 }
"""

#: Prints the delays of lone datagrams across the link that its arguments start.
PINGER = """
import random, socket, subprocess, sys, time
own = socket.socket(type=socket.SOCK_DGRAM)
own.bind(("127.0.0.1", 5001))
own.settimeout(1)
link, delays = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL), []
try:
    for _ in range(60):
        time.sleep(random.uniform(0.05, 0.2))
        start = time.monotonic()
        own.sendto(bytes(200), ("127.0.0.1", 5000))
        try:
            own.recv(999)
        except TimeoutError:
            continue
        delays.append(time.monotonic() - start)
        if len(delays) == 16:
            break
finally:
    link.terminate()
    link.wait()
print(delays[1:])
"""


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    if not {"hackrf", "rtlsdr"} <= set(modules()):
        pytest.skip("SoapySDR lacks its modules for these radios")
    built, source = (
        tmp_path_factory.mktemp("usb") / "usb.so",
        Path(__file__).with_name("usb_radios.cc"),
    )
    subprocess.run(["c++", "-O2", "-shared", "-fPIC", "-pthread", source, "-o", built], check=True)
    return built


@pytest.fixture
def run(library, tmp_path):
    (tmp_path / "testbed.toml").write_text(TESTBED)

    def run(command, *flags, before=(), **more):
        settings = {"LD_PRELOAD": str(library), "USB_AIR": str(tmp_path / "air"), **more}
        words = [*ALONE, *before, *GR_COOP, command, "testbed.toml", *map(str, flags)]
        options = {"capture_output": True, "text": True, "timeout": 200, "check": False}
        return subprocess.run(words, env=os.environ | settings, cwd=tmp_path, **options)

    yield run
    (tmp_path / "air").unlink(missing_ok=True)


def on_usb(test):
    return isolated(needs_real_time(pytest.mark.slow(test)))


@on_usb
def test_a_small_file_arrives_to_its_last_burst_from_a_busy_host_and_is_recorded(run, tmp_path):
    (tmp_path / "in").write_bytes(os.urandom(10_000))
    flags = "--input", "in", "--output", "out", "--record", "heard", "--json"
    result = run("testbed", *flags, USB_STALL="1")
    assert result.returncode == 0, result.stderr
    assert (tmp_path / "out").read_bytes() == (tmp_path / "in").read_bytes()
    nodes = json.loads(result.stdout.splitlines()[-1])["nodes"]
    assert (nodes["source"]["transmit_gain_db"], nodes["destination"]["receive_gain_db"]) == (
        30,
        30,
    )
    told = [line.split()[1:] for line in result.stderr.splitlines() if line.startswith("usb ")]
    assert ["hackrf_set_amp_enable", "1"] not in told
    assert ["hackrf_set_baseband_filter_bandwidth", "1750000"] in told
    assert ["rtlsdr_set_tuner_gain", "300"] in told
    meta = json.loads((tmp_path / "heard/destination.sigmf-meta").read_text())
    assert (len(meta["captures"]), len(meta["annotations"])) == (1, nodes["destination"]["bursts"])


@on_usb
def test_an_overflow_is_counted(run):
    result = run("testbed", "--seconds", 2, "--json", USB_FLOOD="1")
    nodes = json.loads(result.stdout.splitlines()[-1])["nodes"]
    assert nodes["destination"]["overflows"] > 0


@on_usb
def test_a_lone_datagram_does_not_wait_behind_the_driver_s_fifteen_buffers(run):
    """Those take 1.2 s. The transfers in flight take 0.2 s, which nothing can shorten."""
    flags = "--input", "udp://:5000", "--output", "udp://127.0.0.1:5001"
    delays = json.loads(run("testbed", *flags, before=(sys.executable, "-c", PINGER)).stdout)
    assert len(delays) == 15
    assert 0.19 < sorted(delays)[7] < 0.6


@on_usb
def test_the_doctor_hears_a_hackrf(run):
    lines = map(json.loads, run("doctor", "--transmit", "--json").stdout.splitlines())
    assert "SNR" in {line["check"]: line["found"] for line in lines}["source -> relay"]


def test_a_hackrf_s_amplifiers_make_the_gain_and_its_booster_comes_last():
    model = MODELS["hackrf"]
    for stages, most, step in (model.receive_stages, 116, 2), (model.transmit_stages, 61, 1):
        for gain in range(0, most + 1, step):
            gains = split_gain(gain, stages)
            assert sum(gains.values()) == gain
            assert all(
                0 <= gains[name] <= top and gains[name] % by == 0 for name, top, by in stages
            )
            assert bool(gains["AMP"]) == (gain > most - 14)

# SPDX-License-Identifier: GPL-3.0-or-later
"""UDP datagrams and IP packets as the payload."""

import contextlib
import os
import random
import socket
import subprocess
import sys
import time

import numpy as np
import pytest
from gnuradio import blocks, coop, gr
from gnuradio.coop.traffic.endpoints import parse_place
from helpers import GR_COOP, ROOT, Stream, assert_refused, gr_coop, needs_real_time, wait_for
from testbeds import Running, free_port, needs_namespaces, write_testbed


@pytest.fixture
def udp():
    """A socket that the link delivers to, the link's own address, and the flags for both."""
    with socket.socket(type=socket.SOCK_DGRAM) as own:
        own.bind(("127.0.0.1", 0))
        port = free_port()
        flags = "--input", f"udp://:{port}", "--output", f"udp://127.0.0.1:{own.getsockname()[1]}"
        yield own, ("127.0.0.1", port), flags


def until_it_carries(own, address):
    own.settimeout(0.5)
    for _ in range(120):
        own.sendto(b"hello", address)
        try:
            return own.recv(100)
        except TimeoutError:
            continue
    raise AssertionError("no datagram crossed")


@needs_real_time
@pytest.mark.parametrize("level", ["loopback", "testbed"])
def test_datagrams_cross_a_fading_link_whole_and_in_order(tmp_path, udp, level):
    own, address, flags = udp
    where = ("virtual-mimo",) if level == "loopback" else (write_testbed(tmp_path), "--virtual")
    sent = [random.Random(n).randbytes(n * 61) for n in range(40)]
    with Running(
        level, *where, *flags, "--retransmit", "--modulation", "16qam", "--snr-db", 14
    ) as run:
        until_it_carries(own, address)
        own.settimeout(5)
        arrived = []
        for first in range(0, 40, 2):
            for packet in sent[first : first + 2]:
                own.sendto(packet, address)
            try:
                while sent[first + 1] not in arrived:
                    arrived.append(own.recv(9000))
            except TimeoutError:
                continue  # A host that stalls for longer than a packet's lifetime loses it.
        run.interrupt()
        line = run.result(130)
    arrived = [packet for packet in arrived if packet != b"hello"]
    assert arrived == [packet for packet in sent if packet in arrived]
    assert len(arrived) == 40 or (
        level == "testbed" and line["given_up"] + line["packets_dropped"] + line["packets_lost"]
    )
    assert line["retries"] > 0


@needs_real_time
@pytest.mark.slow
def test_randomly_timed_datagrams_cross_the_ofdm_testbed_once(tmp_path, udp):
    own, address, flags = udp
    testbed = write_testbed(tmp_path, name="virtual-mimo-ofdm")
    timing = random.Random(0)
    sent = [n.to_bytes(2, "big") + timing.randbytes(timing.randrange(1400)) for n in range(2000)]
    arrived = []

    def collect(seconds):
        own.settimeout(seconds)
        with contextlib.suppress(TimeoutError):
            arrived.append(own.recv(2000))
            return True
        return False

    with Running("testbed", testbed, "--virtual", *flags, "--snr-db", 28) as run:
        until_it_carries(own, address)
        for packet in sent:
            own.sendto(packet, address)
            while collect(timing.expovariate(200) + 1e-5):
                pass
        while collect(2):
            pass
        run.interrupt()
        nodes = run.result(130)["nodes"]
    arrived = [packet for packet in arrived if packet != b"hello"]
    assert len(arrived) == len(set(arrived) & set(sent))
    # A host that stalls sends a burst too late or overflows, which is no fault of the air.
    unsent = nodes["source"]["bursts_sent"] - nodes["relay"]["bursts"]
    stalls = nodes["source"]["packets_dropped"] + 4 * unsent
    stalls += 100 * (nodes["destination"]["overflows"] + nodes["relay"]["overflows"])
    assert len(sent) - len(arrived) < 0.001 * len(sent) + stalls


def test_a_flood_is_dropped_and_counted_and_not_queued():
    segmenter, graph = coop.pdu_segmenter(44, max_delay=0.1), gr.top_block()
    sink = blocks.vector_sink_b()
    graph.connect(segmenter, sink)
    for _ in range(500):
        segmenter.offer(bytes(100))
    time.sleep(0.15)
    segmenter.offer(b"fresh")
    segmenter.end()
    assert (segmenter.dropped(), segmenter.sent()) == (500, 0)
    coop.run(graph)
    assert segmenter.dropped() + segmenter.sent() == 501
    assert len(sink.data()) == 44 * segmenter.sent()


def test_segments_in_any_order_give_packets_in_order_and_once():
    def segment(number, index, data):
        last = len(data) < 40
        word = last << 31 | 1 << 30 | number << 14 | index
        return word.to_bytes(4, "little") + (data + b"\x80" * last).ljust(40, b"\0")

    full = bytes(range(40))
    frames = [segment(1, 0, b"b"), segment(0, 1, b"a"), segment(4, 0, b"e"), segment(0, 0, full)]
    frames += [segment(1, 0, b"b"), segment(2, 0, full)]
    graph, reassembler = gr.top_block(), coop.pdu_reassembler()
    reassembler.keep(hold=1.0)
    graph.connect(
        Stream.of_bursts([({}, np.frombuffer(b"".join(frames), np.uint8))]).source(), reassembler
    )
    coop.run(graph)
    packets = []
    wait_for(lambda: packets.extend(reassembler.take(0.05)) or len(packets) == 3)
    assert (packets, reassembler.lost()) == ([full + b"a", b"b", b"e"], 2)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("udp://5000", "udp://127.0.0.1:5000"),
        ("UDP://@:5000/", "udp://127.0.0.1:5000"),
        ("udp://[::1]:9", "udp://[::1]:9"),
        ("tun://coop0", "tun://coop0"),
        ("udp:5000", "udp:5000"),
    ],
)
def test_how_places_are_typed(text, shown):
    assert str(parse_place(text)) == shown


@pytest.mark.parametrize(
    ("source", "target", "word"),
    [
        ("udp://localhost", "udp://:9", "port"),
        ("tcp://127.0.0.1:9", "udp://:9", "is not a file"),
        ("tun://a-name-that-is-too-long", "tun://b", "15"),
        ("udp://:9", "copy", "both be"),
        ("udp://:9", "udp://127.0.0.1:9", "cannot be both"),
    ],
)
def test_wrong_places_are_refused(source, target, word):
    assert_refused(gr_coop("loopback", "virtual-mimo", "--input", source, "--output", target), word)


def test_a_port_that_is_taken_is_named(udp):
    own, address, _ = udp
    flags = "--input", f"udp://:{own.getsockname()[1]}", "--output", f"udp://:{address[1]}"
    assert_refused(gr_coop("loopback", "virtual-mimo", *flags), "cannot open udp://", "in use")


@needs_namespaces
def test_without_the_right_to_make_a_device_it_says_how_to_get_one():
    flags = "loopback", "virtual-mimo", "--input", "tun://coop0", "--output", "tun://coop1"
    command = "unshare", "-n", "setpriv", "--bounding-set", "-net_admin", *GR_COOP, *flags
    result = subprocess.run(command, capture_output=True, text=True, check=False, timeout=100)
    assert_refused(result, "sudo ip tuntap add coop0 mode tun")


@needs_namespaces
@needs_real_time
@pytest.mark.slow
def test_tcp_crosses_between_two_namespaces_though_the_relay_is_killed(tmp_path):
    script = ROOT / "tests/traffic/tcp_across.py"
    command = "unshare", "-nm", sys.executable, script, write_testbed(tmp_path)
    environment = os.environ | {
        "PYTHONPATH": f"{ROOT / 'tests'}:{os.environ.get('PYTHONPATH', '')}"
    }
    result = subprocess.run(
        command, capture_output=True, text=True, check=False, timeout=200, env=environment
    )
    assert result.returncode == 0, result.stderr
    assert result.stdout.split() == ["True"]

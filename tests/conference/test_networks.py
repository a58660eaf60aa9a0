# SPDX-License-Identifier: GPL-3.0-or-later
"""The conference link on networks that are slow, or whose peers are set up wrongly."""

import contextlib
import os
import socket
import subprocess
import sys
import threading
import time

import pytest
from gnuradio import blocks, coop, gr
from helpers import mix, needs_real_time, payload, transmit, wait_for
from testbeds import free_port


@contextlib.contextmanager
def slow_proxy(port, bytes_per_second):
    """A port that leads to `port`. Its queue in that direction has no end."""
    server, done = socket.create_server(("127.0.0.1", 0)), threading.Event()

    def carry(source, target, rate):
        with contextlib.suppress(OSError):
            free_at = 0
            while not done.is_set() and (data := source.recv(2000)):
                free_at = max(free_at, time.monotonic() - 0.01) + len(data) / rate
                time.sleep(max(free_at - time.monotonic(), 0))
                target.sendall(data)

    def serve():
        with server.accept()[0] as near, socket.create_connection(("127.0.0.1", port)) as far:
            for end in near, far:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            threading.Thread(target=carry, args=(far, near, 1e12), daemon=True).start()
            carry(near, far, bytes_per_second)

    threading.Thread(target=serve, daemon=True).start()
    with server:
        yield server.getsockname()[1]
    done.set()


@needs_real_time
@pytest.mark.slow
def test_on_a_network_a_little_too_slow_most_messages_are_still_in_time():
    """The relay offers 100 messages a second for ten seconds, and the network takes 75."""
    antennas = transmit(payload(8 * 1000, "16qam"), "16qam")
    heard = mix(antennas, [0.7, -0.7], 0.01)
    home = coop.conference_link(0, listen="127.0.0.1:0")
    with slow_proxy(home.port, 75 * 1450) as port:
        away = coop.conference_link(1, connect=f"127.0.0.1:{port}", deadline=0.5)
        wait_for(lambda: away.peer(0).connected and away.peer(0).delay)
        receiver = coop.conference_receiver(home, "forward", 1, 0.5)
        graph, relay = gr.top_block(), coop.virtual_mimo_relay()
        source = blocks.vector_source_c(heard.tolist())
        graph.connect(
            source, blocks.throttle(8, len(heard) / 10), relay, coop.conference_sender(away)
        )
        graph.connect((relay, 1), receiver, blocks.null_sink(1))
        coop.run(graph)
    assert 600 < receiver.counts().used < 830
    assert away.counts().dropped > 150


@pytest.mark.parametrize("keyed", ["caller", "listener"])
def test_a_caller_dials_again_after_a_refused_handshake(tmp_path, keyed):
    coop.files.keys.write_new_keys(tmp_path / "key")
    ours, theirs = (tmp_path / "key", "") if keyed == "caller" else ("", tmp_path / "key")
    address = f"127.0.0.1:{free_port()}"
    listener = coop.conference_link(0, listen=address, keys=theirs)
    caller = coop.conference_link(1, connect=address, keys=ours)
    wait_for(lambda: caller.counts().refused)
    del listener
    listener = coop.conference_link(0, listen=address, keys=ours)
    wait_for(lambda: listener.peer(1).connected and caller.peer(0).connected, 20)


OWN_NAME = """
from gnuradio import coop
import socket
link = coop.conference_link(0, listen="bench-pc:5600", insecure=True)
socket.create_connection(("192.0.2.1", 5600), 5)
"""


def test_a_host_name_that_debian_maps_to_loopback_is_reachable_from_outside(tmp_path):
    """In a network and a file system of its own, where the host has the address 192.0.2.1."""
    if os.geteuid() != 0 or subprocess.run(["unshare", "-nm", "true"], check=False).returncode:
        pytest.skip("this needs the right to make namespaces")
    (tmp_path / "hosts").write_text("127.0.1.1 bench-pc\n")
    script = 'mount --bind "$1" /etc/hosts && ip link set lo up && ip address add 192.0.2.1 dev lo'
    command = ["unshare", "-nm", "sh", "-c", f'{script} && exec "$2" -c "$3"', "-"]
    result = subprocess.run(
        [*command, tmp_path / "hosts", sys.executable, OWN_NAME], capture_output=True, check=False
    )
    assert result.returncode == 0, result.stderr

# SPDX-License-Identifier: GPL-3.0-or-later
"""The conference link, against peers that the tests start on loopback."""

import struct
import zlib

import numpy as np
import pytest
import zmq
from gnuradio import blocks, coop, gr
from helpers import Stream, mix, payload, through, transmit, wait_for
from testbeds import free_port

BURSTS = 40
DATA = payload(8 * BURSTS, "16qam")


@pytest.fixture(scope="module")
def heard():
    """The destination's samples, from which it decodes nothing alone, and the relay's messages."""
    antennas = transmit(DATA, "16qam")
    messages = through(coop.virtual_mimo_relay(), mix(antennas, [0.7, -0.7], 0.01, 1))
    return mix(antennas, [0.7, 0.7], 0.01), messages


@pytest.fixture
def messages(heard):
    return [items.tobytes() for _, items in heard[1].bursts()]


@pytest.fixture
def dial():
    context, sockets = zmq.Context(), []

    def connect(link, **options):
        sockets.append(context.socket(zmq.DEALER))
        for name, value in options.items():
            setattr(sockets[-1], name, value)
        sockets[-1].connect(f"tcp://127.0.0.1:{link.port}")
        return sockets[-1]

    yield connect
    context.destroy(linger=0)


def sealed(body):
    return body + zlib.crc32(body).to_bytes(4, "little")


def probe(sent=0):
    return sealed(struct.pack("<BBB6xII27x", 3, 1, 1, 77, sent))


class Destination:
    def __init__(self, samples, deadline=0.2, rate=1e9, **options):
        self.link = coop.conference_link(0, listen="127.0.0.1:0", insecure=True, **options)
        self.receiver = coop.conference_receiver(self.link, "forward", 1, deadline)
        self.graph, self.sink = gr.top_block(), blocks.vector_sink_b()
        node = coop.virtual_mimo_destination()
        self.graph.connect(Stream(samples).source(), blocks.throttle(8, rate), node, self.sink)
        self.graph.connect((node, 1), self.receiver, (node, 1))

    def delivered(self):
        """The numbers of the bursts that came out, each of which must be right."""
        bursts = np.array(self.sink.data(), np.uint8).reshape(-1, len(DATA) // BURSTS)
        sent = [burst.tobytes() for burst in DATA.reshape(BURSTS, -1)]
        return [sent.index(burst.tobytes()) for burst in bursts]

    def run(self, messages):
        wait_for(lambda: self.link.counts().received >= messages)
        coop.run(self.graph)
        return self.delivered()


def test_messages_cross_between_links_with_keys(heard, tmp_path):
    coop.files.keys.write_new_keys(tmp_path / "key")
    destination = Destination(heard[0], keys=tmp_path / "key")
    relay = coop.conference_link(
        1, connect=f"localhost:{destination.link.port}", keys=tmp_path / "key"
    )
    wait_for(lambda: relay.peer(0).connected)
    through(coop.conference_sender(relay), heard[1], outputs=0)
    assert destination.run(BURSTS) == list(range(BURSTS))
    assert 0 < wait_for(lambda: destination.link.peer(1).delay) < 1


def test_without_a_peer_nothing_waits(heard):
    destination = Destination(heard[0], deadline=60)
    assert destination.run(0) == []
    assert destination.receiver.counts().missed == BURSTS
    lonely = coop.conference_link(1, connect=f"127.0.0.1:{free_port()}")
    through(coop.conference_sender(lonely), heard[1], outputs=0)
    assert lonely.counts().sent == 0


def test_dropped_and_repeated_messages_are_counted(heard, messages, dial):
    destination = Destination(heard[0])
    peer = dial(destination.link)
    kept = [n for n in range(BURSTS) if n % 5 != 2]
    for message in [probe(), *(messages[n] for n in sorted(kept + kept[:7])), probe(BURSTS + 7)]:
        peer.send(message)
    assert wait_for(lambda: destination.link.counts().lost) == BURSTS - len(kept)
    assert destination.run(len(kept) + 7) == kept
    counts = destination.receiver.counts()
    assert (counts.used, counts.missed, counts.repeated) == (len(kept), BURSTS - len(kept), 7)


def test_a_delayed_message_is_used_until_the_deadline(heard, messages, dial):
    destination = Destination(heard[0], deadline=60)
    peer = dial(destination.link)
    peer.send(messages[0])
    wait_for(lambda: destination.link.counts().received)
    destination.graph.start()
    for n in range(1, BURSTS):
        wait_for(lambda n=n: destination.receiver.counts().used == n)
        peer.send(messages[n])
    destination.graph.wait()
    assert destination.delivered() == list(range(BURSTS))


def test_in_virtual_time_a_deaf_node_waits_for_a_slow_peers_last_messages(messages, dial):
    clock = coop.conference.RadioClock()
    clock.virtual_time = True
    link = coop.conference_link(0, listen="127.0.0.1:0", insecure=True, clock=clock)
    graph, receiver = gr.top_block(), coop.conference_receiver(link, "forward", 1)
    silence = Stream.of_bursts([({"absent": True, "time": 200_000.0}, np.zeros(1, np.complex64))])
    graph.connect(silence.source(), receiver, blocks.null_sink(1))
    peer = dial(link)
    peer.send(messages[0])
    wait_for(lambda: link.counts().received)
    graph.start()
    wait_for(lambda: receiver.counts().used == 1)
    for message in messages[1:]:
        peer.send(message)
    graph.wait()
    assert receiver.counts().used == BURSTS


def test_a_message_after_the_deadline_is_late(heard, messages, dial):
    samples = np.concatenate([heard[0], np.zeros(600_000, np.complex64)])
    destination = Destination(samples, deadline=0.02, rate=4e5)
    graph, receiver = destination.graph, destination.receiver
    peer = dial(destination.link)
    peer.send(messages[0])
    wait_for(lambda: destination.link.counts().received)
    graph.start()
    wait_for(lambda: receiver.counts().missed >= 5)
    for message in messages[1:5]:
        peer.send(message)
    graph.wait()
    assert (receiver.counts().late, receiver.counts().missed) == (4, BURSTS - 1)
    assert destination.delivered() == [0]


def test_truncated_oversized_and_random_messages_deliver_nothing_wrong(heard, messages, dial):
    destination, rng = Destination(heard[0]), np.random.default_rng(0)
    peer = dial(destination.link)
    for message in messages:
        peer.send(message[: rng.integers(len(message))])
        peer.send(rng.bytes(rng.integers(3000)))
        peer.send(sealed(message[:9] + rng.bytes(rng.integers(100))))
        peer.send_multipart([message, message])
        peer.send(message)
    peer.send(sealed(bytes([1, 2, 1]) + bytes(1_500_000)))
    wait_for(lambda: destination.link.counts().malformed == 4 * BURSTS + 1)
    assert destination.run(BURSTS) == list(range(BURSTS))


def test_well_formed_nonsense_delivers_nothing_wrong(heard, messages, dial):
    destination, rng = Destination(heard[0]), np.random.default_rng(0)
    peer = dial(destination.link)
    for n, message in enumerate(messages):
        if n % 4 == 1:
            message = sealed(message[:39] + rng.bytes(len(message) - 43))
        peer.send(message)
        peer.send(sealed(message[:3] + rng.bytes(6) + message[9:39] + rng.bytes(len(message) - 43)))
    assert set(destination.run(2 * BURSTS)) == {n for n in range(BURSTS) if n % 4 != 1}


def test_a_peer_that_sends_a_huge_message_is_cut_off_and_the_link_goes_on(heard, messages, dial):
    destination = Destination(heard[0])
    dial(destination.link).send(bytes(20_000_000))
    peer = dial(destination.link)
    for message in messages:
        peer.send(message)
    assert destination.run(BURSTS) == list(range(BURSTS))


def test_a_flood_is_dropped_rather_than_queued(heard, messages, dial):
    destination = Destination(heard[0])
    peer = dial(destination.link)
    for _ in range(5000):
        peer.send(messages[0])
    wait_for(lambda: destination.link.counts().received == 5000)
    assert destination.link.counts().dropped == 5000 - 4096


@pytest.mark.parametrize("knows", ["nothing", "the public key", "another pair"])
def test_a_peer_without_the_key_is_refused(heard, messages, dial, tmp_path, knows):
    coop.files.keys.write_new_keys(tmp_path / "key")
    destination = Destination(heard[0], keys=tmp_path / "key")
    public, secret = zmq.curve_keypair()
    server = (
        coop.files.keys.read_keys(tmp_path / "key").public.encode() if "public" in knows else public
    )
    curve = {"curve_serverkey": server, "curve_publickey": public, "curve_secretkey": secret}
    peer = dial(destination.link, **({} if knows == "nothing" else curve))
    peer.send(messages[0])
    wait_for(lambda: destination.link.counts().refused)
    assert destination.link.counts().received == 0
    assert not destination.link.peer(1).connected


def test_a_caller_may_come_first_and_finds_a_listener_that_returns():
    address = f"127.0.0.1:{free_port()}"
    relay = coop.conference_link(1, connect=address)
    for visit in 1, 2:
        destination = coop.conference_link(0, listen=address)
        wait_for(lambda visit=visit: relay.peer(0).connections == visit)
        del destination


def test_bad_addresses_are_refused_before_any_socket_opens():
    with pytest.raises(ValueError, match="needs keys"):
        coop.conference_link(0, listen="example.invalid:5600")
    with pytest.raises(ValueError, match="host:port"):
        coop.conference_link(0, listen="127.0.0.1")
    first = coop.conference_link(0, listen="127.0.0.1:0")
    with pytest.raises(OSError, match=r"cannot listen on 127\.0\.0\.1"):
        coop.conference_link(0, listen=f"127.0.0.1:{first.port}")


@pytest.mark.parametrize("spikes", [0, 0.3])
def test_skew_is_found_despite_jitter_and_delay_spikes(spikes):
    rng, errors, claimed = np.random.default_rng(0), [], []
    for _ in range(40):
        estimator = coop.conference.SkewEstimator()
        delays = 2e-4 + rng.exponential(50e-6, (1000, 2))
        delays += (rng.random((1000, 2)) < spikes) * rng.uniform(0, 0.02, (1000, 2))
        for sent, (out, back) in zip(np.arange(1000) / 10, delays, strict=True):
            there = 5 + (1 + 3e-6) * (sent + out + np.array([0, 0.01]))
            estimator.add(sent, *there, sent + out + 0.01 + back)
        errors.append(estimator.estimate().value - 3e-6)
        claimed.append(estimator.estimate().standard_error)
    # Plain least squares, without spikes, leaves 50 us / sqrt(2) * sqrt(12 / 1000) / 100 s.
    rms = np.sqrt(np.mean(np.square(errors)))
    assert rms < 1.2 * 39e-9
    assert np.mean(claimed) == pytest.approx(rms, rel=0.3)

# SPDX-License-Identifier: GPL-3.0-or-later
"""The MAC under every fault of its medium, its frames, and the network that SimPy makes of it."""

import heapq
import itertools
import math
import zlib

import pytest
from gnuradio import coop
from gnuradio.coop.schemes.cluster_mimo.actions import (
    Deliver,
    Finish,
    Physical,
    Send,
    Timing,
    Transmit,
)
from gnuradio.coop.schemes.cluster_mimo.energy import EnergyModel, power_at
from gnuradio.coop.schemes.cluster_mimo.frames import Exchange, Frame, Kind, decode
from gnuradio.coop.schemes.cluster_mimo.mac import Mac, State
from gnuradio.coop.schemes.cluster_mimo.network import SYSTEMS, simulate_network
from helpers import json_lines
from hypothesis import given, settings
from hypothesis import strategies as st

TIMING = Timing(control=1, broadcast=1, data=2, copy=1, slot=0.1, retries=3)
PHYSICAL = Physical(bytes, lambda own, copies: own or next(iter(copies.values())))
NEIGHBOURS = {0: (1, 2), 1: (), 2: (), 3: (5, 4), 4: (), 5: (), 6: (2,)}


def run(packets, fates=(), deaths=(), sources=(0,)):
    """Each frame and each burst reaches each node after each of the next fate's delays."""
    macs = {node: Mac(node, near, TIMING, PHYSICAL, node) for node, near in NEIGHBOURS.items()}
    fates, order, events, log, now = iter(fates), itertools.count(), [], [], 0
    for source, payload in itertools.product(sources, packets):
        macs[source].submit(3, payload, 0)
    for _ in range(50_000):
        live = {n: mac for n, mac in macs.items() if dict(deaths).get(n, math.inf) > now}
        node = min(live, key=lambda n: live[n].deadline)
        if events and events[0][0] <= live[node].deadline:
            now, _, node, method, *arguments = heapq.heappop(events)
        elif live[node].deadline < math.inf:
            now, method, arguments = max(now, live[node].deadline), "tick", ()
        else:
            assert all(mac.state is State.IDLE and not mac.backlog for mac in live.values())
            return log
        for action in getattr(live[node], method)(*arguments, now) if node in live else ():
            log.append(action)
            if isinstance(action, Send):
                event = "receive", action.frame.encode()
            elif isinstance(action, Transmit) and action.row == 0:
                event = "heard", action.number, action.payload
            else:
                continue
            for other in macs:
                for delay in next(fates, [0.5]):
                    heapq.heappush(events, (now + delay, next(order), other, *event))
    raise AssertionError("the MAC never came to rest")


def only(kind, log):
    return [action for action in log if isinstance(action, kind)]


def test_an_exchange_goes_as_in_the_paper():
    log = run([b"a"])
    frames = [(send.frame.kind.name, send.frame.sender) for send in only(Send, log)]
    assert frames == [
        ("RRTS", 0), ("SCTS", 1), ("SCTS", 2), ("MRTS", 0), ("RRTS", 3), ("SCTS", 5), ("SCTS", 4),
        ("MCTS", 3), ("BROADCAST", 0), ("COPY", 5), ("COPY", 4), ("ACK", 3),
    ]  # fmt: skip
    assert sorted((t.row, t.group) for t in only(Transmit, log)) == [
        (n, (0, 1, 2)) for n in range(3)
    ]


def test_groups_are_whoever_answers():
    log = run([b"a"], deaths=[(1, 0), (4, 0)])
    groups = {send.frame.kind: send.frame.nodes for send in only(Send, log)}
    assert (groups[Kind.MRTS], groups[Kind.MCTS]) == ((0, 2), (3, 5))
    assert only(Finish, log)[0].exchange.attempt == 0


def test_a_packet_is_given_up_at_the_retry_limit():
    (finish,) = only(Finish, run([b"a"], deaths=[(3, 0)]))
    assert (finish.acknowledged, finish.exchange.attempt) == (False, 3)


#: As on a link, each ends in its own CRC-32, so the CRC-32 of the whole is the same for all.
PACKETS = [data + zlib.crc32(data).to_bytes(4, "little") for data in (b"a", b"b", b"c")]


def test_a_late_burst_of_the_packet_before_is_not_taken_for_this_one():
    source, destination = (Mac(node, (), TIMING, PHYSICAL, 0) for node in (0, 3))
    source.submit(3, PACKETS[1], 0)
    (request,) = source.tick(source.deadline)
    destination.receive(request.frame.encode(), 10)
    assert not destination.heard(0, PACKETS[0], 10)
    assert only(Deliver, destination.heard(1, PACKETS[1], 10))[0].payload == PACKETS[1]


FATE = st.one_of(st.just([0.5]), st.just([0.5]), st.lists(st.floats(0, 80), max_size=3))


@settings(max_examples=300)
@given(
    st.lists(st.sampled_from(PACKETS), min_size=1, max_size=4),
    st.lists(FATE, min_size=1, max_size=60),
    st.lists(st.tuples(st.sampled_from([1, 2, 4, 5]), st.floats(0, 60)), max_size=4),
    st.sampled_from([(0,), (0, 6)]),
)
def test_each_packet_is_delivered_once_and_in_order_or_given_up(packets, fates, deaths, sources):
    log = run(packets, itertools.cycle(fates), deaths, sources)
    for source in sources:
        own = [
            action
            for action in log
            if not isinstance(action, Send) and action.exchange.source == source
        ]
        delivered = [(d.exchange.sequence, d.payload) for d in only(Deliver, own)]
        assert delivered == sorted(set(delivered) & set(enumerate(packets)))
        finished = only(Finish, own)
        assert [finish.exchange.sequence for finish in finished] == list(range(len(packets)))
        assert {f.exchange.sequence for f in finished if f.acknowledged} <= dict(delivered).keys()


WIRE = Frame(Kind.BROADCAST, 1, Exchange(1, 2, 3, 4, 5), (1, 7), 6, b"data").encode()


def test_a_frames_bytes_are_as_documented():
    assert WIRE[:-4] == bytes.fromhex("01 04 01 01 02 0300 04000000 05 06000000 02 0107") + b"data"
    assert decode(WIRE).encode() == WIRE


@given(st.binary(min_size=14, max_size=14), st.integers(0, 7), st.integers(0, 9), st.binary())
def test_any_bytes_with_a_good_crc_are_that_frame_or_none(fields, kind, nodes, rest):
    body = bytes([1, kind]) + fields + bytes([0, nodes]) + rest
    wire = body + zlib.crc32(body).to_bytes(4, "little")
    frame = decode(wire)
    assert frame is None or frame.encode() == wire


def test_malformed_frames_are_counted_and_dropped():
    def sealed(place, value):
        body = WIRE[:place] + bytes([value]) + WIRE[place + 1 : -4]
        return body + zlib.crc32(body).to_bytes(4, "little")

    wires = [WIRE[:n] for n in range(len(WIRE))] + [WIRE + b"x", WIRE[:9] + b"x" + WIRE[10:]]
    wires += [sealed(0, 2), sealed(1, 7), sealed(1, 6), sealed(16, 9), sealed(16, 6), sealed(18, 1)]
    mac = Mac(2, (), TIMING, PHYSICAL)
    assert not any(mac.receive(wire, 0) for wire in wires)
    assert mac.counts == {"malformed": len(wires)}


NODE, BIT = st.integers(0, 3), st.integers(0, 1)
FRAMES = st.builds(
    lambda kind, *fields: Frame(kind, *fields, b"x" * (kind in (Kind.BROADCAST, Kind.COPY))),
    st.sampled_from(Kind), NODE, st.builds(Exchange, BIT, BIT, st.just(0), BIT, BIT),
    st.lists(NODE, unique=True).map(tuple), BIT,
)  # fmt: skip


@settings(max_examples=300)
@given(st.lists(st.one_of(FRAMES, st.none()), max_size=30), NODE)
def test_well_formed_frames_in_any_order_leave_a_deadline(frames, address):
    mac = Mac(address, [n for n in (2, 3) if n != address], TIMING, PHYSICAL, 0)
    for now, frame in enumerate(frames):
        mac.receive(frame.encode(), now / 4) if frame else mac.heard(0, b"x", now / 4)
        mac.tick(now / 4)
        assert mac.state is State.IDLE or mac.deadline < math.inf


def test_the_energy_model_gives_the_worked_example():
    model = EnergyModel()
    energies = model.unsuccessful, model.successful, model.per_packet(0.1)
    assert energies == pytest.approx([274.094008e-6, 282.189439e-6, 312.644328e-6], rel=1e-8)


@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.slow
def test_one_flow_spends_what_equation_22_says(system):
    options = {"senders": 3, "receivers": 3} | SYSTEMS[system]
    result = simulate_network(options, -1, packets=600, retries=100)
    model = EnergyModel(options["senders"], options["receivers"], power_at(-1))
    spent = result.joules / result.delivered
    assert spent == pytest.approx(model.per_packet(1 - 600 / result.transmissions), rel=1e-9)
    fer = coop.simulate("cluster-mimo", snr_db=-1, frames=3000, workers=1, **options).fer[0]
    assert spent == pytest.approx(model.per_packet(fer), rel=0.08)


def test_flows_that_contend_share_the_medium():
    alone, shared = (simulate_network({}, 3, flows, 60).to_json() for flows in (1, 6))
    assert shared["delivered"] == shared["offered"] == 360
    assert alone["collisions"] == 0 < shared["collisions"]
    assert shared["bits_per_second"] == pytest.approx(alone["bits_per_second"], rel=0.1)
    assert shared["mean_delay_ms"] > 4 * alone["mean_delay_ms"]


def test_the_command_compares_four_systems_and_accounts_for_each_packet():
    lines = json_lines("network", "--packets", 20, "--flows", 2, "--control-loss", 0.1)
    assert [line["system"] for line in lines] == list(SYSTEMS)
    assert all(line["delivered"] + line["given_up"] >= line["offered"] == 40 for line in lines)

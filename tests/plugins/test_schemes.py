# SPDX-License-Identifier: GPL-3.0-or-later
"""A user's scheme: its stages in Python, its messages, and the mistakes that it can have."""

import numpy as np
import pytest
from gnuradio import coop
from helpers import ROOT, Stream, assert_refused, gr_coop, json_lines, through
from testbeds import closing_line

SELECTION = (ROOT / "examples/plugins/selection.py").read_text()

#: A helper hands its soft bits to the destination, which adds them to its own.
SHARING = """
import numpy as np
from gnuradio import coop

def source(site):
    node = coop.NodeBlock("source", ["bytes"], ["air"])
    node.slot = 2 * coop.slot_symbols("qpsk", 2, 200, senders=1)
    coding = coop.frame_encoder(), coop.symbol_mapper(), coop.group_shaper()
    node.connect(node, coop.burst_framer("qpsk", 2, 200, "group"), *coding, node)
    return node

def front():
    return coop.burst_synchronizer(2, "group"), coop.coherent_detector()

def helper(site):
    node = coop.NodeBlock("helper", ["air"], ["soft"])
    pack = coop.burst_function(lambda b: b.but(b.items.tobytes()), "float", "byte")
    node.connect(node, *front(), pack, node)
    return node

def sink(site):
    node, inbox = coop.NodeBlock("sink", ["air"], ["bytes"]), site.inbox("soft")
    def add(burst):
        copies = [np.frombuffer(data, np.float32) for data in inbox.about(burst) if data]
        node.measure(copies=len(copies))
        return burst.but(burst.items + sum(copies))
    decoding = coop.llr_deinterleaver(), coop.viterbi_decoder(), coop.burst_deframer()
    node.connect(node, *front(), coop.burst_function(add, "float", "float"), *decoding, node)
    return node

class Sharing(coop.Scheme):
    options = [coop.Option("helpers", "Their number.", 2, limits=(0, 2))]
    topology = coop.Topology(
        [
            coop.Role("sink", sink, receives=True, gets_payload=True),
            coop.Role("helper", helper, receives=True, fewest=0, most=2, counted_by="helpers"),
            coop.Role("source", source, transmit_channels=1, sends_payload=True),
        ],
        [coop.AirPath("source", "sink"), coop.AirPath("source", "helper")],
        [coop.ConferencePath("soft", "helper", "sink")],
    )
"""


@pytest.fixture
def sharing(tmp_path):
    (tmp_path / "sharing.py").write_text(SHARING)
    return str(tmp_path / "sharing.py")


def test_own_messages_are_matched_to_their_bursts(sharing):
    options = {"snr_db": 12, "frames": 2000}
    alone, helped = coop.loopback(sharing, helpers=[0, 2], **options)
    assert helped.counts.fer < alone.counts.fer / 3
    assert 1.9 < helped.run.details["measures"]["copies"] <= 2
    assert not helped.relay_shares
    (lossy,) = coop.loopback(sharing, conference_loss=0.5, **options)
    assert lossy.run.details["measures"]["copies"] == pytest.approx(1, abs=0.1)
    with pytest.raises(ValueError, match="Sharing has no trial"):
        coop.simulate(sharing, snr_db=0)


@pytest.mark.slow
def test_own_messages_cross_a_conference_link_and_a_replay(sharing, tmp_path):
    nodes = "".join(f"[nodes.{name}]\n" for name in ("source", "sink", "helper", "helper2"))
    (testbed := tmp_path / "testbed.toml").write_text(f'scheme = "sharing.py"\n{nodes}')
    live = closing_line(testbed, "--snr-db", 12, "--frames", 1000, "--record", tmp_path / "air")
    (replayed,) = json_lines("replay", sharing, tmp_path / "air")
    for run in live, replayed:
        assert 1.9 < run["measures"]["copies"] <= 2
        assert run["fer"] < 0.04


@pytest.mark.parametrize(
    ("text", "old", "new", "words"),
    [
        (
            SELECTION,
            'AirPath("source", "relay")',
            'AirPath("source", "rely")',
            "did you mean relay?",
        ),
        (SELECTION, 'coop.AirPath("source", "relay"), ', "", "no air path from the source"),
        (
            SELECTION,
            '"source", "relay")',
            '"source", "relay"), coop.AirPath("relay", "relay")',
            "loop",
        ),
        (SELECTION, '("relay", "destination")', '("destination", "relay")', "no transmit_channels"),
        (SELECTION, '"source", source', '"relay", source', "two roles named relay"),
        (SELECTION, ", gets_payload=True", "", "gets_payload"),
        (SELECTION, ", sends_payload=True", "", "sends_payload"),
        (SELECTION, "most=3", "most=2", "relays asks for 1 to 3"),
        (SELECTION, 'counted_by="relays"', 'counted_by="helpers"', "not among the options"),
        (SELECTION, '"relay", ["air"], ["air"]', '"relay", ["rx"], ["air"]', "0 inputs named air"),
        (SELECTION, "slot, shaper, node)", "slot, shaper)", "does not connect its output air"),
        (SELECTION, "shaper, node)\n    return node", "shaper, node)", "as NoneType"),
        (SELECTION, "coop.burst_deframer(), ", "", "without a burst_deframer"),
        (SELECTION, "slot, shaper, node)", "slot, check, node)", "mine.py, line"),
        (SELECTION, "relay=number)", "relay=9)", "relay must be"),
        (SELECTION, 'Option("relays"', 'Option("log", "", 0), coop.Option("relays"', "'log'"),
        (SELECTION, "trial = TwoHops", "trial = 3", "coop.Trial"),
        (SHARING, '"soft", "helper", "sink"', '"hard", "helper", "sink"', "inbox hard"),
        (SHARING, '["air"], ["soft"]', '["air"], ["llrs"]', "one output soft"),
        (SHARING, '[coop.ConferencePath("soft", "helper", "sink")]', "[]", "no conference path"),
        (SHARING, '"soft"', '"report"', "choose another name"),
    ],
    ids=lambda value: value[:24] if len(value) < 200 else "",
)
def test_a_mistake_is_named_when_the_scheme_loads(tmp_path, text, old, new, words):
    assert old in text
    (file := tmp_path / "mine.py").write_text(text.replace(old, new))
    with pytest.raises(coop.PluginError, match=r"mine\.py") as failure:
        coop.loopback(str(file))
    assert words in str(failure.value)


@pytest.mark.parametrize(
    ("new", "words"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("burst.items", "use burst.but"),
        ("burst.but(burst.items * 1j)", "row of float32"),
        ("burst.but(burst.items * np.nan)", "not finite"),
        ("burst, burst", "must return 1"),
        ("burst.but(frames=0)", "frames_per_burst"),
        ("burst['snr']", "no entry snr"),
    ],
)
def test_a_fault_in_a_function_names_its_file_and_line(tmp_path, new, words):
    text = SHARING.replace("burst.but(burst.items + sum(copies))", new)
    (file := tmp_path / "mine.py").write_text(text)
    with pytest.raises(coop.FlowgraphError, match=r"mine\.py, line (23|26)") as failure:
        coop.loopback(str(file), frames=100)
    assert words in str(failure.value)


def test_a_trial_that_ignores_a_layout_is_refused(tmp_path):
    (tmp_path / "mine.py").write_text(SELECTION.replace("self.gain_db(sender, receiver)", "0"))
    (tmp_path / "far.toml").write_text('[gains_db]\n"source -> relay" = -60\n')
    result = gr_coop("simulate", "mine.py", "--layout", "far.toml", "--snr-db", 9, cwd=tmp_path)
    assert_refused(result, "gain_db")


def test_our_schemes_are_of_the_public_class_and_have_no_mistakes():
    from gnuradio.coop.options import resolve
    from gnuradio.coop.schemes import SCHEMES
    from gnuradio.coop.schemes.mistakes import mistakes_in_paths

    for scheme in SCHEMES.values():
        assert isinstance(scheme, coop.Scheme)
        assert not [*mistakes_in_paths(scheme.topology, resolve(scheme.options, {}, link=True))]


def test_a_function_of_several_inputs_gets_each_number_once():
    def stream(numbers, value):
        tags = [{"number": number, "time": 3000.0 * number} for number in numbers]
        return Stream.of_bursts([(tag, np.full(5, value, np.float32)) for tag in tags])

    def add(*bursts):
        have = [burst for burst in bursts if burst]
        return have[0].but(sum(burst.items for burst in have), count=len(have))

    block = coop.burst_function(add, ["float", "float"], "float")
    found = through(block, stream([0, 1, 3], 1), stream([0, 2, 3], 10)).bursts()
    assert [(tag["number"], tag["count"], items[0]) for tag, items in found] == [
        (0, 2, 11),
        (1, 1, 1),
        (2, 1, 10),
        (3, 2, 11),
    ]


def test_a_weight_holds_at_the_burst_s_time_and_the_tag_s_comes_first():
    tag, ones = {"time": 100.25, "first_sample": 168.0}, np.ones(50, np.complex64)
    bursts = [(tag, ones), (tag | {"weight": 0.5j, "shift": -0.02}, ones)]
    usual, own = through(coop.burst_weighter(2, 0.01), Stream.of_bursts(bursts)).bursts()
    times = (168 + np.arange(50)) / 2 - 100.25
    assert usual[1] == pytest.approx(2 * np.exp(0.02j * np.pi * times), abs=1e-4)
    assert own[1] == pytest.approx(0.5j * np.exp(-0.04j * np.pi * times), abs=1e-4)


def test_a_receiver_of_block_codes_passes_over_four_senders_of_the_same_symbols():
    data = np.zeros(40 * coop.frame_bytes("qpsk", 600, "group"), np.uint8)
    bits = through(coop.burst_framer("qpsk", 8, 600, "group", 4), data)
    for stage in coop.frame_encoder(), coop.symbol_mapper(), coop.group_shaper():
        bits = through(stage, bits)
    air = np.concatenate([bits.items, np.zeros(20_000, np.complex64)])
    receiver = coop.alamouti_receiver()
    assert not len(through(receiver, air).items)
    assert receiver.synchronizer.status().bursts == 5

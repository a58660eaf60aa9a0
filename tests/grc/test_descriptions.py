# SPDX-License-Identifier: GPL-3.0-or-later
"""The block descriptions, through GRC's own loader."""

import inspect
import itertools
import os
import re
from types import SimpleNamespace

import grc_blocks
import pytest
import yaml
from gnuradio import coop, gr
from gnuradio.coop.blocks.catalog import BLOCKS
from gnuradio.coop.schemes import SCHEMES
from helpers import ROOT

DESCRIPTIONS = {
    path.name[5:-10]: yaml.safe_load(path.read_text())
    for path in (ROOT / "grc").glob("*.block.yml")
}


VIRTUAL = f"type=virtual,air=descriptions-{os.getpid()}"
VARIABLES = {name for name, description in DESCRIPTIONS.items() if "value" in description}


@pytest.fixture
def make(tmp_path):
    """Runs the code that GRC generates for a block, beside the variables that its defaults name."""
    (tmp_path / "file").touch()
    link = coop.conference_link(0, listen="127.0.0.1:0")

    def run(block):
        graph = SimpleNamespace()
        names = {"coop": coop, "link": link, "clock": coop.conference.RadioClock(), "self": graph}
        names["relayed"] = coop.scheme_nodes("quantize-forward")
        if "radio=usrp" in block.templates.render("make"):
            names["usrp"] = coop.radio(VIRTUAL, 1e9, transmit_channels=1, transmit_gain=0)
        templates = block.templates
        exec(templates.render("var_make") or f"self.block = {templates.render('make')}", names)
        for callback in templates.render("callbacks"):
            exec(f"self.block.{callback}", names)
        return graph.block

    return run


def drop(graph, name, folder, changes):
    """A new block on the canvas."""
    block = graph.new_block(f"coop_{name}")
    settings = {"id": "block", "path": str(folder / "file")}
    if name == "conference_link":
        settings["listen"] = "127.0.0.1:0"
    if name == "radio":
        settings |= {"device": VIRTUAL, "carrier": "1e9", "transmit_gain": "0"}
    if name == "scheme_node":
        settings |= {"nodes": "relayed", "node": "relay"}
    if changes.get("relay") == "bfp":
        settings["relay_bits"] = "18"
    for key, value in (settings | changes).items():
        if key in block.params:
            block.params[key].set_value(value)
    return block


def test_every_block_has_a_description():
    classes = {name: value for name, value in vars(coop).items() if inspect.isclass(value)}
    blocks = {
        name
        for name, value in classes.items()
        if issubclass(value, gr.gr_python.basic_block | gr.hier_block2)
    }
    assert (
        blocks - {"quantizer_block", "_burst_agent", "NodeBlock"} == set(DESCRIPTIONS) - VARIABLES
    )


@pytest.mark.parametrize("name", sorted(set(DESCRIPTIONS) - VARIABLES))
def test_description_makes_the_block_with_every_choice_and_has_its_ports(
    platform, name, tmp_path, make
):
    parameters = DESCRIPTIONS[name].get("parameters", [])
    for choice in [{}] + [{p["id"]: option} for p in parameters for option in p.get("options", [])]:
        graph = platform.make_flow_graph()
        block = drop(graph, name, tmp_path, choice)
        graph.rewrite()
        made = make(block)

        for ports, signature in (
            (block.sinks, made.input_signature()),
            (block.sources, made.output_signature()),
        ):
            for port in ports:
                if port.domain == "stream" and not port.hidden:
                    assert int(port.key) < signature.max_streams()
                    size = {"byte": 1, "short": 2, "float": 4, "complex": 8}[port.dtype] * port.vlen
                    assert signature.sizeof_stream_item(int(port.key)) == size


@pytest.mark.parametrize("name", sorted(DESCRIPTIONS))
def test_asserts_refuse_the_numbers_that_the_block_refuses(platform, name, tmp_path, make):
    parameters, wrong = DESCRIPTIONS[name].get("parameters", []), []
    numbers = [p["id"] for p in parameters if p["dtype"] in ("int", "real") and "options" not in p]
    for key, value in itertools.product(numbers, (-(10**9), -1, 0, 1, 300, 2 * 10**9)):
        graph = platform.make_flow_graph()
        block = drop(graph, name, tmp_path, {key: str(value)})
        for parameter in block.params.values():
            parameter.rewrite()
        block.validate()
        if any("Assertion" in message for message in block.get_error_messages()):
            continue
        try:
            make(block)
        except (ValueError, TypeError) as error:
            wrong.append(f"{key} = {value}: {error}")
        else:
            if value == -(10**9):
                wrong.append(f"{key} has no limit")
    assert not wrong, "\n".join(wrong)


def test_relay_offers_the_choices_of_the_scheme():
    offered = {
        p["id"]: set(p.get("options", [])) for p in DESCRIPTIONS["virtual_mimo_relay"]["parameters"]
    }
    for option in SCHEMES["virtual-mimo"].options:
        if option.name in offered and option.choices:
            assert offered[option.name] == set(option.choices_for(link=True)) - {"none"}


def test_the_files_are_those_that_the_declarations_give():
    found = {path: path.read_text() for path in (ROOT / "grc").iterdir()}
    assert found == grc_blocks.files(), "run ./run blocks"


@pytest.mark.parametrize("name", BLOCKS)
def test_a_docstring_has_each_argument(name):
    documented = re.findall(r"^- `(\w+)`", getattr(coop, name).__doc__, re.M)
    assert set(documented) == set(grc_blocks.arguments(name))


def test_nodes_come_first_in_the_tree_and_their_stages_last():
    tree = sorted(DESCRIPTIONS, key=lambda name: DESCRIPTIONS[name]["category"])
    kinds = {name: getattr(coop, name) for name in tree if name not in VARIABLES}
    nodes = [name for name, kind in kinds.items() if issubclass(kind, coop.NodeBlock)]
    assert list(kinds)[: len(nodes)] == nodes
    assert DESCRIPTIONS[tree[-1]]["category"].startswith("[Coop]/Stages/")


@pytest.mark.parametrize(("body", "hidden"), [("bits = 4", True), ("size = 4", False)])
def test_the_bits_are_hidden_beside_a_plug_in_that_fixes_its_own(platform, tmp_path, body, hidden):
    (tmp_path / "q.py").write_text(f"raise SystemExit\nclass Q(coop.Quantizer):\n    {body}\n")
    graph = platform.make_flow_graph()
    block = drop(graph, "virtual_mimo_relay", tmp_path, {"plugin": f"{tmp_path}/q.py:Q"})
    graph.rewrite()
    assert (block.params["relay_bits"].hide == "all") == hidden
    assert block.params["tsvq_split"].hide == block.params["relay"].hide == "all"

# SPDX-License-Identifier: GPL-3.0-or-later
"""The block descriptions and the examples, through GRC's own loader."""

import contextlib
import inspect
import os
import re
import subprocess
import sys

import pytest
import yaml
from gnuradio import coop, gr
from gnuradio.coop.schemes import SCHEMES
from gnuradio.grc.core.platform import Platform
from helpers import ROOT
from testbeds import free_port

DESCRIPTIONS = {
    path.name[5:-10]: yaml.safe_load(path.read_text())
    for path in (ROOT / "grc").glob("*.block.yml")
}


VARIABLES = {name for name, description in DESCRIPTIONS.items() if "value" in description}


@pytest.fixture(scope="module")
def platform():
    platform = Platform(
        name="GRC",
        prefs=gr.prefs(),
        version=gr.version(),
        version_parts=gr.version().split(".")[:3],
    )
    platform.build_library([*platform.config.block_paths, str(ROOT / "grc")])
    return platform


def test_every_block_has_a_description():
    classes = {name: value for name, value in vars(coop).items() if inspect.isclass(value)}
    blocks = {
        name
        for name, value in classes.items()
        if issubclass(value, gr.gr_python.basic_block | gr.hier_block2)
    }
    assert blocks - {"quantizer_block", "_burst_agent"} == set(DESCRIPTIONS) - VARIABLES


@pytest.mark.parametrize("name", sorted(set(DESCRIPTIONS) - VARIABLES))
def test_description_makes_the_block_with_every_choice_and_has_its_ports(platform, name, tmp_path):
    (tmp_path / "file").touch()
    link = coop.conference_link(0, listen="127.0.0.1:0")
    names = {"coop": coop, "link": link, "clock": coop.conference.RadioClock()}
    parameters = DESCRIPTIONS[name].get("parameters", [])
    for choice in [{}] + [{p["id"]: option} for p in parameters for option in p.get("options", [])]:
        graph = platform.make_flow_graph()
        block = graph.new_block(f"coop_{name}")
        for key, value in ({"id": "block", "path": str(tmp_path / "file")} | choice).items():
            if key in block.params:
                block.params[key].set_value(value)
        graph.rewrite()
        made = eval(block.templates.render("make"), names)
        for callback in block.templates.render("callbacks"):
            eval(f"made.{callback}")

        for ports, signature in (
            (block.sinks, made.input_signature()),
            (block.sources, made.output_signature()),
        ):
            for port in ports:
                if port.domain == "stream" and not port.hidden:
                    assert int(port.key) < signature.max_streams()
                    size = {"byte": 1, "short": 2, "float": 4, "complex": 8}[port.dtype]
                    assert signature.sizeof_stream_item(int(port.key)) == size


def test_relay_offers_the_choices_of_the_scheme():
    offered = {
        p["id"]: set(p.get("options", [])) for p in DESCRIPTIONS["virtual_mimo_relay"]["parameters"]
    }
    for option in SCHEMES["virtual-mimo"].options:
        if option.name in offered and option.choices:
            assert offered[option.name] == set(option.choices_for(link=True)) - {"none"}


def generate(platform, path, folder):
    graph = platform.make_flow_graph(str(path))
    graph.rewrite()
    graph.validate()
    assert not [block.key for block in graph.blocks if block.is_dummy_block]
    assert graph.is_valid(), graph.get_error_messages()
    generator = platform.Generator(graph, str(folder))
    generator.write()
    return generator.file_path


DRIVER = """
import runpy, sys, time
from PyQt5 import Qt
application = Qt.QApplication([])
graph = runpy.run_path(sys.argv[1])[sys.argv[2]]()
deframer = graph.destination.deframer if hasattr(graph, "destination") else graph.deframer

def error_rate():
    before = deframer.counts()
    while (now := deframer.counts()).ok + now.failed < before.ok + before.failed + 800:
        application.processEvents()
        time.sleep(0.01)
    return (now.failed - before.failed) / 800

graph.start()
graph.show()
print("rate", error_rate())
graph.grab().save(sys.argv[1] + ".png")
graph.set_relay_bits(1)
print("rate", error_rate())
graph.set_snr_db(8)
print("rate", error_rate())
graph.stop()
graph.wait()
"""


@pytest.mark.parametrize("name", ["virtual_mimo_loopback", "virtual_mimo_stages"])
def test_qt_example_runs_and_its_sliders_act(platform, name, tmp_path):
    script = generate(platform, ROOT / f"examples/{name}.grc", tmp_path)
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "XDG_CONFIG_HOME": str(tmp_path)}
    output = subprocess.check_output(
        [sys.executable, "-c", DRIVER, script, name], env=environment, text=True, timeout=120
    )
    normal, coarse, weak = map(float, re.findall(r"^rate (\S+)", output, re.MULTILINE))
    assert normal < 0.08 < coarse < 0.7 < weak


NODE_DRIVER = """
import inspect, runpy, select, sys, time
from PyQt5 import Qt
application = Qt.QApplication([])
script, name, *settings = sys.argv[1:]
flowgraph = runpy.run_path(script)[name]
known = inspect.signature(flowgraph).parameters
graph = flowgraph(**{k: v for k, v in (s.split("=", 1) for s in settings) if k in known})
graph.start()
if hasattr(graph, "show"):
    graph.show()
nodes = [block for block in vars(graph).values() if "deframer" in getattr(block, "__dict__", ())]

enough = 20 if name.startswith("cluster") else 100  # Each of its packets waits for an ACK.
def busy():
    # The virtual-MIMO destination must also have had the relay's help.
    receiver = getattr(graph, "relayed", None)
    return nodes[0].deframer.counts().ok < enough or (receiver and receiver.counts().used < 100)

while busy() if nodes else not select.select([0], [], [], 0)[0]:
    application.processEvents()
    time.sleep(0.01)
if nodes:
    graph.grab().save(script + ".png")
    print("frames", nodes[0].deframer.counts().ok)
graph.stop()
graph.wait()
"""


def run_together(platform, paths, folder, settings=lambda number: ()):
    """Until the first has enough good frames."""
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "XDG_CONFIG_HOME": str(folder)}
    pipes, nodes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}, []
    with contextlib.ExitStack() as stack:
        for number, path in enumerate(paths):
            script = generate(platform, path, folder)
            command = [sys.executable, "-c", NODE_DRIVER, script, path.stem, *settings(number)]
            nodes.append(
                stack.enter_context(subprocess.Popen(command, env=environment, text=True, **pipes))
            )
        assert int(re.search(r"^frames (\d+)", nodes[0].stdout.read(), re.MULTILINE)[1]) >= 20
    assert [node.returncode for node in nodes] == [0] * len(paths)


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("examples/*_loopback.grc")), ids=lambda path: path.stem
)
def test_each_loopback_example_delivers_frames(platform, path, tmp_path):
    run_together(platform, [path], tmp_path)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_usrp_examples_make_a_link_on_virtual_radios(platform, scheme, tmp_path):
    prefix = scheme.replace("-", "_")
    paths = [ROOT / f"examples/usrp/{prefix}_{role.name}.grc" for role in SCHEMES[scheme].roles]
    assert set(paths) == set(ROOT.glob(f"examples/usrp/{prefix}_*.grc"))
    port = free_port()
    addresses = f"address=127.0.0.1:{port}", f"source_address=127.0.0.1:{free_port()}"
    air = f"device=type=virtual,air=grc-{port},pacing=paced,radio="
    run_together(platform, paths, tmp_path, lambda number: (f"{air}{number}", *addresses))

# SPDX-License-Identifier: GPL-3.0-or-later
"""The example flowgraphs, compiled by GRC and run."""

import contextlib
import itertools
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from gnuradio import coop
from gnuradio.coop.schemes import SCHEMES
from helpers import ROOT, needs_real_time
from testbeds import ALONE, free_port, isolated, under_soapy_sdr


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

def counts_after(frames):
    first = deframer.counts()
    while (now := deframer.counts()).ok + now.failed < first.ok + first.failed + frames:
        application.processEvents()
        time.sleep(0.01)
    return now.ok, now.failed

def error_rate():
    before = counts_after(800)  # These may have left the channel before the slider moved.
    ok, failed = (b - a for a, b in zip(before, counts_after(800)))
    return failed / (ok + failed)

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
@pytest.mark.slow
def test_qt_example_runs_and_its_sliders_act(platform, name, tmp_path):
    script = generate(platform, ROOT / f"examples/{name}.grc", tmp_path)
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "XDG_CONFIG_HOME": str(tmp_path)}
    output = subprocess.check_output(
        [sys.executable, "-c", DRIVER, script, name], env=environment, text=True, timeout=120
    )
    normal, coarse, weak = map(float, re.findall(r"^rate (\S+)", output, re.MULTILINE))
    assert normal < 0.08 < coarse < 0.7 < weak


NODE_DRIVER = """
import atexit, gc, inspect, runpy, select, sys, time
from PyQt5 import Qt
application = Qt.QApplication([])
script, name, *settings = sys.argv[1:]
generated = runpy.run_path(script)
flowgraph = generated[name]
known = inspect.signature(flowgraph).parameters
graph = flowgraph(**{k: v for k, v in (s.split("=", 1) for s in settings) if k in known})
generated.get("snippets_main_after_init", lambda graph: None)(graph)
sends = any(call in open(script).read() for call in ("radio_sink(", "usrp_sink("))
graph.start()
if hasattr(graph, "show"):
    graph.show()
nodes = [b for b in (graph, *vars(graph).values()) if "deframer" in getattr(b, "__dict__", ())]

def busy():
    # The virtual-MIMO destination must also have had the relay's help.
    receiver = getattr(graph, "relayed", None)
    if nodes:
        return nodes[0].deframer.counts().ok < 100 or (receiver and receiver.counts().used < 100)
    return hasattr(graph, "loop_delay") and graph.loop_delay.found() is None

def run_while(condition):
    while condition() and not select.select([0], [], [], 0)[0]:
        application.processEvents()
        time.sleep(0.01)

run_while(busy)
if "snippets_main_after_init" in generated:
    application.processEvents()
    bars = graph.top_scroll.horizontalScrollBar(), graph.top_scroll.verticalScrollBar()
    assert [bar.maximum() for bar in bars] == [0, 0], "the window hides some of its widgets"
    overflows = graph.findChildren(Qt.QToolButton, "qt_toolbar_ext_button")
    assert not any(button.isVisible() for button in overflows), "a control has no room"
    assert graph.width() <= 1280 and graph.height() <= 720
if nodes:
    graph.grab().save(script + ".png")
delay = graph.loop_delay.found() if hasattr(graph, "loop_delay") else None
counts = nodes[0].deframer.counts() if nodes else None
print("done", counts.ok - 3 * counts.failed if nodes else 0, delay, flush=True)
run_while(lambda: True)
graph.stop()
graph.wait()
if sends:  # The thread of a UHD sink that outlives Python can crash the exit.
    atexit._run_exitfuncs()
    del graph, nodes
    gc.collect()
    assert "/gr_coop-grc-" not in open("/proc/self/maps").read(), "its radio is still open"
"""


def last_word(node):
    for line in node.stdout:
        if line.startswith("done "):
            return line.split()[1:]
    raise AssertionError("a flowgraph ended early")


def run_together(platform, paths, folder, settings=lambda number: ()):
    """Until the first has 100 good frames. Returns the loop delays that the others found."""
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "XDG_CONFIG_HOME": str(folder)}
    pipes, nodes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}, []
    with contextlib.ExitStack() as stack:
        for number, path in enumerate(paths):
            script = generate(platform, path, folder)
            command = [sys.executable, "-c", NODE_DRIVER, script, path.stem, *settings(number)]
            nodes.append(
                stack.enter_context(subprocess.Popen(command, env=environment, text=True, **pipes))
            )
        results = [last_word(node) for node in reversed(nodes)]
        for node in nodes:
            node.stdin.close()
    assert [node.returncode for node in nodes] == [0] * len(paths)
    assert int(results[-1][0]) > 0, "a quarter of the frames failed"
    return [float(delay) for _, delay in results if delay != "None"]


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("examples/*_loopback.grc")), ids=lambda path: path.stem
)
@pytest.mark.slow
def test_each_loopback_example_delivers_frames(platform, path, tmp_path):
    run_together(platform, [path], tmp_path)


@needs_real_time
@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.slow
def test_the_usrp_examples_make_a_link_on_virtual_radios(platform, scheme, tmp_path):
    prefix = scheme.replace("-", "_")
    roles = [role for role in SCHEMES[scheme].topology.roles if not role.continues]
    paths = [ROOT / f"examples/usrp/{prefix}_{role.name}.grc" for role in roles]
    assert set(paths) == set(ROOT.glob(f"examples/usrp/{prefix}_*.grc"))
    port = free_port()
    addresses = [f"address=127.0.0.1:{port}"]
    addresses += [f"{name}_address=127.0.0.1:{free_port()}" for name in ("source", "receiver")]
    air = f"device=type=virtual,air=grc-{port},pacing=paced,loop_delay=160.7,radio="
    found = run_together(platform, paths, tmp_path, lambda number: (f"{air}{number}", *addresses))
    # The SC-FDE relay need only be within the cyclic prefix.
    error = {"af-scfde": 4, "quantize-forward": 1}.get(scheme, 0.3)
    assert found == pytest.approx([160.7] * (scheme != "virtual-mimo"), abs=error)


@needs_real_time
@pytest.mark.parametrize(
    "names",
    [
        ("alamouti_receiver", "stages/alamouti_leader_stages", "stages/alamouti_follower_stages"),
        ("stages/mmse_fde_receiver", "af_scfde_source"),
    ],
    ids=["alamouti_encoder", "mmse_fde"],
)
def test_the_examples_of_stages_decode_between_uhd_blocks(platform, names, tmp_path):
    paths, port = [ROOT / f"examples/usrp/{name}.grc" for name in names], free_port()
    addresses = f"address=127.0.0.1:{port}", f"receiver_address=127.0.0.1:{free_port()}"
    air = f"device=type=virtual,air=grc-{port},pacing=paced,loop_delay=57.3,radio="
    found = run_together(platform, paths, tmp_path, lambda number: (f"{air}{number}", *addresses))
    assert found == pytest.approx([57.3] * (len(names) - 2), abs=0.3)


def test_a_flowgraph_takes_plug_ins(platform, tmp_path):
    graph = yaml.safe_load((ROOT / "examples/virtual_mimo_loopback.grc").read_text())
    changes = {
        "coop_virtual_mimo_relay": {"plugin": f"{ROOT}/examples/plugins/mu_law.py:MuLaw"},
        "coop_virtual_mimo_destination": {"detector": f"{ROOT}/examples/plugins/cancelling.py"},
    }
    for block in graph["blocks"]:
        block["parameters"] |= changes.pop(block["id"], {})
    assert not changes
    (tmp_path / "virtual_mimo_loopback.grc").write_text(yaml.dump(graph))
    run_together(platform, [tmp_path / "virtual_mimo_loopback.grc"], tmp_path)
    assert "mu_law.py:MuLaw" in (tmp_path / "virtual_mimo_loopback.py").read_text()


def test_a_released_follower_that_cannot_learn_its_delay_sends_as_before(platform, tmp_path):
    """The receiver does not hear the leader, so every frame comes from the follower."""
    roles = SCHEMES["alamouti"].topology.roles
    paths = [ROOT / f"tests/released/alamouti_{role.name}.grc" for role in roles]
    port = free_port()
    air = f"device=type=virtual,air=grc-{port},pacing=paced,radio="
    deaf = ",blocked=1", "", ""
    run_together(
        platform, paths, tmp_path, lambda n: (f"{air}{n}{deaf[n]}", f"address=127.0.0.1:{port}")
    )


UDP_DRIVER = """
import os, runpy, socket, sys
from PyQt5 import Qt
application, own = Qt.QApplication([]), socket.socket(type=socket.SOCK_DGRAM)
own.bind(("127.0.0.1", int(sys.argv[3])))
own.settimeout(60)
graph = runpy.run_path(sys.argv[1])["virtual_mimo_udp"]()
graph.start()
own.sendto(b"across" * 200, ("127.0.0.1", int(sys.argv[2])))
print("done", own.recv(9000) == b"across" * 200, flush=True)
os._exit(0)
"""


def test_the_udp_example_carries_a_lone_datagram(platform, tmp_path):
    script, ports = generate(platform, ROOT / "examples/virtual_mimo_udp.grc", tmp_path), []
    for usual in "5000", "5001":
        ports.append(str(free_port()))
        Path(script).write_text(Path(script).read_text().replace(f"'{usual}'", f"'{ports[-1]}'"))
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "XDG_CONFIG_HOME": str(tmp_path)}
    command = sys.executable, "-c", UDP_DRIVER, script, *ports
    assert "done True" in subprocess.check_output(command, env=environment, text=True, timeout=100)


STICK_DRIVER = """
import os, runpy, sys, time
from PyQt5 import Qt
application = Qt.QApplication([])
graph = runpy.run_path(sys.argv[1])["virtual_mimo_relay_rtlsdr"](device=sys.argv[2])
graph.start()
while graph.relay.receiver.synchronizer.status().samples < 100_000:
    time.sleep(0.01)
print("done", graph.stick.get_sample_rate(0), graph.tuner.status().locked, flush=True)
os._exit(0)
"""


@isolated
@under_soapy_sdr
def test_the_relay_on_a_stick_streams_from_a_virtual_one(platform, tmp_path):
    script = generate(platform, ROOT / "examples/virtual_mimo_relay_rtlsdr.grc", tmp_path)
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "XDG_CONFIG_HOME": str(tmp_path)}
    device = f"driver=uhd,type=virtual,product=rtlsdr,pacing=paced,air=stick-{free_port()}"
    command = *ALONE, sys.executable, "-c", STICK_DRIVER, script, device
    output = subprocess.check_output(command, env=environment, text=True, timeout=100)
    assert "done 2048000.0 False" in output


@pytest.mark.parametrize("adapt", [False, True])
def test_a_flowgraph_retransmits_and_adapts_its_rate(platform, tmp_path, file, adapt):
    graph = platform.make_flow_graph()
    for key, value in {"id": "arq", "generate_options": "no_gui", "run_options": "run"}.items():
        graph.options_block.params[key].set_value(value)
    settings = {
        "feedback": {"adapt": adapt},
        "file_segmenter": {"path": file, "frame_bytes": 93 * adapt},
        "virtual_mimo_source": {"feedback": "feedback"},
        "radio_channel": {"snr_db": 25 if adapt else 10},
        "virtual_mimo_relay": {},
        "virtual_mimo_destination": {"feedback": "feedback"},
        "file_reassembler": {"path": tmp_path / "out"},
    }
    made = [graph.new_block(f"coop_{name}") for name in settings]
    for block, (name, values) in zip(made, settings.items(), strict=True):
        for key, value in {"id": name, **values}.items():
            block.params[key].set_value(str(value))
    graph.rewrite()
    _, segmenter, source, channel, relay, destination, reassembler = made
    for chain, ports in (
        ((segmenter, source, channel, destination, reassembler), [(0, 0)] * 4),
        ((source, channel, relay, destination), [(1, 1), (1, 0), (0, 1)]),
    ):
        for (before, after), (out, into) in zip(itertools.pairwise(chain), ports, strict=True):
            graph.connect(before.sources[out], after.sinks[into])
    graph.grc_file_path = str(tmp_path / "arq.grc")
    platform.save_flow_graph(graph.grc_file_path, graph)

    running = runpy.run_path(generate(platform, graph.grc_file_path, tmp_path))["arq"]()
    coop.run(running)
    assert (tmp_path / "out").read_bytes() == file.read_bytes()
    status = running.feedback.status()
    assert status["retries"] > 0
    assert status.get("modulation", "qpsk") in (
        ("16qam", "64qam", "256qam") if adapt else ("qpsk",)
    )


@pytest.mark.parametrize("name", ["wifi_one_host", "wifi_destination", "wifi_relay"])
def test_the_wifi_examples_start_on_virtual_radios(platform, name, tmp_path):
    script, port = generate(platform, ROOT / f"examples/usrp/{name}.grc", tmp_path), free_port()
    air = f"type=virtual,air=grc-{port},pacing=paced,radio="
    settings = f"device={air}0", f"relay_device={air}1", f"address=127.0.0.1:{port}"
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "XDG_CONFIG_HOME": str(tmp_path)}
    command = [sys.executable, "-c", NODE_DRIVER, script, name, *settings]
    subprocess.run(command, input=b"", env=environment, cwd=tmp_path, check=True, timeout=100)
    assert (tmp_path / "air.pcap").exists() == (name != "wifi_relay")


def on_product(path, folder):
    """A copy of an example, with another carrier and a gain that every USRP has."""
    graph = yaml.safe_load(path.read_text())
    for block in graph["blocks"]:
        if value := {"carrier": "915e6", "gain": "25"}.get(block["name"]):
            block["parameters"]["value"] = value
    (folder / path.name).write_text(yaml.dump(graph))
    return folder / path.name


@pytest.mark.parametrize("product", ["x310", "n310", "x410"])
@pytest.mark.slow
def test_each_radio_example_starts_on_each_usrp(platform, product, tmp_path):
    scripts = [
        generate(platform, on_product(path, tmp_path), tmp_path)
        for path in sorted(ROOT.glob("examples/usrp/**/*.grc"))
    ]
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "XDG_CONFIG_HOME": str(tmp_path)}
    for script in scripts:
        port = free_port()
        air = f"type=virtual,product={product},air=grc-{port},pacing=paced,radio="
        settings = [f"device={air}0", f"relay_device={air}1", f"address=127.0.0.1:{port}"]
        settings += [f"{name}_address=127.0.0.1:{free_port()}" for name in ("source", "receiver")]
        command = [sys.executable, "-c", NODE_DRIVER, script, Path(script).stem, *settings]
        subprocess.run(command, input=b"", env=environment, cwd=tmp_path, check=True, timeout=100)


@needs_real_time
@pytest.mark.slow
def test_the_examples_make_a_link_between_unlike_usrps(platform, tmp_path):
    roles, port = ("receiver", "leader", "follower"), free_port()
    paths = [on_product(ROOT / f"examples/usrp/alamouti_{role}.grc", tmp_path) for role in roles]
    addresses = f"address=127.0.0.1:{port}", f"receiver_address=127.0.0.1:{free_port()}"
    air = f"device=type=virtual,air=grc-{port},pacing=paced,loop_delay=57.3,radio="
    products = "x410", "x310", "n310"
    found = run_together(
        platform, paths, tmp_path, lambda n: (f"{air}{n},product={products[n]}", *addresses)
    )
    assert found == pytest.approx([57.3], abs=0.3)

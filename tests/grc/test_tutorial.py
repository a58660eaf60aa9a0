# SPDX-License-Identifier: GPL-3.0-or-later
"""The first tutorial's flowgraph, built from its two tables by the names that a reader sees."""

import os
import re
import subprocess
import sys

from helpers import ROOT

DRIVER = """
import runpy, sys, time
from PyQt5 import Qt
application = Qt.QApplication([])
graph = runpy.run_path(sys.argv[1])["first_link"]()
node = graph.virtual_mimo_destination
graph.start()
graph.show()
while node.deframer.counts().ok < 3000:
    application.processEvents()
    time.sleep(0.01)
graph.stop()
graph.wait()
for counts in node.deframer.counts(), node.lone_deframer.counts():
    print("rate", counts.failed / (counts.ok + counts.failed))
"""


def table(header):
    text = (ROOT / "docs/tutorials/first-link.md").read_text()
    lines = text[text.index(f"| {header} |") :].split("\n\n")[0].splitlines()[2:]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


def build(platform):
    graph, blocks = platform.make_flow_graph(), {}
    # Later versions of GNU Radio keep their old Throttle under another label.
    keys = {block.label: key for key, block in platform.blocks.items()}
    for label, settings, _ in table("Block"):
        block = graph.options_block if label == "Options" else graph.new_block(keys[label])
        block.params["id"].set_value(re.sub(r"\W", "_", label.lower()))
        blocks[label] = block
        for name, value in re.findall(r"(\w[^:,]*): `(.*?)`", settings):
            graph.rewrite()
            shown = (p for p in block.params.values() if p.hide != "all")
            (parameter,) = (p for p in shown if p.name.lower() == name.lower())
            choices = {text.lower(): key for key, text in parameter.options.items()}
            parameter.set_value(choices[value.lower()] if choices else value)
    graph.rewrite()
    for source, output, sink, inlet in table("From"):
        (start,) = (port for port in blocks[source].active_sources if f"`{port.name}`" == output)
        (end,) = (port for port in blocks[sink].active_sinks if f"`{port.name}`" == inlet)
        graph.connect(start, end)
    graph.rewrite()
    graph.validate()
    return graph


def test_it_is_valid_and_shows_the_error_rates_that_it_promises(platform, tmp_path):
    graph = build(platform)
    assert graph.is_valid(), graph.get_error_messages()
    generator = platform.Generator(graph, str(tmp_path))
    generator.write()
    output = subprocess.check_output(
        [sys.executable, "-c", DRIVER, generator.file_path],
        env=os.environ | {"QT_QPA_PLATFORM": "offscreen", "HOME": str(tmp_path)},
        text=True,
        timeout=200,
    )
    with_relay, alone = map(float, re.findall(r"^rate (.*)", output, re.M))
    assert 0 < with_relay < 0.03
    assert alone > 0.3

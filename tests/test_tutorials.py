# SPDX-License-Identifier: GPL-3.0-or-later
"""The tutorials, followed as they are written. The one for GRC is in grc/test_tutorial.py."""

import ast
import os
import re
import shlex
import shutil
import subprocess

import pytest
from gnuradio.coop.sweep.api import load
from helpers import GR_COOP, ROOT, gr_coop, needs_real_time
from testbeds import needs_namespaces
from wifi_air import frames_of


def code_blocks(name):
    text = (ROOT / f"docs/tutorials/{name}.md").read_text()
    return re.findall(r"^```(\w+)\n(.*?)^```", text, re.M | re.S)


@pytest.fixture
def checkout(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    shutil.copy(ROOT / "README.md", tmp_path)
    return tmp_path


def follow(name, folder):
    for language, code in code_blocks(name):
        if language == "python":
            with (folder / code.split()[1]).open("a") as file:
                file.write(code)
            continue
        for line in code.splitlines() if language == "sh" else ():
            program, *arguments = shlex.split(line)
            result = gr_coop(*arguments, cwd=folder)
            assert (program, result.returncode) == ("./run", 0), result.stderr


@pytest.mark.slow
def test_loopback_and_radios_lie_on_the_simulated_curve(checkout):
    follow("curve-to-radios", checkout)
    assert (checkout / "air.pdf").read_bytes().startswith(b"%PDF")
    results = load(checkout / "air.csv")
    theory = results.select(label="Simulation").level_at(0.03).value
    for label in "Loopback", "Virtual radios":
        assert theory - 0.3 < results.select(label=label).level_at(0.03).value < theory + 1


@pytest.mark.slow
def test_the_reader_s_quantiser_ranks_as_promised_and_carries_a_file(checkout):
    follow("own-quantiser", checkout)
    assert (checkout / "copy.md").read_bytes() == (checkout / "README.md").read_bytes()
    curves = load(checkout / "polar.csv").select(snr_db=20)
    ranked = sorted(curves, key=lambda result: result.counts.fer)
    assert [each.point.options["relay"].split("@")[0] for each in ranked] == [
        "voronoi",
        "uniform",
        "Polar",
    ]


@pytest.mark.slow
def test_the_reader_s_scheme_is_the_example_and_runs_at_every_level(checkout):
    follow("own-scheme", checkout)
    assert (checkout / "copy.md").read_bytes() == (checkout / "README.md").read_bytes()
    written, example = (
        ast.parse((checkout / name).read_text()).body
        for name in ("selection.py", "examples/plugins/selection.py")
    )
    assert list(map(ast.dump, written)) == list(map(ast.dump, example[1:]))


@needs_real_time
@needs_namespaces
@pytest.mark.slow
def test_ping_gets_its_replies(checkout):
    make, (link,), addresses, ping, clean = (
        [line.removeprefix("$ ").removeprefix("sudo ") for line in code.splitlines()]
        for _, code in code_blocks("ping")
    )
    script = [
        "mount -t tmpfs none /run && ip link set lo up",
        *make,
        link.replace("./run", shlex.join(GR_COOP)) + " --json >status & link=$!",
        "trap 'kill $link' EXIT",
        # The source starts once the relay streams, so it is running by the next report.
        """until (($(grep -c '"streaming": true' status) > 1)); do""",
        "kill -0 $link; sleep 0.1; done",
        *addresses,
        *ping,
        "trap - EXIT; kill $link; wait $link || true",
        *clean,
    ]
    result = subprocess.run(
        ["unshare", "-nm", "bash", "-ec", "\n".join(script)],
        cwd=checkout,
        env=os.environ | {"USER": "root"},
        capture_output=True,
        text=True,
        check=False,
        timeout=100,
    )
    assert result.returncode == 0, result.stderr
    assert "5 packets transmitted, 5 received" in result.stdout


@pytest.mark.slow
def test_the_wifi_rehearsal_gives_a_capture_and_a_room(checkout):
    follow("wifi", checkout)
    assert 490 < len(frames_of((checkout / "air.pcap").read_bytes())) <= 500

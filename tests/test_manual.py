# SPDX-License-Identifier: GPL-3.0-or-later
"""What the manual tells users to type works, and its links lead somewhere."""

import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys

import pytest
import yaml
from gnuradio.coop.cli.main import COMMANDS
from gnuradio.coop.schemes import SCHEMES
from helpers import ROOT, gr_coop

PAGES = {
    page: page.read_text() for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
}


def blocks(language):
    return [
        pytest.param(code, id=f"{page.stem}-{number}")
        for page, text in PAGES.items()
        if page.parent.name != "tutorials"  # Their steps build on each other.
        for number, code in enumerate(re.findall(rf"^```{language}\n(.*?)^```", text, re.M | re.S))
    ]


@pytest.mark.parametrize("code", blocks("sh"))
@pytest.mark.slow
def test_commands_run(code, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    shutil.copy(ROOT / "README.md", tmp_path)
    # In place of the window, GRC's compiler takes the flowgraph.
    (tmp_path / "gnuradio-companion").symlink_to(shutil.which("grcc"))
    environment = os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}", "HOME": str(tmp_path)}
    for line in code.splitlines():
        program, *arguments = shlex.split(line, comments=True)
        assert program in ("./run", "gr_coop")
        if arguments[0] != "test":
            result = gr_coop(*arguments, cwd=tmp_path, env=environment)
            assert result.returncode == 0, result.stderr


@pytest.mark.parametrize("code", blocks("python"))
def test_python_runs(code, tmp_path):
    assert subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, timeout=200)


@pytest.mark.parametrize("code", blocks("toml"))
def test_study_or_layout_runs(code, tmp_path):
    (tmp_path / "study.toml").write_text(code)
    command = "reproduce", "study.toml", "--quick"
    if "[positions]" in code:
        command = "loopback", "virtual-mimo", "--layout", "study.toml", "--frames", 80
    result = gr_coop(*command, cwd=tmp_path)
    assert result.returncode == 0, result.stderr


def test_commands_within_the_text_have_those_flags():
    pattern = rf"`(?:gr_coop |\./run )?((?:{'|'.join(COMMANDS)}) [^`A-Z]*--[^`A-Z]*)`"
    commands = {found for text in PAGES.values() for found in re.findall(pattern, text)}
    assert len(commands) > 3
    for command in commands:
        name, *words = command.split()
        if name in ("simulate", "loopback") and words[0] not in SCHEMES:
            continue  # Its page names the scheme.
        result = gr_coop(name, *words, "--help")
        assert result.returncode == 0, (command, result.stderr)


def test_links_lead_to_files_and_headings():
    generate = runpy.run_path(str(ROOT / "tools/manual/reference.py"))["generate"]
    whole = {
        page: re.sub(r"^<!-- generated: (.*) -->$", lambda m: generate(m[1]), text, flags=re.M)
        for page, text in PAGES.items()
    }
    for page, text in PAGES.items():
        for name, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", text):
            target = (page.parent / name).resolve() if name else page
            assert target.exists(), (page, name)
            headings = re.findall(r"^#+ (.*)", whole.get(target, ""), re.M)
            anchors = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
            assert not anchor or anchor in anchors, (page, anchor)


@pytest.mark.parametrize("name", SCHEMES)
def test_each_scheme_opens_with_a_diagram_its_paper_equations_and_a_curve(name):
    opening = PAGES[ROOT / f"docs/{name}.md"].split("## Results")[0]
    assert re.search(rf"/{name}\.svg.*\$\$.*/{name}-curve\.png", opening, re.S)
    papers = yaml.safe_load((ROOT / "CITATION.cff").read_text())["references"]
    (paper,) = (each for each in papers if each["title"].lower() in SCHEMES[name].paper.lower())
    assert paper["title"] in " ".join(opening.split())


def test_the_readme_leads_to_every_page():
    linked = set(re.findall(r"\]\((docs/.*?)\)", PAGES[ROOT / "README.md"].split("## Manual")[1]))
    assert linked == {str(page.relative_to(ROOT)) for page in PAGES} - {
        "README.md",
        "docs/index.md",
    }


def test_every_picture_is_small_and_in_use():
    for picture in ROOT.glob("docs/images/*"):
        assert picture.stat().st_size < 250_000, picture
        assert any(f"images/{picture.name})" in text for text in PAGES.values()), picture


#: Names of products and file formats, words that any programmer knows, and placeholders.
NAMES = """
AFF AMD ARM AVX CITATION CPU CSV CURVE DCT DEALER EPYC GB GNU GPL GPS GUI IBM II IT ITG IV JSON
KS MATLAB MB NAME NEON OK PDF PNG QT README ROUTER RTL SDR SIGHUP SIGTERM SLURM SVG TOML TS UBX
USB UTF XOR VOLK FFTW WAV ZIP GR
"""


def test_the_glossary_spells_out_every_abbreviation():
    glossary = PAGES[ROOT / "docs/glossary.md"]
    known = set(re.findall(r"[A-Z]{2,}", glossary + NAMES))
    for page, text in PAGES.items():
        prose = re.sub(r"```.*?```|`.*?`|\$.*?\$|0x\w+", "", text, flags=re.S)
        assert set(re.findall(r"\b\d*([A-Z]{2,})s?\b", prose)) - known == set(), page

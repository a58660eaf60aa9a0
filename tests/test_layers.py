# SPDX-License-Identifier: GPL-3.0-or-later
"""Dependencies point one way, and no scheme uses another."""

import ast
import re
from importlib.util import resolve_name

from gnuradio import coop, gr
from gnuradio.coop.schemes import SCHEMES
from helpers import ROOT

SCHEME_FOLDERS = {name.replace("-", "_") for name in SCHEMES}
MAY_INCLUDE = {
    "dsp": set(),
    "conference": {"dsp", "air"},
    "transport": {"dsp", "air", "conference"},
    "air": {"dsp"},
    "virtual_usrp": {"dsp", "air"},
    "schemes": {"dsp", "air", "conference", "transport"},
    "blocks": {"dsp", "air", "conference", "transport", "schemes"},
}
#: Python's packages. Each may use those before it, and the modules at the top.
PACKAGES = ["schemes", "blocks", "sweep", "studies", "recording", "testbeds", "radios", "diagnose"]
PACKAGES += ["running", "cli"]


def layer_of(parts):
    return parts[0] if parts[0] in MAY_INCLUDE else "blocks"


def other_scheme(user, used):
    return len({*user[:2], *used[:2]} & SCHEME_FOLDERS) > 1


def cpp_includes():
    for top in ROOT / "lib", ROOT / "include/gnuradio/coop":
        for path in [*top.rglob("*.h"), *top.rglob("*.cc")]:
            for name in re.findall(r'#include (?:<gnuradio/|")(.*)[>"]', path.read_text()):
                yield path.relative_to(top).parts, name.removeprefix("coop/").split("/")


def python_imports():
    top = ROOT / "python/coop"
    for path in top.rglob("*.py"):
        user = path.relative_to(top).parts
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                package = ".".join(["coop", *user[:-1]])
                module = resolve_name("." * node.level + (node.module or ""), package)
                for name in node.names:
                    yield user, [*module.split(".")[1:], name.name]


def test_cpp_layers_include_only_those_below():
    includes = list(cpp_includes())
    assert len(includes) > 300
    assert not [
        (user, used)
        for user, used in includes
        if layer_of(used) not in {layer_of(user), *MAY_INCLUDE[layer_of(user)]}
        or other_scheme(user, used)
    ]


def test_air_knows_no_scheme():
    """Only the table of the kinds of burst may have the names that the schemes gave them."""
    words = r"virtual.?mimo|quantize.?forward|af.?scfde|cluster|namespace alamouti"
    paths = [*ROOT.glob("lib/air/**/*.*"), *ROOT.glob("include/gnuradio/coop/air/**/*.h")]
    assert len(paths) > 40
    assert not [
        (path.name, found)
        for path in paths
        for found in re.findall(rf"(?i:{words})|Structure::|\bListen\b", path.read_text())
    ]


def test_shared_python_names_no_scheme_and_no_role():
    """`relay` is also an option's name. The demo is of one scheme."""
    roles = {role.name for scheme in SCHEMES.values() for role in scheme.topology.roles}
    names = (roles | set(SCHEMES)) - {"relay", "source"}
    packages = "running", "testbeds", "radios", "diagnose", "recording", "measuring", "sweep"
    paths = [path for name in packages for path in (ROOT / "python/coop" / name).glob("*.py")]
    paths.remove(ROOT / "python/coop/running/demo.py")
    assert len(paths) > 60
    assert not [
        (path.name, node.value)
        for path in paths
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Constant) and node.value in names
    ]


def test_only_whoever_opens_a_radio_knows_which_pace_it_has():
    paths = [*ROOT.glob("lib/**/*.cc"), *ROOT.glob("lib/**/*.h"), *ROOT.glob("python/coop/**/*.py")]
    asking = {
        path.name
        for path in paths
        if "virtual_time" in path.read_text() and "virtual_usrp" not in path.parts
    }
    assert asking == {"clock.py", "radio.py"}


def test_only_a_waveform_s_folder_asks_which_waveform_a_burst_has():
    asking = r"is_ofdm|waveform\w*(->name)?\"?\]? [!=]= \""
    paths = [
        path
        for pattern in ("lib/**/*.cc", "lib/**/*.h", "include/**/*.h", "python/coop/**/*.py")
        for path in ROOT.glob(pattern)
        if path.parent.name not in ("ofdm", "single_carrier", "cyclic_prefix")
    ]
    assert len(paths) > 400
    assert not [path.name for path in paths if re.search(asking, path.read_text())]


def test_each_block_has_a_header_and_a_source_file_of_its_name():
    sources = {path.stem for path in ROOT.glob("lib/blocks/*/*.cc")}
    headers = {path.stem for path in ROOT.glob("include/gnuradio/coop/*.h")}
    blocks = {
        name.lstrip("_")
        for name, value in vars(coop.coop_python).items()
        if isinstance(value, type) and issubclass(value, gr.gr_python.basic_block)
    }
    assert len(blocks) > 50
    assert blocks - headers == set()
    assert blocks - sources == {"quantizer_block"}


def test_python_packages_import_only_those_below():
    def rank(parts):
        return PACKAGES.index(parts[0]) if parts[0] in PACKAGES else 0

    imports = [
        pair for pair in python_imports() if pair[0] not in [("__init__.py",), ("__main__.py",)]
    ]
    assert len(imports) > 300
    assert not [
        (user, used)
        for user, used in imports
        if rank(used) > rank(user) or other_scheme(user, used)
    ]

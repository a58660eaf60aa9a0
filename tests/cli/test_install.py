# SPDX-License-Identifier: GPL-3.0-or-later
"""An install that cannot work says how to mend it. `./run packages` checks those that can."""

import ast
import inspect
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from gnuradio import coop
from helpers import ROOT, sanitized

PACKAGE = Path(coop.__file__).parent


def complaint(folder, *flags):
    environment = os.environ | {"PYTHONPATH": f"{folder}:{os.environ['PYTHONPATH']}"}
    command = sys.executable, *flags, "-c", "import gnuradio.coop"
    result = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    return result.stderr.splitlines()[-1]


@pytest.fixture
def copy(tmp_path):
    """The package, without its bindings."""
    folder = tmp_path / "gnuradio/coop"
    (folder / "coop_python").mkdir(parents=True)
    for name in "__init__.py", "startup.py", "interrupts.py":
        shutil.copy(PACKAGE / name, folder)
    return folder


def test_a_python_without_gnu_radio(tmp_path):
    assert "venv --system-site-packages" in complaint(tmp_path, "-S")


def test_a_numpy_that_gnu_radio_cannot_use(tmp_path):
    (tmp_path / "numpy.py").write_text("__version__ = '9.0'")
    assert "numpy 9.0" in complaint(tmp_path)
    assert "pip uninstall numpy" in complaint(tmp_path)


def test_bindings_for_another_python(copy, tmp_path):
    assert "-DPYTHON_EXECUTABLE" in complaint(tmp_path)


def test_bindings_from_another_pybind11(copy, tmp_path):
    (copy / "coop_python.py").write_text("raise ImportError('unknown base type \"gr::block\"')")
    assert "no pybind11 from pip" in complaint(tmp_path)


def test_cmake_refuses_a_python_without_gnu_radio(tmp_path):
    command = "cmake", "-S", ROOT, "-B", tmp_path, "-DPYTHON_EXECUTABLE=/bin/false"
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert "/bin/false cannot import gnuradio.gr" in result.stderr


@pytest.mark.parametrize("name", ["__init__", "dsp", "conference"])
def test_the_stubs_have_every_function_and_method(name):
    stub = PACKAGE / f"coop_python/{name}.pyi"
    if sanitized:
        pytest.skip("a build with sanitizers has no stubs")

    def compare(owner, body):
        nodes = {node.name: node for node in body if hasattr(node, "name")}
        for key, value in vars(owner).items():
            if not key.startswith("_") and callable(value):
                assert key in nodes
                if inspect.isclass(value):
                    compare(value, nodes[key].body)

    module = coop.coop_python if name == "__init__" else getattr(coop, name)
    compare(module, ast.parse(stub.read_text()).body)

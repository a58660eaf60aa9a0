# SPDX-License-Identifier: GPL-3.0-or-later
"""Stored flowgraphs and scripts find the blocks, names and flags that the manual showed."""

import json

import pytest
from helpers import ROOT
from released.surface import block, find, flags, parameters

SURFACE = json.loads((ROOT / "tests/released/surface.json").read_text())


@pytest.mark.parametrize("module", SURFACE["python"])
def test_python_names_and_parameters_stay(module):
    for name, released in SURFACE["python"][module].items():
        found = find(f"{module}:{name}")
        if released:
            assert parameters(found)[: len(released.split())] == released.split(), name


def test_flags_stay():
    for command, released in SURFACE["flags"].items():
        assert set(released.split()) <= flags(command.split()), command


def test_grc_blocks_keep_their_ids_parameters_and_ports():
    for name, released in SURFACE["grc"].items():
        now = block(ROOT / f"grc/{name}.block.yml")
        for key, choices in released["parameters"].items():
            assert not now["parameters"][key] or set(choices) <= set(now["parameters"][key]), name
        for side in "inputs", "outputs":
            assert now[side][: len(released[side])] == released[side], name

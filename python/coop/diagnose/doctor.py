# SPDX-License-Identifier: GPL-3.0-or-later
"""Checks the install, and a testbed's radios."""

import importlib.util
import pickle
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from gnuradio import gr

from .. import coop_python, virtual_usrp
from ..locations import block_descriptions, python_environment
from ..testbeds.config import Node, Testbed
from ..testbeds.hosts import is_local
from .findings import Finding, judge

#: The largest carrier offset that a receiver is sure to find, in cycles per symbol, and how far
#: apart two USRPs' own oscillators can be.
_MAX_CFO, _OSCILLATORS = 0.05, 4e-6


def _abi_id(library: str | None) -> str:
    found = re.search(rb"__pybind11_internals_v\w+", Path(library or "").read_bytes())
    return found[0].decode().strip("_") if found else "unknown"


def check_install() -> Iterator[Finding]:
    """Yields a finding for each part of the installation, such as GNU Radio, numpy and UHD."""
    yield Finding("interpreter", f"{sys.executable}, Python {sys.version.split()[0]}")
    yield Finding("GNU Radio", gr.version())
    ours, theirs = _abi_id(coop_python.__file__), _abi_id(gr.gr_python.__file__)
    yield judge(
        "ABI",
        ours,
        ours == theirs,
        f"GNU Radio has {theirs}: build gr-coop with its compiler and pybind11",
    )
    try:
        works = len(coop_python.dsp.gaussian_noise(2)) == 2 and bool(
            importlib.import_module("scipy.special")
        )
    except (ImportError, ValueError, TypeError):
        works = False
    yield judge(
        "numpy",
        np.__version__,
        works,
        "use the numpy and scipy that came with GNU Radio: pip uninstall the others",
    )
    targets = coop_python.dsp.simd_targets()
    yield Finding("SIMD target", f"{coop_python.dsp.simd_target()}, of {', '.join(targets)}")
    companion = shutil.which("gnuradio-companion")
    yield judge("GRC", companion or "not on PATH", bool(companion), "install gnuradio-companion")
    try:
        yield Finding("GRC path", f"{block_descriptions()}, which gr_coop grc passes on")
    except FileNotFoundError as error:
        yield Finding("GRC path", "no block descriptions", str(error))
    has_uhd = importlib.util.find_spec("gnuradio.uhd") is not None
    yield judge(
        "gr-uhd", "present" if has_uhd else "missing", has_uhd, "install GNU Radio with UHD support"
    )
    if tool := shutil.which("uhd_config_info"):
        told = subprocess.run([tool, "--version"], capture_output=True, text=True, check=False)
        yield Finding("UHD", told.stdout.strip().removeprefix("UHD "))
    try:
        virtual_usrp.load()
        yield Finding("virtual USRP", str(virtual_usrp.module_folder()))
    except OSError as error:
        yield Finding("virtual USRP", str(error), "build gr-coop again, against this UHD")


def check_testbed(testbed: Testbed) -> Iterator[Finding]:
    """Yields findings on `testbed` and on its local radios, which it opens without sending."""
    if testbed.carrier is None:
        yield Finding(
            "carrier", "not set", f"set it in {testbed.path}, to a frequency that you may use"
        )
    elif any(n.clock_source == "internal" and not testbed.is_tuned(n) for n in testbed.nodes):
        offset = _OSCILLATORS * testbed.carrier * testbed.samples_per_symbol / testbed.sample_rate
        found = f"up to {offset:.3f} cycles a symbol, with 2 ppm oscillators"
        yield judge(
            "carrier offset",
            found,
            offset <= _MAX_CFO,
            "raise sample_rate, or give the USRPs one 10 MHz reference",
        )
    for node in testbed.nodes:
        for finding in _check_node(testbed, node):
            yield replace(finding, check=f"{node.name}: {finding.check}")


def _check_node(testbed: Testbed, node: Node) -> Iterator[Finding]:
    if not is_local(node):
        yield Finding("host", f"{node.address} is another host: run the doctor there too")
        return
    if node.transmit and node.transmit.gain is None and not node.is_virtual:
        yield Finding("tx gain", "not set", f"set it in {testbed.path}: half its range or more")
    try:
        answer = subprocess.run(
            [sys.executable, "-m", f"{__package__}.probe"],
            input=pickle.dumps((testbed, node.name)),
            capture_output=True,
            env=python_environment(),
            timeout=120,
            check=False,
        )
    except subprocess.TimeoutExpired:
        yield Finding("radio", "no answer in two minutes", "switch it off and on")
        return
    if answer.stdout:
        yield from pickle.loads(answer.stdout)
    else:
        last = answer.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        yield Finding(
            "pyuhd", f"it crashed: {last}", "install python3-uhd, of the same version as UHD"
        )

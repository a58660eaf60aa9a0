# SPDX-License-Identifier: GPL-3.0-or-later
import os
import random

import pytest
from gnuradio import coop
from hypothesis import settings

# Without it a bug gives one line, and no check for a traceback could fail.
os.environ["GR_COOP_TRACEBACK"] = "1"
# The tests already use every core, so numpy's spare threads would only spin in each new process.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="add the slow tests")


def pytest_collection_modifyitems(config, items):
    """A slow test also runs when it is asked for by name."""
    if not (config.getoption("all") or any("::" in argument for argument in config.args)):
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]


@pytest.fixture(params=coop.dsp.simd_targets())
def simd(request):
    """Runs the test on each SIMD target that this machine has."""
    from helpers import simd_target

    with simd_target(request.param):
        yield request.param


@pytest.fixture
def file(tmp_path):
    """One to send."""
    (tmp_path / "in").write_bytes(random.Random(1).randbytes(100_000))
    return tmp_path / "in"

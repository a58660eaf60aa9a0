# SPDX-License-Identifier: GPL-3.0-or-later
"""Loads the bindings. Where they cannot load, it says why, and how to mend that."""

import importlib
import sys
from importlib.util import find_spec

from .interrupts import leave_at_once_on_signals


def _cause(error: Exception) -> str:
    python = sys.executable
    if find_spec("gnuradio.gr") is None:
        return (
            f"{python} has no GNU Radio. Install gr-coop for the Python that has it, or in a venv "
            "made from that one: /usr/bin/python3 -m venv --system-site-packages FOLDER"
        )
    if "gnuradio.gr" not in sys.modules:
        if (numpy := sys.modules.get("numpy")) is None:
            return f"{python} has no numpy that loads. Use the one that came with GNU Radio"
        return (
            f"GNU Radio does not load beside numpy {numpy.__version__}, from {numpy.__file__}. If "
            f"pip put it there, go back to GNU Radio's own: {python} -m pip uninstall numpy"
        )
    if isinstance(error, ModuleNotFoundError):
        return (
            f"gr-coop was built for another Python than {python}. Run it with that one, or build "
            f"it again with -DPYTHON_EXECUTABLE={python}"
        )
    if "unknown base type" in str(error):
        return (
            "gr-coop was built with another pybind11 or compiler than GNU Radio. Build it again "
            "with those of GNU Radio's own distribution, and with no pybind11 from pip"
        )
    return "gr-coop was built against other libraries than are installed now. Build it again"


# `python -m gnuradio.coop` imports the whole package before its `__main__` begins.
if sys.argv[:1] == ["-m"] and __package__ in sys.orig_argv:
    leave_at_once_on_signals()

try:
    importlib.import_module("gnuradio.gr")
    importlib.import_module(".coop_python", __package__).dsp  # noqa: B018
except AttributeError:  # The folder of stubs was taken for the bindings.
    raise ImportError(_cause(ModuleNotFoundError())) from None
except ImportError as error:
    raise ImportError(f"{_cause(error)} ({error})") from error

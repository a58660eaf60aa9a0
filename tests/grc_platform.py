# SPDX-License-Identifier: GPL-3.0-or-later
"""GRC's model, without its window."""

import inspect

from gnuradio import gr
from gnuradio.grc.core.Config import Config


def platform_arguments():
    """conda-forge's GNU Radio takes one more."""
    arguments = {
        "name": "GRC",
        "prefs": gr.prefs(),
        "version": gr.version(),
        "version_parts": gr.version().split(".")[:3],
        "install_prefix": gr.prefix(),
    }
    return {k: v for k, v in arguments.items() if k in inspect.signature(Config).parameters}

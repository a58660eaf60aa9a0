# SPDX-License-Identifier: GPL-3.0-or-later
import pytest
from gnuradio import gr
from gnuradio.grc.core.platform import Platform
from helpers import ROOT


@pytest.fixture(scope="module")
def platform():
    platform = Platform(
        name="GRC",
        prefs=gr.prefs(),
        version=gr.version(),
        version_parts=gr.version().split(".")[:3],
    )
    platform.build_library(list(dict.fromkeys([*platform.config.block_paths, str(ROOT / "grc")])))
    return platform

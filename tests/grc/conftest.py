# SPDX-License-Identifier: GPL-3.0-or-later
import pytest
from gnuradio.grc.core.platform import Platform
from grc_platform import platform_arguments
from helpers import ROOT


@pytest.fixture(scope="module")
def platform():
    platform = Platform(**platform_arguments())
    platform.build_library(list(dict.fromkeys([*platform.config.block_paths, str(ROOT / "grc")])))
    return platform

# SPDX-License-Identifier: GPL-3.0-or-later
"""The same seed gives the same errors at every level, from one commit to the next.

They are those of the AVX2 kernels. Another CPU rounds differently, which may tip a frame or two.
"""

import json
from pathlib import Path

import pytest
from gnuradio import coop
from helpers import simd_target
from testbeds import EXAMPLES

COUNTS = json.loads(Path(__file__).with_name("seeded_counts.json").read_text())


@pytest.fixture(autouse=True)
def _same_kernels(monkeypatch):
    if "avx2" not in coop.dsp.simd_targets():
        pytest.skip("the counts are those of the AVX2 kernels")
    monkeypatch.setenv("GR_COOP_SIMD", "avx2")  # for a testbed's nodes
    with simd_target("avx2"):
        yield


@pytest.mark.parametrize("case", COUNTS, ids=lambda case: f"{case['scheme']}-{case['level']}")
def test_seeded_counts_stay(case, tmp_path):
    scheme, level = case["scheme"], case["level"]
    given = {"snr_db": case["snr_db"], "frames": case["frames"], **case["options"]}
    if level == "simulate":
        given["conventions"] = "paper"
    if level == "testbed":
        (found,) = coop.testbed(EXAMPLES / f"{scheme}.toml", virtual=True, record=tmp_path, **given)
        replayed = coop.replay(scheme, tmp_path)[0].counts
        assert [replayed.frames, replayed.frame_errors] == pytest.approx(case["replayed"], abs=2)
    else:
        (found,) = getattr(coop, level)(scheme, **given)
    if level == "simulate":
        assert found.counts.bit_errors == pytest.approx(case["bit_errors"], rel=0.02)
    assert found.counts.frames == pytest.approx(case.get("sent", case["frames"]), abs=2)
    assert found.counts.frame_errors == pytest.approx(case["frame_errors"], abs=2)

# SPDX-License-Identifier: GPL-3.0-or-later
"""A testbed without a source, whose virtual radios hear a sender that is not ours."""

import uuid

import numpy as np
import pytest
from foreign_air import RENEW, error_rate, train
from gnuradio import gr, uhd
from helpers import Stream, needs_real_time
from testbeds import Running, write_testbed
from virtual_radios import radio


@pytest.mark.parametrize(
    ("pacing", "start_time"), [("unpaced", 0), pytest.param("paced", 1234.5, marks=needs_real_time)]
)
def test_the_nodes_pair_a_stranger_s_bursts_and_the_destination_dumps_them(
    tmp_path, pacing, start_time
):
    air = f"type=virtual,air=test-{uuid.uuid4().hex},pacing={pacing},impairments=none"
    air += ",fading=static,snr_db=40,seed=1"
    testbed = write_testbed(
        tmp_path,
        ("../plugins/renew.py:Renew", RENEW),
        ("# carrier", "carrier"),
        ("5 MHz", "250 kHz"),
        ("type=b200,serial=DESTINATION", f"{air},radio=0,ppm=0.02"),
        ("type=b200,serial=RELAY", f"{air},radio=1,ppm=-0.01,start_time={start_time}"),
        more='[conference]\ndeadline = "2 s"\n',
        name="renew",
    )
    rng = np.random.default_rng(0)
    sent, symbols = train(rng, [50_000, *rng.integers(300, 9000, 9)])
    sent = np.pad(0.15 * sent, ((0, 0), (0, 100_000))).astype(np.complex64)
    sink = radio(uhd.usrp_sink, f"{air},radio=2", carrier=2.5e9, rate=250e3, channels=(0, 1))
    graph = gr.top_block()
    for channel, samples in enumerate(sent):
        graph.connect(Stream(samples).source(), (sink, channel))
    with Running("testbed", testbed, "--dump", tmp_path / "d.npz") as run:
        run.until(lambda nodes: nodes["destination"]["conference"]["peers"]["relay"]["streaming"])
        graph.run()
        run.until(lambda nodes: nodes["destination"].get("uncoded_bursts") == 10)
        run.interrupt()
        assert run.result(status=130)["receivers"] == 2
    dump = np.load(tmp_path / "d.npz")
    assert np.isfinite(dump["samples"]).all()
    assert error_rate(dump["symbols"], np.vstack(symbols)) < 0.02

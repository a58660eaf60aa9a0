# SPDX-License-Identifier: GPL-3.0-or-later
"""Links live with other people's signals, and say so."""

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop.running.air import LoopbackChannel
from helpers import assert_refused, gaussian, gr_coop, json_lines, send_frames, through
from scipy.signal import welch

#: A scheme, its options, and the frames to send.
LINKS = {
    "single carrier": ("virtual-mimo", {"modulation": "16qam", "gap_ms": 0.5}, 1600),
    "ofdm": ("virtual-mimo", {"modulation": "16qam", "waveform": "ofdm", "gap_ms": 0.5}, 3200),
    "alamouti": ("alamouti", {}, 800),
    "ofdm alamouti": ("alamouti", {"waveform": "ofdm"}, 1600),
    "quantize-forward": ("quantize-forward", {}, 200),
    "af-scfde": ("af-scfde", {}, 60),
    "cluster-mimo": ("cluster-mimo", {"group": "standing"}, 60),
}
AIRS = {"neighbour": 15, "tone": 10, "clicks": 20, "single-carrier": -25}


@pytest.mark.parametrize("interferer", AIRS)
@pytest.mark.parametrize("link", LINKS)
def test_every_link_survives(link, interferer):
    name, options, frames = LINKS[link]
    air = LoopbackChannel(28, interferer=interferer, interferer_db=AIRS[interferer])
    result = send_frames(name, options, air, frames)
    assert result.frame_errors < 0.02 * frames
    assert (result.details["limited_by"] == "interference") == (interferer in ("tone", "clicks"))


@pytest.mark.parametrize("level", [-10, 0, 15])
@pytest.mark.parametrize("link", ["ofdm", "ofdm alamouti"])
def test_ofdm_spares_the_symbols_that_a_hopping_radio_hits(link, level):
    name, options, frames = LINKS[link]
    air = LoopbackChannel(28, interferer="hopper", interferer_db=level, interferer_at="destination")
    assert send_frames(name, options, air, frames).frame_errors < 0.02 * frames


@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
def test_a_third_receiver_cancels_an_interferer(waveform):
    """At uneven times, a receiver in a fade misses its header, and the others are too few."""
    options = {"modulation": "16qam", "waveform": waveform, "gap_ms": 0}
    air = LoopbackChannel(25, interferer="noise", interferer_db=-6)
    two, three = (send_frames("virtual-mimo", options | {"relays": n}, air, 3200) for n in (1, 2))
    assert three.frame_errors < 0.04 * 3200 < 0.2 * 3200 < two.frame_errors
    assert three.details["limited_by"] == "interference"


@pytest.mark.parametrize("link", ["single carrier", "ofdm", "alamouti"])
def test_silent_drops_cost_only_the_bursts_that_they_hit(link):
    name, options, frames = LINKS[link]
    result = send_frames(name, options, LoopbackChannel(28, drop_every=0.1), frames)
    drops = 2 * result.samples / 2e6 / 0.1
    assert 0 < result.frame_errors < 1.5 * drops * (64 if link == "ofdm" else 8)


@pytest.mark.parametrize(
    ("kind", "lowest", "highest", "duty"),
    [
        ("neighbour", 0.425, 0.505, 1),
        ("tone", 0.11, 0.118, 1),
        ("hopper", -0.33, 0.33, 0.2),
        ("clicks", -0.5, 0.5, 0.004),
        ("single-carrier", -0.34, 0.34, 0.2),
        ("ofdm", -0.39, 0.39, 0.2),
    ],
)
def test_the_simulated_interferers_have_their_band_and_power(kind, lowest, highest, duty):
    channel = coop.radio_channel(100, impairments="none", antennas=1, receivers=2)
    channel.set_interferer(kind, 0)
    one, other = (each.items for each in through(channel, np.zeros(2**18, np.complex64), outputs=2))
    frequencies, powers = welch(one, nperseg=1024, return_onesided=False, detrend=False)
    inside = (frequencies - lowest) % 1 <= highest - lowest
    assert powers[inside].sum() > 0.99 * powers.sum()
    # The receiver's gain puts signal and interferer together at -15 dB.
    assert np.mean(abs(one) ** 2) == pytest.approx(duty * 10**-1.5 / 2, rel=0.45)
    one = one.astype(complex)  # Without a BLAS, numpy would sum in single precision.
    assert abs(np.vdot(one, other)) > 0.999 * np.vdot(one, one).real


@pytest.mark.parametrize("seed", range(4))
def test_cleaning_does_not_depend_on_how_the_stream_is_cut(seed):
    random = np.random.default_rng(seed)
    source = coop.virtual_mimo_source()
    sent = through(source, random.integers(0, 256, 44 * 64, np.uint8), outputs=2)[0].items
    tone = 0.3 * np.exp(1j * random.uniform(0.1, 1.4) * np.arange(len(sent)))
    heard = (sent + tone + 0.01 * gaussian(random, len(sent))).astype(np.complex64)
    whole, cut = (through(coop.burst_synchronizer(), heard, chunk=n) for n in (None, 97))
    assert len(whole.bursts()) == 8
    assert np.array_equal(whole.items, cut.items)


def test_the_command_sweeps_an_interferer_and_stores_it(tmp_path):
    loopback = "loopback", "virtual-mimo", "--frames", 80, "--interferer-db", "0,10"
    assert len(json_lines(*loopback, "--interferer", "tone", "--out", tmp_path / "a.csv")) == 2
    assert [row.point.setting for row in coop.load(tmp_path / "a.csv")] == [
        f"interferer=tone interferer_db={level} interferer_at=all" for level in (0, 10)
    ]
    assert_refused(gr_coop(*loopback), "needs --interferer")

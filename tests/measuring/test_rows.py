# SPDX-License-Identifier: GPL-3.0-or-later
"""A row says what happened, and its intervals hold as often as they claim."""

import time

import numpy as np
import pytest
from gnuradio import coop
from helpers import gaussian, payload, through
from testbeds import write_testbed

NAME = "virtual-mimo"


@pytest.mark.parametrize("name", [NAME, "quantize-forward", "af-scfde"])
@pytest.mark.slow
def test_a_relay_that_hears_nothing_has_no_share(tmp_path, name):
    out, testbed = tmp_path / "a.csv", write_testbed(tmp_path, name=name)
    coop.testbed(testbed, virtual=True, frames=80, snr_db=35, out=out)
    text = testbed.read_text().replace("blocked = []", "")
    testbed.write_text(text.replace("[virtual]", '[virtual]\nblocked = ["source -> relay"]'))
    with pytest.warns(UserWarning, match="relay 1 took part in 0%"):
        coop.testbed(testbed, virtual=True, frames=80, snr_db=35, out=out)
    (none,), (most,) = sorted(row.relay_shares for row in coop.load(out))
    assert none == 0
    assert most > 0.9


def test_a_stored_row_has_each_relays_figures(tmp_path):
    (made,) = coop.loopback(NAME, relays=3, snr_db=20, frames=2400, out=tmp_path / "a.csv")
    (row,) = coop.load(tmp_path / "a.csv")
    assert row.relay_shares == made.relay_shares == pytest.approx([1] * 3, abs=0.01)
    assert row.relay_snrs_db == pytest.approx([20] * 3, abs=1)
    assert row.conference_bits_per_sample == pytest.approx(4.2, abs=0.1)


@pytest.mark.filterwarnings("ignore:relay 1 took part")
@pytest.mark.parametrize("seed", range(3))
def test_no_frame_is_invented_where_bursts_differ_in_size(seed):
    (row,) = coop.loopback(NAME, modulation="auto", snr_db=3, frames=600, seed=seed)
    nodes = row.run.details["nodes"]
    sent, delivered = nodes["source"]["frames_sent"], nodes["destination"]["frames_ok"]
    assert (row.counts.frames, row.counts.frame_errors) == (sent, sent - delivered)
    assert nodes["destination"]["frames"] <= sent
    assert row.to_json()["ebn0_db"] is None


def test_a_file_that_is_sent_three_times_has_a_third_of_the_goodput(file, tmp_path):
    once, thrice = (
        coop.loopback(NAME, input=file, output=tmp_path / "out", snr_db=50, repeat=n)[0]
        for n in (1, 3)
    )
    assert thrice.goodput_bps == pytest.approx(once.goodput_bps / 3, rel=0.01)


@pytest.mark.slow
def test_good_frames_that_are_sent_again_add_no_goodput():
    calls = []

    class Stalling(coop.Detector):
        def detect(self, modulation, samples, channel, noise_variance):
            calls.append(time.sleep(3 * (len(calls) == 5)))
            return coop.dsp.detect_ml(modulation, samples, channel, noise_variance)

    (row,) = coop.loopback(NAME, detector=Stalling, retransmit="on", frames=800)
    assert row.run.frames_ok > 900
    assert row.goodput_bps == pytest.approx(800 * 44 * 8 / (row.run.samples / 2e6), rel=0.05)


def test_a_replay_keeps_rate_control_and_cannot_change_what_was_sent(tmp_path):
    given = {"virtual": True, "modulation": "auto", "snr_db": 32, "frames": 600}
    (live,) = coop.testbed(write_testbed(tmp_path), record=tmp_path / "air", **given)
    (again,) = coop.replay(NAME, tmp_path / "air")
    assert again.point.options["modulation"] == "auto"
    assert again.goodput_bps == pytest.approx(live.goodput_bps, rel=0.02)
    assert again.conference_bits_per_sample == pytest.approx(
        live.conference_bits_per_sample, rel=0.1
    )
    raw = [
        np.fromfile(tmp_path / f"air/{node}.sigmf-data", "c8") for node in ("destination", "relay")
    ]
    (bare,) = coop.replay(NAME, raw)
    assert bare.point.options["modulation"] == "auto"
    assert bare.counts.frame_errors == again.counts.frame_errors
    for name, value in {"modulation": "qpsk", "tx_antennas": 3, "doppler_hz": 5, "seed": 1}.items():
        with pytest.raises(ValueError, match=name):
            coop.replay(NAME, tmp_path / "air", **{name: value})


@pytest.mark.parametrize("sent", [{"transmit": "alamouti"}, {"antennas": 1}, {"antennas": 3}])
def test_a_bare_recordings_row_has_the_format_of_its_headers(sent):
    source, count = coop.virtual_mimo_source(**sent), sent.get("antennas", 2)
    streams = through(source, payload(16), outputs=count)
    heard = sum(each.items for each in ([streams] if count == 1 else streams)) + 0j
    heard = np.pad(heard, 3000) + 0.01 * gaussian(np.random.default_rng(0), len(heard) + 6000)
    options = coop.replay(NAME, heard)[0].point.options
    assert (options["transmit"], options["tx_antennas"]) == (sent.get("transmit", "spatial"), count)


def held(intervals, true):
    return np.mean([low <= true <= high for low, high in intervals])


def test_intervals_hold_for_a_room_that_changes_slowly(tmp_path):
    random = np.random.default_rng(0)
    h = np.repeat(random.normal(size=(20, 2, 2, 1, 2)) @ [1, 1j], 200, axis=0) * np.ones(8)
    tones = np.linspace(-7e5, 7e5, 8)
    np.savez(tmp_path / "a.npz", h=h, frequency_hz=tones, time_s=np.arange(len(h)))
    room = {"profile": tmp_path / "a.npz", "snr_db": 6, "iterations": 1}
    true = coop.simulate(NAME, frames=20_000, seed=99, **room).fer[0]
    assert held(coop.simulate(NAME, errors=40, seed=range(60), **room).fer_interval, true) >= 0.9


@pytest.mark.slow
@pytest.mark.parametrize(("level", "frames"), [("simulate", 3000), ("loopback", 2400)])
def test_intervals_hold_in_slow_fading(level, frames):
    given = {"snr_db": 7, "doppler_hz": 50, "frames": frames, "iterations": 1, "seed": range(40)}
    found = getattr(coop, level)(NAME, **given, fading="static")
    assert held(found.fer_interval, found.fer.mean()) >= 0.9
    assert held(found.ber_interval, found.ber.mean()) >= 0.9


@pytest.mark.parametrize("level", ["simulate", "loopback"])
def test_too_few_fades_give_no_interval(tmp_path, level):
    out = tmp_path / "a.csv"
    getattr(coop, level)(NAME, snr_db=[5, 40], doppler_hz=2, fading="static", frames=800, out=out)
    found = coop.load(out)
    assert np.isnan(found.fer_interval).all()
    assert found[0].to_json()["fer_interval"] is None
    assert "too few fades" in found[0].to_json()["why_no_interval"]
    assert "too few fades" in repr(found)
    with pytest.warns(UserWarning, match="without an interval"):
        coop.plot(found, tmp_path / "a.png")


def test_a_few_still_channels_are_a_few_fades():
    found = coop.simulate(NAME, snr_db=5, fading="static", frames=100, seed=range(5))
    assert not np.isnan(found.fer_interval).any()
    assert np.isnan(found.curves()[0].fer_interval).all()


@pytest.mark.parametrize(("virtual", "has_interval"), [("doppler_hz = 5", False), ("", True)])
def test_a_replay_tells_slow_fading_from_its_samples(tmp_path, virtual, has_interval):
    testbed = write_testbed(tmp_path, more=virtual)
    coop.testbed(testbed, virtual=True, frames=4000 if virtual else 400, record=tmp_path / "air")
    assert np.isfinite(coop.replay(NAME, tmp_path / "air").fer_interval).all() == has_interval

# SPDX-License-Identifier: GPL-3.0-or-later
"""--dump, whose arrays must fit the model that the manual gives."""

import signal
import subprocess
import tracemalloc

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop.measuring.dump import dumping
from helpers import GR_COOP, ROOT, assert_refused, gr_coop, json_lines, wait_for


def noise_against_its_variance(dump):
    """For each receiver, what the sent symbols leave of its samples."""
    errors = dump["samples"] - np.einsum("prs,ps->pr", dump["channel"], dump["sent"])
    return np.nanmean(abs(errors) ** 2 / dump["noise_variance"], axis=0)


def test_a_simulation_dumps_the_frames_that_it_counted(tmp_path):
    options = {"modulation": "16qam", "relays": 2, "relay": "uniform", "first_frame": 7}
    coop.simulate("virtual-mimo", snr_db=18, frames=60, dump=tmp_path / "d.npz", **options)
    dump = np.load(tmp_path / "d.npz")
    assert str(dump["format"]) == "gr-coop-1-dump"
    assert np.array_equal(dump["burst"], np.repeat(np.arange(7, 67), 196))
    assert dump["channel"].shape == (60 * 196, 3, 2)
    assert noise_against_its_variance(dump) == pytest.approx([1, 1, 1], abs=0.05)
    first = dump["samples"][:196].T, dump["channel"][0], dump["noise_variance"][0]
    assert dump["llrs"][:196].ravel() == pytest.approx(
        coop.dsp.detect_ml("16qam", *first), rel=1e-3, abs=1e-3
    )
    decided = coop.dsp.map_symbols("16qam", dump["llrs"].ravel() < 0)
    assert np.array_equal(dump["symbols"].ravel(), decided)
    assert 0.001 < np.mean(dump["symbols"] != dump["sent"]) < 0.1


@pytest.mark.parametrize("waveform", ["single-carrier", "ofdm"])
def test_a_loopback_dumps_what_its_source_sent_beside_what_came(tmp_path, waveform):
    flags = "--waveform", waveform, "--snr-db", 20, "--relay", "ideal", "--frames", 300
    json_lines("loopback", "virtual-mimo", *flags, "--dump", tmp_path / "d.npz")
    dump = np.load(tmp_path / "d.npz")
    assert dump["sent"].shape == (300 * 196, 2)
    assert noise_against_its_variance(dump) == pytest.approx([1, 1], abs=0.15)
    assert np.mean(dump["symbols"] != dump["sent"]) < 0.02


def test_bursts_of_several_formats_are_filled_up_with_nan(tmp_path):
    flags = "--modulation", "auto", "--fading", "static", "--frames", 400
    json_lines("loopback", "virtual-mimo", *flags, "--dump", tmp_path / "d.npz")
    dump = np.load(tmp_path / "d.npz")
    bits = np.isfinite(dump["llrs"]).sum(axis=(1, 2))
    assert len(set(bits)) > 1
    assert np.array_equal(np.isfinite(dump["symbols"]), np.isfinite(dump["sent"]))
    assert np.nanmean(abs(dump["symbols"] - dump["sent"]) ** 2) < 0.05


def test_a_replay_knows_nothing_of_what_was_sent(tmp_path):
    folder = ROOT / "tests/released/recording"
    json_lines("replay", "virtual-mimo", folder, "--dump", tmp_path / "d.npz")
    dump = np.load(tmp_path / "d.npz")
    assert "sent" not in dump
    assert dump["symbols"].shape == (38 * 196, 2)
    assert [path.name for path in tmp_path.iterdir()] == ["d.npz"]


def test_memory_does_not_grow_with_the_dump(tmp_path):
    symbols = np.ones((20_000, 2), np.complex64)
    tracemalloc.start()
    with dumping(tmp_path / "d.npz") as spool:
        for burst in range(100):
            spool.add(burst, {"symbols": symbols})
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10 * symbols.nbytes
    assert np.load(tmp_path / "d.npz")["symbols"].shape == (2_000_000, 2)


def test_ctrl_c_keeps_the_bursts_so_far(tmp_path):
    arguments = "loopback", "virtual-mimo", "--frames", "1e9", "--dump", tmp_path / "d.npz"
    with subprocess.Popen([*GR_COOP, *arguments], stderr=subprocess.DEVNULL) as process:
        try:
            wait_for(lambda: any(path.stat().st_size for path in tmp_path.glob(".*/burst")))
        finally:
            process.send_signal(signal.SIGINT)
    dump = np.load(tmp_path / "d.npz")
    assert len(dump["symbols"]) == len(dump["burst"]) == len(dump["sent"]) > 0
    assert [path.name for path in tmp_path.iterdir()] == ["d.npz"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("simulate virtual-mimo --snr-db 1,2", "one point"),
        ("simulate alamouti --snr-db 1", "for virtual-mimo"),
        ("loopback virtual-mimo --snr-db 1,2", "one run"),
        ("loopback virtual-mimo --input d.npz --output b", "another --dump"),
        ("replay virtual-mimo d.npz", "cannot replay d.npz"),
        ("replay virtual-mimo missing", "no such recording"),
    ],
)
def test_a_refused_run_leaves_the_file_as_it_was(tmp_path, arguments, words):
    (tmp_path / "d.npz").write_text("mine")
    assert_refused(gr_coop(*arguments.split(), "--dump", "d.npz", cwd=tmp_path), words)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_a_recording_is_never_replaced_by_its_dump(tmp_path):
    np.savez(path := tmp_path / "d.npz", np.ones(100, complex))
    before = path.read_bytes()
    assert_refused(gr_coop("replay", "virtual-mimo", path, "--dump", path), "another --dump")
    assert path.read_bytes() == before

# SPDX-License-Identifier: GPL-3.0-or-later
"""Recordings that numpy saved."""

import contextlib

import numpy as np
import pytest
from gnuradio.coop.recording.reader import open_recordings
from helpers import gaussian

ROWS = gaussian(np.random.default_rng(0), 3, 50).astype(np.complex64)


def opened(path):
    with contextlib.ExitStack() as stack:
        return [each.read_across_gaps(0, 99) for each in open_recordings(path, stack)]


@pytest.mark.parametrize(
    "array", [ROWS, ROWS.T, np.asfortranarray(ROWS), ROWS.astype(">c16"), ROWS[None]]
)
def test_any_layout_gives_each_receiver_s_samples(tmp_path, array):
    np.save(tmp_path / "a.npy", array)
    np.savez_compressed(tmp_path / "b.npz", sent=[1], samples=array)
    np.savez(tmp_path / "c.npz", array)
    for name in "a.npy", "b.npz", "c.npz":
        assert np.array_equal(opened(tmp_path / name), ROWS)


@pytest.mark.parametrize(
    ("arrays", "words"),
    [
        ({"a": ROWS, "b": ROWS}, "array called samples"),
        ({"samples": ROWS.real}, "not complex"),
        ({"samples": np.zeros((9, 50), complex)}, "1 to 8 receivers"),
        ({"samples": np.zeros((2, 2, 50), complex)}, "1 to 8 receivers"),
        ({"samples": np.array([None])}, "Object arrays"),
    ],
)
def test_other_arrays_are_refused_by_name(tmp_path, arrays, words):
    np.savez(tmp_path / "a.npz", **arrays)
    with pytest.raises(ValueError, match=f"cannot replay .*a.npz: .*{words}"):
        opened(tmp_path / "a.npz")

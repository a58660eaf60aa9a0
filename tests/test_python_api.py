# SPDX-License-Identifier: GPL-3.0-or-later
"""Python does what the commands do, and every level sweeps as `simulate` does."""

import numpy as np
import pytest
from gnuradio import coop
from helpers import assert_refused, gr_coop, json_lines, payload, transmit
from scipy.io import loadmat
from testbeds import EXAMPLES

NAME = "virtual-mimo"
TESTBED = EXAMPLES / "virtual-mimo.toml"


@pytest.fixture(scope="module")
def samples():
    """Two receivers' samples of 160 frames."""
    sent = np.pad([antenna.items for antenna in transmit(payload(160))], ((0, 0), (3000, 3000)))
    noise = np.random.default_rng(0).standard_normal((2, sent.shape[1], 2)) @ [0.004, 0.004j]
    return np.array([[0.7, 0.7], [0.7j, -0.7j]]) @ sent + noise


@pytest.mark.parametrize(
    "level", ["simulate", "loopback", "replay", pytest.param("testbed", marks=pytest.mark.slow)]
)
def test_each_level_sweeps_options_ranges_levels_and_seeds_and_resumes(level, samples, tmp_path):
    np.save(tmp_path / "a.npy", samples)
    words, keywords = {
        "replay": ([NAME, tmp_path / "a.npy"], {}),
        "testbed": ([TESTBED], {"virtual": True, "frames": 160}),
    }.get(level, ([NAME], {"frames": 160}))
    out = tmp_path / "a.csv"
    found = getattr(coop, level)(
        *words, relay_bits="2:4:2", ebn0_db=2, seed=[1, 2], out=out, **keywords
    )
    asked = [(2, 1), (2, 2), (4, 1), (4, 2)]
    assert [(row.point.options["relay_bits"], row.point.seed) for row in found] == asked
    assert found.ebn0_db == pytest.approx(2, abs=0 if level in ("simulate", "loopback") else 2)
    assert found.frame_errors[:2].sum() > found.frame_errors[2:].sum()

    stored = out.read_bytes()
    flags = (
        ["--option", "relay_bits=2,4", "--virtual"]
        if level == "testbed"
        else ["--relay-bits", "2,4"]
    )
    flags += ["--frames", 160] * (level != "replay")
    lines = json_lines(
        level, *words, *flags, "--ebn0-db", 2, "--seed", 1, "--seed", 2, "--out", out
    )
    assert [line["frame_errors"] for line in lines] == found.frame_errors.tolist()
    assert out.read_bytes() == stored


@pytest.mark.parametrize(
    ("option", "text", "values"),
    [
        ("relay_bits", "4:6", [4, 5, 6]),
        ("relay_bits", "8:4:-2", [8, 6, 4]),
        ("sample_rate", "1M:3M:1M", [1e6, 2e6, 3e6]),
        ("sample_rate", "2,000,000", [2e6]),
        ("conference_bits", "2.5, 3", [2.5, 3]),
    ],
)
def test_a_numeric_option_takes_a_range_or_a_list(option, text, values):
    found = coop.simulate(NAME, snr_db=9, frames=1, **{option: text})
    assert [row.point.options[option] for row in found] == values


@pytest.mark.parametrize(
    ("flag", "text", "words"),
    [
        ("--conference-bits", "3,5", "with a point"),
        ("--relay-bits", "4:2:8", "MATLAB"),
        ("--relay-bits", "4:20", "1 to 12"),
    ],
)
def test_a_doubtful_range_is_refused(flag, text, words):
    assert_refused(gr_coop("loopback", NAME, flag, text), words)


def test_a_loopback_sweeps_its_own_conditions_and_ends_by_time():
    clean, distorted = coop.loopback(
        NAME, modulation="64qam", snr_db=40, evm_db=[-40, -12], frames=320
    )
    assert clean.counts.frame_errors < distorted.counts.frame_errors
    assert coop.loopback(NAME, seconds=0.1).frames[0] > 0


def test_a_file_crosses_or_the_call_says_that_it_did_not(file, tmp_path):
    (result,) = coop.loopback(NAME, input=file, output=tmp_path / "out", snr_db=12, retransmit=True)
    assert (tmp_path / "out").read_bytes() == file.read_bytes()
    assert result.run.details["nodes"]["source"]["retries"] > 0
    with pytest.raises(coop.FellShort, match="missing bytes"):
        coop.loopback(NAME, input=file, output=tmp_path / "lost", snr_db=5)


def test_a_replay_takes_an_array(samples):
    assert coop.replay(NAME, samples).frame_errors.tolist() == [0]
    with pytest.raises(coop.FellShort, match="--swap-iq"):
        coop.replay(NAME, samples.conj())


def test_results_are_a_table_a_data_frame_a_matlab_file_and_a_figure(tmp_path):
    out, common = tmp_path / "a.csv", {"snr_db": [6, 9], "frames": 160, "label": "<b>Mine"}
    coop.simulate(NAME, relay=["tsvq", "ideal"], out=out, seed=2**62 + 1, **common)
    coop.loopback(NAME, out=out, **common)
    results = coop.load(out)
    header, *rows = repr(results).splitlines()
    assert len(rows) == 6
    assert {"level", "relay", "frames"} <= set(header.split())
    assert (
        "<b>"
        not in coop.Results([*results, *coop.simulate(NAME, snr_db=1, frames=1)])._repr_html_()
    )

    frame = results.to_dataframe()
    assert frame["fer"].tolist() == results.fer.tolist()
    assert sorted(frame["relay"]) == ["ideal"] * 2 + ["tsvq"] * 4
    assert gr_coop("merge", out, "--out", tmp_path / "a.mat").returncode == 0
    saved = loadmat(tmp_path / "a.mat", squeeze_me=True)
    assert set(frame.columns) <= set(saved)
    for name in "relay", "seed", "fer_high", "snr_db":
        assert saved[name].tolist() == frame[name].tolist()

    figure = coop.plot([out], tmp_path / "a.pdf", size=(5, 4), ylim=(1e-3, None))
    assert figure.get_size_inches().tolist() == [5, 4]
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


class Combining(coop.Trial):
    options = (coop.Option("branches", "Receivers.", 1, limits=(1, 4)), *coop.CHANNEL_OPTIONS)
    frame_bits = 64

    def frame(self, snr_db, random):
        bits = random.integers(0, 2, 64)
        samples, channel, _ = self.through_channel(1 - 2 * bits, self.branches)
        gains = channel[..., 0]
        errors = np.count_nonzero(((gains.conj() * samples).sum(0).real < 0) != bits)
        return errors, {"gain": np.mean(abs(gains) ** 2), "spread": abs(gains).std(1).mean()}


def test_a_trial_has_our_channel_and_its_own_measures():
    found = coop.simulate(Combining, snr_db=5, branches=[1, 2], frames=4000)
    p = (1 - np.sqrt(10**0.5 / (1 + 10**0.5))) / 2
    assert found.ber == pytest.approx([p, p**2 * (3 - 2 * p)], rel=0.1)
    assert found.measure("gain") == pytest.approx(1, abs=0.05)
    assert found.measure("spread") == pytest.approx(0, abs=1e-6)
    spread = coop.simulate(Combining, snr_db=5, waveform="ofdm", profile="etu", frames=200)
    assert spread.measure("spread")[0] > 0.2
    assert "gain_high" in spread.to_dataframe()


@pytest.mark.parametrize(("case", "words"), [(0, "named"), (1, "finite"), (2, "same")])
def test_wrong_measures_are_named(case, words):
    class Wrong(coop.Trial):
        frame_bits = 1

        def frame(self, snr_db, random):
            return 0, [{"fer": 1}, {"a": np.nan}, {f"m{random.integers(9)}": 1}][case]

    with pytest.raises(ValueError, match=words):
        coop.simulate(Wrong, snr_db=0, frames=20)

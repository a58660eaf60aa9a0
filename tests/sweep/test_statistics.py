# SPDX-License-Identifier: GPL-3.0-or-later
import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop.sweep.counts import Counts
from gnuradio.coop.sweep.grid import Point
from gnuradio.coop.sweep.results import Result, Results
from helpers import json_lines
from scipy import stats

BITS = 400


def clustered(rng, fer, frames):
    """A failed frame has 20 wrong bits on average, geometrically spread."""
    return Counts.of((rng.random(frames) < fer) * rng.geometric(1 / 20, frames), BITS)


def test_intervals_cover_a_known_rate_95_times_in_100():
    rng, fer = np.random.default_rng(0), 0.05
    runs = [clustered(rng, fer, 2000) for _ in range(2000)]

    def coverage(intervals, rate):
        return np.mean([low <= rate <= high for low, high in intervals])

    ber = fer * 20 / BITS
    assert 0.94 < coverage((run.fer_interval for run in runs), fer) < 0.97
    assert 0.935 < coverage((run.ber_interval for run in runs), ber) < 0.97
    binomial = (Counts(run.bits, run.bit_errors).fer_interval for run in runs)
    assert coverage(binomial, ber) < 0.4


def test_fer_interval_is_the_exact_one():
    exact = stats.binomtest(7, 300).proportion_ci(method="exact")
    assert Counts(300, 7).fer_interval == pytest.approx(tuple(exact))


def test_no_error_gives_a_bound():
    counts = Counts.of(np.zeros(1000, np.uint32), BITS)
    assert counts.fer_interval == counts.ber_interval == (0, pytest.approx(1 - 0.025 ** (1 / 1000)))


def curve(rng, levels, frames=5000):
    """Its frame error rate is 1e-2 at 13 dB."""
    return Results(
        Result(Point.of("s", {}, x, 0, x), clustered(rng, 10 ** (-0.2 * (x - 3)), frames))
        for x in levels
    )


def test_level_at_a_rate_is_covered_by_its_interval():
    rng = np.random.default_rng(0)
    levels = np.array([curve(rng, [8, 10, 12, 14, 16]).level_at(1e-2) for _ in range(300)])
    assert np.mean(levels[:, 0]) == pytest.approx(13, abs=0.05)
    assert np.mean((levels[:, 1] <= 13) & (levels[:, 2] >= 13)) > 0.95
    assert np.mean(levels[:, 2] - levels[:, 1]) < 1.5


def test_a_rate_beyond_the_levels_gives_a_one_sided_answer():
    rng = np.random.default_rng(0)
    assert curve(rng, [5, 7]).level_at(1e-2) == (np.inf, 7, np.inf)
    assert curve(rng, [17, 19]).level_at(1e-2) == (-np.inf, -np.inf, 17)


def test_the_command_gives_the_level_at_a_target():
    flags = "--relay", "ideal", "--ebn0-db", "10:13:1", "--frames", 20000, "--target-fer", 1e-2
    flags += "--conventions", "paper"
    low, high = json_lines("simulate", "virtual-mimo", *flags)[-1]["ebn0_db_interval"]
    assert 11 < low < 11.6 < high < 12.2


@pytest.mark.parametrize(
    ("cfo", "snr_db"), [("independent", 35), ("joint", 35), ("periodogram", 15)]
)
def test_estimators_reach_their_bounds_above_their_thresholds(cfo, snr_db):
    results = coop.simulate("virtual-mimo", snr_db=snr_db, cfo=cfo, relay="ideal", frames=8000)
    assert results.measure("cfo_mse") == pytest.approx(results.measure("cfo_bound"), rel=0.1)

# SPDX-License-Identifier: GPL-3.0-or-later
"""A user's front end, in a replay and between blocks."""

import numpy as np
import pytest
from foreign_air import RENEW, error_rate, hear, train, transmit
from gnuradio import coop
from helpers import ROOT, Stream, assert_refused, gaussian, gr_coop, json_lines, payload, through
from hypothesis import given, settings
from hypothesis import strategies as st

GAINS = np.array([[1, 1j], [0.5, -0.8], [0.3j, 0.9]])
FLAGS = "--waveform", RENEW, "--modulation", "16qam"


class Renew16(
    coop.plugins.loading.loaded("waveform", coop.plugins.loading.load("waveform", RENEW))
):
    modulation = "16qam"
    longest_burst = 2500


def replay(folder, heard, *flags):
    np.save(folder / "air.npy", heard)
    dump = folder / "dump.npz"
    (result,) = json_lines("replay", "virtual-mimo", folder / "air.npy", *flags, "--dump", dump)
    return result, np.load(dump)


def detect(heard, waveform=Renew16, relay="ideal"):
    """Each burst's decisions [period, stream], and which receivers took part in it."""
    node, seen = coop.virtual_mimo_destination(len(heard) - 1, waveform=waveform), []
    node.decoder._inspect(lambda _, arrays: seen.append(arrays))
    relays = [through(coop.virtual_mimo_relay(relay, waveform=waveform), x) for x in heard[1:]]
    through(node, heard[0], *relays)
    return [(each["symbols"], np.isfinite(each["samples"][0]).tolist()) for each in seen]


def test_two_senders_need_the_relays_whose_samples_cross_as_messages(tmp_path):
    rng = np.random.default_rng(0)
    sent, symbols = train(rng, [500, 3000, 20_000])
    heard, symbols = hear(rng, sent, GAINS), np.vstack(symbols)
    result, dump = replay(tmp_path, heard, *FLAGS, "--relay-bits", 8)
    assert (result["uncoded_bursts"], result["receivers"]) == (3, 3)
    assert 8 < result["conference_bits_per_sample"] < 10
    assert error_rate(dump["symbols"], symbols) < 0.003
    assert np.array_equal(dump["burst"], np.repeat([0, 1, 2], 40 * 48))
    result, dump = replay(tmp_path, heard, *FLAGS, "--relay", "none")
    assert result["receivers"] == 1
    assert error_rate(dump["symbols"], symbols) > 0.1


@settings(max_examples=12)
@given(st.data())
def test_each_burst_is_paired_once_whatever_the_clocks_and_whoever_misses_it(data):
    rng = np.random.default_rng(data.draw(st.integers(0, 999)))
    count, rows = 8, 12
    gaps = data.draw(
        st.lists(st.sampled_from([200, 200, 777, 4096, 9000]), min_size=count, max_size=count)
    )
    sent, symbols = train(rng, gaps, rows=rows)
    ends = np.cumsum(np.array(gaps) + 320 + 80 * rows)
    # All hear burst 2, which tells the clocks.
    misses = [data.draw(st.sets(st.sampled_from([0, 1, 3, 4, 5, 6, 7]), max_size=3)) for _ in GAINS]
    heard = []
    for gains, missed in zip(GAINS, misses, strict=True):
        own = sent.copy()
        for n in missed:
            own[:, ends[n] - 320 - 80 * rows : ends[n]] = 0
        delay = data.draw(st.sampled_from([0, 3, 1480, 50_000]))
        heard.append(hear(rng, np.pad(own, ((0, 0), (delay, 0))), gains))
    expected = [(n, [n not in missed for missed in misses]) for n in range(count)]
    expected = [(n, present) for n, present in expected if any(present)]
    found = detect(heard)
    assert [present for _, present in found] == [present for _, present in expected]
    for (decided, present), (n, _) in zip(found, expected, strict=True):
        assert sum(present) == 1 or error_rate(decided, symbols[n]) < 0.01


@pytest.mark.parametrize("gains", [GAINS[:2], [[1, 1], [1, -1]]], ids=["alike", "orthogonal"])
@pytest.mark.parametrize("repeats", [False, True])
@pytest.mark.parametrize(("node", "lost"), [(0, 90), (1, 90), (0, 20_000), (1, 20_000)])
def test_a_late_start_or_a_step_of_a_clock_costs_no_other_burst(gains, repeats, node, lost):
    """Few samples go from a gap in the middle, or many from the start."""
    rng, count, rows = np.random.default_rng(6), 24, 6
    gaps = rng.integers(300, 2000, count)
    bursts = [transmit(np.random.default_rng(0 if repeats else n), rows=rows) for n in range(count)]
    sent = np.hstack(
        [np.pad(x, ((0, 0), (gap, 0))) for gap, (x, _) in zip(gaps, bursts, strict=True)]
    )
    heard = list(hear(rng, np.pad(sent, ((0, 0), (0, 300))), gains, 45))
    ends = np.cumsum(gaps + 320 + 80 * rows)
    first = ends[11] + 50 if lost < 100 else 0
    last = first + lost if first else ends[np.searchsorted(ends, lost)]
    heard[node] = np.delete(heard[node], slice(first, last))
    found = detect(heard)
    assert [sum(present) for _, present in found] == [
        1 if first == 0 and end <= last else 2 for end in ends
    ]
    for (decided, present), (_, symbols) in zip(found, bursts, strict=True):
        assert sum(present) == 1 or error_rate(decided, symbols) == 0


def test_the_relays_do_without_a_destination_that_hears_nothing():
    rng = np.random.default_rng(7)
    sent, symbols = train(rng, [300, 900], rows=20)
    heard = hear(rng, sent, [[0, 0], *GAINS[:2]])
    for _ in range(60):  # The three streams come in any order.
        found = detect(heard)
        assert [present for _, present in found] == [[False, True, True]] * 2
    assert error_rate(np.vstack([decided for decided, _ in found]), np.vstack(symbols)) == 0


@pytest.mark.slow
def test_many_bursts_pair_however_the_threads_run_and_those_that_do_not_are_counted(tmp_path):
    rng = np.random.default_rng(8)
    sent, _ = train(rng, rng.integers(200, 400, 2500), rows=2)
    heard = hear(rng, np.pad(sent, ((0, 0), (0, 400_000))), GAINS[:2])
    heard[1] = np.roll(heard[1], 400_000)
    result, _ = replay(tmp_path, heard, *FLAGS, "--relay", "ideal")
    assert (result["uncoded_bursts"], result["receivers"], result["unpaired"]) == (2500, 2, 0)
    heard = hear(rng, np.pad(transmit(rng)[0], ((0, 0), (99, 99))), GAINS[:2])
    heard[1, -500:] = 0
    np.save(tmp_path / "cut.npy", heard)
    assert (
        "1 of the relays' bursts"
        in gr_coop("replay", "virtual-mimo", tmp_path / "cut.npy", *FLAGS).stderr
    )


class Told(coop.Waveform):
    """Each burst has a marker, the true channel, and then 100 periods."""

    modulation = "16qam"

    def bursts(self, samples):
        for start in np.flatnonzero(samples[:-103].real == 9):
            yield coop.Burst(start, samples[start + 3 :][:100], samples[start + 1 :][:2], 0.01)


def test_clean_senders_short_bursts_lose_nothing_to_the_fit():
    rng, count = np.random.default_rng(9), 300
    points = coop.dsp.constellation("16qam")
    gains, symbols = gaussian(rng, count, 2, 2) / np.sqrt(2), rng.choice(points, (count, 2, 100))
    samples = gains @ symbols + 0.1 * gaussian(rng, count, 2, 100)
    bursts = np.concatenate(
        [np.full((count, 2, 1), 9), gains, samples, np.zeros((count, 2, 99))], 2
    )
    found = detect(np.hstack(bursts).astype(np.complex64), Told)
    pairs = np.stack(np.meshgrid(points, points)).reshape(2, -1)
    distances = (abs(samples[..., None] - (gains @ pairs)[:, :, None]) ** 2).sum(axis=1)
    sent = np.vstack(symbols.swapaxes(1, 2))
    best = error_rate(np.vstack(pairs.T[distances.argmin(axis=2)]), sent)
    assert best > 0.02
    assert error_rate(np.vstack([decided for decided, _ in found]), sent) < 1.02 * best


def test_another_burst_at_the_same_time_is_no_partner():
    rng = np.random.default_rng(1)
    (ours, symbols), (theirs, _) = (train(rng, [300], senders=2, rows=20) for _ in range(2))
    heard = [*hear(rng, ours, GAINS[:2]), hear(rng, theirs, GAINS[2])]
    ((decided, present),) = detect(heard)
    assert present == [True, True, False]
    assert error_rate(decided, symbols[0]) == 0


def test_receivers_that_each_hear_one_sender_pair_by_time_alone():
    rng = np.random.default_rng(2)
    sent, symbols = train(rng, [300, 900], rows=20)
    found = detect(hear(rng, sent, [[1, 0.1], [-0.1, 1]], 45))
    assert error_rate(np.vstack([decided for decided, _ in found]), np.vstack(symbols)) == 0


class WithoutPilots(Renew16):
    def bursts(self, samples):
        for burst in super().bursts(samples):
            yield coop.Burst(burst.time, burst.symbols, burst.channel, burst.noise_variance)


@pytest.mark.parametrize(
    ("waveform", "senders", "receivers"),
    [
        (Renew16, (2.5, -1), (0, 0)),
        (Renew16, (0.5, 0), (40, -15)),
        (WithoutPilots, (1, -0.8), (0, 0)),
    ],
)
def test_the_destination_follows_each_sender_and_each_receiver(waveform, senders, receivers):
    rng = np.random.default_rng(3)
    sent, (symbols,) = train(rng, [300], rows=25, drifts=np.array(senders))
    heard = hear(rng, sent, GAINS[:2])
    share = np.arange(heard.shape[1]) / 2000
    heard = (heard * np.exp(1j * np.outer(receivers, share))).astype(np.complex64)
    ((decided, _),) = detect(heard, waveform)
    assert error_rate(decided, symbols) < 0.005


@pytest.mark.parametrize("evm_db", [-15, -20, -200])
def test_a_foreign_sender_s_distortion_is_measured_and_whitened(tmp_path, evm_db):
    rng = np.random.default_rng(4)
    sent, (symbols,) = train(rng, [300], rows=100, evm_db=evm_db)
    gains = np.array([[1, 0.8], [0.8, 1]])
    result, dump = replay(tmp_path, hear(rng, sent, gains, 45), *FLAGS, "--relay", "ideal")
    assert max(result.get("evm_db", -200), -35) == pytest.approx(max(evm_db, -35), abs=0.5)
    # In distortion alone, the best receiver inverts the channel.
    points = coop.dsp.constellation("16qam")
    inverted = np.linalg.solve(dump["channel"], dump["samples"][..., None])
    best = error_rate(points[abs(inverted - points).argmin(axis=2)], symbols)
    pairs = np.stack(np.meshgrid(points, points)).reshape(2, -1)
    distances = (abs(dump["samples"][..., None] - dump["channel"] @ pairs) ** 2).sum(axis=1)
    unwhitened = error_rate(pairs.T[distances.argmin(axis=1)], symbols)
    assert error_rate(dump["symbols"], symbols) <= 1.05 * best + 0.001
    assert unwhitened > 2 * best or evm_db == -200


CODED = """
import numpy as np
from gnuradio import coop


class Pulses(coop.Waveform):
    def bursts(self, samples):
        for start in np.flatnonzero(abs(samples[:-800]) > 0.5):
            gain = samples[start] / 8
            yield coop.Burst(
                start, samples[start + 2 : start + 786], gain, 1e-4, code="convolutional", frames=4,
                number=round(abs(samples[start + 1] / gain)),
            )
"""


def test_bursts_with_numbers_and_our_code_give_frames(tmp_path):
    framer = coop.burst_framer("qpsk", 4, antennas=1)
    data = payload(12)[: 12 * framer.frame_bytes()]
    stream = through(framer, data)
    for stage in coop.convolutional_encoder(), coop.bit_interleaver(), coop.symbol_mapper():
        stream = through(stage, stream)
    bursts = [np.r_[8, n, items, np.zeros(900)] for n, (_, items) in enumerate(stream.bursts())]
    sent = np.concatenate([bursts[0], bursts[2]])
    heard = np.outer([0.1, 0.08j], sent) + 0.01 * gaussian(np.random.default_rng(0), 2, len(sent))
    (tmp_path / "pulses.py").write_text(CODED)
    result, dump = replay(tmp_path, heard, "--waveform", tmp_path / "pulses.py")
    assert (result["frames"], result["frames_ok"]) == (12, 8)
    assert np.isfinite(dump["samples"]).all()
    assert set(dump["burst"]) == {0, 2}


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("samples[start] / 8", "samples[start] / eight", 9, "NameError"),
        ("786], gain,", "786], [gain] * 3,", 10, "last axis"),
        ("786], gain,", "786], [[gain]] * 3,", 10, "broadcast to the shape (784, 1)"),
        ("786], gain,", "786], None,", 10, "channel must be numbers"),
        ("1e-4", "np.nan", 10, "NaN"),
        ("1e-4", "-1", 10, "negative"),
        ("1e-4", "1e-4, pilots=[1, 1]", 10, "pilot_gains"),
        ("frames=4", "frames=5", 10, "equal frames"),
        ("frames=4", "frames=98", 10, "frames_per_burst"),
        ('"convolutional"', '"polar"', 10, "code must be one of"),
        ("frames=4", "frames=4, modulation='17qam'", 10, "modulation must be one of"),
        ("start, samples[", "1e9, samples[", 10, "time must be an index"),
        ("yield coop.Burst(", "yield dict(a=max(0, 1)) or print(", 7, "coop.Burst, not dict"),
        ("yield coop.Burst(", "return coop.Burst(", 7, "must yield"),
    ],
)
def test_a_fault_names_the_user_s_file_and_line(tmp_path, old, new, line, words):
    assert old in CODED
    (tmp_path / "pulses.py").write_text(CODED.replace(old, new))
    samples = Stream(np.r_[0.8, np.full(2000, 0.1)].astype(np.complex64))
    with pytest.raises(coop.FlowgraphError) as caught:
        through(coop.burst_synchronizer(waveform=f"{tmp_path}/pulses.py"), samples)
    assert f"pulses.py, line {line}:" in str(caught.value)
    assert words in str(caught.value)


def test_what_cannot_work_is_refused_in_one_line(tmp_path):
    rng = np.random.default_rng(5)
    air = tmp_path / "air.npy"
    np.save(air, hear(rng, np.pad(transmit(rng)[0], ((0, 0), (99, 99))), GAINS))
    (tmp_path / "bad.py").write_text(CODED.replace("> 0.5", "> 1 / 0"))
    replay = "replay", "virtual-mimo", air
    failed = gr_coop(*replay, "--waveform", tmp_path / "bad.py")
    assert (failed.returncode, failed.stderr.count("\n")) == (1, 1)
    assert "bad.py, line 8: ZeroDivisionError" in failed.stderr
    assert_refused(gr_coop(*replay, *FLAGS, "--relay", "modulo"), "relay", "plug-in")
    assert_refused(gr_coop(*replay, *FLAGS, "--out", tmp_path / "a.csv"), "no code", "--dump")
    assert_refused(gr_coop("loopback", "virtual-mimo", *FLAGS), "only in replay")
    assert_refused(gr_coop("simulate", "virtual-mimo", *FLAGS, "--snr-db", 9), "only in replay")
    with_source = ROOT / "examples/testbeds/virtual-mimo.toml"
    assert_refused(gr_coop("testbed", with_source, "--virtual", *FLAGS), "nodes.source")

# SPDX-License-Identifier: GPL-3.0-or-later
"""Error rates against an independent simulation, and the link against ours."""

import numpy as np
import pytest
from gnuradio import blocks, coop
from gnuradio.coop import dsp
from gnuradio.coop.running.air import LoopbackChannel
from helpers import (
    Stream,
    assert_refused,
    gaussian,
    gr_coop,
    json_lines,
    make_link,
    run_link,
    send_frames,
    through,
)
from testbeds import closing_line, write_testbed

NAME = "af-scfde"
HARD = {"modulation": "16qam", "timing_offset": 40, "speed_kmh": 200}


def ber(snr_db, frames, **options):
    return coop.simulate(NAME, snr_db=snr_db, frames=frames, workers=1, **options).ber[0]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"receiver": "plain"}, [4.02e-3, 2.21e-3, 4.52e-3]),
        ({"receiver": "plain", "timing_offset": 40}, [8.89e-3, 1.44e-2, 2.93e-2]),
        ({"receiver": "stage1", "timing_offset": 40}, [6.82e-3, 9.97e-3, 2.23e-2]),
        ({"receiver": "stage2", "timing_offset": 40}, [6.36e-3, 6.19e-3, 1.26e-2]),
        ({"receiver": "plain", "speed_kmh": 200}, [4.78e-3, 4.75e-3, 2.20e-2]),
        ({"receiver": "stage2", "speed_kmh": 200}, [4.07e-3, 2.24e-3, 4.61e-3]),
    ],
    ids=str,
)
@pytest.mark.slow
def test_uncoded_error_rates_are_the_expected_ones(options, expected):
    paper = {"code": "none", "phase": "reset", "pairing": "tti"} | options
    levels = {"qpsk": 12, "16qam": 20, "64qam": 25}
    ours = [ber(snr_db, 1500, modulation=name, **paper) for name, snr_db in levels.items()]
    assert ours == pytest.approx(expected, rel=0.06)


def test_the_papers_receiver_fails_with_continuous_phase_and_ours_does_not():
    slow = {"modulation": "16qam", "code": "none", "pairing": "tti", "speed_kmh": 30}
    assert ber(20, 200, receiver="stage2", **slow) == pytest.approx(0.14, rel=0.1)
    assert ber(20, 200, receiver="joint", **slow) < 0.01


def test_with_both_offsets_soft_needs_no_more_snr_than_plain_without():
    assert ber(16.6, 1500, **HARD) < 1e-3 < ber(16.6, 1500, modulation="16qam", receiver="plain")


def test_the_code_is_alamoutis_in_every_bin():
    data = gaussian(np.random.default_rng(0), 24, 512)
    relayed, direct = (half.reshape(28, 548) for half in dsp.time_reversal_halves(data.ravel()))
    assert np.array_equal(relayed[:, :36], relayed[:, -36:])
    x1, x2 = np.fft.fft(data[2:4])
    assert np.fft.fft(relayed[[2, 4], 36:]) == pytest.approx(np.array([x1, -x2.conj()]), abs=1e-3)
    assert np.fft.fft(direct[[2, 4], 36:]) == pytest.approx(np.array([x2, x1.conj()]), abs=1e-3)


def link_ber(snr_db, frames):
    """A burst that was missed has half of its bits wrong."""
    link = make_link(NAME, LoopbackChannel(snr_db), **HARD)
    source, destination = link.source, link.destination
    sinks = blocks.vector_sink_b(), blocks.vector_sink_b()
    source.connect(source.framer, sinks[0])
    destination.connect(destination.decoder, sinks[1])
    run_link(link, frames)
    sent, decided = (
        {tag["number"]: bits for tag, bits in Stream.of_sink(sink, np.uint8).bursts()}
        for sink in sinks
    )
    return np.mean([np.mean(bits != decided.get(number, 0)) for number, bits in sent.items()])


@pytest.mark.slow
def test_with_everything_estimated_the_link_is_within_one_and_a_half_db():
    assert link_ber(16.4 + 1.5, 2400) < 1e-3 < ber(16.4, 1500, **HARD)


@pytest.mark.parametrize(
    "options",
    [
        ("--modulation", "qpsk", "--relay", "none"),
        ("--modulation", "16qam", "--pairing", "tti"),
        ("--modulation", "64qam"),
    ],
    ids=str,
)
def test_a_file_crosses_loopback(tmp_path, file, options):
    json_lines(
        "loopback", NAME, *options, "--snr-db", 30, "--input", file, "--output", tmp_path / "out"
    )
    assert (tmp_path / "out").read_bytes() == file.read_bytes()


@pytest.mark.parametrize(
    "changes",
    [
        {"oscillator_ppm": 20, "carrier_per_symbol_rate": 1000},
        {"dc_offset_db": -10, "level_range_db": 60, "converter_bits": 0},
        {"phase_noise_degrees": 3},
    ],
    ids=str,
)
def test_the_link_survives_poor_radios(changes):
    radios = dsp.Impairments.typical()
    for name, value in changes.items():
        setattr(radios, name, value)
    for seed in range(3):
        assert (
            send_frames(
                NAME,
                {"modulation": "16qam", "channel": "etu"},
                LoopbackChannel(28, radios, seed=seed),
                160,
            ).fer
            < 0.03
        )


def test_the_relay_alone_carries_the_link():
    link = make_link(NAME, LoopbackChannel(25))
    link.channels[0].set_path_gain_db(0, -200, 0)
    assert run_link(link, 101) >= 97


def test_noise_tones_and_nan_deliver_nothing():
    noise = gaussian(np.random.default_rng(0), 100_000)
    tone = np.exp(0.1j * np.arange(100_000))
    samples = np.concatenate([noise, tone, np.zeros(50_000), [np.nan] * 50_000]).astype(
        np.complex64
    )
    assert not through(coop.scfde_synchronizer(), samples).bursts()


def test_a_doppler_shift_that_the_link_cannot_follow_is_refused():
    assert_refused(gr_coop("loopback", NAME, "--speed-kmh", 400), "741 Hz")


@pytest.mark.parametrize("blocked", ["[]", '["source -> destination"]', '["relay -> destination"]'])
@pytest.mark.slow
def test_a_file_crosses_the_testbed(tmp_path, file, blocked):
    testbed = write_testbed(tmp_path, ("blocked = []", f"blocked = {blocked}"), name=NAME)
    nodes = closing_line(testbed, "--input", file, "--output", tmp_path / "out", "--repeat", 3)[
        "nodes"
    ]
    assert (tmp_path / "out").read_bytes() == file.read_bytes()
    assert nodes["relay"]["pauses"] == nodes["relay"]["late_reports"] == 0

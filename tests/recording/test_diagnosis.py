# SPDX-License-Identifier: GPL-3.0-or-later
"""When nothing decodes, the cause that fits is named."""

import numpy as np
import pytest
from gnuradio import blocks
from gnuradio.coop.diagnose.fit import STRETCH, Fit, find_fit, signal_strength
from gnuradio.coop.running.air import LoopbackChannel
from gnuradio.coop.schemes import SCHEMES
from helpers import gaussian, gr_coop, json_lines, make_link, mix, payload, run_link, transmit

RAW = "--sample-rate", "2e6", "--format"


def bursts(samples_per_symbol=2):
    return mix(transmit(payload(32), samples_per_symbol=samples_per_symbol), [0.8, 0.35j], 0.003)


def swapped(samples):
    return (samples.imag + 1j * samples.real).astype(np.complex64)


def noise(count):
    return (0.003 * gaussian(np.random.default_rng(1), count)).astype(np.complex64)


def heard_in_loopback(scheme):
    link, sink = make_link(scheme, LoopbackChannel(30)), blocks.vector_sink_c()
    link.graph.connect((link.channels[0], 0), sink)
    run_link(link, 8)
    return np.array(sink.data(), np.complex64)


def complaint(*arguments):
    result = gr_coop("replay", *arguments)
    assert (result.returncode, result.stderr.count("\n")) == (1, 1), result.stderr
    return result.stderr


@pytest.mark.parametrize("rate", range(2, 9))
def test_each_number_of_samples_a_symbol_is_told_from_the_others(rate):
    assert find_fit(bursts(rate), "virtual-mimo", 5) == Fit(("virtual-mimo",), rate, False)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.slow
def test_each_scheme_is_recognised_with_i_and_q_swapped(scheme, tmp_path):
    swapped(heard_in_loopback(scheme)).tofile(tmp_path / "x")
    other = "quantize-forward" if scheme == "virtual-mimo" else "virtual-mimo"
    text = complaint(other, tmp_path / "x", *RAW, "cf32")
    assert scheme in text.partition("the bursts are of ")[2].partition(", not of")[0]
    assert "I and Q are swapped" in text
    assert "samples a symbol" not in text


def test_the_mend_that_replay_names_works_on_bursts_far_into_a_recording(tmp_path):
    samples = swapped(np.concatenate([noise(5 * STRETCH - 9000), bursts(4), noise(STRETCH)]))
    samples.tofile(tmp_path / "x")
    command = "virtual-mimo", tmp_path / "x", *RAW, "cf32"
    assert "with --samples-per-symbol 4 and with --swap-iq" in complaint(*command)
    mended = json_lines("replay", *command, "--samples-per-symbol", 4, "--swap-iq")
    assert mended[0]["frames_ok"] == 32


@pytest.mark.parametrize(("true", "given"), [("sc16", "cf32"), ("cf32", "sc16"), ("ci8", "sc16")])
def test_a_wrong_raw_format_is_named(tmp_path, true, given):
    kind, scale = {"cf32": ("<f4", 1), "sc16": ("<i2", 32767), "ci8": ("i1", 127)}[true]
    (bursts().view(np.float32) * scale).astype(kind).tofile(tmp_path / "x")
    assert f"with --format {true}" in complaint("virtual-mimo", tmp_path / "x", *RAW, given)


def test_noise_dc_and_nan_are_no_signal():
    for samples in noise(STRETCH), noise(STRETCH) + 0.5, np.full(STRETCH, np.nan), noise(0):
        assert signal_strength(samples) == 0
    assert signal_strength(bursts()) > 0


def test_no_cause_is_made_up_for_a_strange_signal(tmp_path):
    np.convolve(noise(40_000), np.ones(4)).astype(np.complex64).tofile(tmp_path / "x")
    text = complaint("virtual-mimo", tmp_path / "x", *RAW, "cf32")
    assert "the signal's level" in text
    assert "Replay it" not in text

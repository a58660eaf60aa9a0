# SPDX-License-Identifier: GPL-3.0-or-later
"""Each flaw of the virtual USRP by itself, against the figure that a real radio has."""

import numpy as np
import pmt
import pytest
from gnuradio import blocks, gr, uhd
from gnuradio.coop import dsp
from helpers import wait_for
from virtual_radios import RATE, cross, listen, pair, radio, timed

#: Of a burst that is sent at 0.1 s, the samples that are well within it.
WITHIN = slice(101_000, 119_000)


def tone(frequency, amplitude=0.3, count=20_000):
    return amplitude * np.exp(2j * np.pi * frequency * np.arange(count))


def line(heard, frequency):
    return np.mean(heard * tone(-frequency, 1, len(heard)))


def decibels(amplitude):
    return 20 * np.log10(abs(amplitude))


@pytest.mark.parametrize("delay", [57.3, 160.7])
def test_a_burst_comes_late_by_the_loop_delay(air, delay):
    pulse = timed(0.5 * np.exp(-(((np.arange(200) - 100) / 10) ** 2)), 0.1)

    def middle(heard):
        power = abs(heard[100_000:101_000]) ** 2
        return power @ np.arange(1000) / power.sum()

    late, prompt = listen(air, pulse, f",loop_delay={delay}")[0], listen(air, pulse)[0]
    assert middle(late) - middle(prompt) == pytest.approx(delay, abs=0.01)


def test_timestamps_fall_on_any_tick_and_on_a_new_one_after_each_overflow(air):
    source = radio(uhd.usrp_source, f"{air},overflow_every=0.01", rate=2e6)
    assert source.get_clock_rate(0) == 32e6
    graph, heard = gr.top_block(), blocks.vector_sink_c()
    graph.connect(source, blocks.head(8, 800_000), heard)
    graph.run()
    ticks = [32e6 * pmt.to_python(t.value)[1] for t in heard.tags() if str(t.key) == "rx_time"]
    assert ticks == pytest.approx(np.round(ticks), abs=1e-3)
    assert len(set(np.round(ticks) % 16)) > 10


@pytest.mark.parametrize(
    ("factor", "at_quarter", "at_edge"), [(100, 0.2, 0.4), (50, 0.9, 1.6), (25, 3.6, 6.8)]
)
def test_the_filters_droop_as_the_rate_change_says(air, factor, at_quarter, at_edge):
    rate, flawed = 200e6 / factor, ",impairments=typical,product=x310,image_db=-200,ppm=0"
    source, sink = pair(air, flawed + ",drift_ppb=0", rate=rate)
    burst = timed(tone(0.01, 0.2) + tone(0.25, 0.2) + tone(0.34, 0.2), 0.06)
    first = round(0.06 * rate) + 1000
    heard = cross(source, sink, burst, count=first + 18_000).items[first:]
    losses = [decibels(line(heard, 0.01) / line(heard, f)) for f in (0.25, 0.34)]
    assert losses == pytest.approx([at_quarter, at_edge], abs=0.15, rel=0.05)


def test_the_amplifier_takes_its_time_constant_to_switch_on(air):
    heard = abs(listen(air, timed(tone(0), 0.1), ",switch_on_us=100")[0])
    start = np.argmax(heard > 0.01 * heard[110_000]) - 1
    assert heard[start + np.array([100, 300])] / heard[110_000] == pytest.approx(
        1 - np.exp([-1, -3]), abs=0.01
    )


@pytest.mark.parametrize(("gain", "leakage_db"), [(72, -50), (20, -32)])
def test_leakage_grows_at_low_gain_and_the_image_stays(air, gain, leakage_db):
    source, sink = pair(air, ",impairments=typical,ppm=0,drift_ppb=0")
    sink.set_gain(gain, 0)
    heard = cross(source, sink, timed(tone(0.05, 0.125**0.5), 0.1)).items[WITHIN]
    products = [decibels(line(heard, f) / line(heard, 0.05)) for f in (0, -0.05)]
    assert products == pytest.approx([leakage_db, -35], abs=0.3)


def test_an_lo_offset_moves_leakage_and_image_out_of_the_band(air):
    source, sink = pair(air, ",lo_leakage_db=-10,image_db=-10")
    sink.set_center_freq(uhd.tune_request(2.4e9, RATE), 0)
    heard = cross(source, sink, timed(tone(0.05), 0.1)).items[WITHIN]
    assert np.mean(abs(heard) ** 2) == pytest.approx(abs(line(heard, 0.05)) ** 2, rel=1e-4)


@pytest.mark.parametrize(("gain", "loss_db"), [(60, 0), (80, 1)])
def test_full_scale_loses_a_decibel_at_the_compression_gain(air, gain, loss_db):
    source, sink = pair(air, ",compression_gain=80")
    sink.set_gain(gain, 0)
    heard = cross(source, sink, timed(np.repeat([0.1, 1], 10_000), 0.1)).items
    assert decibels(10 * heard[105_000] / heard[115_000]) == pytest.approx(loss_db, abs=0.02)


@pytest.mark.slow
def test_the_carrier_drifts(air):
    heard, _ = listen(air, timed(tone(0, count=500_000), 0.1), ",drift_ppb=20", count=600_000)
    early, late = (dsp.periodogram_cfo(heard[n : n + 50_000]) for n in (110_000, 510_000))
    assert (late - early) * RATE == pytest.approx(0.4 * 20e-9 * 2.4e9, rel=0.03)


def start_streaming(source, sink):
    cross(source, sink, timed(tone(0), 0.06), count=90_000)


def heard_later(source, sink):
    """The power of a tone and of the noise before it."""
    heard = cross(
        source, sink, timed(tone(0), sink.get_time_now().get_real_secs() + 0.2), count=500_000
    )
    power = np.convolve(abs(heard.items) ** 2, np.ones(10_000) / 10_000, "valid")
    return power.max(), np.median(power)


@pytest.mark.parametrize(
    ("transmit", "receive", "signal_db", "noise_db"),
    [(-6, 0, -6, 0), (0, -10, -10, -10), (0, -23, -23, -13)],
)
@pytest.mark.slow
def test_gains_act_from_those_that_the_radios_start_with(
    air, transmit, receive, signal_db, noise_db
):
    source, sink = pair(air, receiver=",snr_db=50,noise_knee_gain=27,fading=static")
    source.set_gain(40, 0)
    sink.set_gain(50, 0)
    start_streaming(source, sink)
    before = heard_later(source, sink)
    source.set_gain(40 + receive, 0)
    sink.set_gain(50 + transmit, 0)
    changes = 10 * np.log10(np.divide(heard_later(source, sink), before))
    assert changes == pytest.approx([signal_db, noise_db], abs=0.2)


def test_a_sender_has_the_error_vector_magnitude_that_was_set(air):
    """Half of the white distortion lies in the band of a signal with two samples a symbol."""
    heard = listen(air, timed(tone(0.05), 0.1), ",evm_db=-20")[0][WITHIN]
    powers = abs(np.fft.fft(heard)) ** 2
    in_band = powers[abs(np.fft.fftfreq(len(heard))) < 0.25].sum()
    assert 10 * np.log10(in_band / powers.max() - 1) == pytest.approx(-20, abs=0.3)


def test_more_receive_gain_clips(air):
    source, sink = pair(air, receiver=",impairments=typical,level_db=-15,fading=static")
    start_streaming(source, sink)
    source.set_gain(60, 0)
    assert 1 <= heard_later(source, sink)[0] <= 2


@pytest.mark.parametrize("antenna", ["RX2", "TX/RX"])
def test_a_radio_hears_itself_and_on_the_shared_port_nothing_else(air, antenna):
    own = ",leakage_db=6,antenna_switch=on,level_db=-20"
    source, other = pair(air, receiver=own)
    source.set_antenna(antenna, 0)
    arguments = f"{air},wait_for=0,impairments=none,snr_db=80,radio=0{own}"
    itself = radio(uhd.usrp_sink, arguments, "length")
    graph, sink = gr.top_block(), blocks.vector_sink_c()
    graph.connect(timed(tone(0.1, 0.125**0.5), 0.15).source(), itself)
    graph.connect(source, blocks.head(8, 170_000), sink)
    graph.start()
    wait_for(lambda: itself.nitems_read(0) == 20_000)
    sending = gr.top_block()
    sending.connect(timed(tone(-0.1, count=50_000), 0.12).source(), other)
    sending.run()
    graph.wait()
    heard = np.array(sink.data())
    before, during = heard[130_000:148_000], heard[151_000:169_000]
    assert decibels(line(during, 0.1)) == pytest.approx(-20 + 6, abs=0.05)
    assert abs(line(during, -0.1) / line(before, -0.1)) == pytest.approx(
        float(antenna == "RX2"), abs=0.01
    )


@pytest.mark.parametrize(
    ("arguments", "wanted", "given"),
    [
        ("", 1.92e6, 1.92e6),
        ("", 100e6, 61.44e6),
        (",master_clock_rate=32e6", 3e6, 32e6 / 11),
        (",product=x310", 1.92e6, 200e6 / 104),
        (",product=x310,master_clock_rate=184.32e6", 1.92e6, 1.92e6),
    ],
)
def test_a_rate_is_the_master_clock_over_a_whole_number(air, arguments, wanted, given):
    assert radio(uhd.usrp_source, air + arguments, rate=wanted).get_samp_rate() == pytest.approx(
        given
    )


@pytest.mark.parametrize(("fixed", "jump"), [("", 2), (",master_clock_rate=16e6", 1)])
def test_two_channels_change_a_b210s_clock_and_its_time(air, fixed, jump):
    sink = radio(uhd.usrp_sink, f"{air},pacing=paced,start_time=1000{fixed}", "x", channels=(0, 1))
    sink.start()
    assert sink.get_clock_rate(0) == 16e6
    assert sink.get_time_now().get_real_secs() == pytest.approx(1000 * jump, rel=0.05)


@pytest.mark.parametrize("joined", [True, False])
def test_two_boards_send_together_only_with_a_common_time(air, joined):
    source, sink = pair(air, ",boards=2", channels=(0, 1, 2, 3))
    for board in 0, 1:
        sink.set_clock_source("external", board)
        sink.set_time_source("external", board)
    if joined:
        sink.set_time_unknown_pps(uhd.time_spec(0.0))
    bursts = [timed(0.3 * (np.arange(8000) // 1000 == 2 * n), 0.1) for n in range(4)]
    loud = abs(cross(source, sink, *bursts).items) > 0.01
    starts = np.flatnonzero(np.diff(np.convolve(loud, np.ones(20)) > 0))[::2]
    assert (np.diff(starts) == pytest.approx(2000, abs=5)) == joined


def phases_after(air, changes, flaws=",phase_jumps=on"):
    """The phase of a steady tone after each change, in turns, against that before the first."""
    source, sink = pair(air, flaws, f"{flaws},fading=static")
    source.set_gain(30, 0)
    graph, heard = gr.top_block(), blocks.probe_signal_c()
    graph.connect(
        blocks.vector_source_c([0.3] * 1000, True),
        blocks.stream_to_tagged_stream(8, 1, 10_000, "length"),
        sink,
    )
    graph.connect(source, heard)
    graph.start()
    levels = []
    for change in lambda source, sink: None, *changes:
        change(source, sink)
        until = heard.nitems_read(0) + 1_200_000
        levels.append(wait_for(lambda: heard.nitems_read(0) > until and heard.level()))  # noqa: B023
    graph.stop()
    graph.wait()
    return np.angle(np.array(levels[1:]) / levels[0]) / (2 * np.pi)


def test_a_b210_s_phase_steps_by_half_a_turn_between_the_gains_33_and_34(air):
    changes = [
        lambda source, sink, gain=gain: source.set_gain(gain, 0) for gain in (33, 34, 36, 20)
    ]
    assert abs(phases_after(air, changes)) == pytest.approx([0, 0.5, 0.5, 0], abs=0.01)


@pytest.mark.parametrize("end", [0, 1], ids=["receiver", "sender"])
def test_each_tuning_gives_another_phase(air, end):
    changes = [lambda *ends: ends[end].set_center_freq(2.4e9, 0)] * 5
    assert abs(np.exp(2j * np.pi * phases_after(air, changes)).mean()) < 0.8
    assert phases_after(air, changes[:1], "") == pytest.approx([0], abs=0.01)


def test_only_a_b210_takes_a_setting_of_its_agc(air):
    radio(uhd.usrp_source, air).set_rx_agc(False, 0)
    with pytest.raises(RuntimeError, match="not supported"):
        radio(uhd.usrp_source, f"{air},radio=1,product=x310").set_rx_agc(False, 0)


def test_an_n310_is_listed_twice_and_a_new_bandwidth_moves_it_without_a_word(air):
    assert len(uhd.find(uhd.device_addr(f"{air},product=n310"))) == 2
    source, sink = pair(air, ",product=n310", carrier=2.5e9)
    sink.set_bandwidth(30e6, 0)
    assert sink.get_center_freq(0) == 2.4e9
    assert abs(line(cross(source, sink, timed(tone(0), 0.1)).items[WITHIN], 0)) > 0.003


def test_an_x410_lists_its_own_antennas_and_takes_the_usual_names(air):
    source = radio(uhd.usrp_source, f"{air},product=x410")
    source.set_antenna("TX/RX", 0)
    assert (list(source.get_antennas(0)), source.get_antenna(0)) == (["RX1", "TX/RX0"], "TX/RX0")

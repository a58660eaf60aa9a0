# SPDX-License-Identifier: GPL-3.0-or-later
"""Two radios with one antenna each receive Wi-Fi together."""

import shutil
import subprocess

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop.flowgraph import FellShort
from helpers import assert_refused, gaussian, gr_coop, json_lines, payload, transmit
from testbeds import EXAMPLES, closing_line, write_testbed
from wifi_air import RATES, capture, frames_of, heard, packets, payloads

WIFI = "virtual-mimo", "--waveform", "wifi"


def pair(sent, snr_db, seed=0, first=(0, 60_000), ppm=(0, 0), deaf=((), ())):
    rng = np.random.default_rng(seed)
    gaps = rng.integers(10, 3000, len(sent))
    return [heard(sent, gaps, snr_db, rng, *own) for own in zip(first, ppm, deaf, strict=True)]


def test_every_rate_guard_and_aggregate_shares_one_channel(tmp_path):
    kinds = [(rate, 1, False) for rate in RATES]
    kinds += [(rate, frames, True) for rate in RATES[8::3] for frames in (1, 5)]
    made = [packets(2, rate, 90 + n, *rest, seed=n) for n, (rate, *rest) in enumerate(kinds)]
    frames, run = capture(tmp_path, pair([p for sent, _ in made for p in sent], 50))
    assert payloads(frames) == [frame for _, data in made for frame in data]
    assert (run.frames, run.details["skipped"]) == (len(frames), {})


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("rate", ["12", "mcs3"])
def test_a_packet_that_either_node_hears_comes_once(tmp_path, rate, seed):
    rng = np.random.default_rng(seed)
    sent, data = packets(150, rate, seed=seed)
    deaf = [set(np.flatnonzero(rng.random(150) < rng.uniform(0, 0.4))) for _ in range(2)]
    clocks = rng.integers(0, 400_000, 2), rng.uniform(-25, 25, 2)
    frames, _ = capture(tmp_path, pair(sent, 45, seed, *clocks, deaf))
    wanted = [frame for n, frame in enumerate(data) if n not in deaf[0] & deaf[1]]
    assert sorted(payloads(frames)) == sorted(wanted)


def test_two_streams_need_the_relay_and_under_8_bits_a_sample(tmp_path):
    frames, run = capture(tmp_path, pair(packets(200, size=464)[0], 21))
    assert run.details["frames_ok_alone"] < 100 < 190 < len(frames)
    assert 6 < run.conference_bits_per_sample < 8


def test_a_frame_that_the_relay_decodes_goes_as_bytes(tmp_path):
    _, run = capture(tmp_path, pair(packets(20, "mcs3", 1000)[0], 45))
    assert 2 < run.conference_bits_per_sample < 2.5


def with_ht_signal(packet, bit):
    """The packet, with that bit of its HT-SIG set. Its coding follows the standard's text."""
    fields = np.zeros(34, int)
    fields[[0, 14, 24, 25, 26, bit]] = 1
    register = [1] * 8
    for each in fields:
        back = each ^ register[7]
        register = [back, register[0] ^ back, register[1] ^ back, *register[2:7]]
    bits = [*fields, *(1 - each for each in register[::-1]), *[0] * 6]
    taps = [1, 0, 1, 1, 0, 1, 1], [1, 1, 1, 1, 0, 0, 1]
    coded = np.stack([np.convolve(bits, own)[:48] % 2 for own in taps], 1).reshape(2, 48)
    tones = np.setdiff1d(np.arange(-26, 27), [-21, -7, 0, 7, 21])
    packet, places = packet.copy(), np.arange(48)
    for n, start in enumerate((432, 512)):  # The source begins with 32 zeros.
        bins = np.fft.fft(packet[0, start + 16 : start + 80])
        bins[tones[3 * (places % 16) + places // 16]] = 1j * (2 * coded[n] - 1) * abs(bins[7])
        packet[0, start : start + 80] = np.fft.ifft(bins)[np.arange(-16, 64)]
    return packet


def test_packets_that_are_not_supported_are_counted_by_kind(tmp_path):
    sent, data = packets(6, "mcs1")
    sent[1:5] = map(with_ht_signal, sent[1:5], (7, 30, 30, 28))
    frames, run = capture(tmp_path, pair(sent, 40)[:1])
    assert payloads(frames) == [data[0], data[5]]
    assert run.details["skipped"] == {"40 MHz": 1, "LDPC": 2, "space-time code": 1}


@pytest.mark.parametrize("waveform", ["", "single-carrier", "ofdm"])
def test_noise_and_our_own_bursts_give_no_frame(tmp_path, waveform):
    rng = np.random.default_rng(0)
    own = transmit(payload(2000), waveform=waveform)[0].items if waveform else np.zeros(2_000_000)
    with pytest.raises(FellShort, match="20 MHz channel"):
        capture(tmp_path, [own + 0.01 * gaussian(rng, len(own)) for _ in range(2)])


def test_a_recording_at_a_higher_rate_is_resampled(tmp_path):
    from scipy.signal import resample

    sent, data = packets(10, "mcs5")
    slow = pair(sent, 45)[0]
    fast = resample(slow[: len(slow) // 4 * 4], len(slow) // 4 * 5)
    with pytest.raises(ValueError, match="--symbol-rate 10e6"):
        capture(tmp_path, [fast], sample_rate=25e6)
    assert payloads(capture(tmp_path, [fast], sample_rate=25e6, symbol_rate=10e6)[0]) == data


@pytest.mark.skipif(not shutil.which("tshark"), reason="needs tshark")
def test_wireshark_reads_a_live_capture(tmp_path):
    flags = "--modulation", "16qam", "--frames", 30, "--snr-db", 40, "--output", "-"
    live = gr_coop("loopback", *WIFI, *flags, text=False).stdout
    fields = "wlan.seq wlan.fcs.status radiotap.mcs.index radiotap.dbm_antsignal frame.time_epoch"
    command = ["tshark", "-r-", "-owlan.check_checksum:TRUE", "-Tfields"]
    command += [f"-e{field}" for field in fields.split()]
    read = subprocess.check_output(command, input=live, env={"HOME": tmp_path, "PATH": "/usr/bin"})
    numbers, checks, rates, levels, times = np.loadtxt(read.splitlines()).T
    assert (list(numbers), set(checks), set(rates)) == (list(range(30)), {1}, {11})
    assert -70 < levels.min() < levels.max() < 0
    assert np.diff(times) == pytest.approx(136e-6, abs=20e-6)


def test_a_profile_is_the_channel_of_the_busiest_sender_with_two_streams(tmp_path):
    rng = np.random.default_rng(0)
    gains, gaps = gaussian(rng, 2, 2, 2), rng.integers(10, 3000, 90)
    sent = packets(60)[0] + packets(30, "24")[0]
    order, recordings = rng.permutation(90), []
    for node in range(2):
        parts = [np.zeros(50_000 * node)]
        for n, gap in zip(order, gaps, strict=True):
            other = int(n >= 40)
            turn = np.exp(2j * np.pi * 2e-3 * other * np.arange(sent[n].shape[1]))
            parts += [np.zeros(gap), gains[other, node, : len(sent[n])] @ sent[n] * turn]
        samples = np.concatenate([*parts, np.zeros(2000)])
        recordings.append(samples + 1e-3 * gaussian(rng, len(samples)))
    capture(tmp_path, recordings, log=tmp_path / "log")
    assert gr_coop("profile", tmp_path / "log", "-o", tmp_path / "room.npz").returncode == 0
    h = np.load(tmp_path / "room.npz")["h"]
    assert h.shape == (40, 2, 2, 52)
    ratios = (gains[0, :, 1] / gains[0, :, 0])[:, None]
    assert abs(h[:, :, 1] / h[:, :, 0] / ratios - 1).max() < 0.1
    assert len(coop.read_bursts(tmp_path / "log", "destination")["number"]) == 90


def test_a_rehearsal_writes_a_capture(tmp_path):
    testbed = write_testbed(tmp_path, name="wifi-rehearsal")
    line = closing_line(testbed, "--virtual", "--frames", 200, "--output", tmp_path / "air.pcap")
    frames = frames_of((tmp_path / "air.pcap").read_bytes())
    assert line["frames_ok_alone"] < 190 < line["frames_ok"] == len(set(frames)) == len(frames)


def test_a_real_radio_may_not_send_wifi(tmp_path):
    testbed = tmp_path / "wifi.toml"
    text = (EXAMPLES / "wifi.toml").read_text().replace("# carrier", "carrier")
    text = text.replace("type=b200,serial=", "type=virtual,air=")
    testbed.write_text(text + '[nodes.source]\ndevice = "type=absent"\ngain = 0\n')
    assert_refused(gr_coop("testbed", testbed), "carrier sense")


@pytest.mark.parametrize(
    "flags",
    ["--relay modulo", "--cfo joint", "--retransmit", "--modulation 8psk", "--network-id 3"],
)
def test_what_needs_our_own_sender_is_refused(flags):
    assert_refused(gr_coop("loopback", *WIFI, *flags.split()), "wifi")


def test_a_capture_takes_no_input_and_no_simulation(tmp_path):
    flags = "--input", __file__, "--output", tmp_path / "copy"
    assert_refused(gr_coop("loopback", *WIFI, *flags), "no --input")
    assert_refused(gr_coop("simulate", *WIFI, "--snr-db", 10), "wifi")


def test_a_loopback_sweeps():
    low, high = json_lines("loopback", *WIFI, "--snr-db", "2, 25", "--frames", 100)
    assert low["fer"] > 0.5 > 0.05 > high["fer"]

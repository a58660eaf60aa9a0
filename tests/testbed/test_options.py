# SPDX-License-Identifier: GPL-3.0-or-later
"""Each option of each scheme works on a testbed, or is refused before a radio opens."""

import json

import pytest
from gnuradio.coop.schemes import SCHEMES
from helpers import assert_refused, gr_coop
from testbeds import closing_line, write_testbed

#: What cannot work with the example testbeds, and a word of the reason.
REFUSED = {
    ("virtual-mimo", "tx_antennas=4"): "2 transmit channels",
    ("virtual-mimo", "modulation=256qam"): "alamouti",
    ("virtual-mimo", "relays=7"): "has 1",
    ("virtual-mimo", "waveform=wifi"): "20 MHz",
    ("virtual-mimo", "users=4"): "all that it has",
    ("virtual-mimo", "relay_bits=32"): "relay_bits",
    ("virtual-mimo", "relay=bfp"): "even",  # The file gives 7 bits.
    ("virtual-mimo", "conference_delay_ms=10000.0"): "deadline",
    **{("virtual-mimo", f"code_rate={rate}"): "ldpc" for rate in ("1/3", "2/3", "3/4", "5/6")},
    ("alamouti", "turnaround_ms=1.0"): "turnaround",
    ("cluster-mimo", "turnaround_ms=1.0"): "turnaround",
    ("quantize-forward", "turnaround_ms=1.0"): "turnaround",
    ("quantize-forward", "relay=none"): "take the relay's node out",
    ("af-scfde", "relay=none"): "take the relay's node out",
}
#: These run, but are too coarse to be sure of a frame. Their pages say so.
COARSE = {"estimator=none", "estimator=blind", "estimator=training", "estimator=single-pass"}
COARSE |= {"estimator=iterative"}
#: These leave the destination alone, or without its relay's samples.
COARSE |= {"conference_loss=1.0", "relay_gain_db=-60.0"}


def settings():
    """Every choice and both limits of every option, but for the defaults."""
    for name, scheme in SCHEMES.items():
        for option in filter(lambda option: option.applies(link=True), scheme.options):
            values = option.choices_for(link=True) or option.limits_for(link=True)
            for value in values[:2] if option.name == "move" else values:
                text = ",".join([str(value)] * option.count)
                if value != option.default:
                    yield pytest.param(
                        name, option, f"{option.name}={text}", id=f"{name} {option.name}={text}"
                    )


@pytest.mark.parametrize(("scheme", "option", "setting"), list(settings()))
@pytest.mark.slow
def test_it_works_or_is_refused_before_a_radio_opens(tmp_path, scheme, option, setting):
    idle = option.of_the_channel and not option.on_virtual_radios
    word = "no effect" if idle else REFUSED.get((scheme, setting))
    word = "needs a layout" if option.name.startswith("move") else word
    # A radio that fails as soon as it is opened would show that one was.
    testbed = write_testbed(tmp_path, more="fail_after = 0\n" if word else "", name=scheme)
    retries = ["--option", "retries=0"] * (scheme == "cluster-mimo" and setting in COARSE)
    flags = "--virtual", "--snr-db", 45, "--frames", 1 if retries else 4, "--json"
    result = gr_coop("testbed", testbed, *flags, *retries, "--option", setting)
    if word:
        assert_refused(result, word)
        return
    assert result.returncode == 0, result.stderr
    line = json.loads(result.stdout.splitlines()[-1])
    assert any(node.get("bursts") for node in line["nodes"].values() if "frames_ok" in node)
    if "acknowledged" in line:  # Fillers count among the frames.
        assert line["acknowledged"] == 4 or setting in COARSE
    elif setting == "modulation=auto":
        assert line["frames_ok"] == line["frames"] == 4 + 1  # A filler tests for the relay.
    else:
        assert line["frames_ok"] == line["frames"] == 4 or setting in COARSE


def test_a_stored_file_with_an_option_of_the_channel_runs_with_a_warning(tmp_path):
    testbed = write_testbed(tmp_path, ("[options]", "[options]\nspeed_kmh = 100"), name="af-scfde")
    result = gr_coop("testbed", testbed, "--virtual", "--frames", 4)
    assert result.returncode == 0
    assert "speed_kmh has no effect" in result.stderr


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.slow
def test_one_frame_sent_is_one_frame_delivered(tmp_path, scheme):
    no_fillers = ["--option", "group=per-packet"] * (scheme == "cluster-mimo")
    line = closing_line(write_testbed(tmp_path, name=scheme), "--frames", 1, *no_fillers)
    assert line["frames"] == line["frames_ok"] == 1


@pytest.mark.parametrize("scheme", ["alamouti", "quantize-forward", "af-scfde"])
@pytest.mark.slow
def test_unpaced_runs_repeat_exactly_and_keep_their_last_frames(tmp_path, scheme):
    testbed = write_testbed(tmp_path, name=scheme)
    assert closing_line(testbed, "--snr-db", 40, "--frames", 80)["frames_ok"] == 80
    level = {"alamouti": 8, "quantize-forward": 0, "af-scfde": 15}[scheme]
    first, second = (closing_line(testbed, "--snr-db", level, "--frames", 600) for _ in range(2))
    assert 0 < first["frame_errors"] == second["frame_errors"]

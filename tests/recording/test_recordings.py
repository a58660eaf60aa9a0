# SPDX-License-Identifier: GPL-3.0-or-later
"""Recording a testbed, and replaying our recordings and those of others."""

import json
import os
import signal
import tarfile
import zipfile
from datetime import datetime

import jsonschema
import numpy as np
import pytest
import sigmf
from gnuradio import coop
from gnuradio.coop.recording.sigmf import Run, _runs
from helpers import assert_refused, gr_coop, json_lines, mix, outside_data, through, transmit
from hypothesis import given, settings
from hypothesis import strategies as st
from testbeds import Running, write_testbed

SENT = np.random.default_rng(0).bytes(5000)


@pytest.fixture(scope="module")
def capture(tmp_path_factory):
    """A run with frame errors and overflows: its folder and its result."""
    folder = tmp_path_factory.mktemp("capture")
    (folder / "in").write_bytes(SENT)
    testbed = write_testbed(folder, more="[virtual.relay]\noverflow_every = 0.3\n")
    arguments = "--snr-db", 16, "--input", folder / "in", "--repeat", 50, "--record", folder / "iq"
    return folder / "iq", json_lines("testbed", testbed, "--virtual", *arguments)[-1]


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    path = tmp_path_factory.mktemp("file") / "in"
    path.write_bytes(SENT)
    segments = through(coop.file_segmenter(str(path), 44)).items
    return mix(transmit(segments), [0.8, 0.35j], 0.003)


def replayed(*arguments, **options):
    return json_lines("replay", "virtual-mimo", *arguments, **options)[-1]


def write(stem, data, datatype="cf32_le", captures=None, **more):
    described = {"core:datatype": datatype, "core:version": "1.0.0", "core:sample_rate": 2e6}
    described |= {f"core:{key}": value for key, value in more.items()}
    metadata = {"global": described, "captures": captures or [], "annotations": []}
    stem.with_suffix(".sigmf-meta").write_text(json.dumps(metadata))
    stem.with_suffix(".sigmf-data").write_bytes(data)
    return stem


def assert_carries_the_file(tmp_path, *arguments):
    assert replayed(*arguments, "--output", tmp_path / "out")["fer"] == 0
    assert (tmp_path / "out").read_bytes() == SENT


def test_recording_is_sigmf_with_an_annotation_on_each_burst(capture):
    folder, result = capture
    for name in "destination", "relay":
        recording = sigmf.sigmffile.fromfile(str(folder / name))
        recording.validate()
        node, notes = result["nodes"][name], recording.get_annotations()
        assert len(recording.get_captures()) == node["overflows"] + 1
        assert node["bursts"] - 1 <= len(notes) <= node["bursts"]
        note = max(notes[-100:], key=lambda note: note["coop:snr_db"])
        piece = recording.read_samples(
            note["core:sample_start"] - 100, note["core:sample_count"] + 200
        )
        ((tag, _),) = through(coop.burst_synchronizer(), piece.astype(np.complex64)).bursts()
        assert (tag["number"], round(tag["time"])) == (note["coop:burst"], 50)


def test_a_capture_has_the_date_of_its_first_sample_and_the_radios_settings(capture):
    meta = json.loads((capture[0] / "relay.sigmf-meta").read_text())
    assert (meta["global"]["coop:gain_db"], meta["global"]["coop:antenna"]) == (40, "RX2")
    first, last = meta["captures"][0], meta["captures"][-1]
    dates = [datetime.fromisoformat(each["core:datetime"][:-1]) for each in (first, last)]
    seconds = (last["core:global_index"] - first["core:global_index"]) / 2e6
    assert (dates[1] - dates[0]).total_seconds() == pytest.approx(seconds, abs=1e-5)
    assert seconds > 0.3


def test_metadata_is_valid_against_the_public_schema(capture):
    schema = json.loads(outside_data("sigmf/sigmf-schema.json").read_text())
    jsonschema.validate(json.loads((capture[0] / "relay.sigmf-meta").read_text()), schema)


def test_replay_gives_the_live_result_and_serves_other_options(capture, tmp_path):
    folder, live = capture
    same = replayed(
        folder / "relay", folder / "destination.sigmf-data", "--output", tmp_path / "out"
    )
    assert (tmp_path / "out").read_bytes() == SENT
    assert same["frames_ok"] == pytest.approx(live["frames_ok"], abs=8)
    coarse, joint = replayed(folder, "--relay-bits", 4), replayed(folder, "--cfo", "joint")
    alone = replayed(folder / "destination")
    assert max(same["fer"], joint["fer"]) < coarse["fer"] / 2 < alone["fer"] / 2
    assert alone["fer"] == pytest.approx(live["fer_alone"], abs=0.01)
    assert coarse["conference_bits_per_sample"] < 4.4


def test_recordings_that_began_at_different_times_line_up(capture, tmp_path):
    folder, live = capture
    own, relayed = (
        np.fromfile(folder / f"{n}.sigmf-data", np.complex64) for n in ("destination", "relay")
    )
    own[400_000:].tofile(tmp_path / "own")
    np.concatenate([np.zeros(3_000_000, np.complex64), relayed[:600_000]]).tofile(
        tmp_path / "relayed"
    )
    raw = "--format", "cf32", "--sample-rate", "2e6"
    both, alone = (
        replayed(tmp_path / "own", tmp_path / "relayed", *raw),
        replayed(tmp_path / "own", *raw),
    )
    assert both["frames"] == live["frames"]
    assert both["frames_ok"] > alone["frames_ok"] + 250


def test_a_killed_node_leaves_a_recording_that_reads_up_to_the_cut(tmp_path):
    testbed = write_testbed(tmp_path, ('"2 MHz"', '"500 kHz"'))
    with Running(
        "testbed", testbed, "--virtual", "--paced", "--seconds", 100, "--record", tmp_path
    ) as run:
        node = run.until(lambda nodes: nodes["destination"]["bursts"] > 100)["destination"]
        os.kill(node["pid"], signal.SIGKILL)
        run.result(1)
    recording = sigmf.sigmffile.fromfile(str(tmp_path / "destination"))
    recording.validate()
    assert len(recording.get_annotations()) > 50
    assert replayed(tmp_path / "destination")["frames"] >= 800
    assert_refused(gr_coop("testbed", testbed, "--virtual", "--record", tmp_path), "exists")


@pytest.mark.parametrize(
    ("datatype", "kind"),
    [
        ("cf32_be", ">f4"),
        ("cf64_le", "<f8"),
        ("ci16_le", "<i2"),
        ("ci16_be", ">i2"),
        ("ci8", "i1"),
        ("cu8", "u1"),
        ("cu16_be", ">u2"),
    ],
)
def test_any_complex_datatype_replays(tmp_path, samples, datatype, kind):
    values, half = samples.view(np.float32), 2 ** (8 * np.dtype(kind).itemsize - 1)
    if "f" not in kind:
        values = np.round(values * half) + half * ("u" in kind)
    assert_carries_the_file(
        tmp_path, write(tmp_path / "x", values.astype(kind).tobytes(), datatype)
    )


def test_raw_files_replay(tmp_path, samples):
    (samples.view(np.float32) * 32767).astype("<i2").tofile(tmp_path / "raw")
    assert_carries_the_file(tmp_path, tmp_path / "raw", "--format", "sc16", "--sample-rate", "1e6")
    assert_refused(gr_coop("replay", "virtual-mimo", tmp_path / "raw"), "--format")


@pytest.mark.parametrize("name", ["x.sigmf", "x.sigmf.gz", "x.sigmf.zip"])
def test_archives_replay(tmp_path, samples, name):
    (tmp_path / "x").mkdir()
    write(tmp_path / "x/x", samples.tobytes())
    if name.endswith("zip"):
        with zipfile.ZipFile(tmp_path / name, "w", zipfile.ZIP_DEFLATED) as archive:
            for path in (tmp_path / "x").iterdir():
                archive.write(path, f"x/{path.name}")
    else:
        with tarfile.open(tmp_path / name, "w:gz" if name.endswith("gz") else "w") as archive:
            archive.add(tmp_path / "x", "x")
    assert_carries_the_file(tmp_path, tmp_path / name)


def test_what_the_sigmf_package_writes_replays(tmp_path, samples):
    samples.tofile(tmp_path / "raw")
    recording = sigmf.SigMFFile(
        data_file=tmp_path / "raw", global_info={"core:datatype": "cf32_le"}
    )
    recording.add_capture(0)
    recording.archive(str(tmp_path / "x.sigmf"))
    assert_carries_the_file(tmp_path, tmp_path / "x")


@pytest.mark.parametrize("start", [0, 1000])
def test_a_gap_counts_wherever_the_first_capture_starts(start):
    captures = [
        {"core:sample_start": start},
        {"core:sample_start": 5000, "core:global_index": 5600},
    ]
    assert _runs(captures, 0, 0, 8 * 9000, 8) == [Run(0, 5000, 0), Run(5600, 4000, 8 * 5000)]


def test_captures_may_have_headers_and_gaps(tmp_path, samples):
    cut = 5 * 3750
    data = b"head" + samples[:cut].tobytes() + b"header" + samples[cut:].tobytes() + b"end"
    captures = [
        {"core:sample_start": 100, "core:header_bytes": 4, "core:global_index": 7},
        {"core:sample_start": 100 + cut, "core:header_bytes": 6, "core:global_index": 10**14},
    ]
    assert_carries_the_file(
        tmp_path, write(tmp_path / "x", data, "cf32_le", captures, offset=100, trailing_bytes=3)
    )


@pytest.mark.parametrize(
    ("changes", "word"),
    [
        ({"datatype": "rf32_le"}, "real-valued"),
        ({"datatype": "ci16"}, "byte order"),
        ({"datatype": "complex"}, "not one of SigMF's"),
        ({"num_channels": 2}, "2 channels"),
        ({"sample_rate": "fast"}, "core:sample_rate"),
        ({"dataset": "other.bin"}, "other.bin is missing"),
        ({"captures": [{"core:sample_start": 5}, {"core:sample_start": 0}]}, "order"),
        ({"captures": [3]}, "no object"),
    ],
)
def test_what_cannot_be_used_is_refused_with_the_cause(tmp_path, changes, word):
    assert_refused(
        gr_coop("replay", "virtual-mimo", write(tmp_path / "x", bytes(80), **changes)), word
    )


_NUMBERS = st.sampled_from([0, -1, 7, 2**63, 10**400, 0.5, float("nan"), float("inf")])
_JSON = st.recursive(
    st.none() | st.booleans() | _NUMBERS | st.sampled_from(["", "\0", "..", "ci8", "relay"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.just("relay"), inner),
    max_leaves=3,
)
_PLACES = [
    *[(key,) for key in ("global", "captures", "annotations")],
    *[("global", f"core:{key}") for key in ("datatype", "sample_rate", "offset", "num_channels")],
    *[("global", f"core:{key}") for key in ("dataset", "trailing_bytes", "version", "extensions")],
    *[("global", f"coop:{key}") for key in ("scheme", "role", "options", "samples_per_symbol")],
    *[("captures", 1, f"core:{key}") for key in ("sample_start", "global_index", "header_bytes")],
]


@pytest.mark.parametrize("place", _PLACES, ids=str)
@settings(max_examples=25)
@given(value=_NUMBERS | _JSON)
def test_any_metadata_is_replayed_or_refused_in_one_line(tmp_path_factory, place, value):
    captures = [{"core:sample_start": n, "core:global_index": n} for n in (0, 5)]
    stem = write(tmp_path_factory.mktemp("meta") / "x", bytes(80), captures=captures)
    metadata = table = json.loads(stem.with_suffix(".sigmf-meta").read_text())
    for key in place[:-1]:
        table = table[key]
    table[place[-1]] = value
    stem.with_suffix(".sigmf-meta").write_text(json.dumps(metadata))
    try:
        outcome = coop.replay("virtual-mimo", stem)
    except (ValueError, OSError, coop.FellShort) as error:
        outcome = str(error)
    assert len(outcome.splitlines()) == 1


def test_broken_files_are_refused(tmp_path):
    for name, word in (
        ("a.sigmf-meta", "not valid JSON"),
        ("b.sigmf", "not a tar"),
        ("c.sigmf-data", "no c.sigmf-meta"),
    ):
        (tmp_path / name).write_text("{broken")
        assert_refused(gr_coop("replay", "virtual-mimo", tmp_path / name), word)
    assert_refused(gr_coop("replay", "virtual-mimo", tmp_path / "d"), "no such recording")


def test_an_empty_recording_has_no_frame(tmp_path):
    assert replayed(write(tmp_path / "x", b""), status=1)["fer"] is None


def test_the_sigmf_logo_is_refused():
    result = gr_coop("replay", "virtual-mimo", outside_data("sigmf/sigmf_logo.sigmf-meta"))
    assert_refused(result, "real-valued", "2 channels")


def test_wifi_captures_yield_no_frame():
    for path in outside_data("captures").glob("*.sc16"):
        result = replayed(path, "--format", "sc16", "--sample-rate", "20e6", status=1)
        assert (result["frames"], result["samples"]) == (0, path.stat().st_size // 4)

# SPDX-License-Identifier: GPL-3.0-or-later
"""Counts do not depend on workers, interruptions or files."""

import contextlib
import csv
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from gnuradio import coop
from gnuradio.coop.options import resolve
from gnuradio.coop.schemes import SCHEMES, find_scheme
from gnuradio.coop.sweep import chunks
from gnuradio.coop.sweep.api import load
from helpers import GR_COOP, ROOT, assert_refused, gr_coop, json_lines, wait_for
from testbeds import free_port

SIMULATE = "simulate", "virtual-mimo"
SWEEP = {"snr_db": [4, 12, 40], "relay": ["ideal", "tsvq"], "frames": 6000, "errors": 70, "seed": 3}


def counts(results):
    return [result.counts for result in results]


def simulate(**changes):
    return coop.simulate("virtual-mimo", **(SWEEP | changes))


@pytest.mark.parametrize("workers", [1, 2, 5])
def test_counts_are_those_of_one_pass_over_the_frames(workers):
    scheme = SCHEMES["virtual-mimo"]
    for result in simulate(workers=workers):
        errors = scheme.make_trial(resolve(scheme.options, result.point.options)).run(
            result.point.snr_db, 3, 0, 6000
        )
        failed = np.flatnonzero(errors)
        end = failed[69] + 1 if len(failed) >= 70 else 6000
        assert (result.counts.frames, result.counts.bit_errors) == (end, errors[:end].sum())


def test_python_gets_arrays():
    results = simulate(snr_db=np.array([4.0, 12.0]))
    assert results.snr_db.tolist() == [4, 12, 4, 12]
    assert results.fer_interval.shape == (4, 2)
    assert np.all(results.select(relay="ideal").fer < results.select(relay="tsvq").fer)
    with pytest.raises(ValueError, match="did you mean relay"):
        simulate(rely="tsvq")


def test_repeated_flags_and_study_files_sweep_the_product(tmp_path):
    flags = "--relay", "ideal", "--relay", "uniform", "--modulation", "qpsk", "--modulation", "bpsk"
    lines = json_lines(*SIMULATE, *flags, "--snr-db", "3,6", "--frames", 200)
    assert len({(*line["options"].values(), line["snr_db"]) for line in lines}) == len(lines) == 8
    (tmp_path / "s.toml").write_text(
        'version = 2\nscheme = "virtual-mimo"\nsnr_db = [3, 6]\nframes = 9\n'
        '[options]\nmodulation = ["qpsk", "bpsk"]\nrelay = ["ideal", "uniform"]\n'
    )
    again = json_lines(*SIMULATE, "--study", tmp_path / "s.toml", "--frames", 200)
    assert [line["bit_errors"] for line in again] == [line["bit_errors"] for line in lines]


def test_a_point_stops_on_time():
    (result,) = coop.simulate("virtual-mimo", snr_db=10, seconds=0.2)
    assert 0 < result.counts.frames < 10**7


def test_a_failed_frame_replays_alone():
    (line,) = json_lines(*SIMULATE, "--snr-db", 14, "--errors", 1)
    (again,) = json_lines(
        *SIMULATE, "--snr-db", 14, "--first-frame", line["last_failed_frame"], "--frames", 1
    )
    assert line["frames"] > 1
    assert again["bit_errors"] == line["bit_errors"] > 0


def test_too_many_points_are_refused_at_once():
    flags = [word for bits in range(1, 13) for word in ("--relay-bits", bits)]
    assert_refused(gr_coop(*SIMULATE, "--snr-db", "0:100:0.1", *flags), "12,012 points", "10,000")


@pytest.mark.parametrize(
    "earlier", [{"frames": 777}, {"errors": 20}, {}, {"errors": 500, "frames": 9000}]
)
def test_resuming_gives_the_counts_of_a_fresh_run(tmp_path, earlier):
    simulate(out=tmp_path / "r.csv", **earlier)
    assert counts(simulate(out=tmp_path / "r.csv")) == counts(simulate())
    before = (tmp_path / "r.csv").read_bytes()
    assert counts(simulate(out=tmp_path / "r.csv")) == counts(simulate())
    assert (tmp_path / "r.csv").read_bytes() == before
    rows = list(csv.DictReader(before.decode().splitlines()))
    assert sum(int(row["frames"]) for row in rows) == load(tmp_path / "r.csv").frames.sum()


@pytest.mark.filterwarnings("ignore:.*torn")
def test_a_file_cut_anywhere_resumes(tmp_path):
    sweep = {"snr_db": [4, 5], "relay": "ideal", "label": "Zoë", "out": tmp_path / "r.csv"}
    whole, text = counts(simulate(**sweep)), (tmp_path / "r.csv").read_bytes()
    for cut in range(text.index(b"\n"), len(text), 3):
        (tmp_path / "r.csv").write_bytes(text[:cut])
        assert counts(simulate(**sweep)) == counts(load(tmp_path / "r.csv")) == whole


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGINT])
@pytest.mark.slow
def test_a_killed_run_resumes(tmp_path, ending):
    path = tmp_path / "r.csv"
    command = *SIMULATE, "--snr-db", "9", "--out", str(path)
    with subprocess.Popen(
        [*GR_COOP, *command, "--frames", "1e9"], stderr=subprocess.DEVNULL
    ) as run:
        wait_for(lambda: path.exists() and path.read_text().count("\n") > 1)
        assert_refused(gr_coop(*command), "another run")
        run.send_signal(ending)
    frames = int(load(path).frames[0]) + 5000
    (resumed,) = json_lines(*command, "--frames", frames)
    fresh = coop.simulate("virtual-mimo", snr_db=9, frames=frames)
    assert counts(load(path)) == counts(fresh)
    assert resumed["bit_errors"] == fresh.bit_errors[0]


def test_files_merge_with_no_frame_twice(tmp_path):
    a, b, c, both = (tmp_path / f"{name}.csv" for name in "abcd")
    for path, seed, frames in (a, 1, 500), (b, 1, 800), (c, 2, 300):
        coop.simulate("virtual-mimo", snr_db=5, seed=seed, frames=frames, out=path)
    for _ in range(2):
        assert gr_coop("merge", a, b, c, a, "--out", both).returncode == 0
    assert load(both).frames.tolist() == [800, 300]
    assert load(a, b, c).curves()[0].frames.tolist() == [1100]


@pytest.fixture(scope="module")
def scheduler():
    with started_scheduler() as (address, _):
        yield address


@contextlib.contextmanager
def started_scheduler():
    port = free_port()
    flags = (
        "--host",
        "127.0.0.1",
        "--port",
        str(port),
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
    )
    with background("distributed.cli.dask_scheduler", *flags) as process:
        yield f"tcp://127.0.0.1:{port}", process


@contextlib.contextmanager
def background(module, *arguments):
    with subprocess.Popen(
        [sys.executable, "-m", module, *arguments], stderr=subprocess.DEVNULL
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@contextlib.contextmanager
def workers(scheduler, count, *more):
    from distributed import Client

    flags = "--host", "127.0.0.1", "--no-nanny", "--no-dashboard", "--nthreads", "1", *more
    flags += "--dashboard-address", "127.0.0.1:0"
    with contextlib.ExitStack() as stack, Client(scheduler, set_as_default=False) as client:
        wait_for(lambda: not client.nthreads())
        started = [
            stack.enter_context(background("distributed.cli.dask_worker", scheduler, *flags))
            for _ in range(count)
        ]
        wait_for(lambda: len(client.nthreads()) == count)
        yield started


def test_dask_takes_plug_ins_to_workers_that_lack_their_files(scheduler, tmp_path):
    shutil.copytree(ROOT / "examples/plugins", tmp_path / "own")
    relay = resolve(SCHEMES["virtual-mimo"].options, {"relay": tmp_path / "own/mu_law.py"})["relay"]
    trial = find_scheme(f"{tmp_path}/own/combining.py").name
    shutil.rmtree(tmp_path / "own")
    with workers(scheduler, 1):
        for scheme, options in ("virtual-mimo", {"relay": relay}), (trial, {}):
            near, far = (
                coop.simulate(scheme, snr_db=6, frames=300, scheduler=where, **options)
                for where in (None, scheduler)
            )
            assert counts(near) == counts(far)


def test_dasks_workers_take_new_weights_under_an_old_name(scheduler):
    weights = {}

    class Failing(coop.Trial):
        frame_bits = 1

        def frame(self, snr_db, random):
            return weights["errors"]

    with workers(scheduler, 1):
        for weights["errors"] in 0, 1:
            found = coop.simulate(Failing, snr_db=0, frames=20, scheduler=scheduler)
            assert found.fer[0] == weights["errors"]


@pytest.mark.slow
def test_dask_gives_the_same_counts_though_a_worker_is_killed(scheduler, tmp_path):
    path = tmp_path / "r.csv"
    with workers(scheduler, 2) as started:
        assert counts(simulate(scheduler=scheduler)) == counts(simulate())
        command = (
            *SIMULATE,
            "--snr-db",
            "5,14",
            "--errors",
            "2500",
            "--out",
            str(path),
            "--scheduler",
            scheduler,
        )
        with subprocess.Popen([*GR_COOP, *command], stdout=subprocess.DEVNULL) as run:
            wait_for(lambda: path.exists() and path.read_text().count("\n") > 1)
            time.sleep(0.05)
            assert run.poll() is None
            started[0].kill()
    assert run.returncode == 0
    stored = load(path).curves()[0]
    assert counts(stored) == counts(coop.simulate("virtual-mimo", snr_db=[5, 14], errors=2500))


def test_a_worker_with_another_version_is_refused(scheduler, tmp_path):
    (tmp_path / "older.py").write_text(
        "from gnuradio import coop\ncoop.coop_python.__version__ = '0.0.1'\n"
    )
    with workers(scheduler, 1, "--preload", str(tmp_path / "older.py")):
        assert_refused(
            gr_coop(*SIMULATE, "--snr-db", 5, "--scheduler", scheduler), "has gr-coop 0.0.1"
        )


def test_a_wait_for_workers_and_a_lost_scheduler_take_a_line_each(tmp_path):
    path = tmp_path / "r.csv"
    with started_scheduler() as (address, process):
        command = *SIMULATE, "--snr-db=5", "--frames=1e9", f"--out={path}", "--scheduler", address
        with subprocess.Popen([*GR_COOP, *command], stderr=subprocess.PIPE, text=True) as run:
            try:
                assert "has no workers" in run.stderr.readline()
                with workers(address, 1):
                    wait_for(lambda: path.read_text().count("\n") > 1)
                    process.kill()
                    (line,) = run.communicate(timeout=120)[1].splitlines()
            finally:
                run.kill()
    assert run.returncode == 1
    assert f"{address} was lost" in line
    assert load(path).frames[0] > 0


def test_points_that_take_turns_keep_their_trials(monkeypatch):
    made = []

    def find(name):
        made.append(name)
        return find_scheme(name)

    points = [result.point for result in simulate(snr_db=12, frames=8)]
    monkeypatch.setattr(chunks, "find_scheme", find)
    with ThreadPoolExecutor(1) as fresh_thread:
        for point in points * 3:
            fresh_thread.submit(chunks.run_chunk, point, 0, 8, chunks.software()).result()
    assert len(made) == len(points) == 2

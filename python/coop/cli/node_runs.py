# SPDX-License-Identifier: GPL-3.0-or-later
"""What `node` and `testbed` share: their flags, and all before and after the nodes run."""

import contextlib
import os
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import click

from ..measuring.dump import Dump
from ..measuring.receivers import prepare_log
from ..payload import STANDARD, Inbox, readable
from ..results import LinkResult
from ..schemes.roles import Status
from ..sweep.measured import Ledger, measured_row, open_ledger
from ..testbed.config import Node, Testbed, read_testbed
from ..testbed.hosts import virtualize
from ..testbed.limits import explain_limits, explain_mismatches
from ..testbed.node import Job
from ..testbed.points import measured_nodes, point_of
from ..testbed.preflight import require_runnable
from ..testbed.summary import summarize
from ..traffic.endpoints import Endpoint
from .gui import open_window
from .measuring_flags import check_apart, check_dump, dump_option, measuring_options, with_row
from .output import FellShort
from .payload_flags import (
    DEFAULT_FRAMES,
    check_endpoints,
    check_input,
    check_output,
    check_repeat,
    payload_options,
    report_link,
)
from .scheme_commands import Number, json_flag
from .status_view import live_status, print_status


def node_options(function: Callable[..., None]) -> Any:
    """Adds the flags that `node` and `testbed` share to a command's `function`."""
    for option in (
        json_flag,
        click.option(
            "--gui",
            is_flag=True,
            help="Shows each receiving node's spectrum, symbols and channel in a window, with the "
            "error rate.",
        ),
        dump_option,
        measuring_options,
        click.option(
            "--waveform",
            metavar="NAME|FILE.py:Class",
            help="Replaces the waveform in the testbed file. Your own is for a testbed without a "
            "source.",
        ),
        click.option(
            "--modulation",
            metavar="NAME",
            help="Replaces the modulation in the testbed file. In virtual-mimo, auto adapts the "
            "rate to the channel.",
        ),
        click.option(
            "--retransmit", is_flag=True, help="Makes the source send failed frames again."
        ),
        click.option(
            "--seed",
            type=Number(0, 2**63 - 1),
            help="Sets the seed of the virtual radios' random numbers. It needs --virtual.",
        ),
        click.option(
            "--snr-db",
            type=Number(-100.0, 150.0),
            help="Sets the signal-to-noise ratio in dB between virtual radios. It needs --virtual.",
        ),
        click.option(
            "--paced",
            is_flag=True,
            help="Runs virtual radios in real time, so that a slow host loses samples as with "
            "real radios. It needs --virtual.",
        ),
        click.option(
            "--virtual",
            is_flag=True,
            help="Replaces each radio by a simulated one, so that no hardware is needed and "
            "nothing is transmitted.",
        ),
        click.option(
            "--option",
            "options",
            metavar="NAME=VALUE",
            multiple=True,
            help="Sets one of the scheme's options, in place of the testbed file's value. It may "
            "be repeated.",
        ),
        click.option(
            "--record",
            type=Path,
            metavar="DIR",
            help="Records each node's received samples in this folder, in the Signal Metadata "
            "Format (SigMF).",
        ),
        click.option(
            "--seconds", type=Number(0.0, 1e9), help="Ends the run after this many seconds."
        ),
        payload_options,
    ):
        function = option(function)
    return function


@dataclass(frozen=True)
class Flags:
    """The values of the flags that `node` and `testbed` share. `file` is the testbed file."""

    file: Path
    source: Path | None
    target: Path | None
    frames: int | None
    repeat: int | None
    seconds: float | None
    record: Path | None
    options: tuple[str, ...]
    virtual: bool
    paced: bool
    snr_db: float | None
    seed: int | None
    as_json: bool
    out: Path | None = None
    label: str = ""
    log: Path | None = None
    gui: bool = False
    retransmit: bool = False
    modulation: str | None = None
    waveform: str | None = None
    dump: Path | None = None
    ingress: Endpoint | None = None
    egress: Endpoint | None = None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Flags":
        """Returns the flags from the values `given` by click, with endpoints apart from files."""
        values = dict(given)
        check_endpoints(given["source"], given["target"], bool(given["frames"] or given["repeat"]))
        for file, endpoint in ("source", "ingress"), ("target", "egress"):
            if isinstance(given[file], Endpoint):
                values |= {file: None, endpoint: given[file]}
        return cls(**values)

    def testbed(self, any_port: bool) -> Testbed:
        """Checks the flags, and returns the file's testbed with their changes.

        With `any_port`, a virtual testbed replaces ports that are taken by free ones.
        """
        check_input(self.source, self.frames, self.repeat)
        check_output(self.target, self.as_json)
        check_apart(self.out, self.source, self.target)
        if self.source and self.seconds is not None:
            raise click.UsageError("give --input or --seconds, not both")
        pairs = [text.partition("=") for text in self.options]
        options = {name.strip().replace("-", "_"): value for name, _, value in pairs}
        options |= {"retransmit": "on"} if self.retransmit else {}
        options |= {"modulation": self.modulation} if self.modulation else {}
        options |= {"waveform": self.waveform} if self.waveform else {}
        traffic = next((end.kind for end in (self.ingress, self.egress) if end), "")
        testbed = read_testbed(self.file, options, traffic)
        check_repeat(self.repeat, testbed.options)
        check_dump(self.dump, testbed.scheme, True, self.file, self.source, self.target, self.out)
        # Packets come and go by the wall's clock.
        paced = self.paced or (self.virtual and traffic)
        air = {"pacing": "paced" if paced else None, "snr_db": self.snr_db, "seed": self.seed}
        changes = {name: value for name, value in air.items() if value is not None}
        if changes and not self.virtual:
            raise click.UsageError("--paced, --snr-db and --seed need --virtual")
        return virtualize(testbed, changes, any_port) if self.virtual else testbed


@dataclass
class Session:
    """The `job` of a run, and the function `show` to call with its nodes' latest statuses."""

    job: Job
    show: Callable[[Mapping[str, Status]], None]


class Watcher:
    """Keeps each node's last status, and passes what it receives to the function `window`."""

    def __init__(self, window: Callable[[str, Status, Status], None] | None) -> None:
        self.statuses: dict[str, Status] = {}
        self._window = window
        self._told: set[str] = set()

    def update(self, latest: Mapping[str, Status]) -> None:
        """Takes the `latest` statuses by node name, and warns once of each mismatch."""
        for name, status in latest.items():
            self.statuses[name] = {key: value for key, value in status.items() if key != "view"}
            if self._window and "view" in status:
                self._window(name, status["view"], status)
        for sentence in set(explain_mismatches(self.statuses)) - self._told:
            self._told.add(sentence)
            warnings.warn(sentence, stacklevel=1)

    def conclude(self) -> LinkResult:
        """Warns of whatever limited the nodes, and returns the result of the run."""
        for sentence in explain_limits(self.statuses):
            warnings.warn(sentence, stacklevel=1)
        return summarize(self.statuses)


@contextlib.contextmanager
def prepared(flags: Flags, testbed: Testbed, nodes: list[Node]) -> Iterator[tuple[Ledger, Watcher]]:
    """Checks `flags` against the local `nodes`, and yields a `Ledger` and a `Watcher`."""
    _check_roles(flags, testbed, nodes)
    require_runnable(testbed)
    with contextlib.ExitStack() as stack:
        ledger = stack.enter_context(open_ledger(flags.out))
        if flags.out:
            ledger.check(point_of(testbed, flags.label))
        if flags.log:
            prepare_log(flags.log, [node.name for node in nodes if node.receive])
        yield (
            ledger,
            Watcher(stack.enter_context(open_window(testbed, nodes)) if flags.gui else None),
        )


@contextlib.contextmanager
def session(flags: Flags, testbed: Testbed, nodes: list[Node]) -> Iterator[Session]:
    """Opens the files for a run of `nodes`, and yields its `Session`.

    At the end, also after Ctrl-C, it keeps what arrived and prints the result.
    """
    with contextlib.ExitStack() as stack:
        ledger, watcher = stack.enter_context(prepared(flags, testbed, nodes))
        statuses, repeat = watcher.statuses, flags.repeat or 1
        source = stack.enter_context(readable(flags.source, repeat > 1)) if flags.source else None
        inbox = stack.enter_context(Inbox(flags.target)) if flags.target else None
        if flags.record:
            _prepare_folder(flags.record, [node for node in nodes if node.receive])
        frames = flags.frames or (DEFAULT_FRAMES if flags.seconds is None else None)
        scratch = inbox.scratch if inbox else None
        job = Job(source, repeat, frames, scratch, flags.record, flags.target == STANDARD)
        job = replace(job, measure=flags.out is not None, log=flags.log, view=flags.gui)
        job = replace(job, ingress=flags.ingress, egress=flags.egress)
        dumping = stack.enter_context(contextlib.ExitStack())
        if flags.dump:
            job = replace(job, spool=dumping.enter_context(Dump(flags.dump)).folder)

        def report(all_came: bool) -> None:
            dumping.close()
            result = watcher.conclude()
            if flags.out:
                test_frames = not flags.source and any(
                    "frames_sent" in s for s in statuses.values()
                )
                measured = point_of(testbed, flags.label), measured_nodes(testbed, statuses)
                row = measured_row(*measured, result if all_came else None, test_frames)
                ledger.add(row)
                result = with_row(result, row)
            report_link(
                result,
                inbox,
                flags.as_json,
                flags.target,
                lambda: print_status(statuses),
                bool(source),
            )

        try:
            with live_status(flags.as_json) as display:

                def show(latest: Mapping[str, Status]) -> None:
                    watcher.update(latest)
                    display(statuses)
                    if inbox:
                        inbox.advance(max(s.get("contiguous", 0) for s in statuses.values()))

                yield Session(job, show)
        except KeyboardInterrupt:
            if any(
                status.get("bursts") or status.get("bursts_sent") for status in statuses.values()
            ):
                with contextlib.suppress(FellShort):
                    report(all_came=False)
                if inbox and inbox.partial:
                    click.echo(f"gr_coop: what arrived is in {inbox.partial}", err=True)
            raise
        report(all_came=True)


def _check_roles(flags: Flags, testbed: Testbed, nodes: list[Node]) -> None:
    roles = [testbed.role(node) for node in nodes]
    here = ", ".join(node.name for node in nodes)
    sends, gets = any(r.sends_payload for r in roles), any(r.gets_payload for r in roles)
    if (flags.source or flags.ingress or flags.frames) and not sends:
        raise click.UsageError(
            f"--input and --frames are for the source, and only {here} runs here"
        )
    if (flags.target or flags.egress) and not gets:
        raise click.UsageError(f"--output is for the destination, and only {here} runs here")
    if (flags.target or flags.egress) and sends and not (flags.source or flags.ingress):
        raise click.UsageError("--output needs --input")
    for name, file in ("--out", flags.out), ("--dump", flags.dump):
        if file and not gets:
            raise click.UsageError(f"{name} is for the destination, and only {here} runs here")
    for name, folder in ("--record", flags.record), ("--log", flags.log):
        if folder and not any(role.receives for role in roles):
            raise click.UsageError(f"{name} is for nodes that receive, and only {here} runs here")
    for node in nodes:
        testbed.require_tuning(node)


def _prepare_folder(folder: Path, nodes: list[Node]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise OSError(error.errno, f"cannot record in {folder}: {error.strerror}") from None
    if not os.access(folder, os.W_OK):
        raise click.UsageError(f"cannot record in {folder}: it is read-only")
    for node in nodes:
        if taken := next(folder.glob(f"{node.name}.sigmf-*"), None):
            raise click.UsageError(f"{taken} exists: record in another folder")

# SPDX-License-Identifier: GPL-3.0-or-later
"""What a run is to send, keep and measure."""

import contextlib
import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..files.output import prepare_folder
from ..files.transfer import STANDARD, Inbox, readable
from ..measuring.dump import Dump
from ..measuring.log import claimed_logs
from ..schemes.topology import Role
from ..traffic.endpoints import Endpoint

DEFAULT_FRAMES = 8000


@dataclass(frozen=True)
class Job:
    """The flags of a run that are not part of its experiments. Each node takes those for its role.

    The source sends `source` `repeat` times, or else `frames` random frames, or those without end.
    """

    source: Path | Endpoint | None = None
    target: Path | Endpoint | None = None
    repeat: int | None = None
    frames: int | None = None
    errors: int | None = None
    seconds: float | None = None
    out: Path | None = None
    log: Path | None = None  #: a folder
    record: Path | None = None  #: a folder
    dump: Path | None = None  #: a file, and once the job is opened the folder of its spools
    view: bool = False  #: whether statuses have "view", with arrays for a window
    measure: bool = False  #: whether statuses have "measured", from which a row is made

    captures: bool = False  #: whether the target is a capture of whatever is on the air
    streamed: bool = False  #: whether the target's bytes are passed on as they come
    setting: str = ""  #: that tells this point of a sweep from the others in the log
    seed: int = 0  #: of the random frames

    @property
    def traffic(self) -> str:
        """`udp` or `tun` if the payload is packets, and otherwise empty."""
        return next((e.kind for e in (self.source, self.target) if isinstance(e, Endpoint)), "")

    @property
    def results(self) -> str:
        """A name for the results file, by which a log knows the sweep that may add to it."""
        if not self.out or self.is_one_run:
            return ""
        return hashlib.sha256(bytes(self.out.resolve())).hexdigest()[:12]

    @property
    def is_one_run(self) -> bool:
        """Whether it moves or keeps data, for which stored counts are no substitute."""
        return bool(self.source or self.target or self.record or self.dump)

    def check(self, points: int, nodes: Sequence[tuple[str, Role]]) -> None:
        """Raises `ValueError` unless it suits a sweep of `points`, on these named `nodes`."""
        source, target = self.source, self.target
        kinds = {getattr(end, "kind", "file") for end in (source, target) if end}
        payloads = {end.resolve() for end in (source, target) if isinstance(end, Path)}
        out, dump = (path and path.resolve() for path in (self.out, self.dump))
        sends = any(role.sends_payload for _, role in nodes)
        gets = any(role.gets_payload for _, role in nodes)
        receives = any(role.receives for _, role in nodes)
        only = f"and only {', '.join(name for name, _ in nodes)} runs here"
        for wrong, problem in (
            (
                self.captures and (source or self.traffic),
                "a capture takes no --input, and its --output is FILE.pcap or -",
            ),
            (len(kinds) > 1, "--input and --output must both be files, udp:// or tun://"),
            (self.traffic and source == target, f"{source} cannot be both --input and --output"),
            (
                self.traffic and (self.frames or self.repeat),
                "--frames and --repeat do not go with udp:// or tun://",
            ),
            (source and self.frames, "give --input or --frames, not both"),
            (self.repeat and not source, "--repeat needs --input"),
            (
                isinstance(source, Path) and self.seconds is not None,
                "give --input or --seconds, not both",
            ),
            (out in payloads, f"{self.out} cannot be both --out and the payload's file"),
            (
                dump and dump in {out, *payloads},
                f"{self.dump} is in use for something else: choose another --dump",
            ),
            (
                self.is_one_run and (points > 1 or self.errors),
                "each of --input, --output, --record and --dump takes one run, at one SNR and "
                "without --errors",
            ),
            (
                (source or self.frames) and not sends,
                f"--input and --frames are for the source, {only}",
            ),
            (target and not gets, f"--output is for the destination, {only}"),
            (target and sends and not (source or self.captures), "--output needs --input"),
            (out and not gets, f"--out is for the destination, {only}"),
            (dump and not gets, f"--dump is for the destination, {only}"),
            (self.record and not receives, f"--record is for nodes that receive, {only}"),
            (self.log and not receives, f"--log is for nodes that receive, {only}"),
        ):
            if wrong:
                raise ValueError(problem)

    @contextlib.contextmanager
    def opened(
        self, receivers: Sequence[str], rereads: bool
    ) -> Iterator[tuple["Job", Inbox | None]]:
        """Opens its files for the nodes named `receivers`, and yields the job that those then get.

        With `rereads`, a pipe is copied first. The `Inbox` holds the file that is received.
        """
        job, inbox = self, None
        with contextlib.ExitStack() as stack:
            if self.log:
                stack.enter_context(claimed_logs(self.log, receivers, self.results))
            if isinstance(self.source, Path):
                source = readable(self.source, rereads or (self.repeat or 1) > 1)
                job = replace(job, source=stack.enter_context(source))
            if isinstance(self.target, Path):
                inbox = stack.enter_context(Inbox(self.target))
                job = replace(job, target=inbox.scratch, streamed=self.target == STANDARD)
            if self.record:
                _prepare_record(self.record, receivers)
            if self.dump:
                job = replace(job, dump=stack.enter_context(Dump(self.dump)).folder)
            yield job, inbox


def _prepare_record(folder: Path, nodes: Sequence[str]) -> None:
    prepare_folder(folder, "record")
    for node in nodes:
        if taken := next(folder.glob(f"{node}.sigmf-*"), None):
            raise ValueError(f"{taken} exists: record in another folder")

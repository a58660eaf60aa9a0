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

    Each user sends its one of `sources` `repeat` times, or else its share of `frames` random
    frames, or those without end. The destination has one of `targets` for each user.
    """

    sources: Sequence[Path | Endpoint] = ()
    targets: Sequence[Path | Endpoint] = ()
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
    streamed: Path | None = None  #: the target whose bytes are passed on as they come
    setting: str = ""  #: that tells this point of a sweep from the others in the log
    seed: int = 0  #: of the random frames

    @property
    def source(self) -> Path | Endpoint | None:
        """The first of `sources`, all of which are of one kind."""
        return next(iter(self.sources), None)

    @property
    def target(self) -> Path | Endpoint | None:
        """The first of `targets`."""
        return next(iter(self.targets), None)

    def shares(self, senders: int) -> list["Job"]:
        """Returns the job of each of so many `senders`."""
        return [
            replace(
                self,
                sources=self.sources[place : place + 1],
                frames=self.frames and max((self.frames + senders - 1 - place) // senders, 1),
            )
            for place in range(senders)
        ]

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

    def check(self, points: int, nodes: Sequence[tuple[str, Role]], users: int = 1) -> None:
        """Raises `ValueError` unless it suits a sweep of `points`, on these named `nodes`.

        The link has so many `users`, here and elsewhere.
        """
        source, target, ends = self.source, self.target, (*self.sources, *self.targets)
        kinds = {getattr(end, "kind", "file") for end in ends}
        payloads = {end.resolve() for end in ends if isinstance(end, Path)}
        targets = {end.resolve() if isinstance(end, Path) else end for end in self.targets}
        out, dump = (path and path.resolve() for path in (self.out, self.dump))
        sends = sum(role.sends_payload for _, role in nodes)
        gets = any(role.gets_payload for _, role in nodes)
        receives = any(role.receives for _, role in nodes)
        only = f"and only {', '.join(name for name, _ in nodes)} runs here"
        for wrong, problem in (
            (
                self.captures and (source or self.traffic),
                "a capture takes no --input, and its --output is FILE.pcap or -",
            ),
            (len(kinds) > 1, "--input and --output must both be files, udp:// or tun://"),
            (
                self.traffic and len(set(ends)) < len(ends),
                f"{max(ends, key=ends.count, default='')} cannot be both --input and --output, "
                "or serve two users",
            ),
            (len(targets) < len(self.targets), "each user needs an --output of its own"),
            (self.sources.count(STANDARD) > 1, "only one --input can be standard input"),
            (self.traffic == "tun" and users > 1, "tun:// is for one source: use udp:// for users"),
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
            (
                source and len(self.sources) != sends,
                f"give --input once for each source that runs here, which is {sends}",
            ),
            (
                target and len(self.targets) != users,
                f"give --output once for each user, which is {users}",
            ),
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
    ) -> Iterator[tuple["Job", list[Inbox]]]:
        """Opens its files for the nodes named `receivers`, and yields the job that those then get.

        With `rereads`, a pipe is copied first. Each `Inbox` holds a file that is received.
        """
        job, inboxes = self, []
        with contextlib.ExitStack() as stack:
            if self.log:
                stack.enter_context(claimed_logs(self.log, receivers, self.results))
            if files := [end for end in self.sources if isinstance(end, Path)]:
                copied = rereads or (self.repeat or 1) > 1
                sources = [stack.enter_context(readable(file, copied)) for file in files]
                job = replace(job, sources=sources)
            for file in (end for end in self.targets if isinstance(end, Path)):
                inboxes.append(stack.enter_context(Inbox(file)))
                streamed = inboxes[-1].scratch if file == STANDARD else job.streamed
                job = replace(job, targets=[each.scratch for each in inboxes], streamed=streamed)
            if self.record:
                _prepare_record(self.record, receivers)
            if self.dump:
                job = replace(job, dump=stack.enter_context(Dump(self.dump)).folder)
            yield job, inboxes


def _prepare_record(folder: Path, nodes: Sequence[str]) -> None:
    prepare_folder(folder, "record")
    for node in nodes:
        if taken := next(folder.glob(f"{node}.sigmf-*"), None):
            raise ValueError(f"{taken} exists: record in another folder")

# SPDX-License-Identifier: GPL-3.0-or-later
"""The flags that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ..options import parse_number
from ..sweep.engine import LIMITS
from ..sweep.grid import Levels
from ..traffic.endpoints import Endpoint, parse_place

Decorator = Callable[[Any], Any]


class Number(click.ParamType):
    """The type of a flag whose value is a number from `low` to `high`, and whole if they are.

    `1e6` and `1M` are whole numbers. The flag's name tells the unit: `--sample-rate` takes
    `1 MS/s`, and `--snr-db` takes `20dB`.
    """

    def __init__(self, low: float, high: float) -> None:
        self.name = "N" if isinstance(low, int) else "X"
        self._limits = low, high

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        """Returns `value` as a checked number, in the unit of the flag `param`."""
        name = param.opts[0].lstrip("-") if param else "value"
        return parse_number(name, value, *self._limits)


class Place(click.ParamType):
    """The type of `--input` and `--output`: a file, `udp://HOST:PORT` or `tun://NAME`."""

    name = "FILE"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> Path | Endpoint:
        """Returns the path or endpoint that the text `value` names."""
        return parse_place(value) if isinstance(value, str) else value


def together(*flags: Decorator) -> Decorator:
    """Returns a decorator that adds all of `flags`, in this order."""

    def add(function: Any) -> Any:
        for flag in reversed(flags):
            function = flag(function)
        return function

    return add


def number(name: str, text: str, **more: Any) -> Decorator:
    """Returns the flag for one of the numbers that steer a sweep, with the help `text`."""
    return click.option(
        f"--{name.replace('_', '-')}", type=Number(*LIMITS[name]), help=text, **more
    )


def levels(snr_help: str) -> Decorator:
    """Returns `--snr-db` with this help, and `--ebn0-db`."""
    return together(
        click.option(
            "--snr-db",
            metavar="LIST",
            multiple=True,
            help=f"{snr_help} It takes a list such as 10,12.5, or a range such as 0:20:2 "
            "(first:last:step).",
        ),
        click.option(
            "--ebn0-db", metavar="LIST", multiple=True, help="Eb/N0 in dB, in place of --snr-db."
        ),
    )


def levels_of(snr_db: tuple[str, ...], ebn0_db: tuple[str, ...]) -> Levels | None:
    """Returns the levels in the values of those two flags, if there are any."""
    return Levels.of(snr_db or None, ebn0_db or None) if snr_db or ebn0_db else None


def stops(usual_frames: int, errors_help: str = "") -> Decorator:
    """Returns `--frames`, `--errors` and `--seconds`."""
    return together(
        number(
            "frames",
            f"The frames of each point.  [default: {usual_frames}; 1e6 with --errors; no limit "
            "with --seconds]",
        ),
        number("errors", f"End a point early at this many frame errors{errors_help}."),
        number("seconds", "End a point after this many seconds."),
    )


json_flag = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object on each line, and nothing else."
)
one_seed = number("seed", "The seed of all random numbers.", default=0, show_default=True)
seeds = number(
    "seed",
    "The seed of the random numbers. Repeat it to add up the counts of several.  [default: 0]",
    multiple=True,
)
results = together(
    click.option(
        "--out",
        type=Path,
        metavar="FILE.csv",
        help="Add the counts to this results file, and resume from those in it.",
    ),
    click.option(
        "--label", default="", metavar="TEXT", help="The name of these results' curves in plots."
    ),
    click.option(
        "--target-fer",
        type=Number(1e-15, 1.0),
        help="Also print the level at which each curve falls to this FER.",
    ),
    click.option(
        "--target-ber",
        type=Number(1e-15, 1.0),
        help="Also print the level at which each curve falls to this BER.",
    ),
    click.option(
        "--dump",
        type=Path,
        metavar="FILE.npz",
        help="Write the detector's samples, channels and decisions to this file (virtual-mimo).",
    ),
    json_flag,
)
log = click.option(
    "--log",
    type=Path,
    metavar="DIR",
    help="Write each receiving node's record of every burst into this folder.",
)
payload = together(
    click.option(
        "--input",
        "sources",
        type=Place(),
        multiple=True,
        help="The file to send in place of random frames, or - for standard input. With "
        "udp://HOST:PORT or tun://NAME, the packets that arrive there. Repeat it for each user.",
    ),
    click.option(
        "--output",
        "targets",
        type=Place(),
        multiple=True,
        help="Where the file goes once it has arrived whole, or - for standard output. Packets "
        "go to udp://HOST:PORT or tun://NAME. With --waveform wifi it is a pcap file. Repeat it "
        "for each user.",
    ),
    number("repeat", "Send the file this many times, so that later copies fill the gaps."),
)

# SPDX-License-Identifier: GPL-3.0-or-later
"""Sends a picture through the virtual-MIMO loopback, with the relay and without, at one rate."""

import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ..schemes import SCHEMES
from ..sweep.outcome import LinkResult
from .air import LoopbackChannel
from .job import Job
from .loopback import Link

Picture = NDArray[np.uint8]

#: Both send 8 bits a symbol. Without a relay, Alamouti's code is the best use of two antennas.
_WAYS = {
    "Destination alone": {"transmit": "alamouti", "modulation": "256qam"},
    "With the relay": {"modulation": "16qam", "relay": "tsvq"},
}


@dataclass(frozen=True)
class Reception:
    """The `picture` that arrived at the receiver named `label`, and that link's `result`."""

    label: str
    picture: Picture
    result: LinkResult


def landscape(height: int = 240, width: int = 320) -> Picture:
    """Returns a red-green-blue picture of a sunset over hills, `height` by `width` pixels."""
    down, across = np.meshgrid(
        np.linspace(0, 1, height), np.linspace(0, width / height, width), indexing="ij"
    )
    shade = np.clip(down / 0.7, 0, 1)[..., None]
    picture = (1 - shade) * np.array([110, 160, 230]) + shade * np.array([255, 205, 140])
    picture[np.hypot(across - 0.9, down - 0.42) < 0.14] = 255, 245, 200
    for n, colour in enumerate([(170, 150, 185), (120, 150, 150), (95, 160, 105)]):
        ridge = 0.56 + 0.13 * n + 0.06 * np.sin((5 - n) * across + 2 * n)
        picture[down > ridge + 0.015 * np.sin(17 * across + n)] = colour
    return np.asarray(picture, dtype=np.uint8)


def send(picture: Picture, snr_db: float, seed: int) -> list[Reception]:
    """Sends `picture` without the relay and with it, at a signal-to-noise ratio of `snr_db` dB.

    Both runs have the same fading, drawn from `seed`. Bytes that are lost stay black.
    """
    receptions = []
    with tempfile.TemporaryDirectory(prefix="gr_coop-") as folder:
        sent, received = Path(folder, "sent"), Path(folder, "received")
        picture.tofile(sent)
        for label, options in _WAYS.items():
            link = Link(SCHEMES["virtual-mimo"], options, LoopbackChannel(snr_db, seed=seed))
            result = link.run(Job([sent], [received]))
            arrived = np.fromfile(received, np.uint8).reshape(picture.shape)
            receptions.append(Reception(label, arrived, result))
    return receptions


def draw(picture: Picture, receptions: list[Reception], snr_db: float, path: Path) -> None:
    """Writes a PNG file to `path` with `picture` beside its `receptions` at `snr_db` dB."""
    figure = Figure(figsize=(10.5, 3.9), dpi=110, constrained_layout=True)
    FigureCanvasAgg(figure)
    panels = [("Sent\n ", picture)]
    panels += [(f"{r.label}\n{r.result.fer:.1%} of frames lost", r.picture) for r in receptions]
    for axes, (title, shown) in zip(figure.subplots(1, len(panels)), panels, strict=True):
        axes.imshow(shown, interpolation="nearest")
        axes.set_title(title)
        axes.set_axis_off()
    figure.supxlabel(
        f"Rayleigh fading at {snr_db:g} dB SNR, at the same bit rate. Lost frames are black.\n"
        "Alone: 256QAM in Alamouti's code. With the relay: two 16QAM streams, and 7 bits a sample "
        "on the conference link.",
        fontsize=10,
    )
    figure.savefig(path, format="png")

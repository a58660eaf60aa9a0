# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop demo"""

from pathlib import Path

import click

from ..files.output import OutputFile
from .flags import Number, json_flag, one_seed
from .output import print_json, print_table


@click.command("demo")
@click.option(
    "--output",
    type=Path,
    metavar="FILE.png",
    default="gr_coop_demo.png",
    show_default=True,
    help="Names the picture file to write.",
)
@click.option(
    "--snr-db",
    type=Number(-100.0, 150.0),
    default=20.0,
    show_default=True,
    help="Sets the mean signal-to-noise ratio in dB.",
)
@one_seed
@json_flag
def command(output: Path, snr_db: float, seed: int, as_json: bool) -> None:
    """Send a picture through the virtual-MIMO link, with the relay and without."""
    from ..running import demo

    with OutputFile(output) as file:
        picture = demo.landscape()
        receptions = demo.send(picture, snr_db, seed)
        demo.draw(picture, receptions, snr_db, file.scratch)
        file.commit()

    if as_json:
        for reception in receptions:
            print_json(
                {"receiver": reception.label, "picture": str(output)} | reception.result.to_json()
            )
        return
    print_table(
        ["receiver", "frames", "lost", "FER"],
        [
            [r.label, f"{r.result.frames:,}", f"{r.result.frame_errors:,}", f"{r.result.fer:.1%}"]
            for r in receptions
        ],
        title=f"A picture in Rayleigh fading at {snr_db:g} dB SNR. Alone it goes as 256QAM in "
        "Alamouti's code, and with the relay as two 16QAM streams, at the same bit rate:",
    )
    print(f"\nSee both in {output}")

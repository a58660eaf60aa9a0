# SPDX-License-Identifier: GPL-3.0-or-later
"""./run figures [NAME]...: makes the manual's diagrams and curves again, in docs/images."""

import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from diagrams import DIAGRAMS
from gnuradio.coop.studies.study import read_study
from PIL import Image

ROOT = Path(__file__).parents[2]
IMAGES = ROOT / "docs/images"
_MOVING = "--speed-kmh 200 --timing-offset 40"

#: For each scheme: the flags that its curves share, and each curve's label and own flags.
CURVES = {
    "virtual-mimo": (
        "--snr-db 10:28:3 --frames 60000 --errors 500",
        {
            "Two-antenna receiver": "--modulation 16qam --relay ideal",
            "Relay with 7 bits": "--modulation 16qam --relay-bits 7",
            "Relay with 5 bits": "--modulation 16qam --relay-bits 5",
            "No relay: Alamouti, 256QAM": "--modulation 256qam --transmit alamouti",
        },
    ),
    "alamouti": (
        "--conventions paper --snr-db 4:20:4 --frames 40000 --errors 2000",
        {
            "Offsets known": "--estimator known",
            "Offsets known to 3%": "--estimator known --offset-errors 0.03,0.03",
            "Offsets from joint-ml": "--estimator joint-ml",
            "Offsets ignored": "--estimator none",
        },
    ),
    "quantize-forward": (
        "--conventions paper --ebn0-db 0:8:2 --frames 15000 --errors 400",
        {
            "Channels known": "--receiver reference",
            "Estimated by EM": "--receiver em",
            "Estimated from pilots": "--receiver pilot",
            "No relay": "--relay none",
        },
    ),
    "af-scfde": (
        "--snr-db 12:20:2 --modulation 16qam --frames 1500 --errors 150",
        {
            "No offsets, soft": "",
            **{
                f"200 km/h and late, {name}": f"{_MOVING} --receiver {name}"
                for name in ("soft", "joint", "plain")
            },
        },
    ),
    "cluster-mimo": (
        "--conventions paper --snr-db -4:6:2 --frames 4000 --errors 300",
        {
            "3 senders, 3 receivers": "",
            "3 senders, 3 receivers that vote": "--combining vote",
            "1 sender, 3 receivers": "--senders 1",
            "Single link": "--senders 1 --receivers 1",
        },
    ),
}


def _gr_coop(folder: str, command: str) -> None:
    words = [sys.executable, "-m", "gnuradio.coop", *shlex.split(command)]
    subprocess.run(words, cwd=folder, check=True, stdout=subprocess.DEVNULL)


def _keep_small(source: Path, name: str) -> None:
    picture = Image.open(source).convert("RGB")
    picture.quantize(64, dither=Image.Dither.NONE).save(IMAGES / f"{name}.png", optimize=True)


def _curve(scheme: str, folder: str) -> None:
    shared, curves = CURVES[scheme]
    for label, own in curves.items():
        _gr_coop(folder, f"simulate {scheme} {shared} {own} --label '{label}' --out {scheme}.csv")
    metric = "ber" if scheme == "alamouti" else "fer"
    _gr_coop(folder, f"plot {scheme}.csv --metric {metric} --legend labels -o out.png")
    _keep_small(Path(folder, "out.png"), f"{scheme}-curve")


def _tutorial_figure(folder: str) -> None:
    """Run the commands of the tutorial that ends in this figure."""
    Path(folder, "examples").symlink_to(ROOT / "examples")
    for line in (ROOT / "docs/tutorials/curve-to-radios.md").read_text("utf-8").splitlines():
        if line.startswith("./run "):
            _gr_coop(folder, line.removeprefix("./run ").replace("air.pdf", "air.png"))
    _keep_small(Path(folder, "air.png"), "air")


def _study_figure(file: Path, folder: str) -> None:
    study = read_study(file)
    _gr_coop(folder, f"reproduce '{file}' --out .")
    axes = f"--metric {study.metric} --x {study.x}"
    _gr_coop(folder, f"plot results.csv {axes} --legend labels -o out.png")
    _keep_small(Path(folder, "out.png"), file.stem)


def main(names: list[str]) -> None:
    """Make what is named: `diagrams`, `tutorial`, a scheme or an example's study, or else all."""
    studies = {file.stem: file for file in ROOT.glob("examples/studies/*.toml")}
    known = ["diagrams", "tutorial", *CURVES, *studies]
    if unknown := set(names) - set(known):
        sys.exit(f"run: figures takes {', '.join(known)}, not {', '.join(sorted(unknown))}")
    for name in names or known:
        print(f"run: making {name}", file=sys.stderr)
        with tempfile.TemporaryDirectory(prefix="gr_coop-") as folder:
            if name == "diagrams":
                for each, draw in DIAGRAMS.items():
                    (IMAGES / f"{each}.svg").write_text(draw().svg(), "utf-8")
            elif name == "tutorial":
                _tutorial_figure(folder)
            elif name in studies:
                _study_figure(studies[name], folder)
            else:
                _curve(name, folder)


if __name__ == "__main__":
    main(sys.argv[1:])

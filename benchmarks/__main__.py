# SPDX-License-Identifier: GPL-3.0-or-later
"""./run bench"""

from collections.abc import Iterable
from typing import Any

import click
from gnuradio import coop
from gnuradio.coop.cli.output import print_json, print_table
from gnuradio.coop.schemes import SCHEMES

from .growth import growth, soak
from .realtime import TESTBEDS, hold
from .table import GROUPS, HEADER, cells, measure


def show(results: Iterable[dict[str, Any]], as_json: bool) -> None:
    rows, header = [], []
    for result in results:
        if as_json:
            print_json(result)
        header = [name.replace("_", " ") for name in result]
        rows.append([f"{v:.3g}" if isinstance(v, float) else str(v) for v in result.values()])
    if not as_json:
        print_table(header, rows)


@click.command()
@click.argument("groups", nargs=-1, type=click.Choice(GROUPS))
@click.option(
    "--simd", type=click.Choice(coop.dsp.simd_targets()), help="Instead of the fastest and AVX2."
)
@click.option(
    "--rounds",
    type=click.IntRange(1),
    default=1,
    help="Take the best of so many, for a busy machine.",
)
@click.option("--growth", "grow", is_flag=True, help="Instead, show how time and memory grow.")
@click.option("--soak", "soaking", is_flag=True, help="Instead, run all loopbacks for --seconds.")
@click.option(
    "--paced", type=float, multiple=True, metavar="RATE", help="Instead, run testbeds at this rate."
)
@click.option(
    "--scheme",
    type=click.Choice(TESTBEDS),
    multiple=True,
    help="For those two; all by default.",
)
@click.option(
    "--seconds",
    type=click.FloatRange(4),
    default=60.0,
    show_default=True,
    help="Of each paced run, or of the soak.",
)
@click.option("--gap-ms", default=0.0, help="The longest silence after a paced virtual-MIMO burst.")
@click.option("--json", "as_json", is_flag=True)
def main(
    groups: tuple[str, ...],
    simd: str | None,
    rounds: int,
    grow: bool,
    soaking: bool,
    paced: tuple[float, ...],
    scheme: tuple[str, ...],
    seconds: float,
    gap_ms: float,
    as_json: bool,
) -> None:
    """Measure our speed beside that of peers, on one core's CPU time.

    The exit status is 1 if our output was worse than a peer's.
    """
    schemes = scheme or (tuple(SCHEMES) if soaking else TESTBEDS)
    if soaking and not set(schemes) <= set(SCHEMES):
        raise click.UsageError("--soak takes the names of schemes")
    if grow or soaking or paced:
        others = (hold(name, rate, seconds, gap_ms) for name in schemes for rate in paced)
        show(growth() if grow else soak(schemes, seconds) if soaking else others, as_json)
        return
    usual = [coop.dsp.simd_target(), *{"avx2"} & set(coop.dsp.simd_targets())]
    sound = True
    for target in [simd] if simd else dict.fromkeys(usual):
        coop.dsp.set_simd_target(target)
        results = list(measure(groups or GROUPS, rounds))
        sound &= all(result["output_ok"] for result in results)
        if as_json:
            show(results, as_json)
        else:
            print_table(HEADER, map(cells, results), title=f"SIMD target: {target}")
    raise SystemExit(0 if sound else 1)


if __name__ == "__main__":
    main(prog_name="./run bench")

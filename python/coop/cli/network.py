# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop network"""

from typing import Any

import click

from ..schemes.cluster_mimo.options import OPTIONS
from .flags import Number, json_flag, one_seed
from .output import print_json, print_table
from .scheme_commands import flag

_COLUMNS = {
    "delivered": ("delivered", ","),
    "given up": ("given_up", ","),
    "bit/s": ("bits_per_second", ",.0f"),
    "delay ms": ("mean_delay_ms", ".1f"),
    "99% ms": ("p99_delay_ms", ".1f"),
    "retries each": ("retries_per_packet", ".3f"),
    "µJ each": ("microjoules_per_packet", ".1f"),
}


@click.command(
    "network", params=[flag(option, False, False) for option in OPTIONS if option.in_simulate]
)
@click.option(
    "--snr-db",
    type=Number(-20.0, 60.0),
    default=0.0,
    show_default=True,
    help="Sets the signal-to-noise ratio in dB from the sending group to the receiving group.",
)
@click.option(
    "--flows",
    type=Number(1, 16),
    default=3,
    show_default=True,
    help="Sets the number of pairs of source and destination that contend for the channel.",
)
@click.option(
    "--packets",
    type=Number(1, 10**7),
    default=200,
    show_default=True,
    help="Sets the number of packets that each flow sends.",
)
@click.option(
    "--retries",
    type=Number(0, 100),
    default=7,
    show_default=True,
    help="Sets how many times a source sends a failed packet again before it gives up.",
)
@click.option(
    "--control-loss",
    type=Number(0.0, 1.0),
    default=0.0,
    help="Sets the probability that a node misses a frame of the medium access control, even "
    "without a collision.",
)
@one_seed
@json_flag
def command(
    snr_db: float,
    flows: int,
    packets: int,
    retries: int,
    control_loss: float,
    seed: int,
    as_json: bool,
    **options: Any,
) -> None:
    """Simulate a network of cluster-mimo groups, beside simpler systems.

    Several flows contend for one channel under the scheme's medium access control (MAC). The table
    shows each system's throughput, delay and energy.
    """
    from ..schemes.cluster_mimo.network import SYSTEMS, simulate_network

    rows = []
    for name, changes in SYSTEMS.items():
        result = simulate_network(
            options | changes, snr_db, flows, packets, seed, control_loss, retries
        ).to_json()
        if as_json:
            print_json({"system": name, "snr_db": snr_db, "flows": flows} | result)
        rows.append(
            [
                name,
                *(
                    "-" if result[k] is None else format(result[k], form)
                    for k, form in _COLUMNS.values()
                ),
            ]
        )
    if not as_json:
        print_table(["system", *_COLUMNS], rows)

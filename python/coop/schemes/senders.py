# SPDX-License-Identifier: GPL-3.0-or-later
"""What the schemes share whose senders transmit together."""

from typing import Any

from .. import coop_python as stages
from ..options import OptionError
from ..status import Status


def check_turnaround(turnaround: float, slot: int = 0) -> None:
    """Raises `OptionError` unless a follower can work with this `turnaround` and `slot`.

    Both are in symbols.
    """
    # A follower learns of silence only every 4,096 symbols, and its radio adds a packet to that.
    if not 10_000 <= turnaround <= 2_000_000:
        raise OptionError(
            "turnaround", f"must be from 10,000 to 2,000,000 symbols, not {turnaround:g}"
        )
    if turnaround < slot:
        raise OptionError("turnaround", f"must be a slot of {slot:,} symbols or more")


def leading_shaper(samples_per_symbol: int, slots: int, settling: int, aligning: bool) -> Any:
    """Returns a leader's `group_shaper`, for a turnaround of so many `slots`.

    Its beacons give the followers `settling` turnarounds to find the slots. While `aligning`, a
    probe's report takes one more to act, and a busy host may hold that up for another.
    """
    beacons = settling * slots + 6 if slots else 0
    return stages.group_shaper(
        samples_per_symbol, beacons, 0, min(beacons + slots, 1000) * aligning
    )


def follower_status(follower: Any, loop_delay: Any) -> Status:
    """Returns how far a `slot_follower` on a radio has come with learning its `loop_delay`."""
    return (
        {"aligned": loop_delay.aligned(), "probes": follower.status().probes} if loop_delay else {}
    )


def misalignment_status(synchronizer: Any) -> Status:
    """Returns `misalignment`, how many symbols apart the senders reach `synchronizer`, or None."""
    heard = synchronizer.status()
    return {"misalignment": heard.misalignment if heard.misalignment_known else None}


def send_column(node: Any, bits: Any, shaper: Any) -> None:
    """Connects, inside `node`, the transmit chain for one sender's column of a space-time code.

    It runs from the block `bits`, which gives information bits, through coding, mapping and
    `shaper` to the node's first output.
    """
    coding = stages.convolutional_encoder(), stages.bit_interleaver(), stages.symbol_mapper()
    node.connect(bits, *coding, stages.stbc_encoder(), shaper, node)

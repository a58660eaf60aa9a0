# SPDX-License-Identifier: GPL-3.0-or-later
"""A testbed as a point of a results file, and at another transmit gain."""

import hashlib
import secrets
from collections.abc import Mapping
from dataclasses import replace

from ..schemes.surroundings import require_measured
from ..sweep.grid import Experiment, Point
from ..sweep.measured import link_point
from .config import Node, Testbed
from .hardware import device_arguments

#: The virtual air has its `snr_db` at the gain that the file gives the source, or else at this.
_USUAL_GAIN_DB = 60.0


def _source_gain(testbed: Testbed) -> float | None:
    sources = (node.transmit for node in testbed.nodes if testbed.role(node).sends_payload)
    return next((front_end.gain for front_end in sources if front_end), None)


def _with_arguments(node: Node, changes: Mapping[str, object]) -> Node:
    arguments = {**device_arguments(node.device), **changes}
    return replace(node, device=",".join(f"{key}={value}" for key, value in arguments.items()))


def with_seed(testbed: Testbed, seed: int) -> Testbed:
    """Returns `testbed` with this `seed` for its virtual radios. Real radios are unchanged."""
    nodes = (_with_arguments(n, {"seed": seed}) if n.is_virtual else n for n in testbed.nodes)
    return replace(testbed, nodes=tuple(nodes))


def with_transmit_gain(testbed: Testbed, gain: float) -> Testbed:
    """Returns `testbed` with the source's transmit gain at `gain` dB.

    Other senders keep their difference from the source's gain, or get the same if either was not
    set.
    """
    usual = _source_gain(testbed)
    step = gain - (_USUAL_GAIN_DB if usual is None else usual)
    senders = [node.number for node in testbed.nodes if node.transmit]
    nodes = []
    for node in testbed.nodes:
        if node.transmit:
            own = gain if node.transmit.gain is None or usual is None else node.transmit.gain + step
            node = replace(node, transmit=replace(node.transmit, gain=own))
        if node.is_virtual and node.receive:
            # A virtual radio takes the gains with which it starts for those of its `snr_db`.
            given, paths = device_arguments(node.device), [f"gain_db_{n}" for n in senders]
            node = _with_arguments(node, {k: float(given.get(k, 0)) + step for k in paths})
        nodes.append(node)
    return replace(testbed, nodes=tuple(nodes))


def digest_of(testbed: Testbed) -> str:
    """Returns a digest of what decides the counts of `testbed`, beside its options and its seed.

    A sweep's steps are left out: all SNRs of a virtual air, or all real senders' gains, together.
    """
    usual_gain = _source_gain(testbed) or 0
    usual_snr_db = float(device_arguments(testbed.nodes[0].device).get("snr_db", 0))
    parts: list[object] = [testbed.carrier, testbed.sampling, testbed.deadline, testbed.clock_sync]
    for node in testbed.nodes:
        arguments: dict[str, object] = {**device_arguments(node.device), "air": "", "seed": ""}
        # The gains that the options set may vary along a curve.
        arguments = {k: v for k, v in arguments.items() if not k.startswith("gain_db_")}
        arguments |= {k: str(v) for k, v in node.virtual.items() if k.startswith("gain_db_")}
        if "snr_db" in arguments:
            arguments["snr_db"] = round(float(str(arguments["snr_db"])) - usual_snr_db, 6)
        sent = node.transmit
        if sent and sent.gain is not None and not node.is_virtual:
            sent = replace(sent, gain=sent.gain - usual_gain)
        host = node.address.rpartition(":")[0]
        plain = replace(node, name="", device="", virtual={}, address=host, transmit=sent)
        parts += [plain, sorted(arguments.items())]
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:8]


def point_of(testbed: Testbed, experiment: Experiment, digest: str) -> Point:
    """Returns the `Point` under which a run of `experiment` on `testbed` is stored.

    Its options count the nodes that the testbed really has, and describe a virtual channel.
    `digest` is that of the testbed before any gain was stepped.
    """
    destination = next(node for node in testbed.nodes if testbed.role(node).gets_payload)
    cast = {role: len(numbers) for role, numbers in testbed.peers.items()}
    options = testbed.topology.fitted(testbed.options, cast) | {"sample_rate": testbed.sample_rate}
    gain = _source_gain(testbed)
    if not destination.is_virtual:
        # No two runs on the air repeat each other, so each has a seed of its own.
        run = secrets.randbelow(10**10)
        return link_point(
            experiment, options, "testbed", 0.0, run, transmit_gain=gain, testbed=digest
        )
    air = {"profile": "flat", "fading": "burst", **destination.virtual}
    options |= {
        k: air[k] for k in ("profile", "delay_spread_ns", "doppler_hz", "fading") if k in air
    }
    require_measured(options, *testbed.topology.paths(options), testbed.samples_per_symbol)
    snr_db = device_arguments(destination.device).get("snr_db")
    setting = {"transmit_gain": gain, "virtual_snr_db": snr_db and float(snr_db)}
    seed = int(device_arguments(destination.device).get("seed", 0))
    return link_point(experiment, options, "virtual-testbed", 0.0, seed, **setting, testbed=digest)

# SPDX-License-Identifier: GPL-3.0-or-later
"""Joins the nodes of a loopback by simulated radios and channels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..coop_python import burst_timeline, dsp, radio_channel
from ..schemes.geometry import Geometry
from ..schemes.surroundings import hears_interferer
from ..schemes.topology import Air, AirPath
from .wiring import Member

#: In samples: the silence after a source's last burst, unless a relay needs more.
_QUIET = 1 << 17


@dataclass(frozen=True)
class LoopbackChannel:
    """The mean SNR of a symbol in dB, the fading, the radios' flaws, and the seed of all those."""

    snr_db: float = 25.0
    impairments: Any = "typical"  #: "typical", "none" or a dsp.Impairments
    fading: str = "burst"
    seed: int = 0
    evm_db: float | None = None  #: in place of that in `impairments`
    #: These are as the options of the same names.
    interferer: str = "none"
    interferer_db: float = 0.0
    interferer_at: str = "all"
    drop_every: float = 0.0

    def _radios(self, air: Air) -> Any:
        named = {"typical": dsp.Impairments.typical(), "none": dsp.Impairments()}
        radios = dsp.Impairments(named.get(self.impairments, self.impairments))
        radios.carrier_per_symbol_rate *= air.usual_rate / air.propagation["sample_rate"]
        if self.evm_db is not None:
            radios.evm_db = self.evm_db
        for name, value in air.flaws.items():
            setattr(radios, name, value)
        return radios

    def join(
        self, graph: Any, members: Sequence[Member], air: Air, geometry: Geometry
    ) -> list[Any]:
        """Connects `members` in `graph`, and returns the channels, the destination's first.

        Nodes that hear the same senders share a `radio_channel`.
        """
        members = sorted(members, key=_radio)
        paths = {(path.sender, path.receiver): path for path in air.paths}
        sent = {m.name: on_air(graph, m, members) for m in members if m.role.transmit_channels}
        groups: dict[tuple[str, ...], list[Member]] = {}
        for member in sorted(members, key=lambda member: not member.role.gets_payload):
            if heard := tuple(m.name for m in members if (m.role.name, member.role.name) in paths):
                groups.setdefault(heard, []).append(member)
        channels = []
        for heard, receivers in groups.items():
            senders = [member for member in members if member.name in heard]
            channel = radio_channel(
                self.snr_db,
                self.fading,
                self._radios(air),
                self.seed,
                transmitters=len(senders),
                antennas=len(sent[heard[0]]),
                receivers=len(receivers),
                nodes=[_radio(member) for member in (*senders, *receivers)],
                **air.propagation,
            )
            for port, antenna in enumerate(each for name in heard for each in sent[name]):
                graph.connect(antenna, (channel, port))
            for port, receiver in enumerate(receivers):
                graph.connect((channel, port), *receiver.node.inputs("air"))
                if not receiver.role.transmit_channels:  # A radio that keeps slots has timestamps.
                    channel.set_drop_every(self.drop_every, port)
                if hears_interferer(self.interferer_at, receiver.role.gets_payload):
                    channel.set_interferer(self.interferer, self.interferer_db, port)
                for place, sender in enumerate(senders):
                    path = paths[sender.role.name, receiver.role.name]
                    usual = path.gain_db + path.quieter_db
                    gain_db = geometry.gain_db(sender.name, receiver.name, usual) - path.quieter_db
                    path = replace(path, gain_db=gain_db)
                    self._set_path(channel, path, place, port, sender.site.samples_per_symbol)
            channels.append(channel)
        return channels

    def _set_path(self, channel: Any, path: AirPath, sender: int, receiver: int, rate: int) -> None:
        channel.set_path_gain_db(receiver, path.gain_db, sender)
        channel.set_path_offset(receiver, path.cycles_per_symbol, sender)
        channel.set_path_delay(receiver, path.delay_symbols * rate, sender)
        if path.quieter_db:
            channel.set_snr_db(min(self.snr_db + path.quieter_db, 200))


def _radio(member: Member) -> int:
    """The source has 0, unless the roles say otherwise."""
    if member.role.first_radio is None:
        return 0 if member.role.sends_payload else member.site.number + 1
    return member.role.first_radio + member.site.place


def on_air(graph: Any, member: Member, members: Sequence[Member]) -> list[Any]:
    """Returns the ports in `graph` with the continuous stream of each of the node's antennas."""
    node, antennas = member.node, member.node.outputs("air")
    if not (node.slot or member.role.receives):
        return antennas
    # Time for a relay's last copy, and for the destination to give it up if none comes.
    lag = max(other.node.lag for other in members) * member.site.samples_per_symbol
    timeline = burst_timeline(node.slot, max(_QUIET, lag + 2 * node.slot))
    graph.connect(*antennas, timeline)
    return [timeline]

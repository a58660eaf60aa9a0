# SPDX-License-Identifier: GPL-3.0-or-later
"""Decodes recordings again, with any options of the receivers."""

import contextlib
import os
import time
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from gnuradio import blocks, gr

from .. import flowgraph
from ..coop_python import file_reassembler
from ..measuring.dump import Spool
from ..measuring.receivers import Measuring
from ..options import Options, parse_number, resolve
from ..plugins.loading import WAVEFORM_ATTRIBUTES, is_plugin
from ..results import LinkResult
from ..schemes.roles import channel_status, goodput_status
from ..schemes.scheme import Sampling, Scheme
from ..schemes.waveforms import OWN_WAVEFORMS, waveform_name
from .dataset import Recording
from .player import Player, Sighting, find_burst
from .undecoded import explain_undecoded


class Replayer:
    """Aligns the `recordings` of a `scheme` in time, and decodes them as often as wanted.

    There is one recording for each receiving node, the destination's first unless their metadata
    give the roles. `options` may name the waveform, and `samples_per_symbol` replaces the recorded
    value.
    """

    def __init__(
        self,
        scheme: Scheme,
        recordings: Sequence[Recording],
        options: Options,
        samples_per_symbol: int | None = None,
    ) -> None:
        self.scheme, self.recordings = scheme, _in_order(scheme, recordings)
        self.sampling = _sampling(self.recordings, samples_per_symbol)
        self._waveform = waveform_for(scheme, self.recordings[0], options)
        self._firsts = [self._find(recording) for recording in self.recordings]
        self.has_bursts = any(self._firsts)
        #: Whether the bursts have a code, and so frames that can be counted.
        self.has_code = all(first.has_code for first in self._firsts if first)

    def _find(self, recording: Recording, number: int = 0) -> Sighting | None:
        rate = self.sampling.samples_per_symbol
        return find_burst(recording, self.scheme.synchronizer(rate, self._waveform), rate, number)

    def options(self, given: Options) -> Options:
        """Returns all the scheme's options.

        Those that are not `given` are as they were recorded.
        """
        return _options(self.scheme, self.recordings, self._firsts, given)

    def run(
        self,
        options: Options,
        target: Path | None = None,
        progress: Callable[[int, int], None] | None = None,
        measuring: Measuring | None = None,
        noise: Sequence[float] = (),
        seed: int = 0,
        spool: Spool | None = None,
    ) -> LinkResult:
        """Decodes the recordings once, with `options` as the method of that name returns them.

        `target` is overwritten with the file that was sent. `progress` is called with the samples
        played and their total, and `measuring` collects further figures. `noise` has the variance
        of the noise to add to each recording, which is drawn from `seed`. `spool` gets the
        detector's arrays.
        """
        started, symbol_rate = time.process_time(), self.sampling.symbol_rate
        offered = min(len(self.recordings), 1 + options.get("relays", len(self.recordings)))
        receivers = self.scheme.receivers(options, self.sampling, offered)
        if spool:
            receivers.taps()[0].decoder._inspect(spool.add)
        recordings = self.recordings[: receivers.inputs]
        places = _line_up(recordings, self._firsts[: receivers.inputs], self._find)
        player = Player(recordings, [round(max(places) - place) for place in places], noise, seed)

        graph = gr.top_block()
        reassembler = file_reassembler(os.fsencode(target)) if target else None
        for port in range(len(recordings)):
            graph.connect((player, port), (receivers, port))
        graph.connect(receivers, reassembler or blocks.null_sink(gr.sizeof_char))

        def watch() -> None:
            if progress:
                progress(player.place, player.end)
            if measuring:
                measuring.poll()

        with contextlib.ExitStack() as stack:
            if measuring:
                about = {"scheme": self.scheme.name, "options": options}
                nodes = self.scheme.decoding_roles, receivers.taps()
                stack.enter_context(measuring.attached(graph, *nodes, symbol_rate, 0, about))
            flowgraph.run(graph, watch)
        if player.failure:
            raise player.failure
        return LinkResult(
            frames=receivers.frames_known(),
            frames_ok=receivers.frames_ok(),
            samples=recordings[0].samples,
            cpu_seconds=time.process_time() - started,
            conference_bits_per_sample=receivers.conference_bits_per_sample(),
            missing=reassembler.missing() if reassembler else [],
            details=goodput_status(receivers.deframer, receivers.synchronizer, symbol_rate)
            | channel_status(receivers.synchronizer, symbol_rate)
            | receivers.details(),
        )


def replay(
    scheme: Scheme,
    recordings: Sequence[Recording],
    options: Options,
    samples_per_symbol: int | None = None,
    target: Path | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> LinkResult:
    """Decodes `recordings` once, and returns the counts.

    `scheme`, `options` and `samples_per_symbol` are as for `Replayer`, and `target` and `progress`
    as for its method `run`.
    """
    replayer = Replayer(scheme, recordings, options, samples_per_symbol)
    return replayer.run(replayer.options(options), target, progress)


def explain_failure(
    scheme: Scheme,
    recordings: Sequence[Recording],
    samples_per_symbol: int | None = None,
    options: Options | None = None,
) -> str | None:
    """Returns why `recordings` gave no frame and what to change, or None if no usual cause fits."""
    recordings = _in_order(scheme, recordings)
    rate = _sampling(recordings, samples_per_symbol).samples_per_symbol
    waveform = waveform_for(scheme, recordings[0], options or {})
    if waveform not in OWN_WAVEFORMS:
        return f"check that {waveform.partition('@')[0]} suits the signal, and gives times as indices of samples"
    return explain_undecoded(recordings[0], scheme.name, rate, waveform)


def _recorded_options(recording: Recording) -> dict[str, Any]:
    recorded = recording.about.get("options")
    return dict(recorded) if isinstance(recorded, dict) else {}


def waveform_for(scheme: Scheme, recording: Recording, given: Options) -> str:
    """Returns the waveform for a synchroniser, by the `given` options or else by `recording`."""
    declared = [o for o in scheme.options if o.name in ("waveform", *WAVEFORM_ATTRIBUTES)]
    both = _recorded_options(recording) | dict(given)
    if "waveform" not in given and is_plugin("waveform", name := str(both.get("waveform"))):
        # A recording may come from anyone, so what it names is never loaded.
        problem = f"{recording.name} was made with the plug-in {name!r:.80}"
        raise ValueError(f"{problem}: name its file with --waveform")
    return waveform_name(resolve(declared, {o.name: both.get(o.name) for o in declared}, link=True))


def _line_up(
    recordings: Sequence[Recording],
    seen: Sequence[Sighting | None],
    find: Callable[[Recording, int], Sighting | None],
) -> list[float]:
    """The place of one moment in each recording, since they began at any times.

    That is the first burst that all have. Without one, bursts are taken to have no pauses.
    """
    if not all(each.numbered for each in seen if each):
        return [0.0] * len(seen)  # The destination finds how its relays' clocks differ.
    for _ in range(20):
        common = max((each.number for each in seen if each), default=0)
        later = [
            (find(recording, common) or each) if each and each.number < common else each
            for recording, each in zip(recordings, seen, strict=True)
        ]
        if later == seen:
            break
        seen = later
    return [
        each.place - (each.number - common) * each.length * 1.02 if each else 0 for each in seen
    ]


def _each_once(recordings: Sequence[Recording]) -> list[Recording]:
    """A shell's `name.*` names one recording by both of its files."""
    distinct: dict[object, Recording] = {}
    for place, recording in enumerate(recordings):
        key = recording.identity or place
        if key not in distinct or distinct[key].raw_format:
            distinct[key] = recording
    return list(distinct.values())


def _in_order(scheme: Scheme, recordings: Sequence[Recording]) -> Sequence[Recording]:
    recordings = _each_once(recordings)
    roles = [role for role in scheme.roles if role.decodes]
    others = [role.name for role in scheme.roles if not role.decodes]
    # A folder also has what a node heard before it transmitted.
    recordings = [r for r in recordings if r.about.get("role") not in others] or recordings
    if len(recordings) > (most := sum(role.most for role in roles)):
        names = ", ".join(recording.name for recording in recordings)
        raise ValueError(
            f"{scheme.name} has at most {most} receiving nodes, so choose among {names}"
        )
    for recording in recordings:
        if (recorded := recording.about.get("scheme", scheme.name)) != scheme.name:
            raise ValueError(f"{recording.name} is a recording of {recorded}, not of {scheme.name}")
    for role in roles:
        if (
            len(alike := [r.name for r in recordings if r.about.get("role") == role.name])
            > role.most
        ):
            raise ValueError(
                f"{len(alike)} recordings are of a {role.name}, and {scheme.name} has at most "
                f"{role.most}: choose among {', '.join(alike)}"
            )
    order = [role.name for role in roles]
    if all(recording.about.get("role") in order for recording in recordings):
        return sorted(recordings, key=lambda recording: order.index(recording.about["role"]))
    return recordings


def _sampling(recordings: Sequence[Recording], samples_per_symbol: int | None) -> Sampling:
    rates = {r.sample_rate: r.name for r in recordings if r.sample_rate}
    if rates and max(rates) > 1.001 * min(rates):
        listed = " and ".join(f"{name} has {rate:g}" for rate, name in rates.items())
        raise ValueError(f"the recordings' sample rates differ: {listed}: give --symbol-rate")
    recorded = recordings[0].about.get("samples_per_symbol", 2)
    per_symbol = int(parse_number("samples_per_symbol", samples_per_symbol or recorded, 2, 8))
    return Sampling(min(rates, default=Sampling.sample_rate), per_symbol)


def _options(
    scheme: Scheme,
    recordings: Sequence[Recording],
    firsts: Sequence[Sighting | None],
    given: Options,
) -> Options:
    """The headers tell the modulation, on which some defaults depend."""
    recording = recordings[0]
    known = _recorded_options(recording) | {"relays": max(len(recordings) - 1, 1)}
    if modulation := next((first.modulation for first in firsts if first), None):
        known["modulation"] = modulation
    for option in scheme.options:
        # A recording may come from anyone, so what it names is never loaded.
        value = known.get(option.name)
        if option.plugin and value is not None and str(value) not in option.choices:
            del known[option.name]
            if option.name not in given and not option.of_the_channel:
                warnings.warn(
                    f"{recording.name} was made with the plug-in {value!r:.80}, which is not "
                    f"loaded unless you name its file with --{option.name}: this uses "
                    f"{option.default}",
                    stacklevel=1,
                )
            if option.name == "relay" and known.get("relay_bits") not in range(13):
                known.pop("relay_bits", None)
    declared = {option.name for option in scheme.options if option.on_links}
    return resolve(
        scheme.options, {k: v for k, v in known.items() if k in declared} | dict(given), link=True
    )

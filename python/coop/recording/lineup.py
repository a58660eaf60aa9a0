# SPDX-License-Identifier: GPL-3.0-or-later
"""Puts recordings in order, lines them up in time, and finds what they were made with."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any

from ..options import OptionError, Options, parse_number, resolve
from ..plugins.loading import WAVEFORM_ATTRIBUTES, is_plugin
from ..schemes.feedback import adapts
from ..schemes.scheme import Scheme
from ..schemes.surroundings import NETWORK_ID
from ..schemes.topology import Sampling
from ..schemes.waveforms import OWN_WAVEFORMS, traits_of, waveform_name
from .dataset import Recording
from .player import Sighting, find_burst


class Lineup:
    """The `recordings` of a `scheme`, as a receiver of this `waveform` and `network_id` sees them.

    There is one for each receiving node, the destination's first unless their metadata give the
    roles. `samples_per_symbol` replaces the recorded value.
    """

    def __init__(
        self,
        scheme: Scheme,
        recordings: Sequence[Recording],
        waveform: str,
        network_id: int,
        samples_per_symbol: int | None = None,
    ) -> None:
        self._scheme, self.recordings, self.waveform = scheme, recordings, waveform
        self._network_id = network_id
        self.sampling = _sampling(self.recordings, samples_per_symbol, waveform)
        # Rate control shows only after some bursts, unless the recording says what it is of.
        surveys = "options" not in recordings[0].about and waveform in OWN_WAVEFORMS
        self._firsts = [self._find(recordings[0], most=100 if surveys else 1)]
        self._firsts += map(self._find, recordings[1:])
        self.has_bursts = any(self._firsts)
        #: Whether the bursts have a code, and so frames that can be counted.
        self.has_code = all(first.has_code for first in self._firsts if first)

    def _find(self, recording: Recording, number: int = 0, most: int = 1) -> Sighting | None:
        rate = self.sampling.samples_per_symbol
        return find_burst(
            recording,
            self._scheme.topology.listener(rate, self.waveform, self._network_id),
            rate,
            number,
            most,
        )

    def options(self, given: Options) -> Options:
        """Returns all the scheme's options. Those that are not `given` are as recorded."""
        return _options(self._scheme, self.recordings, self._firsts, given)

    def delays(self, count: int) -> list[int]:
        """Returns the delays in samples that line up the first `count` recordings."""
        places = _line_up(self.recordings[:count], self._firsts[:count], self._find)
        return [round(max(places) - place) for place in places]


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


def network_for(recording: Recording, given: Options) -> int:
    """Returns the network's identity, by the `given` options or else by `recording`."""
    own = (_recorded_options(recording) | dict(given)).get(NETWORK_ID.name, 0)
    return int(str(NETWORK_ID.parse(own)))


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


def in_order(scheme: Scheme, recordings: Sequence[Recording]) -> Sequence[Recording]:
    """Returns each of `recordings` once, in the order of the roles if they name theirs."""
    recordings = _each_once(recordings)
    roles = [role for role in scheme.topology.roles if role.decodes]
    others = [role.name for role in scheme.topology.roles if not role.decodes]
    # A folder also has what a node heard before it transmitted.
    recordings = [r for r in recordings if r.about.get("role") not in others] or recordings
    if len(recordings) > (most := sum(role.most for role in roles)):
        names = ", ".join(recording.name for recording in recordings)
        raise ValueError(
            f"{scheme.name} has at most {most} receiving nodes, so choose among {names}"
        )
    for recording in recordings:
        recorded = str(recording.about.get("scheme", scheme.name))
        if recorded.partition("@")[0] != scheme.name.partition("@")[0]:  # A user's may be edited.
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


def _sampling(
    recordings: Sequence[Recording], samples_per_symbol: int | None, waveform: str
) -> Sampling:
    rates = {r.sample_rate: r.name for r in recordings if r.sample_rate}
    if rates and max(rates) > 1.001 * min(rates):
        listed = " and ".join(f"{name} has {rate:g}" for rate, name in rates.items())
        raise ValueError(f"the recordings' sample rates differ: {listed}: give --symbol-rate")
    recorded = recordings[0].about.get("samples_per_symbol", 2)
    per_symbol = int(parse_number("samples_per_symbol", samples_per_symbol or recorded, 2, 8))
    fixed = traits_of({"waveform": waveform}).sample_rate
    rate = min(rates, default=fixed or Sampling.sample_rate)
    if fixed and (abs(rate / fixed - 1) > 1e-3 or per_symbol != 2):
        raise ValueError(
            f"{waveform} has {fixed / 1e6:g} Msample/s, 2 for each symbol: for a recording at "
            f"{rate / 1e6:g}, give --symbol-rate {fixed / 2e6:g}e6"
        )
    return Sampling(rate, per_symbol)


def _options(
    scheme: Scheme,
    recordings: Sequence[Recording],
    firsts: Sequence[Sighting | None],
    given: Options,
) -> Options:
    """The headers tell how the bursts were sent, on which some defaults depend."""
    recording = recordings[0]
    known = _recorded_options(recording)
    known |= {
        role.counted_by: max(len(recordings) - 1, 1)
        for role in scheme.topology.roles
        if role.takes_all and role.decodes
    }
    ours = traits_of({**known, **given}).can_be_sent
    shown = next((first.options for first in firsts if first), {})
    if not (adapts(known) or traits_of({**known, **given}).captures):
        # A user's waveform shows no more than its modulation.
        known |= {k: v for k, v in shown.items() if ours or k == "modulation"}
    if adapts(known) and not any(
        "auto" in o.choices for o in scheme.options if o.name == "modulation"
    ):
        del known["modulation"]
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
    declared = {
        option.name for option in scheme.options if option.on_links and not option.on_virtual_radios
    }
    options = resolve(
        scheme.options, {k: v for k, v in known.items() if k in declared} | dict(given), link=True
    )
    for option in scheme.options if ours else ():  # A user's waveform is told what was sent.
        sent = known.get(option.name) if option.of_the_senders else None
        if (
            sent is not None
            and option.name in given
            and options[option.name] not in (sent, option.ignorable)
        ):
            raise OptionError(
                option.name, f"is {sent} in {recording.name}, which a replay cannot change"
            )
    return options

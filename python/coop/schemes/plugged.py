# SPDX-License-Identifier: GPL-3.0-or-later
"""Makes a `Scheme` of a user's class, with the options that every link has."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from ..options import Option, OptionError, Options, resolve
from ..plugins.bases import Trial
from ..plugins.faults import call, call_function, fault
from ..plugins.loading import add_kind, loaded
from .feedback import RETRANSMIT
from .geometry import NAMES
from .mistakes import mistakes_in_node, mistakes_in_paths, mistakes_in_roles
from .node import NodeBlock
from .scheme import Scheme
from .surroundings import CONFERENCE_OPTIONS, NETWORK_ID, channel_options
from .topology import Role, Sampling, Site, Topology

add_kind("scheme", (Scheme, Trial))

#: A scheme's options share the flags and the keywords of `simulate` with these.
_TAKEN = {"snr_db", "ebn0_db", "frames", "errors", "seconds", "first_frame", "seed", "workers"}
_TAKEN |= {"scheduler", "out", "label", "study", "json", "target_fer", "target_ber", "scheme"}
_TAKEN |= {"dump"}
#: And those of the commands that run links with these.
_TAKEN_ON_LINKS = {"input", "output", "repeat", "log", "record", "virtual", "paced", "option"}
_TAKEN_ON_LINKS |= {"impairments", "evm_db", "interferer", "interferer_db", "interferer_at", "ppm"}
_TAKEN_ON_LINKS |= {"drop_every", "transmit_gain", "format", "samples_per_symbol", "symbol_rate"}
_TAKEN_ON_LINKS |= {"carrier_frequency", "swap_iq", "recordings", "file", "users", *NAMES}

_TURNAROUND = Option(
    "turnaround_ms",
    "How long before its time a node that also receives prepares a burst.",
    40.0,
    limits=(1.0, 1000.0),
    unit="ms",
    in_simulate=False,
)


def _checked_options(cls: Any, taken: set[str]) -> tuple[Option, ...]:
    options = cls.options
    if not isinstance(options, tuple | list) or not all(isinstance(o, Option) for o in options):
        raise fault(cls, "options", "must be a tuple of coop.Option")
    for place, option in enumerate(options):
        name = option.name
        if name in taken or not (name.isidentifier() and name.islower()):
            raise fault(cls, "options", f"cannot have one named {name!r}")
        if name in (other.name for other in options[:place]):
            raise fault(cls, "options", f"has two named {name}")
    return tuple(options)


def _link_options(topology: Topology) -> Iterator[Option]:
    if any(role.receives and role.transmit_channels for role in topology.roles):
        yield _TURNAROUND
    if topology.conference:
        yield from CONFERENCE_OPTIONS
    yield from (RETRANSMIT, NETWORK_ID, *(o for o in channel_options(False) if o.on_links))


def _guarded(given: Any) -> Any:
    """An `OptionError` is the function's own word to whoever set the options."""
    guard = functools.partial(call_function, given, passing=(OptionError,))
    return guard if callable(given) else given


def _usual_synchronizers(scheme: Scheme, rate: int, waveform: str) -> list[Any]:
    """That of a destination which is built for the purpose."""
    topology, options = scheme.topology, resolve(scheme.options, {}, link=True)
    site = Site(
        options, Sampling(samples_per_symbol=rate), 0, topology.peers(topology.cast(options))
    )
    node = topology.roles[0].build(site)
    node._release()
    return [node.synchronizer]


def _completed(scheme: Scheme) -> Topology:
    topology = scheme.topology

    def completed(role: Role) -> Role:
        build: Callable[[Site], NodeBlock] = _guarded(role.build)
        # The destination reports on the timing of nodes that send in answer to what they hear.
        answers = role.receives and role.transmit_channels
        return replace(role, build=build, may_call=(topology.roles[0].name,) * bool(answers))

    return replace(
        topology,
        roles=tuple(map(completed, topology.roles)),
        air=_guarded(topology.air),
        conference=_guarded(topology.conference),
        synchronizers=functools.partial(_usual_synchronizers, scheme),
    )


def require_sound(scheme: Scheme, options: Options) -> None:
    """Builds the nodes of a user's `scheme` on trial, and raises `PluginError` on a mistake."""
    if not loaded("scheme", scheme.name):
        return
    topology = scheme.topology
    for problem in mistakes_in_paths(topology, options):
        raise fault(type(scheme), "topology", problem)
    cast, talk = topology.cast(options), topology.conference_for(options)
    sampling, shared = Sampling(options["sample_rate"]), dict[str, Any]()
    for number, (_, role) in enumerate(topology.names(cast)):
        site = Site(options, sampling, number, topology.peers(cast), shared)
        node = role.build(site)
        for problem in mistakes_in_node(node, role, site, talk):
            raise fault(type(scheme), "topology", problem)
        node._release()


@functools.cache
def _scheme_of(name: str, cls: Any) -> Scheme:
    if issubclass(cls, Trial):
        about = {"__doc__": cls.__doc__ or f"The trial {cls.__name__}.", "trial": cls}
        cls = type(cls.__name__, (Scheme,), about | {"options": _checked_options(cls, _TAKEN)})
        return cls(name)  # type: ignore[no-any-return]
    topology, trial = cls.topology, cls.trial
    if not isinstance(topology, Topology):
        raise fault(cls, "topology", "must be a coop.Topology")
    if trial is None and not topology.roles:
        raise fault(cls, "topology", "is missing, and so is its trial")
    if trial is not None and not (isinstance(trial, type) and issubclass(trial, Trial)):
        raise fault(cls, "trial", "must be a subclass of coop.Trial")
    taken = _TAKEN | (_TAKEN_ON_LINKS if topology.roles else set())
    own = _checked_options(cls, taken)
    for problem in mistakes_in_roles(topology, own):
        raise fault(cls, "topology", problem)
    scheme: Scheme = call(cls, cls, name)
    more = [replace(o, on_links=False) for o in _checked_options(trial, taken)] if trial else []
    more += _link_options(topology) if topology.roles else ()
    named = {option.name: option for option in scheme.options}
    scheme.options = tuple((named | {o.name: o for o in more if o.name not in named}).values())
    scheme.topology = _completed(scheme)
    if topology.roles:
        require_sound(scheme, resolve(scheme.options, {}, link=True))
    return scheme


def scheme_of(name: str) -> Scheme:
    """Returns the `Scheme` for the user's scheme or trial that is loaded under `name`."""
    return _scheme_of(name, loaded("scheme", name))

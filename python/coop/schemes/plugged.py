# SPDX-License-Identifier: GPL-3.0-or-later
"""A user's trial as a scheme, which can be simulated and has no link."""

import functools
from typing import NoReturn

from ..options import Option
from ..plugins.faults import fault
from ..plugins.loading import loaded
from ..plugins.trial import TrialAdapter
from .scheme import Scheme
from .surroundings import scene_of
from .topology import Topology

#: A trial's options share the flags and the keywords of `simulate` with these.
_TAKEN = {"snr_db", "ebn0_db", "frames", "errors", "seconds", "first_frame", "seed", "workers"}
_TAKEN |= {"scheduler", "out", "label", "study", "json", "target_fer", "target_ber", "scheme"}
_TAKEN |= {"dump"}


def scheme_of(name: str) -> Scheme:
    """Returns the `Scheme` for the user's trial that is loaded under `name`."""
    cls = loaded("trial", name)
    options = cls.options
    if not isinstance(options, tuple | list) or not all(isinstance(o, Option) for o in options):
        raise fault(cls, "options", "must be a tuple of coop.Option")
    for option in options:
        if option.name in _TAKEN or not (option.name.isidentifier() and option.name.islower()):
            raise fault(cls, "options", f"cannot have one named {option.name!r}")

    def refuse(*arguments: object) -> NoReturn:
        raise ValueError(f"{cls.__name__} is a trial, and so can only be simulated")

    return Scheme(
        name=str(name),
        summary=(cls.__doc__ or f"The trial {cls.__name__}.").strip().splitlines()[0],
        paper="",
        options=tuple(options),
        trial=functools.partial(TrialAdapter, cls, scene_of),
        ebn0_offset_db=lambda values: TrialAdapter(cls, scene_of, values).ebn0_offset_db(),
        topology=Topology((), refuse),
    )

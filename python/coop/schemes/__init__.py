# SPDX-License-Identifier: GPL-3.0-or-later
"""The schemes, by the names that commands know them by."""

from ..options import suggestion
from ..plugins.loading import is_plugin, load
from . import af_scfde, alamouti, cluster_mimo, quantize_forward, virtual_mimo
from .plugged import scheme_of
from .scheme import Scheme
from .virtual_mimo.sounding import SOUNDING as SOUNDING

SCHEMES: dict[str, Scheme] = {
    scheme.name: scheme
    for scheme in (
        virtual_mimo.SCHEME,
        alamouti.SCHEME,
        quantize_forward.SCHEME,
        af_scfde.SCHEME,
        cluster_mimo.SCHEME,
    )
}


def find_scheme(name: str | type) -> Scheme:
    """Returns the built-in scheme called `name`, or the scheme made from a user's trial.

    A trial is given as a subclass of `coop.Trial`, or as `FILE.py:Class`.
    """
    if isinstance(name, type) or (name not in SCHEMES and is_plugin("trial", name)):
        return scheme_of(load("trial", name))
    if name not in SCHEMES:
        raise ValueError(f"there is no scheme {name!r}: {suggestion(name, SCHEMES)}")
    return SCHEMES[name]

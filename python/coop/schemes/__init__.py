# SPDX-License-Identifier: GPL-3.0-or-later
"""The schemes, by the names that commands know them by."""

from ..files.toml import Table
from ..options import suggestion
from ..plugins.loading import beside, is_plugin, load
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
    """Returns the built-in scheme called `name`, or a user's.

    That is given as a subclass of `coop.Scheme` or `coop.Trial`, or as `FILE.py:Class`.
    """
    if isinstance(name, type) or (name not in SCHEMES and is_plugin("scheme", name)):
        return scheme_of(load("scheme", name))
    if name not in SCHEMES:
        raise ValueError(f"there is no scheme {name!r}: {suggestion(name, SCHEMES)}")
    return SCHEMES[name]


def scheme_in(table: Table) -> Scheme:
    """Returns the scheme that a file's `table` names. A user's is found from that file's folder."""
    if not is_plugin("scheme", table.values.get("scheme")):
        return SCHEMES[table.choice("scheme", list(SCHEMES))]
    try:
        return find_scheme(str(beside(table.path.parent, table.text("scheme"))))
    except ValueError as error:
        raise type(error)(f"{table.path}: {error}") from None

# SPDX-License-Identifier: GPL-3.0-or-later
"""The schemes, by the names that commands know them by."""

from ..options import suggestion
from . import af_scfde, alamouti, cluster_mimo, quantize_forward, virtual_mimo
from .scheme import Scheme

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


def find_scheme(name: str) -> Scheme:
    if name not in SCHEMES:
        raise ValueError(f"there is no scheme {name!r}: {suggestion(name, SCHEMES)}")
    return SCHEMES[name]

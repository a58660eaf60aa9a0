# SPDX-License-Identifier: GPL-3.0-or-later
"""Sorts results into curves, and names those."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from .grid import RUN_LEVELS, STEPPED
from .pooling import across_seeds

if TYPE_CHECKING:
    from .results import Result

#: Digests, which a legend shows only if nothing else tells two curves apart.
_DIGESTS = "software", "testbed", "recording"
CONFERENCE_BITS = "conference_bits_per_sample"
#: The options that change those.
_SPENDING = "relay_bits", "conference_bits", "conference_rate"

_Key = tuple[str, frozenset[tuple[str, str]]]


def _text(value: object) -> str:
    if isinstance(value, list):
        return ",".join(map(_text, value))
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def _fixed(result: "Result", x: str, swept: Collection[str | None]) -> dict[str, str]:
    """What all the points of its curve have in common."""
    point, settings = result.point, result.point.settings
    fixed: dict[str, Any] = {"scheme": point.scheme, "level": point.level}
    fixed |= point.options | settings | {"software": result.software}
    if x in ("snr_db", "ebn0_db"):
        # A recording that has not been `swept` with noise is one point of a curve of several.
        for name in STEPPED if settings.get("recording") in swept else (*STEPPED, "recording"):
            fixed.pop(name, None)
    elif point.as_drawn is point:
        fixed["snr_db"] = point.snr_db
    along = _SPENDING if x == CONFERENCE_BITS else [x]
    return {name: _text(value) for name, value in fixed.items() if name not in along}


def split_into_curves(
    results: Iterable["Result"], x: str, across_labels: bool
) -> list[tuple[str, list["Result"]]]:
    """Returns each curve's label and points, as `Results.curves` describes them."""
    common: dict[_Key, dict[str, str]] = {}
    places: dict[_Key, dict[tuple[str, object], list[Result]]] = {}
    results = list(results)
    swept = {s.get("recording") for r in results if "snr_db_wanted" in (s := r.point.settings)}
    for result in results:
        if not isinstance(place := result.coordinate(x), int | float):
            raise ValueError(f"{x} is not a number, so it cannot be an axis")
        point, fixed = result.point, _fixed(result, x, swept)
        key = point.label, frozenset(fixed.items())
        common.setdefault(key, fixed)
        # Each seed moves a measured SNR a little.
        wanders = point.level in ("replay", "virtual-testbed") and x in ("snr_db", "ebn0_db")
        where = point.setting, None if wanders else _text(place)
        if x == CONFERENCE_BITS:
            where = point.setting, point.options_json
        places.setdefault(key, {}).setdefault(where, []).append(result)
    labels = _labels([(key[0], fixed) for key, fixed in common.items()], across_labels)
    curves = (map(across_seeds, curve.values()) for curve in places.values())
    return [
        (label, sorted(curve, key=lambda result: result.coordinate(x)))
        for label, curve in zip(labels, curves, strict=True)
    ]


def _labels(curves: Sequence[tuple[str, dict[str, str]]], across_labels: bool) -> list[str]:
    """For each curve, its user's label and what differs among the curves that it is told from."""
    plain = [
        (label, {k: v for k, v in fixed.items() if k not in _DIGESTS}) for label, fixed in curves
    ]
    names = _named(plain, across_labels)
    alike: dict[str, list[dict[str, str]]] = defaultdict(list)
    for name, (_, fixed) in zip(names, curves, strict=True):
        alike[name].append(fixed)
    for place, (name, (_, fixed)) in enumerate(zip(list(names), curves, strict=True)):
        for key in fixed if len(alike[name]) > 1 else ():
            if any(other.get(key) != fixed[key] for other in alike[name]):
                names[place] += f", {key}={fixed[key]}"
    return names


def _named(curves: Sequence[tuple[str, dict[str, str]]], across_labels: bool) -> list[str]:
    values: dict[tuple[str, str, str], set[str]] = defaultdict(set)

    def kin(label: str, fixed: dict[str, str], name: str) -> tuple[str, str, str]:
        scheme = "" if name in ("scheme", "level") else fixed["scheme"]
        level = "" if name == "level" else fixed["level"]
        return "" if across_labels else f"{level} {label}", scheme, name

    for label, fixed in curves:
        for name, value in fixed.items():
            values[kin(label, fixed, name)].add(value)
    labels = []
    for label, fixed in curves:
        own = {k: v for k, v in fixed.items() if len(values[kin(label, fixed, k)]) > 1}
        words = [label, own.pop("scheme", ""), RUN_LEVELS.get(own.pop("level", ""), "")]
        words += [f"{name}={value}" for name, value in own.items()]
        labels.append(", ".join(filter(None, words)) or fixed["scheme"])
    return labels

# SPDX-License-Identifier: GPL-3.0-or-later
"""The plug-ins that this process has loaded, by names such as `MuLaw@3f2a9c01b7de`.

Results, recordings and peers only ever hold such a name, which says nothing of where the code is.
So code is loaded only where a user gave its place. Measured channels and layouts are loaded
in the same way.
"""

import functools
import itertools
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from .. import coop_python
from ..coop_python import PluginError
from . import bases
from .adapters import DetectorAdapter, QuantizerAdapter
from .bases import Detector, Quantizer, Trial, Waveform
from .digest import declared_files, digest_of, own_modules
from .faults import fault
from .finding import entry_points, find_class, split_place, subclass_of
from .front_end import WaveformAdapter, longest_burst

#: Each kind's base classes. A file that has several of its kind stands for the first base's.
_KINDS: dict[str, tuple[type, ...]] = {
    "quantizer": (Quantizer,),
    "detector": (Detector,),
    "waveform": (Waveform,),
}
#: The methods that a plug-in must have.
_NEEDED = {
    Quantizer: ("encode", "decode"),
    Detector: ("detect",),
    Trial: ("frame",),
    Waveform: ("bursts",),
}
#: The kinds that are data and no code, with the endings of their files.
DATA_ENDINGS = {"profile": ".npz", "layout": ".toml"}
#: The options that a user's waveform is told, with the values that it has without a scheme.
WAVEFORM_ATTRIBUTES = {"modulation": "qpsk", "tx_antennas": 2}


@dataclass(frozen=True)
class Plugin:
    """A loaded plug-in of some `kind`, whose `content` is a class or data."""

    kind: str
    name: str
    #: From which another process on this host can load it. It is empty for a class given as such.
    place: str
    content: Any


_loaded: dict[str, Plugin] = {}


def add_kind(kind: str, classes: tuple[type, ...]) -> None:
    """Lets users' subclasses of these `classes` be loaded as plug-ins of this `kind`."""
    _KINDS[kind] = classes


def _entry_points(kind: str) -> dict[str, str]:
    groups = (base.__name__.lower() for base in _KINDS[kind])
    return {name: place for group in groups for name, place in entry_points(group).items()}


class LoadedName(str):
    """A name that loads its plug-in again in a node's own process, to which it is pickled."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _load_again, (_loaded[self].kind, _loaded[self].place, str(self))


def _load_again(kind: str, place: str, name: str) -> str:
    if name in _loaded:
        return LoadedName(name)
    if (found := load(kind, place)).partition("#")[0] != name.partition("#")[0]:
        raise PluginError(f"{place} has changed since the run began")
    return _register(replace(_loaded[found], name=name))


def _register_waveform(name: str, cls: type, told: Mapping[str, Any]) -> None:
    make = functools.partial(WaveformAdapter, cls, told)
    coop_python._register_waveform(name, longest_burst(cls), make)


def configured_waveform(name: str, options: Mapping[str, Any]) -> str:
    """Returns the name under which blocks know the loaded waveform `name` with these `options`."""
    told = {key: options.get(key, usual) for key, usual in WAVEFORM_ATTRIBUTES.items()}
    configured = "/".join([name, *map(str, told.values())])
    _register_waveform(configured, loaded("waveform", name), told)
    return configured


def _register(plugin: Plugin) -> LoadedName:
    name, content = plugin.name, plugin.content
    if plugin.kind == "quantizer":
        coop_python._register_quantizer(name, functools.partial(QuantizerAdapter, content))
    elif plugin.kind == "detector":
        coop_python._register_detector(name, functools.partial(DetectorAdapter, content))
    elif plugin.kind == "waveform":
        _register_waveform(name, content, WAVEFORM_ATTRIBUTES)
    elif plugin.kind == "profile":
        coop_python.dsp._register_measured(name, content.delays, content.gains, content.band_hz)
    _loaded[name] = plugin
    return LoadedName(name)


def loaded(kind: str, name: object) -> Any:
    """Returns the class or data of this `kind` that is loaded under `name`, or None."""
    plugin = _loaded.get(name) if isinstance(name, str) else None
    return plugin.content if plugin and plugin.kind == kind else None


def is_plugin(kind: str, given: object) -> bool:
    """Tells whether `given`, a value outside an option's choices, is a plug-in of this `kind`."""
    if not isinstance(given, str | Path):
        return isinstance(given, type | bases.Plugin)
    text = str(given)
    if kind in DATA_ENDINGS:
        return "@" in text or text.lower().endswith(DATA_ENDINGS[kind])
    return ":" in text or "@" in text or text.endswith(".py") or text in _entry_points(kind)


def beside(folder: Path, value: object) -> object:
    """Returns `value` with a plug-in's relative path resolved from `folder`. Other values stay."""
    if isinstance(value, list):
        return [beside(folder, item) for item in value]
    if isinstance(value, str) and not value.startswith("~"):
        is_data = value.lower().endswith(tuple(DATA_ENDINGS.values()))
        file = is_data or split_place(value)[0].endswith(".py")
        return str(folder / value) if file else value
    return value


def _load_data(kind: str, given: object) -> LoadedName:
    from .layout import read_layout
    from .measured import read_measured

    if not str(given).lower().endswith(DATA_ENDINGS[kind]):
        raise PluginError(f"the {kind} {given} is not loaded: give its {DATA_ENDINGS[kind]} file")
    path = Path(os.path.expanduser(str(given))).absolute()  # noqa: PTH111
    content = read_layout(path) if kind == "layout" else read_measured(path)
    return _register(Plugin(kind, content.name, str(path), content))


def load(kind: str, given: Any) -> LoadedName:
    """Loads a plug-in, and returns the name under which options and results know it.

    `kind` is `"quantizer"`, `"detector"`, `"scheme"`, `"waveform"`, `"profile"` or `"layout"`.
    `given` is a class, text such as `FILE.py:Class`, an entry point, the file of a profile or a
    layout, or the name of a plug-in that is already loaded.
    """
    if loaded(kind, given):
        return LoadedName(given)
    if kind in DATA_ENDINGS:
        return _load_data(kind, given)
    classes = _KINDS[kind]
    if isinstance(given, str | Path):
        place = str(given)
        if ":" not in place and not place.endswith(".py"):
            if place not in _entry_points(kind):
                raise PluginError(f"the {kind} {place} is not loaded: give it as FILE.py:Class")
            place = _entry_points(kind)[place]
        if split_place(place)[0].endswith(".py"):
            place = str(Path(place).expanduser().absolute())
        cls = find_class(place, classes)
    elif isinstance(given, type) and issubclass(given, classes):
        cls, place = given, ""
    else:
        raise PluginError(f"a {kind} must be a {subclass_of(classes)}, not {given!r}")
    for base in (base for base in _NEEDED if issubclass(cls, base)):
        for method in (m for m in _NEEDED[base] if getattr(cls, m) is getattr(base, m)):
            raise fault(cls, method, "is missing")
    return _register(Plugin(kind, _name_for(cls, place), place, cls))


def _name_for(cls: type, place: str) -> str:
    """Classes with the same text may load different data, so each that is loaded gets a number."""
    try:
        first = f"{cls.__name__}@{digest_of(cls)}"
    except (OSError, TypeError) as error:
        raise fault(cls, "depends_on", f"must list files that can be read: {error}") from None

    def is_free(name: str) -> bool:
        other = _loaded.get(name)
        if other is None or other.content is cls or declared_files(cls) is not None:
            return True
        return bool(place) and Path(split_place(other.place)[0]) == Path(split_place(place)[0])

    return next(
        filter(is_free, itertools.chain([first], (f"{first}#{n}" for n in itertools.count(2))))
    )


def is_opaque(name: object) -> bool:
    """Tells whether `name` is that of a loaded plug-in which may depend on more than it shows."""
    plugin = _loaded.get(name) if isinstance(name, str) else None
    return bool(plugin and plugin.kind in _KINDS and declared_files(plugin.content) is None)


def require_places(values: Iterable[object]) -> None:
    """Raises `PluginError` unless other processes can load the plug-ins named among `values`."""
    for value in values:
        if isinstance(value, LoadedName) and not _loaded[value].place:
            name = value.partition("@")[0]
            raise PluginError(
                f"a testbed's nodes load {name} themselves: give it as FILE.py:{name}"
            )


class Parcel:
    """Carries the plug-ins named among `values` to a Dask worker, which may lack their files.

    A worker outlives a run, and a name does not show what its class has loaded. So there each class
    is known by its name together with the `run` that sent it.
    """

    def __init__(self, values: Iterable[object], run: str) -> None:
        self._names = [str(v) for v in values if isinstance(v, str) and v in _loaded]
        self._run = run
        self._packed: dict[str, bytes] = {}
        self._aliases: dict[str, str] = {}

    def __getstate__(self) -> dict[str, Any]:
        # The scheduler unpickles it on the way, and must pass it on unopened.
        self._packed |= {name: _packed(name) for name in self._names if name not in self._packed}
        aliases = {n: f"{n}#{self._run}" if _loaded[n].kind in _KINDS else n for n in self._names}
        return vars(self) | {"_names": [], "_aliases": self._aliases | aliases}

    def open(self) -> Mapping[str, str]:
        """Registers any plug-ins that it has carried, and returns their names here by their own."""
        import pickle

        for name, alias in self._aliases.items():
            if alias not in _loaded:
                _register(replace(pickle.loads(self._packed[name]), name=alias))
        return self._aliases


def _packed(name: str) -> bytes:
    import cloudpickle

    plugin = _loaded[name]
    modules = own_modules(plugin.content) if isinstance(plugin.content, type) else []
    modules = [module for module in modules if module.__name__ != "__main__"]
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        return bytes(cloudpickle.dumps(plugin))
    except Exception as error:
        raise PluginError(
            f"{plugin.place or name} cannot be sent to Dask's workers: {error}"
        ) from error
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


def _registered_name(kind: str, given: Any) -> str:
    lists = {"quantizer": coop_python.dsp.quantizers, "detector": coop_python.dsp.detectors}
    known = (lists | {"waveform": coop_python._waveforms}).get(kind, list)()
    return str(given if given in known or not is_plugin(kind, given) else load(kind, given))


coop_python._set_name_resolver(_registered_name)

# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds the class that `FILE.py:Class`, `package.module:Class` or an entry point names."""

import ast
import hashlib
import importlib
import importlib.util
import re
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

from ..coop_python import PluginError
from .digest import remember_source
from .faults import raised_in


def entry_points(kind: str) -> dict[str, str]:
    """Returns `module:Class` for each installed plug-in of this `kind`, by name."""
    from importlib import metadata

    return {point.name: point.value for point in metadata.entry_points(group=f"gr_coop.{kind}s")}


def split_place(place: str) -> tuple[str, str]:
    """Splits `place` into its file or module and its class name, which is empty for a bare file."""
    source, _, name = (place, "", "") if place.endswith(".py") else place.rpartition(":")
    return source, name


def _run_file(path: Path) -> ModuleType:
    try:
        text = path.read_bytes()
    except OSError as error:
        raise PluginError(f"cannot read the plug-in {path}: {error.strerror}") from None
    # The text is compiled anew, since a cached file may miss an edit within the same second.
    module = ModuleType(f"_gr_coop_plugin_{hashlib.sha256(bytes(path) + text).hexdigest()[:12]}")
    module.__file__ = str(path)
    before, caches_nothing = set(sys.modules), sys.dont_write_bytecode
    sys.modules[module.__name__] = module
    sys.path.insert(0, str(path.parent))
    try:
        importlib.invalidate_caches()
        sys.dont_write_bytecode = True  # The same holds for the files beside it.
        exec(compile(text, path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise raised_in(error, {str(path)}, str(path)) from error
    finally:
        sys.path.remove(str(path.parent))
        sys.dont_write_bytecode = caches_nothing
        beside = [
            name
            for name in sys.modules.keys() - before - {module.__name__}
            if _is_beside(name, path.parent)
        ]
        _neighbours.update(beside)
    return module


def _is_beside(name: str, folder: Path) -> bool:
    """Whether the module `name` came from `folder`, or from a package in that."""
    top = folder / name.partition(".")[0]
    file = Path(getattr(sys.modules[name], "__file__", None) or "/")
    return file.parent == folder or top in file.parents


#: The modules that plug-ins have imported from beside them. Each load reads them again.
_neighbours: set[str] = set()


def _import(name: str) -> ModuleType:
    try:
        return importlib.import_module(name)
    except (Exception, SystemExit) as error:
        missing = isinstance(error, ModuleNotFoundError) and f"{name}.".startswith(f"{error.name}.")
        if missing or not name.replace(".", "").isidentifier():
            mend = "name an installed module, or a file that ends in .py"
            raise PluginError(f"there is no module {name!r}: {mend}") from None
        found = importlib.util.find_spec(name.partition(".")[0])
        raise raised_in(error, {str(found and found.origin)}, name) from error


def subclass_of(bases: tuple[type, ...]) -> str:
    """Returns the words for a class that derives from one of `bases`."""
    return "subclass of " + " or ".join(f"coop.{base.__name__}" for base in bases)


def find_class(place: str, bases: tuple[type, ...]) -> type:
    """Loads and returns the subclass of one of `bases` that `place` names in a file or module.

    The class name may be left out if a file has only one such class, or one of the first base.
    """
    source, name = split_place(place)
    if source.endswith(".py"):
        while _neighbours:
            sys.modules.pop(_neighbours.pop(), None)
        module = _run_file(Path(source))
    else:
        module = _import(source)
    offered: dict[str, Any] = {
        key: value
        for key, value in vars(module).items()
        if isinstance(value, type) and issubclass(value, bases) and value not in bases
    }
    preferred = [key for key, value in offered.items() if issubclass(value, bases[0])] or offered
    if not name and len(preferred) == 1:
        (name,) = preferred
    if name not in offered:
        kind = subclass_of(bases)
        problem = (
            f"has no {kind} named {name!r}"
            if name
            else f"must have one {kind}, or be named with one"
        )
        raise PluginError(f"{source} {problem}: it has {', '.join(offered) or 'none'}")
    if source.endswith(".py"):
        remember_source(offered[name])
    found: type = offered[name]
    return found


def fixes_bits(place: str) -> bool:
    """Tells whether the quantiser FILE.py:Class sets `bits` in its body. The file is not run."""
    file, name = split_place(place)
    try:
        tree = ast.parse(Path(file).expanduser().read_bytes())
    except (OSError, SyntaxError, ValueError):
        return False
    classes = [c for c in tree.body if isinstance(c, ast.ClassDef) and c.name == (name or c.name)]
    return len(classes) == 1 and any(
        re.match(r"bits(: \w+)? = ", ast.unparse(line)) for line in classes[0].body
    )

# SPDX-License-Identifier: GPL-3.0-or-later
"""A digest of a plug-in's source, and of the files that it says it depends on."""

import ast
import contextlib
import hashlib
import inspect
import sys
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from weakref import WeakKeyDictionary

_OURS = __package__.rpartition(".")[0] + "."
#: Each module's text when it was first seen, since the file may be edited while the program runs.
_sources: WeakKeyDictionary[ModuleType, bytes] = WeakKeyDictionary()
#: Those of each class, from when it was defined.
_texts: WeakKeyDictionary[type, list[bytes]] = WeakKeyDictionary()


def _file_of(module: ModuleType | None) -> Path | None:
    name = getattr(module, "__file__", None)
    return Path(name) if name and name.endswith(".py") else None


def own_modules(cls: type) -> list[ModuleType]:
    """Returns the modules of `cls` and its bases, and the neighbouring modules they use."""
    names = [base.__module__ for base in cls.__mro__ if not base.__module__.startswith(_OURS)]
    found = [sys.modules[name] for name in dict.fromkeys(names) if _file_of(sys.modules.get(name))]
    for module in found:  # The list grows.
        folder = (_file_of(module) or Path()).parent
        for value in list(vars(module).values()):
            used = value if inspect.ismodule(value) else None
            if inspect.isclass(value) or inspect.isfunction(value):
                used = sys.modules.get(value.__module__)
            file = _file_of(used)
            if used and file and used not in found and _is_beside(file, folder, used):
                found.append(used)
    return found


def _is_beside(file: Path, folder: Path, module: ModuleType) -> bool:
    depth = module.__name__.count(".") + (file.name == "__init__.py")
    return folder in (file.parent, file.parents[depth]) and not module.__name__.startswith(_OURS)


def remember_source(cls: type) -> None:
    """Stores the source text of the modules of `cls`, for its digest.

    It is called when the class is defined, and again when its file has been loaded whole.
    """
    own = sys.modules.get(cls.__module__)
    _texts[cls] = []
    for module in own_modules(cls):
        if module is own or module not in _sources:
            with contextlib.suppress(OSError):
                _sources[module] = (_file_of(module) or Path()).read_bytes().replace(b"\r\n", b"\n")
        _texts[cls].append(_sources.get(module, b""))
    if getattr(cls, "depends_on", None) is not None:
        _texts[cls] += [text for module in own_modules(cls)[:1] for text in _imported_texts(module)]


def _imported_texts(module: ModuleType) -> Iterator[bytes]:
    """The files beside `module` that its import statements name, and those that theirs name."""
    files = [_file_of(module) or Path()]
    root = files[0].parents[module.__name__.count(".") + (files[0].name == "__init__.py")]
    for file in files:  # The list grows.
        with contextlib.suppress(OSError, SyntaxError, ValueError):
            text = file.read_bytes().replace(b"\r\n", b"\n")
            yield text
            for node in ast.walk(ast.parse(text)):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    files += [each for each in _files_named(node, file, root) if each not in files]


def _files_named(node: ast.Import | ast.ImportFrom, file: Path, root: Path) -> Iterator[Path]:
    level, package = getattr(node, "level", 0), getattr(node, "module", None) or ""
    for name in node.names:
        place = file.parents[level - 1] if level else root
        for part in filter(None, f"{package}.{name.name}".split(".")):
            place /= part
            yield from filter(Path.is_file, (place.with_name(f"{part}.py"), place / "__init__.py"))


def declared_files(cls: type) -> list[Path] | None:
    """Returns the files in the `depends_on` of `cls`, or None if those do not say all that it does.

    A class that a function made, or that has no file, may hold values that no file shows.
    """
    listed, file = getattr(cls, "depends_on", None), _file_of(sys.modules.get(cls.__module__))
    if listed is None or file is None or "<locals>" in cls.__qualname__:
        return None
    names = [listed] if isinstance(listed, str | Path) else listed
    return [file.parent / Path(name).expanduser() for name in names]


def digest_of(cls: type) -> str:
    """Returns twelve hexadecimal digits for the text of `cls` and its declared files."""
    parts = [*_texts.get(cls, []), *(file.read_bytes() for file in declared_files(cls) or ())]
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()[
        :12
    ]

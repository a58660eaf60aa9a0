# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes type stubs from the signatures that pybind11 puts in the bindings' docstrings.

The build runs it as `stubs.py FOLDER`, on the folder that holds the bindings. That also proves that
they import.
"""

import importlib
import inspect
import re
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

NAME = "coop_python"
HEAD = """\
# Generated from the bindings.
# mypy: disable-error-code="overload-overlap, overload-cannot-match, type-arg, override"
import collections.abc
import typing
from typing import Any, Callable, Dict, List, Optional, Tuple, Union, overload

import numpy
import numpy.typing
"""
#: What pybind11's versions write that is not Python's.
SPELLINGS = (
    (r"\w+(::\w+)+(<.*?>)?", "Any"),
    (r"= <.*?>", "= ..."),
    (r"\b(\w+)\[\d+\]", r"\1"),
    (r"(?:typing\.)?Annotated\[([\w.]+(?:\[.*?\])?), \"?FixedSize\(\d+\)\"?\]", r"\1"),
    (r"\]\[\d+\]", "]"),
    (r": ([\w.]+) = None", r": Optional[\1] = None"),
    (r": function\b", ": Callable[..., Any]"),
    (r"\bself: [\w.]+", "self"),
    (r"numpy\.ndarray\[", "numpy.typing.NDArray["),
    (r"numpy\.typing\.NDArray\[[\w.]+\](?=.* -> )", "numpy.typing.ArrayLike"),
)


class Stub:
    def __init__(self, module: ModuleType) -> None:
        self.module = module
        self.imports: set[str] = set()

    def python(self, signature: str) -> str:
        for pattern, spelling in SPELLINGS:
            signature = re.sub(pattern, spelling, signature)
        signature = signature.replace(f"{self.module.__name__}.", "")
        self.imports.update(re.findall(rf"\b{NAME}\.(\w+)", signature))
        return signature.replace(f"{NAME}.", "")

    def function(self, name: str, doc: str, decorator: str = "") -> Iterator[str]:
        _, *parts = re.split(r"^(?:\d+\. )?\w*(\(.*\) -> .*)$", doc, flags=re.MULTILINE)
        forms = list(zip(parts[::2], parts[1::2], strict=True))
        for signature, text in forms:
            yield from filter(None, ["@overload" * (len(forms) > 1), decorator])
            yield f"def {name}{self.python(signature)}:"
            yield f"    {text.strip()!r}" if text.strip() else "    ..."

    def class_(self, name: str, value: Any) -> Iterator[str]:
        ours = self.module.__name__
        bases = [
            base.__name__ if base.__module__ == ours else "Any"  # GNU Radio has no stubs.
            for base in value.__bases__
            if base.__name__ != "pybind11_object"
        ]
        yield f"class {name}({', '.join(bases)}):  # type: ignore[misc, unused-ignore]"
        yield f"    {value.__doc__!r}" if value.__doc__ else "    pass"
        yield textwrap.indent("\n".join(self.members(value)), "    ")

    def members(self, owner: Any) -> Iterator[str]:
        for name, value in vars(owner).items():
            if name.startswith(("__", "_pybind")) and name not in ("__init__", "__version__"):
                continue
            if inspect.ismodule(value):
                self.imports.add(name)
            elif inspect.isclass(value):
                yield from self.class_(name, value)
            elif isinstance(value, property):
                kind = self.python(value.fget.__doc__ or "-> Any").split("-> ")[1].splitlines()[0]
                yield f"{name}: {kind}"
            elif isinstance(value, staticmethod):
                yield from self.function(name, value.__func__.__doc__ or "", "@staticmethod")
            elif callable(value):
                yield from self.function(name, value.__doc__ or "")
            else:
                yield f"{name}: {type(value).__name__}"

    def text(self) -> str:
        body = list(self.members(self.module))
        imports = (f"from . import {name} as {name}" for name in sorted(self.imports))
        return "\n".join([HEAD, *imports, *body, ""])


def main(package: Path) -> None:
    sys.path.append(str(package))
    bindings = importlib.import_module(NAME)
    modules = {name: value for name, value in vars(bindings).items() if inspect.ismodule(value)}
    (package / NAME).mkdir(exist_ok=True)
    for name, module in (modules | {"__init__": bindings}).items():
        (package / NAME / f"{name}.pyi").write_text(Stub(module).text())


if __name__ == "__main__":
    main(Path(sys.argv[1]))

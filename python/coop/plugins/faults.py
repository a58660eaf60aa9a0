# SPDX-License-Identifier: GPL-3.0-or-later
"""Turns what goes wrong in a plug-in into one line with the user's own file and line."""

import contextlib
import inspect
import traceback
from collections import deque
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from ..coop_python import PluginError
from .digest import own_modules

#: The texts of the latest errors. A flowgraph passes on only text, and is asked whose it was.
_recent: deque[str] = deque(maxlen=16)


def is_fault_of_plugin(message: str) -> bool:
    """Tells whether the error `message` of a flowgraph came from a plug-in."""
    return any(text[-60:] in message for text in list(_recent))


def _error(text: str) -> PluginError:
    _recent.append(text)
    return PluginError(text)


def files_of(cls: type) -> set[str]:
    """Returns the names of the source files of the plug-in class `cls`."""
    files = {str(module.__file__) for module in own_modules(cls)}
    return files | {f.__code__.co_filename for f in vars(cls).values() if inspect.isfunction(f)}


def raised_in(error: BaseException, files: Collection[str], otherwise: str) -> PluginError:
    """Returns a `PluginError` that names the last line in `files` that `error` went through.

    If it went through none of them, the message names the place `otherwise`.
    """
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename in files]
    place = f"{frames[-1].filename}, line {frames[-1].lineno}" if frames else otherwise
    text = str(error)
    if isinstance(error, SyntaxError) and error.filename and error.lineno:
        place, text = f"{error.filename}, line {error.lineno}", error.msg
    return _error(" ".join(f"{place}: {type(error).__name__}: {text}".split()).rstrip(":"))


def place_of(cls: type, method: str) -> str:
    """Returns the file and line at which `cls` defines `method`, or else those of the class."""
    code = getattr(getattr(cls, method, None), "__code__", None)
    if code and Path(code.co_filename).parent != Path(__file__).parent:
        return f"{code.co_filename}, line {code.co_firstlineno}"
    with contextlib.suppress(OSError, TypeError):
        return f"{inspect.getsourcefile(cls)}, line {inspect.getsourcelines(cls)[1]}"
    return cls.__module__


def fault(cls: type, method: str, problem: str, place: str = "") -> PluginError:
    """Returns a `PluginError` with the `problem` of `method` of `cls`, and its file and line.

    `place` replaces those.
    """
    return _error(f"{place or place_of(cls, method)}: {cls.__name__}.{method} {problem}")


def call(cls: type, method: Callable[..., Any], *arguments: Any, **named: Any) -> Any:
    """Calls a `method` of the plug-in `cls`, and turns any exception into a `PluginError`."""
    try:
        return method(*arguments, **named)
    except (Exception, SystemExit) as error:
        where = place_of(cls, getattr(method, "__name__", ""))
        raise raised_in(error, files_of(cls), where) from error


def _place_of_function(function: Callable[..., Any]) -> tuple[str, int]:
    function = getattr(function, "func", function)  # of a partial
    code = getattr(function, "__code__", None) or getattr(type(function).__call__, "__code__", None)
    return (code.co_filename, code.co_firstlineno) if code else (repr(function), 0)


def misuse(function: Callable[..., Any], problem: str) -> PluginError:
    """Returns a `PluginError` with the `problem` of a user's `function`, and its file and line."""
    file, line = _place_of_function(function)
    name = getattr(function, "__name__", type(function).__name__)
    return _error(f"{file}, line {line}: {name} {problem}")


def call_function(
    function: Callable[..., Any], *arguments: Any, passing: tuple[type[Exception], ...] = ()
) -> Any:
    """Calls a user's `function`, whose exceptions become a `PluginError` unless `passing`."""
    try:
        return function(*arguments)
    except passing:
        raise
    except (Exception, SystemExit) as error:
        file, line = _place_of_function(function)
        raise raised_in(error, {file}, f"{file}, line {line}") from error

# SPDX-License-Identifier: GPL-3.0-or-later
"""What programs can name: public classes, parameters, flags and GRC blocks.

surface.json has those of version 0.1.
"""

import importlib
import inspect
import re

import click
import yaml


def parameters(value):
    """The names in order, for the bindings from their docstrings."""
    try:
        return list(inspect.signature(value).parameters)
    except (TypeError, ValueError):
        first = re.search(r"\((.*)\) ->", value.__doc__ or "")
        return re.findall(r"(?:^|, )(\w+): ", first[1]) if first else []


def find(name):
    """The object with this dotted name."""
    module, _, rest = name.partition(":")
    value = importlib.import_module(module)
    for part in filter(None, rest.split(".")):
        fields = getattr(value, "__annotations__", ())
        value = None if part in fields and not hasattr(value, part) else getattr(value, part)
    return value


def flags(words):
    from gnuradio.coop.cli.main import _gr_coop as command

    for word in words:
        command = command.get_command(click.Context(command), word)
    return {flag for parameter in command.params for flag in parameter.opts}


def block(path):
    """A GRC block's parameters with their choices, and its ports in order."""
    described = yaml.safe_load(path.read_text())
    choices = {
        p["id"]: [str(c) for c in p.get("options", [])] for p in described.get("parameters", [])
    }
    ports = {
        side: [port.get("dtype", port.get("id")) for port in described.get(side, [])]
        for side in ("inputs", "outputs")
    }
    return {"parameters": choices, **ports}

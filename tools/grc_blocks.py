# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes GRC's description of each block from its declaration: `./run blocks`."""

import ast
import inspect
import re
from pathlib import Path
from typing import Any

import yaml
from gnuradio import coop
from gnuradio.coop.blocks.catalog import BLOCKS, CATEGORIES
from gnuradio.coop.blocks.declaration import Block, Parameter, Port

FOLDER = Path(__file__).parents[1] / "grc"
_HEAD = "# Generated from python/coop/blocks by ./run blocks.\n"
_DTYPES = {bool: "bool", int: "int", float: "real", str: "string", list: "int_vector"}


def arguments(name: str) -> dict[str, Any]:
    """Returns the default of each argument of a block's constructor, or None if it has none."""
    maker = getattr(coop, name)
    maker = maker.__init__ if inspect.isclass(maker) else maker
    if inspect.isfunction(maker):
        found = {}
        for key, each in inspect.signature(maker).parameters.items():
            value: Any = None if each.default is each.empty else each.default
            value = list(value) if isinstance(value, tuple) else value
            found[key] = float(value) if each.annotation is float and value is not None else value
    else:  # pybind11 gives the signature as text.
        line = maker.__doc__.partition(") -> None")[0]
        parts = re.split(r"(?:\(|, )(\w+): ", line)[1:]
        texts = {
            key: text.partition(" = ")[2] for key, text in zip(parts[::2], parts[1::2], strict=True)
        }
        found = {key: ast.literal_eval(text or "None") for key, text in texts.items()}
    return {key: value for key, value in found.items() if key != "self"}


def default_of(block: Block, parameter: Parameter) -> Any:
    """Returns a parameter's default in GRC."""
    if parameter.default is not None:
        return parameter.default
    return arguments(block.name).get(parameter.name, next(iter(parameter.choices), None))


def _dtype(block: Block, parameter: Parameter) -> str:
    default = default_of(block, parameter)
    if parameter.choices and isinstance(default, str):
        return parameter.dtype or "enum"
    return parameter.dtype or _DTYPES.get(type(default), "raw")


def _parameter(block: Block, parameter: Parameter) -> dict[str, Any]:
    default, shown = default_of(block, parameter), parameter.shown
    text = f"{default:g}".replace("e+0", "e") if isinstance(default, float) else str(default)
    found: dict[str, Any] = {"id": parameter.name, "label": parameter.label}
    found |= {"dtype": _dtype(block, parameter), "default": text}
    if parameter.choices:
        found |= {
            "options": list(map(str, parameter.choices)),
            "option_labels": list(parameter.choices.values()),
        }
    if parameter.attributes:
        found["option_attributes"] = dict(parameter.attributes)
    hide = (
        f"'none' if {shown} else 'part'"
        if isinstance(shown, str)
        else repr("none" if shown else "part")
    )
    if parameter.when:
        hide = f"'all' if not ({parameter.when}) else {hide}"
    return (
        found
        if hide == "'none'"
        else found | {"hide": "part" if hide == "'part'" else f"${{ {hide} }}"}
    )


def _port(port: Port) -> dict[str, Any]:
    found: dict[str, Any] = {"label": port.label, "domain": "stream", "dtype": port.dtype}
    if port.dtype == "message":
        found = {"id": port.label, "domain": "message"}
    hide = port.when and f"not ({port.when})"
    found |= {
        key: f"${{ {code} }}"
        for key, code in (("multiplicity", port.count), ("vlen", port.vlen), ("hide", hide))
        if code
    }
    return found | ({"optional": True} if port.optional else {})


def _templates(block: Block) -> dict[str, Any]:
    declared = {parameter.name: parameter for parameter in block.parameters}
    given, callbacks = [], [*block.settings, *block.callbacks]
    for name in arguments(block.name):
        parameter, value = declared[name], f"${{{name}}}"
        if parameter.only == "python" and not parameter.code:
            continue
        fixed = _dtype(block, parameter) == "enum"
        given.append(f"\n    {name}={parameter.code or (repr(value) if fixed else value)}")
        if hasattr(getattr(coop, block.name), f"set_{name}") and not fixed:
            callbacks.append(f"set_{name}({value})")
    make = [
        f"coop.{block.name}({','.join(given)})",
        *(f"self.${{id}}.{call}" for call in block.settings),
    ]
    if "feedback" in declared:
        make += ["% if str(feedback) != 'None':", "${feedback}.add(self.${id})", "% endif"]
    code = "\n".join(make)
    found = (
        {"var_make": f"self.${{id}} = ${{id}} = {code}"} if block.is_variable else {"make": code}
    )
    return (
        {"imports": "from gnuradio import coop"}
        | found
        | ({"callbacks": callbacks} if callbacks else {})
    )


def in_labels(text: str, block: Block, parameter: Parameter | None = None) -> str:
    """Returns `text` with GRC's labels for the names in backticks."""
    labels = {name: each.label for name, each in BLOCKS.items()}
    labels |= {each.name: each.label for each in block.parameters}
    for each in *block.parameters, *filter(None, [parameter]):
        labels |= {
            str(value): f'"{label}"'
            for value, label in each.choices.items()
            if each is parameter or value not in labels
        }
    return re.sub(r"`([^`]*)`", lambda found: str(labels.get(found[1], found[1])), text)


def _documentation(block: Block, callbacks: list[str]) -> str:
    own = [each for each in block.parameters if each.only != "python" and each.text]
    parts = [in_labels(block.text, block)]
    parts += [f"{each.label}: {in_labels(each.help, block, each)}" for each in own]
    if live := [
        each.label
        for each in own
        if any(f"${{{each.name}}})" in c or f"${{{each.name}}}," in c for c in callbacks)
    ]:
        parts.append(f"These can change while it runs: {', '.join(live)}.")
    for side, ports in ("Input", block.inputs), ("Output", block.outputs):
        parts += [f"{side} {port.label}: {in_labels(port.text, block)}" for port in ports]
    return "\n\n".join(parts)


def description(block: Block, category: str) -> dict[str, Any]:
    """Returns the contents of a block's file."""
    own, templates = [each for each in block.parameters if each.only != "python"], _templates(block)
    checks = [f"{each.limits[0]} <= {each.name} <= {each.limits[1]}" for each in own if each.limits]
    checks += [check for each in own for check in each.checks]
    found = {
        "id": f"coop_{block.name}",
        "label": block.label,
        "category": f"[Coop]/{category}",
        "flags": [*["show_id"] * block.is_variable, *["throttle"] * block.is_radio, "python"],
        "parameters": [_parameter(block, each) for each in own],
        "value": f"${{ '{block.name}' }}" * block.is_variable,
        "inputs": list(map(_port, block.inputs)),
        "outputs": list(map(_port, block.outputs)),
        "asserts": [f"${{ {check} }}" for check in checks],
        "templates": templates,
        "documentation": _documentation(block, templates.get("callbacks", [])),
        "file_format": 1,
    }
    return {key: value for key, value in found.items() if value}


class _Dumper(yaml.SafeDumper):
    def represent_str(self, text: str) -> Any:
        return self.represent_scalar("tag:yaml.org,2002:str", text, "|" if "\n" in text else None)


_Dumper.add_representer(str, _Dumper.represent_str)


def files() -> dict[Path, str]:
    """Returns the text of each file in grc/."""
    style = {"sort_keys": False, "default_flow_style": None, "width": 1000}
    return {
        FOLDER / f"coop_{block.name}.block.yml": _HEAD
        + yaml.dump(description(block, category), Dumper=_Dumper, **style)
        for category, blocks in CATEGORIES.items()
        for block in blocks
    }


if __name__ == "__main__":
    for stale in FOLDER.glob("*.block.yml"):
        stale.unlink()
    for path, text in files().items():
        path.write_text(text, encoding="utf-8")

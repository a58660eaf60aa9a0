# SPDX-License-Identifier: GPL-3.0-or-later
"""Prints what pip must install for `./run PURPOSE`, from pyproject.toml."""

import ast
import re
import sys
from importlib.metadata import version
from pathlib import Path


def listed(project: str, key: str) -> list[str]:
    """One array of strings. Python 3.10 has no TOML reader, and pip has not yet run."""
    found = re.search(rf"^{key} = (\[.*?\])$", project, re.MULTILINE | re.DOTALL)
    return list(ast.literal_eval(found[1])) if found else []


def main(purpose: str) -> None:
    project = (Path(__file__).parents[1] / "pyproject.toml").read_text()
    extra = "test" if purpose == "sanitize" else purpose
    # Another numpy than the system's would break GNU Radio.
    print(f"numpy=={version('numpy')}")
    print(*listed(project, "dependencies"), *listed(project, extra), sep="\n")


if __name__ == "__main__":
    main(sys.argv[1])

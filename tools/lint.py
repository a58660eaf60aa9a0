# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs the linters on all code, and the type checker on the source. `--fix` formats first."""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).parents[1]
CPP_FOLDERS = ("include", "lib", "python", "benchmarks", "tests", "examples")


def passes(*command: str) -> bool:
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(result.stdout, result.stderr, sep="", flush=True)
    return result.returncode == 0


def clang_tidy() -> bool:
    """On what the build compiles, with the flags that only GCC knows taken out."""
    units = json.loads((ROOT / "build/compile_commands.json").read_text())
    for unit in units:
        unit["command"] = unit["command"].replace("-fcx-limited-range", "")
    folder = ROOT / "build/tidy"
    folder.mkdir(exist_ok=True)
    (folder / "compile_commands.json").write_text(json.dumps(units))

    def check(unit: dict[str, str]) -> bool:
        return passes(
            "clang-tidy", "--quiet", "--config-file=.clang-tidy", f"-p={folder}", unit["file"]
        )

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return all(list(pool.map(check, units)))


def main(arguments: list[str]) -> int:
    cpp = [
        str(path)
        for folder in CPP_FOLDERS
        for path in (ROOT / folder).rglob("*")
        if path.suffix in (".h", ".cc")
    ]
    if "--fix" in arguments:
        passes("ruff", "check", "--fix-only")
        passes("ruff", "format")
        passes("clang-format", "-i", *cpp)
    checks = {
        "ruff": lambda: passes("ruff", "check") & passes("ruff", "format", "--check"),
        "mypy": lambda: passes("mypy"),
        "clang-format": lambda: passes("clang-format", "--dry-run", "--Werror", *cpp),
        "clang-tidy": clang_tidy,
    }
    failures = 0
    for name in [name for name in checks if name in arguments] or checks:
        passed = checks[name]()
        print(f"{name}: {'ok' if passed else 'FAILED'}", flush=True)
        failures += not passed
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop doctor"""

import itertools
from pathlib import Path

import click

from ..testbed.config import read_testbed
from ..testbed.doctor import check_install, check_testbed
from ..testbed.hosts import virtualize
from ..testbed.radio import quiet_uhd
from .output import FellShort, print_json
from .scheme_commands import json_flag


@click.command("doctor")
@click.argument("file", type=Path, metavar="[FILE.toml]", required=False)
@click.option("--virtual", is_flag=True, help="Check virtual radios instead.")
@json_flag
def command(file: Path | None, virtual: bool, as_json: bool) -> None:
    """Check the install and, given a testbed, its radios. Nothing is transmitted."""
    quiet_uhd()
    findings = check_install()
    if file:
        testbed = read_testbed(file)
        if virtual:
            testbed = virtualize(testbed, {"pacing": "paced"}, any_port=True)
        findings = itertools.chain(findings, check_testbed(testbed))
    failures = 0
    for finding in findings:
        failures += bool(finding.mend)
        if as_json:
            print_json(vars(finding) | {"ok": not finding.mend})
            continue
        print(f"{'FAIL' if finding.mend else 'ok':5}{finding.check:28}{finding.found}")
        if finding.mend:
            print(f"{'':33}To mend it: {finding.mend}")
    if failures:
        raise FellShort(f"{failures} of the checks failed")

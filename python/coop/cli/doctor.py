# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop doctor"""

import itertools
from collections.abc import Iterator
from pathlib import Path

import click

from ..diagnose.doctor import check_install, check_testbed
from ..diagnose.findings import Finding
from ..diagnose.soapy_probe import list_radios
from ..flowgraph import FellShort
from ..radios.opening import quiet_uhd
from ..running.link_check import check_link, check_runnable
from ..testbeds.config import Testbed, read_testbed
from ..testbeds.hosts import PortClaims, is_local, virtualize
from ..testbeds.shared_memory import air_file
from .flags import json_flag
from .output import print_json


def _findings(testbed: Testbed | None, transmit: bool, radios: bool) -> Iterator[Finding]:
    yield from check_install()
    if radios:
        yield from list_radios()
    if not testbed:
        return
    sound = True
    for finding in itertools.chain(check_runnable(testbed), check_testbed(testbed)):
        sound &= not finding.mend or finding.check.endswith("level")
        yield finding
    if transmit and sound:
        yield from check_link(testbed, [node for node in testbed.nodes if is_local(node)])
    elif transmit:
        yield Finding("link", "not checked, and nothing was sent", "mend the faults above first")


@click.command("doctor")
@click.argument("file", type=Path, metavar="[FILE.toml]", required=False)
@click.option(
    "--virtual", is_flag=True, help="Checks virtual radios instead of the testbed's real ones."
)
@click.option(
    "--transmit",
    is_flag=True,
    help="Also checks the link on the air. Each sender transmits for a few seconds.",
)
@click.option(
    "--radios",
    is_flag=True,
    help="Lists the radios that the SoapySDR library finds. Some of its drivers search the "
    "network.",
)
@json_flag
def command(file: Path | None, virtual: bool, transmit: bool, radios: bool, as_json: bool) -> None:
    """Check the installation and, given a testbed file, its radios.

    Nothing is transmitted unless you give --transmit.
    """
    if transmit and not file:
        raise click.UsageError("--transmit needs a testbed file")
    quiet_uhd()
    testbed = read_testbed(file, virtual=virtual) if file else None
    claims = PortClaims()
    if testbed and virtual:
        testbed = virtualize(testbed, {"pacing": "paced"}, claims)
        if air := air_file(testbed.nodes[0]):  # An interrupt kills the process that has it open.
            click.get_current_context().call_on_close(lambda: air.unlink(missing_ok=True))
    failures = 0
    for finding in _findings(testbed, transmit, radios):
        failures += bool(finding.mend)
        if as_json:
            print_json(vars(finding) | {"ok": not finding.mend})
            continue
        print(f"{'FAIL' if finding.mend else 'ok':5}{finding.check:27} {finding.found}")
        if finding.mend:
            print(f"{'':33}To mend it: {finding.mend}")
    if failures:
        raise FellShort(f"{failures} of the checks failed")

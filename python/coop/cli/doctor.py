# SPDX-License-Identifier: GPL-3.0-or-later
"""gr_coop doctor"""

import contextlib
import itertools
import tempfile
from collections.abc import Iterator
from pathlib import Path

import click

from ..diagnose.doctor import check_install, check_testbed
from ..diagnose.findings import Finding
from ..diagnose.report import write_report
from ..diagnose.soapy_probe import list_radios
from ..files.output import OutputFile
from ..flowgraph import FellShort
from ..radios.opening import quiet_uhd
from ..running.link_check import check_link, check_runnable, record_quiet
from ..testbeds.config import Testbed, read_testbed
from ..testbeds.hosts import PortClaims, is_local, virtualize
from ..testbeds.shared_memory import air_file
from .flags import json_flag
from .output import print_json


def _findings(
    testbed: Testbed | None, transmit: bool, radios: bool, record: Path | None
) -> Iterator[Finding]:
    yield from check_install()
    if radios:
        yield from list_radios()
    if not testbed:
        return
    sound = True
    for finding in itertools.chain(check_runnable(testbed), check_testbed(testbed)):
        sound &= not finding.mend or finding.check.endswith("level")
        yield finding
    here = [node for node in testbed.nodes if is_local(node)]
    if record and sound:
        record_quiet(testbed, here, record)
    if transmit and sound:
        yield from check_link(testbed, here, record)
    elif transmit:
        yield Finding("link", "not checked, and nothing was sent", "mend the faults above first")


def _show(finding: Finding, as_json: bool) -> None:
    if as_json:
        print_json(vars(finding) | {"ok": not finding.mend})
        return
    print(f"{'FAIL' if finding.mend else 'ok':5}{finding.check:27} {finding.found}")
    if finding.mend:
        print(f"{'':33}To mend it: {finding.mend}")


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
@click.option(
    "--report",
    type=Path,
    metavar="FILE.zip",
    help="Also writes one file for a bug report, with the findings, versions, the testbed file and "
    "short recordings. It holds no keys.",
)
@json_flag
def command(
    file: Path | None,
    virtual: bool,
    transmit: bool,
    radios: bool,
    report: Path | None,
    as_json: bool,
) -> None:
    """Check the installation and, given a testbed file, its radios.

    Nothing is transmitted unless you give --transmit.
    """
    if transmit and not file:
        raise click.UsageError("--transmit needs a testbed file")
    if report and report.suffix.lower() != ".zip":
        raise click.UsageError("--report names a file that ends in .zip")
    quiet_uhd()
    testbed = read_testbed(file, virtual=virtual) if file else None
    claims = PortClaims()
    if testbed and virtual:
        testbed = virtualize(testbed, {"pacing": "paced"}, claims)
        if air := air_file(testbed.nodes[0]):  # An interrupt kills the process that has it open.
            click.get_current_context().call_on_close(lambda: air.unlink(missing_ok=True))
    found: list[Finding] = []
    with contextlib.ExitStack() as stack:
        record = None
        if report:
            draft = stack.enter_context(OutputFile(report))
            record = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="gr_coop-")))
        try:
            for finding in _findings(testbed, transmit, radios, record):
                found.append(finding)
                _show(finding, as_json)
        except Exception as error:  # That is when a report is needed most.
            found.append(Finding("doctor", f"{type(error).__name__}: {error}", "report this"))
            raise
        finally:
            if record:
                write_report(draft.scratch, found, file, record)
                draft.commit()
    if failures := sum(bool(finding.mend) for finding in found):
        raise FellShort(f"{failures} of the checks failed")

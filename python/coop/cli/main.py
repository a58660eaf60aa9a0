# SPDX-License-Identifier: GPL-3.0-or-later
"""The entry point. It turns every failure into one line and an exit status."""

import contextlib
import gc
import importlib
import os
import sys
import threading
from typing import NoReturn

import click
from gnuradio import gr

from ..coop_python import __version__, dsp
from ..flowgraph import FellShort, FlowgraphError, RadioError
from ..interrupts import interruptible
from ..messages import TRACEBACK_VARIABLE, describe_bug, note, use_short_warnings
from ..options import OptionError, suggestion
from .group import Commands

COMMANDS = (
    "demo",
    "loopback",
    "simulate",
    "reproduce",
    "network",
    "plot",
    "merge",
    "profile",
    "testbed",
    "node",
    "replay",
    "doctor",
    "keys",
    "grc",
)

#: The exit status after a fault of our own. It is EX_SOFTWARE of sysexits.h.
_BUG = 70


class _Commands(Commands):
    """Imports a command's module only when it is used."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in COMMANDS:
            raise ValueError(f"there is no command {cmd_name!r}: {suggestion(cmd_name, COMMANDS)}")
        command: click.Command = importlib.import_module(f".{cmd_name}", __package__).command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except EOFError as error:  # Click would take it for an interruption by the user.
            raise RuntimeError(repr(error)) from error


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="gr_coop %(version)s")
def _gr_coop() -> None:
    """Cooperative radio: single-antenna nodes that work together as one MIMO system."""


def _keep_standard_output() -> None:
    """GNU Radio and UHD log to descriptor 1, so we move our own output out of their way."""
    sys.stdout = os.fdopen(os.dup(1), "w", buffering=1, errors="backslashreplace")
    os.dup2(2, 1)
    gr.logging().set_default_level(gr.log_levels.critical)


def _fail(status: int, message: str) -> NoReturn:
    note(message)
    with contextlib.suppress(OSError):  # Python would try the failed output again as it exits.
        sys.stdout.close()
    sys.exit(status)


def _ask_for_report(error: BaseException | None) -> None:
    if error is not None and not isinstance(error, SystemExit):
        note(
            f"internal error ({describe_bug(error)}). Please report this bug, with what the "
            f"command prints when {TRACEBACK_VARIABLE}=1 is set"
        )


def main() -> None:
    """Runs the `gr_coop` command, and turns any failure into one line and an exit status."""
    use_short_warnings()
    gc.freeze()  # Searching the imported modules for garbage would slow each start and exit.
    threading.excepthook = lambda failure: _ask_for_report(failure.exc_value)
    try:
        with interruptible():
            _keep_standard_output()
            dsp.simd_target()  # A wrong GR_COOP_SIMD fails here, and not in some block.
            _gr_coop.main(prog_name="gr_coop", standalone_mode=False)
            sys.stdout.flush()
    except (KeyboardInterrupt, click.Abort):
        _fail(130, "interrupted")
    except click.ClickException as error:
        _fail(2, " ".join(error.format_message().split("\n")).replace("\t", ""))
    except ModuleNotFoundError as error:
        _fail(1, f"this needs the Python package {error.name}: install it for {sys.executable}")
    except OptionError as error:
        _fail(2, f"--{error.name.replace('_', '-')} {error.problem}")
    except ValueError as error:
        _fail(2, str(error))
    except OSError as error:
        _fail(2, ": ".join(str(part) for part in (error.filename, error.strerror or error) if part))
    except RadioError as error:
        note(str(error))
        os._exit(1)  # A UHD block that failed to open can crash a tidy exit.
    except (FellShort, FlowgraphError) as error:
        _fail(1, str(error))
    except MemoryError:
        _fail(1, "there is not enough memory: close other programs, or ask for less")
    except Exception as error:
        _ask_for_report(error)
        sys.exit(_BUG)

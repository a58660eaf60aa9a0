# SPDX-License-Identifier: GPL-3.0-or-later
"""The entry point. It turns every failure into one line and an exit status."""

import importlib
import os
import signal
import sys
import warnings
from typing import NoReturn

import click
from gnuradio import gr

from ..coop_python import __version__, dsp
from ..flowgraph import FlowgraphError, RadioError
from ..options import OptionError, suggestion
from .output import FellShort

COMMANDS = (
    "demo",
    "loopback",
    "simulate",
    "reproduce",
    "network",
    "plot",
    "merge",
    "testbed",
    "node",
    "replay",
    "doctor",
    "keys",
    "grc",
)


class _Commands(click.Group):
    """Imports a command's module only when it is used."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        if cmd_name not in COMMANDS:
            raise ValueError(f"there is no command {cmd_name!r}: {suggestion(cmd_name, COMMANDS)}")
        command: click.Command = importlib.import_module(f".{cmd_name}", __package__).command
        return command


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
    print(f"gr_coop: {message}", file=sys.stderr)
    sys.exit(status)


def main() -> None:
    _keep_standard_output()
    warnings.formatwarning = lambda message, *place, **more: f"gr_coop: warning: {message}\n"
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        dsp.simd_target()  # A wrong GR_COOP_SIMD fails here, and not in some block.
        _gr_coop.main(prog_name="gr_coop", standalone_mode=False)
    except (KeyboardInterrupt, click.Abort):
        _fail(130, "interrupted")
    except click.ClickException as error:
        _fail(2, error.format_message())
    except ModuleNotFoundError as error:
        _fail(1, f"this needs the Python package {error.name}: install it for {sys.executable}")
    except OptionError as error:
        _fail(2, f"--{error.name.replace('_', '-')} {error.problem}")
    except ValueError as error:
        _fail(2, str(error))
    except OSError as error:
        _fail(2, ": ".join(str(part) for part in (error.filename, error.strerror or error) if part))
    except RadioError as error:
        print(f"gr_coop: {error}", file=sys.stderr, flush=True)
        os._exit(1)  # A UHD block that failed to open can crash a tidy exit.
    except (FellShort, FlowgraphError) as error:
        _fail(1, str(error))

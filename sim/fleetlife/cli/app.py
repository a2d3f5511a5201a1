"""The `fleetlife` command."""

import atexit
import gc
import os
import sys
from contextlib import suppress
from importlib import import_module
from itertools import pairwise
from typing import Annotated

import typer

from fleetlife import __version__
from fleetlife.cli import streams
from fleetlife.cli.interrupts import leaving_on_ctrl_c
from fleetlife.core.errors import EngineMismatchError, InputError, WordedError
from fleetlife.core.messages import commands as says

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)

for _name in (
    "app",
    "run",
    "life",
    "plan",
    "optimize",
    "sensitivity",
    "fit",
    "warranty",
    "validate",
    "examples",
    "new",
    "schema",
):
    _command = import_module(f"fleetlife.cli.{'browser' if _name == 'app' else _name}").command
    app.command(_name, short_help=_command.__doc__)(_command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"fleetlife {__version__}")
        raise typer.Exit


@app.callback()
def _fleetlife(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """When to overhaul or replace costly machines. Start with: fleetlife app, or fleetlife run earthmover-fleet"""


def _language() -> str:
    """The value of `--lang`, read apart from the command, since an error may come before the command has it."""
    words = [part for word in sys.argv[1:] for part in (word.split("=", 1) if word.startswith("--lang=") else [word])]
    named = [value for option, value in pairwise(words) if option == "--lang"]
    return named[-1] if named else "en"


def _complain(error: WordedError) -> None:
    shown = "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in error.text(_language()))
    with suppress(OSError):  # there is nowhere left to say it
        streams.write(f"Error: {shown}", sys.stderr)


def main() -> None:
    """Run a command. The exit status is 0 when done, 1 when a check fails, 2 for bad input and 130 after Ctrl-C."""
    # The arrays are small: more BLAS threads only spin, and take cores from the simulation.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    streams.prepare()
    # The libraries make many lasting objects, and sweeping them often, and again at exit, slows a short run.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    try:
        with leaving_on_ctrl_c(), streams.flushed():
            app(prog_name="fleetlife")
    except OSError as error:  # files have their own messages, so this is standard output
        _complain(InputError(says.OUTPUT_FAILED(reason=error)))
        os._exit(2)
    except (InputError, EngineMismatchError) as error:
        _complain(error)
        sys.exit(2 if isinstance(error, InputError) else 1)

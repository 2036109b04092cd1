"""The entry point: finds the commands, and turns expected errors into messages."""

import os
import pkgutil
import sys
from collections.abc import Iterable
from importlib import import_module
from importlib.metadata import version
from typing import Annotated

import typer

from radiolog.cli import commands
from radiolog.cli.terminal import complain
from radiolog.common.errors import RadiologError
from radiolog.common.startup import leave_out_pytorch

COMMANDS = tuple(module.name for module in pkgutil.iter_modules(commands.__path__))


def _show_version(asked: bool) -> None:
    if asked:
        print(f"radiolog {version('radiolog')}")
        raise typer.Exit


def _radiolog(
    _version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Fire-service voice radio in, an incident log and reminders out. Start with: radiolog demo"""


def build_app(names: Iterable[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(_radiolog)
    for name in names:
        command = getattr(import_module(f"{commands.__name__}.{name}"), name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(name)(command)
    return app


def main() -> None:
    # Loading only the command asked for keeps `status` quick.
    asked = [name for name in sys.argv[1:2] if name in COMMANDS]
    if asked != ["adapt"]:
        leave_out_pytorch()
    try:
        build_app(asked or COMMANDS)(prog_name="radiolog")
    except RadiologError as error:
        complain(str(error))
        sys.exit(1)
    except BrokenPipeError:
        # The reader (`| head`) has gone; stop Python from flushing into the closed pipe.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)

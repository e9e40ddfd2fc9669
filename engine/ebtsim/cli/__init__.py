"""The `ebtsim` command. Each subcommand is a module with a Typer `app`, imported only when it is called."""

import sys
from importlib import import_module
from importlib.metadata import version
from typing import Annotated

import typer

from ebtsim.cli.help_page import Group, use_plain_help
from ebtsim.cli.output import write_streams_whole
from ebtsim.files import InputError

COMMANDS = ("demo", "example", "run", "serve", "certify", "walk", "check", "rules", "data", "load", "eiep")

FAILED = 1
"""Something under test failed."""
UNUSABLE = 2
"""An option or an input file is at fault."""
BROKEN = 3
"""The simulator or the broker failed."""


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"ebtsim {version('ebtsim')}")
        raise typer.Exit


def _root(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Simulate Singapore's Electronic Business Transaction (EBT) system, with a clock that jumps.

    ebtsim plays the Market Support Services Licensee (MSSL), with which electricity retailers exchange XML
    messages to switch consumers, close accounts, and get usage and invoices.

    The exit status is 0 if all went well, 1 if something under test failed, 2 if an option or an input file
    is at fault, and 3 if the simulator or the broker failed.

    Examples:
      ebtsim demo              # watch one consumer change retailer
      ebtsim certify --help    # the options and examples of one command
    """


def _application(names: tuple[str, ...]) -> typer.Typer:
    """Builds the command line with only the named subcommands, so that the others need not be imported."""
    app = typer.Typer(
        cls=Group,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(_root)
    for name in names:
        app.add_typer(import_module(f"ebtsim.cli.{name}").app)
    use_plain_help(app)
    return app


def main(arguments: list[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    write_streams_whole()
    called = tuple(name for name in COMMANDS if [name] == arguments[:1])
    try:
        _application(called or COMMANDS)(arguments, prog_name="ebtsim")
    except Exception as error:
        sys.exit(_report(error))


def _report(error: Exception) -> int:
    """Prints the error that stopped a command, and returns the exit status for it."""
    from ebtsim.bus import BusError
    from ebtsim.store import StoreError

    if isinstance(error, InputError):
        placed = any(problem.place for problem in error.problems)
        status, text = UNUSABLE, str(error) if placed else f"Error: {error}"
    elif isinstance(error, OSError) and error.filename:
        status, text = UNUSABLE, f"{error.filename}: {error.strerror or error}"
    elif isinstance(error, BusError | StoreError | OSError):
        status, text = BROKEN, f"Error: {getattr(error, 'strerror', None) or error}"
    else:
        sys.excepthook(type(error), error, error.__traceback__)
        status, text = BROKEN, "Error: ebtsim itself failed. This is no verdict on what was under test."
    typer.echo(text, err=True)
    return status

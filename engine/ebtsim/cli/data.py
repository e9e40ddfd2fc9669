"""`ebtsim data` prints any data file as a tidy CSV, or writes it as a page."""

import io
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryFile
from typing import TYPE_CHECKING, Annotated

import typer

from ebtsim.cli.options import option
from ebtsim.cli.output import refuse_overwriting, warn, write_file

if TYPE_CHECKING:
    from ebtsim.datafiles.contents import Contents

app = typer.Typer()


@app.command("data")
def data(
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="A data message, a price file, or a table of half-hourly usage."),
    ],
    html: Annotated[
        Path | None, option("FILE", "Write load curves or the invoice as a page instead.")
    ] = None,
) -> None:
    """Print a data message or a price file as a tidy CSV.

    Examples:
      ebtsim data usage-message.xml > usage.csv
      ebtsim data prices.csv --html prices.html
    """
    from ebtsim.datafiles.reader import open_file
    from ebtsim.rulebook import Rulebook
    from ebtsim.wire import Codec

    refuse_overwriting("--html", html, [file])
    contents = open_file(file, Codec.of(Rulebook.load()))
    if html is None:
        _print_csv(contents)
    else:
        from ebtsim.datafiles.page import page

        html.parent.mkdir(parents=True, exist_ok=True)
        write_file(html, page(contents))
    for problem in (*contents.findings.faults, *contents.findings.warnings):
        warn(problem)


def _print_csv(contents: "Contents") -> None:
    """Prints the table through a scratch file, so that nothing is printed if the file is broken halfway."""
    from ebtsim.datafiles.page import write_csv

    with io.TextIOWrapper(TemporaryFile(), encoding="utf-8", newline="") as scratch:
        write_csv(contents, scratch)
        scratch.seek(0)
        shutil.copyfileobj(scratch, sys.stdout)

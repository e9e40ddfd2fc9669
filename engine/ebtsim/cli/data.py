"""`ebtsim data`: any data file as a tidy CSV, or as a page."""

import csv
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
    """Print a data message or a price file as a tidy CSV."""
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
    """By way of a scratch file, so that a file found broken halfway prints nothing."""
    from ebtsim.files.tables import as_text

    with io.TextIOWrapper(TemporaryFile(), encoding="utf-8", newline="") as scratch:
        writer = csv.writer(scratch, lineterminator="\n")
        writer.writerow(contents.columns)
        writer.writerows(
            [cell if cell[:1].isalnum() else as_text(cell) for cell in row] for row in contents.rows
        )
        scratch.seek(0)
        shutil.copyfileobj(scratch, sys.stdout)

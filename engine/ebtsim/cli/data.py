"""`ebtsim data`: any data file as a tidy CSV, or as a page."""

import csv
import io
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryFile
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from ebtsim.datafiles.contents import Contents

app = typer.Typer()


@app.command("data")
def data(
    file: Annotated[
        Path, typer.Argument(help="A data message, a price file, or a table of half-hourly usage.")
    ],
    html: Annotated[
        Path | None, typer.Option(metavar="F", help="Write load curves or the invoice to this page instead.")
    ] = None,
) -> None:
    """Unpack a data message or a price file to a tidy CSV on standard output."""
    from ebtsim.datafiles.opening import open_file
    from ebtsim.rulebook import Rulebook
    from ebtsim.wire import Codec

    contents = open_file(file, Codec.of(Rulebook.load()))
    if html is None:
        _print_csv(contents)
    elif html.exists() and html.samefile(file):
        raise typer.BadParameter("the page would overwrite the file that it shows", param_hint="--html")
    else:
        from ebtsim.datafiles.view import page

        html.write_text(page(contents), encoding="utf-8")
    for problem in (*contents.findings.faults, *contents.findings.warnings):
        typer.echo(f"warning: {problem}", err=True)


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

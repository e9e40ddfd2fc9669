"""The report options of `run` and `certify`, and the writing of those reports."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ebtsim.cli import BROKEN, FAILED
from ebtsim.cli.options import option
from ebtsim.cli.output import STANDARD_OUTPUT, refuse_overwriting, write_file
from ebtsim.files import InputError, Place, Problem

if TYPE_CHECKING:
    from ebtsim.reports import Report

Paths = Annotated[
    list[Path] | None,
    typer.Argument(metavar="PATH", help="Scenario files or folders. Default: all that are shipped."),
]
Tags = Annotated[
    list[str] | None, option("TAG", "Run only the scenarios with this tag. May be repeated.", "--tag")
]
Junit = Annotated[Path | None, option("FILE", "Write the result as JUnit XML.")]
Html = Annotated[Path | None, option("FILE", "Write the result as one HTML page.")]


class Outputs:
    """The files that the reports go to. A bad choice of file is refused here, before anything runs."""

    def __init__(
        self, json: Path | None, junit: Path | None, html: Path | None, inputs: Sequence[Path]
    ) -> None:
        self._paths = {
            form: path for form, path in (("json", json), ("junit", junit), ("html", html)) if path
        }
        if len({path.resolve() for path in self._paths.values()}) < len(self._paths):
            raise InputError(Problem("--json, --junit and --html each need a file of their own."))
        for form, path in self._paths.items():
            refuse_overwriting(f"--{form}", path, inputs)
            if path.is_dir():
                raise InputError(Problem("this is a folder, and a report needs a file", Place(str(path))))
            path.parent.mkdir(parents=True, exist_ok=True)

    def say(self, text: str = "") -> None:
        """Prints progress, on standard error if a report is going to standard output."""
        typer.echo(text, err=STANDARD_OUTPUT in self._paths.values())

    def finish(self, report: "Report") -> None:
        """Writes each report, and exits with a failing status unless everything passed."""
        from ebtsim.reports.html import report_page

        for form, path in self._paths.items():
            text = report_page(report) if form == "html" else getattr(report, form)()
            if path == STANDARD_OUTPUT:
                typer.echo(text, nl=False)
            else:
                write_file(path, text)
        counts = report.counts
        if counts["broken"] or counts["failed"] or counts["not-run"]:
            raise typer.Exit(BROKEN if counts["broken"] else FAILED)

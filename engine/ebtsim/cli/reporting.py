"""What `run` and `certify` share: their report options, and their exit status."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ebtsim.cli import BROKEN, FAILED
from ebtsim.files import InputError, Place, Problem

if TYPE_CHECKING:
    from ebtsim.scenario.reports import Report

PathsArgument = Annotated[
    list[Path] | None,
    typer.Argument(metavar="[PATH]...", help="Scenario files or folders. Default: all that are shipped."),
]
TagOption = Annotated[list[str] | None, typer.Option("--tag", help="Only scenarios with one of these tags.")]
JsonOption = Annotated[
    Path | None, typer.Option("--json", metavar="F", help="Write JSON; - is standard output.")
]
JunitOption = Annotated[Path | None, typer.Option("--junit", metavar="F", help="Write JUnit XML.")]
HtmlOption = Annotated[Path | None, typer.Option("--html", metavar="F", help="Write the report as one page.")]

STANDARD_OUTPUT = Path("-")


class Outputs:
    """Where the reports go. A place that cannot be written is refused before anything runs."""

    def __init__(self, json: Path | None, junit: Path | None, html: Path | None) -> None:
        self._paths = {
            form: path for form, path in (("json", json), ("junit", junit), ("html", html)) if path
        }
        if len({path.resolve() for path in self._paths.values()}) < len(self._paths):
            raise InputError(Problem("--json, --junit and --html each need a file of their own"))
        for path in self._paths.values():
            if path.is_dir():
                raise InputError(Problem("this is a folder, and a report needs a file", Place(str(path))))
            path.parent.mkdir(parents=True, exist_ok=True)

    def say(self, text: str = "") -> None:
        typer.echo(text, err=STANDARD_OUTPUT in self._paths.values())

    def finish(self, report: "Report") -> None:
        for form, path in self._paths.items():
            text = getattr(report, form)()
            if path == STANDARD_OUTPUT:
                typer.echo(text, nl=False)
            else:
                path.write_text(text, encoding="utf-8", errors="replace", newline="\n")
        counts = report.counts
        if counts["broken"] or counts["failed"] or counts["not-run"]:
            raise typer.Exit(BROKEN if counts["broken"] else FAILED)

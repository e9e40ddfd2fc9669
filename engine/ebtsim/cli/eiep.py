"""`ebtsim eiep`: checks and converts New Zealand's exchange files."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ebtsim.cli import FAILED, UNUSABLE
from ebtsim.cli.help_page import Group
from ebtsim.cli.options import Json, option
from ebtsim.cli.output import STANDARD_OUTPUT, refuse_overwriting, write_json
from ebtsim.files import InputError, Problem
from ebtsim.files.problems import counted, without_repeats

if TYPE_CHECKING:
    from ebtsim.eiep import Report

app = typer.Typer()
group = typer.Typer(no_args_is_help=True)
app.add_typer(group, name="eiep", cls=Group)


@group.callback()
def _eiep() -> None:
    """Check and convert New Zealand's EIEP8, EIEP12 and EIEP14A files.

    EIEP stands for Electricity Information Exchange Protocol.

    Examples:
      ebtsim eiep check prices.csv
      ebtsim eiep convert plans.csv --to json > plans.json
    """


class Target(StrEnum):
    CSV = "csv"
    JSON = "json"


@group.command("check")
def check(
    files: Annotated[list[Path], typer.Argument(metavar="FILE", help="Exchange files, as CSV or JSON.")],
    name: Annotated[
        str | None, option("NAME", "Check the name that the file will be sent under.", "--name")
    ] = None,
    json_file: Json = None,
) -> None:
    """Report every fault, with its line, field and clause.

    The protocol is told from the content.

    Examples:
      ebtsim eiep check prices.csv plans.json
      ebtsim eiep check prices.csv --json findings.json
    """
    from ebtsim import eiep

    if name is not None and len(files) > 1:
        raise InputError(Problem("--name names one file, but several were given."))
    refuse_overwriting("--json", json_file, files)
    only_json = json_file == STANDARD_OUTPUT
    results: list[dict[str, Any]] = []
    for file in files:
        try:
            report = eiep.check(file, name)
        except InputError as error:
            typer.echo(str(error), err=True)
            results.append({"path": str(file), "verdict": "unusable", "problem": str(error), "findings": []})
            continue
        _print_findings(report, errors_to_stderr=only_json)
        typer.echo(_summary(report), err=only_json)
        results.append(_result(report))
    verdicts = [result["verdict"] for result in results]
    summary = {verdict: verdicts.count(verdict) for verdict in ("passed", "failed", "unusable")}
    write_json(json_file, {"summary": summary, "files": results})
    raise typer.Exit(UNUSABLE if "unusable" in verdicts else FAILED if "failed" in verdicts else 0)


@group.command("convert")
def convert(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An exchange file, as CSV or JSON.")],
    to: Annotated[Target, option("csv|json", "The form to write.", case_sensitive=False)],
) -> None:
    """Print a file as CSV or JSON.

    Any findings go to standard error.

    Examples:
      ebtsim eiep convert plans.csv --to json > plans.json
    """
    from ebtsim import eiep

    conversion = eiep.convert(file, "csv" if to is Target.CSV else "json")
    _print_findings(conversion.report, errors_to_stderr=True)
    # As bytes, or Windows would double each carriage return.
    sys.stdout.buffer.write(conversion.text.encode("utf-8"))
    sys.stdout.buffer.flush()
    if not conversion.report.passed:
        typer.echo(
            f"{file}: converted, but it has {counted(len(conversion.report.errors), 'error')}", err=True
        )
        raise typer.Exit(FAILED)


def _print_findings(report: "Report", errors_to_stderr: bool) -> None:
    for problem in without_repeats([finding.problem() for finding in report.findings]):
        typer.echo(str(problem), err=errors_to_stderr or problem.message.startswith("warning"))


def _summary(report: "Report") -> str:
    counts = [(report.records, "record"), (len(report.errors), "error"), (len(report.warnings), "warning")]
    verdict = "passed" if report.passed else "failed"
    unchecked = "" if report.name_checked or report.protocol == "EIEP8" else "; name not checked (see --name)"
    found = ", ".join(counted(*count) for count in counts)
    return f"{report.path}: {verdict} as {report.protocol} {report.form.upper()}: {found}{unchecked}"


def _result(report: "Report") -> dict[str, Any]:
    keys = ("severity", "line", "field", "rule", "clause", "message")
    return {
        "path": report.path,
        "verdict": "passed" if report.passed else "failed",
        "protocol": report.protocol,
        "form": report.form,
        "records": report.records,
        "name_checked": report.name_checked,
        "errors": len(report.errors),
        "warnings": len(report.warnings),
        "findings": [{key: getattr(finding, key) for key in keys} for finding in report.findings],
    }

"""`ebtsim check`: reports what is wrong with a file, without running it."""

from pathlib import Path
from typing import Annotated, Any

import typer

from ebtsim.cli import FAILED
from ebtsim.cli.options import Json, Readings, Rules, Start, option, parse_readings
from ebtsim.cli.output import refuse_overwriting, warn, write_json
from ebtsim.files import InputError, Problem
from ebtsim.files.problems import counted, without_repeats

app = typer.Typer()


@app.command("check")
def check(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE", help="The files to check. Each one's kind is told from its content."),
    ],
    market: Annotated[
        str | None, option("FILE", "The market that --from sends to. Default: standard.")
    ] = None,
    sender: Annotated[
        str | None, option("ID", "Show what the MSSL would answer this participant.", "--from")
    ] = None,
    type: Annotated[
        str | None, option("TYPE", "A message's X-JMS-TYPE. Default: by its root element.", "--type")
    ] = None,
    start: Start = None,
    reading: Readings = None,
    overlay: Rules = None,
    json_file: Json = None,
) -> None:
    """Check messages, data files, markets, consumers and scenarios.

    Nothing is run. With --from, the messages go to one market in the order given, so a later one can
    follow an earlier.

    Examples:
      ebtsim check market.yaml qa/transfer.yaml
      ebtsim check request.xml --from 9300000002   # show the MSSL's answer
    """
    from ebtsim.file_check import Inspector
    from ebtsim.marketfile import load_definition, market_document
    from ebtsim.marketfile.schema import check_start

    if market and not sender:
        raise InputError(Problem("--market needs --from ID: a message does not say who sent it."))
    refuse_overwriting("--json", json_file, files)
    check_start(start)
    readings = parse_readings(reading)
    definition = load_definition(
        *market_document(market or "standard"), start=start, readings=readings, rules=overlay
    )
    inspector = Inspector(definition, sender, type)
    lines: list[str] = []
    results: list[dict[str, Any]] = []
    for path in files:
        found = inspector.inspect(path)
        for warning in without_repeats(found.warnings):
            warn(warning)
        lines += [str(fault) for fault in without_repeats(found.faults)]
        for reply in found.replies:
            lines += [f"\nThe MSSL would send {reply.type} to {reply.to}:", reply.body]
        count = counted(len(found.faults), "fault") if found.faults else "no faults"
        lines.append(f"{path}: {found.what}: {count}")
        results.append(
            {
                "file": str(path),
                "what": found.what,
                "faults": [_as_data(problem) for problem in found.faults],
                "warnings": [_as_data(problem) for problem in found.warnings],
                "replies": [
                    {"to": reply.to, "type": reply.type, "body": reply.body} for reply in found.replies
                ],
            }
        )
    failed = sum(bool(result["faults"]) for result in results)
    summary = {"passed": len(results) - failed, "failed": failed}
    write_json(json_file, {"summary": summary, "files": results}, "\n".join(lines))
    if failed:
        raise typer.Exit(FAILED)


def _as_data(problem: Problem) -> dict[str, Any]:
    place = problem.place
    return {
        "line": place.line if place else None,
        "column": place.column if place else None,
        "message": problem.message,
        "detail": problem.detail,
    }

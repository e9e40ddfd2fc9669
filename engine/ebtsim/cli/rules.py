"""`ebtsim rules`: prints the rules in force, the dates that a request may have today, or a DTD."""

import json
import shutil
import textwrap
from datetime import date
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ebtsim.cli import FAILED
from ebtsim.cli.options import Json, Readings, Rules, option, parse_readings
from ebtsim.cli.output import warn, write_json
from ebtsim.files import InputError, Problem, nearest

if TYPE_CHECKING:
    from ebtsim.market import Definition

app = typer.Typer()


@app.command("rules")
def rules(
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="WORD", help="Words to look for, or a table's name. Default: everything."),
    ] = None,
    on: Annotated[
        str, option("DATE", "For `rules dates`: the day on which the MSSL receives the request.")
    ] = "now",
    market: Annotated[str, option("FILE", "Use this market's readings and calendar.")] = "standard",
    reading: Readings = None,
    overlay: Rules = None,
    json_file: Json = None,
) -> None:
    """List or search the rules, tables and readings in force.

    A reading is ebtsim's decision on a point that the market's manual leaves open.

    Examples:
      ebtsim rules srlp lead              # the rows that hold every word
      ebtsim rules conflicts              # one table
      ebtsim rules ActionDate             # what an element may hold
      ebtsim rules dates --on 2026-12-24  # the dates that a request may have
      ebtsim rules dtd Consumer Transfer  # a message's DTD
    """
    from ebtsim.marketfile import load_definition, market_document
    from ebtsim.marketfile.schema import check_start

    check_start(on, "--on")
    words = words or []
    definition = load_definition(
        *market_document(market), start=on, readings=parse_readings(reading), rules=overlay
    )
    if words == ["dates"]:
        data, text = _dates(definition)
    elif words[:1] == ["dtd"]:
        data, text = _dtd(definition, " ".join(words[1:]))
    else:
        data, text = _rows(definition, words)
    write_json(json_file, data, text)


def _rows(definition: "Definition", words: list[str]) -> tuple[Any, str]:
    from ebtsim.rule_docs.tables import listings, search

    every = listings(definition.rulebook)
    found = [listing for listing in every if [listing.name] == words] or search(every, words)
    if not found:
        asked = " ".join(words)
        hint = nearest(asked, (row["id"] for listing in every for row in listing.rows))
        typer.echo(f'No rule, element or reading mentions "{asked}".{hint}', err=True)
        raise typer.Exit(FAILED)
    lines, width = [], min(shutil.get_terminal_size().columns, 110)
    for listing in found:
        lines += [f"{listing.title} ({listing.name})", ""]
        for row in listing.rows:
            lines.append(f"  {row['id']}  (section {row['section']})")
            facts = [
                f"{key.replace('_', ' ')}: {cell}"
                for key, cell in row.items()
                if cell and key not in ("id", "section", "text")
            ]
            for part in (row.get("text", ""), *(facts if listing.name == "elements" else ["; ".join(facts)])):
                lines += textwrap.wrap(
                    part, width, initial_indent=" " * 6, subsequent_indent=" " * 6, break_on_hyphens=False
                )
        lines.append("")
    return {listing.name: listing.rows for listing in found}, "\n".join(lines).rstrip()


def _dates(definition: "Definition") -> tuple[Any, str]:
    from ebtsim.files.dates import show_day
    from ebtsim.rule_docs.date_windows import windows

    found, today, calendar = windows(definition), definition.start.date(), definition.calendar
    last = max((window.latest for window in found if window.latest), default=today)
    holidays = {day: name for day, name in calendar.holidays.items() if today <= day <= last}
    for year in sorted({today.year, last.year}):
        if warning := calendar.warning(year):
            warn(warning)

    width = max([29, *(len(window.request) for window in found)]) + 2

    def line(request: str, *cells: date | str | None) -> str:
        shown = [show_day(cell) if isinstance(cell, date) else cell or "-" for cell in cells]
        return f"{request:{width}}{''.join(f'{cell:16}' for cell in shown)}".rstrip()

    lines = [
        f"For a request received on {show_day(today)}",
        "",
        line("", "Earliest date", "Cancel it by", "Latest date", "Cancel it by"),
        *(line(window.request, *window[2:]) for window in found),
        "",
        "A dash means that the request cannot be cancelled.",
        "A closure or disconnection timed at 00:00:00 must be cancelled one business day sooner than shown.",
        "Not every date between the earliest and the latest passes. Without self read, the day before an SRLP",
        "transfer must be a business day, and a transfer to EBS must itself fall on a business day.",
        *(f"Holiday: {show_day(day)} {name}" for day, name in holidays.items()),
    ]
    data = {"on": today, "windows": [window._asdict() for window in found], "holidays": list(holidays)}
    return json.loads(json.dumps(data, default=str)), "\n".join(lines)


def _dtd(definition: "Definition", name: str) -> tuple[Any, str]:
    from ebtsim.wire import Codec

    codec = Codec.of(definition.rulebook)
    type = next((known for known in codec.layouts if known.lower() == name.lower()), None)
    if type is None:
        hint = nearest(name, codec.layouts) or " `ebtsim rules messages` lists them."
        raise InputError(Problem(f'There is no message type "{name}".{hint}'))
    return {"type": type, "dtd": codec.dtd(type)}, codec.dtd(type).rstrip()

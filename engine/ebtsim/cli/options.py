"""The options that several commands share, so that they read and behave the same in each."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from ebtsim.files import InputError, Problem

Start = Annotated[
    str | None,
    typer.Option("--start", metavar="DATE", help="Start the clock here, or `now`. A bare date means 10:00."),
]
Readings = Annotated[
    list[str] | None,
    typer.Option(
        "--reading", metavar="ID=VALUE", help="Set a switch of `ebtsim rules readings`. May be repeated."
    ),
]
Rules = Annotated[
    Path | None,
    typer.Option("--rules", metavar="DIR", help="Lay this folder's rows over the shipped rules, by id."),
]
Json = Annotated[
    str | None,
    typer.Option("--json", metavar="F", help="Write the result as JSON. With -, only that is printed."),
]


def parse_readings(given: list[str] | None) -> dict[str, str]:
    readings = {}
    for pair in given or []:
        name, equals, value = pair.partition("=")
        if not equals:
            raise InputError(
                Problem(f'--reading takes ID=VALUE, such as srlp-lead=on-or-after, not "{pair}"')
            )
        readings[name.strip()] = value.strip()
    return readings


def write_json(target: str | None, data: Any, text: str = "") -> None:
    """Writes `data` where `--json` says, and prints `text` unless the JSON takes its place."""
    if text and target != "-":
        typer.echo(text)
    if target == "-":
        typer.echo(json.dumps(data, indent=2))
    elif target:
        Path(target).parent.mkdir(parents=True, exist_ok=True)
        Path(target).write_text(json.dumps(data, indent=2) + "\n", encoding="utf-8")

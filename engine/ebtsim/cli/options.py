"""The options that several commands share, so that they read and behave the same in each."""

import re
from pathlib import Path
from typing import Annotated, Any

import typer

from ebtsim.files import InputError, Problem

UNIT_SECONDS = {"": 1, "s": 1, "m": 60, "h": 3600, "d": 86_400}
MOST_SECONDS = 20 * 86_400


def option(metavar: str, help: str, *names: str, **settings: Any) -> Any:
    """Declares an option that takes a value, which the help calls `metavar`.

    Give `names` if the flag differs from the parameter's name, or if `metavar` is that name in capitals.
    """
    return typer.Option(*names, metavar=metavar, help=help, **settings)


Start = Annotated[
    str | None,
    option("DATE", "Start the market's clock at this date and time, or `now`. A date alone means 10:00."),
]
Readings = Annotated[
    list[str] | None,
    option(
        "ID=VALUE",
        "Choose how an unclear point of the manual is read. `ebtsim rules readings` lists them. May be repeated.",
    ),
]
Rules = Annotated[
    Path | None,
    option("DIR", "Change the shipped rules with the rows in this folder's YAML files.", "--rules"),
]
Json = Annotated[
    Path | None, option("FILE", "Write the result as JSON. With - as FILE, print only the JSON.", "--json")
]


def parse_readings(given: list[str] | None) -> dict[str, str]:
    readings = {}
    for pair in given or []:
        name, equals, value = pair.partition("=")
        if not equals:
            message = f'--reading takes ID=VALUE, such as srlp-lead=on-or-after, and not "{pair}".'
            raise InputError(Problem(message))
        readings[name.strip()] = value.strip()
    return readings


def parse_seconds(name: str, text: str) -> float:
    found = re.fullmatch(r"(\d{1,9}(?:\.\d+)?) ?([smhd]?)", text.strip().lower())
    seconds = float(found[1]) * UNIT_SECONDS[found[2]] if found else 0
    if not 0 < seconds <= MOST_SECONDS:
        message = f'{name} takes seconds, or a time such as 10m or 26h, up to 20d, and not "{text}".'
        raise InputError(Problem(message))
    return seconds

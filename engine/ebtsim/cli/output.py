"""What every command prints and writes, so that all do it alike."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import typer

from ebtsim.files import InputError, Problem

STANDARD_OUTPUT = Path("-")


def warn(text: object) -> None:
    typer.echo(f"warning: {text}", err=True)


def refuse_overwriting(option: str, target: Path | None, inputs: Iterable[Path]) -> None:
    """A slip of the hand must not cost a file that the command was given to read."""
    if target and target.is_file() and any(path.is_file() and path.samefile(target) for path in inputs):
        raise InputError(Problem(f"{option} would overwrite {target}, which is an input. Name another file."))


def write_file(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8", errors="replace", newline="\n")


def write_json(target: Path | None, data: Any, text: str = "") -> None:
    """Writes `data` where `--json` says, and prints `text` unless the JSON takes its place."""
    if target == STANDARD_OUTPUT:
        typer.echo(json.dumps(data, indent=2))
        return
    if text:
        typer.echo(text)
    if target:
        write_file(target, json.dumps(data, indent=2) + "\n")

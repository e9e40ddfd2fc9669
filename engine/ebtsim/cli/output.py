"""Helpers with which every command prints warnings and writes its output files."""

import io
import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import typer

from ebtsim.files import InputError, Problem

STANDARD_OUTPUT = Path("-")


def write_streams_whole() -> None:
    """Makes standard output and standard error UTF-8, and makes sure that no write to them is cut short.

    With PYTHONUNBUFFERED or `python -u`, Python puts text straight on the raw file and ignores how much of it
    was taken, so a signal during a write to a pipe loses the rest. A buffered writer goes on until all is
    written. Flushing it at each line keeps the output as prompt as the user asked.
    """
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if not isinstance(stream, io.TextIOWrapper):
            continue
        if isinstance(stream.buffer, io.RawIOBase):
            stream = open(stream.fileno(), "w", buffering=1, encoding="utf-8", closefd=False)  # noqa: SIM115
            setattr(sys, name, stream)
        stream.reconfigure(
            encoding="utf-8", errors="backslashreplace"
        )  # A Windows pipe is not UTF-8 unless told.


def warn(text: object) -> None:
    typer.echo(f"warning: {text}", err=True)


def refuse_overwriting(option: str, target: Path | None, inputs: Iterable[Path]) -> None:
    """Raises an error if the output file `target` is also one of the command's inputs."""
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

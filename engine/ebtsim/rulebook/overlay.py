"""Reads the tables in rules/, and lays a user's rows over them so that the user's rows win."""

from functools import cache
from pathlib import Path

from ebtsim.files import InputError, Place, Problem, nearest, shipped
from ebtsim.files.documents import Document
from ebtsim.rulebook.upgrading import RawRow, Tables

Origins = dict[tuple[str, str], tuple[Document, int]]
"""The file that each row was read from and its index there, by table and id."""

FIRST_ROW_WINS = ("terminations", "lifecycles")
CHOOSING_KEYS = {
    "conflicts": ("incoming", "pending"),
    "terminations": ("kinds", "from", "to", "initiated", "account", "by"),
}
"""The keys that choose a row's cases. A shipped row in which a user changes one moves to where it wins."""


@cache
def shipped_tables() -> tuple[Tables, Origins]:
    origins: Origins = {}
    paths = sorted(shipped("rules").glob("*.yaml"))
    return {path.stem: _read_rows(path, path.stem, origins) for path in paths}, origins


@cache
def shipped_rows(table: str) -> dict[str, RawRow]:
    return {row["id"]: row for row in shipped_tables()[0].get(table, [])}


def overlaid(folder: Path) -> tuple[Tables, Origins]:
    """Returns the shipped tables with the folder's rows merged in by id."""
    tables, origins = dict(shipped_tables()[0]), dict(shipped_tables()[1])
    paths = sorted(path for path in folder.glob("*") if path.suffix.lower() in (".yaml", ".yml"))
    if not paths:
        raise InputError(Problem("expected a folder with YAML files named as in rules/", Place(str(folder))))
    for path in paths:
        name = path.stem.lower()
        if name not in tables:
            message = (
                f'there is no table "{name}".{nearest(name, tables)} The tables are {", ".join(tables)}.'
            )
            raise InputError(Problem(message, Place(str(path))))
        tables[name] = _merged(name, tables[name], _read_rows(path, name, origins))
    return tables, origins


def _merged(table: str, rows: list[RawRow], given: list[RawRow]) -> list[RawRow]:
    staying, winning = {row["id"]: row for row in rows}, []
    for row in given:
        old = staying.get(row["id"], {})
        merged = old | row
        if old and all(merged.get(key) == old.get(key) for key in CHOOSING_KEYS.get(table, ())):
            staying[row["id"]] = merged
        else:
            staying.pop(row["id"], None)
            winning.append(merged)
    return [*winning, *staying.values()] if table in FIRST_ROW_WINS else [*staying.values(), *winning]


def _read_rows(path: Path, table: str, origins: Origins) -> list[RawRow]:
    document = Document.read(path)
    if not isinstance(document.data, list):
        raise document.error((), 'expected a list of rows, each starting "- id: ..."')
    seen = set()
    for index, row in enumerate(document.data):
        if not isinstance(row, dict) or not isinstance(row.get("id"), str):
            raise document.error((index,), "a row needs an id")
        if row["id"] in seen:
            raise document.error((index, "id"), f'the id "{row["id"]}" is used twice')
        seen.add(row["id"])
        origins[table, row["id"]] = (document, index)
    return document.data

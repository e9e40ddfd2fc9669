"""Reads rules/, lays a user's rows over it, and fills in the readings."""

import hashlib
import json
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from pydantic import ValidationError

from ebtsim.files import InputError, Place, Problem, nearest, shipped
from ebtsim.files.documents import Document
from ebtsim.rulebook import rows
from ebtsim.rulebook.upgrading import BEFORE, Tables, completed

Origins = dict[tuple[str, str], tuple[Document, int]]
R = TypeVar("R", bound=rows.Row)

MOST_DAYS_IN_A_READING = 30
RULEBOOKS_KEPT = 32
TRANSFER_CLASSES = {"MSSL": "transfer-to-mssl", "EBS": "transfer-to-ebs"}
CONFLICT_ONLY_NAMES = ("transfer-to-retailer", *TRANSFER_CLASSES.values(), "mssl-disconnection")


class Rulebook:
    """The rules in force: every table by id, in the order written, under one choice of readings."""

    def __init__(self, tables: Tables, readings: Mapping[str, str], origins: Origins | None = None) -> None:
        self.tables = tables
        self._origins = origins or {}
        self._typed: dict[str, dict[str, Any]] = {}
        self.values: dict[str, str] = {}
        self.readings = self.table("readings", rows.Reading)
        self.values = {row.id: row.values[0] for row in self.readings.values() if row.values}
        for name, value in readings.items():
            if fault := self.reading_fault(name, value):
                raise InputError(Problem(fault))
            self.values[name] = value
        self.messages = self.table("messages", rows.Layout)
        self.fields = self.table("fields", rows.FieldRow)
        self.kinds = self.table("kinds", rows.Kind)
        self.acts = self.table("acts", rows.ActRow)
        self.periods = self.table("periods", rows.Period)
        self.validations = self.table("validations", rows.Rule)
        self.conflicts = self.table("conflicts", rows.Conflict)
        self.notices = self.table("notices", rows.Notice)
        self.terminations = self.table("terminations", rows.Notice)
        self.states = self.table("states", rows.StateRow)
        self.lifecycles = self.table("lifecycles", rows.Transition)
        self._check_references()

    @staticmethod
    def load(overlay: Path | None = None, readings: Mapping[str, str] | None = None) -> "Rulebook":
        """The shipped rules, with the rows in the folder `overlay` merged in by id."""
        tables, origins = _shipped_tables() if overlay is None else _overlaid(overlay)
        return Rulebook.of(tables, readings or {}, origins)

    @staticmethod
    def of(tables: Tables, readings: Mapping[str, str], origins: Origins | None = None) -> "Rulebook":
        """Markets with the same rules share one rulebook, and so all that is built from it."""
        for known, given, chosen in _recent:
            if chosen == readings and given == tables:
                return known
        made = Rulebook(completed(tables, _shipped_tables()[0]), readings, origins)
        _recent[:] = [(made, tables, dict(readings)), *_recent[:RULEBOOKS_KEPT]]
        return made

    @property
    def digest(self) -> str:
        """Tells one set of rules and readings from another."""
        return hashlib.sha256(json.dumps([self.tables, self.values], sort_keys=True).encode()).hexdigest()

    def table(self, name: str, model: type[R]) -> dict[str, R]:
        if name not in self._typed:
            self._typed[name] = {row["id"]: self._row(name, row, model) for row in self.tables.get(name, [])}
        return cast(dict[str, R], self._typed[name])

    def kind_for(self, purpose: str) -> rows.Kind:
        """Returns the first kind that has this purpose."""
        return next(kind for kind in self.kinds.values() if kind.purpose == purpose)

    def reading_fault(self, name: str, value: str) -> str | None:
        """Why a switch cannot take a value."""
        if name not in self.values:
            if name in self.readings:
                return f'the reading "{name}" is not a switch'
            return f'there is no reading "{name}".{nearest(name, self.values)}'
        reading = self.readings[name]
        if reading.number:
            counts = [str(count) for count in range(1, MOST_DAYS_IN_A_READING + 1)]
            allowed, wanted = counts, f"a number from 1 to {MOST_DAYS_IN_A_READING}"
        else:
            allowed, wanted = list(reading.values), " or ".join(reading.values)
        return None if value in allowed else f'the reading "{name}" takes {wanted}, not "{value}"'

    def require(
        self, table: str, row: rows.Row, key: str, names: Iterable[str], known: Collection[str]
    ) -> None:
        """Refuses a row that names something that does not exist."""
        for name in names:
            if name not in known:
                message = f'{table} row "{row.id}": "{name}" is not known here.{nearest(name, known)}'
                raise InputError(Problem(message, self._place(table, row.id, key)))

    def _row(self, table: str, row: dict[str, Any], model: type[R]) -> R:
        filled = self._fill({key: value for key, value in row.items() if key != BEFORE})
        try:
            return model.model_validate(filled)
        except ValidationError as error:
            keys = [str(fault["loc"][0]) if fault["loc"] else "id" for fault in error.errors()]
        try:
            return Document.of(filled, table).validate(model)
        except InputError as error:
            known = [other["id"] for other in _shipped_tables()[0].get(table, [])]
            hint = f"No shipped row has this id.{nearest(row['id'], known)}"
            if row["id"] in known or keys[0] in row:  # only a missing key suggests a misspelt id
                own = [field.alias or name for name, field in model.model_fields.items()]
                hint = "" if keys[0] in own else nearest(keys[0], own).strip()
            message = f'{table} row "{row["id"]}": {error.problems[0].message}'
            raise InputError(Problem(message, self._place(table, row["id"], keys[0]), hint)) from None

    def _fill(self, value: Any) -> Any:
        if isinstance(value, str):
            return self.values.get(value[1:], value) if value.startswith("$") else value
        if isinstance(value, dict):
            return {key: self._fill(item) for key, item in value.items()}
        return [self._fill(item) for item in value] if isinstance(value, list) else value

    def _place(self, table: str, row_id: str, key: str) -> Place | None:
        if (table, row_id) not in self._origins:
            return None
        document, index = self._origins[table, row_id]
        return document.place((index, key))

    def _check_references(self) -> None:
        for table, typed in self._typed.items():
            for row in typed.values():
                self.require(table, row, "reading", [row.reading] if row.reading else [], self.readings)
                for key, known in (("kinds", self.kinds), ("acts", self.acts)):
                    if isinstance(names := getattr(row, key, None), tuple):
                        self.require(table, row, key, names, known)
        for kind in self.kinds.values():
            self.require("kinds", kind, "message", [kind.message] if kind.message else [], self.messages)
        for conflict in self.conflicts.values():
            for key in ("incoming", "pending"):
                self.require(
                    "conflicts", conflict, key, getattr(conflict, key), [*self.kinds, *CONFLICT_ONLY_NAMES]
                )
        for step in self.lifecycles.values():
            self.require("lifecycles", step, "from", step.from_, self.states)
            self.require("lifecycles", step, "to", [step.to], self.states)


_recent: list[tuple[Rulebook, Tables, dict[str, str]]] = []


@cache
def _shipped_tables() -> tuple[Tables, Origins]:
    origins: Origins = {}
    paths = sorted(shipped("rules").glob("*.yaml"))
    return {path.stem: _read_rows(path, path.stem, origins) for path in paths}, origins


def _overlaid(folder: Path) -> tuple[Tables, Origins]:
    shipped_tables, shipped_origins = _shipped_tables()
    tables, origins = dict(shipped_tables), dict(shipped_origins)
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
        merged = {row["id"]: row for row in tables[name]}
        for row in _read_rows(path, name, origins):
            merged[row["id"]] = merged.get(row["id"], {}) | row
        tables[name] = list(merged.values())
    return tables, origins


def _read_rows(path: Path, table: str, origins: Origins) -> list[dict[str, Any]]:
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

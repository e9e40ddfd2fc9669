"""The rules in force: every table as typed rows, with the values of the switches filled in."""

import hashlib
import json
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar, cast

from pydantic import ValidationError

from ebtsim.files import InputError, Problem, nearest
from ebtsim.files.documents import Document
from ebtsim.rulebook import rows
from ebtsim.rulebook.overlay import Origins, overlaid, shipped_rows, shipped_tables
from ebtsim.rulebook.upgrading import BEFORE, RawRow, Tables, completed
from ebtsim.rulebook.wording import described

R = TypeVar("R", bound=rows.Row)

MOST_DAYS_IN_A_READING = 30
RULEBOOKS_KEPT = 32


class Rulebook:
    """Holds every table by id, in the order written, under one choice of readings."""

    def __init__(self, tables: Tables, readings: Mapping[str, str], origins: Origins | None = None) -> None:
        self.tables = tables
        self._origins = origins or {}
        self._written = {name: {row["id"]: row for row in table} for name, table in tables.items()}
        self._typed: dict[str, dict[str, Any]] = {}
        self.values: dict[str, str] = {}
        """The value of each switch."""
        self.readings = self.table("readings", rows.Reading)
        self.values = {row.id: row.values[0] for row in self.readings.values() if row.values}
        for name, value in readings.items():
            if fault := self.reading_fault(name, value):
                raise InputError(Problem(fault))
            self.values[name] = value
        self.messages = self.table("messages", rows.Layout)
        self.fields = self.table("fields", rows.FieldRow)
        words = self.fields["Result"].values  # They are pairs, each of a pass and a failure.
        self._result_words = words[:2] if self.values["result-word"] == "pass" else words[-2:]
        self.kinds = self.table("kinds", rows.Kind)
        self.acts = self.table("acts", rows.ActRow)
        self.periods = self.table("periods", rows.Period)
        self.validations = {
            rule.id: rule.model_copy(update={"text": described(rule)})
            for rule in self.table("validations", rows.Rule).values()
        }
        self.conflicts = self.table("conflicts", rows.Conflict)
        self.notices = self.table("notices", rows.Notice)
        self.terminations = self.table("terminations", rows.Notice)
        self.states = self.table("states", rows.StateRow)
        self.lifecycles = self.table("lifecycles", rows.Transition)
        self._check_references()

    @staticmethod
    def load(overlay: Path | None = None, readings: Mapping[str, str] | None = None) -> "Rulebook":
        """Returns the shipped rules, with the rows in the folder `overlay` merged in by id."""
        tables, origins = shipped_tables() if overlay is None else overlaid(overlay)
        return Rulebook.of(tables, readings or {}, origins)

    @staticmethod
    def of(tables: Tables, readings: Mapping[str, str], origins: Origins | None = None) -> "Rulebook":
        """Returns the rulebook for a market's tables. Markets with the same rules share one."""
        for known, given, chosen in _recent:
            if chosen == readings and given == tables:
                known._origins = origins or known._origins
                return known
        made = Rulebook(completed(tables, shipped_tables()[0]), readings, origins)
        _recent[:] = [(made, tables, dict(readings)), *_recent[:RULEBOOKS_KEPT]]
        return made

    @property
    def digest(self) -> str:
        """A hash that differs between any two sets of rules and readings."""
        return hashlib.sha256(json.dumps([self.tables, self.values], sort_keys=True).encode()).hexdigest()

    def table(self, name: str, model: type[R]) -> dict[str, R]:
        """Returns a table's rows by id. Raises InputError if one does not fit the model."""
        if name not in self._typed:
            self._typed[name] = {row["id"]: self._row(name, row, model) for row in self.tables.get(name, [])}
        return cast(dict[str, R], self._typed[name])

    def kind_for(self, purpose: rows.Purpose) -> rows.Kind:
        """Returns the first kind that has this purpose."""
        return next(kind for kind in self.kinds.values() if kind.purpose == purpose)

    def has_event(self, kind: str, event: str) -> bool:
        """Says whether a kind's lifecycle has a row for an event."""
        return any(row.event == event and kind in row.kinds for row in self.lifecycles.values())

    def conflict_names(self, names: Iterable[str]) -> list[str]:
        """Returns the names of a row of conflicts.yaml, with a kind's id standing for each of its `conflict_as`."""
        found = []
        for name in names:
            cases = [case.name for case in self.kinds[name].conflict_as] if name in self.kinds else []
            found += cases if cases and name not in cases else [name]
        return found

    def result_word(self, passed: bool) -> str:
        """Returns what the MSSL writes in Result."""
        return self._result_words[not passed]

    def changed_keys(self, table: str, row_id: str) -> list[str]:
        """Returns the keys in which a row differs from the shipped one. For a new row that is all of them."""
        row, shipped = self._written[table][row_id], shipped_rows(table).get(row_id, {})
        return [key for key, value in row.items() if value != shipped.get(key)]

    def reading_fault(self, name: str, value: str) -> str | None:
        """Returns why a switch cannot take a value, or None if it can."""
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

    def problem(self, table: str, row_id: str, key: str, message: str, detail: str = "") -> Problem:
        """Describes a fault in a row, at the place of its key if the row came from a file."""
        origin = self._origins.get((table, row_id))
        place = origin[0].place((origin[1], key)) if origin else None
        return Problem(f'{table} row "{row_id}": {message}', place, detail)

    def require(
        self, table: str, row: rows.Row, key: str, names: Iterable[str | None], known: Collection[str]
    ) -> None:
        """Raises InputError if a row names something that does not exist."""
        for name in names:
            if name is not None and name not in known:
                raise InputError(
                    self.problem(table, row.id, key, f'"{name}" is not known here.{nearest(name, known)}')
                )

    def _row(self, table: str, row: RawRow, model: type[R]) -> R:
        filled = self._fill({key: value for key, value in row.items() if key != BEFORE})
        try:
            return model.model_validate(filled)
        except ValidationError as error:
            keys = [str(fault["loc"][0]) if fault["loc"] else "id" for fault in error.errors()]
        try:
            return Document.of(filled, table).validate(model)
        except InputError as error:
            switch = str(row.get(keys[0])).removeprefix("$")
            if switch in self.values and "values" in self.changed_keys("readings", switch):
                message = f'the {table} row "{row["id"]}" cannot take this value: {error.problems[0].message}'
                raise InputError(self.problem("readings", switch, "values", message)) from None
            known = shipped_rows(table)
            hint = f"No shipped row has this id.{nearest(row['id'], known)}"
            if row["id"] in known or keys[0] in row:  # Only a missing key suggests a misspelt id.
                own = [field.alias or name for name, field in model.model_fields.items()]
                hint = "" if keys[0] in own else nearest(keys[0], own).strip()
            raise InputError(
                self.problem(table, row["id"], keys[0], error.problems[0].message, hint)
            ) from None

    def _fill(self, value: Any) -> Any:
        """Replaces each $name with the value of that switch."""
        if isinstance(value, str):
            return self.values.get(value[1:], value) if value.startswith("$") else value
        if isinstance(value, dict):
            return {key: self._fill(item) for key, item in value.items()}
        return [self._fill(item) for item in value] if isinstance(value, list) else value

    def _check_references(self) -> None:
        in_conflicts = [
            *self.kinds,
            *(case.name for kind in self.kinds.values() for case in kind.conflict_as),
        ]
        everywhere: dict[str, Collection[str]] = {
            "reading": self.readings,
            "kinds": self.kinds,
            "acts": self.acts,
            "about": self.kinds,
        }
        by_table: dict[str, Mapping[str, Collection[str]]] = {
            "kinds": {"message": self.messages},
            "acts": {"kind": self.kinds, "kind_from_ebs": self.kinds},
            "conflicts": {"incoming": in_conflicts, "pending": in_conflicts},
            "lifecycles": {"from_": self.states, "to": self.states},
        }
        for table, typed in self._typed.items():
            for key, known in {**everywhere, **by_table.get(table, {})}.items():
                for row in typed.values():
                    names = getattr(row, key, ())
                    if isinstance(names, tuple) or key not in ("kinds", "acts"):  # They may also be "all".
                        listed = names if isinstance(names, tuple) else [names]
                        self.require(table, row, key.rstrip("_"), listed, known)


_recent: list[tuple[Rulebook, Tables, dict[str, str]]] = []

"""An exchange file in memory, whichever form it came in, and the findings about it."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from ebtsim.eiep.layouts import Form, Kind, Layout, Severity, rules
from ebtsim.files import Place, Problem

Origin = int | tuple[int, ...]
"""Where a record starts: its line in CSV, and in JSON its position in each value around it."""

Locator = Callable[[Origin, Kind | None, int | None], Place]
"""Finds a record, or the field at a position in it."""


@dataclass(frozen=True, slots=True)
class Finding:
    """One fault. `field` is the field's JSON key, or None if the fault is in a whole record or the file."""

    severity: Severity
    rule: str
    clause: str
    field: str | None
    message: str
    place: Place

    @property
    def line(self) -> int | None:
        return self.place.line

    def problem(self) -> Problem:
        return Problem(f"{self.severity}: {self.message} ({self.rule}; {self.clause})", self.place)

    def __str__(self) -> str:
        return str(self.problem())


class Record:
    """One record. `values` has each field as CSV text, and `faulty` names the fields that are invalid."""

    __slots__ = ("children", "faulty", "kind", "origin", "values")

    def __init__(self, kind: Kind, values: list[str], origin: Origin) -> None:
        self.kind = kind
        self.values = values
        self.origin = origin
        self.children: list[Record] | None = None
        self.faulty: tuple[str, ...] = ()

    def __getitem__(self, key: str) -> str:
        """Returns a value as it is compared: trimmed, and in capitals."""
        return self.values[self.kind.positions[key]].strip().upper()

    def written(self, key: str) -> str:
        return self.values[self.kind.positions[key]].strip()

    def sound(self, *keys: str) -> bool:
        """Whether other rules can rely on these fields. One slip should make one finding."""
        return not self.faulty or not any(key in self.faulty for key in keys)

    def adopt(self, child: "Record") -> None:
        if self.children is None:
            self.children = []
        self.children.append(child)


@dataclass(frozen=True, slots=True)
class _Note:
    rule: str
    message: str
    origin: Origin | None
    kind: Kind | None
    position: int | None


class Exchange:
    """One file. `records` lists every record but the header, in order, even one that is out of place."""

    def __init__(self, path: str, layout: Layout, form: Form, locate: Locator) -> None:
        self.path = path
        self.layout = layout
        self.form = form
        self.header: Record | None = None
        self.records: list[Record] = []
        self.unread = 0
        """Rows after the header that could not be made into records. They still count."""
        self.whole = True
        """False when reading stopped early, so that nothing is known of what the file lacks."""
        self._locate = locate
        self._notes: list[_Note] = []
        self._times: Counter[str] = Counter()

    def report(self, rule: str, message: str, record: Record, key: str | None = None) -> None:
        position = None if key is None else record.kind.positions[key]
        self.report_at(rule, message, record.origin, record.kind, position)

    def report_at(
        self,
        rule: str,
        message: str,
        origin: Origin | None = None,
        kind: Kind | None = None,
        position: int | None = None,
    ) -> None:
        if self.has_rule(rule):
            self._times[rule] += 1
            if self._times[rule] == 1 or not rules()[rule].once:
                self._notes.append(_Note(rule, message, origin, kind, position))

    def has_rule(self, rule: str) -> bool:
        return self.layout.name in rules()[rule].clauses

    def line_of(self, record: Record) -> int | None:
        origin = record.origin
        return origin if isinstance(origin, int) else self._locate(origin, None, None).line

    def findings(self) -> tuple[Finding, ...]:
        # Lines are fetched in order, so that a CSV file is read only once more.
        notes = sorted(self._notes, key=lambda note: note.origin if isinstance(note.origin, int) else 0)
        findings = map(self._finding, notes)
        return tuple(sorted(findings, key=lambda found: (found.line or 0, found.place.column or 0)))

    def _finding(self, note: _Note) -> Finding:
        rule, kind, position = rules()[note.rule], note.kind, note.position
        clause = rule.clauses[self.layout.name]
        if clause == "table":
            clause = (kind or self.layout.records[0]).clause
        field = (
            kind.fields[position] if kind and position is not None and position < len(kind.fields) else None
        )
        message = f"{field.name}: {note.message}" if field else note.message
        if rule.once and self._times[note.rule] > 1:
            message += f" The file has {self._times[note.rule] - 1:,} more like it."
        place = Place(self.path) if note.origin is None else self._locate(note.origin, kind, position)
        key = field.key if field else None
        return Finding(rule.severity, note.rule, f"{self.layout.name}, {clause}", key, message, place)

"""Every small way of getting a row of rules/ wrong, each as an overlay for `--rules`."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import Row, Rule

SIDES = ("earlier", "same", "later")
VERDICTS = ("reject", "terminate", "keep")
OTHER = {
    "after": "on-or-after",
    "on-or-after": "after",
    "RCB": "SB",
    "SB": "RCB",
    "AMI": "SRLP",
    "SRLP": "AMI",
}


class Mutant(NamedTuple):
    table: str
    row: str
    change: str
    cells: dict[str, object]
    tag: str
    """The scenarios that reach this are the likeliest to catch it."""
    only_there: bool = True
    """No scenario that misses the tag can tell it apart."""

    @property
    def name(self) -> str:
        return f"{self.table}:{self.row} {self.change}"

    def write(self, folder: Path) -> Path:
        (folder / f"{self.table}.yaml").write_text(
            json.dumps([{"id": self.row, **self.cells}]), encoding="utf-8"
        )
        return folder


def mutants() -> list[Mutant]:
    book = Rulebook.load()
    return [*_days(book), *_comparisons(book), *_switched_off(book), *_conflict_cells(book), *_parties(book)]


def _anywhere(table: str, row: Row, key: str, value: object) -> Mutant:
    return Mutant(table, row.id, f"{key}={value}", {key: value}, f"{table}:{row.id}", only_there=False)


def _without_each(table: str, row: Row, key: str, values: tuple[str, ...]) -> Iterator[Mutant]:
    for dropped in values:
        rest = [value for value in values if value != dropped]
        yield Mutant(table, row.id, f"{key} without {dropped}", {key: rest}, f"{table}:{row.id}")


def _business_rules(book: Rulebook) -> list[Rule]:
    return [rule for rule in book.validations.values() if rule.stage == "business"]


def _days(book: Rulebook) -> Iterator[Mutant]:
    for table, least in (("validations", 0), ("periods", 0), ("kinds", 1)):
        for row in getattr(book, table).values():
            for key in ("business_days", "calendar_days"):
                if days := getattr(row, key, None):
                    yield from (_anywhere(table, row, key, n) for n in (days - 1, days + 1) if n >= least)


def _comparisons(book: Rulebook) -> Iterator[Mutant]:
    for rule in _business_rules(book):
        if rule.check == "lead":
            yield _anywhere("validations", rule, "bound", OTHER[rule.bound])
        for key in ("meter", "billing"):
            if value := getattr(rule, key):
                yield _anywhere("validations", rule, key, OTHER[value])
        for key, sides in (("from", rule.from_), ("to", rule.to)):  # An empty list fits every request.
            for mutant in _without_each("validations", rule, key, sides):
                yield mutant._replace(only_there=len(sides) > 1)


def _switched_off(book: Rulebook) -> Iterator[Mutant]:
    """Wholly, and then for one kind or one act at a time."""
    for rule in _business_rules(book):
        yield Mutant("validations", rule.id, "off", {"enabled": False}, f"validations:{rule.id}")
        lists = {key: names for key in ("kinds", "acts") if isinstance(names := getattr(rule, key), tuple)}
        if sum(map(len, lists.values())) > 1:
            for key, names in lists.items():
                yield from _without_each("validations", rule, key, names)


def _conflict_cells(book: Rulebook) -> Iterator[Mutant]:
    for row in book.conflicts.values():
        for side in SIDES:
            for verdict in VERDICTS:
                if verdict != getattr(row, side):
                    tag = f"conflicts:{row.id}:{side}"
                    yield Mutant("conflicts", row.id, f"{side}={verdict}", {side: verdict}, tag)


def _parties(book: Rulebook) -> Iterator[Mutant]:
    for table in ("notices", "terminations"):
        for row in getattr(book, table).values():
            yield from _without_each(table, row, "notify", row.notify)

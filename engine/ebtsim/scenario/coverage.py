"""Works out which rows of rules/ the scenarios of a run reached, for `ebtsim run --coverage`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ebtsim.files import shipped
from ebtsim.files.documents import Document, Strict
from ebtsim.rulebook import Rulebook
from ebtsim.scenario.loader import UNREACHABLE
from ebtsim.scenario.results import Result
from ebtsim.scenario.schema import Texts

SIDES = ("earlier", "same", "later")
TITLES = {
    "validations": "rules",
    "conflicts": "conflict rows, by date",
    "terminations": "termination rows",
    "notices": "notice rows",
    "lifecycles": "lifecycle transitions",
}


class Unreachable(Strict):
    id: Texts
    why: str


@dataclass(frozen=True)
class Coverage:
    """The rows that exist, were reached, or cannot be.

    A row is named table:id. A conflict has three names, which end in :earlier, :same and :later.
    """

    rows: list[str]
    reached: set[str]
    unreachable: dict[str, str]

    @classmethod
    def of(cls, results: Sequence[Result]) -> "Coverage":
        """Counts only the scenarios that passed, since one that failed proves nothing."""
        books = dict.fromkeys(result.definition.rulebook for result in results)
        path = shipped("scenarios") / UNREACHABLE
        listed = Document.read(path).validate(list[Unreachable]) if path.is_file() else []
        return cls(
            list(dict.fromkeys(row for book in books for row in _rows(book))),
            {tag for result in results if result.verdict == "passed" for tag in result.reached},
            {row: entry.why for entry in listed for row in entry.id},
        )

    @property
    def missed(self) -> list[str]:
        return [row for row in self.rows if row not in self.reached and row not in self.unreachable]

    @property
    def wrongly_listed(self) -> list[str]:
        """The rows that unreachable.yaml lists although they were reached, or do not exist."""
        return [row for row in self.unreachable if row in self.reached or row not in self.rows]

    def lines(self) -> Iterable[str]:
        for table, title in TITLES.items():
            rows = [row for row in self.rows if row.startswith(f"{table}:")]
            reached = sum(row in self.reached for row in rows)
            excused = sum(row in self.unreachable and row not in self.reached for row in rows)
            excuse = f", {excused} unreachable" if excused else ""
            yield f"{title:<24}{reached:>4} of {len(rows):>3}{excuse}"
        yield from (f"not reached: {row}" for row in self.missed)
        yield from (
            f"unreachable: {row}. {why}" for row, why in self.unreachable.items() if row not in self.reached
        )
        yield from (f"wrongly listed as unreachable: {row}" for row in self.wrongly_listed)

    def as_json(self) -> dict[str, Any]:
        return {
            "reached": [row for row in self.rows if row in self.reached],
            "missed": self.missed,
            "unreachable": self.unreachable,
            "wrongly_listed": self.wrongly_listed,
        }


def _rows(rulebook: Rulebook) -> Iterable[str]:
    for table in TITLES:
        for id in getattr(rulebook, table):
            yield from (
                (f"{table}:{id}:{side}" for side in SIDES) if table == "conflicts" else [f"{table}:{id}"]
            )

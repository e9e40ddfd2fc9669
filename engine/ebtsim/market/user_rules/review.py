"""What every review needs: the rows that the user changed, and a way to refuse one."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TypeVar, get_args

from ebtsim.files import InputError, Problem
from ebtsim.market.request import contents_of
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import ActRow, Kind, Row, Side

R = TypeVar("R", bound=Row)

REMARKS = ("id", "section", "text", "reading")
"""These keys describe a row to its readers, so any row may have them."""
AGGREGATOR_SIDES = ("DRA", "DDRA")
SUPPLIER_SIDES = tuple(side for side in get_args(Side) if side not in AGGREGATOR_SIDES)


class Review:
    def __init__(self, rulebook: Rulebook) -> None:
        self.rules = rulebook
        self.shipped = Rulebook.load()
        self._problems: list[Problem] = []

    def changed(self, table: str, rows: Mapping[str, R]) -> Iterator[tuple[R, list[str]]]:
        """Yields each row that the user added or changed, with those of the changed keys that decide something."""
        for row in rows.values():
            keys = self.rules.changed_keys(table, row.id)
            if keys:
                yield row, [key for key in keys if key not in REMARKS]

    def is_new(self, table: str, row: Row) -> bool:
        return "id" in self.rules.changed_keys(table, row.id)

    def refuse(self, table: str, row: Row | str, key: str, message: str) -> None:
        """Records a fault. If the user did not touch that row, the place given is that of a row that they did."""
        row_id = row if isinstance(row, str) else row.id
        problem = self.rules.problem(table, row_id, key, message)
        if not self.rules.changed_keys(table, row_id):
            causes = (
                self.rules.problem(name, other["id"], keys[0], "")
                for name in (table, *self.rules.tables)
                for other in self.rules.tables[name]
                if (keys := [key for key in self.rules.changed_keys(name, other["id"]) if key not in REMARKS])
            )
            cause = next(causes, problem)
            problem = replace(problem, message=f"with these rules, {problem.message}", place=cause.place)
        self._problems.append(problem)

    def refuse_keys(self, table: str, row: Row, keys: list[str], refused: tuple[str, ...], why: str) -> None:
        for key in keys:
            if key in refused:
                self.refuse(table, row, key, f'"{key}" {why}')

    def raise_problems(self) -> None:
        if self._problems:
            raise InputError(*dict.fromkeys(self._problems))


def acts_of(rules: Rulebook, kind: Kind) -> list[ActRow]:
    """Returns the acts that start a transaction of this kind."""
    return [act for act in rules.acts.values() if kind.id in (act.kind, act.kind_from_ebs)]


def contents_of_kind(rules: Rulebook, kind: Kind) -> set[str]:
    """Returns what a request of this kind has, from its message or else from the acts that start it."""
    if kind.message:
        return contents_of(rules, kind)
    return set().union(*(contents_of(rules, act) for act in acts_of(rules, kind)))


def sides_of(kind: Kind) -> tuple[str, ...]:
    """Returns the types that this kind's current and new parties can have."""
    return AGGREGATOR_SIDES if kind.demand_response else SUPPLIER_SIDES


def current_sides_of(kind: Kind, contents: set[str]) -> list[str]:
    """Returns the types of the current party. A consumer leaves EBS only under its EBS account number."""
    if "NewSupplierId" not in contents:
        return [*sides_of(kind)]
    return [side for side in sides_of(kind) if (side == "EBS") == ("EBSAccountNumber" in contents)]


def does(rules: Rulebook, kind: Kind, action: str) -> bool:
    """Says whether some step of a kind's lifecycle runs this action."""
    return any(kind.id in row.kinds and action in row.do for row in rules.lifecycles.values())

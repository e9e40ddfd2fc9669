"""Keeps track of what falls due next, so that a move of the clock takes time only for the things that happen."""

import heapq
from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from ebtsim.market.records import Timer, Transaction

REQUEST, FACILITY_EVENT, TIMER, REMINDER, PERIOD_END = range(5)
"""The order of things that are due in the same second.

A period includes its last second, so it ends only as the clock leaves it.
"""


class Due(NamedTuple):
    """When a transaction or a timer next needs attention. `key` is its key in its table."""

    at: datetime
    rank: int
    number: int
    key: str

    def falls_by(self, moment: datetime) -> bool:
        return self.at < moment or (self.at == moment and self.rank != PERIOD_END)


_Entry = tuple[datetime, int, int, str]
"""A `Due` as a plain tuple, which is quicker to make and which the garbage collector stops following."""


class Agenda:
    """A heap of what is due. An entry whose transaction has since changed is dropped when it reaches the top."""

    def __init__(self, transactions: Mapping[str, Transaction], timers: Mapping[str, Timer]) -> None:
        self._transactions, self._timers = transactions, timers
        self._heap: list[_Entry] = []
        self.abandoned: set[Due] = set()

    def rebuild(self) -> None:
        entries = [*map(_next_of, self._transactions.values()), *map(_entry_of, self._timers.values())]
        self._heap = sorted(entry for entry in entries if entry)

    def follow(self, transaction: Transaction, before: Transaction | None) -> None:
        """Adds an entry for a transaction that has just been stored, if its next due time has changed."""
        due = _next_of(transaction)
        if due and (before is None or due != _next_of(before)):
            heapq.heappush(self._heap, due)

    def add(self, timer: Timer) -> None:
        heapq.heappush(self._heap, _entry_of(timer))

    def first(self) -> Due | None:
        while self._heap:
            due = Due(*self._heap[0])
            current = due.rank in (TIMER, REMINDER) or _next_of(self._transactions[due.key]) == due
            if current and due not in self.abandoned:
                return due
            heapq.heappop(self._heap)
        return None

    def drop_first(self) -> None:
        heapq.heappop(self._heap)


def _next_of(transaction: Transaction) -> _Entry | None:
    """Returns the earliest of a transaction's deadlines, the end of its period, and its action date."""
    at, rank = transaction.period_ends, PERIOD_END
    for awaited in transaction.awaited:
        if not awaited.late and (at is None or awaited.deadline < at):
            at = awaited.deadline
    if transaction.state == "scheduled" and (at is None or transaction.takes_effect <= at):
        at, rank = transaction.takes_effect, REQUEST if transaction.account else FACILITY_EVENT
    return (at, rank, transaction.number, transaction.id) if at else None


def _entry_of(timer: Timer) -> _Entry:
    return (timer.due, REMINDER if timer.kind == "reminder" else TIMER, timer.number, str(timer.number))

"""A calendar of the weeks that matter to a transaction, or to a request that is being written."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from markupsafe import Markup

from ebtsim.diagrams.render import figure
from ebtsim.market import Core, Transaction
from ebtsim.market.cancellation import last_day_to_cancel
from ebtsim.market.request import DETAILS
from ebtsim.rulebook import Calendar
from ebtsim.rulebook.calendar import DAY
from ebtsim.rulebook.message_types import NEW_DATE
from ebtsim.wire import Fields, read_time

WEEK = timedelta(weeks=1)
FARTHEST_DAY_DRAWN = timedelta(days=3650)
"""A date that is farther off, such as one with a mistyped year, is named in the key but not drawn."""
FEWEST_WEEKS = 4
LONGEST_RUN_OF_EMPTY_WEEKS = 3
GIVEN_STYLES = ("received", "action")


class Key(NamedTuple):
    """A day, or a run of days, that is marked and named. `style` is a class in figures.css."""

    style: str
    name: str
    first: date
    last: date

    @staticmethod
    def on(style: str, name: str, day: date) -> "Key":
        return Key(style, name, day, day)


class Cell(NamedTuple):
    date: date
    styles: list[str]
    names: list[str]


@dataclass(frozen=True)
class Weeks:
    calendar: Calendar
    today: date
    keys: Sequence[Key] = ()
    allowed: Sequence[date] = ()
    picks: str | None = None
    """The id of an input that takes the day that is clicked. Every allowed week is then shown."""

    def without_answers(self) -> "Weeks":
        """Returns a calendar of only the dates that a request itself gives, and none that the rules work out."""
        return Weeks(self.calendar, self.today, [key for key in self.keys if key.style in GIVEN_STYLES])

    def rows(self) -> list[list[Cell] | None]:
        return [[self._cell(day + DAY * n) for n in range(7)] if day else None for day in self._mondays()]

    def __html__(self) -> Markup:
        rows = self.rows()
        shown = [cell.date for row in rows for cell in row or ()]
        holidays = {day: self.calendar.holidays[day] for day in shown if day in self.calendar.holidays}
        return figure("weeks", weeks=self, rows=rows, holidays=holidays)

    def _mondays(self) -> list[date | None]:
        """Returns the Monday of each week to show, with None for a run of empty weeks that is left out."""
        keyed = (day for key in self.keys for day in (key.first, key.last))
        days = [self.today, *(day for day in keyed if abs(day - self.today) <= FARTHEST_DAY_DRAWN)]
        days += self.allowed if self.picks else self.allowed[:1]
        marked = sorted({day - DAY * day.weekday() for day in days})
        marked.append(max(marked[-1] + WEEK, marked[0] + WEEK * (FEWEST_WEEKS - 1)))
        mondays: list[date | None] = [marked[0]]
        for before, monday in pairwise(marked):
            empty = (monday - before) // WEEK - 1
            between = range(1, empty + 1)
            mondays += [None] if empty > LONGEST_RUN_OF_EMPTY_WEEKS else [before + WEEK * n for n in between]
            mondays.append(monday)
        return mondays

    def _cell(self, day: date) -> Cell:
        marks = [(key.style, key.name) for key in self.keys if key.first <= day <= key.last]
        if day == self.today:
            marks.append(("today", "Today"))
        if day in self.calendar.holidays:
            marks.append(("holiday", self.calendar.holidays[day]))
        elif not self.calendar.is_business_day(day):
            marks.append(("weekend", "Weekend"))
        if day in self.allowed:
            marks.append(("allowed", "Allowed action date"))
        return Cell(day, [style for style, _ in marks], [name for _, name in marks])


def weeks_of(core: Core, transaction: Transaction, request: Fields | None = None) -> Weeks:
    """Returns a transaction's calendar. A rejected one keeps no dates, so they come from its `request`."""
    keys = [Key.on("received", "Received", transaction.received.date())]
    if transaction.outcome != "rejected":
        keys += _dates_of(core, transaction)
        allowed = _allowed_now(core, transaction)
    elif request and (asked := read_time(request.get("ActionDate", ""))):
        keys.append(Key.on("refused", "Asked for", asked.date()))
        details = {name: request[name] for name in DETAILS if request.get(name)}
        new = request.get("NewSupplierId") or request.get("NewDRAId")
        allowed = core.days_that_were_allowed(replace(transaction, details=details, new=new))
    else:
        allowed = []
    return Weeks(core.calendar, core.now.date(), sorted(keys, key=lambda key: key.first), allowed)


def _allowed_now(core: Core, transaction: Transaction) -> list[date]:
    for owed in transaction.awaited:
        if owed.type == NEW_DATE:
            return core.allowed_days(owed.party, NEW_DATE, {"TransactionId": transaction.id})
    if transaction.action_date is None or transaction.action_date != transaction.requested_date:
        return []
    return core.days_that_were_allowed(transaction)


def _due(type: str) -> str:
    return "New date due" if type == NEW_DATE else "Answer due"


def _dates_of(core: Core, transaction: Transaction) -> list[Key]:
    keys = [Key.on("deadline", _due(owed.type), owed.deadline.date()) for owed in transaction.awaited]
    if transaction.period_ends:
        objecting = transaction.state == "objection-period"
        period = core.rulebook.periods["object" if objecting else "terminate-after-objection"]
        last = transaction.period_ends.date()
        first = max(core.calendar.business_day(last, -period.business_days), transaction.received.date())
        keys.append(Key("period", "Objection period" if objecting else "Objector may terminate", first, last))
    if action_date := transaction.action_date:
        keys.append(Key.on("action", "Action date", action_date.date()))
        if transaction.requested_date and transaction.requested_date.date() != action_date.date():
            keys.append(Key.on("refused", "First asked for", transaction.requested_date.date()))
        last = last_day_to_cancel(core, transaction.kind, action_date)
        if core.rulebook.kinds[transaction.kind].cancelled_by and last >= transaction.received.date():
            keys.append(Key.on("cancel", "Last day to cancel", last))
    return list(dict.fromkeys(keys))

"""The days for which a price holds. Both ends are included, and a missing end is open."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from ebtsim.eiep.exchange import Exchange, Record
from ebtsim.eiep.values import day_of


class Period(NamedTuple):
    first: date
    last: date
    record: Record


def period_of(exchange: Exchange, record: Record) -> Period | None:
    """Returns the period between a record's start and end dates, or None if either is invalid."""
    if not record.sound("StartDate", "EndDate"):
        return None
    period = Period(day_of(record["StartDate"]) or date.min, day_of(record["EndDate"]) or date.max, record)
    if period.first <= period.last:
        return period
    message = f"{record['EndDate']} is before the start date, {record['StartDate']}."
    exchange.report("period", message, record, "EndDate")
    return None


def overlaps(periods: list[Period]) -> Iterator[tuple[Period, Period]]:
    """Yields an earlier period and a later one, for each period that starts within another."""
    running: list[Period] = []
    for period in sorted(periods, key=lambda period: period.first):
        while running and running[-1].last < period.first:
            running.pop()
        if running:
            yield running[-1], period
        running.append(period)


def shared_days(earlier: Period, later: Period) -> str:
    last = min(earlier.last, later.last)
    if later.first == last:
        return f"on {last}"
    ends = [] if later.first == date.min else [f"from {later.first}"]
    if last != date.max:
        ends.append(f"until {last}")
    return " ".join(ends) or "on every day"

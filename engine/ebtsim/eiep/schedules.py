"""Checks EIEP14A's schedules: each one's times, and overlaps between those of one tariff type."""

from itertools import combinations
from typing import NamedTuple

from ebtsim.eiep.exchange import Exchange, Record
from ebtsim.eiep.values import minutes_of

_MIDNIGHT = 24 * 60
_WEEKDAYS = ("MON", "TUE", "WED", "THU", "FRI")
_HOLIDAYS = tuple(f"{day} holiday" for day in _WEEKDAYS)
# The days that a code is sure to cover. A network defines its local and special days, so those are known
# to overlap only themselves.
_DAYS = {
    **{day: (day, holiday) for day, holiday in zip(_WEEKDAYS, _HOLIDAYS, strict=True)},
    "WD": _WEEKDAYS + _HOLIDAYS,
    "BD": _WEEKDAYS,
    "WE": ("SAT", "SUN"),
    "NBD": ("SAT", "SUN", *_HOLIDAYS),
}


class Window(NamedTuple):
    """When a schedule applies. One that lists no days, or no months, applies to all of them."""

    start: int
    end: int
    days: frozenset[str]
    months: frozenset[str]
    schedule: Record


def window_of(exchange: Exchange, schedule: Record) -> Window | None:
    """Returns the days, months and minutes in which a schedule applies, or None if it is invalid."""
    if not schedule.sound("StartTime", "EndTime"):
        return None
    given = [key for key in ("StartTime", "EndTime") if schedule[key]]
    start, end = minutes_of(schedule["StartTime"] or "00:00"), minutes_of(schedule["EndTime"] or "24:00")
    if given and not schedule["DaylightSavings"] and schedule.sound("DaylightSavings"):
        exchange.report(
            "schedule-times", "A schedule with times must have 1 or 2.", schedule, "DaylightSavings"
        )
    if len(given) == 1 and (start, end) != (0, _MIDNIGHT):
        absent = "EndTime" if given == ["StartTime"] else "StartTime"
        exchange.report("schedule-times", "A schedule for part of a day needs both times.", schedule, absent)
        return None
    if start >= end:
        message = f"{schedule['EndTime']} is not after {schedule['StartTime']}."
        hint = "A day ends at 24:00, and a period that spans midnight takes two schedules."
        exchange.report("period", f"{message} {hint}", schedule, "EndTime")
        return None
    if not schedule.sound("DayType", "Month"):
        return None
    days = frozenset(day for code in schedule["DayType"].split() for day in _DAYS.get(code, (code,)))
    return Window(start, end, days - {"ANY"}, frozenset(schedule["Month"].split()) - {"ANY"}, schedule)


def check_overlaps(exchange: Exchange, tariff_type: Record, windows: list[Window]) -> None:
    for one, other in combinations(windows, 2):
        # Times on two clocks are an hour apart for only part of the year.
        same_clock = {one.schedule["DaylightSavings"], other.schedule["DaylightSavings"]} != {"1", "2"}
        same_time = one.start < other.end and other.start < one.end
        if same_clock and same_time and _meet(one.days, other.days) and _meet(one.months, other.months):
            names = [window.schedule.written("ScheduleId") for window in (one, other)]
            message = f"{names[0]} and {names[1]} cover some of the same time."
            exchange.report("schedule-overlap", message, tariff_type, "ScheduleIds")


def _meet(one: frozenset[str], other: frozenset[str]) -> bool:
    return not one or not other or not one.isdisjoint(other)

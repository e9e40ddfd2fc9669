"""Reads a scenario's dates, which have an optional start, offsets from left to right, and an optional time."""

import re
from calendar import day_name
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from ebtsim.files.dates import parse_moment
from ebtsim.files.problems import counted, quoted
from ebtsim.rulebook import Calendar
from ebtsim.rulebook.calendar import DAY, START_OF_DAY, at

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
UNITS = {"w": "weeks", "d": "days", "h": "hours", "m": "minutes", "s": "seconds"}
START_WORDS = {
    "now": "the day of this step",
    "start": "the start",
    "next_holiday": "the next public holiday",
    "next_day_in_lieu": "the next day in lieu of a public holiday",
    "next_weekend": "the next Saturday between two business days",
    "next_ambiguous_day": "the next day whose number could be taken for a month's",
    "clear_monday": "a Monday with no holiday near",
    "action_date": "the action date",
    "requested_date": "the first date",
    "received": "the day",
    "period_ends": "the end of the objection period",
}
CLEAR_DAYS = 35
MONTHS = 12
IN_LIEU = "(observed"
"""How the `holidays` package marks a day in lieu."""
MIDNIGHT = time(0)

_OFFSET = rf"\s*([+-])\s*(?:(\d{{1,4}})\s*(bd|[wdhms])|({'|'.join(WEEKDAYS)}))"
_DATE = re.compile(
    rf"(?P<start>\d{{4}}-\d\d-\d\d|[^\W\d][\w-]*\.\w+|[^\W\d]\w*)?(?P<offsets>(?:{_OFFSET})*)"
    r"(?:(?:^|\s+|T)(?P<time>\d\d?:\d\d(?::\d\d)?))?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class When:
    """A parsed date. `start` is either a day, or a word such as `now` or `switch.action_date`."""

    start: str | date
    offsets: tuple[tuple[int, int, str], ...] = ()
    """Each offset's sign, count and unit. The unit may be a weekday, as in `+fri`."""
    time_of_day: time | None = None

    @property
    def is_exact(self) -> bool:
        """Whether it names an instant, and not only a day."""
        from_instant = isinstance(self.start, str) and "." in self.start
        return from_instant or self.time_of_day is not None or any(unit in "hms" for *_, unit in self.offsets)

    def in_words(self, transactions: Mapping[str, str] | None = None) -> str:
        """Describes the date without working it out. `transactions` gives the words for each transaction's name."""
        transaction, _, name = str(self.start).rpartition(".")
        words = START_WORDS.get(name, name)
        if transaction:
            words += f" of {(transactions or {}).get(transaction, transaction)}"
        for sign, count, unit in self.offsets:
            if unit in WEEKDAYS:
                span = f"the {day_name[WEEKDAYS.index(unit)]}"
            else:
                span = counted(count, UNITS.get(unit, "business days").removesuffix("s"))
            if unit == "bd" and count == 0:
                words = f"the nearest business day on or {'after' if sign > 0 else 'before'} {words}"
            else:
                words = f"{span} {'after' if sign > 0 else 'before'} {words}"
        return words if self.time_of_day is None else f"{words}, at {self.time_of_day:%H:%M}"

    def counted_from(self, moment: datetime, calendar: Calendar) -> datetime:
        """Applies the offsets, and then the time of day, to the moment that `start` stands for."""
        for sign, count, unit in self.offsets:
            if unit in UNITS:
                moment += sign * timedelta(**{UNITS[unit]: count})
            else:
                moment = at(_day(moment.date(), sign, count, unit, calendar), moment.time())
        return moment if self.time_of_day is None else at(moment.date(), self.time_of_day)


@lru_cache(maxsize=4096)
def parse_when(text: str) -> When:
    """Parses a date. Raises a ValueError that says what is wrong with it."""
    found = _DATE.fullmatch(text.strip())
    if found is None or not text.strip():
        return _spelled_out(text)
    start: str | date = found["start"] or "now"
    if str(start)[0].isdigit():
        start = parse_moment(str(start), MIDNIGHT).date()
    offsets = tuple(
        (int(f"{sign}1"), int(count or 0), (unit or weekday).lower())
        for sign, count, unit, weekday in re.findall(_OFFSET, found["offsets"], re.IGNORECASE)
    )
    try:
        clock = time(*map(int, found["time"].split(":"))) if found["time"] else None  # type: ignore[arg-type]
    except ValueError:
        raise ValueError(f"{found['time']} is not a time of day. Write one from 00:00 to 23:59:59") from None
    return When(start, offsets, clock)


def clear_monday(day: date, calendar: Calendar) -> date:
    """Returns the first Monday after `day` that begins five weeks without a holiday."""
    monday = day + timedelta(7 - day.weekday())
    while any(monday + timedelta(ahead) in calendar.holidays for ahead in range(CLEAR_DAYS)):
        monday += timedelta(7)
    return monday


def next_day_in_lieu(day: date, calendar: Calendar) -> date | None:
    """Returns the first day after `day` that is a holiday because the holiday itself fell on a Sunday."""
    return next((found for found, name in calendar.holidays.items() if found > day and IN_LIEU in name), None)


def next_weekend(day: date, calendar: Calendar) -> date:
    """Returns the first Saturday after `day` that begins a break of exactly two days."""
    saturday = _day(day, 1, 0, "sat", calendar)
    while [calendar.is_business_day(saturday + n * DAY) for n in (-1, 0, 1, 2)] != [True, False, False, True]:
        saturday += 7 * DAY
    return saturday


def next_ambiguous_day(day: date, calendar: Calendar) -> date:
    """Returns the first day after `day` that becomes another real date if its day and month are swapped."""
    day += DAY
    while day.day > MONTHS or day.day == day.month:
        day += DAY
    return day


ANCHORS: dict[str, Callable[[date, Calendar], date | None]] = {
    "next_holiday": lambda day, calendar: calendar.next_holiday(day),
    "next_day_in_lieu": next_day_in_lieu,
    "next_weekend": next_weekend,
    "next_ambiguous_day": next_ambiguous_day,
    "clear_monday": clear_monday,
}
"""The words that stand for a day of the calendar. Each finds the first such day after a given one."""


def _spelled_out(text: str) -> When:
    """Parses a date that is written out in another way, such as 11 March 2025."""
    if not text.strip()[:1].isalnum() or not re.search(r"\d{4}", text):
        raise ValueError(
            f"{quoted(text)} is not a date. Write one such as +5bd, +5bd+1d 09:00, switch.action_date-3bd or "
            "2025-03-11"
        )
    moment = parse_moment(text, MIDNIGHT)
    return When(moment.date(), (), moment.time() if moment == parse_moment(text, START_OF_DAY) else None)


def _day(day: date, sign: int, count: int, unit: str, calendar: Calendar) -> date:
    if unit in WEEKDAYS:
        return day + sign * DAY * (sign * (WEEKDAYS.index(unit) - day.weekday()) % 7 or 7)
    if count == 0 and calendar.is_business_day(day):
        return day
    return calendar.business_day(day, sign * (count or 1))

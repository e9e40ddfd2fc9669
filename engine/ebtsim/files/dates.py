"""Reads dates and times as people write them, and writes them. All times are Singapore time."""

import re
from collections.abc import Callable, Iterable
from datetime import date, datetime, time, timedelta, timezone
from functools import lru_cache
from typing import Literal

from ebtsim.files.problems import quoted

SINGAPORE = timezone(timedelta(hours=8))

_Order = Literal["day", "month"]

# Spelt out here because strftime and strptime follow the machine's locale.
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_LONGEST = 80
_FLAGS = re.ASCII | re.IGNORECASE
_WEEKDAY = re.compile(r"((?:mon|tue|wed|thu|fri|sat|sun)[a-z]*)\.?,? ", _FLAGS)
_TIME = re.compile(
    r"(?:T|,? )(?P<hour>\d\d?)(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?|(?= ?[ap]\.?m))"
    r"(?: ?(?P<half>[ap])\.?m\.?)?"
    r"(?: ?(?P<zone>Z|UTC|GMT|SGT|(?P<sign>[+-])(?P<hours>\d\d?)(?::?(?P<minutes>[0-5]\d))?))?$",
    _FLAGS,
)
_DIGITS_ONLY = re.compile(r"(\d{8})T?(\d\d)(\d\d)(\d\d)(Z|[+-][\d:]+)?", _FLAGS)
_EITHER_ORDER = re.compile(r"(\d\d?)[-/. ](\d\d?)[-/. ](\d{4})", _FLAGS)
_SHORT_YEAR = re.compile(r"(\d\d?[-/.]\d\d?[-/.])(\d\d)\b", _FLAGS)
_SPELLINGS = tuple(
    re.compile(pattern, _FLAGS)
    for pattern in (
        r"(?P<year>\d{4})[-/. ](?P<month>\d\d?|[a-z]{3,})[-/. ](?P<day>\d\d?)",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        r"(?P<year>\d{4})年(?P<month>\d\d?)月(?P<day>\d\d?)日",
        r"(?P<day>\d\d?)(?:st|nd|rd|th)?[-/. ]*(?P<month>[a-z]{3,})[-/., ]*(?P<year>\d{4}|\d\d)",
        r"(?P<month>[a-z]{3,})[-/. ]+(?P<day>\d\d?)(?:st|nd|rd|th)?[-/., ]+(?P<year>\d{4})",
    )
)


def show_day(day: date) -> str:
    return f"{_WEEKDAYS[day.weekday()][:3]} {day.year:04}-{day.month:02}-{day.day:02}"


def show_time(moment: datetime) -> str:
    """Writes the day and the time for a person. Seconds appear only where they matter, as in 23:59:59."""
    return f"{show_day(moment.date())} {moment:%H:%M:%S}".removesuffix(":00")


def show_moment(moment: datetime) -> str:
    """Like `show_time`, but gives the day alone for 00:00:00 and 00:00:01, which only mark its start."""
    return show_day(moment.date()) if moment.time() <= time(0, 0, 1) else show_time(moment)


@lru_cache(maxsize=16)
def iso_time(moment: datetime) -> str:
    """Writes a time for a program, as in 2025-03-03T10:00:00+08:00."""
    return moment.astimezone(SINGAPORE).isoformat(timespec="seconds")


def parse_date(text: str) -> date:
    """Reads a date. It may have a time of midnight, which spreadsheets add."""
    return _date_alone(text, None)


def parse_dates(texts: Iterable[str]) -> Callable[[str], date]:
    """Returns a function that reads one column's dates. Any date such as 13/03/2025 settles the order for all."""
    distinct = list(dict.fromkeys(texts))
    in_full = _with_century if _ends_with_the_year(distinct) else str
    evidence: dict[_Order, str] = {}
    doubtful = None
    for text in map(in_full, distinct):
        if numbers := _EITHER_ORDER.fullmatch(_split(text)[1]):
            first, second = int(numbers[1]), int(numbers[2])
            if (first > 12) != (second > 12):
                evidence.setdefault("day" if first > 12 else "month", text)
            elif first != second and min(first, second) > 0 and first <= 12:
                doubtful = doubtful or text
    if len(evidence) == 2:
        raise ValueError(
            f"{quoted(evidence['day'])} has the day first, but {quoted(evidence['month'])} has the month "
            "first. Write dates as YYYY-MM-DD."
        )
    if doubtful and not evidence:
        parse_date(doubtful)  # raises, with both readings
    order = next(iter(evidence), None)
    return lru_cache(maxsize=4096)(lambda text: _date_alone(in_full(text), order))


def parse_moment(value: str | date | datetime, bare: time) -> datetime:
    """Reads a date and time as Singapore time, in whole seconds. A date with no time gets the time `bare`."""
    if isinstance(value, str):
        day, clock = _read(value, None)
        moment = datetime.combine(day, bare if clock is None else clock)
    elif isinstance(value, datetime):
        moment = value
    elif isinstance(value, date):
        moment = datetime.combine(value, bare)
    else:
        raise ValueError(f"{quoted(repr(value))} is not a date. Write it as YYYY-MM-DD.")
    if moment.utcoffset() in (None, SINGAPORE.utcoffset(None)):
        moment = moment.replace(tzinfo=SINGAPORE)
    try:
        return moment.astimezone(SINGAPORE).replace(microsecond=0)
    except OverflowError:
        raise ValueError(f"{quoted(str(value))} is outside the years 1 to 9999.") from None


def _ends_with_the_year(texts: list[str]) -> bool:
    """Whether dates such as 13/11/23 end with the year: they do if that number stays while the days go by."""
    days = {found.groups() for text in texts if (found := _SHORT_YEAR.match(text))}
    years = {int(year) for _, year in days}
    return len(years) < len(days) and max(years) - min(years) <= 1


def _with_century(text: str) -> str:
    found = _SHORT_YEAR.match(text)
    return f"{found[1]}20{text[found.start(2) :]}" if found else text


def _date_alone(text: str, order: _Order | None) -> date:
    day, clock = _read(text, order)
    if clock is not None and (clock.hour or clock.minute or clock.second):
        raise ValueError(f"{quoted(text)} has a time of day, but only a date is wanted here.")
    return day


def _split(text: str) -> tuple[str | None, str, re.Match[str] | None]:
    """Splits text into its weekday, its date and its time."""
    text = " ".join(text.split())
    if len(text) > _LONGEST:
        return None, "", None
    if digits := _DIGITS_ONLY.fullmatch(text):
        text = digits.expand(r"\1 \2:\3:\4\5")
    weekday, clock = _WEEKDAY.match(text), _TIME.search(text)
    day = text[weekday.end() if weekday else 0 : clock.start() if clock else None]
    return (weekday[1] if weekday else None), day, clock


def _read(text: str, order: _Order | None) -> tuple[date, time | None]:
    weekday, written, clock = _split(text)
    try:
        day = _day(written, order)
        if weekday and not _WEEKDAYS[day.weekday()].startswith(weekday.title()):
            raise ValueError(f"names the wrong weekday: that day is a {_WEEKDAYS[day.weekday()]}.")
        return day, (_time(clock) if clock else None)
    except ValueError as error:
        raise ValueError(f"{quoted(text)} {error}") from None


def _day(written: str, order: _Order | None) -> date:
    for spelling in _SPELLINGS:
        if (parts := spelling.fullmatch(written)) and (month := _month(parts["month"])) is not None:
            century = 2000 if len(parts["year"]) == 2 else 0
            return _real(century + int(parts["year"]), month, int(parts["day"]))
    if numbers := _EITHER_ORDER.fullmatch(written):
        first, second, year = map(int, numbers.groups())
        if order == "month" or (order is None and second > 12 >= first):
            return _real(year, first, second)
        day = _real(year, second, first)
        if order is None and first <= 12 and first != second:
            raise ValueError(
                f"is ambiguous: it could be {first} {_MONTHS[second - 1]} or {second} {_MONTHS[first - 1]}. "
                f"Write {day} or {date(year, first, second)}."
            )
        return day
    if _SHORT_YEAR.fullmatch(written):
        raise ValueError("is ambiguous: its year has only two digits. Write it as YYYY-MM-DD.")
    raise ValueError("is not a date. Write it as YYYY-MM-DD.")


def _month(written: str) -> int | None:
    if written.isdigit():
        return int(written)
    return next((n for n, name in enumerate(_MONTHS, 1) if name.startswith(written.title())), None)


def _real(year: int, month: int, day: int) -> date:
    if year == 0 or not 1 <= month <= 12:
        raise ValueError(f"is not a real date: there is no {f'month {month}' if year else 'year 0'}.")
    try:
        return date(year, month, day)
    except ValueError:
        raise ValueError(f"is not a real date: {_MONTHS[month - 1]} {year} has no day {day}.") from None


def _time(clock: re.Match[str]) -> time:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    if hour > (12 if clock["half"] else 23) or minute > 59 or second > 59 or int(clock["hours"] or 0) > 23:
        raise ValueError("is not a real time of day.")
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] in "pP" else 0)
    zone = SINGAPORE
    if clock["zone"] and clock["zone"].upper() != "SGT":
        offset = timedelta(hours=int(clock["hours"] or 0), minutes=int(clock["minutes"] or 0))
        zone = timezone(-offset if clock["sign"] == "-" else offset)
    return time(hour, minute, second, tzinfo=zone)

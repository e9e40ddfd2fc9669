"""Half-hourly tables that people keep in spreadsheets: their own usage, and the EMC's price downloads."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import cache, partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TypeVar

from ebtsim.datafiles.curves import PERIODS
from ebtsim.files import InputError, Place, Problem
from ebtsim.files.dates import parse_dates
from ebtsim.files.problems import PROBLEMS_KEPT, quoted
from ebtsim.files.tables import Row, read_table

ROWS_LIMIT = 500_000

_T = TypeVar("_T")
WHEN_ALIASES = {
    **dict.fromkeys(("day", "trading date", "timestamp", "date time"), "date"),
    **dict.fromkeys(("interval", "trading period", "half hour"), "period"),
    **dict.fromkeys(("time", "start time"), "start"),
}
_NO_VALUE = {"", "-", "–", "—", "n/a", "#n/a", "na", "nan", "null"}
_TIME = r"(\d{1,2}):(\d\d)(?::(\d\d)(?:\.0+)?)?\s*+(?:([AaPp])\.?[Mm]\.?)?"
_TIME_AT_END = re.compile(rf"(?:T|,?(?<!\s)\s++)(?P<time>{_TIME})\s*(?P<zone>Z|UTC|SGT|[+-]\d\d:?\d\d)?$")
_COMMA_IS_DECIMAL = re.compile(r",(\d{1,2}|\d{4,})$|^-?(0|\d{4,})?,|\.\d{3},")
_POINT_IS_DECIMAL = re.compile(r"\.(\d{1,2}|\d{4,})$|^-?(0|\d{4,})?\.|,\d{3}\.")


class HalfHour(NamedTuple):
    row: Row
    day: date
    period: int
    values: dict[str, Decimal]
    """Without the columns whose cell is empty."""


def read_half_hours(
    path: Path, numbers: Sequence[str], aliases: Mapping[str, str], labels: Sequence[str] = ()
) -> tuple[tuple[str, ...], list[HalfHour]]:
    """The columns that the table has, and its rows. A half hour is given by `period`, or by its start."""
    table = read_table(path, ["date"], ["period", "start", *labels, *numbers], {**WHEN_ALIASES, **aliases})
    present = [column for column in numbers if column in table.columns]
    rows = list(islice(table, ROWS_LIMIT + 1))
    if len(rows) > ROWS_LIMIT:
        raise InputError(
            Problem(f"the table is past the limit of {ROWS_LIMIT:,} rows", rows[-1].place("date"))
        )
    rows = [row for row in rows if not _is_sum_or_note(row)]
    if not rows:
        raise InputError(Problem("the table has no rows under its column names", Place(str(path))))
    try:
        to_date = cache(parse_dates(list({_TIME_AT_END.sub("", row.cells["date"]): 0 for row in rows})))
    except ValueError as why:
        raise InputError(Problem(str(why), rows[0].place("date"))) from None
    to_number = _number_parser(row.cells[column] for row in rows for column in present)
    problems: list[Problem] = []
    half_hours = list(_half_hours(rows, present, to_date, to_number, problems))
    if problems:
        raise InputError(*problems)
    return tuple(table.columns), half_hours


def _is_sum_or_note(row: Row) -> bool:
    """Such a row has neither a date nor a half hour."""
    if any(map(str.isdigit, row.cells["date"])):
        return False
    try:
        _period(row.cells.get("period") or row.cells.get("start", ""))
    except ValueError:
        return True
    return False


def _half_hours(
    rows: Sequence[Row],
    numbers: Sequence[str],
    to_date: Callable[[str], date],
    to_number: Callable[[str], Decimal],
    problems: list[Problem],
) -> Iterator[HalfHour]:
    when = next((column for column in ("period", "start") if column in rows[0].cells), "date")
    to_period: Callable[[str], int] = _period
    if when == "date":  # among timestamps, a spreadsheet shows midnight as the date alone
        timed = any(_TIME_AT_END.search(row.cells["date"]) for row in rows)
        to_period = partial(_period_of_timestamp, midnight_is_bare=timed)
    for row in rows:
        try:
            yield HalfHour(
                row,
                _cell(row, "date", lambda text: to_date(_TIME_AT_END.sub("", text))),
                _cell(row, when, to_period),
                {
                    name: _cell(row, name, to_number)
                    for name in numbers
                    if row.cells[name].lower() not in _NO_VALUE
                },
            )
        except InputError as error:
            problems += error.problems
            if len(problems) >= PROBLEMS_KEPT:
                return


def _cell(row: Row, column: str, parse: Callable[[str], _T]) -> _T:
    try:
        return parse(row.cells[column])
    except ValueError as why:
        raise InputError(Problem(str(why), row.place(column))) from None


def _period(text: str) -> int:
    """From its number, from the time at which it starts, or from a range such as 00:30-01:00."""
    if (number := re.fullmatch(r"(\d{1,2})(?:[.,]0+)?", text)) and int(number[1]) in PERIODS:
        return int(number[1])
    if time := re.fullmatch(rf"{_TIME}(?:\s*(?:-|–|to)\s*{_TIME})?", text):
        hour, minute, second, half_of_day = int(time[1]), time[2], time[3], time[4]
        if half_of_day:
            hour = hour % 12 + (12 if half_of_day in "Pp" else 0)
        if hour < 24 and minute in ("00", "30") and second in (None, "00"):
            return hour * 2 + int(minute) // 30 + 1
    raise ValueError(
        f"{quoted(text)} is no half hour. Give its period, 1 to 48, or its start, 00:00 to 23:30."
    )


def _period_of_timestamp(text: str, midnight_is_bare: bool) -> int:
    if not (found := _TIME_AT_END.search(text)):
        if midnight_is_bare:
            return 1
        raise ValueError('this date has no time, and the table has no "period" or "start" column')
    if found["zone"] not in (None, "SGT", "+08:00", "+0800"):
        raise ValueError(f"this time is at {found['zone']}. Give Singapore time, which is at +08:00.")
    return _period(found["time"].strip())


def _bare(text: str) -> str:
    """A number without its currency and spaces, and with a plain minus sign."""
    text = re.sub(r"SGD|S?\$|[\s'’]", "", text).replace("−", "-").removeprefix("+")
    return re.sub(r"^\((.*)\)$|^(.*\d)-$", r"-\1\2", text)


def _number_parser(texts: Iterable[str]) -> Callable[[str], Decimal]:
    """Settles from all of a table's numbers whether a comma marks decimals or thousands."""
    bare = {_bare(text) for text in set(texts)}
    commas = sum(1 for text in bare if _COMMA_IS_DECIMAL.search(text))
    points = sum(1 for text in bare if _POINT_IS_DECIMAL.search(text))
    mark, grouping = (",", ".") if commas > points else (".", ",")
    form = re.compile(
        rf"-?(?=[{mark}]?\d)([1-9]\d{{0,2}}([{grouping}]\d{{3}})+|\d*)([{mark}]\d*)?([eE][+-]?\d\d?)?"
    )

    @cache
    def to_number(text: str) -> Decimal:
        number = _bare(text)
        if not form.fullmatch(number) or not number.isascii():
            raise ValueError(
                f'{quoted(text)} is not a number with "{mark}" before its decimals, as the others here are'
            )
        if "," in number and not commas and not points:
            raise ValueError(
                f"the comma in {quoted(text)} could mark decimals or thousands. Write decimals with a point."
            )
        value = Decimal(number.replace(grouping, "").replace(mark, "."))
        if value.adjusted() >= 10:
            raise ValueError(f"{quoted(text)} has more than the 10 digits that a data file can hold")
        return value

    return to_number

"""Reads the half-hourly tables that people keep in spreadsheets: their own usage, and the EMC's price downloads."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache, partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ebtsim.datafiles.curves import PERIODS
from ebtsim.files import InputError, Place, Problem
from ebtsim.files.dates import parse_dates
from ebtsim.files.problems import RowFaults, quoted
from ebtsim.files.tables import Row, read_table

ROWS_LIMIT = 500_000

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
    """By column. A column whose cell is empty is left out."""


def read_half_hours(
    path: Path, numbers: Sequence[str], aliases: Mapping[str, str], labels: Sequence[str] = ()
) -> tuple[tuple[str, ...], list[HalfHour]]:
    """Returns the table's columns and rows. A row gives its half hour as a `period` or as a start time."""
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
        written = dict.fromkeys(row.cells["date"] for row in rows)
        to_date = cache(parse_dates(list({_TIME_AT_END.sub("", text): None for text in written})))
    except ValueError as why:
        raise InputError(Problem(str(why), rows[0].place("date"))) from None
    to_number = _number_parser(row.cells[column] for row in rows for column in present)
    faults = RowFaults()
    half_hours = list(_half_hours(rows, present, to_date, to_number, faults))
    if faults:
        raise InputError(*faults.problems())
    return tuple(table.columns), half_hours


def _is_sum_or_note(row: Row) -> bool:
    """Whether a row is a total or a remark, which has neither a date nor a half hour."""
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
    faults: RowFaults,
) -> Iterator[HalfHour]:
    when = next((column for column in ("period", "start") if column in rows[0].cells), "date")
    to_period: Callable[[str], int] = _period
    if when == "date":  # among timestamps, a spreadsheet shows midnight as the date alone
        timed = any(_TIME_AT_END.search(row.cells["date"]) for row in rows)
        to_period = partial(_period_of_timestamp, midnight_is_bare=timed)
    to_day = cache(lambda text: to_date(_TIME_AT_END.sub("", text)))
    for row in rows:
        cells, column = row.cells, "date"
        try:
            day = to_day(cells[column])
            period = to_period(cells[column := when])
            values = {}
            for column in numbers:
                if cells[column].lower() not in _NO_VALUE:
                    values[column] = to_number(cells[column])
        except ValueError as why:
            faults.add(column, row.line, partial(_problem, row, column, str(why)))
        else:
            yield HalfHour(row, day, period, values)


def _problem(row: Row, column: str, message: str) -> Problem:
    return Problem(message, row.place(column))


@lru_cache(1024)
def _period(text: str) -> int:
    """Reads a half hour from its number, its start time, or a range such as 00:30-01:00."""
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
    """Returns a number without its currency and spaces, and with a plain minus sign."""
    text = re.sub(r"SGD|S?\$|[\s'’]", "", text).replace("−", "-").removeprefix("+")
    return re.sub(r"^\((.*)\)$|^(.*\d)-$", r"-\1\2", text)


def _number_parser(texts: Iterable[str]) -> Callable[[str], Decimal]:
    """Returns a parser for a table's numbers, after working out from them all whether a comma marks decimals."""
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

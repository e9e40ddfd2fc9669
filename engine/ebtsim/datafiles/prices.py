"""Reads half-hourly prices, in dollars a MWh, from the EMC's Raw Price Document (section 6.1) or downloads."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

from ebtsim.datafiles.contents import STARTS, WHEN, Contents, Findings, Plot, name_periods, runs
from ebtsim.datafiles.csv_lines import Line
from ebtsim.datafiles.curves import PERIODS
from ebtsim.datafiles.spreadsheets import WHEN_ALIASES, read_half_hours
from ebtsim.datafiles.usage_writer import spelled_date
from ebtsim.files import InputError, Place, Problem
from ebtsim.files.dates import parse_dates
from ebtsim.files.problems import quoted
from ebtsim.files.tables import read_table

DOCUMENT_PRICES = ("USEP", "HEUC", "MEUC", "AFP", "VCRP")
DOCUMENT_LINES_LIMIT = 10_000

Series = tuple[Decimal | None, ...]
"""One price in each period of a day. None where it is missing."""
DayPrices = Mapping[str, Series]

_ALL = tuple(PERIODS)
_HEADING = ["", "GIP/GXP", "DayValue", *map(str, PERIODS)]
_NAMES = ("WEP", *DOCUMENT_PRICES)
_UPLIFT_PARTS = ("HEUR", "HLCU")
"""The WEP download gives HEUC as these two."""
_PRICE = re.compile(r"-?(\d{1,10}(\.\d{1,7})?|\.\d{1,7})", re.ASCII)


@dataclass
class Prices:
    title: str
    days: dict[date, dict[str, Series]] = field(default_factory=dict)
    findings: Findings = field(default_factory=Findings)

    def contents(self) -> Contents:
        names = [name for name in _NAMES if any(name in prices for prices in self.days.values())]
        columns = tuple(name.lower() for name in names)
        plot = Plot((), columns, "$/MWh", adds_up=False)
        return Contents(self.title, (*WHEN, *columns), self._rows(names), self.findings, plot=plot)

    def _rows(self, names: list[str]) -> Iterator[tuple[str, ...]]:
        for day, prices in sorted(self.days.items()):
            for period in PERIODS:
                values = [prices[name][period - 1] if name in prices else None for name in names]
                if any(value is not None for value in values):
                    shown = ("" if value is None else f"{value:f}" for value in values)
                    yield (day.isoformat(), str(period), STARTS[period], *shown)


def document(day: date, prices: Mapping[str, tuple[Decimal, ...]]) -> str:
    """Writes the CSV of a Raw Price Document, from all five of a day's prices."""
    rows = [
        ["F", name, spelled_date(day), *(f"{price:.2f}" for price in prices[name])]
        for name in DOCUMENT_PRICES
    ]
    return "".join(",".join(row) + "\r\n" for row in [_HEADING, *rows])


def starts_document(line: Line) -> bool:
    return bool(re.match(r'[\s"]*([,;\t] *"?GIP|F"?[,;\t] *"?[A-Z]{3})', line.text, re.IGNORECASE))


def read_document(first: Line, rest: Iterator[Line]) -> Prices:
    """Reads the CSV of a Raw Price Document. Whatever breaks section 6.1 but can still be read is a fault."""
    prices = Prices("Raw price document")
    delimiter = max(",;\t", key=first.text.count)
    rows = [(first, _cells(first, delimiter))]
    for line in rest:
        rows.append((line, _cells(line, delimiter)))
        if len(rows[-1][1]) > len(_HEADING):  # refused now, so that many such lines are never held
            _check_row(*rows[-1], delimiter)
        if len(rows) > DOCUMENT_LINES_LIMIT:
            raise InputError(
                line.problem(f"the document is past the limit of {DOCUMENT_LINES_LIMIT:,} lines")
            )
    if rows[0][1] != _HEADING or delimiter != ",":
        prices.findings.fault(first.problem("the first line must be ,GIP/GXP,DayValue,1,2, and so on to 48"))
    if rows[0][1][0] != "F":
        del rows[0]
    if not rows:
        raise InputError(first.problem("no prices follow this line (section 6.1)"))
    for line, cells in rows:
        _check_row(line, cells, delimiter)
    first_lines: dict[date, Line] = {}
    for (line, cells), day in zip(rows, _days(rows, delimiter, prices.findings), strict=True):
        if cells[1] in prices.days.setdefault(day, {}):
            raise InputError(
                line.problem(f"an earlier line gives {cells[1]} for {day} too. Keep one.", 1, delimiter)
            )
        prices.days[day][cells[1]] = _series(line, cells, delimiter, prices.findings)
        first_lines.setdefault(day, line)
    for day, line in first_lines.items():
        if lacking := [name for name in DOCUMENT_PRICES if name not in prices.days[day]]:
            prices.findings.fault(
                line.problem(f"{day} has no line for {', '.join(lacking)} (section 6.1)", 2)
            )
    return prices


def _cells(line: Line, delimiter: str) -> list[str]:
    """Returns a line's cells, without the empty ones that a spreadsheet leaves at the end."""
    cells = line.cells(delimiter)
    return cells if any(cells[len(_HEADING) :]) else cells[: len(_HEADING)]


def _check_row(line: Line, cells: list[str], delimiter: str) -> None:
    if len(cells) != len(_HEADING):
        message = (
            f"a line must have 51 cells (F, a name, a date and 48 prices), and this one has {len(cells)}"
        )
        raise InputError(line.problem(message))
    if cells[0] != "F":
        raise InputError(
            line.problem(f"a line must start with F, for final, and not {quoted(cells[0])}", 0, delimiter)
        )
    if cells[1] not in DOCUMENT_PRICES:
        raise InputError(
            line.problem(f"{quoted(cells[1])} is not one of {', '.join(DOCUMENT_PRICES)}", 1, delimiter)
        )


def _days(rows: list[tuple[Line, list[str]]], delimiter: str, findings: Findings) -> list[date]:
    days = []
    line = rows[0][0]
    try:
        to_date = parse_dates([cells[2] for _, cells in rows])
        for line, cells in rows:
            days.append(to_date(cells[2]))
            if cells[2].upper() != spelled_date(days[-1]).upper():
                findings.fault(
                    line.problem(f"section 6.1 writes this date as {spelled_date(days[-1])}", 2, delimiter)
                )
    except ValueError as why:
        raise InputError(line.problem(str(why), 2, delimiter)) from None
    return days


def _series(line: Line, cells: list[str], delimiter: str, findings: Findings) -> Series:
    series: list[Decimal | None] = []
    for index, cell in enumerate(cells[3:], 3):
        text = cell if delimiter == "," else cell.replace(",", ".")
        if text and not _PRICE.fullmatch(text):
            raise InputError(
                line.problem(f"{quoted(cell)} is not a price in dollars a MWh", index, delimiter)
            )
        if len(text.partition(".")[2].rstrip("0")) > 2:
            findings.fault(
                line.problem("a price must be given to the nearest cent (section 6.1)", index, delimiter)
            )
        series.append(_as_price(Decimal(text)) if text else None)
    if missing := missing_periods(tuple(series)):
        message = f"{cells[1]} is missing for {name_periods(missing)} of {cells[2]}"
        findings.fault(line.problem(message, missing[0] + 2, delimiter))
    return tuple(series)


def _as_price(value: Decimal) -> Decimal:
    """Gives a price at least two decimals, since a spreadsheet drops trailing zeros."""
    return Decimal("0.00") + value.quantize(Decimal("1e-7")).normalize()


@lru_cache(1024)
def missing_periods(series: Series) -> tuple[int, ...]:
    return tuple(period for period, price in zip(PERIODS, series, strict=True) if price is None)


def read_download(path: Path) -> Prices:
    """Reads a USEP or WEP download. Each half hour that it lacks is a warning."""
    names = (*_NAMES, *_UPLIFT_PARTS)
    aliases = {f"{name} ({unit}/MWh)": name for name in names for unit in ("$", "S$", "SGD")}
    columns, half_hours = read_half_hours(path, names, aliases)
    if "USEP" not in columns and "WEP" not in columns:
        table = read_table(path, ["date"], aliases=WHEN_ALIASES)
        raise InputError(no_price_column(table.place(), table.unknown))
    found: dict[date, dict[int, dict[str, Decimal]]] = {}
    first_places: dict[date, Place] = {}
    for row, day, period, values in half_hours:
        if "HEUC" not in values and "HEUR" in values:
            values["HEUC"] = values["HEUR"] + values.get("HLCU", 0)
        if found.setdefault(day, {}).setdefault(period, values) != values:
            message = (
                f"an earlier row has other prices for {name_periods([period])} of {day}. Keep one of the two."
            )
            raise InputError(Problem(message, row.place("date")))
        if day not in first_places:
            first_places[day] = row.place("date")
    given = {name for periods in found.values() for values in periods.values() for name in values}
    prices = Prices("Half-hourly prices")
    for day, periods in sorted(found.items()):
        prices.days[day] = {
            name: tuple(_as_price(periods[n][name]) if name in periods.get(n, {}) else None for n in PERIODS)
            for name in _NAMES
            if name in given
        }
        for gap in name_gaps({day: prices.days[day]}, tuple(prices.days[day])):
            prices.findings.warn(Problem(gap, first_places[day]))
    for (_, before), (after, _) in pairwise(runs(day.toordinal() for day in found)):
        place = first_places[date.fromordinal(after)]
        prices.findings.warn(Problem(f"there are no prices for {_name_days(before + 1, after - 1)}", place))
    return prices


def no_price_column(place: Place, titles: Sequence[str]) -> Problem:
    """Explains that a table, such as another of the EMC's downloads, has none of the prices that are used."""
    others = f" This one has {', '.join(map(quoted, titles[:8]))}." if titles else ""
    hint = "Download the EMC's Uniform Singapore Energy Price, or its Wholesale Electricity Price."
    return Problem(f'a table of prices needs a column named "USEP" or "WEP".{others}', place, hint)


def name_gaps(days: Mapping[date, DayPrices], names: tuple[str, ...]) -> list[str]:
    """Returns a phrase for each set of the named prices that are missing for the same half hours."""
    alike: dict[tuple[tuple[date, tuple[int, ...]], ...], list[str]] = {}
    for name in names:
        missing = [
            (day, missing_periods(prices[name]) if name in prices else _ALL) for day, prices in days.items()
        ]
        if gaps := tuple([gap for gap in missing if gap[1]]):
            alike.setdefault(gaps, []).append(name)
    return [
        f"there is no {', '.join(lacking)} for {_name_half_hours(gaps)}" for gaps, lacking in alike.items()
    ]


def _name_half_hours(gaps: Sequence[tuple[date, tuple[int, ...]]]) -> str:
    whole_days = runs(day.toordinal() for day, periods in gaps if periods == _ALL)
    parts = [f"{name_periods(periods)} of {day}" for day, periods in gaps if periods != _ALL]
    return "; ".join([*(_name_days(first, last) for first, last in whole_days), *parts])


def _name_days(first: int, last: int) -> str:
    return " to ".join(str(date.fromordinal(ordinal)) for ordinal in sorted({first, last}))

"""Reads a user's own half-hourly readings, which replace made-up ones for the meters and days given."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ebtsim.datafiles.contents import STARTS, WHEN, Contents, Plot, name_periods
from ebtsim.datafiles.curves import PERIODS, ZERO, Curve
from ebtsim.datafiles.spreadsheets import HalfHour, read_half_hours
from ebtsim.files import InputError, Place, Problem
from ebtsim.files.problems import RowFaults
from ebtsim.files.tables import Row

_LABELS = ("meter_id", "account")
_ALIASES = {
    **dict.fromkeys(("meter", "meter number", "meter no"), "meter_id"),
    **dict.fromkeys(("account number", "account no"), "account"),
    **dict.fromkeys(("kwh", "active", "usage", "usage kwh", "consumption", "consumption kwh"), "active_kwh"),
    **dict.fromkeys(("kvarh", "reactive"), "reactive_kvarh"),
}
_FINEST = Decimal("1e-7")


class OwnMeter(NamedTuple):
    place: Place
    """Where the table first names it."""
    days: dict[date, Curve]


def has_its_columns(titles: Iterable[str]) -> bool:
    """Whether any of a table's titles is that of a column of usage."""
    known = {_letters(title) for title in (*_LABELS, *_ALIASES, *_ALIASES.values())}
    return not known.isdisjoint(map(_letters, titles))


def _letters(title: str) -> str:
    return "".join(filter(str.isalnum, title.casefold()))


def read(path: Path) -> tuple[str, dict[str, OwnMeter]]:
    """Returns which of `meter_id` and `account` the table uses, and the days of each meter or account."""
    columns, half_hours = read_half_hours(path, ("active_kwh", "reactive_kvarh"), _ALIASES, _LABELS)
    label = next((name for name in _LABELS if name in columns), None)
    if label is None or "active_kwh" not in columns:
        lacking = '"kwh"' if label else '"meter" or "account"'
        raise InputError(Problem(f"a table of usage needs a column named {lacking}", Place(str(path))))
    faults = RowFaults()
    days: dict[tuple[str, date], dict[int, HalfHour]] = {}
    for half_hour in half_hours:
        whose = half_hour.row.cells[label]
        earlier = days.setdefault((whose, half_hour.day), {}).setdefault(half_hour.period, half_hour)
        if fault := _fault(half_hour, earlier, label):
            faults.add(fault, half_hour.row.line, partial(_problem, half_hour, earlier, *fault))
    meters: dict[str, OwnMeter] = {}
    for (whose, day), periods in days.items():
        first_row = next(iter(periods.values())).row
        if missing := [period for period in PERIODS if period not in periods]:
            faults.add(
                "part of a day", first_row.line, partial(_part_of_a_day, whose, day, missing, first_row)
            )
        elif not faults:
            curve = Curve(_column(periods, "active_kwh"), _column(periods, "reactive_kvarh"))
            meters.setdefault(whose, OwnMeter(first_row.place(label), {})).days[day] = curve
    if faults:
        raise InputError(*faults.problems())
    return label, meters


def _fault(half_hour: HalfHour, earlier: HalfHour, label: str) -> tuple[str, str] | None:
    """Returns the column that is wrong in a row, and the message's pattern for `_problem`."""
    if not half_hour.row.cells[label]:
        return label, f"this row has no {label}"
    if "active_kwh" not in half_hour.values:
        return "active_kwh", "there is no reading for {period} of {day}. Write 0 if nothing was used."
    if half_hour.values["active_kwh"] < 0:
        return "active_kwh", "usage cannot be negative: generation is not simulated"
    if half_hour.values != earlier.values:
        return "active_kwh", "line {earlier} has another reading for this half hour. Keep one of the two."
    return None


def _problem(half_hour: HalfHour, earlier: HalfHour, column: str, pattern: str) -> Problem:
    period = name_periods([half_hour.period])
    message = pattern.format(period=period, day=half_hour.day, earlier=earlier.row.line)
    return Problem(message, half_hour.row.place(column))


def _part_of_a_day(whose: str, day: date, missing: list[int], first_row: Row) -> Problem:
    hint = "A day needs all 48 half hours. A time is that of a half hour's start."
    return Problem(f"{whose} lacks {name_periods(missing)} of {day}", first_row.place("date"), hint)


def _column(periods: Mapping[int, HalfHour], name: str) -> tuple[Decimal, ...]:
    return tuple(_as_reading(periods[period].values.get(name, ZERO)) for period in PERIODS)


def _as_reading(value: Decimal) -> Decimal:
    """Gives a reading at least three decimals, and at most the seven that section 6.4 allows."""
    return ZERO + value.quantize(_FINEST, ROUND_HALF_UP).normalize()


def contents(path: Path) -> Contents:
    label, meters = read(path)
    rows = (
        (whose, day.isoformat(), str(period), STARTS[period], f"{active:f}", f"{reactive:f}")
        for whose, meter in sorted(meters.items())
        for day, curve in sorted(meter.days.items())
        for period, active, reactive in zip(PERIODS, curve.active, curve.reactive, strict=True)
    )
    columns = (label, *WHEN, "active_kwh", "reactive_kvarh")
    return Contents("Half-hourly usage", columns, rows, plot=Plot((label,), ("active_kwh",), "kWh"))

"""A user's own half-hourly readings, which take the place of made-up ones for the meters and days given."""

from collections.abc import Mapping
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path
from typing import NamedTuple

from ebtsim.datafiles.contents import STARTS, WHEN, Contents, Plot, name_periods
from ebtsim.datafiles.curves import PERIODS, ZERO, Curve
from ebtsim.datafiles.spreadsheets import HalfHour, read_half_hours
from ebtsim.files import InputError, Place, Problem
from ebtsim.files.problems import PROBLEMS_KEPT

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


def read(path: Path) -> tuple[str, dict[str, OwnMeter]]:
    """Whether the table goes by `meter_id` or by `account`, and the days of each one."""
    columns, half_hours = read_half_hours(path, ("active_kwh", "reactive_kvarh"), _ALIASES, _LABELS)
    label = next((name for name in _LABELS if name in columns), None)
    if label is None or "active_kwh" not in columns:
        lacking = '"kwh"' if label else '"meter" or "account"'
        raise InputError(Problem(f"a table of usage needs a column named {lacking}", Place(str(path))))
    problems: list[Problem] = []
    days: dict[tuple[str, date], dict[int, HalfHour]] = {}
    for half_hour in half_hours:
        whose = half_hour.row.cells[label]
        earlier = days.setdefault((whose, half_hour.day), {}).setdefault(half_hour.period, half_hour)
        if problem := _fault(half_hour, earlier, label):
            problems.append(problem)
    meters: dict[str, OwnMeter] = {}
    for (whose, day), periods in days.items():
        first_row = next(iter(periods.values())).row
        if missing := [period for period in PERIODS if period not in periods]:
            problems.append(
                Problem(
                    f"{whose} lacks {name_periods(missing)} of {day}",
                    first_row.place("date"),
                    "A day needs all 48 half hours. A time is that of a half hour's start.",
                )
            )
        elif not problems:
            curve = Curve(_column(periods, "active_kwh"), _column(periods, "reactive_kvarh"))
            meters.setdefault(whose, OwnMeter(first_row.place(label), {})).days[day] = curve
    if problems:
        raise InputError(*problems[:PROBLEMS_KEPT])
    return label, meters


def _fault(half_hour: HalfHour, earlier: HalfHour, label: str) -> Problem | None:
    row = half_hour.row
    if not row.cells[label]:
        return Problem(f"this row has no {label}", row.place(label))
    if "active_kwh" not in half_hour.values:
        message = f"there is no reading for {name_periods([half_hour.period])} of {half_hour.day}"
        return Problem(message, row.place("active_kwh"))
    if half_hour.values["active_kwh"] < 0:
        return Problem("usage cannot be negative: generation is not simulated", row.place("active_kwh"))
    if half_hour.values != earlier.values:
        return Problem(
            f"line {earlier.row.line} has another reading for this half hour", row.place("active_kwh")
        )
    return None


def _column(periods: Mapping[int, HalfHour], name: str) -> tuple[Decimal, ...]:
    return tuple(_as_reading(periods[period].values.get(name, ZERO)) for period in PERIODS)


def _as_reading(value: Decimal) -> Decimal:
    """With three decimals, or as many more as it needs of the seven that section 6.4 allows."""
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

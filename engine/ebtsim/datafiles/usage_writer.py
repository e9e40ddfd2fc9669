"""Writes the CSV layouts of sections 6.3 to 6.9, piece by piece, so that a file can stream into its ZIP."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache

from ebtsim.datafiles.curves import CURVES_KEPT, PERIODS, Curve, adjusted

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
"""`strftime` would spell these in the machine's language."""
SUMMARY_START = "ADJUSTMENT SUMMARY START"
SUMMARY_END = "ADJUSTMENT SUMMARY END"

MeterDay = tuple[date, Curve, Decimal]
"""A day, what the meter recorded on it, and the loss factor in force."""
Settled = Mapping[str, Mapping[date, Sequence[Decimal]]]
"""For each settlement account and day, the kWh of each period, with losses."""

# Without generators behind a meter, the three withdrawal quantities are the same.
_WITHDRAWALS = ("WEQ", "WFQ", "WMQ")


def usage(meter_id: str, days: Iterable[MeterDay]) -> Iterator[str]:
    """Writes one meter's block of a usage or adjusted usage file (sections 6.4, 6.5)."""
    yield f"Meter ID: {meter_id}\r\n"
    for day, curve, loss_factor in days:
        yield _short_date(day).join(_usage_rows(curve, loss_factor))


def srlp_usage(meter_id: str, days: Iterable[MeterDay], estimated: bool = False) -> Iterator[str]:
    """Writes one meter's block of an SRLP or adjusted SRLP usage file (sections 6.6, 6.7)."""
    yield f"Meter ID: {meter_id},{'E' if estimated else 'A'}\r\n"
    for day, curve, loss_factor in days:
        yield _short_date(day).join(_srlp_rows(curve, loss_factor))


def history(account: str, location: str, meters: Iterable[tuple[str, Iterable[MeterDay]]]) -> Iterator[str]:
    """Writes a consumer's history, with a block for each meter id and its days (section 6.3)."""
    yield f"Account Number: {account}\r\n"
    for meter_id, days in meters:
        yield f"Meter ID: {meter_id}, Location: {' '.join(location.split())[:60]}\r\n"
        for day, curve, loss_factor in days:
            yield f"{day:%d/%m/%Y}".join(_history_rows(curve, loss_factor))


def emc_usage(settled: Settled) -> Iterator[str]:
    """Writes the EMC's usage file, in MWh (section 6.8)."""
    for quantity_type in _WITHDRAWALS:
        for account, days in settled.items():
            for day, energy in days.items():
                start = f'"{quantity_type}","{_emc_date(day)}"'
                yield "".join(
                    f'{start},"{period:02}","{kwh / 1000:.6f}","","{account}"\r\n'
                    for period, kwh in zip(PERIODS, energy, strict=True)
                )


def emc_adjusted_usage(settled: Settled) -> Iterator[str]:
    """Writes the EMC's file after a correction, under a summary of what changed (section 6.9)."""
    yield _quoted(SUMMARY_START)
    yield _quoted("Adjusted Period")
    yield _quoted(*map(_emc_date, sorted({day for days in settled.values() for day in days})))
    yield _quoted("Affected SA/MNN")
    for account, days in settled.items():
        yield _quoted(account, *map(_emc_date, days))
    yield _quoted(SUMMARY_END)
    yield from emc_usage(settled)


def spelled_date(day: date) -> str:
    return f"{day.day:02}-{MONTHS[day.month - 1]}-{day.year}"


def _emc_date(day: date) -> str:
    return spelled_date(day).upper()


def _quoted(*cells: str) -> str:
    return ",".join(f'"{cell}"' for cell in cells) + "\r\n"


@lru_cache(1024)
def _short_date(day: date) -> str:
    return f"{day:%d/%m/%y}"


@lru_cache(CURVES_KEPT)
def _usage_rows(curve: Curve, loss_factor: Decimal) -> list[str]:
    with_losses = adjusted(curve, loss_factor)
    return _rows(curve.active, with_losses.active, curve.reactive, with_losses.reactive)


@lru_cache(CURVES_KEPT)
def _srlp_rows(curve: Curve, loss_factor: Decimal) -> list[str]:
    return _rows(curve.active, adjusted(curve, loss_factor).active)


@lru_cache(CURVES_KEPT)
def _history_rows(curve: Curve, loss_factor: Decimal) -> list[str]:
    return _rows(curve.active, curve.reactive, ending=f",DLY,1,{loss_factor:f}")


def _rows(*columns: Sequence[Decimal], ending: str = "") -> list[str]:
    """Returns a day's rows without their date. Joining them with a date gives the day's text."""
    cells = (",".join(f"{value:f}" for value in values) for values in zip(*columns, strict=True))
    return ["", *(f",{period},{row}{ending}\r\n" for period, row in enumerate(cells, 1))]

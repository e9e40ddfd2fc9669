"""What a market is told about its data files, and what it remembers of them."""

from dataclasses import dataclass, field
from datetime import date, datetime, time
from decimal import Decimal
from typing import Literal, NamedTuple

from ebtsim.datafiles.charges import Item
from ebtsim.datafiles.prices import Series

ScheduleName = Literal["usage", "srlp-usage", "emc-usage", "invoices"]
Frequency = Literal["day", "business-day", "month"]


class Schedule(NamedTuple):
    every: Frequency
    day_of_month: int = 1
    at: time = time(6)


class DayReadings(NamedTuple):
    """A meter's day that is not made up: kWh and kVArh in each period."""

    active: tuple[Decimal, ...]
    reactive: tuple[Decimal, ...]


@dataclass(frozen=True)
class DataPlan:
    """The market file's `data`, with the files that it names read in."""

    compressed: bool = True
    seed: int = 1
    schedules: dict[ScheduleName, Schedule] = field(default_factory=dict)
    usage: dict[str, dict[date, DayReadings]] = field(default_factory=dict)
    """By account."""
    prices: dict[date, dict[str, Series]] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()


class ConsumerHistory(NamedTuple):
    """How a consumer stood before a change, under the names of its own attributes."""

    until: datetime
    supplier: str
    dra: str | None
    billing: str
    meter: str
    status: str
    electricity: str


class Payer(NamedTuple):
    """An account that the MSSL invoices."""

    account: str
    to: str
    """The participant that gets its files."""
    aggregator: bool
    direct: bool
    """It is a consumer that buys wholesale, or that is its own aggregator."""

    @property
    def key(self) -> str:
        return f"{'aggregator' if self.aggregator else 'supplier'} {self.account}"


class Ledger(NamedTuple):
    payer: Payer
    payable: Decimal = Decimal(0)
    """What its latest invoice asked for."""
    adjustments: tuple[Item, ...] = ()
    """For its next periodic invoice: corrections to days that were already billed."""

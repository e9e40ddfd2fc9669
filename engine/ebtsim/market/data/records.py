"""Defines the settings for a market's data files, and the records that the market keeps about them."""

from dataclasses import dataclass, field
from datetime import date, datetime, time
from decimal import Decimal
from typing import Literal, NamedTuple

from ebtsim.datafiles.charges import Item
from ebtsim.datafiles.prices import Series
from ebtsim.market.records import Consumer

ScheduleName = Literal["usage", "srlp-usage", "emc-usage", "invoices"]
Frequency = Literal["day", "business-day", "month"]

MAX_MESSAGE_BYTES = 4_000_000
"""The default limit on a data message. RabbitMQ 4 takes a frame of 4 MiB, headers included."""


class Schedule(NamedTuple):
    every: Frequency
    day_of_month: int = 1
    at: time = time(6)


class DayReadings(NamedTuple):
    """The kWh and kVArh in each half hour of a day that the user gave or that was corrected."""

    active: tuple[Decimal, ...]
    reactive: tuple[Decimal, ...]


@dataclass(frozen=True)
class DataPlan:
    """The market file's `data`, with the content of the files that it names."""

    compressed: bool = True
    seed: int = 1
    schedules: dict[ScheduleName, Schedule] = field(default_factory=dict)
    usage: dict[str, dict[date, DayReadings]] = field(default_factory=dict)
    """The user's own readings, by `readings_key`."""
    prices: dict[date, dict[str, Series]] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    max_message_bytes: int = MAX_MESSAGE_BYTES


def readings_key(consumer: Consumer, meter_id: str) -> str:
    """Returns the key of a meter's own and corrected readings. That of the first meter is the account."""
    return consumer.account if meter_id == consumer.meter_id else f"{consumer.account} {meter_id}"


class ConsumerHistory(NamedTuple):
    """The attributes that a consumer had until a change."""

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
    """Whether it is a consumer that buys wholesale or is its own aggregator."""

    @property
    def key(self) -> str:
        return f"{'aggregator' if self.aggregator else 'supplier'} {self.account}"

    def key_for(self, consumer_account: str) -> str:
        """Returns the key of a record that concerns one of the payer's consumers."""
        return f"{self.key} {consumer_account}"


class Ledger(NamedTuple):
    payer: Payer
    payable: Decimal = Decimal(0)
    """The total of the payer's latest invoice."""
    adjustments: tuple[Item, ...] = ()
    """Lines about days that are already billed, which go on the next invoice that is not a final bill."""

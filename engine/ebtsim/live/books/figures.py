"""Collects the usage, invoices and meter readings that a system was sent, by opening the messages."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from ebtsim.datafiles.reader import open_message
from ebtsim.files import InputError
from ebtsim.journal import Entry
from ebtsim.wire import Codec

Rows = Iterable[Mapping[str, str]]


@dataclass
class MeterDay:
    source: Entry
    earlier: list[Decimal]
    """The day's total in each earlier file that had it."""
    half_hours: list[Decimal] = field(default_factory=list)
    with_losses: Decimal = Decimal(0)
    estimated: bool = False

    @property
    def kwh(self) -> Decimal:
        return sum(self.half_hours, Decimal(0))


@dataclass(frozen=True)
class Invoice:
    source: Entry
    number: str
    total: Decimal
    gst: Decimal
    charges: dict[str, Decimal]
    """By the account that they are for, without GST."""
    is_final: bool
    brought_forward: Decimal
    """The balance of the invoice before, which has been paid."""


@dataclass(frozen=True)
class MeterReading:
    source: Entry
    value: Decimal | None
    """None if the read failed."""


class Figures:
    """What the files have said so far. A later file replaces an earlier one's figure for the same day."""

    def __init__(self, codec: Codec) -> None:
        self.usage: dict[str, dict[date, MeterDay]] = defaultdict(dict)
        """By meter id."""
        self.history_days: dict[str, set[date]] = defaultdict(set)
        """By meter id. A system may keep the days of a history request with its usage, or apart."""
        self.invoices: dict[int, Invoice] = {}
        """By the number of the journal entry."""
        self.readings: dict[str, list[MeterReading]] = defaultdict(list)
        """By account, oldest first."""
        self._codec = codec

    def add(self, sent: Entry) -> None:
        """Opens a data message. Vesting data and the EMC's totals have no place in the books."""
        try:
            contents = open_message(sent.body, sent.type, self._codec)
            rows = (dict(zip(contents.columns, row, strict=True)) for row in contents.rows)
            if contents.invoice is not None:
                self._add_invoice(sent, rows, contents.invoice.findtext("BalanceBF") or "0")
            elif "reading" in contents.columns:
                for row in rows:
                    value = Decimal(row["reading"]) if row["reading"] else None
                    self.readings[row["account"]].append(MeterReading(sent, value))
            elif "adjusted_active_kwh" in contents.columns:
                self._add_usage(sent, rows)
            elif "active_kwh" in contents.columns:
                for row in rows:
                    self.history_days[row["meter_id"]].add(date.fromisoformat(row["date"]))
        except InputError:
            if "Vesting" not in sent.type:  # That alone is passed on as the scenario wrote it.
                raise

    def _add_usage(self, sent: Entry, rows: Rows) -> None:
        days: dict[tuple[str, str], MeterDay] = {}
        for row in rows:
            key = row["meter_id"], row["date"]
            if key not in days:
                known, day = self.usage[row["meter_id"]], date.fromisoformat(row["date"])
                earlier = [*known[day].earlier, known[day].kwh] if day in known else []
                days[key] = known[day] = MeterDay(sent, earlier, estimated=row.get("read_type") == "E")
            days[key].half_hours.append(Decimal(row["active_kwh"]))
            days[key].with_losses += Decimal(row["adjusted_active_kwh"])

    def _add_invoice(self, sent: Entry, rows: Rows, brought_forward: str) -> None:
        number, gst, is_final = "", Decimal(0), False
        charges: dict[str, Decimal] = defaultdict(Decimal)
        for row in rows:
            number, amount = row["invoice_number"], Decimal(row["total"] or 0)
            is_final |= row["final_bill"] == "Y"
            if row["charge"] == "GST":
                gst += amount
            else:
                charges[row["account"]] += amount
        self.invoices[sent.number] = Invoice(
            sent, number, sum(charges.values(), gst), gst, dict(charges), is_final, Decimal(brought_forward)
        )

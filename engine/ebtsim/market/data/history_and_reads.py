"""Sends a consumer's history (section 3.5) and the result of a special read (section 3.8)."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import product

from ebtsim.datafiles import usage_writer
from ebtsim.datafiles.packing import utf8_size
from ebtsim.market.data.metering import (
    Standing,
    curve_of,
    days_between,
    first_metered_day,
    first_unbilled_day,
    meter_days,
    meter_ids,
    standings,
    yesterday,
)
from ebtsim.market.data.schedules import next_invoice_date
from ebtsim.market.data.sending import FileBatch
from ebtsim.market.lifecycle_actions import action
from ebtsim.market.population import with_addresses
from ebtsim.market.records import Address, Consumer, Transaction
from ebtsim.market.state import State
from ebtsim.wire import Fields, write_time

OPENING_REGISTER_KWH = Decimal("10000.000")
"""The figure that every meter's register shows at the start of the first unbilled day."""


@action("send-history")
def send_history(market: State, transaction: Transaction) -> None:
    """Sends the days on which the asker supplied the consumer (section 6.3). A DMP gets all of its days."""
    batch, details = FileBatch.usual(market), transaction.details
    files = history_files(
        batch,
        market.consumer_of(transaction),
        (date.fromisoformat(details["PeriodFrom"]), date.fromisoformat(details["PeriodTo"])),
        lambda standing: transaction.initiated == "DMP" or standing.supplier == transaction.sender,
    )
    # Only one file can bear the request's id, since a second would look like a repeated delivery.
    if market.readings["history-id"] == "request":
        market.notify(transaction, details["IntendedRecipient"], "History Data", next(files))
    for fields in files:
        batch.send(details["IntendedRecipient"], "History Data", fields, transaction.account)


def history_files(
    batch: FileBatch, consumer: Consumer, period: tuple[date, date], entitled: Callable[[Standing], bool]
) -> Iterator[Fields]:
    """Yields the fields of one History Data, or of several if the history does not fit in one message."""
    market = batch.market
    days = days_between(max(period[0], first_metered_day(market)), min(period[1], yesterday(market)))
    own_days = [(day, standing) for day, standing in standings(market, consumer, days) if entitled(standing)]
    addressed = with_addresses(consumer)
    assert addressed.premises and addressed.correspondence
    unit, street_number, street_name = addressed.premises
    location = f"{street_number} {street_name} {unit}".replace(",", " ")
    particulars = {
        "ConsumerName": consumer.name,
        "PremisesAddress": _address(addressed.premises, consumer),
        "CorrespondenceAddress": _address(addressed.correspondence, consumer),
        "NextInvoiceDate": write_time(next_invoice_date(market)),
    }

    def write(part: Sequence[tuple[str, tuple[date, Standing]]]) -> Iterator[str]:
        blocks: dict[str, list[tuple[date, Standing]]] = (
            {} if part else {id: [] for id in meter_ids(consumer)}
        )
        for meter_id, own_day in part:
            blocks.setdefault(meter_id, []).append(own_day)
        meters = ((id, meter_days(market, consumer, id, block)) for id, block in blocks.items())
        return usage_writer.history(consumer.account, location, meters)

    empty = market.codec.write("History Data", {"TransactionId": ""} | batch.fields("") | particulars)
    for _, data in batch.in_parts(list(product(meter_ids(consumer), own_days)), write, utf8_size(empty)):
        yield batch.fields(data) | particulars


def _address(address: Address, consumer: Consumer) -> Fields:
    names = ("UnitNumber", "StreetNumber", "StreetName", "Postcode")
    return dict(zip(names, (*address, consumer.postcode), strict=True))


@action("send-reading")
def send_reading(market: State, transaction: Transaction) -> None:
    """Sends the register of the account's first meter, or the reason why it could not be read."""
    assert transaction.sender is not None
    consumer = market.consumer_of(transaction)
    failure = _why_unread(market, consumer, transaction.sender)
    fields = {
        "AccountNumber": consumer.account,
        "MeterId": consumer.meter_id,
        "ReadingDate": write_time(market.now),
        "RegisterId": "01",
        "MeterReading": "" if failure else f"{_register(market, consumer):.3f}"[:11].rstrip("."),
        "Unitofmeasure": "kWh",
        "ReadingRemarks": "Failure" if failure else "Success",
        "ReasonofFailure": failure,
    }
    market.notify(transaction, transaction.sender, "Reading Data", fields)


def _why_unread(market: State, consumer: Consumer, asker: str) -> str:
    if consumer.status == "inactive":
        return "The account is closed"
    if consumer.supplier != asker:
        return "The account has another supplier"
    if reason := market.failing_reads.get(consumer.account, ""):
        market.failing_reads.put(consumer.account, None)
    return reason


def _register(market: State, consumer: Consumer) -> Decimal:
    days = standings(market, consumer, days_between(first_unbilled_day(market), yesterday(market)))
    curves = (curve_of(market, consumer, consumer.meter_id, day, standing) for day, standing in days)
    return sum((kwh for curve in curves for kwh in curve.active), OPENING_REGISTER_KWH)

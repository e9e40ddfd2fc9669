"""Sends periodic invoices and final bills (sections 3.7.1 and 9.3.4)."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from ebtsim.datafiles import invoice_writer
from ebtsim.datafiles.charges import Item, Priced
from ebtsim.datafiles.invoice_writer import TERMS_ID, Bill, Heading, Invoice, Terms
from ebtsim.market.data import ledgers
from ebtsim.market.data.metering import days_between, meter_ids, payer_of, tariff, yesterday
from ebtsim.market.data.records import Ledger, Payer
from ebtsim.market.data.sending import FileBatch
from ebtsim.market.lifecycle_actions import action
from ebtsim.market.population import with_addresses
from ebtsim.market.records import Consumer, Transaction
from ebtsim.market.state import State
from ebtsim.rulebook.calendar import DAY

CONSUMERS_ON_AN_INVOICE = 10_000


class _Adjustments(NamedTuple):
    """The lines that wait in one row of the table `ledgers`."""

    key: str
    items: tuple[Item, ...]


_Entry = Bill | _Adjustments


@action("send-final-bill")
def send_final_bill(market: State, transaction: Transaction) -> None:
    """Bills the supplier and the aggregator of each consumer that the transaction has just changed.

    The supplier is billed for a retail change, and the aggregator if it has lost the consumer.
    """
    kind = market.rulebook.kinds[transaction.kind]
    if not kind.final_bill:
        return
    for account in market.consumers_changed():
        consumer, before = market.changed_consumers[account], market.past[account][-1]
        for aggregator, is_due in ((False, not kind.demand_response), (True, before.dra != consumer.dra)):
            if is_due and (payer := payer_of(market, account, before, aggregator)):
                _send_final_bill(market, transaction, consumer, payer)


def _send_final_bill(market: State, transaction: Transaction, consumer: Consumer, payer: Payer) -> None:
    batch, party = FileBatch.usual(market), market.participants[payer.to]
    if not batch.reaches(party.id):
        text = (
            f"{party.label} is not active, so it gets no final bill for {consumer.label} "
            "[reading inactive-recipient]."
        )
        market.note("off-the-bus", text, transaction.id, party.id)
        return
    last = (market.now - timedelta(seconds=2)).date()  # after a change by 00:00:01, today is the next party's
    bill = _bill(market, consumer, payer, last) or Bill(consumer.account, last, last, Priced())
    market.billed_until.put(payer.key_for(consumer.account), last)
    _send(batch, payer, [bill], (bill.first, bill.last), final=True)


def send_invoices(batch: FileBatch, always: Payer | None = None) -> None:
    """Bills every unbilled day up to yesterday. A payer that owes nothing gets no invoice, except `always`."""
    market, last = batch.market, yesterday(batch.market)
    entries: dict[Payer, list[_Entry]] = {always: []} if always else {}

    def send(payer: Payer) -> None:
        firsts = [entry.first for entry in entries[payer] if isinstance(entry, Bill)]
        if not (batch.chosen or payer.direct):
            firsts.append(ledgers.billed_until(market, payer) + DAY)
        _send(batch, payer, entries[payer], (min([*firsts, last]), last), final=False)
        entries[payer] = []

    for consumer in batch.consumers():
        for payer in ledgers.payers_ever(market, consumer):
            if batch.reaches(payer.to) and (bill := _bill(market, consumer, payer, last)):
                if len(entries.setdefault(payer, [])) == CONSUMERS_ON_AN_INVOICE:
                    send(payer)
                entries[payer].append(bill)
                if batch.chosen:
                    market.billed_until.put(payer.key_for(consumer.account), last)
    for payer, adjustments in _waiting_adjustments(batch):
        entries.setdefault(payer, []).append(adjustments)
    for payer in sorted(entries):
        send(payer)
        if not batch.chosen:
            market.billed_until.put(payer.key, last)
    if batch.scheduled and not batch.skipped:
        market.billed_until.put(ledgers.EVERYONE, last)


def _bill(market: State, consumer: Consumer, payer: Payer, last: date) -> Bill | None:
    """Prices the consumer's unbilled days with the payer, up to `last`. Returns None if there are none."""
    unbilled = days_between(ledgers.billed_until(market, payer, consumer) + DAY, last)
    if not (days := ledgers.days_with(market, consumer, payer, unbilled)):
        return None
    billed = ledgers.to_bill(market, consumer, payer, days, meter_ids(consumer))
    return Bill(consumer.account, days[0][0], days[-1][0], ledgers.priced(market, consumer, billed))


def _waiting_adjustments(batch: FileBatch) -> Iterator[tuple[Payer, _Adjustments]]:
    market = batch.market
    chosen_keys = [
        payer.key_for(consumer.account)
        for consumer in batch.chosen
        for payer in ledgers.payers_ever(market, consumer)
    ]
    for key in chosen_keys if batch.chosen else sorted(market.ledgers):
        ledger = market.ledgers.get(key)
        if ledger and ledger.adjustments and batch.reaches(ledger.payer.to):
            yield ledger.payer, _Adjustments(key, ledger.adjustments)


def _send(
    batch: FileBatch, payer: Payer, entries: Sequence[_Entry], period: tuple[date, date], final: bool
) -> None:
    """Sends the entries as one invoice, or as several if they do not fit in one message."""
    market = batch.market
    invoice: Invoice

    def write(part: Sequence[_Entry]) -> list[str]:
        nonlocal invoice
        lay_out = invoice_writer.for_customer if payer.direct else invoice_writer.for_retailer
        adjustments = [item for entry in part if isinstance(entry, _Adjustments) for item in entry.items]
        invoice = lay_out(_heading(market, payer, period, final), _bills(part), adjustments)
        return [market.codec.write(invoice.root, invoice.elements)]

    for part, data in batch.in_parts(entries, write):
        number = market.next_number("invoices")
        for entry in part:
            if isinstance(entry, _Adjustments):
                market.ledgers.put(entry.key, None)
        ledger = market.ledgers.get(payer.key) or Ledger(payer)
        market.ledgers.put(payer.key, Ledger(payer, invoice.payable, ledger.adjustments))
        account = _bills(part)[0].account if final else payer.account if payer.direct else None
        batch.send(payer.to, "Invoice Data", batch.fields(data, "XML"), account)
        # The invoice names its gaps. A market that was given no prices at all needs no warning besides.
        gaps = next((bill.priced.gaps for bill in _bills(part) if bill.priced.gaps), None)
        if gaps and (market.prices or market.definition.data.prices):
            party = market.participants[payer.to]
            text = f"Invoice {number:010} to {party.label} leaves half hours uncharged: {'; '.join(gaps)}."
            market.note("warning", text, market.step.messages[-1].transaction_id, party.id)


def _bills(entries: Sequence[_Entry]) -> list[Bill]:
    return [entry for entry in entries if isinstance(entry, Bill)]


def _heading(market: State, payer: Payer, period: tuple[date, date], final: bool) -> Heading:
    """Returns the heading of the market's next invoice, without using up its number."""
    number = market.counters.get("invoices", market.definition.first_number - 1) + 1
    direct_aggregator = payer.direct and payer.aggregator
    return Heading(
        market.rulebook.table("invoices", Terms)[TERMS_ID],
        f"{number:010}",
        market.now.date(),
        payer.account,
        *_name_and_address(market, payer),
        *period,
        final=final,
        aggregator=payer.aggregator,
        gst=tariff(market.rulebook).gst(market.now.date()),
        brought_forward=(market.ledgers.get(payer.key) or Ledger(payer)).payable,
        company_number=not direct_aggregator or market.readings["direct-invoice-company-number"] == "present",
    )


def _name_and_address(market: State, payer: Payer) -> tuple[str, list[str]]:
    consumer = market.consumer(payer.account) if payer.direct else None
    if consumer is None:
        return market.participants[payer.to].name, []
    address = with_addresses(consumer).correspondence
    assert address is not None
    lines = [f"{address.street_number} {address.street_name}", address.unit, f"Singapore {consumer.postcode}"]
    return consumer.name, lines

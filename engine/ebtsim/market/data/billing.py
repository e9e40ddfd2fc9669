"""Periodic invoices, final bills, and the adjustments that corrections bring.

A day is billed once. The table `billed_until` says how far billing has come: for everyone, for one payer,
and, after a final bill, for one of a payer's consumers. The latest of the three holds.
"""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from functools import partial

from ebtsim.datafiles import charges, invoice_writer
from ebtsim.datafiles.charges import BilledDay, Priced
from ebtsim.datafiles.curves import Curve
from ebtsim.datafiles.invoice_writer import Bill, Heading, Terms
from ebtsim.market.data.metering import (
    Standing,
    curve_of,
    days_between,
    first_unbilled_day,
    payer_of,
    payers_of,
    profile_of,
    standings,
    tariff,
    yesterday,
)
from ebtsim.market.data.pricing import prices_on
from ebtsim.market.data.records import Ledger, Payer
from ebtsim.market.data.sending import FileBatch
from ebtsim.market.lifecycle_actions import named
from ebtsim.market.population import with_addresses
from ebtsim.market.records import Consumer, Transaction
from ebtsim.market.state import State
from ebtsim.rulebook.calendar import DAY

CONSUMERS_ON_AN_INVOICE = 10_000
ADJUSTMENT = "Adjustment for Corrected Readings"

_EVERYONE = "everyone"
_Days = Sequence[tuple[date, Standing]]


@named
def send_final_bill(market: State, transaction: Transaction) -> None:
    """To the party that had the consumer until the change that has just taken effect."""
    kind = market.rulebook.kinds[transaction.kind]
    if not kind.final_bill:
        return
    consumer = market.consumer_of(transaction)
    payer = payer_of(market, consumer.account, market.past[consumer.account][-1], kind.demand_response)
    if payer is None:
        return
    last = (market.now - timedelta(seconds=2)).date()  # a change by 00:00:01 leaves the day to what follows
    unbilled = days_between(_billed_until(market, payer, consumer) + DAY, last)
    days = _by_payer(market, consumer, unbilled).get(payer, [])
    bill = _bill(market, consumer, payer, days) if days else Bill(consumer.account, last, last, Priced())
    market.billed_until.put(f"{payer.key} {consumer.account}", last)
    _send(FileBatch.usual(market), payer, [bill], (bill.first, bill.last), final=True)


def send_invoices(batch: FileBatch, always: Payer | None = None) -> None:
    """Bills every day up to yesterday. A payer that owes nothing gets no invoice, unless it is `always`."""
    market, last = batch.market, yesterday(batch.market)
    ledgers = [ledger for _, ledger in sorted(market.ledgers.items())]
    bills: dict[Payer, list[Bill]] = {ledger.payer: [] for ledger in ledgers if ledger.adjustments}
    if always:
        bills[always] = []

    def send(payer: Payer) -> None:
        first = min(_billed_until(market, payer) + DAY, last)
        _send(batch, payer, bills[payer], (first, last), final=False)
        bills[payer] = []

    unbilled = days_between(_billed_until(market) + DAY, last)
    passed_over = False
    for consumer in market.consumers():
        for payer, days in _by_payer(market, consumer, unbilled).items():
            billed_until = _billed_until(market, payer, consumer)
            if not (days := [(day, standing) for day, standing in days if day > billed_until]):
                continue
            if not batch.wanted(payer.to):
                passed_over = True
                continue
            if len(bills.setdefault(payer, [])) == CONSUMERS_ON_AN_INVOICE:
                send(payer)
            bills[payer].append(_bill(market, consumer, payer, days))
    for payer in sorted(bills):
        if batch.wanted(payer.to):
            send(payer)
            market.billed_until.put(payer.key, last)
    if not passed_over:
        market.billed_until.put(_EVERYONE, last)


def adjust(market: State, consumer: Consumer, corrected: Mapping[date, Curve]) -> None:
    """Before readings are corrected: takes back what was billed for them, and bills them anew."""
    for payer, days in _by_payer(market, consumer, list(corrected)).items():
        billed_until = _billed_until(market, payer, consumer)
        before = _billed_days(market, consumer, payer, [found for found in days if found[0] <= billed_until])
        if not before:
            continue
        span = f"{before[0].day} to {before[-1].day}"
        after = [billed._replace(curve=corrected[billed.day]) for billed in before]
        items = [
            item._replace(
                charge=ADJUSTMENT,
                description=f"{item.description} {word}: account {consumer.account}, {span}",
                usage=item.usage * sign + 0,
            )
            for billed, word, sign in ((before, "reversed", -1), (after, "corrected", 1))
            for item in _priced(market, consumer, billed).items
            if item.unit == "kWh"
        ]
        if items:
            ledger = _ledger(market, payer)
            market.ledgers.put(payer.key, ledger._replace(adjustments=(*ledger.adjustments, *items)))


def _ledger(market: State, payer: Payer) -> Ledger:
    return market.ledgers.get(payer.key) or Ledger(payer)


def _billed_until(market: State, payer: Payer | None = None, consumer: Consumer | None = None) -> date:
    keys = (_EVERYONE, payer and payer.key, payer and consumer and f"{payer.key} {consumer.account}")
    marks = [market.billed_until[key] for key in keys if key and key in market.billed_until]
    return max(marks) if marks else first_unbilled_day(market) - DAY


def _by_payer(market: State, consumer: Consumer, days: Sequence[date]) -> dict[Payer, _Days]:
    found: dict[Payer, list[tuple[date, Standing]]] = {}
    latest = None
    payers: list[Payer] = []
    for day, standing in standings(market, consumer, days):
        if standing is not latest:
            latest, payers = standing, payers_of(market, consumer.account, standing)
        for payer in payers:
            found.setdefault(payer, []).append((day, standing))
    return dict(found)


def _billed_days(market: State, consumer: Consumer, payer: Payer, days: _Days) -> list[BilledDay]:
    return [
        BilledDay(day, curve_of(market, consumer, day, standing), _counts_as(market, payer, standing))
        for day, standing in days
    ]


def _counts_as(market: State, payer: Payer, standing: Standing) -> tuple[charges.Payer, ...]:
    if payer.aggregator or payer.direct:
        return ("DRA",) if payer.aggregator else ("DMP",)
    retailer: charges.Payer = "MPR" if market.participants[payer.to].type == "MPR" else "NMPR"
    return (retailer, "RCB") if standing.billing == "RCB" else (retailer,)


def _priced(market: State, consumer: Consumer, days: list[BilledDay]) -> Priced:
    return tariff(market.rulebook).price(days, profile_of(consumer), partial(prices_on, market))


def _bill(market: State, consumer: Consumer, payer: Payer, days: _Days) -> Bill:
    priced = _priced(market, consumer, _billed_days(market, consumer, payer, days))
    return Bill(consumer.account, days[0][0], days[-1][0], priced)


def _send(batch: FileBatch, payer: Payer, bills: list[Bill], period: tuple[date, date], final: bool) -> None:
    market, ledger = batch.market, _ledger(batch.market, payer)
    heading = Heading(
        market.rulebook.table("invoices", Terms)["invoice-terms"],
        f"{market.next_number('invoices'):010}",
        market.now.date(),
        payer.account,
        *_name_and_address(market, payer),
        *period,
        final=final,
        aggregator=payer.aggregator,
        gst=tariff(market.rulebook).gst(market.now.date()),
        brought_forward=ledger.payable,
    )
    adjustments, left = ((), ledger.adjustments) if final else (ledger.adjustments, ())
    invoice = (invoice_writer.for_customer if payer.direct else invoice_writer.for_retailer)(
        heading, bills, adjustments
    )
    market.ledgers.put(payer.key, Ledger(payer, invoice.payable, left))
    file = batch.packer().write([market.codec.write(invoice.root, invoice.elements)])
    account = bills[0].account if final else payer.account if payer.direct else None
    batch.send(payer.to, "Invoice Data", batch.fields(file, "XML"), account)
    # The invoice names its gaps. A market that was given no prices at all needs no warning besides.
    gaps = next((bill.priced.gaps for bill in bills if bill.priced.gaps), None)
    if gaps and (market.prices or market.definition.data.prices):
        text = f"Invoice {heading.number} leaves half hours uncharged: {'; '.join(gaps)}."
        market.note("warning", text, market.step.messages[-1].transaction_id, payer.to)


def _name_and_address(market: State, payer: Payer) -> tuple[str, list[str]]:
    consumer = market.consumer(payer.account) if payer.direct else None
    if consumer is None:
        return market.participants[payer.to].name, []
    address = with_addresses(consumer).correspondence
    assert address is not None
    lines = [f"{address.street_number} {address.street_name}", address.unit, f"Singapore {consumer.postcode}"]
    return consumer.name, lines

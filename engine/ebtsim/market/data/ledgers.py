"""Keeps track of what each payer has been billed for, and of the adjustments that await its next invoice.

A day is billed once. The table `billed_until` gives the last billed day for everyone, for one payer, and
for one consumer of a payer. The latest of the three applies. The table `ledgers` has a row for each payer,
and one for each of its consumers that has adjustments waiting.
"""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import partial

from ebtsim.datafiles import charges
from ebtsim.datafiles.charges import BilledDay, Item, Priced
from ebtsim.datafiles.curves import Curve
from ebtsim.datafiles.prices import DayPrices
from ebtsim.market.data.metering import (
    Standing,
    StandingDays,
    consumers_of,
    curve_of,
    first_unbilled_day,
    meter_ids,
    payers_of,
    prices_on,
    profile_of,
    recipients,
    standings,
    tariff,
)
from ebtsim.market.data.records import Ledger, Payer
from ebtsim.market.records import Consumer
from ebtsim.market.state import State
from ebtsim.rulebook.calendar import DAY

EVERYONE = "everyone"
CORRECTED_READINGS = "Adjustment for Corrected Readings"
LATE_PRICES = "Adjustment for Late Prices"


def billed_until(market: State, payer: Payer, consumer: Consumer | None = None) -> date:
    keys = [EVERYONE, payer.key, *([payer.key_for(consumer.account)] if consumer else [])]
    marks = [market.billed_until[key] for key in keys if key in market.billed_until]
    return max(marks) if marks else first_unbilled_day(market) - DAY


def payers_ever(market: State, consumer: Consumer) -> list[Payer]:
    """Returns each payer that has or once had the consumer."""
    history: list[Standing] = [*market.past.get(consumer.account, ()), consumer]
    return list({payer: None for then in history for payer in payers_of(market, consumer.account, then)})


def days_with(market: State, consumer: Consumer, payer: Payer, days: Sequence[date]) -> StandingDays:
    """Returns those of the days on which the payer had the consumer."""
    found = []
    latest, had = None, False
    for day, standing in standings(market, consumer, days):
        if standing is not latest:
            latest, had = standing, payer in payers_of(market, consumer.account, standing)
        if had:
            found.append((day, standing))
    return found


def to_bill(
    market: State, consumer: Consumer, payer: Payer, days: StandingDays, meters: Sequence[str]
) -> list[BilledDay]:
    """Returns what the tariff needs to know of each day of each of the meters."""
    return [
        BilledDay(
            day, curve_of(market, consumer, meter_id, day, standing), _billed_as(market, payer, standing)
        )
        for meter_id in meters
        for day, standing in days
    ]


def priced(market: State, consumer: Consumer, days: Sequence[BilledDay]) -> Priced:
    in_order = sorted(days, key=lambda billed: billed.day) if consumer.other_meter_ids else days
    return tariff(market.rulebook).price(in_order, profile_of(consumer), partial(prices_on, market))


def adjust_for_correction(
    market: State, consumer: Consumer, corrected: Mapping[str, Mapping[date, Curve]]
) -> None:
    """Reverses what was billed for some meters' days, and bills the corrected readings instead.

    It must be called while the market still has the old readings.
    """
    dates = sorted({day for days in corrected.values() for day in days})
    for payer, days in _billed_days(market, consumer, dates):
        before = to_bill(market, consumer, payer, days, list(corrected))
        curves = [meter[day] for meter in corrected.values() for day, _ in days]
        after = [billed._replace(curve=curve) for billed, curve in zip(before, curves, strict=True)]
        items = [
            item._replace(description=f"{item.description} {word}", usage=item.usage * sign + 0)
            for billed, word, sign in ((before, "reversed", -1), (after, "corrected", 1))
            for item in priced(market, consumer, billed).items
            if item.unit == "kWh"
        ]
        _add_adjustments(market, payer, consumer, CORRECTED_READINGS, items, days)


def adjust_for_late_prices(market: State, new_prices: Mapping[date, DayPrices]) -> None:
    """Charges the half hours that were billed without a price. `new_prices` holds only those that had none."""
    first, last = first_unbilled_day(market), max(market.billed_until.values(), default=date.min)
    if not (dates := sorted(day for day in new_prices if first <= day <= last)):
        return
    for consumer in consumers_of(market, recipients(market)):
        for payer, days in _billed_days(market, consumer, dates):
            billed = to_bill(market, consumer, payer, days, meter_ids(consumer))
            items = [
                item._replace(description=f"{item.description} priced late")
                for item in tariff(market.rulebook).at_market_prices(billed, profile_of(consumer), new_prices)
                if item.usage
            ]
            _add_adjustments(market, payer, consumer, LATE_PRICES, items, days)


def _billed_days(
    market: State, consumer: Consumer, dates: Sequence[date]
) -> Iterator[tuple[Payer, StandingDays]]:
    """Yields each payer that has been billed for some of the dates, with those days."""
    for payer in payers_ever(market, consumer):
        last = billed_until(market, payer, consumer)
        if days := days_with(market, consumer, payer, [day for day in dates if day <= last]):
            yield payer, days


def _add_adjustments(
    market: State, payer: Payer, consumer: Consumer, charge: str, items: list[Item], days: StandingDays
) -> None:
    if not items:
        return
    whose = f"account {consumer.account}, {days[0][0]} to {days[-1][0]}"
    lines = [item._replace(charge=charge, description=f"{item.description}: {whose}") for item in items]
    key = payer.key_for(consumer.account)
    waiting = market.ledgers.get(key) or Ledger(payer)
    market.ledgers.put(key, waiting._replace(adjustments=(*waiting.adjustments, *lines)))


def _billed_as(market: State, payer: Payer, standing: Standing) -> tuple[charges.Payer, ...]:
    """Returns which of the `payers` in rules/charges.yaml the payer is on a day."""
    if payer.aggregator or payer.direct:
        return ("DRA",) if payer.aggregator else ("DMP",)
    retailer: charges.Payer = "MPR" if market.participants[payer.to].type == "MPR" else "NMPR"
    return (retailer, "RCB") if standing.billing == "RCB" else (retailer,)

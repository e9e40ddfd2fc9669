"""Whose a consumer's day was, and what its meter recorded."""

from collections.abc import Iterable
from datetime import date, time, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import cast

from ebtsim.datafiles.charges import Charge, Rate, Tariff, rate_names
from ebtsim.datafiles.curves import CURVES_KEPT, PERIODS, Curve, Profile, made_up, spread
from ebtsim.datafiles.usage_writer import MeterDay
from ebtsim.market.data.records import ConsumerHistory, DayReadings, Payer
from ebtsim.market.records import Consumer
from ebtsim.market.state import State
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.calendar import DAY, START_OF_DAY, at

Standing = Consumer | ConsumerHistory

YEARS_OF_HISTORY = 3
_HALF_HOUR = timedelta(minutes=30)
_SECOND = timedelta(seconds=1)
_WHOLE_DAY = frozenset(PERIODS)


@lru_cache(maxsize=64)
def tariff(rulebook: Rulebook) -> Tariff:
    rates, charges = rulebook.table("rates", Rate).values(), list(rulebook.table("charges", Charge).values())
    for rate in rates:
        rulebook.require("rates", rate, "of", [rate.of], rate_names(charges))
    return Tariff(rates, charges)


def days_between(first: date, last: date) -> list[date]:
    return list(map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1)))


def yesterday(market: State) -> date:
    """The last day whose readings are whole."""
    return market.now.date() - DAY


def first_metered_day(market: State) -> date:
    """Before the market starts, each consumer is taken to have stood as the market file has it."""
    return date(market.definition.start.year - YEARS_OF_HISTORY, 1, 1)


def first_unbilled_day(market: State) -> date:
    """The MSSL is taken to have billed by calendar month, and to owe an invoice when the market starts."""
    return (market.definition.start.date() - DAY).replace(day=1)


def standings(market: State, consumer: Consumer, days: Iterable[date]) -> list[tuple[date, Standing]]:
    """The days on which the account was active, each as it stood once that day's transfers had happened."""
    past = market.past.get(consumer.account)
    if not past:
        return [(day, consumer) for day in days] if consumer.status == "active" else []
    found = []
    for day in days:
        start = at(day, START_OF_DAY)
        standing: Standing = next((spell for spell in past if spell.until > start), consumer)
        if standing.status == "active":
            found.append((day, standing))
    return found


def payer_of(market: State, account: str, standing: Standing, aggregator: bool) -> Payer | None:
    """The consumer's supplier or aggregator, if its files travel on the bus."""
    party = market.participants.get((standing.dra if aggregator else standing.supplier) or "")
    if party is None or party.type in ("MSSL", "EBS"):
        return None
    if party.type != "EMC":
        return Payer(party.id, party.id, aggregator, direct=False)
    if account in market.participants:
        return Payer(account, account, aggregator, direct=True)
    # The EMC acts for a direct aggregator (section 9.6.3), and takes no invoice for a DMP (section 2.1).
    return Payer(account, party.id, aggregator, direct=True) if aggregator else None


def payers_of(market: State, account: str, standing: Standing) -> list[Payer]:
    supplier = payer_of(market, account, standing, aggregator=False)
    aggregator = payer_of(market, account, standing, aggregator=True) if standing.dra else None
    return [payer for payer in (supplier, aggregator) if payer]


def profile_of(consumer: Consumer) -> Profile:
    return cast(Profile, consumer.profile)


def meter_day(market: State, consumer: Consumer, day: date, standing: Standing) -> MeterDay:
    return (
        day,
        curve_of(market, consumer, day, standing),
        _loss_factor(market.rulebook, consumer.profile, day),
    )


@lru_cache(maxsize=1024)
def _loss_factor(rulebook: Rulebook, profile: Profile, day: date) -> Decimal:
    return tariff(rulebook).loss_factor(profile, day)


def curve_of(market: State, consumer: Consumer, day: date, standing: Standing) -> Curve:
    account, plan = consumer.account, market.definition.data
    if account in market.corrections and (corrected := market.corrections[account].get(day)):
        return _curve(corrected)
    if account in plan.usage and (own := plan.usage[account].get(day)):
        curve = _curve(own)
    else:
        curve = made_up(plan.seed, consumer.meter_id, profile_of(consumer), day)
    if standing.meter == "SRLP":
        curve = spread(curve, profile_of(consumer))
    return curve.without(_dead_periods(market, consumer, day))


@lru_cache(CURVES_KEPT)
def _curve(readings: DayReadings) -> Curve:
    return Curve(*readings)


def _is_live(standing: Standing) -> bool:
    return standing.status == "active" and standing.electricity == "connected"


def _dead_periods(market: State, consumer: Consumer, day: date) -> frozenset[int]:
    """The half hours in any part of which the account was closed or disconnected."""
    past = market.past.get(consumer.account)
    if not past:
        return frozenset() if _is_live(consumer) else _WHOLE_DAY
    if _is_live(consumer) and all(map(_is_live, past)):
        return frozenset()
    midnight = at(day, time())
    dead: set[int] = set()
    since = midnight
    spells: list[Standing] = [*past, consumer]
    for standing, until in zip(spells, [*(spell.until for spell in past), midnight + DAY], strict=True):
        # A change at 00:00:01 counts from midnight, as that is how the manual writes the start of a day.
        if not _is_live(standing) and until > max(since, midnight + _SECOND):
            first = (since - midnight) // _HALF_HOUR + 1
            last = (min(until, midnight + DAY) - _SECOND - midnight) // _HALF_HOUR + 1
            dead.update(range(first, last + 1))
        since = max(since, until)
    return frozenset(dead)

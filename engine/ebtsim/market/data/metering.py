"""Works out who had a consumer on a day, what its meters recorded, and which prices applied."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date, time, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import cast

from ebtsim.datafiles.charges import Charge, Rate, Tariff, rate_names
from ebtsim.datafiles.curves import CURVES_KEPT, PERIODS, Curve, Profile, made_up, spread
from ebtsim.datafiles.prices import DayPrices
from ebtsim.datafiles.usage_writer import MeterDay
from ebtsim.market.data.records import ConsumerHistory, DayReadings, Payer, readings_key
from ebtsim.market.records import FORMER, Consumer, Participant
from ebtsim.market.state import State
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.calendar import DAY, START_OF_DAY, at

Standing = Consumer | ConsumerHistory
"""A consumer's attributes at some time."""
StandingDays = Sequence[tuple[date, Standing]]

RETAILERS = ("MPR", "NMPR")
OFF_THE_BUS = ("MSSL", "EBS")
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


def prices_on(market: State, day: date) -> DayPrices:
    return market.prices.get(day.isoformat()) or market.definition.data.prices.get(day, {})


def days_between(first: date, last: date) -> list[date]:
    return list(map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1)))


def yesterday(market: State) -> date:
    """Returns the last day for which all readings are known."""
    return market.now.date() - DAY


def first_metered_day(market: State) -> date:
    """Returns the first day with readings. Until the market starts, each consumer is as in the market file."""
    return date(market.definition.start.year - YEARS_OF_HISTORY, 1, 1)


def first_unbilled_day(market: State) -> date:
    """Returns where billing starts: the 1st of the month that holds the day before the market's start."""
    return (market.definition.start.date() - DAY).replace(day=1)


def standings(market: State, consumer: Consumer, days: Iterable[date]) -> list[tuple[date, Standing]]:
    """Returns the days on which the account was active, each with its attributes after that day's transfers."""
    past = market.past.get(consumer.account)
    if not past:
        return [(day, consumer) for day in days] if consumer.status == "active" else []
    found = []
    for day in days:
        start = at(day, START_OF_DAY)
        standing: Standing = next((earlier for earlier in past if earlier.until > start), consumer)
        if standing.status == "active":
            found.append((day, standing))
    return found


def takes_files(party: Participant) -> bool:
    """Whether a party is on the bus and can acknowledge a file. A former DMP still can."""
    return party.type not in OFF_THE_BUS and party.status != "inactive"


def recipients(market: State) -> list[str]:
    return [party.id for party in market.participants.values() if takes_files(party)]


def consumers_of(market: State, parties: Collection[str]) -> Iterator[Consumer]:
    """Yields every consumer that one of the parties has or once had, in the market's order."""
    wanted, changed = set(parties), market.changed_consumers
    accounts = [party for party in parties if market.participants[party].type == "DMP"]
    for account, consumer in changed.items():
        history: list[Standing] = [consumer, *market.past.get(account, ())]
        if any(then.supplier in wanted or then.dra in wanted for then in history):
            accounts.append(account)
    return (changed.get(found.account, found) for found in market.portfolios.consumers(parties, accounts))


def payer_of(market: State, account: str, standing: Standing, aggregator: bool) -> Payer | None:
    """Returns the consumer's supplier or aggregator, or None if its files do not travel on the bus."""
    party = market.participants.get((standing.dra if aggregator else standing.supplier) or "")
    if party is None or party.type in OFF_THE_BUS:
        return None
    if party.type != "EMC":
        return Payer(party.id, party.id, aggregator, direct=False)
    dmp = market.participants.get(account)
    if dmp and dmp.type == "DMP" and not (aggregator and dmp.status == FORMER):
        return Payer(account, account, aggregator, direct=True)
    # The EMC acts for a direct aggregator (section 9.6.3), and takes no invoice for a DMP (section 2.1).
    return Payer(account, party.id, aggregator, direct=True) if aggregator else None


def payers_of(market: State, account: str, standing: Standing) -> list[Payer]:
    supplier = payer_of(market, account, standing, aggregator=False)
    aggregator = payer_of(market, account, standing, aggregator=True) if standing.dra else None
    return [payer for payer in (supplier, aggregator) if payer]


def profile_of(consumer: Consumer) -> Profile:
    return cast(Profile, consumer.profile)


def meter_ids(consumer: Consumer) -> tuple[str, ...]:
    return (consumer.meter_id, *consumer.other_meter_ids)


def meter_days(market: State, consumer: Consumer, meter_id: str, days: StandingDays) -> list[MeterDay]:
    rulebook, profile = market.rulebook, consumer.profile
    return [
        (day, curve_of(market, consumer, meter_id, day, standing), _loss_factor(rulebook, profile, day))
        for day, standing in days
    ]


@lru_cache(maxsize=1024)
def _loss_factor(rulebook: Rulebook, profile: Profile, day: date) -> Decimal:
    return tariff(rulebook).loss_factor(profile, day)


def curve_of(market: State, consumer: Consumer, meter_id: str, day: date, standing: Standing) -> Curve:
    """Returns what a meter recorded on a day: a correction, else the user's own readings, else made-up ones."""
    key, plan = readings_key(consumer, meter_id), market.definition.data
    if key in market.corrections and (corrected := market.corrections[key].get(day)):
        return _curve(corrected)
    if key in plan.usage and (own := plan.usage[key].get(day)):
        curve = _curve(own)
    else:
        curve = made_up(plan.seed, meter_id, profile_of(consumer), day)
    if standing.meter == "SRLP":
        curve = spread(curve, profile_of(consumer))
    return curve.without(_periods_without_supply(market, consumer, day))


@lru_cache(CURVES_KEPT)
def _curve(readings: DayReadings) -> Curve:
    return Curve(*readings)


def _has_supply(standing: Standing) -> bool:
    return standing.status == "active" and standing.electricity == "connected"


def _periods_without_supply(market: State, consumer: Consumer, day: date) -> frozenset[int]:
    """Returns the half hours in any part of which the account was closed or disconnected."""
    past = market.past.get(consumer.account)
    if not past:
        return frozenset() if _has_supply(consumer) else _WHOLE_DAY
    if _has_supply(consumer) and all(map(_has_supply, past)):
        return frozenset()
    midnight = at(day, time())
    without: set[int] = set()
    since = midnight
    history: list[Standing] = [*past, consumer]
    for standing, until in zip(history, [*(earlier.until for earlier in past), midnight + DAY], strict=True):
        # A change at 00:00:01 counts from midnight, as that is how the manual writes the start of a day.
        if not _has_supply(standing) and until > max(since, midnight + _SECOND):
            first = (since - midnight) // _HALF_HOUR + 1
            last = (min(until, midnight + DAY) - _SECOND - midnight) // _HALF_HOUR + 1
            without.update(range(first, last + 1))
        since = max(since, until)
    return frozenset(without)

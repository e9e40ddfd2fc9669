"""Prices a consumer's days by rules/charges.yaml and rules/rates.yaml.

Every line is its usage times its rate, as printed, rounded half up to the cent. Nothing else rounds
money except GST, which is rounded in the same way for each consumer.
"""

from bisect import bisect_right
from calendar import monthrange
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from itertools import groupby
from typing import Annotated, Literal, NamedTuple, get_args

from pydantic import BeforeValidator, Field

from ebtsim.datafiles.curves import CURVES_KEPT, ZERO, Curve, Profile, adjusted
from ebtsim.datafiles.prices import DayPrices, Series, name_gaps
from ebtsim.files import InputError, Problem
from ebtsim.files.dates import parse_date
from ebtsim.rulebook.rows import Row

Payer = Literal["MPR", "NMPR", "RCB", "DMP", "DRA"]
_Period = Annotated[int, Field(ge=1, le=48)]

CENT = Decimal("0.01")
_MONTH_PLACES = Decimal("0.0001")
_AVERAGE_PRICE_PLACES = Decimal("0.00000001")


def _day(written: object) -> object:
    return parse_date(written) if isinstance(written, str) else written


class Rate(Row):
    of: str
    start: Annotated[date, BeforeValidator(_day)] = Field(default=date.min, alias="from")
    value: Decimal = Field(max_digits=17, decimal_places=8)
    illustrative: bool = False


class Charge(Row):
    charge: str
    description: str
    per: Literal["kWh", "adjusted kWh", "month"]
    periods: tuple[_Period, _Period] = (1, 48)
    price: Literal["USEP", "HEUC", "MEUC", "AFP", "VCRP", "WEP"] | None = None
    payers: tuple[Payer, ...]


class BilledDay(NamedTuple):
    """One meter's day."""

    day: date
    curve: Curve
    payers: tuple[Payer, ...]
    """Which of the `payers` in rules/charges.yaml the billed party is on that day."""


class Item(NamedTuple):
    """One `Breakdown` of an invoice."""

    charge: str
    description: str
    usage: Decimal
    unit: str
    rate: Decimal

    @property
    def total(self) -> Decimal:
        return cents(self.usage * self.rate)


@dataclass
class Priced:
    items: list[Item] = field(default_factory=list)
    metered_kwh: Decimal = ZERO
    adjusted_kwh: Decimal = ZERO
    gaps: list[str] = field(default_factory=list)
    """Names the half hours that were not charged because a price is missing."""


class _Stretch(NamedTuple):
    """Consecutive meter days that have the same rates and payers."""

    rates: dict[str, Decimal]
    payers: frozenset[Payer]
    days: Sequence[date]
    metered: Sequence[Curve]
    with_losses: Sequence[Curve]

    def curves(self, charge: Charge) -> Sequence[Curve]:
        return self.metered if charge.per == "kWh" else self.with_losses


def cents(amount: Decimal) -> Decimal:
    return amount.quantize(CENT, ROUND_HALF_UP) + 0  # adding zero turns -0.00 into 0.00


def rate_names(charges: Iterable[Charge]) -> list[str]:
    """Returns the names that rules/rates.yaml must give a rate for. It may give no others."""
    loss_factors = (f"loss-factor-{profile}" for profile in get_args(Profile))
    return ["gst", *loss_factors, *(charge.id for charge in charges if not charge.price)]


class Tariff:
    def __init__(self, rates: Iterable[Rate], charges: Sequence[Charge]) -> None:
        self._charges = charges
        self._starts: list[date] = []
        self._in_force: list[dict[str, Decimal]] = [{}]
        for rate in sorted(rates, key=lambda rate: rate.start):
            self._starts.append(rate.start)
            self._in_force.append({**self._in_force[-1], rate.of: rate.value})
        if lacking := [name for name in rate_names(charges) if name not in self._rates(date.min)]:
            raise InputError(
                Problem(
                    f'the table of rates has no starting rate for {", ".join(lacking)}. Add a row without a "from".'
                )
            )

    def _rates(self, day: date) -> dict[str, Decimal]:
        return self._in_force[bisect_right(self._starts, day)]

    def gst(self, day: date) -> Decimal:
        return self._rates(day)["gst"]

    def loss_factor(self, profile: Profile, day: date) -> Decimal:
        return self._rates(day)[f"loss-factor-{profile}"]

    def price(
        self, days: Iterable[BilledDay], profile: Profile, prices_on: Callable[[date], DayPrices]
    ) -> Priced:
        """Works out one consumer's lines. A rate that changes within the days gives a line for each value."""
        priced = Priced()
        stretches = list(self._stretches(days, profile))
        for stretch in stretches:
            priced.metered_kwh += _energy_of(stretch.metered, 1, 48)
            priced.adjusted_kwh += _energy_of(stretch.with_losses, 1, 48)
        prices: dict[date, DayPrices] = {}
        prices_needed: dict[str, None] = {}
        for charge in self._charges:
            liable = _liable(charge, stretches)
            if not charge.price:
                priced.items += _at_rates(charge, liable)
            elif liable:
                prices = prices or {day: prices_on(day) for stretch in stretches for day in stretch.days}
                prices_needed[charge.price] = None
                priced.items += _at_market_price(charge, charge.price, liable, prices)
        priced.gaps = name_gaps(prices, tuple(prices_needed))
        return priced

    def at_market_prices(
        self, days: Iterable[BilledDay], profile: Profile, prices: Mapping[date, DayPrices]
    ) -> Iterator[Item]:
        """Yields only the lines that depend on wholesale prices, for the half hours that `prices` covers."""
        stretches = list(self._stretches(days, profile))
        for charge in self._charges:
            if charge.price:
                yield from _at_market_price(charge, charge.price, _liable(charge, stretches), prices)

    def _stretches(self, days: Iterable[BilledDay], profile: Profile) -> Iterator[_Stretch]:
        for (rates, payers), alike in groupby(days, lambda billed: (self._rates(billed.day), billed.payers)):
            dates, curves, _ = zip(*alike, strict=True)
            loss_factor = rates[f"loss-factor-{profile}"]
            yield _Stretch(
                rates, frozenset(payers), dates, curves, [adjusted(curve, loss_factor) for curve in curves]
            )


def _liable(charge: Charge, stretches: list[_Stretch]) -> list[_Stretch]:
    return [stretch for stretch in stretches if not stretch.payers.isdisjoint(charge.payers)]


def _at_rates(charge: Charge, stretches: list[_Stretch]) -> list[Item]:
    monthly = charge.per == "month"
    used: dict[Decimal, Decimal] = {}
    for stretch in stretches:
        rate = stretch.rates[charge.id]
        more = (
            sum(map(_share_of_month, dict.fromkeys(stretch.days)))  # once, however many meters there are
            if monthly
            else _energy_of(stretch.curves(charge), *charge.periods)
        )
        used[rate] = used.get(rate, ZERO) + more
    return [
        Item(charge.charge, charge.description, usage.quantize(_MONTH_PLACES, ROUND_HALF_UP), "month", rate)
        if monthly
        else Item(charge.charge, charge.description, usage, "kWh", rate)
        for rate, usage in used.items()
    ]


def _at_market_price(
    charge: Charge, name: str, stretches: list[_Stretch], prices: Mapping[date, DayPrices]
) -> list[Item]:
    """Charges the half hours that have a price. The line's rate is their average price, weighted by usage."""
    days = [
        _cost(curve, prices[day][name], *charge.periods)
        for stretch in stretches
        for day, curve in zip(stretch.days, stretch.curves(charge), strict=True)
        if name in prices[day]
    ]
    if not days:
        return []
    usage = sum((kwh for kwh, _ in days), ZERO)
    average = sum(cost for _, cost in days) / usage / 1000 if usage else ZERO
    rate = average.quantize(_AVERAGE_PRICE_PLACES, ROUND_HALF_UP) + 0
    return [Item(charge.charge, charge.description, usage, "kWh", rate)]


def _energy_of(curves: Iterable[Curve], first: int, last: int) -> Decimal:
    return sum([_energy(curve, first, last) for curve in curves], ZERO)


def _indexes(first: int, last: int) -> Iterable[int]:
    return range(first - 1, last) if first <= last else [*range(first - 1, 48), *range(last)]


@lru_cache(CURVES_KEPT * 2)
def _energy(curve: Curve, first: int, last: int) -> Decimal:
    return sum((curve.active[index] for index in _indexes(first, last)), ZERO)


@lru_cache(CURVES_KEPT * 8)
def _cost(curve: Curve, series: Series, first: int, last: int) -> tuple[Decimal, Decimal]:
    """Returns the kWh that have a price, and their cost in thousandths of a dollar."""
    pairs = [
        (curve.active[index], price)
        for index in _indexes(first, last)
        if (price := series[index]) is not None
    ]
    return sum((kwh for kwh, _ in pairs), ZERO), sum((kwh * price for kwh, price in pairs), ZERO)


@lru_cache(1024)
def _share_of_month(day: date) -> Decimal:
    return Decimal(1) / monthrange(day.year, day.month)[1]

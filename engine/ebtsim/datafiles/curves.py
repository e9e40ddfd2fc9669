"""Defines a meter's day of 48 half hours, and makes up the days for which there are no real readings.

A made-up day is one of a few hundred ready-made curves, picked by hashing the seed, the meter and
the day. No reading need be stored, and whatever is worked out from a curve
(its rows of text, its totals) is worked out once. Only integers shape a curve, so it is the same on
every machine. Stored markets rely on that: changing a number here changes their past usage.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from functools import cache, lru_cache
from hashlib import blake2b
from itertools import accumulate, pairwise
from typing import Literal

Profile = Literal["home", "shop", "plant"]

PERIODS = range(1, 49)
"""The half hours of a day. Period 1 starts at 00:00."""
WATT_HOUR = Decimal("0.001")
ZERO = Decimal("0.000")
CURVES_KEPT = 8192
"""The size of each cache that is keyed by a curve."""


@dataclass(frozen=True, eq=False, slots=True)
class Curve:
    """kWh and kVArh in each period. Curves compare by identity, which makes them cheap keys."""

    active: tuple[Decimal, ...]
    reactive: tuple[Decimal, ...] = (ZERO,) * len(PERIODS)

    def without(self, periods: frozenset[int]) -> "Curve":
        """Returns this day with nothing used in `periods`."""
        return _without(self, periods) if periods else self


@lru_cache(CURVES_KEPT)
def _without(curve: Curve, periods: frozenset[int]) -> Curve:
    def blanked(values: tuple[Decimal, ...]) -> tuple[Decimal, ...]:
        return tuple(ZERO if period in periods else value for period, value in enumerate(values, 1))

    return Curve(blanked(curve.active), blanked(curve.reactive))


def scaled(values: Iterable[Decimal], factor: Decimal) -> tuple[Decimal, ...]:
    """Multiplies each value by `factor`, and rounds half up to the watt hour."""
    return tuple((value * factor).quantize(WATT_HOUR, ROUND_HALF_UP) for value in values)


@lru_cache(CURVES_KEPT)
def adjusted(curve: Curve, loss_factor: Decimal) -> Curve:
    """Returns the day with the network's losses added, as the wholesale market settles it."""
    return Curve(scaled(curve.active, loss_factor), scaled(curve.reactive, loss_factor))


def total(meters: Mapping[Curve, int]) -> list[Decimal]:
    """Adds up the kWh in each period, given how many meters had each curve."""
    by_count: dict[int, list[tuple[Decimal, ...]]] = defaultdict(list)
    for curve, count in meters.items():
        by_count[count].append(curve.active)
    totals = [ZERO] * len(PERIODS)
    for (
        count,
        days,
    ) in by_count.items():  # Adding up whole columns is some times faster than a loop over them.
        totals = [so_far + sum(column) * count for so_far, *column in zip(totals, *days, strict=True)]
    return totals


@dataclass(frozen=True)
class _Habits:
    """The load in each hour from midnight, as a percentage of `typical_wh` in a half hour."""

    weekday: Sequence[int]
    weekend: Sequence[int]
    typical_wh: int
    noise_percent: int
    reactive_share: Decimal


def _hours(text: str) -> tuple[int, ...]:
    return tuple(map(int, text.split()))


_HABITS: dict[Profile, _Habits] = {
    # Air conditioning at night, an empty flat by day, and the evening's peak.
    "home": _Habits(
        weekday=_hours("130 115 105 95 90 88 105 110 70 55 52 54 60 60 58 60 66 80 110 145 165 178 178 155"),
        weekend=_hours(
            "140 122 108 98 92 88 88 92 95 95 95 100 108 110 108 105 105 110 125 145 160 172 175 158"
        ),
        typical_wh=250,
        noise_percent=30,
        reactive_share=Decimal(0),
    ),
    # Open from ten to ten, with only the fridges on at night.
    "shop": _Habits(
        weekday=_hours(
            "30 28 28 28 28 28 30 38 62 115 155 165 175 178 175 170 168 170 175 175 165 140 70 38"
        ),
        weekend=_hours(
            "32 28 28 28 28 28 30 36 58 118 165 182 195 198 196 192 190 192 195 192 180 150 78 40"
        ),
        typical_wh=3_000,
        noise_percent=10,
        reactive_share=Decimal("0.30"),
    ),
    # A process that never stops, and a day shift on top of it.
    "plant": _Habits(
        weekday=_hours("80 80 79 79 79 80 85 102 122 126 127 126 112 124 127 126 124 118 98 88 85 83 82 81"),
        weekend=_hours("76 76 75 75 75 75 76 78 82 84 84 84 82 83 84 84 83 81 79 78 77 77 76 76"),
        typical_wh=400_000,
        noise_percent=4,
        reactive_share=Decimal("0.40"),
    ),
}
_SIZES_PERCENT = (45, 60, 75, 90, 105, 120, 140, 165)
_KINDS_OF_DAY = 16


def made_up(seed: int, meter_id: str, profile: Profile, day: date) -> Curve:
    """Makes up a meter's day. A meter always has the same size, and its curve varies from day to day."""
    meter_hash = _meter_hash(seed, meter_id)
    of_day = (meter_hash * (2 * day.toordinal() + 1)) & 0xFFFF_FFFF_FFFF_FFFF
    of_day = (of_day ^ of_day >> 29) * 0x9E37_79B9_7F4A_7C15 >> 48
    return _ready_made(profile, day.weekday() >= 5, meter_hash % len(_SIZES_PERCENT), of_day % _KINDS_OF_DAY)


@lru_cache(16)  # a bill asks for one meter's days in a row
def _meter_hash(seed: int, meter_id: str) -> int:
    return int.from_bytes(blake2b(f"{seed}:{meter_id}".encode(), digest_size=8).digest())


@cache
def _ready_made(profile: Profile, weekend: bool, size: int, kind_of_day: int) -> Curve:
    habits = _HABITS[profile]
    weather, *noise = blake2b(f"{profile}:{weekend}:{size}:{kind_of_day}".encode(), digest_size=49).digest()

    def wobble(byte: int, percent: int) -> int:
        return 1000 + (byte - 128) * percent * 10 // 128

    level = habits.typical_wh * _SIZES_PERCENT[size] * wobble(weather, habits.noise_percent // 2)
    shape = _half_hours(habits.weekend if weekend else habits.weekday)
    active = tuple(
        level * load * wobble(byte, habits.noise_percent) // 10**10 * WATT_HOUR
        for load, byte in zip(shape, noise, strict=True)
    )
    return Curve(active, scaled(active, habits.reactive_share))


def _half_hours(hours: Sequence[int]) -> list[int]:
    return [load for this, then in pairwise([*hours, hours[0]]) for load in (this, (this + then) // 2)]


@lru_cache(CURVES_KEPT)
def spread(curve: Curve, profile: Profile) -> Curve:
    """Returns the day as an SRLP meter gives it: the same total, in its profile's standard shape."""
    used = sum(curve.active, ZERO)
    shares = list(accumulate(_half_hours(_HABITS[profile].weekday)))
    # Rounding the running total, not each half hour, loses nothing.
    running = [min(used, (used * share / shares[-1]).quantize(WATT_HOUR, ROUND_HALF_UP)) for share in shares]
    return Curve(tuple(after - before for before, after in pairwise([ZERO, *running[:-1], used])))

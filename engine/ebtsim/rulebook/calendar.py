"""Counts business days in Singapore."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache, cached_property, lru_cache

from ebtsim.files import SINGAPORE

DAY = timedelta(days=1)
SATURDAY = 5
YEARS_BACK, YEARS_AHEAD = 3, 25
START_OF_DAY = time(0, 0, 1)
"""The time at which transfers take effect (section 4.3.1)."""
END_OF_DAY = time(23, 59, 59)
LAST_GAZETTED_YEAR = 2027
"""The last year whose official holidays are in the oldest `holidays` package that pyproject.toml allows."""
FIXED_HOLIDAYS = ("New Year's Day", "Good Friday", "Labour Day", "National Day", "Christmas Day")
"""Their dates are known before they are gazetted. The others follow the moon."""


@lru_cache(maxsize=1024)
def at(day: date, clock_time: time) -> datetime:
    """Returns a time of day in Singapore. It is cached, so that transactions with the same date share one object."""
    return datetime.combine(day, clock_time, SINGAPORE)


@dataclass(frozen=True)
class Calendar:
    """A market's holidays. They are kept as plain dates, so a newer `holidays` package cannot move them."""

    holidays: dict[date, str]
    working_days: tuple[date, ...]
    estimates: tuple[date, ...]
    """The holidays whose dates have not been gazetted, and that the market file neither confirms nor corrects."""
    last_day: date
    """The clock stops here, a year before the holidays run out."""

    @staticmethod
    def around(year: int, holidays: Iterable[date] = (), working_days: Iterable[date] = ()) -> "Calendar":
        """Returns Singapore's public holidays near a year, with a market file's corrections."""
        added, working = set(holidays), set(working_days)
        public = _public_holidays(year - YEARS_BACK, year + YEARS_AHEAD)
        settled = added | working
        names = dict.fromkeys(added, "Market holiday") | public
        return Calendar(
            holidays={day: names[day] for day in sorted(names) if day not in working},
            working_days=tuple(sorted(working)),
            estimates=tuple(
                day for day, name in public.items() if _is_estimate(day, name) and day not in settled
            ),
            last_day=date(year + YEARS_AHEAD - 1, 12, 31),
        )

    def is_business_day(self, day: date) -> bool:
        return day in self.working_days or (day.weekday() < SATURDAY and day not in self.holidays)

    def business_day(self, day: date, count: int) -> date:
        """Returns the `count`th business day after `day`, or before it for a negative count."""
        found = self._found.get((day, count))
        if found is None:
            found, step = day, DAY if count > 0 else -DAY
            with suppress(OverflowError):  # It stops at the first or last date that can be written.
                for _ in range(abs(count)):
                    found += step
                    while not self.is_business_day(found):
                        found += step
            self._found[day, count] = found
        return found

    def next_holiday(self, day: date) -> date | None:
        """Returns the first holiday after `day` that falls on a weekday."""
        return next((found for found in self.holidays if found > day and found.weekday() < SATURDAY), None)

    def warning(self, year: int) -> str | None:
        """Says which of a year's holidays may turn out to be on other days."""
        days = ", ".join(f"{day} {self.holidays[day]}" for day in self.estimates if day.year == year)
        if not days:
            return None
        return (
            f"Some public holidays of {year} are estimates, and not gazetted dates: {days}. "
            "Confirm each under calendar.holidays in the market file, or put it under calendar.working_days "
            "and give the right day."
        )

    @cached_property
    def _found(self) -> dict[tuple[date, int], date]:
        return {}


def _is_estimate(day: date, names: str) -> bool:
    """Two holidays on one day have their names joined by a semicolon."""
    moves = any(not name.startswith(FIXED_HOLIDAYS) for name in names.split("; "))
    return moves and day.year > LAST_GAZETTED_YEAR


@cache
def _public_holidays(first_year: int, last_year: int) -> dict[date, str]:
    import holidays

    public = holidays.country_holidays("SG", years=range(first_year, last_year + 1), language="en_SG")
    return dict(sorted(public.items()))

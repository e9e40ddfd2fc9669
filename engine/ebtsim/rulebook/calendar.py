"""Business days in Singapore."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache, cached_property, lru_cache

from ebtsim.files import SINGAPORE

DAY = timedelta(days=1)
SATURDAY = 5
YEARS_BACK, YEARS_AHEAD = 3, 25
START_OF_DAY = time(0, 0, 1)
"""When transfers happen (section 4.3.1)."""
END_OF_DAY = time(23, 59, 59)


@lru_cache(maxsize=1024)
def at(day: date, clock_time: time) -> datetime:
    """Cached, so that the many transactions with one date or deadline share it."""
    return datetime.combine(day, clock_time, SINGAPORE)


@dataclass(frozen=True)
class Calendar:
    """Holidays as plain dates, so that a newer `holidays` package cannot move a stored market's."""

    holidays: dict[date, str]
    working_days: tuple[date, ...]
    estimates: tuple[date, ...]
    """Holidays that follow the moon, have not been announced, and that the market file is silent on."""
    last_day: date
    """The clock stops here, a year before the holidays run out."""

    @staticmethod
    def around(year: int, holidays: Iterable[date] = (), working_days: Iterable[date] = ()) -> "Calendar":
        """Singapore's public holidays near a year, with a market file's corrections."""
        added, working = set(holidays), set(working_days)
        public = _public_holidays(year - YEARS_BACK, year + YEARS_AHEAD)
        settled = added | working
        names = dict.fromkeys(added, "Market holiday") | public
        return Calendar(
            holidays={day: names[day] for day in sorted(names) if day not in working},
            working_days=tuple(sorted(working)),
            estimates=tuple(
                day for day, name in public.items() if "estimated" in name and day not in settled
            ),
            last_day=date(year + YEARS_AHEAD - 1, 12, 31),
        )

    def is_business_day(self, day: date) -> bool:
        return day in self.working_days or (day.weekday() < SATURDAY and day not in self.holidays)

    def business_day(self, day: date, count: int) -> date:
        """The `count`th business day after `day`, or before it for a negative count."""
        found = self._found.get((day, count))
        if found is None:
            found, step = day, DAY if count > 0 else -DAY
            for _ in range(abs(count)):
                found += step
                while not self.is_business_day(found):
                    found += step
            self._found[day, count] = found
        return found

    def next_holiday(self, day: date) -> date | None:
        """The first holiday after `day` that takes a weekday."""
        return next((found for found in self.holidays if found > day and found.weekday() < SATURDAY), None)

    def warning(self, year: int) -> str | None:
        """Says which of a year's holidays may turn out to be on other days."""
        days = ", ".join(f"{day} {self.holidays[day]}" for day in self.estimates if day.year == year)
        if not days:
            return None
        return (
            f"Some public holidays of {year} are estimates: {days}. Confirm each under calendar.holidays "
            "in the market file, or put it under calendar.working_days and give the right day."
        )

    @cached_property
    def _found(self) -> dict[tuple[date, int], date]:
        return {}


@cache
def _public_holidays(first_year: int, last_year: int) -> dict[date, str]:
    import holidays

    public = holidays.country_holidays("SG", years=range(first_year, last_year + 1), language="en_SG")
    return dict(sorted(public.items()))

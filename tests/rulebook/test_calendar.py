from datetime import date

import pytest

from ebtsim.rulebook import Calendar

CALENDAR = Calendar.around(2025)


@pytest.mark.parametrize(
    ("day", "count", "expected"),
    [
        ("2025-03-03", 0, "2025-03-03"),
        ("2025-03-03", 5, "2025-03-10"),
        ("2025-03-07", 1, "2025-03-10"),  # Friday
        ("2025-03-08", 1, "2025-03-10"),  # Saturday
        ("2025-03-10", -1, "2025-03-07"),
        ("2025-01-28", 1, "2025-01-31"),  # Chinese New Year
        ("2025-04-17", 1, "2025-04-21"),  # Good Friday
        ("2025-12-31", 1, "2026-01-02"),
        ("2024-02-09", 1, "2024-02-13"),  # the Monday in lieu of a Sunday holiday
        ("2023-08-31", 1, "2023-09-04"),  # polling day
    ],
)
def test_business_days(day, count, expected):
    assert CALENDAR.business_day(date.fromisoformat(day), count) == date.fromisoformat(expected)


def test_the_market_file_adds_and_removes_days():
    calendar = Calendar.around(2025, [date(2025, 3, 4)], [date(2025, 3, 8), date(2025, 3, 31)])
    days = [day for day in range(1, 32) if not calendar.is_business_day(date(2025, 3, day))]
    assert days == [1, 2, 4, 9, 15, 16, 22, 23, 29, 30]


def test_the_next_holiday_is_one_that_takes_a_weekday():
    assert CALENDAR.next_holiday(date(2025, 5, 1)) == date(2025, 5, 12)  # 3 May is a Saturday


def test_estimates_are_named_until_each_is_confirmed_or_corrected():
    calendar = Calendar.around(2045)
    first, *rest = [day for day in calendar.estimates if day.year == 2045]
    assert CALENDAR.warning(2025) is None
    assert f"{first} " in calendar.warning(2045)
    assert f"{first} " not in Calendar.around(2045, [first]).warning(2045)
    assert Calendar.around(2045, rest, [first]).warning(2045) is None


@pytest.mark.parametrize("year", range(2028, 2050))
def test_each_year_that_is_not_gazetted_is_warned_of_with_every_holiday_that_follows_the_moon(year):
    warning = CALENDAR.warning(year)
    for name in ("Chinese New Year", "Hari Raya Puasa", "Hari Raya Haji", "Vesak Day", "Deepavali"):
        assert name in warning


def test_the_installed_holidays_have_the_last_gazetted_year():
    assert CALENDAR.warning(2027) is None
    assert [name for day, name in CALENDAR.holidays.items() if day.year == 2027 and "estimated" in name] == []
    assert CALENDAR.holidays[date(2027, 10, 28)] == "Deepavali"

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

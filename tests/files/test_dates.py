from datetime import UTC, date, datetime, time

import pytest

from ebtsim.files.dates import parse_date, parse_dates, parse_moment, show_day


@pytest.mark.parametrize(
    "text",
    [
        *("2025-03-21", "2025/3/21", "2025.03.21", "20250321", " 2025-03-21 ", "2025年3月21日"),
        *("21/03/2025", "21.3.2025", "3/21/2025", "21 Mar 2025", "21-MAR-25", "21Mar2025", "21st March 2025"),
        *("March 21, 2025", "Fri 2025-03-21", "Friday, 21 March 2025"),
        *("2025-03-21 00:00:00", "2025-03-21T00:00:00.000", "3/21/2025 12:00 AM"),
    ],
)
def test_spellings_of_one_day(text):
    assert parse_date(text) == date(2025, 3, 21)


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("2025-02-29", "February 2025 has no day 29"),
        ("2025-13-01", "there is no month 13"),
        ("31/04/2025", "April 2025 has no day 31"),
        ("03/04/2025", "3 April or 4 March. Write 2025-04-03 or 2025-03-04"),
        ("21/03/25", "only two digits"),
        ("Mon 2025-03-21", "that day is a Friday"),
        ("2025-03-21 09:00", "has a time of day"),
        ("2025-03-21 25:00", "not a real time"),
        ("45737", "not a date"),
        ("", "not a date"),
    ],
)
def test_a_bad_date_says_why(text, why):
    with pytest.raises(ValueError, match=why):
        parse_date(text)


@pytest.mark.parametrize(
    ("value", "moment"),
    [
        ("2025-03-03 10:00", "2025-03-03T10:00:00"),
        ("2025-03-03", "2025-03-03T00:00:01"),
        ("2025-03-03 00:00", "2025-03-03T00:00:00"),
        ("2025-03-03T16:30:00.9Z", "2025-03-04T00:30:00"),
        ("2025-03-03T10:00:00-05:00", "2025-03-03T23:00:00"),
        ("20250303093015", "2025-03-03T09:30:15"),
        ("3 Mar 2025 12:30 pm", "2025-03-03T12:30:00"),
        ("3 Mar 2025 5pm SGT", "2025-03-03T17:00:00"),
        (date(2025, 3, 3), "2025-03-03T00:00:01"),
        (datetime(2025, 3, 3, 9, 0, 0, 500), "2025-03-03T09:00:00"),
        (datetime(2025, 3, 3, 16, tzinfo=UTC), "2025-03-04T00:00:00"),
    ],
)
def test_a_moment_is_in_singapore_time(value, moment):
    assert parse_moment(value, time(0, 0, 1)).isoformat() == moment + "+08:00"


def test_a_moment_past_the_calendar_is_a_value_error():
    with pytest.raises(ValueError, match="outside the years"):
        parse_moment("9999-12-31T23:00:00Z", time())


def test_one_date_settles_a_column():
    assert parse_dates(["03/04/2025", "13/04/2025"])("03/04/2025") == date(2025, 4, 3)
    assert parse_dates(["03/04/2025", "04/13/2025"])("03/04/2025") == date(2025, 3, 4)
    assert parse_dates(["04/04/2025", "5 Apr 2025"])("04/04/2025") == date(2025, 4, 4)


def test_a_column_that_cannot_be_settled_is_refused():
    with pytest.raises(ValueError, match="ambiguous"):
        parse_dates(["03/04/2025", "04/04/2025"])
    with pytest.raises(ValueError, match=r"day first, but .* month first"):
        parse_dates(["13/04/2025", "04/13/2025"])


def test_a_day_is_shown_with_its_weekday():
    assert show_day(date(2025, 3, 11)) == "Tue 2025-03-11"


@pytest.mark.parametrize("column", [("8/11/23", "13/11/23"), ("11/8/23", "11/13/23", "1/1/24")])
def test_a_column_shows_that_two_digits_are_the_year(column):
    assert parse_dates(column)(column[0]) == date(2023, 11, 8)


@pytest.mark.parametrize("column", [("13/11/23",), ("23/11/08", "23/11/09"), ("23/11/30", "23/12/01")])
def test_a_column_that_may_start_with_its_year_is_refused(column):
    with pytest.raises(ValueError, match="only two digits"):
        parse_dates(column)(column[0])

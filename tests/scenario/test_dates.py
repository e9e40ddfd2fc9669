"""Dates worked out on a calendar. In 2025, Mon 31 March, Fri 18 April, 1, 3 and 12 May and 7 June are holidays."""

import pytest

from ebtsim.scenario.dates import parse_when
from tests.support.scenario_files import after_opening, play


@pytest.mark.parametrize(
    ("start", "written", "expected"),
    [
        ("2025-03-03", "+5bd", "2025-03-10 10:00:00"),
        ("2025-03-03", "+4bd+1d", "2025-03-08 10:00:00"),
        ("2025-03-03", "+5d+1bd", "2025-03-10 10:00:00"),
        ("2025-03-03", "+10bd 09:00", "2025-03-17 09:00:00"),
        ("2025-03-03", "+ 2 bd", "2025-03-05 10:00:00"),
        ("2025-03-03", "17:30", "2025-03-03 17:30:00"),
        ("2025-03-03", "+1w-30m+1s", "2025-03-10 09:30:01"),
        ("2025-03-03", "+mon", "2025-03-10 10:00:00"),
        ("2025-03-03", "+sun-fri", "2025-03-07 10:00:00"),
        ("2025-03-03", "+0bd", "2025-03-03 10:00:00"),
        ("2025-03-29", "+0bd", "2025-04-01 10:00:00"),
        ("2025-03-28", "+1bd", "2025-04-01 10:00:00"),
        ("2025-03-03", "next_holiday-1bd", "2025-03-28 10:00:00"),
        ("2025-03-29", "next_holiday-1bd", "2025-04-17 10:00:00"),
        ("2025-03-03", "next_day_in_lieu-1bd", "2026-05-29 10:00:00"),  # Vesak Day 2026 is a Sunday
        ("2026-08-08", "next_day_in_lieu-1bd", "2026-11-06 10:00:00"),
        ("2025-03-03", "next_weekend", "2025-03-08 10:00:00"),
        ("2025-03-24", "next_weekend", "2025-04-05 10:00:00"),  # 31 March is a holiday
        ("2025-03-02", "next_ambiguous_day", "2025-03-04 10:00:00"),
        ("2025-03-03", "next_ambiguous_day-14d", "2025-03-18 10:00:00"),
        ("2025-12-12", "next_ambiguous_day", "2026-01-02 10:00:00"),
        ("2025-03-03", "clear_monday", "2025-06-09 10:00:00"),
        ("2025-03-03", "2025-03-12", "2025-03-12 00:00:01"),
        ("2025-03-03", "2025-03-12T08:00:00", "2025-03-12 08:00:00"),
        ("2025-03-03", "2025-03-12T08:00:00Z", "2025-03-12 16:00:00"),
        ("2025-03-03", "12 Mar 2025 9:30 am", "2025-03-12 09:30:00"),
    ],
)
def test_where_the_clock_goes(tmp_path, start, written, expected):
    result = play(tmp_path, f"steps:\n  - advance: {written}\n  - expect: nothing\n", start=start)
    assert f"{result.steps[-1].at:%Y-%m-%d %H:%M:%S}" == expected


def test_a_field_gets_midnight_and_a_transaction_gives_its_exact_instant(tmp_path):
    result = play(
        tmp_path,
        after_opening(
            "advance: switch.action_date-3bd",
            "say: On ${switch.action_date}, ${bakery.name} goes to ${beta.name} under ${switch.id}.",
        ),
    )
    assert "<ActionDate>20250317000000<" in result.steps[0].matched.body
    assert result.steps[3].at.isoformat() == "2025-03-12T00:00:01+08:00"
    assert (
        result.steps[4].say
        == "On Mon 2025-03-17, Crust & Crumb Bakery goes to Beta Energy under 9300000002:000001."
    )


@pytest.mark.parametrize(
    ("written", "words"),
    [
        ("next_holiday-1bd 10:00", "1 business day before the next public holiday, at 10:00"),
        ("switch.action_date+2d", "2 days after the action date of T1"),
        ("+fri+0bd", "the nearest business day on or after the Friday after the day of this step"),
    ],
)
def test_a_date_in_words(written, words):
    assert parse_when(written).in_words({"switch": "T1"}) == words

"""Reading what `--books` gives, as JSON and as CSV files."""

import json
from datetime import date, datetime
from decimal import Decimal

import pytest

from ebtsim.bus import Outgoing
from ebtsim.files import SINGAPORE
from ebtsim.live.books.answer import from_folder, from_json
from ebtsim.live.delivery import restyled
from ebtsim.live.hooks import HookError


def row(table, **cells):
    return from_json(json.dumps({table: [cells]}))[table].rows[0]


@pytest.mark.parametrize(
    ("written", "meaning"),
    [
        ("2025-08-19", date(2025, 8, 19)),
        ("19/08/2025", date(2025, 8, 19)),
        ("2025-08-19 09:00:00", datetime(2025, 8, 19, 9, tzinfo=SINGAPORE)),
        ("2025-08-19T00:00:00", datetime(2025, 8, 19, tzinfo=SINGAPORE)),
        ("2025-08-18T16:00:01Z", datetime(2025, 8, 19, 0, 0, 1, tzinfo=SINGAPORE)),
        ("20250819090000", datetime(2025, 8, 19, 9, tzinfo=SINGAPORE)),
        (None, None),
        ("", None),
        ("NULL", None),
    ],
)
def test_a_day_stays_a_day_and_a_time_is_in_singapore(written, meaning):
    found = row("supply", account="1", to=written).day_or_time("to")
    assert (found, type(found)) == (meaning, type(meaning))


def test_an_id_that_lost_its_zeros_is_still_found():
    table = from_json('{"Invoices": [{"NUMBER": 7, "Total": "-11.05"}]}')["invoices"]
    assert [found.number("total") for found in table.having("number", "0000000007")] == [Decimal("-11.05")]


def test_a_table_that_is_left_out_differs_from_an_empty_one():
    assert list(from_json('starting...\n{"usage": [], "supply": null, "ok": true}')) == ["usage"]


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        ("[]", "must answer with a JSON object"),
        ('{"invoice": []}', 'Did you mean "invoices"?'),
        ('{"usage": {"kwh": 1}}', "a list of objects"),
        ('{"usage": [{"date": "2025-08-10", "kwh": 1}]}', 'neither a "meter" nor an "account"'),
        ('{"invoices": [{"number": 1, "amount": 1}]}', 'without the column "total"'),
        ('{"supply": [{"account": 1, "start": null, "end": null}]}', 'without the column "from"'),
    ],
)
def test_an_unusable_answer_says_why(reply, words):
    with pytest.raises(HookError) as error:
        from_json(reply)
    assert words in str(error.value)


@pytest.mark.parametrize("total", ["abc", "NaN", "1e999999", "1,5"])
def test_a_bad_cell_is_named_by_its_place(total):
    with pytest.raises(HookError, match=r'"total" that cannot be read, in row 1 of "invoices"'):
        row("invoices", number="1", total=total).number("total")


def test_a_folder_is_read_as_people_save_it(tmp_path):
    text = "Usage export\r\n\r\nMeter;Date;kWh\r\nM1;13/08/2025;1.5\r\nM1;03/08/2025;2\r\n"
    (tmp_path / "Usage.CSV").write_text(text, encoding="utf-8-sig", newline="")
    (tmp_path / "invoices.csv").write_text("")
    books = from_folder(tmp_path)
    found = [(each.day("date"), each.number("kwh")) for each in books["usage"].having("meter", "M1")]
    assert found == [(date(2025, 8, 13), Decimal("1.5")), (date(2025, 8, 3), 2)]
    assert (books["invoices"].rows, "supply" in books) == ([], False)


def test_a_layout_changes_nothing_but_the_space_between_elements():
    body = "<A>\n  <B>x y</B>\n  <Data><![CDATA[<p>\n<q>\r\n]]></Data>\n</A>\n"
    message = Outgoing("1", "2", "Usage Data", body, datetime(2025, 8, 11, tzinfo=SINGAPORE))
    assert restyled(message, ["one-line"]).body == "<A><B>x y</B><Data><![CDATA[<p>\n<q>\r\n]]></Data></A>"
    other = restyled(message, ["declaration", "crlf", "plain-headers"])
    assert other.body.startswith('<?xml version="1.0" encoding="UTF-8"?>\r\n<A>\r\n  <B>')
    assert (other.plain, "\r\r" in other.body) == (True, False)

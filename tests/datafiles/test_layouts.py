"""The CSV layouts of section 6, written and read."""

from datetime import date
from decimal import Decimal

import pytest

from ebtsim.datafiles import reader, usage_reader, usage_writer
from ebtsim.datafiles.csv_lines import lines_of
from ebtsim.datafiles.curves import Curve
from ebtsim.files import InputError
from tests.support.data_files import codec, message, rows, table, whole_day, zipped
from tests.support.parts import sample

DAY = (date(2025, 3, 4), Curve((Decimal("2.000"),) * 48, (Decimal("0.500"),) * 48), Decimal("1.01"))
SETTLED = {"ALPHA_R": {date(2025, 3, 4): [Decimal("1234.567")] * 48}}
WHEN = {"date": "2025-03-04", "period": "48", "start": "23:30"}
EMC_ROW = {
    "quantity_type": "WMQ",
    "energy_mwh": "1.234567",
    "network_node": "",
    "settlement_account": "ALPHA_R",
}


@pytest.mark.parametrize(
    ("pieces", "first_lines", "last_row"),
    [
        (
            usage_writer.usage("M1", [DAY]),
            ["Meter ID: M1", "04/03/25,1,2.000,2.020,0.500,0.505"],
            {"meter_id": "M1", "active_kwh": "2.000", "adjusted_active_kwh": "2.020"}
            | {"reactive_kvarh": "0.500", "adjusted_reactive_kvarh": "0.505"},
        ),
        (
            usage_writer.srlp_usage("M1", [DAY], estimated=True),
            ["Meter ID: M1,E", "04/03/25,1,2.000,2.020"],
            {"meter_id": "M1", "read_type": "E", "active_kwh": "2.000", "adjusted_active_kwh": "2.020"},
        ),
        (
            usage_writer.history("9301000001", "1, High\nStreet", [("M1", [DAY])]),
            [
                "Account Number: 9301000001",
                "Meter ID: M1, Location: 1, High Street",
                "04/03/2025,1,2.000,0.500,DLY,1,1.01",
            ],
            {"account": "9301000001", "meter_id": "M1", "location": "1, High Street", "active_kwh": "2.000"}
            | {"reactive_kvarh": "0.500", "read_frequency": "DLY", "site_adjustment_factor": "1"}
            | {"loss_factor": "1.01", "embedded_generator": ""},
        ),
        (usage_writer.emc_usage(SETTLED), ['"WEQ","04-MAR-2025","01","1.234567","","ALPHA_R"'], EMC_ROW),
        (
            usage_writer.emc_adjusted_usage(SETTLED),
            [
                *('"ADJUSTMENT SUMMARY START"', '"Adjusted Period"', '"04-MAR-2025"', '"Affected SA/MNN"'),
                *('"ALPHA_R","04-MAR-2025"', '"ADJUSTMENT SUMMARY END"'),
                '"WEQ","04-MAR-2025","01","1.234567","","ALPHA_R"',
            ],
            EMC_ROW,
        ),
    ],
    ids=["6.4", "6.6", "6.3", "6.8", "6.9"],
)
def test_each_layout_is_written_as_the_manual_shows_and_read_back(pieces, first_lines, last_row):
    text = "".join(pieces)
    assert text.split("\r\n")[: len(first_lines)] == first_lines
    assert text.count("\n") == text.count("\r\n")
    assert rows(message(text)) == rows(message(zipped(text)))
    assert rows(message(text))[-1] == last_row | WHEN


@pytest.mark.parametrize("name", ["dispatch-data-usage.xml", "dispatch-data-usage.decoded.csv"])
def test_the_published_message_unpacks(name):
    contents = reader.open_file(sample(f"sg-ebt/{name}"), codec())
    found = table(contents)
    assert len(found) == 96
    assert [(row["meter_id"], row["date"], row["period"]) for row in (found[0], found[-1])] == [
        ("000900001", "2024-12-06", "1"),
        ("000900002", "2024-12-06", "48"),
    ]
    assert not contents.findings.faults


def test_a_heading_may_end_in_a_comma_as_one_in_the_manual_does():
    assert rows(message("Meter ID: AB12,\r\n" + whole_day()))[0]["meter_id"] == "AB12"


def test_a_generator_is_told_by_its_node():
    text = "".join(f'"IEQ","18-NOV-2021","{n:02}","9.5","A : B : C","" \r\n' for n in range(1, 49))
    assert rows(message(text))[0]["network_node"] == "A : B : C"


@pytest.mark.parametrize(
    ("row", "cause", "column"),
    [
        ("06/12/24,49,1,1,0,0", '"49" is not a period from 1 to 48', 10),
        ("06/12/2024,1,1,1,0,0", "not a date written dd/mm/yy", 1),
        ("31/11/24,1,1,1,0,0", "the calendar has no 31/11/24", 1),
        ("06/12/24,1,1,x,0,0", '"x" is not a number', 14),
        ("06/12/24,1,1.12345678,1,0,0", "7 decimals", 12),
        ("06/12/24,1,1,1,0", "this line has 5", 1),
        ("Meter ID:", "this line has 1", 1),
    ],
)
def test_a_broken_row_has_its_place_and_cause(row, cause, column):
    text = f"Meter ID: 1\r\n\r\n{row}\r\n"
    for body, where in ((message(text), "message:8"), (message(zipped(text)), "message (unzipped):3")):
        with pytest.raises(InputError) as raised:
            rows(body)
        (problem,) = raised.value.problems
        assert cause in problem.message
        assert (str(problem.place), problem.place.column, problem.place.source) == (where, column, row)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (message(whole_day()), 'starts with "Meter ID:"'),
        (message("Account Number: 1\n06/12/2024,1,1,1,DLY,1,1"), 'no "Meter ID:" line comes before'),
        (message('"ADJUSTMENT SUMMARY START"\n"WEQ","01-MAR-2025"'), 'no "ADJUSTMENT SUMMARY END"'),
        (message('"ADJUSTMENT SUMMARY START"\n"A","31-FEB-2025"'), '"31-FEB-2025" is not a date'),
        (message(zipped("x"), compressed="N"), "Compressed is N, but Data is a ZIP"),
        (message("Meter ID: 1", compressed="Y"), "':' is not base64"),
        (message("Meter ID: 1", compressed="yes"), "message:4: Compressed must be Y or N"),
        (message(zipped("")), "the data is empty"),
        (message(zipped("x" * 200_000)), "longer than the limit of 100,000"),
        (message("<html/>"), 'the root "html"'),
        (message("x")[:-20], "not well-formed"),
        ("<ChangeComplete/>", "not a data message"),
    ],
    ids=lambda value: "" if "<" in value else value,
)
def test_what_cannot_be_read_says_why(body, cause):
    with pytest.raises(InputError) as raised:
        rows(body)
    assert cause in str(raised.value)


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        (
            message("Meter ID: 7\n" + whole_day().replace("06/12/24,3,1.5,1.52,0,0", "")),
            "7 lacks period 3 (01:00) of 2024-12-06",
        ),
        (
            message("Meter ID: 7\n" + whole_day() + "06/12/24,48,0,0,0,0"),
            "7 has period 48 (23:30) of 2024-12-06 twice",
        ),
        (message("Meter ID: 1234567890123\n" + whole_day()), "at most 12 characters"),
        (message("Meter ID: 7\n" + whole_day(), content_format="XML"), "ContentFormat is XML"),
        (message("Meter ID: 7\n" + whole_day(), content_format="TXT"), "ContentFormat must be XML or CSV"),
        (message("contract,mwh\nA,5"), "Only vesting data has no layout"),
    ],
    ids=lambda value: "" if "<" in value else value,
)
def test_a_file_that_breaks_the_manual_is_still_read_and_its_fault_is_named(tmp_path, body, fault):
    (tmp_path / "file.xml").write_text(body, encoding="utf-8")
    assert table(reader.open_message(body, "message", codec()))
    (found,) = reader.check(tmp_path / "file.xml", codec()).faults
    assert fault in found.message


def test_too_many_meter_days_are_refused(monkeypatch):
    monkeypatch.setattr(usage_reader, "METER_DAYS_LIMIT", 1)
    with pytest.raises(InputError, match="limit of 1 meter days"):
        rows(message("Meter ID: 7\n" + whole_day() + whole_day("07/12/24")))


def test_a_line_ending_may_straddle_two_blocks():
    lines = lines_of(["a\r", "\nb\r", "c\n", "\nd\r"], "file")
    assert [(line.number, line.text) for line in lines] == [(1, "a"), (2, "b"), (3, "c"), (5, "d")]


def test_the_file_in_a_message_can_be_had_as_text():
    assert [
        reader.unpacked_text(body, codec()) for body in (message(zipped("a\r\nb")), message("a"), "<a/>")
    ] == ["a\r\nb", "a", ""]


def test_the_archive_alone_opens(tmp_path):
    (tmp_path / "usage.zip").write_bytes(zipped("Meter ID: 7\n" + whole_day()))
    assert len(table(reader.open_file(tmp_path / "usage.zip", codec()))) == 48

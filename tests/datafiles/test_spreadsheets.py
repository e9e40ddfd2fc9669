"""A user's own usage, and the EMC's price files, as people save them."""

from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest

from ebtsim.datafiles import prices, reader, spreadsheets, user_usage
from ebtsim.files import InputError
from tests.support.data_files import codec, table
from tests.support.parts import sample

DAY = date(2025, 3, 14)
STARTS = [f"{hour:02}:{minute}" for hour in range(24) for minute in ("00", "30")]


@pytest.fixture
def saved(tmp_path):
    def save(*lines, encoding="utf-8"):
        path = tmp_path / "saved.csv"
        path.write_text("\r\n".join(lines), encoding=encoding, newline="")
        return path

    return save


def day_of(row):
    """48 rows, in which period n used 1,200.5 + n kWh."""
    return [row.format(n=n, start=start, hundreds=200 + n) for n, start in enumerate(STARTS, 1)]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("meter,date,period,kwh", "007,2025-03-14,{n},1{hundreds}.5"),
        ("My readings\n\nMeter ID;Date;Interval;Usage (kWh);Note", "007;14.03.2025;{n};1.{hundreds},5;"),
        ("KWH\tMETER\tDAY\tTIME", "1,{hundreds}.50\t007\t3/14/2025\t{start}"),
        ("meter,timestamp,consumption", "007,2025-03-14T{start}:00+08:00,1{hundreds}.500"),
        ("meter,Date/Time,kWh", '007,14 Mar 2025 {start}," 1 {hundreds}.5"'),
        ("meter_id,date,period,start,active_kwh", "007,14-Mar-25,{n}.0,{start},1.{hundreds}5E+03"),
    ],
)
def test_usage_is_the_same_however_it_was_saved(saved, header, row):
    label, meters = user_usage.read(saved(header, *reversed(day_of(row)), encoding="utf-8-sig"))
    assert (label, list(meters), list(meters["007"].days)) == ("meter_id", ["007"], [DAY])
    assert [str(kwh) for kwh in meters["007"].days[DAY].active] == [f"{1200 + n}.500" for n in range(1, 49)]


def test_a_row_of_sums_is_passed_over(saved):
    _, meters = user_usage.read(
        saved("meter,date,period,kwh", *day_of("7,2025-03-14,{n},1"), "Total,,1176,48")
    )
    assert list(meters) == ["7"]


def test_usage_comes_from_a_workbook_too(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Account", "Timestamp", "kWh", "kVArh"])
    for n in range(48):
        book.active.append([9301000001, datetime(2025, 3, 14, n // 2, n % 2 * 30), n / 10, 0.25])
    book.save(tmp_path / "usage.xlsx")
    label, meters = user_usage.read(tmp_path / "usage.xlsx")
    curve = meters["9301000001"].days[DAY]
    assert (label, curve.active[0], curve.active[47], curve.reactive[0]) == (
        "account",
        0,
        Decimal("4.7"),
        0.25,
    )


@pytest.mark.parametrize(
    ("third", "cause"),
    [
        ("", "saved.csv:2: 007 lacks period 3 (01:00) of 2025-03-14"),
        ("007,2025-03-14,3,", "saved.csv:4: there is no reading for period 3 (01:00)"),
        ("007,2025-03-14,3,-1", "saved.csv:4: usage cannot be negative"),
        ("007,2025-03-14,3,lots", 'saved.csv:4: "lots" is not a number'),
        ('007,2025-03-14,3,"1,5"', 'saved.csv:4: "1,5" is not a number with "." before its decimals'),
        ("007,2025-03-14,3,1e10", "more than the 10 digits"),
        ("007,2025-03-14,49,1", 'saved.csv:4: "49" is no half hour'),
        ("007,2025-03-14,01:15,1", '"01:15" is no half hour'),
        ("007,2025-03-32,3,1", 'saved.csv:4: "2025-03-32" is not a real date'),
        ("007,2025-03-14,2,1", "saved.csv:4: line 3 has another reading"),
        (",2025-03-14,3,1", "saved.csv:4: this row has no meter_id"),
    ],
)
def test_a_fault_in_usage_is_named(saved, third, cause):
    lines = day_of("007,2025-03-14,{n},{n}.5")
    with pytest.raises(InputError) as raised:
        user_usage.read(saved("meter,date,period,kwh", *lines[:2], third, *lines[3:]))
    assert cause in str(raised.value)


@pytest.mark.parametrize(
    ("header", "row", "cause"),
    [
        ("meter;date;period;kwh", "7;2025-03-14;{n};1,250", "could mark decimals or thousands"),
        ("meter,date,period,kwh", "7,03/04/2025,{n},1", "is ambiguous"),
        ("meter,date,kwh", "7,2025-03-14T{start}Z,1", "Give Singapore time"),
        ("meter,date,kwh", "7,2025-03-14,1", "this date has no time"),
        ("date,period,kwh", "2025-03-14,{n},1", 'needs a column named "meter" or "account"'),
        ("meter,date,period,kwh", "", "no rows"),
    ],
)
def test_nothing_is_guessed(saved, header, row, cause):
    with pytest.raises(InputError, match=cause):
        user_usage.read(saved(header, *day_of(row)))


def test_a_table_past_the_limit_is_refused(saved, monkeypatch):
    monkeypatch.setattr(spreadsheets, "ROWS_LIMIT", 47)
    with pytest.raises(InputError, match="limit of 47 rows"):
        user_usage.read(saved("meter,date,period,kwh", *day_of("7,2025-03-14,{n},1")))


def test_the_published_downloads_load():
    usep = reader.prices_in_file(sample("sg-prices/USEP_08Nov2023_to_14Nov2023.csv"), codec())
    wep = reader.prices_in_file(sample("sg-prices/WEP_Nov-2021.csv"), codec())
    assert [len(table(found.contents())) for found in (usep, wep)] == [336, 1440]
    assert usep.days[date(2023, 11, 8)]["USEP"][0] == Decimal("123.84")
    assert {name: str(series[0]) for name, series in wep.days[date(2021, 11, 1)].items()} == {
        "WEP": "2025.49",
        "USEP": "2001.07",
        "HEUC": "21.19",
        "MEUC": "0.20",
        "AFP": "2.46",
    }
    assert min(min(day["USEP"]) for day in wep.days.values()) < 0
    assert usep.findings.warnings == wep.findings.warnings == []


def test_a_download_names_what_it_lacks_and_fills_in_nothing(saved):
    first = day_of('USEP,14-Mar-2025,{n},"4,500.00",9')
    first[2], first[7:9] = "USEP,14-Mar-2025,3,-,9", []
    found = prices.read_download(
        saved(
            "INFORMATION TYPE,DATE,PERIOD,USEP ($/MWh),RUSEP ($/MWh)",
            *first,
            ",,,,",
            *day_of("USEP,17 Mar 2025,{n},(5),9"),
        )
    )
    assert [warning.message for warning in found.findings.warnings] == [
        "there is no USEP for period 3 (01:00), periods 8 to 9 (03:30 to 04:30) of 2025-03-14",
        "there are no prices for 2025-03-15 to 2025-03-16",
    ]
    assert found.days[DAY]["USEP"][1:4] == (4500, None, 4500)
    assert found.days[date(2025, 3, 17)]["USEP"] == (-5,) * 48


def test_the_uplift_is_the_sum_of_its_two_parts(saved):
    path = saved("DATE,PERIOD,WEP ($/MWh),HEUR ($/MWh),HLCU ($/MWh)", "2025-03-14,1,99,-1.5,0.25")
    assert prices.read_download(path).days[DAY]["HEUC"][0] == Decimal("-1.25")


def test_two_prices_for_one_half_hour_are_refused(saved):
    with pytest.raises(InputError, match=r"saved.csv:3: an earlier row has other prices for period 1"):
        prices.read_download(saved("DATE,PERIOD,USEP", "2025-03-14,1,99", "2025-03-14,1,98"))


DOCUMENT = prices.document(
    DAY,
    {
        name: tuple(Decimal(100 * index + n) for n in range(48))
        for index, name in enumerate(prices.DOCUMENT_PRICES)
    },
)


def test_prices_load_from_a_saved_message_and_from_a_workbook(saved, tmp_path):
    fields = {"TransactionId": "EMC000001", "ContentFormat": "CSV", "Compressed": "N", "UserId": "emc"}
    body = codec().write("Raw Price Document", fields | {"Data": DOCUMENT, "SendingPartyType": "SE"})
    book = openpyxl.Workbook()
    book.active.append(["DATE", "PERIOD", "USEP ($/MWh)"])
    book.active.append([DAY, 2, 1])
    book.save(tmp_path / "prices.xlsx")
    for path in (saved(body), tmp_path / "prices.xlsx"):
        assert reader.prices_in_file(path, codec()).days[DAY]["USEP"][1] == 1
        assert {"period": "2", "usep": "1.00"}.items() <= table(reader.open_file(path, codec()))[
            -1 if path.suffix == ".xlsx" else 1
        ].items()
    with pytest.raises(InputError, match="UserId is missing"):
        reader.prices_in_file(saved(body.replace("<UserId>emc</UserId>", "")), codec())


def test_a_document_that_a_spreadsheet_has_saved_gives_the_same_prices(saved):
    resaved = DOCUMENT.replace(",", ";").replace(".00", ",0").replace("14-Mar-2025", "14/3/2025")
    found = reader.prices_in_file(
        saved("March prices", resaved.replace(";", "; ").replace("\r", ";\r")), codec()
    )
    assert found.days == reader.prices_in_file(saved(DOCUMENT), codec()).days
    assert len(found.findings.faults) == 6


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "the file is empty"),
        ("name,age\nA,1", "Expected a data message"),
        (DOCUMENT.splitlines()[0], "no prices follow"),
    ],
)
def test_what_is_no_data_file_says_so(saved, text, cause):
    (fault,) = reader.check(saved(text), codec()).faults
    assert cause in str(fault)


def test_a_raw_price_document_is_written_as_the_manual_shows_and_read_back(saved):
    lines = DOCUMENT.splitlines()
    assert lines[0] == ",GIP/GXP,DayValue," + ",".join(str(n) for n in range(1, 49))
    assert [line.split(",")[:4] for line in lines[1:]] == [
        ["F", name, "14-Mar-2025", price]
        for name, price in {
            "USEP": "0.00",
            "HEUC": "100.00",
            "MEUC": "200.00",
            "AFP": "300.00",
            "VCRP": "400.00",
        }.items()
    ]
    found = reader.prices_in_file(saved(DOCUMENT), codec())
    assert (found.days[DAY]["AFP"][47], found.findings.faults) == (347, [])


@pytest.mark.parametrize(
    ("old", "new", "cause", "line"),
    [
        (",GIP/GXP,", ",GIP,", "the first line must be", 1),
        ("F,HEUC", "P,HEUC", "must start with F", 3),
        ("HEUC", "HEUR", '"HEUR" is not one of', 3),
        ("HEUC", "USEP", "an earlier line gives USEP", 3),
        (",102.00", "", "this one has 50", 3),
        (",102.00", ",", "HEUC is missing for period 3 (01:00)", 3),
        (",102.00", ",102.005", "nearest cent", 3),
        (",102.00", ",NaN", '"NaN" is not a price', 3),
        ("AFP,14-Mar-2025", "AFP,2025-03-14", "writes this date as 14-Mar-2025", 5),
        ("AFP,14-Mar-2025", "AFP,30-Feb-2025", "not a real date", 5),
        (DOCUMENT.splitlines()[5], "", "no line for VCRP", 2),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_fault_in_a_raw_price_document_has_its_line(saved, old, new, cause, line):
    (fault,) = reader.check(saved(DOCUMENT.replace(old, new)), codec()).faults
    assert (cause in fault.message, fault.place.line) == (True, line), str(fault)

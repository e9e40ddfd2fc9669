"""Several meters on an account, and a table of consumers that comes without a market file."""

import openpyxl
import pytest

from ebtsim import InputError, Market
from ebtsim.marketfile import is_table_file, load_definition, market_document, with_consumers
from ebtsim.marketfile.writer import market_of
from tests.support.data_markets import ALPHA, BETA, FLEX, PEAK, market_file

SHOP = {"account": "9301000001", "name": "Shop", "postcode": "018956", "supplier": "alpha"}
HEADER = "account,name,postcode"


def definition(consumers):
    return load_definition(*market_document(market_file() | {"consumers": consumers}))


def saved(tmp_path, *lines):
    (tmp_path / "consumers.csv").write_text("\n".join(lines), encoding="utf-8")
    return tmp_path / "consumers.csv"


@pytest.mark.parametrize("written", [["002", "B"], "002 B", " 002,  B "])
def test_other_meters_are_a_list_or_words(written):
    market = Market(definition([SHOP | {"other_meter_ids": written}]))
    assert market.consumer("9301000001").other_meter_ids == ("002", "B")


def test_a_table_separates_meters_by_spaces(tmp_path):
    path = saved(
        tmp_path,
        f"{HEADER},supplier,Other Meter IDs",
        "9301000001,A,018956,alpha,002 003",
        "9301000002,B,018956,alpha,",
    )
    assert [found.other_meter_ids for found in definition(str(path)).consumers] == [("002", "003"), ()]


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        ("A,B", "C,B", r':3: two consumers have the meter_id "B".*The other is One \(account 9301000001\)'),
        ("A,B", "B,", ':3: two consumers have the meter_id "B"'),
        ("A,M9301000002", ",", ':3: two consumers have the meter_id "M9301000002"'),
        ("A,A", "C,", r':2: One \(account 9301000001\) has the meter_id "A" twice'),
        ("A,B B", "C,", ':2: One .* has the meter_id "B" twice'),
        ("A,", "C,D 1234567890123", ':3: other_meter_ids: "1234567890123" is not a meter id'),
        ("A," + " ".join(map(str, range(100))), "C,", ":2: other_meter_ids: .*99"),
    ],
)
def test_a_bad_meter_id_is_refused_with_its_line(tmp_path, first, second, cause):
    path = saved(
        tmp_path,
        f"{HEADER},supplier,meter_id,other_meter_ids",
        f"9301000001,One,018956,alpha,{first}",
        f"9301000002,Two,018956,alpha,{second}",
    )
    with pytest.raises(InputError, match=cause):
        definition(str(path))


def test_a_recorded_market_keeps_its_meters():
    market = definition([SHOP | {"other_meter_ids": ["002"]}])
    assert definition(market_of(market, [])["consumers"]).consumers == market.consumers


def test_a_recorded_market_keeps_its_limit_on_messages():
    market = load_definition(*market_document(market_file(max_message_bytes=20_000)))
    assert market_of(market, [])["data"]["max_message_bytes"] == 20_000


def test_rows_that_name_no_supplier_get_the_default(tmp_path):
    path = saved(tmp_path, f"{HEADER},supplier", "9301000001,A,018956,", "9301000002,B,018956,alpha")
    market = with_consumers(definition([]), path, supplier="beta")
    assert [(found.supplier, found.dra) for found in market.consumers] == [(BETA, None), (ALPHA, None)]


def test_a_workbook_needs_no_supplier_column(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Account Number", "Name", "Postal Code"], [9301000001, "A", 18956]):
        book.active.append(row)
    book.save(tmp_path / "Consumers.XLSX")
    (found,) = with_consumers(definition([SHOP]), tmp_path / "Consumers.XLSX", supplier=BETA).consumers
    assert (found.name, found.postcode, found.supplier) == ("A", "018956", BETA)
    assert [is_table_file(name) for name in ("Consumers.XLSX", "a.yaml", "standard")] == [True, False, False]


def test_rows_that_name_no_aggregator_get_the_default(tmp_path):
    ties = (",", ",OWN-1", ",PEAK-1", "peak,")
    lines = (f"930100000{number},A,018956,{cells}" for number, cells in enumerate(ties))
    path = saved(tmp_path, f"{HEADER},dra,load_facility", *lines)
    market = with_consumers(definition([]), path, supplier="alpha", dra="flex", load_facility="FLEX-2")
    assert [(found.dra, found.load_facility) for found in market.consumers] == [
        (FLEX, "FLEX-2"),
        (FLEX, "OWN-1"),
        (PEAK, "PEAK-1"),
        (PEAK, None),
    ]
    assert market.facilities[-1][:2] == ("OWN-1", FLEX)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["account,name", "9301000001,A"], ':1: the column "postcode" is missing'),
        ([f"{HEADER},suplier", "9301000001,A,018956,alpha"], 'Did you mean "supplier"'),
        ([f"{HEADER},supplier", "9301000001,A,018956,omega"], ':2: there is no participant "omega"'),
        ([HEADER], "has no consumers"),
    ],
)
def test_a_fault_in_a_bare_table_is_named(tmp_path, lines, cause):
    with pytest.raises(InputError, match=cause):
        with_consumers(definition([]), saved(tmp_path, *lines), supplier="beta")


def test_a_fault_in_every_row_is_shown_once_with_its_count(tmp_path):
    path = saved(tmp_path, HEADER, *(f"{9301000000 + number},A,1" for number in range(300)))
    with pytest.raises(InputError, match="occurs 299 more times") as raised:
        with_consumers(definition([]), path, supplier="beta")
    assert len(raised.value.problems) == 1


def test_a_number_written_as_a_power_of_ten_is_read_if_it_has_every_digit(tmp_path):
    path = saved(tmp_path, f"{HEADER},supplier", "9.301000001E+09,A,018956,9.300000001e+9")
    (found,) = definition(str(path)).consumers
    assert (found.account, found.supplier) == ("9301000001", ALPHA)
    with pytest.raises(InputError, match="A spreadsheet has rounded it"):
        definition(str(saved(tmp_path, f"{HEADER},supplier", "9.301E+09,A,018956,alpha")))

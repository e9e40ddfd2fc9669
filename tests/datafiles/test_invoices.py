import io
from datetime import date, timedelta
from decimal import Decimal

import pytest
from lxml import etree

from ebtsim.datafiles import invoice_writer, reader
from ebtsim.datafiles.charges import BilledDay, Item, Tariff
from ebtsim.datafiles.curves import Curve
from ebtsim.files import InputError
from tests.support.data_files import codec, invoice_text, message, rows, table, tariff, zipped

FLAT = Curve((Decimal("1.000"),) * 48)


def days(first, count, *payers):
    return [BilledDay(first + timedelta(days=n), FLAT, payers) for n in range(count)]


def lines(priced):
    return [(item.description, str(item.usage), str(item.rate), str(item.total)) for item in priced.items]


def no_prices(day):
    return {}


@pytest.mark.parametrize(
    ("day", "rate"),
    [("2022-12-31", "0.07"), ("2023-01-01", "0.08"), ("2023-12-31", "0.08"), ("2024-01-01", "0.09")],
)
def test_gst_goes_by_the_date(day, rate):
    assert tariff().gst(date.fromisoformat(day)) == Decimal(rate)


@pytest.mark.parametrize(
    ("payers", "descriptions"),
    [
        (["MPR"], []),
        (["NMPR"], ["Retail"]),
        (["MPR", "RCB"], ["Peak", "Off-Peak", "Market", "Meter"]),
        (["DMP"], ["Peak", "Off-Peak", "Market", "Meter"]),
        (["DRA"], ["DRS", "DRS"]),
    ],
)
def test_who_pays_what(payers, descriptions):
    priced = tariff().price(days(date(2025, 3, 1), 1, *payers), "shop", no_prices)
    assert [item.description.split()[0] for item in priced.items] == descriptions
    assert bool(priced.gaps) == (payers == ["NMPR"])


def test_a_rate_that_changes_gives_a_line_for_each_value():
    dearer = tariff({"of": "transmission-peak", "from": "2025-03-03", "value": "0.1"})
    assert lines(dearer.price(days(date(2025, 3, 1), 3, "DMP"), "shop", no_prices))[:3] == [
        ("Peak Period Charge", "64.000", "0.0610", "3.90"),
        ("Peak Period Charge", "32.000", "0.1", "3.20"),
        ("Off-Peak Period Charge", "48.000", "0.0478", "2.29"),
    ]


@pytest.mark.parametrize(
    ("first", "count", "months"),
    [("2025-03-01", 31, "1.0000"), ("2024-02-01", 29, "1.0000"), ("2025-02-22", 10, "0.3468")],
)
def test_each_day_is_its_share_of_its_month(first, count, months):
    priced = tariff().price(days(date.fromisoformat(first), count, "DRA"), "plant", no_prices)
    assert str(priced.items[0].usage) == months


@pytest.mark.parametrize(
    ("usage", "total"), [("0.5", "0.01"), ("0.499", "0.00"), ("-0.5", "-0.01"), ("-0.4", "0.00")]
)
def test_half_a_cent_rounds_away_from_zero(usage, total):
    assert str(Item("", "", Decimal(usage), "kWh", Decimal("0.01")).total) == total


def test_a_half_hour_without_a_price_is_named_and_not_charged():
    usep = {date(2025, 3, 1): {"USEP": (None, Decimal(-50), *[Decimal(100)] * 46)}}
    priced = tariff().price(days(date(2025, 3, 1), 3, "NMPR"), "shop", lambda day: usep.get(day, {}))
    # 47 half hours of 1.017 kWh, at (46 x 100 - 50) / 47 dollars a MWh
    assert lines(priced)[0] == ("Energy (USEP)", "47.799", "0.09680851", "4.63")
    assert priced.gaps == [
        "there is no USEP for 2025-03-02 to 2025-03-03; period 1 (00:00) of 2025-03-01",
        "there is no AFP, HEUC, MEUC for 2025-03-01 to 2025-03-03",
    ]


def test_a_charge_needs_a_rate():
    with pytest.raises(InputError, match="gst, loss-factor-home"):
        Tariff([], [])


@pytest.mark.parametrize(
    ("root", "customer"), [(invoice_writer.RETAILER, False), (invoice_writer.CUSTOMER, True)]
)
def test_an_invoice_fits_its_dtd_and_its_rows_add_up(root, customer):
    text = invoice_text(customer=customer)
    etree.DTD(io.StringIO(codec().dtd(root))).assertValid(etree.fromstring(text))
    found = rows(text)
    assert (
        found
        == rows(message(text, content_format="XML"))
        == rows(message(zipped(text), content_format="XML"))
    )
    # Peak 1.95, off-peak 0.76, development 0.09, meter 0.07, GST 0.26, and for the retailer 0.07 of uplift
    assert sum(Decimal(row["total"]) for row in found) == Decimal("3.13" if customer else "3.20")
    assert found[-3] == {
        "invoice_number": "0001",
        "issue_date": "2025-03-02",
        "account": "9300000002" if customer else "9301000002",
        "start_date": "2025-03-01",
        "end_date": "2025-03-01",
        "final_bill": "N",
        "charge": "Recurring Market Support Service Charges",
        "description": "Market Development and Systems",
        "usage": "48.816",
        "unit": "kWh",
        "rate": "0.0019",
        "total": "0.09",
    }


def test_an_invoice_may_be_elements_within_data():
    body = message(invoice_text(), content_format="XML").replace("<![CDATA[", "").replace("]]>", "")
    assert rows(body) == rows(invoice_text())


@pytest.mark.parametrize(
    ("old", "new", "faults", "warnings"),
    [
        ("<Total>1.95<", "<Total>1.96<", ["ChargeTotal is 2.71, but Breakdown/Total come to 2.72"], []),
        ("<Rate>0.0610<", "<Rate>0.0620<", [], ["Total is 1.95, but Usage times Rate is 1.98"]),
        ("<BalanceBF>5.00<", "<BalanceBF>1,005.00<", ["OutstandingBalance is 0.00"], []),
        ("<OverallAmountPayable>3.20", "<OverallAmountPayable>3.21", ["OverallAmountPayable is 3.21"], []),
        ("<PaymentDueDate>20250316</PaymentDueDate>", "", ["PaymentDueDate is missing"], []),
        ("<Email>", "<Fax>1</Fax><Email>", [], ["Fax does not belong here"]),
        ("<Total>1.95<", "<Total>1.95 CR<", [], []),
    ],
)
def test_an_invoice_that_is_wrong_is_still_shown(old, new, faults, warnings):
    text = invoice_text()
    assert old in text
    contents = reader.open_message(text.replace(old, new), "invoice", codec())
    assert len(table(contents)) == 6
    for found, wanted in ((contents.findings.faults, faults), (contents.findings.warnings, warnings)):
        assert len(found) == len(wanted)
        assert all(problem.message.startswith(start) for problem, start in zip(found, wanted, strict=True))


def test_an_entity_in_an_invoice_is_never_expanded():
    text = '<!DOCTYPE RetailerInvoiceContent [<!ENTITY a "b">]>' + invoice_text(name="NAME").replace(
        "NAME", "&a;"
    )
    with pytest.raises(InputError, match="never expanded"):
        reader.open_message(text, "invoice", codec())

"""Invoices, final bills and prices."""

import re
import warnings
from datetime import date
from decimal import Decimal

import pytest

from ebtsim import InputError, Market
from ebtsim.datafiles.packing import Packer
from ebtsim.market import Act, Core, serialization
from ebtsim.market.data import billing
from ebtsim.market.data.rule_checks import check_data_rules
from ebtsim.marketfile import load_definition, market_document
from ebtsim.rulebook import Rulebook
from tests.support.data_files import rows
from tests.support.data_markets import (
    ALPHA,
    BETA,
    EMC,
    FLEX,
    PLANT,
    REFINERY,
    files,
    invoice,
    market_file,
    price_document,
    send,
    standard,
)
from tests.support.parts import ROOT

FIXTURES = ROOT / "fixtures" / "data"


def period(node):
    return node.findtext("StartBillingDate"), node.findtext("EndBillingDate")


def line(message, description):
    (found,) = (row for row in rows(message.body) if row["description"] == description)
    return found


def test_the_worked_invoice_is_matched_to_the_cent():
    page = (ROOT / "docs" / "worked-invoice.md").read_text(encoding="utf-8")
    lines = re.findall(
        r"^\| (.+?) \| ([\d.]+) \| (-?[\d.]+) \| -?[\d.]+ \| (-?[\d.]+) \|$", page.split("## Lines")[1], re.M
    )
    totals = re.findall(r"^\| `(\w+)` \| .+ \| ([\d.]+) \|$", page, re.M)
    assert (len(lines), len(totals)) == (9, 3)
    (sent,) = Market.load(FIXTURES / "market.yaml").act("send-invoice", by="MSSL", to="beta")
    assert [
        (row["description"], row["usage"], row["rate"], row["total"]) for row in rows(sent.body)[:-1]
    ] == lines
    assert [(name, invoice(sent).findtext(name)) for name, _ in totals] == totals


@pytest.mark.parametrize(
    ("act", "arguments", "to", "root", "last"),
    [
        ("transfer", {"account": "bakery", "to": "beta"}, ALPHA, "Retailer", "20250304"),
        ("transfer", {"account": "plant", "to": "beta"}, PLANT, "Customer", "20250304"),
        ("close-account", {"account": "bakery", "date": "2025-03-05 00:00"}, ALPHA, "Retailer", "20250304"),
        ("close-account", {"account": "bakery", "date": "2025-03-05 00:30"}, ALPHA, "Retailer", "20250305"),
        ("deregister", {"account": "mill"}, FLEX, "Retailer", "20250304"),
        ("deregister", {"account": "refinery"}, REFINERY, "Customer", "20250304"),
    ],
)
def test_a_final_bill_goes_to_the_party_that_loses_the_consumer(act, arguments, to, root, last):
    market = standard()
    market.act(act, by="MSSL", **{"date": "2025-03-05"} | arguments)
    (bill,) = files(market.advance("2025-03-06"), "Invoice Data")
    assert (bill.to, invoice(bill).tag, period(invoice(bill))) == (
        to,
        f"{root}InvoiceContent",
        ("20250301", last),
    )
    assert {row["final_bill"] for row in rows(bill.body)} == {"Y"}


@pytest.mark.parametrize(
    ("act", "arguments"),
    [
        ("transfer", {"account": "clinic", "to": "beta"}),
        ("transfer", {"account": "florist", "to": "beta"}),
        ("disconnect", {"account": "bakery"}),
    ],
)
def test_no_final_bill_goes_to_the_mssl_or_follows_a_disconnection(act, arguments):
    market = standard()
    market.act(act, by="MSSL", date="2025-03-05", **arguments)
    assert files(market.advance("2025-03-06"), "Invoice Data") == []


def test_the_emc_gets_the_invoice_of_a_direct_aggregator_that_is_no_participant():
    written = market_file(["bakery"], schedules={"invoices": "month"})
    written["consumers"] = [written["consumers"][0] | {"supplier": "emc", "load_facility": "DIRECT-1"}]
    (sent,) = Market.load(written).advance("2025-04-02")
    assert (sent.to, invoice(sent).findtext("CustomerAccountNumber")) == (EMC, "9301000002")
    assert [(row["usage"], row["total"]) for row in rows(sent.body)] == [
        ("1", "12.00"),
        ("1", "8.50"),
        ("", "1.85"),
    ]


def test_a_change_of_billing_option_ends_one_bill_and_starts_another():
    market = standard(["bakery"], schedules={"invoices": "month"})
    send(market, ALPHA, "Billing Option Change", "bakery", BillingOption="SB", ActionDate="20250320000000")
    final, monthly = (invoice(sent) for sent in market.advance("2025-04-02"))
    assert [period(found.find("Consumer")) for found in (final, monthly)] == [
        ("20250301", "20250319"),
        ("20250320", "20250331"),
    ]
    assert [len(found.findall("Consumer/Charge")) for found in (final, monthly)] == [2, 0]
    paid = final.findtext("OverallAmountPayable")
    assert (monthly.findtext("BalanceBF"), monthly.findtext("AccountTransaction/AccTransAmount")) == (
        paid,
        f"-{paid}",
    )


def test_nothing_is_billed_twice():
    market = standard(["bakery"])
    market.act("transfer", by="MSSL", account="bakery", to="beta", date="2025-03-04")
    market.advance("2025-03-04 00:00:00")
    first, second = (market.act("send-invoice", by="MSSL", to="alpha")[0] for _ in range(2))
    (final,) = files(market.advance("2025-03-05"), "Invoice Data")
    assert Decimal(invoice(first).findtext("OverallAmountPayable")) > 0
    assert [[row["total"] for row in rows(sent.body)] for sent in (second, final)] == [
        ["0.00"],
        ["0.00"],
    ]


def test_gst_goes_by_the_day_of_issue():
    market = Market.load(market_file(["bakery"], schedules={"invoices": "month"}), start="2023-11-20")
    assert [invoice(sent).findtext("OverallGSTInfo1") for sent in market.advance("2024-01-02")] == [
        "GST at 8%",
        "GST at 9%",
    ]


def test_a_long_invoice_is_split(monkeypatch):
    monkeypatch.setattr(billing, "CONSUMERS_ON_AN_INVOICE", 2)
    sent = standard(["bakery", "cafe", "gym"]).act("send-invoice", by="MSSL", to="alpha")
    assert [len(invoice(file).findall("Consumer")) for file in sent] == [2, 1]


def test_a_correction_to_billed_days_is_on_the_next_invoice_once():
    market = standard(["bakery"])
    (first,) = market.act("send-invoice", by="MSSL", to="alpha")
    market.act("correct-usage", by="MSSL", account="bakery", factor=2, day="2025-03-01", until="2025-03-02")
    second, third = (market.act("send-invoice", by="MSSL", to="alpha")[0] for _ in range(2))
    billed = Decimal(line(first, "Peak Period Charge")["usage"])
    span = "account 9301000002, 2025-03-01 to 2025-03-02"
    assert Decimal(line(second, f"Peak Period Charge reversed: {span}")["usage"]) == -billed
    assert Decimal(line(second, f"Peak Period Charge corrected: {span}")["usage"]) == 2 * billed
    assert (len(rows(second.body)), len(rows(third.body))) == (7, 1)


def test_a_correction_to_unbilled_days_or_for_an_aggregator_needs_no_adjustment():
    market = standard(["mill"])
    market.act("send-invoice", by="MSSL", to="flex")
    market.act("correct-usage", by="MSSL", account="mill", factor=2)
    for to in ("alpha", "flex"):
        assert invoice(market.act("send-invoice", by="MSSL", to=to)[0]).find("Charge") is None


def test_an_adjustment_waits_for_its_own_payers_invoice():
    market = standard(["bakery"])
    market.act("correct-usage", by="MSSL", account="bakery", factor=2, day="2025-02-28")
    assert [sent.to for sent in market.act("send-invoice", by="MSSL", to="beta")] == [BETA]
    assert invoice(market.act("send-invoice", by="MSSL", to="alpha")[0]).find("Charge") is not None


def test_an_adjustment_that_format_1_stored_for_a_whole_payer_is_billed_once():
    line = '["Adjustment for Corrected Readings","Peak","100.000","kWh","0.0610"]'
    ledger = serialization.load("ledgers", f'[["{ALPHA}","{ALPHA}",false,false],"7.00",[{line}]]')
    definition = load_definition(*market_document(market_file([])))
    core = Core.restore(definition, definition.start, [("ledgers", f"supplier {ALPHA}", ledger)])
    sent = [invoice(core.apply(Act("send-invoice", "MSSL", {"to": ALPHA})).messages[0]) for _ in range(2)]
    assert [(found.findtext("BalanceBF"), found.findtext("OverallCurrentCharges")) for found in sent] == [
        ("7.00", "6.65"),
        ("6.65", "0.00"),
    ]


def send_prices(market, data, compressed=False):
    packed = Packer(compressed, market.now).write([data]).finish()
    send(market, EMC, "Raw Price Document", ContentFormat="CSV", Compressed="NY"[compressed], Data=packed)


def test_prices_from_the_emc_are_used_and_the_latest_hold():
    market = standard(["laundry"], prices=str(FIXTURES / "prices.csv"))
    send_prices(market, price_document(date(2025, 3, 1), 999))
    send_prices(market, price_document(date(2025, 3, 1), -10), compressed=True)
    send_prices(market, price_document(date(2025, 3, 2), -10))
    assert line(market.act("send-invoice", by="MSSL", to="beta")[0], "Energy (USEP)")["rate"] == "-0.01000000"


@pytest.mark.parametrize(("old", "new"), [(",5.00", ","), (",5.00", ",five")])
def test_a_price_document_that_breaks_its_layout_passes_and_is_not_used(old, new):
    market = standard(["laundry"])
    with pytest.warns(UserWarning, match="are not used.*Data:2: "):
        send_prices(market, price_document(date(2025, 3, 1), 5).replace(old, new, 1))
    assert "Energy (USEP)" not in [
        row["description"] for row in rows(market.act("send-invoice", by="MSSL", to="beta")[0].body)
    ]


def test_a_missing_price_is_named_on_the_invoice_and_in_a_warning():
    market = standard(["laundry"])
    send_prices(market, price_document(date(2025, 3, 1), 5))
    gap = "there is no USEP, AFP, HEUC, MEUC for 2025-03-02"
    with pytest.warns(UserWarning, match=gap):
        (sent,) = market.act("send-invoice", by="MSSL", to="beta")
    assert (sent.to, invoice(sent).xpath("string(Consumer/SupportingInformation[last()]/InfoDetail)")) == (
        BETA,
        gap,
    )


def test_a_later_price_file_fills_and_overrides_an_earlier_one(tmp_path):
    (tmp_path / "more.csv").write_text("DATE,PERIOD,USEP\n2025-03-01,2,7", encoding="utf-8")
    written = market_file(prices=[str(FIXTURES / "prices.csv"), str(tmp_path / "more.csv")])
    assert load_definition(*market_document(written)).data.prices[date(2025, 3, 1)]["USEP"][:3] == (
        100,
        7,
        100,
    )
    with pytest.warns(UserWarning, match="more.csv:2: there is no USEP for period 1"):
        Market.load(written)


def test_a_stored_market_needs_its_files_no_more():
    definition = load_definition(*market_document(FIXTURES / "market.yaml"))
    restored = serialization.load("definition", serialization.dump("definition", definition))
    with warnings.catch_warnings(action="error"):
        first, second = (
            Market(found).act("send-invoice", by="MSSL", to="beta") for found in (definition, restored)
        )
    assert first == second


@pytest.mark.parametrize("key", ["usage", "prices"])
def test_a_market_that_is_sent_to_a_server_names_no_file(key):
    document, _ = market_document(market_file(**{key: str(FIXTURES / "prices.csv")}))
    with pytest.raises(InputError, match="cannot name a file"):
        load_definition(document, None)


@pytest.mark.parametrize(("column", "name"), [("account", "laundry"), ("meter", "M9301000009")])
def test_own_usage_replaces_only_its_own_days(tmp_path, column, name):
    lines = [f"{column},date,period,kwh", *(f"{name},2025-03-02,{n},0.1234567" for n in range(1, 49))]
    (tmp_path / "usage.csv").write_text("\n".join(lines), encoding="utf-8")
    own, made_up = (
        rows(
            standard(["laundry"], **data)
            .act("send-usage", by="MSSL", to="beta", day="2025-03-01", until="2025-03-02")[0]
            .body
        )
        for data in ({"usage": str(tmp_path / "usage.csv")}, {})
    )
    assert own[:48] == made_up[:48]
    assert {(row["active_kwh"], row["adjusted_active_kwh"]) for row in own[48:]} == {("0.1234567", "0.126")}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (
            {"usage": str(FIXTURES / "shop-usage.csv")},
            'shop-usage.csv:2: no consumer of this market has the meter_id "000900002"',
        ),
        ({"prices": "absent.csv"}, "there is no such file"),
        ({"schedules": {"usgae": "day"}}, 'Did you mean "usage"'),
        ({"schedules": {"usage": "days"}}, 'Did you mean "day"'),
        ({"schedules": {"usage": {"every": "month", "day": 31}}}, "28"),
        ({"schedules": {"usage": {"every": "day", "day": 3}}}, "only a monthly schedule has a day"),
        ({"schedules": {"usage": {"every": "day", "at": "06:00Z"}}}, "Singapore time"),
    ],
)
def test_a_fault_in_the_market_files_data_is_named(data, cause):
    with pytest.raises(InputError) as raised:
        standard(**data)
    assert cause in str(raised.value)


def test_rates_can_be_overlaid(tmp_path):
    row = '- {id: dearer, section: "6.2", of: meter-reading, from: 2025-03-01, value: "31"}'
    (tmp_path / "rates.yaml").write_text(row, encoding="utf-8")
    (sent,) = Market.load(market_file(["bakery"]), rules=tmp_path).act("send-invoice", by="MSSL", to="alpha")
    assert line(sent, "Meter Reading and Data Management")["total"] == "2.00"
    (tmp_path / "rates.yaml").write_text(row.replace("meter-reading", "meter-readings"), encoding="utf-8")
    with pytest.raises(InputError, match=r'rates.yaml:1: .*Did you mean "meter-reading"'):
        Market.load(market_file(["bakery"]), rules=tmp_path)


@pytest.mark.parametrize(
    ("table", "row", "cause"),
    [
        ("charges", "{id: meter-reading, periods: [1, 2]}", "cannot have periods"),
        ("charges", "{id: energy, per: month}", "cannot have price"),
        ("rates", '{id: loss-factor-home, value: "0"}', "must be above 0"),
    ],
)
def test_a_row_that_would_have_no_effect_is_refused(tmp_path, table, row, cause):
    (tmp_path / f"{table}.yaml").write_text(f"- {row}", encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        check_data_rules(Rulebook.load(tmp_path))

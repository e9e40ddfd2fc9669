"""Several meters on an account, acts for chosen accounts, read days and late prices."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from ebtsim import InputError, Market, Refused
from ebtsim.datafiles.reader import open_message
from ebtsim.marketfile import load_definition, market_document
from tests.support.data_files import codec, rows
from tests.support.data_markets import (
    ALPHA,
    BETA,
    EMC,
    REFINERY,
    days_of,
    files,
    invoice,
    market_file,
    price_document,
    send,
    standard,
)


def with_changes(only, changes, **data):
    written = market_file(only, **data)
    written["consumers"] = [entry | changes for entry in written["consumers"]]
    return Market.load(written)


def own_usage(tmp_path, column, kwh_by_name, day="2025-03-02"):
    lines = [f"{name},{day},{period},{kwh}" for name, kwh in kwh_by_name.items() for period in range(1, 49)]
    (tmp_path / "usage.csv").write_text("\n".join([f"{column},date,period,kwh", *lines]), encoding="utf-8")
    return str(tmp_path / "usage.csv")


def usage_of(message, start):
    return [Decimal(row["usage"]) for row in rows(message.body) if row["description"].startswith(start)]


def total(message):
    return Decimal(open_message(message.body, "invoice", codec()).facts["Total"])


def accounts_on(message):
    return invoice(message).xpath("Consumer/CustomerAccountNumber/text()")


def send_prices(market, day, usep):
    data = price_document(date(2025, 3, day), usep)
    send(market, EMC, "Raw Price Document", ContentFormat="CSV", Compressed="N", Data=data)


def test_an_invoice_charges_every_meters_energy_and_one_monthly_charge(tmp_path):
    written = market_file(["bakery"], usage=own_usage(tmp_path, "meter", {"A": 1, "B": 2}, "2025-04-01"))
    written["consumers"] = [written["consumers"][0] | {"meter_id": "A", "other_meter_ids": ["B"]}]
    (sent,) = Market.load(written, start="2025-04-02").act("send-invoice", by="MSSL", to="alpha")
    # 32 half hours are peak, and 1 April is a thirtieth of its month.
    assert [usage_of(sent, name) for name in ("Peak", "Off-Peak", "Meter Reading")] == [
        [96],
        [48],
        [Decimal("0.0333")],
    ]


def test_own_usage_by_account_is_refused_for_several_meters(tmp_path):
    with pytest.raises(
        InputError, match=r"usage.csv:2: Crust & Crumb Bakery \(account 9301000002\) has several meters"
    ):
        with_changes(
            ["bakery"], {"other_meter_ids": ["B"]}, usage=own_usage(tmp_path, "account", {"bakery": 1})
        )


def test_correcting_one_meter_leaves_the_other_alone(tmp_path):
    usage = own_usage(tmp_path, "meter", {"A": 1, "B": 2})
    market = with_changes(["bakery"], {"meter_id": "A", "other_meter_ids": ["B"]}, usage=usage)
    market.act("send-invoice", by="MSSL", to="alpha")
    market.act("correct-usage", by="MSSL", account="bakery", meter="B", factor="0.25")
    found = rows(market.act("send-usage", by="MSSL", to="alpha")[0].body)
    assert {(row["meter_id"], row["active_kwh"]) for row in found} == {("A", "1.000"), ("B", "0.500")}
    assert usage_of(market.act("send-invoice", by="MSSL", to="alpha")[0], "Peak") == [-64, 16]
    with pytest.raises(Refused, match=r'has no meter "C". It has A, B'):
        market.act("correct-usage", by="MSSL", account="bakery", meter="C", factor=1)


def test_a_correction_may_be_told_to_one_party_alone():
    market = standard(["bakery"])
    for party, id in (("alpha", ALPHA), ("emc", EMC)):
        adjusted = market.act("correct-usage", by="MSSL", account="bakery", factor=2, to=party)
        assert [sent.to for sent in adjusted] == [id]
    with pytest.raises(Refused, match="must be a retailer"):
        market.act("correct-usage", by="MSSL", account="bakery", factor=2, to="mssl")


def test_a_special_read_is_of_the_first_meter():
    readings = []
    for changes in ({}, {"other_meter_ids": ["B"]}):
        market = with_changes(["flat"], changes)
        send(market, ALPHA, "Special Read", "flat")
        (row,) = rows(market.advance("2025-03-05")[0].body)
        readings.append((row["meter_id"], row["reading"]))
    assert readings[0] == readings[1]


def test_usage_for_chosen_accounts_has_only_them_in_their_order():
    (sent,) = standard().act("send-usage", by="MSSL", to="alpha", accounts="gym, 9301000002 gym")
    assert [row["meter_id"] for row in rows(sent.body)] == ["M9301000006"] * 48 + ["M9301000002"] * 48


def test_the_emc_gets_the_whole_totals_that_chosen_accounts_fall_to():
    market = standard()
    whole = rows(market.act("send-usage", by="MSSL", to="emc")[0].body)
    for alias, account in (("gym", ALPHA), ("laundry", "MSSL"), ("refinery", REFINERY)):
        (sent,) = market.act("send-usage", by="MSSL", to="emc", accounts=alias)
        assert rows(sent.body) == [row for row in whole if row["settlement_account"] == account]


def test_invoicing_chosen_accounts_leaves_the_others_for_later():
    market = standard(["bakery", "cafe", "gym"])
    for account in ("bakery", "gym"):
        market.act("correct-usage", by="MSSL", account=account, factor=2, day="2025-02-28")
    (chosen,) = market.act("send-invoice", by="MSSL", to="alpha", accounts="bakery cafe")
    (rest,) = market.act("send-invoice", by="MSSL", to="alpha")
    assert [accounts_on(chosen), accounts_on(rest)] == [["9301000002", "9301000005"], ["9301000006"]]
    adjusted = [set(invoice(sent).xpath("Charge/Breakdown/Description/text()")) for sent in (chosen, rest)]
    assert [{text.split("account ")[1][:10] for text in texts} for texts in adjusted] == [
        {"9301000002"},
        {"9301000006"},
    ]


def test_a_consumer_that_has_left_is_corrected_and_credited_to_its_old_supplier():
    market = standard(["bakery"])
    market.act("transfer", by="MSSL", account="bakery", to="beta", date="2025-03-04")
    market.advance("2025-03-05")
    adjusted = market.act("correct-usage", by="MSSL", account="bakery", factor="0.5", day="2025-03-03")
    assert [sent.to for sent in adjusted] == [ALPHA, EMC]
    (credit,) = market.act("send-invoice", by="MSSL", to="alpha", accounts="bakery")
    assert total(credit) == sum(Decimal(row["total"]) for row in rows(credit.body)) < 0


def test_invoicing_after_a_final_bill_on_the_same_day_bills_nothing_again():
    market = standard(["bakery"])
    market.act("close-account", by="MSSL", account="bakery", date="2025-03-03 14:00")
    market.advance("2025-03-03 15:00")
    market.act("send-invoice", by="MSSL", to="alpha", accounts="bakery")
    market.advance("2025-03-05")
    assert accounts_on(market.act("send-invoice", by="MSSL", to="alpha")[0]) == []


@pytest.mark.parametrize(
    ("arguments", "why"),
    [
        ({"accounts": "bakery nobody"}, '"nobody", and there is no such account'),
        ({"accounts": " "}, "accounts is empty"),
        ({"accounts": "laundry"}, r"Alpha Power \(9300000001\) has never had Spin Laundry"),
        ({"accounts": "flat"}, "had no AMI meter among those accounts on Sun 2025-03-02"),
    ],
)
def test_a_bad_choice_of_accounts_is_refused(arguments, why):
    with pytest.raises(Refused, match=why):
        standard().act("send-usage", by="MSSL", to="alpha", **arguments)


def test_chosen_accounts_may_have_years_of_usage_up_to_a_limit():
    years = {"to": "alpha", "accounts": "bakery", "day": "2022-03-03", "until": "2025-03-02"}
    (sent,) = standard().act("send-usage", by="MSSL", compressed=False, **years)
    assert sent.body.count(",48,") == 365 * 3 + 1
    with pytest.raises(Refused, match="1096 days, and this act may cover 1000"):
        with_changes(["bakery"], {"other_meter_ids": list(range(19))}).act("send-usage", by="MSSL", **years)


def test_invoice_numbers_and_file_ids_count_from_the_markets_first_number():
    definition = replace(load_definition(*market_document("standard")), first_number=99_800_001)
    sent = Market(definition).act("send-invoice", by="MSSL", to="refinery")
    assert [(file.transaction_id, invoice(file).findtext("InvoiceNumber")) for file in sent] == [
        ("99800001", "0099800001"),
        ("99800002", "0099800002"),
    ]


def test_a_read_day_that_a_month_lacks_is_its_last_day():
    market = with_changes(["flat"], {"read_day": 31}, schedules={"srlp-usage": "day"})
    sent = market.advance("2025-06-01")
    covered = [(f"{file.at:%m-%d %H:%M}", *(days_of(rows(file.body))[at] for at in (0, -1))) for file in sent]
    assert covered == [
        ("03-31 06:00", "2025-03-03", "2025-03-30"),
        ("04-30 06:00", "2025-03-31", "2025-04-29"),
        ("05-31 06:00", "2025-04-30", "2025-05-30"),
    ]


def test_made_up_homes_are_read_on_their_own_days():
    population = {"size": 6, "suppliers": {"alpha": 1}, "ami_homes": 0}
    market = Market.load(market_file([], schedules={"srlp-usage": "month"}) | {"population": population})
    market.advance("2025-03-31 12:00")
    sent = market.advance("2025-04-30")
    homes = [home for home in map(market.consumer, range(9350000001, 9350000007)) if home.residential]
    read_on = {(row["meter_id"], file.at.day) for file in sent for row in rows(file.body)}
    assert read_on == {(home.meter_id, home.read_day) for home in homes} != set()


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_only_the_half_hours_that_lacked_a_price_are_charged_late(tmp_path):
    known = [f"2025-03-02,{period},100" for period in range(1, 47)]
    (tmp_path / "prices.csv").write_text("\n".join(["DATE,PERIOD,USEP", *known]), encoding="utf-8")
    usage = own_usage(tmp_path, "account", {"laundry": 1000})
    market = standard(["laundry"], prices=str(tmp_path / "prices.csv"), usage=usage)
    market.act("send-invoice", by="MSSL", to="beta")
    send_prices(market, 2, 200)
    send_prices(market, 3, 200)  # not yet billed, so not late
    (sent,) = market.act("send-invoice", by="MSSL", to="beta")
    (line,) = (row for row in rows(sent.body) if "USEP" in row["description"])
    # Two half hours of 1,000 kWh, with the loss factor of 1.016957, at 200 dollars a MWh
    assert (sent.to, line["charge"], line["usage"], line["total"]) == (
        BETA,
        "Adjustment for Late Prices",
        "2033.914",
        "406.78",
    )


def test_the_emc_acts_for_a_direct_aggregator_that_is_no_longer_a_dmp():
    market = standard(["refinery"], schedules={"invoices": "month"})
    market.act("transfer", by="MSSL", account="refinery", to="beta", date="2025-03-05")
    sent = files(market.advance("2025-04-02"), "Invoice Data")
    assert [(file.to, invoice(file).findtext("FinalBill")) for file in sent] == [
        (REFINERY, "Y"),
        (BETA, "N"),
        (EMC, "N"),
    ]


def test_an_invoice_without_the_company_number_is_read_without_a_warning():
    market = standard(["refinery"], readings={"direct-invoice-company-number": "absent"})
    _, sent = market.act("send-invoice", by="MSSL", to="refinery")
    assert (invoice(sent).find("MSSLCOREGNumber"), len(rows(sent.body))) == (None, 3)

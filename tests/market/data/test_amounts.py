"""Which days are billed to whom, and which readings add up to what."""

from dataclasses import replace
from datetime import date, time
from decimal import Decimal

import pytest

from ebtsim.market.data import usage
from ebtsim.market.data.records import DataPlan, DayReadings, Schedule
from tests.support.data_files import rows
from tests.support.data_markets import REFINERY, files, invoice
from tests.support.market import ALPHA, BAKERY, BETA, EMC, FLAT, FLEX, MILL, MSSL
from tests.support.steps import BILLING, HISTORY, Story, moment, standard

CAFE = "9301000005"
SUNDAY = date(2025, 3, 2)
ONE_AT_DAWN = DayReadings((Decimal(0),) * 12 + (Decimal("1.000"),) + (Decimal(0),) * 35, (Decimal(0),) * 48)


def market(*aliases, **data):
    kept = tuple(found for found in standard().consumers if found.alias in aliases)
    return standard(consumers=kept, data=DataPlan(**data))


def billed(message):
    root = invoice(message)
    return [
        (node.findtext("StartBillingDate")[4:], node.findtext("EndBillingDate")[4:])
        for node in root.iter("Consumer")
    ]


def kwh(message, column="active_kwh"):
    return [Decimal(row[column]) for row in rows(message.body)]


@pytest.mark.parametrize(
    ("start", "days"), [("03-01 10:00", ("0201", "0228")), ("03-31 10:00", ("0301", "0330"))]
)
def test_a_new_market_owes_an_invoice_from_the_first_of_yesterdays_month(start, days):
    [sent] = Story(replace(market("bakery"), start=moment(start))).act("send-invoice", to="alpha").messages
    assert billed(sent) == [days]


def test_a_second_final_bill_starts_where_the_first_ended():
    story = Story(market("bakery")).ask(ALPHA, BILLING, BillingOption="SB", ActionDate="20250306000000")
    story.act("close-account", account="bakery", date="2025-03-10 00:00:02")
    assert [billed(sent) for sent in files(story.advance("03-11").messages, "Invoice Data")] == [
        [("0301", "0305")],
        [("0306", "0310")],
    ]


def test_one_payers_invoice_leaves_the_other_payer_of_a_consumer_its_own_days():
    story = Story(market("mill")).act("send-invoice", to="alpha")
    [to_aggregator] = story.act("send-invoice", to="flex").messages
    assert (to_aggregator.to, billed(to_aggregator)) == (FLEX, [("0301", "0302")])


def test_a_payer_that_is_a_day_ahead_is_invoiced_from_its_own_day():
    story = Story(market("bakery", "laundry")).act("send-invoice", to="alpha").advance("03-05")
    [sent] = story.act("send-invoice", to="alpha").messages
    assert (invoice(sent).findtext("StartBillingDate"), billed(sent)) == ("20250303", [("0303", "0304")])


def test_a_dmp_that_is_its_own_aggregator_has_two_accounts():
    sent = Story(market("refinery")).act("send-invoice", to="refinery").messages
    assert [(file.to, invoice(file).findtext("BalanceBF")) for file in sent] == [(REFINERY, "0.00")] * 2


def test_a_correction_keeps_those_of_other_days():
    story = Story(market("bakery"))
    for day in ("2025-03-01", "2025-03-02"):
        story.act("correct-usage", account="bakery", factor="0", day=day)
    assert (
        sum(kwh(story.act("send-usage", to="alpha", day="2025-03-01", until="2025-03-02").messages[0])) == 0
    )


def test_each_meter_and_each_seed_has_its_own_readings():
    def read(alias, seed):
        return tuple(kwh(Story(market(alias, seed=seed)).act("send-usage", to="alpha").messages[0]))

    assert len({read("bakery", 1), read("cafe", 1), read("bakery", 2)}) == 3


def test_an_srlp_meters_day_is_spread_and_a_correction_is_no_estimate():
    story = Story(market("flat", usage={FLAT: {SUNDAY: ONE_AT_DAWN}}))
    sent = story.act("correct-usage", account="flat", factor="1").messages[0]
    assert (sum(kwh(sent)), max(kwh(sent)) < Decimal("0.1")) == (1, True)
    assert {row["read_type"] for row in rows(sent.body)} == {"A"}


def test_meters_with_the_same_readings_each_count_for_the_emc():
    def settled(*aliases):
        own = {account: {SUNDAY: ONE_AT_DAWN} for account in (BAKERY, CAFE)}
        [sent] = Story(market(*aliases, usage=own)).act("send-usage", to="emc").messages
        return sum(kwh(sent, "energy_mwh"))

    assert settled("bakery", "cafe") == 2 * settled("bakery") > 0


def test_the_emc_gets_a_direct_aggregators_correction_as_an_aggregator():
    consumer = standard().consumer(BAKERY)._replace(dra=EMC, load_facility="DIRECT-1")
    story = Story(standard(consumers=(consumer,))).act("correct-usage", account="bakery", factor="1")
    assert [sent.type for sent in story.messages if sent.to == EMC] == [
        "MDA Adjusted Usage Data",
        "Adjusted Usage Data",
    ]


def test_each_part_of_a_long_file_goes_to_its_own_party(monkeypatch):
    monkeypatch.setattr(usage, "METER_DAYS_IN_A_FILE", 1)
    story = Story(market("bakery", "cafe", "laundry", schedules={"usage": Schedule("day")}))
    assert [sent.to for sent in story.advance("03-04 06:00").messages] == [ALPHA, ALPHA, BETA]


def test_a_daily_file_comes_at_the_weekend_too():
    story = Story(market("bakery", schedules={"usage": Schedule("day")})).advance("03-07 12:00")
    assert [sent.at.day for sent in files(story.advance("03-10 12:00").messages, "Usage Data")] == [8, 9, 10]


@pytest.mark.parametrize("now", ["03-03 10:00", "03-04 10:00", "04-03 10:00"])
def test_history_is_packed_as_the_market_says_and_names_the_next_invoice(now):
    story = Story(market("bakery", schedules={"invoices": Schedule("month", 3, time(18))})).advance(now)
    _, sent = story.ask(ALPHA, HISTORY).messages
    assert "<NextInvoiceDate>20250403180000<" in sent.body
    assert "<Compressed>Y<" in sent.body


def test_a_correction_adjusts_the_supplier_though_the_aggregator_is_not_yet_billed():
    story = Story(standard(consumers=(standard().consumer(MILL)._replace(supplier=MSSL),)))
    story.act("transfer", account="mill", to="beta", date="2025-03-04").advance("03-05")
    story.act("send-invoice", to="beta").act(
        "correct-usage", account="mill", factor="2", day="2025-03-03", until="2025-03-04"
    )
    [sent] = story.act("send-invoice", to="beta").messages
    assert Decimal(invoice(sent).findtext("RetailerTotalPayable")) > 0

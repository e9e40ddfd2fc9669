"""A market that an earlier release stored runs on, as it did, without the rows and keys that came later."""

from dataclasses import replace

import pytest

from ebtsim import Market
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.upgrading import completed
from tests.support.market import ALPHA, BAKERY, BETA, EMC, FLEX, body
from tests.support.steps import NEW_DATE, NON_MARKET, Story, format_1, standard

SHIPPED = Rulebook.load()
SWITCHES = [row for row in SHIPPED.tables["readings"] if "values" in row]


def stored_rows(table):
    return {row["id"]: row for row in format_1().rules[table]}


def without(table, row_id):
    rows = [row for row in format_1().rules[table] if row["id"] != row_id]
    return replace(format_1(), rules=format_1().rules | {table: rows})


def assert_a_transfer_completes(definition):
    market = Market(definition)
    reply, notice = market.receive(BETA, "Consumer Transfer", body())
    assert (reply.reasons, notice.to, notice.type) == ([], ALPHA, "Change Pending")
    market.receive(ALPHA, "Transaction Acknowledgement", body("Transaction Acknowledgement"))
    market.advance("2025-03-21")
    assert market.consumer(BAKERY).supplier == BETA


@pytest.mark.parametrize("switch", SWITCHES, ids=lambda row: row["id"])
def test_each_switch_has_its_old_value_in_a_format_1_market(switch):
    had = stored_rows("readings").get(switch["id"], {}).get("values")
    assert had or switch.get("before") in switch["values"], "a new switch needs `before`"
    assert format_1().rulebook.values[switch["id"]] == (had[0] if had else switch["before"])
    assert_a_transfer_completes(without("readings", switch["id"]))
    for value in format_1().rulebook.readings[switch["id"]].values:
        assert_a_transfer_completes(replace(format_1(), readings={switch["id"]: value}))


@pytest.mark.parametrize("period", SHIPPED.periods)
def test_a_market_runs_without_a_period(period):
    assert_a_transfer_completes(without("periods", period))


@pytest.mark.parametrize("table", ["validations", "conflicts", "notices", "terminations", "charges", "rates"])
def test_each_new_row_that_can_change_a_result_says_how_it_was_before(table):
    new = [row for row in SHIPPED.tables[table] if row["id"] not in stored_rows(table)]
    assert [row["id"] for row in new if "before" not in row] == []


def test_a_format_1_market_keeps_the_verdicts_that_have_since_been_corrected():
    story = Story(replace(standard(), rules=format_1().rules))
    story.ask(BETA, NON_MARKET, "florist", ActionDate="20250410000000")
    assert story.answer(BETA, NEW_DATE, ActionDate="20250310000000").step.reasons == []
    assert story.act("meter-ready", transaction=story.last_id).step.reasons == []

    story.ask(EMC, BillingOption="SB")
    assert [len(story.answer(ALPHA, **{name: ""}).messages) for name in ("UserId", "SendingPartyType")] == [
        1,
        0,
    ]
    story.answer(ALPHA).act("close-account", account="mill", date="2025-03-21").advance("03-21")
    assert (story.consumer("bakery").supplier, BAKERY in story.core.participants) == (EMC, False)
    assert story.consumer("mill").dra == FLEX


def test_a_format_1_market_answers_a_new_date_for_an_unknown_demand_response_request():
    story = Story(replace(standard(), rules=format_1().rules)).answer(FLEX, NEW_DATE, TransactionId="x")
    assert [reason.rule for reason in story.step.reasons] == ["new-dr-date-known"]


def test_a_format_1_market_takes_the_arguments_that_narrow_an_act():
    story = Story(replace(standard(), rules=format_1().rules))
    [invoice] = story.act("send-invoice", to="alpha", accounts="bakery").messages
    assert invoice.account == BAKERY
    assert story.act("correct-usage", account="bakery", factor="2", meter=f"M{BAKERY}").rules == []


def test_a_stored_act_gains_a_new_argument_that_narrows_it():
    old, shipped = ({"acts": [{"id": "a", "narrowed_by": names}]} for names in (["meter"], ["meter", "to"]))
    assert completed(old, shipped) == shipped


def test_a_stored_market_keeps_what_it_has_and_takes_the_rest():
    old = {"rules": [{"id": "own"}, {"id": "a", "days": "1"}, {"id": "z"}]}
    shipped = {
        "rules": [
            {"id": "a", "days": "2", "text": "new", "timing": "new", "before": {"timing": "old"}},
            {"id": "b", "enabled": "true", "before": {"enabled": "false"}},
            {"id": "c", "before": "absent"},
            {"id": "z"},
        ],
        "readings": [{"id": "switch", "values": ["new", "old"], "before": "old"}],
    }

    found = completed(old, shipped)

    own, a, b, z = found["rules"]
    assert (own["id"], z["id"], b["enabled"]) == ("own", "z", "false")
    assert (a["days"], a["text"], a["timing"]) == ("1", "new", "old")
    assert found["readings"][0]["values"] == ["old", "new"]
    assert completed(shipped, shipped) == shipped

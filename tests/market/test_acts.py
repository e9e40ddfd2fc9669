"""How an act is called, and the ids that it gets."""

import pytest

from ebtsim.market import Act, Facility, Participant, Refused, SkipNumbers
from tests.support.market import ALPHA, BAKERY, BETA, FLEX, MSSL
from tests.support.steps import Story, assert_says, moment, standard

APRIL = {"account": "bakery", "date": "2025-04-01"}


@pytest.mark.parametrize(
    ("name", "by", "arguments", "clause", "words"),
    [
        ("reconect", "MSSL", {}, "7.1, 9.2", 'no act "reconect". Did you mean "reconnect"?'),
        ("x" * 101, "MSSL", {}, "7.1, 9.2", f'no act "{"x" * 100}".'),
        ("close-account", "EMC", APRIL, "7.1.2", "is done by MSSL or consumer"),
        ("create-dra", "EMC", {"id": "1"}, "9.2", 'takes dra, name, and not "id"'),
        ("close-account", "MSSL", APRIL | {"date": " "}, "7.1.2", "needs the argument date"),
        ("close-account", "MSSL", {"account": "bakery"}, "7.1.2", "needs the argument date"),
        ("close-account", "MSSL", APRIL | {"date": "2050-01-01"}, "7.1.2", "2050-01-01 is outside"),
        ("close-account", "MSSL", APRIL | {"date": "1925-12-31"}, "7.1.2", "1925-12-31 is outside"),
        ("send-invoice", "MSSL", {"to": "emc"}, "3.7.1, 9.3.4", "The EMC has no account to invoice"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_act_that_is_badly_called_changes_nothing(name, by, arguments, clause, words):
    step = Story().act(name, by, **arguments).step
    [reason] = step.reasons
    assert (reason.rule, reason.clause, reason.field, reason.value) == ("act-form", clause, "act", name)
    assert_says(reason.text, words)
    assert (step.changes, step.messages) == ([], [])


@pytest.mark.parametrize(("day", "rules"), [("2049-12-31", []), ("1926-01-01", ["act-date-future"])])
def test_a_date_within_the_calendar_meets_the_usual_rules(day, rules):
    assert [
        found.rule for found in Story().act("close-account", **APRIL | {"date": day}).step.reasons
    ] == rules


def test_a_refusal_gives_every_reason():
    step = Story().act("disconnect", account="flat", date="2025-03-01").step
    assert (step.transaction_id, step.account) == ("", "9301000001")
    assert_says(
        str(Refused(step.reasons)),
        "(non-residential-only, section 7.1.4) Sat",
        "(act-date-future, section 7.1.4)",
    )


@pytest.mark.parametrize(
    ("number", "serial"), [(7, "000007"), (999_999, "999999"), (1_000_000, "A00000"), (1_000_071, "A0001Z")]
)
def test_an_act_has_an_id_of_the_mssls(number, serial):
    story = Story(standard(first_number=number)).act("close-account", **APRIL)
    assert (story.step.transaction_id, story.transaction.id) == (f"{MSSL}:{serial}",) * 2


def test_an_id_that_a_message_has_used_is_passed_over():
    story = Story().ask(MSSL)
    assert (story.last_id, story.act("close-account", **APRIL).last_id) == (
        f"{MSSL}:000001",
        f"{MSSL}:000002",
    )


@pytest.mark.parametrize(
    ("listed", "prefix"), [([Participant("9300000077", "MSSL", "M")], "9300000077"), ([], MSSL)]
)
def test_the_id_begins_with_that_of_the_markets_own_mssl(listed, prefix):
    others = [found for found in standard().participants if found.type != "MSSL"]
    story = Story(standard(participants=(*others, *listed))).act("close-account", **APRIL)
    assert story.last_id == f"{prefix}:000001"


@pytest.mark.parametrize(("to", "billing"), [("mssl", "SB"), ("emc", "SB"), ("beta", "RCB"), ("ebs", "RCB")])
def test_a_transfer_by_an_act_gets_the_billing_option_that_its_direction_needs(to, billing):
    story = Story().act("transfer", to=to, **APRIL).advance("04-01")
    assert story.consumer("bakery").billing == billing


def test_a_transfer_from_the_regulated_tariff_keeps_the_meter_option():
    story = Story().act("transfer", to="beta", **APRIL | {"account": "florist"})
    assert (story.transaction.kind, story.transaction.details) == (
        "non-market-transfer",
        {"BillingOption": "RCB", "MeterOption": "SRLP", "EBSAccountNumber": "8901000015"},
    )
    assert story.advance("04-01").consumer("florist").supplier == BETA


def test_the_time_of_an_act_is_never_rounded():
    story = Story(standard({"half-hour": "round-up"})).act(
        "close-account", account=BAKERY, date="2025-04-01 09:10"
    )
    assert story.transaction.action_date == moment("04-01 09:10")


@pytest.mark.parametrize(("given", "name"), [({}, "9300000050"), ({"name": "n" * 101}, "n" * 100)])
def test_a_new_aggregator_and_its_facility(given, name):
    story = Story().act("create-dra", "EMC", dra="9300000050", **given)
    story.act("create-facility", "EMC", facility="F" * 30, dra="9300000050")
    assert story.core.participants["9300000050"] == Participant("9300000050", "DRA", name)
    assert story.core.facilities["F" * 30] == Facility("F" * 30, "9300000050")


def test_an_aggregator_that_closes_is_the_current_party_of_its_closure():
    closure = Story().act("close-dra", "EMC", dra="flex", date="2025-04-01").transaction
    assert (closure.current, closure.current_side, closure.new, closure.new_side) == (FLEX, "DRA", None, None)


@pytest.mark.parametrize(
    ("to", "closes", "disconnection"),
    [("2025-04-03", "04-03", "pending"), ("2025-03-20", "03-20", "terminated")],
)
def test_a_closure_that_is_moved_meets_the_conflict_rules(to, closes, disconnection):
    story = Story()
    closure = story.act("close-account", **APRIL).last_id
    story.act("disconnect", account="bakery", date="2025-03-25")
    story.apply(Act("move-closure", "MSSL", {"transaction": closure, "date": to}))
    assert story.core.transactions[closure].action_date == moment(f"{closes} 00:00:01")
    assert story.transaction.outcome == disconnection


def test_a_closure_is_not_moved_ahead_of_what_can_no_longer_be_cancelled():
    story = Story()
    closure = story.act("close-account", **APRIL).last_id
    story.act("disconnect", account="bakery", date="2025-03-05")
    step = story.act("move-closure", transaction=closure, date="2025-03-04").step
    assert ([reason.rule for reason in step.reasons], step.changes) == (["too-late-to-displace"], [])


def test_the_supplier_is_told_when_a_closure_by_an_act_is_moved():
    story = Story().act("close-account", **APRIL)
    [notice] = story.act("move-closure", transaction=story.last_id, date="2025-04-03 09:30").messages
    assert (notice.to, notice.type) == (ALPHA, "Change Pending")
    assert "<ActionDate>20250403093000<" in notice.body


def test_the_emc_may_cancel_its_own_act_up_to_the_last_moment():
    story = Story().act("close-facility", "EMC", facility="FLEX-1", date="2025-03-04")
    assert story.act("terminate", "EMC", transaction=story.last_id).transaction.outcome == "terminated"


@pytest.mark.parametrize(
    ("name", "arguments", "rules"),
    [
        ("reconect", {}, ["act-form"]),
        ("reconnect", {"account": "bakery"}, ["electricity-disconnected"]),
        ("reconnect", {"account": "seasonal"}, []),
        ("close-account", APRIL | {"date": "2025-04-02"}, ["closure-after-closure"]),
        ("move-closure", {"transaction": f"{MSSL}:000001", "date": "2025-03-04"}, ["too-late-to-displace"]),
    ],
)
def test_a_dry_run_gives_an_acts_reasons_and_changes_nothing(name, arguments, rules):
    story = Story().act("close-account", **APRIL).act("disconnect", account="bakery", date="2025-03-05")
    before = {name: dict(table) for name, table in story.core.tables.items()}
    foreseen = story.core.reasons_against(Act(name, "MSSL", arguments))
    assert (story.core.tables, [reason.rule for reason in foreseen]) == (before, rules)
    assert story.act(name, **arguments).step.reasons == foreseen


def test_numbers_that_an_earlier_market_used_are_skipped():
    story = Story().apply(SkipNumbers(41)).act("close-account", **APRIL)
    assert (story.last_id, story.core.last_number) == (f"{MSSL}:000042", 42)


def test_what_a_transaction_changes_is_known_before_it_does():
    story = Story().act("close-account", **APRIL)
    assert story.core.changes_of(story.transaction) == {
        "status": "inactive",
        "dra": None,
        "load_facility": None,
    }
    story.act("close-facility", "EMC", facility="FLEX-1", date="2025-04-01")
    assert story.core.changes_of(story.transaction) == {}

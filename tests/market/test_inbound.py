"""What is checked before any business rule: the headers, the XML, the values and the form of the id."""

import pytest
from lxml import etree

from ebtsim.market import Receive
from tests.support.market import ALPHA, BAKERY, BETA, EMC, FLAT, batch, body
from tests.support.steps import CLOSURE, MASS, PRICES, TERMINATION, TRANSFER, Story, assert_says, standard

ILL_FORMED, MANDATORY, UNRECOGNISED = (
    "ILL-FORMED MESSAGE",
    "FAILED MANDATORY VALIDATION",
    "UNRECOGNISED VALUE",
)
FIRST = f"{BETA}:000001"


def errors(message):
    found = etree.fromstring(message.body.encode()).findall("ValidationErrors")
    return [tuple(element.text or "" for element in error) for error in found]


# fmt: off
FAULTS = [
    ("", TRANSFER, body(), (MANDATORY, "SendingPartyId", ""), "4.3.1", "who sent this message."),
    (BETA, " ", body(), (MANDATORY, "X-JMS-TYPE", ""), "4", "The header X-JMS-TYPE is missing"),
    (BETA, "Consumer transfer", body(), (UNRECOGNISED, "X-JMS-TYPE", "Consumer transfer"), "4",
     'Did you mean "Consumer Transfer"?'),
    (BETA, "x" * 201, body(), (UNRECOGNISED, "X-JMS-TYPE", "x" * 200), "4", f'"{"x" * 64}" is not a type'),
    (BETA, TRANSFER, body()[:-1], (ILL_FORMED, "", ""), "4.2", "not well-formed XML"),
    (BETA, TRANSFER, body(UserId=None), (ILL_FORMED, "UserId", ""), "4.3.1", "UserId is missing"),
    (BETA, TRANSFER, body(UserId="", BillingOption="?"), (MANDATORY, "UserId", ""), "4.3.1", "must hold a value"),
    (BETA, TERMINATION, body(TERMINATION, SendingPartyType="se"), (UNRECOGNISED, "SendingPartyType", "se"), "4.4.8",
     "SE or CE"),
    (ALPHA, TRANSFER, body(), (UNRECOGNISED, "TransactionId", FIRST), "4.1", f"such as {ALPHA}:000001"),
    (ALPHA, MASS, batch(FIRST, [body()]), (UNRECOGNISED, "HeaderTransactionId", FIRST), "4.1", "six capitals"),
    (BETA, MASS, batch(FIRST, [body()], "one"), (UNRECOGNISED, "RecordCount", "one"), "4.10.1", "must be digits"),
]
# fmt: on


@pytest.mark.parametrize(
    ("sender", "type", "sent", "error", "clause", "words"), FAULTS, ids=range(len(FAULTS))
)
def test_only_the_first_stage_that_fails_is_reported(sender, type, sent, error, clause, words):
    [reply] = Story().send(sender, type, sent).messages
    assert (reply.to, reply.transaction_id, errors(reply)) == (sender, FIRST, [error])
    assert reply.reasons[0].clause == clause
    assert_says(reply.reasons[0].text, words)


@pytest.mark.parametrize(("type", "sent"), [(TRANSFER, body(UserId="")), (MASS, batch(FIRST, [body()], " "))])
def test_a_missing_sender_is_reported_beside_an_empty_element(type, sent):
    [reply] = Story().send("", type, sent).messages
    assert [code for code, _, _ in errors(reply)] == [MANDATORY, MANDATORY]


@pytest.mark.parametrize(("reading", "rules"), [("used", ["transaction-id-unique"]), ("free", [])])
def test_the_id_of_a_rejected_request_is_used_up_or_free(reading, rules):
    story = Story(standard({"rejected-id": reading})).ask(BETA, Postcode="0").ask(BETA, TransactionId=FIRST)
    assert [reason.rule for reason in story.step.reasons] == rules


def test_an_id_that_is_too_long_is_one_fault_and_is_echoed_in_part():
    [reply] = Story().ask(BETA, TransactionId="9" * 65).messages
    assert (reply.transaction_id, [reason.rule for reason in reply.reasons]) == ("9" * 64, ["field-length"])


@pytest.mark.parametrize(
    ("sender", "type", "transaction_id", "rules"),
    [
        (BETA, TRANSFER, f"{BETA}:AZ09AZ", []),
        (BETA, TRANSFER, f"{BETA}:az09az", ["transaction-id-form"]),
        (BETA, TRANSFER, f"{BETA}:00001", ["transaction-id-form"]),
        (BETA[:9], TRANSFER, FIRST, ["transaction-id-form"]),
        (EMC, PRICES, "EMC000001", []),
        (EMC, PRICES, f"{EMC}:000001", []),
        (EMC, TRANSFER, "EMC000001", ["transaction-id-form"]),
        (ALPHA, PRICES, "EMC000001", ["transaction-id-form"]),
        ("9309999999", PRICES, "EMC000001", ["transaction-id-form"]),
    ],
)
def test_the_form_of_a_new_id(sender, type, transaction_id, rules):
    story = Story().ask(sender, type, TransactionId=transaction_id)
    assert [reason.rule for reason in story.step.reasons] == rules
    assert (transaction_id in story.core.transactions) == (not rules)


def test_a_rejected_request_is_remembered_with_its_sender_and_account():
    story = Story().ask(BETA, Postcode="0")
    kept = story.transaction
    assert (kept.id, kept.kind, kept.sender, kept.account) == (FIRST, "transfer", BETA, BAKERY)
    assert (kept.state, kept.outcome, kept.received) == ("rejected", "rejected", story.core.now)


def test_a_step_and_its_messages_name_the_transaction_and_the_account():
    story = Story().ask(BETA)
    assert {(found.transaction_id, found.account) for found in [story.step, *story.messages]} == {
        (FIRST, BAKERY)
    }
    story.answer(BETA, TERMINATION, AccountNumber=FLAT)
    assert {(found.transaction_id, found.account) for found in [story.step, *story.messages]} == {
        (FIRST, BAKERY)
    }


def test_each_item_of_a_batch_is_answered_under_its_own_id():
    items = [body(TransactionId=f"{BETA}:000002", UserId=""), body(TransactionId="9" * 65), body()]
    story = Story().send(BETA, MASS, batch(f"{BETA}:00000H", items))
    assert [(sent.to, sent.transaction_id, sent.account, len(sent.reasons)) for sent in story.messages] == [
        (BETA, f"{BETA}:000002", BAKERY, 1),
        (BETA, "9" * 64, BAKERY, 1),
        (BETA, FIRST, BAKERY, 0),
        (ALPHA, FIRST, BAKERY, 0),
    ]
    assert [reason.rule for reason in story.step.reasons] == ["mandatory", "field-length"]


def test_the_same_invalid_acknowledgement_is_answered_once_for_each_sender_and_id():
    story = Story()
    sent = [(ALPHA, "1"), (ALPHA, "1"), (ALPHA, "2"), (BETA, "1"), (BETA, "1")]
    replies = [len(story.answer(sender, TransactionId=about).messages) for sender, about in sent]
    assert replies == [1, 0, 1, 1, 0]
    assert [reason.rule for reason in story.step.reasons] == ["acknowledgement-awaited"]


@pytest.mark.parametrize(
    ("sender", "type", "sent"),
    [
        (BETA, TRANSFER, body()),
        (BETA, TRANSFER, body(Postcode="0", ActionDate="20260101000000")),
        (BETA, TRANSFER, body(AccountNumber="9301000005", Postcode="058357")),
        (BETA, MASS, batch(f"{BETA}:00000H", [body(Postcode="0")])),
        (BETA, TERMINATION, body(TERMINATION)),
        (BETA, "Transfer", body()),
        ("", TRANSFER, "<"),
    ],
)
def test_a_dry_run_gives_the_reasons_of_the_real_one_and_changes_nothing(sender, type, sent):
    story = Story().ask(EMC, about="cafe", BillingOption="SB")
    before = {name: dict(table) for name, table in story.core.tables.items()}
    foreseen = story.core.reasons_against(Receive(sender, type, sent))
    assert story.core.tables == before
    assert foreseen == story.send(sender, type, sent).step.reasons


@pytest.mark.parametrize("reading", ["reject", "round-up"])
@pytest.mark.parametrize("written", ["99991231235959", "00010101000000"])
@pytest.mark.parametrize(("sender", "type", "about"), [(BETA, TRANSFER, "flat"), (ALPHA, CLOSURE, "bakery")])
def test_the_first_and_last_dates_that_can_be_written_are_judged_as_dates(
    sender, type, about, written, reading
):
    step = Story(standard({"half-hour": reading})).ask(sender, type, about, ActionDate=written).step
    assert {reason.code for reason in step.reasons} == {"FAILED BUSINESS VALIDATION"}
    assert any(("too late" if written[0] == "9" else "too early") in reason.text for reason in step.reasons)


def test_a_batch_with_an_item_is_not_empty():
    story = Story(standard({"reject-empty-batch": "yes"}))
    assert story.send(BETA, MASS, batch(f"{BETA}:00000H", [body()])).rules == []

import re
from datetime import UTC, date, datetime, timedelta, timezone

import pytest
from freezegun import freeze_time

import ebtsim
from ebtsim import Market, Refused
from tests.support.market import ALPHA, BAKERY, BETA, FLAT, MSSL, body, notices, request, rules
from tests.support.steps import ACKNOWLEDGEMENT, TRANSFER

FIRST = f"{BETA}:000001"
SGT = timezone(timedelta(hours=8))
BARE = {"participants": [{"id": MSSL, "type": "MSSL"}]}


def test_a_transfer_from_request_to_completion():
    market = Market.load()
    reply, pending = market.receive(BETA, TRANSFER, body(ActionDate="20250312153000"))
    assert (reply.to, reply.type, reply.at.isoformat()) == (
        BETA,
        "Validation Acknowledgement",
        "2025-03-03T10:00:00+08:00",
    )
    assert re.findall(r"<(\w+)>([^<\n]+)<", reply.body) == [
        ("TransactionId", FIRST),
        ("Result", "pass"),
    ]
    assert (pending.to, pending.type, pending.transaction_id) == (ALPHA, "Change Pending", FIRST)
    assert re.findall(r">([^<\n]+)<", pending.body) == [
        FIRST,
        BAKERY,
        BETA,
        "Consumer Transfer",
        "20250312000001",
    ]

    assert market.receive(ALPHA, ACKNOWLEDGEMENT, body(ACKNOWLEDGEMENT)) == []
    assert market.advance(datetime(2025, 3, 12)) == []
    assert market.consumer(BAKERY).supplier == ALPHA
    out = market.advance(to=date(2025, 3, 12))
    assert notices(out) == [(BETA, "Change Complete")]
    assert out[-1].at == market.now == datetime(2025, 3, 12, 0, 0, 1, tzinfo=SGT)
    assert market.consumer("bakery").supplier == BETA

    transfer = market.transaction(FIRST)
    assert (transfer.kind, transfer.outcome, transfer.action_date) == (
        "transfer",
        "completed",
        market.now,
    )
    market.receive(BETA, ACKNOWLEDGEMENT, body(ACKNOWLEDGEMENT))
    assert (transfer.state, market.transaction(FIRST).state) == (
        "awaiting-final-acknowledgement",
        "completed",
    )


def test_a_rejection_keeps_its_explanation_out_of_the_body():
    market = Market.load()
    [reply] = market.receive(
        BETA, TRANSFER, request(market.consumer(FLAT), BETA, ActionDate="20250307000000")
    )
    [reason] = reply.reasons
    assert (reason.rule, reason.clause) == ("transfer-lead-srlp", "3.1")
    assert "The earliest date is Tue 2025-03-11." in reason.text
    assert "srlp-lead" in reason.text
    values = re.findall(r">([^<\n]+)<", reply.body)
    assert values == [FIRST, "fail", "FAILED BUSINESS VALIDATION", "ActionDate", "20250307000000"]
    assert market.transaction(FIRST).outcome == "rejected"


@pytest.mark.parametrize(
    ("sender", "type", "sent", "rule"),
    [
        (BETA, "Consumer Transfer", None, "well-formed"),
        (BETA, "Consumer Transfer", b"\x00\xff", "well-formed"),
        (BETA, None, body(), "mandatory"),
        (None, "Consumer Transfer", body(), "mandatory"),
        (BETA, "Change Pending", body(), "message-type"),
        (BETA, "\x00\ud800" * 999, body(), "message-type"),
        ("nobody\x00", "Consumer Transfer", body(), "transaction-id-form"),
    ],
    ids=lambda value: ascii(value)[:12],
)
def test_bad_input_gets_a_failure_and_never_raises(sender, type, sent, rule):
    out = Market.load().receive(sender, type, sent)
    assert rules(out) == [rule]
    assert "<Result>fail</Result>" in out[0].body.encode().decode()


def test_a_client_that_acknowledges_everything_comes_to_rest():
    for readings in ({}, {"reply-type": "acknowledge"}):
        for type in ("Transaction Acknowledgement", "Transaction Acknowledgment"):
            market = Market.load(readings=readings)
            inbox = market.receive(BETA, TRANSFER, body())
            inbox += market.receive(BETA, TRANSFER, body(TransactionId=f"{BETA}:000002", Postcode="0"))
            for _ in range(20):
                if inbox:
                    message = inbox.pop(0)
                    sent = body("Transaction Acknowledgement", TransactionId=message.transaction_id)
                    inbox += market.receive(message.to, type, sent)
            assert inbox == []


def test_with_no_clock_a_market_starts_now_in_singapore():
    with freeze_time(datetime(2025, 3, 3, 16, 30, tzinfo=UTC)):
        assert Market.load(BARE).now.isoformat() == "2025-03-04T00:30:00+08:00"


def test_a_time_in_another_zone_is_the_same_instant():
    market = Market.load()
    market.advance(datetime(2025, 3, 3, 16, 30, tzinfo=UTC))
    assert market.now.isoformat() == "2025-03-04T00:30:00+08:00"


@pytest.mark.parametrize(
    ("to", "words"), [(date(2025, 3, 3), "never goes back"), (date(2050, 1, 1), "ends on 2049-12-31")]
)
def test_the_clock_refuses(to, words):
    market = Market.load()
    with pytest.raises(Refused, match=words):
        market.advance(to)
    assert market.now == datetime(2025, 3, 3, 10, tzinfo=SGT)


def test_estimated_holidays_warn_at_the_start_and_when_requests_can_first_reach_them():
    with pytest.warns(UserWarning, match="holidays of 2045 are estimates"):
        market = Market.load(BARE | {"clock": "2045-06-01"})
    with pytest.warns(UserWarning, match="holidays of 2046 are estimates") as caught:
        market.advance(date(2045, 10, 2))
        assert not caught.list
        market.advance(date(2045, 10, 3))
        market.advance(date(2045, 10, 4))
    assert len(caught) == 1


def test_an_act_gives_its_messages_and_its_id():
    market = Market.load()
    out = market.act("close-account", by="MSSL", account=BAKERY, date=datetime(2025, 4, 1, 9))
    assert notices(out) == [(ALPHA, "Change Pending")]
    assert out.transaction_id == f"{MSSL}:000001"
    assert market.transaction(out.transaction_id).action_date == datetime(2025, 4, 1, 9, tzinfo=SGT)
    with pytest.raises(Refused) as refusal:
        market.act("close-account", by="consumer", account=BAKERY, date=date(2025, 4, 2))
    assert [reason.rule for reason in refusal.value.reasons] == ["closure-after-closure"]


@pytest.mark.parametrize(
    ("act", "arguments", "words"),
    [
        ("close-acount", {"by": "MSSL"}, 'Did you mean "close-account"?'),
        ("disconnect-involuntary", {"by": "consumer"}, "is done by MSSL"),
        ("reconnect", {"by": "MSSL"}, "needs the argument account"),
        ("reconnect", {"by": "MSSL", "account": BAKERY, "when": 1}, 'and not "when"'),
        ("disconnect", {"by": "MSSL", "account": BAKERY, "date": "2025-02-30"}, "2025-02-30"),
        (
            "disconnect",
            {"by": "MSSL", "account": BAKERY, "date": date(2999, 1, 1)},
            "outside this market's calendar",
        ),
    ],
)
def test_a_badly_called_act_says_how_to_call_it(act, arguments, words):
    with pytest.raises(Refused) as refusal:
        Market.load().act(act, **arguments)
    assert words in str(refusal.value)


def test_unknown_names_raise():
    market = Market.load()
    with pytest.raises(KeyError, match="no account 1"):
        market.consumer("1")
    with pytest.raises(KeyError, match="no transaction 1"):
        market.transaction("1")
    assert not hasattr(ebtsim, "Core")


def test_ids_may_be_numbers():
    market = Market.load()
    reply, _ = market.receive(int(BETA), "Consumer Transfer", body())
    assert (reply.to, reply.reasons) == (BETA, [])
    assert market.consumer(int(BAKERY)).account == BAKERY


def test_the_mssl_and_ebs_are_named_by_their_types():
    ebs = "9300000009"
    consumer = {"account": BAKERY, "name": "Shop", "postcode": "238801", "supplier": "MSSL"}
    market = Market.load(
        {
            "clock": "2025-03-03",
            "participants": [{"id": MSSL, "type": "MSSL"}, {"id": ebs, "type": "EBS"}],
            "consumers": [consumer],
        }
    )
    assert market.consumer(BAKERY).supplier == MSSL
    market.act(act="transfer", by="MSSL", account=BAKERY, to="EBS", date=date(2025, 3, 5))
    market.advance(date(2025, 3, 5))
    assert market.consumer(BAKERY).supplier == ebs


def test_a_reading_of_yes_may_be_given_as_true():
    market = Market.load(readings={"pending-after-new-date": True, "cancel-window": 2})
    assert market._core.readings["pending-after-new-date"] == "yes"


def test_changing_a_transaction_that_was_handed_out_does_not_change_the_market():
    market = Market.load()
    market.receive(BETA, "Consumer Transfer", body())
    market.receive(ALPHA, "Transaction Acknowledgement", body("Transaction Acknowledgement"))
    handed_out = market.transaction(f"{BETA}:000001")
    handed_out.new, handed_out.details["BillingOption"] = ALPHA, "SB"

    market.advance("2025-03-21")

    assert (market.consumer(BAKERY).supplier, market.consumer(BAKERY).billing) == (BETA, "RCB")

"""The clock, timers, roll-back, and what can be read from a market. Mon 31 March 2025 is a holiday."""

from copy import deepcopy
from datetime import date

import pytest

from ebtsim.market import Advance, Backlog, Core, Refused, Remind, serialization
from ebtsim.market.cancellation import last_day_to_cancel
from ebtsim.market.records import Awaited
from tests.support.market import ALPHA, BAKERY, BETA, EBS, FLAT, FLEX, PEAK
from tests.support.steps import (
    ACKNOWLEDGEMENT,
    CLOSURE,
    DR,
    HISTORY,
    METER,
    NEW_DATE,
    NON_MARKET,
    TERMINATION,
    TRANSFER,
    Story,
    assert_says,
    moment,
)


def days(month, *numbers):
    return [date(2025, month, number) for number in numbers]


def test_a_step_says_what_caused_it_and_when():
    story = Story()
    assert (story.step.at, story.step.input) == (moment("03-03 10:00"), Advance(moment("03-03 10:00")))
    assert story.apply(Backlog(ALPHA, True)).step.input == Backlog(ALPHA, True)
    due, move = story.ask(BETA).answer(ALPHA).advance("03-21 08:00").steps
    assert (due.at, due.input, due.transaction_id, due.account) == (
        moment("03-21"),
        None,
        story.last_id,
        BAKERY,
    )
    assert (move.at, move.input) == (moment("03-21 08:00"), Advance(moment("03-21 08:00")))


@pytest.mark.parametrize(
    ("to", "rule", "words"),
    [
        (moment("03-03 09:59:59"), "clock-forwards", "It stands at Mon 2025-03-03 10:00"),
        (moment("01-01 00:00").replace(year=2050), "clock-limit", "ends on 2049-12-31"),
    ],
)
def test_the_clock_refuses_before_anything_falls_due(to, rule, words):
    with pytest.raises(Refused) as refusal:
        Story().core.advance(to)
    [reason] = refusal.value.reasons
    assert (reason.rule, reason.clause) == (rule, "2")
    assert_says(str(refusal.value), words, rule)


def test_the_clock_may_stand_still_or_go_to_its_last_second():
    core = Story().core
    for to in (core.now, moment("12-31 23:59:59").replace(year=2049)):
        assert [step.at for step in core.advance(to)] == [to]


def test_what_is_next_due():
    story = Story()
    assert story.core.next_due() is None
    assert story.ask(BETA).core.next_due() == moment("03-05 00:00")  # the last second of the 4th is in time
    assert story.answer(ALPHA).core.next_due() == moment("03-21")


def test_reminders_come_in_order_and_after_all_else_that_is_due():
    story = Story().ask(BETA).answer(ALPHA)
    for when, note in (("03-21", "second"), ("03-21", "third"), ("03-01", "first")):
        story.apply(Remind(moment(when), note))
    assert [(step.at, step.reminder) for step in story.advance("03-21").steps[:-1]] == [
        (moment("03-03 10:00"), "first"),
        (moment("03-21"), None),
        (moment("03-21"), "second"),
        (moment("03-21"), "third"),
    ]
    assert story.core.timers == {}


def test_a_missed_deadline_is_recorded_once():
    story = Story().ask(BETA)
    assert story.advance("03-04 23:59:59").notes == []
    [note] = story.advance("03-20").notes
    assert (note.kind, note.transaction_id, note.party) == ("missed-deadline", story.last_id, ALPHA)
    assert_says(
        note.text, f"({ALPHA}) has not sent the {ACKNOWLEDGEMENT}", "Change Pending of Mon 2025-03-03"
    )
    late = Awaited(
        ALPHA, ACKNOWLEDGEMENT, "Change Pending", moment("03-03 10:00"), moment("03-04 23:59:59"), True, True
    )
    assert (story.transaction.awaited, story.answer(ALPHA).transaction.missed) == ((late,), (late,))


def test_a_new_date_is_owed_in_two_business_days_and_the_notice_says_why():
    story = Story().ask(BETA, ActionDate="20250307000000").advance("03-07 09:00").answer(ALPHA)
    [reason] = story.messages[0].reasons
    assert (reason.rule, reason.clause) == ("recheck", "3.1")
    assert_says(reason.text, "Fri 2025-03-07 is now too near", "Mon 2025-03-10 or later", NEW_DATE)
    assert [awaited[:5] for awaited in story.transaction.awaited] == [
        (BETA, ACKNOWLEDGEMENT, "New Date Required", moment("03-07 09:00"), moment("03-10 23:59:59")),
        (BETA, NEW_DATE, "New Date Required", moment("03-07 09:00"), moment("03-11 23:59:59")),
    ]


def break_the_writing_of(type, core, monkeypatch):
    write = core.codec.write

    def failing(name, fields):
        if name == type:
            raise OSError("no room")
        return write(name, fields)

    monkeypatch.setattr(core.codec, "write", failing)


def contents(core):
    return {name: deepcopy(dict(table)) for name, table in core.tables.items()}


def test_an_input_that_raises_changes_nothing(monkeypatch):
    story = Story().ask(ALPHA, CLOSURE, ActionDate="20250401000000")
    closure, before = story.last_id, contents(story.core)
    with monkeypatch.context() as patch, pytest.raises(OSError, match="no room"):
        break_the_writing_of("Change Pending", story.core, patch)
        story.ask(BETA)  # by then it has displaced the closure
    assert contents(story.core) == before
    assert [found.id for found in story.core.pending(BAKERY)] == [closure]
    assert story.advance("04-01").consumer("bakery").status == "inactive"


def test_a_timer_that_raises_changes_nothing_and_falls_due_again(monkeypatch):
    story = Story().ask(BETA).answer(ALPHA)
    before = contents(story.core)
    with monkeypatch.context() as patch, pytest.raises(OSError, match="no room"):
        break_the_writing_of("Change Complete", story.core, patch)
        story.advance("03-22")
    assert (story.core.now, contents(story.core)) == (moment("03-03 10:00"), before)
    assert story.advance("03-22").consumer("bakery").supplier == BETA


def test_a_market_that_is_restored_carries_on():
    story, stored_records = Story(), {}
    for happening in (
        lambda: story.ask(BETA, ActionDate="20250304000000"),
        lambda: story.answer(ALPHA),
        lambda: story.advance("03-04"),
        lambda: story.ask(ALPHA, CLOSURE, "cafe", ActionDate="20250321093000"),
        lambda: story.apply(Remind(moment("03-10"), "call")),
    ):
        for step in happening().steps:
            stored_records |= {
                (table, key): serialization.dump(table, record) for table, key, record in step.changes
            }
    records = [(table, key, serialization.load(table, text)) for (table, key), text in stored_records.items()]
    definition = serialization.load("definition", serialization.dump("definition", story.core.definition))
    restored = Core.restore(definition, story.core.now, records)
    assert contents(restored) == contents(story.core)
    assert list(restored.advance(moment("03-22"))) == story.advance("03-22").steps
    assert [step.reminder for step in story.steps if step.reminder] == ["call"]


@pytest.mark.parametrize(
    ("sender", "type", "fields", "first", "last"),
    [
        (BETA, TRANSFER, {"AccountNumber": BAKERY}, days(3, 4, 5, 6), date(2025, 6, 1)),
        (BETA, TRANSFER, {"AccountNumber": FLAT}, days(3, 11, 12, 13, 14, 15, 18), date(2025, 5, 31)),
        (
            BETA,
            TRANSFER,
            {"AccountNumber": FLAT, "SelfReadOption": "X"},
            days(3, *range(11, 19)),
            date(2025, 6, 1),
        ),
        (
            ALPHA,
            TRANSFER,
            {"AccountNumber": BAKERY, "NewSupplierId": EBS},
            days(3, 4, 5, 6, 7, 10),
            date(2025, 5, 30),
        ),
        (BETA, NON_MARKET, {"MeterOption": "AMI"}, days(4, 3, 4), date(2025, 6, 1)),
        (PEAK, DR, {"RequestType": "LTF"}, days(3, 20, 21), date(2025, 6, 1)),
        (BETA, NEW_DATE, {}, days(3, 4, 5), date(2025, 6, 1)),
        (FLEX, NEW_DATE, {}, days(3, 19, 20), date(2025, 6, 1)),
    ],
)
def test_the_days_that_a_request_may_ask_for(sender, type, fields, first, last):
    allowed = Story().core.allowed_days(sender, type, fields)
    assert (allowed[: len(first)], allowed[-1]) == (first, last)


def test_a_self_read_lets_a_transfer_to_the_regulated_tariff_fall_on_a_sunday():
    fields = {"NewSupplierId": EBS, "ActionDate": "20250316000000", "SelfReadOption": "X"}
    assert Story().ask(ALPHA, about="flat", **fields).step.reasons == []


def test_an_earlier_date_for_an_ami_meter_ends_at_the_one_first_asked_for():
    story = Story().ask(BETA, NON_MARKET, "florist", ActionDate="20250410000000").advance("04-04")
    story.act("meter-ready", transaction=story.last_id)
    assert story.core.allowed_days(BETA, NEW_DATE, {"TransactionId": story.last_id}) == days(4, 8, 9, 10)


def test_a_request_with_no_date_has_no_allowed_days():
    assert Story().core.allowed_days(ALPHA, HISTORY, {"AccountNumber": BAKERY}) == []


@pytest.mark.parametrize(
    ("sender", "fields", "first"),
    [
        (BETA, {}, days(3, 11, 12, 13, 14, 15, 18)),
        (BETA, {"SelfReadOption": "X"}, days(3, 11, 12, 13, 14, 15, 16)),
        (ALPHA, {"NewSupplierId": EBS}, days(3, 11, 12, 13, 14, 17, 18)),
    ],
)
def test_the_days_that_were_allowed_count_from_the_day_of_receipt(sender, fields, first):
    story = Story().ask(sender, about="flat", **fields).advance("03-12")
    assert story.core.days_that_were_allowed(story.transaction)[:6] == first


def test_no_days_are_listed_for_an_act():
    story = Story().act("close-account", account="bakery", date="2025-04-01")
    assert story.core.days_that_were_allowed(story.transaction) == []


@pytest.mark.parametrize(
    ("kind", "action_date", "last_day"),
    [
        ("transfer", "03-21", date(2025, 3, 18)),
        ("transfer", "04-02", date(2025, 3, 27)),
        ("account-closure", "03-21 00:00", date(2025, 3, 17)),
        ("account-closure", "03-21 00:30", date(2025, 3, 18)),
        ("meter-option-change", "03-21", date(2025, 3, 20)),
    ],
)
def test_the_last_day_to_cancel(kind, action_date, last_day):
    assert last_day_to_cancel(Story().core, kind, moment(action_date)) == last_day


def told_why(story):
    notices = [sent for sent in story.messages if sent.type == "Transaction Terminated Notification"]
    assert all("<UserId>MSSL</UserId>" in notice.body for notice in notices)
    return notices[0].reasons[0]


def test_a_displaced_request_is_told_what_displaced_it():
    reason = told_why(Story().ask(ALPHA, CLOSURE, ActionDate="20250401000000").ask(BETA))
    assert (reason.rule, reason.clause) == ("transfer-after-closure", "3.1")
    assert_says(reason.text, f"the transfer that Beta Energy ({BETA}) asked for, dated Fri 2025-03-21")


def test_a_request_that_is_cancelled_names_the_user_and_no_rule():
    story = Story().ask(BETA).answer(BETA, TERMINATION, UserId="jo")
    _, notice = story.messages
    assert (notice.to, notice.reasons, "<UserId>jo</UserId>" in notice.body) == (ALPHA, [], True)
    assert story.transaction.termination[:3] == ("sender", BETA, "jo")


@pytest.mark.parametrize(("by", "party"), [("consumer", BAKERY), ("MSSL", None)])
def test_an_act_that_terminates_names_who_did(by, party):
    story = Story().ask(BETA)
    story.act("terminate", by, transaction=story.last_id)
    assert story.transaction.termination[:3] == (by, party, by)
    assert (story.step.transaction_id, story.step.account) == (f"{BETA}:000001", BAKERY)


def test_a_consumer_is_told_off_the_bus():
    [note] = Story().ask(ALPHA, NewSupplierId=EBS).answer(ALPHA, TERMINATION).notes
    assert (note.kind, note.transaction_id) == ("off-the-bus", f"{ALPHA}:000001")
    assert_says(note.text, f"(account {BAKERY}), is told")


def on_the_10th(name, /, by="MSSL", **arguments):
    return lambda story: story.act(name, by, date="2025-03-10", **arguments)


def registration(story, account="bakery"):
    return story.ask(PEAK, DR, account, RequestType="REG")


@pytest.mark.parametrize(
    ("ask", "meanwhile", "words"),
    [
        (registration, on_the_10th("close-account", account="bakery"), f"(account {BAKERY}) has closed"),
        (registration, on_the_10th("close-dra", "EMC", dra="peak"), f"({PEAK}) is no longer active"),
        (
            registration,
            on_the_10th("close-facility", "EMC", facility="PEAK-1"),
            'No load facility "PEAK-1" is open',
        ),
        (
            registration,
            on_the_10th("transfer-facility", "EMC", facility="PEAK-1", to="flex"),
            f'On Fri 2025-03-21 the load facility "PEAK-1" belongs to Flex Response ({FLEX})',
        ),
        (
            lambda story: registration(story, "condo"),
            lambda story: story.ask(ALPHA, METER, "condo", MeterOption="SRLP"),
            "no longer has the AMI meter option",
        ),
        (
            lambda story: story.ask(FLEX, DR, "mill", RequestType="LTF", LoadFacility="FLEX-2"),
            on_the_10th("close-facility", "EMC", facility="FLEX-1"),
            "no longer has the aggregator that it had",
        ),
        (
            lambda story: story.act(
                "transfer-facility", "EMC", facility="PEAK-2", to="flex", date="2025-03-21"
            ),
            on_the_10th("close-facility", "EMC", facility="PEAK-2"),
            'The load facility "PEAK-2" has closed',
        ),
    ],
)
def test_a_request_that_can_no_longer_apply_lapses(ask, meanwhile, words):
    story = ask(Story())
    lapsing = story.last_id
    assert meanwhile(story).step.reasons == []
    ended = story.advance("03-21").core.transactions[lapsing].termination
    assert ended[:5] == ("MSSL", None, "MSSL", "lapsed-request", "3.6")
    assert_says(ended.text, words)


def test_a_request_lapses_when_its_sender_has_lost_the_consumer():
    story = Story().ask(ALPHA, "Temporary Disconnection Voluntary", ActionDate="20250319090000")
    story.act("transfer", account="bakery", to="gamma", date="2025-03-19")
    assert_says(told_why(story.advance("03-20")).text, f"({ALPHA}) no longer supplies Crust & Crumb Bakery")


def test_a_step_lists_the_rows_that_decided_it():
    story = Story().ask(ALPHA, CLOSURE, ActionDate="20250401000000").ask(BETA)
    assert {
        "conflicts:transfer-after-closure:earlier",
        "lifecycles:terminate",
        "notices:pending-transfer",
    } < set(story.step.reached)
    assert [tag.split(":")[0] for tag in story.step.reached].count("terminations") == 1
    assert story.ask(BETA, Postcode="0").step.reached == ["validations:postcode-matches"]


def test_a_timer_that_is_abandoned_no_longer_holds_the_clock():
    story = Story().ask(BETA).answer(ALPHA)
    due = story.core.first_due()
    assert (due.at, due.key) == (moment("03-21"), story.last_id)
    story.core.abandon(due)
    story.core.index()
    assert story.advance("03-22").consumer("bakery").supplier == ALPHA

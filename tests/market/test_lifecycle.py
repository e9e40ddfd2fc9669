"""What falls due in which order, and what is still owed afterwards."""

import pytest

from ebtsim.market import Remind
from ebtsim.market.data.records import DataPlan, Schedule
from ebtsim.market.state import RECORD_TYPES
from tests.support.market import ALPHA, BAKERY, BETA, EMC, FLEX, MILL, PEAK, PLANT
from tests.support.steps import (
    ACKNOWLEDGEMENT,
    CLOSURE,
    DISCONNECTION,
    DR,
    NEW_DATE,
    OBJECTION,
    TERMINATION,
    Story,
    moment,
    standard,
)


def owed(story):
    return [(awaited.party, awaited.notice, awaited.holds_up) for awaited in story.transaction.awaited]


def test_requests_that_fall_due_together_go_in_the_order_of_acceptance():
    story = (
        Story().ask(BETA, TransactionId=f"{BETA}:00000Z").answer(ALPHA).ask(BETA, about="cafe").answer(ALPHA)
    )
    assert [step.transaction_id[-1] for step in story.advance("03-21").steps[:-1]] == ["Z", "2"]


def test_within_a_second_requests_go_before_facility_events_then_files_then_reminders():
    schedule = Schedule("month", 21, moment("03-21").time())
    story = Story(
        standard(consumers=(standard().consumer(MILL),), data=DataPlan(schedules={"usage": schedule}))
    )
    story.advance("03-22").apply(Remind(moment("05-21"), "last"))
    event = story.act("close-facility", "EMC", facility="FLEX-1", date="2025-05-21").last_id
    request = story.ask(BETA, about=MILL, ActionDate="20250521000000").answer(ALPHA).last_id
    steps = story.advance("05-20").advance("05-21").steps[:-1]
    assert [step.reminder or step.transaction_id or step.messages[0].type for step in steps] == [
        *(request, event, "Usage Data", "last")
    ]


def test_reminders_for_one_second_keep_their_order_past_nine():
    story = Story()
    for number in range(12):
        story.apply(Remind(moment("03-04"), str(number)))
    assert [int(step.reminder) for step in story.advance("03-04").steps[:-1]] == list(range(12))


def test_after_a_termination_acknowledgements_are_owed_but_no_new_date():
    story = Story().ask(BETA, ActionDate="20250304000000").advance("03-04 09:00").answer(ALPHA)
    assert [awaited.type for awaited in story.transaction.awaited] == [ACKNOWLEDGEMENT, NEW_DATE]
    story.act("terminate", transaction=story.last_id)
    assert [found for found in owed(story) if found[1] == "New Date Required"] == [
        (BETA, "New Date Required", False)
    ]


def test_a_late_acknowledgement_holds_nothing_up_if_the_market_proceeds():
    story = Story(standard({"missing-acknowledgement": "proceed"})).ask(BETA).advance("03-05")
    assert (story.transaction.state, owed(story)) == ("scheduled", [(ALPHA, "Change Pending", False)])


def test_one_deadline_passes_while_an_earlier_notice_is_already_late():
    story = Story().ask(BETA).advance("03-06").act("terminate", transaction=f"{BETA}:000001").advance("03-08")
    assert {(late.party, late.notice, late.deadline.day) for late in story.transaction.missed} == {
        (ALPHA, "Change Pending", 4),
        (ALPHA, "Transaction Terminated Notification", 7),
        (BETA, "Transaction Terminated Notification", 7),
    }


@pytest.mark.parametrize("acknowledged", ["03-21 09:00", "03-24 15:10"])
def test_a_disconnection_that_is_acknowledged_late_takes_effect_at_once(acknowledged):
    story = Story().ask(PLANT, DISCONNECTION, "plant", SendingPartyType="CE", ActionDate="20250321090000")
    story.advance(acknowledged).answer(EMC)
    assert story.transaction.action_date == moment(acknowledged)
    assert story.consumer("plant").electricity == "disconnected-voluntary"


def test_each_period_of_an_objection_ends_on_its_third_business_day():
    story = Story().ask(PEAK, DR, "mill").answer(FLEX)
    assert story.transaction.period_ends == moment("03-06 23:59:59")
    assert story.advance("03-06").answer(FLEX, OBJECTION).transaction.period_ends == moment("03-11 23:59:59")
    assert story.answer(FLEX, TERMINATION, AccountNumber=MILL).transaction.period_ends is None


@pytest.mark.parametrize(
    ("act", "arguments", "left_open"),
    [
        ("close-facility", {"facility": "FLEX-1"}, ["FLEX-2", "PEAK-1", "PEAK-2", "DIRECT-1"]),
        ("close-dra", {"dra": "flex"}, ["PEAK-1", "PEAK-2", "DIRECT-1"]),
    ],
)
def test_a_closure_leaves_other_facilities_open_and_a_transfer_away_outlives_it(act, arguments, left_open):
    story = Story().ask(PEAK, DR, "mill").answer(FLEX).act(act, "EMC", date="2025-03-10", **arguments)
    assert story.advance("03-10").consumer("mill").dra is None
    assert [found.name for found in story.core.facilities.values() if found.open is not False] == left_open
    assert story.advance("03-21").consumer("mill").dra == PEAK


@pytest.mark.parametrize(("day", "verdict"), [("0320", "earlier"), ("0321", "same"), ("0322", "later")])
@pytest.mark.parametrize("time", ["000000", "233000"])
def test_against_a_transfer_only_the_day_of_a_closure_counts(day, time, verdict):
    closure = {"sender": ALPHA, "type": CLOSURE, "ActionDate": f"2025{day}{time}"}
    assert f"conflicts:closure-after-transfer:{verdict}" in Story().ask(BETA).ask(**closure).step.reached
    opposite = {"earlier": "later", "later": "earlier"}.get(verdict, verdict)
    assert f"conflicts:transfer-after-closure:{opposite}" in Story().ask(**closure).ask(BETA).step.reached


def test_a_displacement_is_the_mssls_termination():
    story = Story().ask(ALPHA, CLOSURE, ActionDate="20250401000000").ask(BETA)
    assert story.core.transactions[f"{ALPHA}:000001"].termination[:3] == ("MSSL", None, "MSSL")
    assert [found.id for found in story.core.pending(BAKERY)] == [story.last_id]


def test_every_table_has_a_type_to_be_stored_as():
    assert Story().core.tables.keys() == RECORD_TYPES.keys()


def test_a_facility_belongs_to_whoever_has_it_last_before_the_action_date():
    story = Story().act("transfer-facility", "EMC", facility="FLEX-2", to="peak", date="2025-03-20")
    story.act("transfer-facility", "EMC", facility="FLEX-2", to="emc", date="2025-03-10")
    assert story.ask(PEAK, DR, "mill", LoadFacility="FLEX-2").step.reasons == []


def test_a_consumer_may_join_an_aggregator_until_the_day_before_it_closes():
    story = Story().act("close-dra", "EMC", dra="peak", date="2025-03-22")
    assert story.ask(PEAK, DR, "mill").step.reasons == []


def test_a_new_date_settles_what_was_owed():
    story = Story().ask(BETA, ActionDate="20250304000000").advance("03-04 09:00").answer(ALPHA).answer(BETA)
    assert (story.answer(BETA, NEW_DATE).transaction.state, owed(story)) == ("scheduled", [])
    assert story.advance("03-20").notes == []


def test_an_objector_terminates_as_such():
    story = Story().ask(PEAK, DR, "mill").answer(FLEX).answer(FLEX, OBJECTION)
    assert story.answer(FLEX, TERMINATION, AccountNumber=MILL).transaction.termination[:2] == (
        "objector",
        FLEX,
    )


def test_in_demand_response_the_emc_stands_for_a_direct_aggregator():
    transfer = Story().ask(EMC, DR, "mill", LoadFacility="DIRECT-1").transaction
    assert (transfer.current_side, transfer.new_side) == ("DRA", "DDRA")


def test_either_acknowledgement_answers_a_termination_but_only_one_a_change_pending():
    story = Story(standard({"termination-acknowledgement": "either"})).ask(BETA)
    assert story.answer(ALPHA, "Termination Transaction Acknowledgement").step.reasons != []
    assert owed(story.answer(ALPHA).answer(BETA, TERMINATION).answer(ALPHA)) == []


def test_by_default_only_its_own_acknowledgement_answers_a_termination():
    story = Story().ask(BETA).answer(ALPHA).answer(BETA, TERMINATION).answer(ALPHA)
    assert owed(story) == [(ALPHA, "Transaction Terminated Notification", False)]


def test_nobody_is_told_if_a_stored_market_has_no_termination_row_that_fits():
    rows = [row | {"enabled": "false"} for row in standard().rules["terminations"]]
    story = Story(standard(rules=standard().rules | {"terminations": rows})).ask(BETA).answer(ALPHA)
    assert (story.answer(BETA, TERMINATION).transaction.state, owed(story)) == ("terminated", [])

"""The conditions and actions that rules/lifecycles.yaml names."""

from collections.abc import Callable
from typing import TypeVar

from ebtsim.files.dates import show_day
from ebtsim.market import effects
from ebtsim.market.notices import due_notices, recipients, termination_recipients
from ebtsim.market.records import Awaited, Termination, Transaction
from ebtsim.market.state import State
from ebtsim.market.steps import Reason
from ebtsim.rulebook.message_types import NEW_DATE
from ebtsim.wire import Fields, write_time

Callback = Callable[[State, Transaction], bool | None]
C = TypeVar("C", bound=Callback)

CALLBACKS: dict[str, Callback] = {}


def named(function: C) -> C:
    return action(function.__name__.replace("_", "-"))(function)


def action(id: str) -> Callable[[C], C]:
    """Registers a function that a row's `do` can name. Stored markets use the id, so it never changes."""

    def register(function: C) -> C:
        CALLBACKS[id] = function
        return function

    return register


# Conditions


@named
def needs_acknowledgement(market: State, transaction: Transaction) -> bool:
    return transaction.sender is not None and bool(due_notices(market, transaction, "Change Pending"))


@named
def open_to_objection(market: State, transaction: Transaction) -> bool:
    """Table 9.3.3 leaves out a direct aggregator, and a new date opens no second period."""
    return transaction.current_side == "DRA" and transaction.action_date == transaction.requested_date


@named
def date_holds(market: State, transaction: Transaction) -> bool:
    return transaction.takes_effect.date() >= market.last_day_of("recheck")


@named
def date_has_passed(market: State, transaction: Transaction) -> bool:
    return transaction.takes_effect <= market.now


@named
def repeats_change_pending(market: State, transaction: Transaction) -> bool:
    return transaction.kind == "dr-transfer" or market.readings["pending-after-new-date"] == "yes"


@named
def has_lapsed(market: State, transaction: Transaction) -> bool:
    return effects.lapse_cause(market, transaction) is not None


@named
def nothing_awaited(market: State, transaction: Transaction) -> bool:
    return not transaction.awaited


# Actions

named(effects.take_effect)


@named
def send_change_pending(market: State, transaction: Transaction) -> None:
    for party in recipients(market, transaction, "Change Pending"):
        fields = _pending_fields(market, transaction)
        market.notify(transaction, party, "Change Pending", fields, holds_up=transaction.sender is not None)
        transaction.warned = True


@named
def announce_move(market: State, transaction: Transaction) -> None:
    """The requesting participant is told (section 3.2). A closure by an act has none, so its supplier is."""
    if transaction.sender is None:
        send_change_pending(market, transaction)
    else:
        market.notify(transaction, transaction.sender, "Change Pending", _pending_fields(market, transaction))


@named
def send_new_date_required(market: State, transaction: Transaction) -> None:
    party = transaction.new or transaction.current
    assert party is not None
    text = (
        f"{show_day(transaction.takes_effect.date())} is now too near: the date had to be "
        f"{show_day(market.last_day_of('recheck'))} or later. Acknowledge this, then send a {NEW_DATE}."
    )
    reason = Reason("recheck", market.rulebook.kinds[transaction.kind].section, text)
    market.notify(transaction, party, "New Date Required", reason=reason, holds_up=True)
    transaction.awaited += (
        Awaited(party, NEW_DATE, "New Date Required", market.now, market.end_of("give-new-date")),
    )


@named
def send_change_complete(market: State, transaction: Transaction) -> None:
    for party in recipients(market, transaction, "Change Complete"):
        market.notify(transaction, party, "Change Complete")


@named
def send_termination_notices(market: State, transaction: Transaction) -> None:
    ended = transaction.termination
    assert ended is not None
    reason = Reason(ended.rule, ended.clause, ended.text) if ended.rule else None
    for party in termination_recipients(market, transaction):
        market.notify(
            transaction, party, "Transaction Terminated Notification", {"UserId": ended.user_id}, reason
        )


@named
def open_objection_period(market: State, transaction: Transaction) -> None:
    transaction.period_ends = market.end_of("object")


@named
def open_termination_period(market: State, transaction: Transaction) -> None:
    transaction.period_ends = market.end_of("terminate-after-objection")


@named
def stop_waiting(market: State, transaction: Transaction) -> None:
    """Acknowledgements are still owed, but nothing waits for them, and no new date is wanted."""
    still_owed = (awaited for awaited in transaction.awaited if awaited.type != NEW_DATE)
    transaction.awaited = tuple(awaited._replace(holds_up=False) for awaited in still_owed)
    transaction.period_ends = None


@named
def move_date_to_now(market: State, transaction: Transaction) -> None:
    transaction.action_date = market.now


@named
def lapse(market: State, transaction: Transaction) -> None:
    cause = effects.lapse_cause(market, transaction) or ""
    transaction.termination = Termination("MSSL", None, "MSSL", "lapsed-request", "3.6", cause)


def _pending_fields(market: State, transaction: Transaction) -> Fields:
    return {
        "AccountNumber": transaction.account,
        "NewSupplierId": transaction.new or "",
        "ActionType": market.rulebook.kinds[transaction.kind].action_type,
        "ActionDate": write_time(transaction.takes_effect),
    }

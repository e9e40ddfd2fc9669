"""The conditions and actions that rules/lifecycles.yaml names.

Each is registered under an id. Stored markets use those ids, so an id is never changed or removed.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from ebtsim.files.dates import show_day
from ebtsim.market import effects
from ebtsim.market.notices import is_due, recipients, termination_recipients
from ebtsim.market.records import Awaited, Termination, Transaction
from ebtsim.market.state import State
from ebtsim.market.steps import Reason
from ebtsim.rulebook.message_types import NEW_DATE
from ebtsim.wire import Fields, write_time

Callback = Callable[[State, Transaction], bool | None]
C = TypeVar("C", bound=Callback)


class Registered(NamedTuple):
    function: Callback
    is_condition: bool


CALLBACKS: dict[str, Registered] = {}


def action(id: str, is_condition: bool = False) -> Callable[[C], C]:
    """Registers a function that a row's `do` can name."""

    def register(function: C) -> C:
        CALLBACKS[id] = Registered(function, is_condition)
        return function

    return register


def condition(id: str) -> Callable[[C], C]:
    """Registers a function that a row's `if` can name."""
    return action(id, is_condition=True)


@condition("needs-acknowledgement")
def needs_acknowledgement(market: State, transaction: Transaction) -> bool:
    """A request waits for its Change Pending to be acknowledged. An act does not."""
    return transaction.sender is not None and is_due(market, transaction, "Change Pending")


@condition("proceeds-unacknowledged")
def proceeds_unacknowledged(market: State, transaction: Transaction) -> bool:
    return market.readings["missing-acknowledgement"] == "proceed"


@condition("open-to-objection")
def open_to_objection(market: State, transaction: Transaction) -> bool:
    """A direct aggregator may not object (Table 9.3.3), and a new date opens no second objection period."""
    return transaction.current_side == "DRA" and transaction.action_date == transaction.requested_date


@condition("date-holds")
def date_holds(market: State, transaction: Transaction) -> bool:
    return transaction.takes_effect.date() >= market.last_day_of("recheck")


@condition("date-has-passed")
def date_has_passed(market: State, transaction: Transaction) -> bool:
    return transaction.takes_effect <= market.now


@condition("repeats-change-pending")
def repeats_change_pending(market: State, transaction: Transaction) -> bool:
    demand_response = market.rulebook.kinds[transaction.kind].demand_response
    return demand_response or market.readings["pending-after-new-date"] == "yes"


@condition("has-lapsed")
def has_lapsed(market: State, transaction: Transaction) -> bool:
    return effects.lapse_cause(market, transaction) is not None


@condition("nothing-awaited")
def nothing_awaited(market: State, transaction: Transaction) -> bool:
    return not transaction.awaited


action("take-effect")(effects.take_effect)


@action("send-change-pending")
def send_change_pending(market: State, transaction: Transaction) -> None:
    for party in recipients(market, transaction, "Change Pending"):
        fields = _pending_fields(market, transaction)
        market.notify(transaction, party, "Change Pending", fields, holds_up=transaction.sender is not None)
        transaction.warned = True


@action("announce-move")
def announce_move(market: State, transaction: Transaction) -> None:
    """Tells the participant that asked for a closure of its new date (section 3.2), or the supplier if none did."""
    if transaction.sender is None:
        send_change_pending(market, transaction)
    else:
        market.notify(transaction, transaction.sender, "Change Pending", _pending_fields(market, transaction))


@action("send-new-date-required")
def send_new_date_required(market: State, transaction: Transaction) -> None:
    party = transaction.new or transaction.current
    assert party is not None
    text = (
        f"The {market.transaction_name(transaction)} needs a new date. {show_day(transaction.takes_effect.date())} "
        f"is now too near: the date had to be {show_day(market.last_day_of('recheck'))} or later. "
        f"Acknowledge this notice, and then send a {NEW_DATE}."
    )
    reason = Reason("recheck", market.rulebook.kinds[transaction.kind].section, text)
    market.notify(transaction, party, "New Date Required", reason=reason, holds_up=True)
    transaction.awaited += (
        Awaited(party, NEW_DATE, "New Date Required", market.now, market.end_of("give-new-date")),
    )


@action("send-change-complete")
def send_change_complete(market: State, transaction: Transaction) -> None:
    for party in recipients(market, transaction, "Change Complete"):
        market.notify(transaction, party, "Change Complete")


@action("send-termination-notices")
def send_termination_notices(market: State, transaction: Transaction) -> None:
    ended = transaction.termination
    assert ended is not None
    reason = Reason(ended.rule, ended.clause, ended.text) if ended.rule else None
    for party in termination_recipients(market, transaction):
        market.notify(
            transaction, party, "Transaction Terminated Notification", {"UserId": ended.user_id}, reason
        )


@action("open-objection-period")
def open_objection_period(market: State, transaction: Transaction) -> None:
    transaction.period_ends = market.end_of("object")


@action("open-termination-period")
def open_termination_period(market: State, transaction: Transaction) -> None:
    transaction.period_ends = market.end_of("terminate-after-objection")


@action("stop-waiting")
def stop_waiting(market: State, transaction: Transaction) -> None:
    """Lets the transaction go on without the acknowledgements that are owed, and stops expecting a new date."""
    still_owed = (awaited for awaited in transaction.awaited if awaited.type != NEW_DATE)
    transaction.awaited = tuple(awaited._replace(holds_up=False) for awaited in still_owed)
    transaction.period_ends = None


@action("move-date-to-now")
def move_date_to_now(market: State, transaction: Transaction) -> None:
    transaction.action_date = market.now


@action("lapse")
def lapse(market: State, transaction: Transaction) -> None:
    """Records that the MSSL terminates a request that can no longer take effect."""
    cause = effects.lapse_cause(market, transaction) or ""
    text = f"The {market.transaction_name(transaction)} cannot take effect. {cause}".rstrip()
    transaction.termination = Termination("MSSL", None, "MSSL", "lapsed-request", "3.6", text)


def _pending_fields(market: State, transaction: Transaction) -> Fields:
    return {
        "AccountNumber": transaction.account,
        "NewSupplierId": transaction.new or "",
        "ActionType": market.rulebook.kinds[transaction.kind].action_type,
        "ActionDate": write_time(transaction.takes_effect),
    }

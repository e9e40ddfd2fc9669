"""Applies a valid follow-up: an acknowledgement, a new date, an objection or a cancellation."""

from ebtsim.market import lifecycle
from ebtsim.market.checks.followups import acknowledged
from ebtsim.market.records import Termination
from ebtsim.market.request import Request
from ebtsim.rulebook.message_types import NEW_DATE


def apply(request: Request) -> None:
    market, transaction, kind = request.market, request.transaction, request.kind
    assert transaction is not None and kind is not None
    if kind.purpose == "acknowledge":
        answered = acknowledged(request)
        place = transaction.awaited.index(answered) if answered else len(transaction.awaited)
        awaited = transaction.awaited[:place] + transaction.awaited[place + 1 :]
        released = answered and answered.holds_up and not any(found.holds_up for found in awaited)
        lifecycle.fire(market, transaction, "acknowledged" if released else None, awaited=awaited)
    elif kind.purpose == "give-date":
        awaited = tuple(found for found in transaction.awaited if found.type != NEW_DATE)
        lifecycle.fire(market, transaction, "new-date", action_date=request.action_date, awaited=awaited)
    elif kind.purpose == "object":
        lifecycle.fire(market, transaction, "objection")
    else:
        by = "objector" if kind.party == "current" else "consumer" if request.initiated == "DMP" else "sender"
        lifecycle.terminate(market, transaction, Termination(by, request.sender, request.fields["UserId"]))

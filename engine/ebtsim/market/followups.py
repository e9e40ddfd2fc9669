"""What a valid message about an accepted request does to it."""

from ebtsim.market import lifecycle
from ebtsim.market.checks.followups import acknowledged
from ebtsim.market.records import Termination, Transaction
from ebtsim.market.request import Request, accepted
from ebtsim.market.state import State
from ebtsim.rulebook.message_types import NEW_DATE
from ebtsim.rulebook.rows import Kind
from ebtsim.wire import Fields

ACKNOWLEDGEMENTS = ("acknowledgement", "termination-acknowledgement")


def kind_of(market: State, sender: str, general: Kind, fields: Fields) -> Kind:
    """New dates and terminations have several sets of rules, and the transaction decides which."""
    transaction = accepted(market, fields.get("TransactionId", ""))
    kinds = market.rulebook.kinds
    demand_response = kinds[transaction.kind].demand_response if transaction else market.side(sender) == "DRA"
    if general.id == "termination" and demand_response:
        objector = transaction and transaction.kind == "dr-transfer" and sender == transaction.current
        return kinds["objector-termination" if objector else "dr-termination"]
    if general.id != "new-date":
        return general
    if transaction and _may_come_early(transaction, sender):
        return kinds["early-date"]
    if transaction and transaction.kind == "account-closure":
        return kinds["new-closure-date"]
    return kinds["new-dr-date"] if demand_response else general


def apply(request: Request) -> None:
    market, transaction = request.market, request.transaction
    assert transaction is not None and request.kind is not None
    if request.name in ACKNOWLEDGEMENTS:
        answered = acknowledged(request)
        awaited = tuple(found for found in transaction.awaited if found is not answered)
        event = "acknowledged" if answered and answered.holds_up else None
        lifecycle.fire(market, transaction, event, awaited=awaited)
    elif request.kind.message == NEW_DATE:
        awaited = tuple(found for found in transaction.awaited if found.type != NEW_DATE)
        lifecycle.fire(market, transaction, "new-date", action_date=request.action_date, awaited=awaited)
    elif request.name == "objection":
        lifecycle.fire(market, transaction, "objection")
    else:
        by = "consumer" if request.initiated == "DMP" else "sender"
        by = "objector" if request.name == "objector-termination" else by
        lifecycle.terminate(market, transaction, Termination(by, request.sender, request.fields["UserId"]))


def _may_come_early(transaction: Transaction, sender: str) -> bool:
    """Step 9 of section 3.1."""
    installing = transaction.kind == "non-market-transfer" and transaction.details["MeterOption"] == "AMI"
    return installing and transaction.state == "scheduled" and sender == transaction.new

"""Checks on messages and acts that are about an earlier request: acknowledgements, new dates and cancellations."""

from ebtsim.market.cancellation import can_cancel, too_late_to_cancel
from ebtsim.market.checks.registry import Violation, check
from ebtsim.market.checks.senders import SENDER
from ebtsim.market.records import Awaited, Transaction
from ebtsim.market.request import Request
from ebtsim.market.state import State
from ebtsim.rulebook.message_types import ACKNOWLEDGEMENT, NEW_DATE, TERMINATION_ACKNOWLEDGEMENT
from ebtsim.rulebook.rows import Rule
from ebtsim.rulebook.wording import either

ID = "TransactionId"


def acknowledged(request: Request) -> Awaited | None:
    """Returns what an acknowledgement answers: the oldest notice that awaits its type from its sender."""
    assert request.kind is not None
    types = [request.kind.message]
    if types == [ACKNOWLEDGEMENT] and request.market.readings["termination-acknowledgement"] == "either":
        types.append(TERMINATION_ACKNOWLEDGEMENT)
    awaited = request.transaction.awaited if request.transaction else ()
    return next((found for found in awaited if found.party == request.sender and found.type in types), None)


@check("acknowledgement-awaited", "market", "transaction", "party")
def acknowledgement_awaited(request: Request, market: State, rule: Rule) -> Violation | None:
    if acknowledged(request):
        return None
    if request.transaction is None:
        return Violation(
            ID, f"No notice was sent under the id {request.id}. Use the id of the notice itself."
        )
    for awaited in request.transaction.awaited:
        if awaited.party == request.sender:
            return Violation(ID, f"The {awaited.notice} under this id needs a {awaited.type}.")
    return Violation(
        ID,
        f"{market.party_name(request.sender)} owes no acknowledgement under the id {request.id}. "
        "Each notice is acknowledged once, and a Validation Acknowledgement is never acknowledged.",
    )


@check("transaction-known", "market", "transaction")
def transaction_known(request: Request, market: State, rule: Rule) -> Violation | None:
    if request.transaction:
        return None
    return Violation(
        ID, f"No request was accepted under the id {request.id}. Use the id of the request itself."
    )


@check("new-date-awaited", "transaction")
def new_date_awaited(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    if transaction.state == "awaiting-new-date":
        return None
    if transaction.state == "awaiting-new-date-acknowledgement":
        return Violation(
            ID, "New Date Required has not been acknowledged. Acknowledge it, then give the date."
        )
    market = request.market
    text = f"The {market.transaction_name(transaction)} is in the state {transaction.state}, and awaits no new date."
    if transaction.awaits_ami_meter:
        text += (
            f" {market.party_name(transaction.new)} may bring it forward once the MSSL has said that "
            "the AMI meter is ready early, with the act meter-ready."
        )
    return Violation(ID, text)


@check("new-date-sender", "transaction", "party")
def new_date_sender(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    asked = [awaited.party for awaited in transaction.awaited if awaited.type == NEW_DATE]
    if not asked or request.sender in (*asked, transaction.sender):
        return None
    return Violation(SENDER, f"The new date must come from {request.market.party_name(asked[0])}.")


@check("moves-a-closure", "transaction")
def moves_a_closure(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    market = request.market
    if market.rulebook.has_event(transaction.kind, "move"):
        return None
    return Violation(ID, f"Only a closure can be moved, and not the {market.transaction_name(transaction)}.")


@check("meter-awaited", "market", "transaction")
def meter_awaited(request: Request, market: State, rule: Rule) -> Violation | None:
    transaction = request.transaction
    if transaction is None or transaction.awaits_ami_meter:
        return transaction_known(request, market, rule)
    return Violation(
        ID,
        f"The {market.transaction_name(transaction)} awaits no meter. "
        "Only a pending non-market to market transfer with the AMI meter option does.",
    )


@check("transaction-pending", "transaction")
def transaction_pending(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    if transaction.outcome == "pending":
        return None
    named = request.market.transaction_name(transaction)
    return Violation(
        ID, f"The {named} is already {transaction.outcome}. Only a pending request can be changed."
    )


@check("termination-account-matches", "transaction", "AccountNumber")
def termination_account_matches(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    quoted = transaction.details.get("EBSAccountNumber", transaction.account)
    if quoted in (request.fields["AccountNumber"], None):
        return None
    text = f"The request {transaction.id} gave the account number {quoted}, so its cancellation must give that too."
    return Violation("AccountNumber", text)


@check("termination-allowed", "transaction")
def termination_allowed(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    market = request.market
    cancelled_by = market.rulebook.kinds[transaction.kind].cancelled_by
    allowed = {
        "supplier": "sender" in cancelled_by and request.sender == transaction.sender,
        "DMP": "consumer" in cancelled_by and request.sender == transaction.account,
        "consumer": "consumer" in cancelled_by,
        "MSSL": True,
    }
    if allowed.get(request.initiated, transaction.initiated == request.initiated):
        return None
    parties = (
        [market.party_name(transaction.sender)] if transaction.sender and "sender" in cancelled_by else []
    )
    parties += ["the consumer"] if "consumer" in cancelled_by else []
    return Violation(
        SENDER,
        f"Only {either([*parties, 'the MSSL'])} may cancel the {market.transaction_name(transaction)}.",
    )


@check("termination-not-mssl-closure", "transaction")
def termination_not_mssl_closure(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    if request.initiated == "MSSL" or transaction.initiated != "MSSL":
        return None
    named = request.market.transaction_name(transaction)
    return Violation(ID, f"The MSSL started the {named}, and only the MSSL may cancel it.")


@check("termination-in-time", "transaction")
def termination_in_time(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    market = request.market
    if (
        request.initiated in ("MSSL", "EMC")
        or transaction.outcome != "pending"
        or can_cancel(market, transaction)
    ):
        return None
    return Violation(ID, too_late_to_cancel(market, transaction))

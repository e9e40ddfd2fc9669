"""Rules on what follows a request: acknowledgements, new dates and cancellation."""

from ebtsim.market.cancellation import can_cancel, too_late_to_cancel
from ebtsim.market.checks.registry import Violation, check
from ebtsim.market.checks.senders import SENDER
from ebtsim.market.records import Awaited, Transaction
from ebtsim.market.request import Request
from ebtsim.market.state import State
from ebtsim.rulebook.message_types import NEW_DATE
from ebtsim.rulebook.rows import Rule

ID = "TransactionId"


def acknowledged(request: Request) -> Awaited | None:
    """The oldest notice that an acknowledgement answers."""
    assert request.kind is not None
    types = [request.kind.message]
    if (
        request.market.readings["termination-acknowledgement"] == "either"
        and request.name == "acknowledgement"
    ):
        types.append("Termination Transaction Acknowledgement")
    awaited = request.transaction.awaited if request.transaction else ()
    return next((found for found in awaited if found.party == request.sender and found.type in types), None)


@check("market")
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
        f"{request.sender} owes no acknowledgement under the id {request.id}. Each notice takes one, and a "
        "Validation Acknowledgement takes none.",
    )


@check("market")
def transaction_known(request: Request, market: State, rule: Rule) -> Violation | None:
    if request.transaction:
        return None
    return Violation(
        ID, f"No request was accepted under the id {request.id}. Use the id of the request itself."
    )


@check("transaction")
def new_date_awaited(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    if transaction.state == "awaiting-new-date":
        return None
    if transaction.state == "awaiting-new-date-acknowledgement":
        return Violation(
            ID, "New Date Required has not been acknowledged. Acknowledge it, then give the date."
        )
    return Violation(ID, f"The request is in the state {transaction.state}, and awaits no new date.")


@check("transaction")
def new_date_sender(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    asked = [awaited.party for awaited in transaction.awaited if awaited.type == NEW_DATE]
    if not asked or request.sender in (*asked, transaction.sender):
        return None
    return Violation(SENDER, f"The new date must come from {asked[0]}.")


@check("transaction")
def moves_a_closure(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    if transaction.kind == "account-closure":
        return None
    return Violation(ID, f"{transaction.id} is of the kind {transaction.kind}. Only a closure can be moved.")


@check("transaction")
def transaction_pending(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    if transaction.outcome == "pending":
        return None
    return Violation(ID, f"{transaction.id} is already {transaction.outcome}. It must still be pending.")


@check("transaction")
def termination_account_matches(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    quoted = transaction.details.get("EBSAccountNumber", transaction.account)
    if quoted in (request.fields["AccountNumber"], None):
        return None
    return Violation(
        "AccountNumber", f"The request gave the account number {quoted}, and its cancellation must too."
    )


@check("transaction")
def termination_allowed(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    cancelled_by = request.market.rulebook.kinds[transaction.kind].cancelled_by
    allowed = {
        "supplier": "sender" in cancelled_by and request.sender == transaction.sender,
        "DMP": "consumer" in cancelled_by and request.sender == transaction.account,
        "consumer": "consumer" in cancelled_by,
        "EMC": transaction.initiated == "EMC",
        "MSSL": True,
    }
    if allowed[request.initiated]:
        return None
    parties = [transaction.sender if role == "sender" else "the consumer" for role in cancelled_by]
    names = " or ".join([*filter(None, parties), "the MSSL"])
    return Violation(
        SENDER, f"Only {names} may cancel {transaction.id}, which is of the kind {transaction.kind}."
    )


@check("transaction")
def termination_not_mssl_closure(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    if request.initiated == "MSSL" or (transaction.kind, transaction.initiated) != (
        "account-closure",
        "MSSL",
    ):
        return None
    return Violation(ID, "The MSSL started this closure, and only the MSSL may cancel it.")


@check("transaction")
def termination_in_time(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    market = request.market
    if (
        request.initiated in ("MSSL", "EMC")
        or transaction.outcome != "pending"
        or can_cancel(market, transaction)
    ):
        return None
    return Violation(ID, too_late_to_cancel(market, transaction))

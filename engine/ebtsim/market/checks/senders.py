"""Rules on who sends a message, and under what id."""

from ebtsim.market.checks.registry import Violation, check
from ebtsim.market.records import FORMER, Participant
from ebtsim.market.request import Request
from ebtsim.market.state import State
from ebtsim.rulebook.rows import Rule

SENDER = "SendingPartyId"
"""No element names the sender, so an error about it uses the manual's term."""


@check("market")
def sender_known(request: Request, market: State, rule: Rule) -> Violation | None:
    if request.party:
        return None
    return Violation(
        SENDER, f"{request.sender} is not a participant in this market. Send on a participant's queue."
    )


@check("party")
def sender_type(request: Request, sender: Participant, rule: Rule) -> Violation | None:
    assert request.kind is not None
    if sender.type in request.kind.senders:
        return None
    allowed = ", ".join(request.kind.senders)
    return Violation(
        SENDER, f"{sender.id} is of the type {sender.type}. Only these may send this: {allowed}."
    )


@check("party")
def sender_active(request: Request, sender: Participant, rule: Rule) -> Violation | None:
    if sender.status == "active" or (sender.status == FORMER and request.name.endswith("acknowledgement")):
        return None
    return Violation(SENDER, f"{sender.id} is inactive, and only an active participant may send.")


@check("party")
def sending_party_type(request: Request, sender: Participant, rule: Rule) -> Violation | None:
    wanted = "CE" if sender.type == "DMP" else "SE"
    if request.fields.get("SendingPartyType", wanted) == wanted:
        return None
    return Violation("SendingPartyType", f"A sender of the type {sender.type} must give {wanted}.")


@check("market")
def transaction_id_unique(request: Request, market: State, rule: Rule) -> Violation | None:
    first = market.transactions.get(request.id)
    if first is None or (first.outcome == "rejected" and market.readings["rejected-id"] == "free"):
        return None
    field = "HeaderTransactionId" if "HeaderTransactionId" in request.fields else "TransactionId"
    used = f"was used on {first.received.date()}, for a request that is {first.outcome}"
    return Violation(field, f"The id {request.id} {used}. A new request needs a new id.")


@check("market")
def history_recipient_is_sender(request: Request, market: State, rule: Rule) -> Violation | None:
    if request.initiated == "DMP" or request.fields["IntendedRecipient"] == request.sender:
        return None
    return Violation(
        "IntendedRecipient", f"A supplier asks only for itself. The recipient must be {request.sender}."
    )


@check("market")
def history_recipient_known(request: Request, market: State, rule: Rule) -> Violation | None:
    recipient = market.participants.get(request.fields["IntendedRecipient"])
    if recipient and recipient.id == request.sender:
        return None
    if recipient and recipient.type in ("MPR", "NMPR", "EMC") and recipient.status == "active":
        return None
    return Violation("IntendedRecipient", "The recipient must be an active retailer, the EMC or the sender.")

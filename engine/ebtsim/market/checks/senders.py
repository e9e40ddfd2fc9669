"""Checks on who sends a message, and under what id."""

from ebtsim.files.dates import show_day
from ebtsim.market.checks.registry import Violation, check
from ebtsim.market.records import FORMER, Participant
from ebtsim.market.request import Request
from ebtsim.market.state import State
from ebtsim.rulebook.rows import Rule
from ebtsim.rulebook.wording import either

SENDER = "SendingPartyId"
"""No element names the sender, so an error about the sender uses the manual's term."""


@check("sender-known", "market", "party")
def sender_known(request: Request, market: State, rule: Rule) -> Violation | None:
    if request.party:
        return None
    if consumer := market.consumer(request.sender):
        return Violation(SENDER, f"{consumer.label} is not a DMP, so its supplier must send for it.")
    text = f"{request.sender} is not a participant in this market. Send on a participant's queue."
    return Violation(SENDER, text)


@check("sender-type", "party")
def sender_type(request: Request, sender: Participant, rule: Rule) -> Violation | None:
    assert request.kind is not None
    if sender.type in request.kind.senders:
        return None
    allowed = f"the type {either(request.kind.senders)}" if request.kind.senders else "no type"
    text = (
        f"{sender.label} is of the type {sender.type}, and this {request.kind.name} must come from {allowed}."
    )
    return Violation(SENDER, text)


@check("sender-active", "party")
def sender_active(request: Request, sender: Participant, rule: Rule) -> Violation | None:
    if sender.status == "active":
        return None
    if sender.status != FORMER:
        return Violation(SENDER, f"{sender.label} is inactive, and only an active participant may send.")
    if request.kind and request.kind.purpose == "acknowledge":
        return None
    text = f"{sender.label} has left the EMC and is no longer a DMP. It may only acknowledge what it is sent."
    return Violation(SENDER, text)


@check("sending-party-type", "party", "SendingPartyType")
def sending_party_type(request: Request, sender: Participant, rule: Rule) -> Violation | None:
    wanted = "CE" if sender.type == "DMP" else "SE"
    if request.fields["SendingPartyType"] in (wanted, ""):  # empty only if a user's rules make it optional
        return None
    return Violation(
        "SendingPartyType", f"{sender.label} is of the type {sender.type}, so it must give {wanted}."
    )


@check("transaction-id-unique", "market", "new id")
def transaction_id_unique(request: Request, market: State, rule: Rule) -> Violation | None:
    first = market.transactions.get(request.id)
    if first is None or (first.outcome == "rejected" and market.readings["rejected-id"] == "free"):
        return None
    used = f"was used on {show_day(first.received.date())}, for a request that is {first.outcome}"
    return Violation(request.id_element, f"The id {request.id} {used}. A new request needs a new id.")


@check("history-recipient-is-sender", "market", "IntendedRecipient")
def history_recipient_is_sender(request: Request, market: State, rule: Rule) -> Violation | None:
    if request.initiated == "DMP" or request.fields["IntendedRecipient"] == request.sender:
        return None
    text = (
        f"A supplier may ask only for itself, so the recipient must be {market.party_name(request.sender)}."
    )
    return Violation("IntendedRecipient", text)


@check("history-recipient-known", "market", "IntendedRecipient")
def history_recipient_known(request: Request, market: State, rule: Rule) -> Violation | None:
    named = request.fields["IntendedRecipient"]
    recipient = market.participants.get(named)
    if recipient and recipient.id == request.sender:
        return None
    if recipient and recipient.type in ("MPR", "NMPR", "EMC") and recipient.status == "active":
        return None
    return Violation(
        "IntendedRecipient",
        f"{market.party_name(named)} cannot receive this history. "
        "The recipient must be an active retailer, the EMC or the sender.",
    )

"""Rules on demand response (Market Participant User Manual, sections 9.2 and 9.3)."""

import re
from datetime import date

from ebtsim.market.checks.registry import Violation, check
from ebtsim.market.checks.senders import SENDER
from ebtsim.market.records import Consumer, Transaction, dra_subject, facility_subject
from ebtsim.market.request import Request
from ebtsim.market.state import State
from ebtsim.rulebook.rows import Rule


def facility_fault(market: State, name: str, dra: str | None, day: date) -> str | None:
    """Why a consumer cannot join a load facility under an aggregator on a day."""
    facility = market.facilities.get(name)
    if facility is None or not facility.open:
        theirs = [found.name for found in market.facilities.values() if found.dra == dra and found.open]
        return f'No load facility "{name}" is open. {dra} has {", ".join(theirs[:10]) or "none"}.'
    owner = facility.dra
    for event in sorted(market.pending(facility_subject(name)), key=lambda found: found.takes_effect):
        if event.takes_effect.date() <= day:
            if event.new is None:
                return f'The load facility "{name}" closes on {event.takes_effect.date()}.'
            owner = event.new
    return None if owner == dra else f'On {day} the load facility "{name}" belongs to {owner}, not to {dra}.'


@check("consumer")
def facility_valid(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    assert request.action_date is not None
    market, day = request.market, request.action_date.date()
    fault = facility_fault(market, request.fields["LoadFacility"], request.new, day)
    if request.new != consumer.dra:  # the closure of the consumer's own aggregator is a conflict instead
        for closure in market.pending(dra_subject(request.new)):
            if closure.takes_effect.date() <= day:
                fault = f"{request.new} and its load facilities close on {closure.takes_effect.date()}."
    return Violation("LoadFacility", fault) if fault else None


@check("new")
def new_dra_known(request: Request, new: str, rule: Rule) -> Violation | None:
    party = request.market.participants.get(new)
    if party and (party.type == "DRA" or (party.type == "EMC" and request.name != "close-dra")):
        return None
    return Violation(
        "NewDRAId", f"{new} is no aggregator. Name a DRA or, for a direct aggregator's consumer, the EMC."
    )


@check("new")
def new_dra_is_sender(request: Request, new: str, rule: Rule) -> Violation | None:
    if new == request.sender:
        return None
    return Violation("NewDRAId", f"The new aggregator must be the sender, {request.sender}.")


@check("consumer")
def dr_not_registered(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if consumer.dra is None:
        return None
    return Violation(
        "RequestType", f"Account {consumer.account} is registered with {consumer.dra}. Ask for a transfer."
    )


@check("consumer")
def dr_registered(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if consumer.dra is not None:
        return None
    return Violation(
        "AccountNumber", f"Account {consumer.account} has no aggregator. It must be registered first."
    )


@check("consumer")
def new_dra_differs(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if request.new != consumer.dra:
        return None
    return Violation(
        "NewDRAId", f"{request.new} is already the aggregator. To change the facility, ask with LTF."
    )


@check("consumer")
def new_dra_same(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if consumer.dra in (request.new, None):
        return None
    return Violation(
        "NewDRAId", f"The current aggregator is {consumer.dra}. To take the consumer over, ask with DTF."
    )


@check("consumer")
def sender_aggregates(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if consumer.dra in (request.sender, None):
        return None
    return Violation(SENDER, f"Only the current aggregator, {consumer.dra}, may de-register this consumer.")


@check("transaction")
def objection_by_current_dra(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    if transaction.kind == "dr-transfer" and request.sender == transaction.current:
        return None
    return Violation(
        SENDER, "Only the current aggregator may object, and only to a transfer to another aggregator."
    )


@check("transaction")
def objection_in_period(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    if transaction.state == "objection-period":
        return None
    return Violation(
        "TransactionId",
        f"The request is in the state {transaction.state}. One objection may be made, from the acknowledgement "
        "of the first Change Pending until the objection period ends.",
    )


@check("transaction")
def objector_in_period(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    if transaction.state == "awaiting-termination":
        return None
    return Violation(
        "TransactionId",
        f"The request is in the state {transaction.state}. The current aggregator may terminate it only in the "
        "period that its objection opens.",
    )


@check("new")
def participant_new(request: Request, new: str, rule: Rule) -> Violation | None:
    if re.fullmatch("[0-9]{10}", new) and new not in request.market.participants:
        return None
    return Violation("NewDRAId", "A new aggregator needs an id of ten digits that no participant has.")


@check("market")
def facility_new(request: Request, market: State, rule: Rule) -> Violation | None:
    name, length = request.fields["LoadFacility"], market.rulebook.fields["LoadFacility"].length
    if name not in market.facilities and name == name[:length]:
        return None
    return Violation(
        "LoadFacility", f"A new load facility needs a name of its own, of up to {length} characters."
    )


@check("market")
def facility_open(request: Request, market: State, rule: Rule) -> Violation | None:
    facility = market.facilities.get(request.fields["LoadFacility"])
    if facility and facility.open:
        return None
    return Violation("LoadFacility", f'No load facility "{request.fields["LoadFacility"]}" is open.')

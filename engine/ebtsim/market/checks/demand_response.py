"""Checks on demand response (Market Participant User Manual, sections 9.2 and 9.3)."""

import re
from datetime import date

from ebtsim.files.dates import show_day
from ebtsim.market.checks.registry import Violation, check
from ebtsim.market.checks.senders import SENDER
from ebtsim.market.records import Consumer, Transaction, dra_subject, facility_subject
from ebtsim.market.request import Request
from ebtsim.market.state import State
from ebtsim.rulebook.rows import Rule

NEW_DRA, FACILITY = "NewDRAId", "LoadFacility"
FACILITIES_LISTED = 10


def facility_fault(market: State, name: str, dra: str | None, day: date) -> str | None:
    """Returns why a consumer cannot join a load facility under an aggregator on a day, or None if it can."""
    facility, aggregator = market.facilities.get(name), market.party_name(dra)
    if facility is None or not facility.open:
        theirs = [found.name for found in market.facilities.values() if found.dra == dra and found.open]
        listed = ", ".join(theirs[:FACILITIES_LISTED]) or "none"
        return f'No load facility "{name}" is open. {aggregator} has {listed}.'
    owner = facility.dra
    for event in sorted(market.pending(facility_subject(name)), key=lambda found: found.takes_effect):
        if event.takes_effect.date() <= day:
            if event.new is None:
                return f'The load facility "{name}" closes on {show_day(event.takes_effect.date())}.'
            owner = event.new
    if owner == dra:
        return None
    return f'On {show_day(day)} the load facility "{name}" belongs to {market.party_name(owner)}, not to {aggregator}.'


@check("facility-valid", "consumer", FACILITY, NEW_DRA, "action_date")
def facility_valid(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    assert request.action_date is not None
    market, day = request.market, request.action_date.date()
    fault = facility_fault(market, request.fields[FACILITY], request.new, day)
    if request.new != consumer.dra:  # The closure of the consumer's own aggregator is a conflict instead.
        for closure in market.pending(dra_subject(request.new)):
            if (closes := closure.takes_effect.date()) <= day:
                fault = (
                    f"{market.party_name(request.new)} and its load facilities close on {show_day(closes)}."
                )
    return Violation(FACILITY, fault) if fault else None


@check("new-dra-known", "new", NEW_DRA)
def new_dra_known(request: Request, new: str, rule: Rule) -> Violation | None:
    party = request.market.participants.get(new)
    may_be_the_emc = (
        FACILITY in request.fields
    )  # It runs the facilities of direct aggregators, and cannot close.
    if party and (party.type == "DRA" or (party.type == "EMC" and may_be_the_emc)):
        return None
    advice = "Name a DRA or, for a direct aggregator, the EMC." if may_be_the_emc else "Name a DRA."
    return Violation(
        NEW_DRA, f"{request.market.party_name(new)} is not an aggregator in this market. {advice}"
    )


@check("new-dra-is-sender", "new", NEW_DRA, "party")
def new_dra_is_sender(request: Request, new: str, rule: Rule) -> Violation | None:
    if new == request.sender:
        return None
    sender = request.market.party_name(request.sender)
    return Violation(NEW_DRA, f"The new aggregator must be the sender, {sender}.")


@check("dr-not-registered", "consumer")
def dr_not_registered(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if consumer.dra is None:
        return None
    aggregator = request.market.party_name(consumer.dra)
    text = f"{consumer.label} is already registered with {aggregator}. Ask for a transfer, with DTF or LTF."
    return Violation("RequestType", text)


@check("dr-registered", "consumer")
def dr_registered(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if consumer.dra is not None:
        return None
    return Violation("AccountNumber", f"{consumer.label} has no aggregator. It must be registered first.")


@check("new-dra-differs", "consumer", NEW_DRA)
def new_dra_differs(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if request.new != consumer.dra:
        return None
    aggregator = request.market.party_name(consumer.dra)
    text = (
        f"{aggregator} is already the aggregator of {consumer.label}. To change the facility, ask with LTF."
    )
    return Violation(NEW_DRA, text)


@check("new-dra-same", "consumer", NEW_DRA)
def new_dra_same(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if consumer.dra in (request.new, None):
        return None
    aggregator = request.market.party_name(consumer.dra)
    text = f"The aggregator of {consumer.label} is {aggregator}. To take the consumer over, ask with DTF."
    return Violation(NEW_DRA, text)


@check("sender-aggregates", "consumer", "party")
def sender_aggregates(request: Request, consumer: Consumer, rule: Rule) -> Violation | None:
    if consumer.dra in (request.sender, None):
        return None
    aggregator = request.market.party_name(consumer.dra)
    return Violation(SENDER, f"Only the current aggregator, {aggregator}, may ask this for {consumer.label}.")


@check("objection-by-current-dra", "transaction", "party")
def objection_by_current_dra(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    market, named = request.market, request.market.transaction_name(transaction)
    if not market.rulebook.has_event(transaction.kind, "objection"):
        return Violation(
            SENDER, f"Nobody may object to the {named}. Only a transfer between aggregators allows it."
        )
    if request.sender == transaction.current:
        return None
    aggregator = market.party_name(transaction.current)
    return Violation(SENDER, f"Only the current aggregator, {aggregator}, may object to the {named}.")


@check("objection-in-period", "transaction")
def objection_in_period(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    if transaction.state == "objection-period":
        return None
    return Violation(
        "TransactionId",
        f"The {request.market.transaction_name(transaction)} is in the state {transaction.state}. One objection may "
        "be made, from the acknowledgement of the first Change Pending until the objection period ends.",
    )


@check("objector-in-period", "transaction")
def objector_in_period(request: Request, transaction: Transaction, rule: Rule) -> Violation | None:
    if transaction.state == "awaiting-termination":
        return None
    return Violation(
        "TransactionId",
        f"The {request.market.transaction_name(transaction)} is in the state {transaction.state}. The current "
        "aggregator may terminate it only in the period that its objection opens.",
    )


@check("participant-new", "new", NEW_DRA)
def participant_new(request: Request, new: str, rule: Rule) -> Violation | None:
    if re.fullmatch("[0-9]{10}", new) and new not in request.market.participants:
        return None
    return Violation(NEW_DRA, "A new aggregator needs an id of ten digits that no participant has.")


@check("facility-new", "market", FACILITY)
def facility_new(request: Request, market: State, rule: Rule) -> Violation | None:
    name, length = request.fields[FACILITY], market.rulebook.fields[FACILITY].length
    if name in market.facilities:
        return Violation(FACILITY, f'There is already a load facility "{name}". Choose another name.')
    if name == name[:length]:
        return None
    return Violation(FACILITY, f"The name of a load facility may have up to {length} characters.")


@check("facility-open", "market", FACILITY)
def facility_open(request: Request, market: State, rule: Rule) -> Violation | None:
    facility = market.facilities.get(request.fields[FACILITY])
    if facility and facility.open:
        return None
    return Violation(FACILITY, f'No load facility "{request.fields[FACILITY]}" is open. Name one that is.')

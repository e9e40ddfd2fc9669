"""Carries out acts: what the MSSL, a consumer or the EMC does off the bus, as rules/acts.yaml lists."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import cast

from ebtsim.files import nearest
from ebtsim.files.dates import parse_moment
from ebtsim.market import conflicts, lifecycle
from ebtsim.market.checks import Violation
from ebtsim.market.data import acts as data_acts
from ebtsim.market.records import Facility, Participant, Termination, Transaction, default_billing, serial
from ebtsim.market.request import Request, accepted, new_party_element
from ebtsim.market.state import State
from ebtsim.market.steps import Act, Reason
from ebtsim.market.validation import reason, validate
from ebtsim.rulebook.calendar import START_OF_DAY
from ebtsim.rulebook.rows import ActRow, Initiator

ID_WITHOUT_AN_MSSL = "9300000000"
LONGEST_NAME = 100


def perform(market: State, act: Act) -> None:
    """Does the act, or else changes nothing and leaves the reasons in the step."""
    try:
        request = _request(market, act)
    except ValueError as error:
        market.step.reasons = [_badly_called(market, act, error)]
        return
    market.step.transaction_id, market.step.account = request.id, request.account
    market.step.reasons = validate(request) or ACT_HANDLERS.get(act.name, _start)(request) or []


def reasons_against(market: State, act: Act) -> list[Reason]:
    """Returns why the act would be refused now, and changes nothing. No data file is made or judged."""
    try:
        request = _request(market, act)
    except ValueError as error:
        return [_badly_called(market, act, error)]
    if reasons := validate(request):
        return reasons
    if ACT_HANDLERS.get(act.name) is _move_closure:
        return conflicts.judge(market, _moved(request))[0]
    return conflicts.judge(market, _draft(request))[0] if request.kind else []


def _badly_called(market: State, act: Act, error: ValueError) -> Reason:
    rule = market.rulebook.validations["act-form"]
    section = market.rulebook.acts.get(act.name, rule).section
    return reason(market, rule, section, Violation("act", str(error)), act.name)


def _row_of(market: State, act: Act) -> ActRow:
    """Returns the act's row. Raises ValueError if the act is not called as that row says."""
    row = market.rulebook.acts.get(act.name)
    if row is None:
        name = act.name[:LONGEST_NAME]
        raise ValueError(f'There is no act "{name}".{nearest(name, market.rulebook.acts)}')
    if act.by not in row.by:
        doers = " or ".join(row.by)
        raise ValueError(f'The act {act.name} is done by {doers}, and not by "{act.by[:LONGEST_NAME]}".')
    known = row.arguments + row.optional
    for name in act.arguments:
        if name not in known:
            raise ValueError(f'The act {act.name} takes {", ".join(known)}, and not "{name[:LONGEST_NAME]}".')
    for name in row.arguments:
        if not act.arguments.get(name, "").strip():
            raise ValueError(f"The act {act.name} needs the argument {name}.")
    return row


def _request(market: State, act: Act) -> Request:
    """Builds a request whose fields are named as a message's elements are, so that the same rules apply."""
    definition, given, row = market.definition, act.arguments, _row_of(market, act)
    kind = market.rulebook.kinds[row.kind] if row.kind else None
    by = cast(Initiator, act.by)
    request = Request(
        market, row.id, row.section, kind, given.get("transaction", ""), dict(given), market.now.date(), by
    )
    request.transaction = accepted(market, request.id)
    if "account" in given:
        request.fields["AccountNumber"] = definition.account_number(given["account"])
        request.consumer = market.consumer(request.fields["AccountNumber"])
    if "facility" in given:
        request.fields["LoadFacility"] = given["facility"]
    if party := given.get("to") or given.get("dra"):
        request.new = request.fields[new_party_element(kind)] = definition.participant_id(party)
    if "date" in given:
        asked, calendar = parse_moment(given["date"], START_OF_DAY), market.calendar
        if not definition.start.year - 100 < asked.year <= calendar.last_day.year:
            raise ValueError(
                f"The date {asked.date()} is outside this market's calendar. "
                f"Choose one from {market.now.date()} to {calendar.last_day}."
            )
        request.set_action_date(asked)
    if "NewSupplierId" in request.fields and request.consumer:
        supplier = market.participants.get(request.fields["NewSupplierId"])
        request.fields["BillingOption"] = default_billing(supplier.type if supplier else None)
        if row.kind_from_ebs and market.side(request.consumer.supplier) == "EBS":
            request.kind = market.rulebook.kinds[row.kind_from_ebs]
            request.fields |= {"EBSAccountNumber": request.consumer.ebs_account, "MeterOption": request.meter}
    return request


def _draft(request: Request) -> Transaction:
    """Builds the act's transaction. If it names only an aggregator, that one is its current party."""
    transaction = request.draft()
    if transaction.account is None and "LoadFacility" not in transaction.details:
        transaction.current, transaction.new = transaction.new, None
        transaction.current_side, transaction.new_side = "DRA", None
    return transaction


def _start(request: Request) -> list[Reason]:
    market, transaction = request.market, _draft(request)
    reasons, displaced = conflicts.judge(market, transaction)
    if not reasons:
        transaction.id = market.step.transaction_id = _next_id(market)
        lifecycle.start(market, transaction, displaced)
    return reasons


def _next_id(market: State) -> str:
    mssl = market.party_of_type("MSSL")
    while True:
        found = f"{mssl.id if mssl else ID_WITHOUT_AN_MSSL}:{serial(market.next_number('acts'))}"
        if found not in market.transactions:
            return found


def _moved(request: Request) -> Transaction:
    assert request.transaction is not None
    return replace(request.transaction, action_date=request.action_date)


def _move_closure(request: Request) -> list[Reason]:
    moved = _moved(request)
    reasons, displaced = conflicts.judge(request.market, moved)
    if not reasons:
        lifecycle.displace(request.market, displaced, moved)
        lifecycle.fire(request.market, moved, "move")
    return reasons


def _terminate(request: Request) -> None:
    transaction = request.transaction
    assert transaction is not None
    if request.initiated == "consumer":
        termination = Termination("consumer", transaction.account, "consumer")
    else:
        termination = Termination("MSSL", None, "MSSL")
    lifecycle.terminate(request.market, transaction, termination)


def _meter_ready(request: Request) -> None:
    """Stands for the e-mail of section 3.1, step 9."""
    market, transfer = request.market, request.transaction
    assert transfer is not None
    text = (
        f"The MSSL tells {market.party_name(transfer.new)} by e-mail that the AMI meter of "
        f"{market.consumer_name(transfer.account)} is ready early, so the transfer may be brought forward."
    )
    market.note("off-the-bus", text, transfer.id, transfer.new or "")
    lifecycle.fire(market, transfer, None, meter_ready=True)


def _change_consumer(request: Request, **changes: str) -> None:
    assert request.consumer is not None
    request.market.change_consumer(request.consumer, **changes)


def _create_dra(request: Request) -> None:
    dra = request.fields["NewDRAId"]
    request.market.participants.put(
        dra, Participant(dra, "DRA", str(request.fields.get("name", dra))[:LONGEST_NAME])
    )


def _create_facility(request: Request) -> None:
    name = request.fields["LoadFacility"]
    request.market.facilities.put(name, Facility(name, request.fields["NewDRAId"]))


ACT_HANDLERS: dict[str, Callable[[Request], list[Reason] | None]] = {
    "move-closure": _move_closure,
    "terminate": _terminate,
    "meter-ready": _meter_ready,
    "reconnect": partial(_change_consumer, electricity="connected"),
    "activate": partial(_change_consumer, status="active"),
    "create-dra": _create_dra,
    "create-facility": _create_facility,
    **data_acts.ACTS,
}
"""What each act does once it has passed, by its id. An act that is not here starts a transaction of its kind."""

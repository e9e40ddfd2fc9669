"""What the MSSL, a consumer or the EMC does off the bus, by rules/acts.yaml."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import cast

from ebtsim.files import nearest
from ebtsim.files.dates import parse_moment
from ebtsim.market import conflicts, lifecycle
from ebtsim.market.checks import Violation
from ebtsim.market.data import acts
from ebtsim.market.records import Facility, Participant, Termination, Transaction, serial
from ebtsim.market.request import Request, accepted
from ebtsim.market.state import State
from ebtsim.market.steps import Act, Reason
from ebtsim.market.validation import reason, validate
from ebtsim.rulebook.calendar import START_OF_DAY
from ebtsim.rulebook.rows import ActRow, Initiator

ID_WITHOUT_AN_MSSL = "9300000000"
LONGEST_NAME = 100


def perform(market: State, act: Act) -> None:
    """The step's reasons say why an act was refused. A refused act changes nothing."""
    row = market.rulebook.acts.get(act.name)
    try:
        request = _request(market, _checked(market, row, act), act)
    except ValueError as error:
        rule = market.rulebook.validations["act-form"]
        market.step.reasons = [
            reason(market, rule, (row or rule).section, Violation("act", str(error)), act.name)
        ]
        return
    about = request.transaction or request.consumer
    market.step.transaction_id, market.step.account = request.id, about.account if about else None
    market.step.reasons = validate(request) or DEEDS.get(act.name, _start)(request) or []


def reasons_against(market: State, act: Act) -> list[Reason]:
    """Returns why the act would be refused now, and changes nothing. No data file is made or judged."""
    try:
        request = _request(market, _checked(market, market.rulebook.acts.get(act.name), act), act)
    except ValueError:
        perform(market, act)  # It stops at the same fault, and words it.
        return market.step.reasons
    reasons = validate(request)
    if reasons or request.kind is None:
        return reasons
    return conflicts.judge(market, _draft(request))[0]


def _checked(market: State, row: ActRow | None, act: Act) -> ActRow:
    if row is None:
        name = act.name[:LONGEST_NAME]
        raise ValueError(f'There is no act "{name}".{nearest(name, market.rulebook.acts)}')
    if act.by not in row.by:
        raise ValueError(f"{act.name} is done by {' or '.join(row.by)}.")
    known = row.arguments + row.optional
    for name in act.arguments:
        if name not in known:
            raise ValueError(f'{act.name} takes {", ".join(known)}, and not "{name[:LONGEST_NAME]}".')
    for name in row.arguments:
        if not act.arguments.get(name, "").strip():
            raise ValueError(f"{act.name} needs the argument {name}.")
    return row


def _request(market: State, row: ActRow, act: Act) -> Request:
    """Puts the arguments under the names of the elements that a message would have, so the same rules apply."""
    definition, given = market.definition, act.arguments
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
        request.new = definition.participant_id(party)
        request.fields["NewSupplierId" if row.id == "transfer" else "NewDRAId"] = request.new
    if "date" in given:
        asked = parse_moment(given["date"], START_OF_DAY)
        if not definition.start.year - 100 < asked.year <= market.calendar.last_day.year:
            raise ValueError(f"The date {asked.date()} is outside this market's calendar.")
        request.set_action_date(asked)
    if row.id == "transfer" and request.consumer:
        request.fields["BillingOption"] = "SB" if market.side(request.new) in ("MSSL", "DMP") else "RCB"
        if market.side(request.consumer.supplier) == "EBS":
            request.kind = market.rulebook.kinds["non-market-transfer"]
            request.fields |= {"EBSAccountNumber": request.consumer.ebs_account, "MeterOption": request.meter}
    return request


def _draft(request: Request) -> Transaction:
    transaction = request.draft()
    if transaction.kind == "dra-closure":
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


def _move_closure(request: Request) -> list[Reason]:
    assert request.transaction is not None
    moved = replace(request.transaction, action_date=request.action_date)
    reasons, displaced = conflicts.judge(request.market, moved)
    if not reasons:
        for rival, termination in displaced:
            lifecycle.terminate(request.market, rival, termination._replace(displaced_by=moved.id))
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


DEEDS: dict[str, Callable[[Request], list[Reason] | None]] = {
    "move-closure": _move_closure,
    "terminate": _terminate,
    "reconnect": partial(_change_consumer, electricity="connected"),
    "activate": partial(_change_consumer, status="active"),
    "create-dra": _create_dra,
    "create-facility": _create_facility,
    **acts.DEEDS,
}
"""What each act does once it has passed. One that is not here starts a transaction of its kind."""

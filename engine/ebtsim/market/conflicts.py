"""Sets a request against those that are pending, by rules/conflicts.yaml."""

from functools import lru_cache
from typing import NamedTuple

from ebtsim.files.dates import show_day
from ebtsim.market.cancellation import can_cancel, too_late_to_cancel
from ebtsim.market.checks import Violation
from ebtsim.market.records import FACILITY_EVENTS, Termination, Transaction, dra_subject, facility_subject
from ebtsim.market.state import State
from ebtsim.market.steps import Reason
from ebtsim.market.validation import cite, reason
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.loader import TRANSFER_CLASSES
from ebtsim.rulebook.rows import Conflict


class Displaced(NamedTuple):
    transaction: Transaction
    termination: Termination


@lru_cache(maxsize=64)
def matrix(rulebook: Rulebook) -> dict[tuple[str, str], Conflict]:
    """The row for each incoming and pending name. A later row wins, so a user's overrides a shipped one."""
    rows = rulebook.conflicts.values()
    return {(incoming, pending): row for row in rows for incoming in row.incoming for pending in row.pending}


def conflict_name(transaction: Transaction) -> str:
    if transaction.kind == "transfer":
        return TRANSFER_CLASSES.get(transaction.new_side or "", "transfer-to-retailer")
    if transaction.kind == "voluntary-disconnection" and transaction.initiated == "MSSL":
        return "mssl-disconnection"
    return transaction.kind


def judge(market: State, incoming: Transaction) -> tuple[list[Reason], list[Displaced]]:
    """Why the request must be rejected or, if there is no reason, what it displaces."""
    reasons, displaced = [], []
    field = "EBSAccountNumber" if "EBSAccountNumber" in incoming.details else "AccountNumber"
    value = incoming.details.get(field, incoming.account or "")
    for pending in _rivals(market, incoming):
        pair = conflict_name(incoming), conflict_name(pending)
        row = matrix(market.rulebook).get(pair) or market.rulebook.conflicts["silent-pair"]
        side = _side(market, incoming, pending)
        market.step.reached.append(f"conflicts:{row.id}:{side}")
        verdict = getattr(row, side)
        if verdict == "reject":
            failure = Violation(field, _rejection(row, pending))
            reasons.append(cite(row, "conflict", row.section, failure, value))
        elif verdict == "terminate" and not can_cancel(market, pending):
            text = f"This would displace a pending {pair[1]}, but {too_late_to_cancel(market, pending)}"
            rule = market.rulebook.validations["too-late-to-displace"]
            reasons.append(reason(market, rule, row.section, Violation(field, text), value))
        elif verdict == "terminate":
            text = f"Displaced by a request of the kind {pair[0]}, dated {show_day(incoming.takes_effect.date())}."
            displaced.append(Displaced(pending, Termination("MSSL", None, "MSSL", row.id, row.section, text)))
    return reasons, displaced


def _rivals(market: State, incoming: Transaction) -> list[Transaction]:
    if incoming.action_date is None:
        return []
    rivals = market.pending(incoming.subject)
    if incoming.kind not in FACILITY_EVENTS and (consumer := market.consumer_of(incoming)).dra:
        rivals += market.pending(facility_subject(consumer.load_facility))
        rivals += market.pending(dra_subject(consumer.dra))
    return [rival for rival in rivals if rival.id != incoming.id]


def _side(market: State, incoming: Transaction, pending: Transaction) -> str:
    ours, theirs = incoming.takes_effect, pending.takes_effect
    if any(market.rulebook.kinds[found.kind].timing == "start-of-day" for found in (incoming, pending)):
        ours, theirs = ours.replace(hour=0, minute=0, second=0), theirs.replace(hour=0, minute=0, second=0)
    return "earlier" if ours < theirs else "same" if ours == theirs else "later"


def _rejection(row: Conflict, pending: Transaction) -> str:
    dated = show_day(pending.takes_effect.date())
    if row.earlier == "reject":
        remedy = "Ask again once that has taken effect or been terminated."
    else:
        remedy = f"Only a date {'before' if row.same == 'reject' else 'up to'} that one can pass."
    return f"{pending.id}, of the kind {conflict_name(pending)}, is pending for {dated}. {remedy}"

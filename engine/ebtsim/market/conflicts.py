"""Compares a request with those that are pending for the same consumer, by rules/conflicts.yaml."""

from functools import lru_cache
from typing import NamedTuple

from ebtsim.files.dates import show_day, show_moment
from ebtsim.market.cancellation import can_cancel, too_late_to_cancel
from ebtsim.market.checks import Violation
from ebtsim.market.records import Termination, Transaction, dra_subject, facility_subject
from ebtsim.market.state import State
from ebtsim.market.steps import Reason
from ebtsim.market.validation import cite, reason
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.rows import Conflict, Verdict

FALLBACK_ROW = "silent-pair"
DATES_THAT_PASS = {
    (True, False, False): "before that one",
    (True, True, False): "up to that one",
    (False, True, True): "from that one on",
    (False, False, True): "after that one",
    (False, True, False): "that is the same",
    (True, False, True): "other than that one",
}
"""In words, by whether an earlier date, the same date and a later date pass."""


class Displaced(NamedTuple):
    """A pending transaction that a new request terminates."""

    transaction: Transaction
    termination: Termination


@lru_cache(maxsize=64)
def matrix(rulebook: Rulebook) -> dict[tuple[str, str], Conflict]:
    """Returns the row that decides each pair of an incoming and a pending name. A later row wins."""
    return {
        (incoming, pending): row
        for row in rulebook.conflicts.values()
        for incoming in rulebook.conflict_names(row.incoming)
        for pending in rulebook.conflict_names(row.pending)
    }


def judge(market: State, incoming: Transaction) -> tuple[list[Reason], list[Displaced]]:
    """Returns the reasons to reject the request, and the transactions that it displaces if there are none."""
    reasons: list[Reason] = []
    displaced: list[Displaced] = []
    for pending in _rivals(market, incoming):
        field = "EBSAccountNumber" if "EBSAccountNumber" in incoming.details else "AccountNumber"
        value = incoming.details.get(field, incoming.account or "")
        pair = _conflict_name(market, incoming), _conflict_name(market, pending)
        row = matrix(market.rulebook).get(pair) or market.rulebook.conflicts[FALLBACK_ROW]
        order = _order(market, incoming, pending)
        market.step.reached.append(f"conflicts:{row.id}:{order}")
        verdicts = _verdicts(market, row, incoming, pending)
        if verdicts[order] == "reject":
            violation = Violation(field, _rejection(market, row, verdicts, pending))
            reasons.append(cite(row, "conflict", row.section, violation, value))
        elif verdicts[order] == "terminate" and not can_cancel(market, pending):
            why = too_late_to_cancel(market, pending)
            text = f"This request would displace one that can no longer be cancelled. {why}"
            rule = market.rulebook.validations["too-late-to-displace"]
            reasons.append(reason(market, rule, row.section, Violation(field, text), value))
        elif verdicts[order] == "terminate":
            displaced.append(Displaced(pending, _displacement(market, row, incoming, pending)))
    return reasons, displaced


def _conflict_name(market: State, transaction: Transaction) -> str:
    for case in market.rulebook.kinds[transaction.kind].conflict_as:
        if case.to in (None, transaction.new_side) and case.initiated in (None, transaction.initiated):
            return case.name
    return transaction.kind


def _rivals(market: State, incoming: Transaction) -> list[Transaction]:
    """Returns what is pending for the same subject, and for a consumer's load facility and aggregator."""
    if incoming.action_date is None:
        return []
    rivals = market.pending(incoming.subject)
    if incoming.account and (consumer := market.consumer_of(incoming)).dra:
        rivals += market.pending(facility_subject(consumer.load_facility))
        rivals += market.pending(dra_subject(consumer.dra))
    return rivals and [rival for rival in rivals if rival.id != incoming.id]


def _order(market: State, incoming: Transaction, pending: Transaction) -> str:
    """Says whether the incoming request takes effect earlier than the pending one, at the same time, or later."""
    ours, theirs = incoming.takes_effect, pending.takes_effect
    if any(market.rulebook.kinds[found.kind].timing != "half-hour" for found in (incoming, pending)):
        ours, theirs = ours.replace(hour=0, minute=0, second=0), theirs.replace(hour=0, minute=0, second=0)
    return "earlier" if ours < theirs else "same" if ours == theirs else "later"


def _verdicts(
    market: State, row: Conflict, incoming: Transaction, pending: Transaction
) -> dict[str, Verdict]:
    verdicts = {"earlier": row.earlier, "same": row.same, "later": row.later}
    if row.after_objections and incoming.sender == pending.current and _past_objections(market, pending):
        return {order: row.after_objections if old == "terminate" else old for order, old in verdicts.items()}
    return verdicts


def _past_objections(market: State, transfer: Transaction) -> bool:
    """Says whether the current aggregator has had its chance to stop the transfer (section 9.3.1, step 5)."""
    still_open = ("awaiting-acknowledgement", "objection-period", "awaiting-termination")
    return market.rulebook.has_event(transfer.kind, "objection") and (
        transfer.state not in still_open or transfer.action_date != transfer.requested_date
    )


def _rejection(market: State, row: Conflict, verdicts: dict[str, Verdict], pending: Transaction) -> str:
    earlier, same, later = (verdict != "reject" for verdict in verdicts.values())
    dates = DATES_THAT_PASS.get((earlier, same, later))
    sentences = (
        row.text,
        f"The {market.transaction_name(pending)} is pending for {show_moment(pending.takes_effect)}.",
        f"Only a date {dates} can pass."
        if dates
        else "Ask again once it has taken effect or been terminated.",
    )
    return " ".join(filter(None, sentences))


def _displacement(market: State, row: Conflict, incoming: Transaction, pending: Transaction) -> Termination:
    asker = market.party_name(incoming.sender) if incoming.sender else f"the {incoming.initiated}"
    text = (
        f"The {market.transaction_name(pending)} was displaced by the {market.rulebook.kinds[incoming.kind].name} "
        f"that {asker} asked for, dated {show_day(incoming.takes_effect.date())}."
    )
    return Termination("MSSL", None, "MSSL", row.id, row.section, text)

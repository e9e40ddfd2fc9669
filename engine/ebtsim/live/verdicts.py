"""Judges what a live system has sent, by the MSSL's own answers and by the market's time."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ebtsim.files import Problem
from ebtsim.files.dates import show_moment
from ebtsim.files.problems import counted
from ebtsim.journal import Entry
from ebtsim.market import Awaited, Core, Reason, Transaction
from ebtsim.market.kinds import kind_of
from ebtsim.rulebook import Rulebook
from ebtsim.rulebook.message_types import MASS_TRANSFER, NEW_DATE, TERMINATION, VERDICT
from ebtsim.scenario.case import Asked, Waiting
from ebtsim.scenario.results import Failure, explained

CHANGE_PENDING = "Change Pending"
OBJECTION = "Objection Notification"
PRICES = "Raw Price Document"
TERMINATED = "Transaction Terminated Notification"
ACKNOWLEDGEMENTS = ("Transaction Acknowledgement", "Termination Transaction Acknowledgement")
HARMLESS = (
    *ACKNOWLEDGEMENTS,
    NEW_DATE,
    "Consumer History",
    "Special Read",
    PRICES,
    OBJECTION,
)
"""A system may send these unasked, so long as they are valid."""


@dataclass(frozen=True)
class Awaiting(Waiting):
    """Needs a message from the live system."""

    what: str
    rule: str
    clause: str
    remedy: str
    prompt: tuple[dict[str, Any], Asked] | None = None
    """What to prompt the system with and what to judge its answer by, or None if it must send unasked."""

    def failure(self, how: str, detail: str = "") -> Failure:
        return Failure(
            Problem(f"{self.what[0].upper()}{self.what[1:]} {how}.", None, detail),
            self.rule,
            self.clause,
            self.remedy,
        )


class Quiet(Waiting):
    """Needs the live system to have had time to react."""


@dataclass(frozen=True)
class Look(Waiting):
    """Needs the system's own records of an account to be looked at."""

    account: str


@dataclass(frozen=True)
class Disruption(Waiting):
    """Needs the system's connection to be cut, or the system to be restarted."""

    how: str


def section_of(core: Core, transaction: Transaction, notice: str, party: str) -> str:
    """Returns the section of the manual that has a party answer this notice."""
    kind = core.rulebook.kinds[transaction.kind]
    if notice == TERMINATED:
        return kind_of(core, "", TERMINATION, {"TransactionId": transaction.id}).section
    if core.rulebook.messages[notice].data_file and not kind.message:
        return "9.3.4" if core.side(party) == "DRA" else "3.7"
    return kind.section


def debt(core: Core, transaction: Transaction, awaited: Awaited) -> Awaiting:
    clause = section_of(core, transaction, awaited.notice, awaited.party)
    rule = "give-new-date" if awaited.type == NEW_DATE else "acknowledge"
    days = core.rulebook.periods[rule].business_days
    remedy = (
        f"Answer each {awaited.notice} with a {awaited.type} that carries its TransactionId, within "
        f"{counted(days, 'business day')}."
    )
    return Awaiting(
        f"the {awaited.type} for the {awaited.notice} under {transaction.id}", rule, clause, remedy
    )


def late(core: Core, transaction: Transaction, missed: Awaited) -> Failure:
    return debt(core, transaction, missed).failure(
        f"had not come by its deadline, {show_moment(missed.deadline)}"
    )


def reasons_against(sent: Entry, entries: Sequence[Entry]) -> Sequence[Reason]:
    """Returns why a message was rejected. Of a mass transfer, only the items in `entries` count."""
    answers = [entry for entry in entries if entry.cause == sent.number and entry.type == VERDICT]
    if sent.type == MASS_TRANSFER and answers:
        return [reason for answer in answers for reason in answer.reasons]
    return sent.reasons


def rejected(
    core: Core, party: str, entries: Sequence[Entry], meant: dict[str, set[str]], repeated: Sequence[int]
) -> Iterator[Failure]:
    """Yields a failure for each rejected message, unless the case means it to, or it acknowledges a second delivery."""
    spare = Counter(
        entry.transaction_id for number in repeated for entry in entries if entry.number == number
    )
    for sent in entries:
        if sent.kind != "in" or sent.party != party:
            continue
        reasons = [
            found for found in reasons_against(sent, entries) if found.rule not in meant.get(sent.type, ())
        ]
        if [found.rule for found in reasons] == ["acknowledgement-awaited"] and spare[sent.transaction_id]:
            spare[sent.transaction_id] -= 1
        elif reasons:
            first, what = reasons[0], sent.type or "message without X-JMS-TYPE"
            text = f"The MSSL rejected the system's {what} under {sent.transaction_id or 'no id'} ({first.rule})."
            clause = _notice_section(core, sent, entries) if first.rule == "acknowledgement-awaited" else None
            yield Failure(
                Problem(text, None, explained(reasons[1:])), first.rule, clause or first.clause, first.text
            )


def _notice_section(core: Core, acknowledgement: Entry, entries: Sequence[Entry]) -> str | None:
    """Returns the section of the notice that a wrong acknowledgement was presumably meant for."""
    id, party = acknowledgement.transaction_id, acknowledgement.party
    notices = [
        entry.type
        for entry in entries
        if (entry.kind, entry.party, entry.transaction_id) == ("out", party, id)
        and entry.type != VERDICT
        and entry.number < acknowledgement.number
    ]
    return section_of(core, core.transactions[id], notices[-1], party) if notices else None


def unusable_prices(party: str, entries: Sequence[Entry]) -> Failure | None:
    """Returns a failure if the MSSL noted that it cannot use a price document, which it passes all the same."""
    own = {
        entry.number for entry in entries if (entry.kind, entry.party, entry.type) == ("in", party, PRICES)
    }
    for note in entries:
        if note.cause in own and note.type == "warning":
            problem = Problem(
                f"The prices in the system's {PRICES} under {note.transaction_id} cannot be used."
            )
            return Failure(problem, "price-content", "6.1", note.body)
    return None


def unasked(rulebook: Rulebook, sent: Entry, entries: Sequence[Entry]) -> Failure:
    if any(entry.type == OBJECTION and entry.transaction_id == sent.transaction_id for entry in entries):
        text = f"The system objected to {sent.transaction_id} and terminated it. It may, but that ends this case."
        return Failure(Problem(text), verdict="not-run")
    kinds = (kind for kind in rulebook.kinds.values() if kind.message == sent.type)
    problem = Problem(f"Nobody asked for the system's {sent.type} under {sent.transaction_id}.")
    remedy = "Send a request once, and only when it is wanted. A repeated notice must have no second effect."
    return Failure(problem, "unasked", next((kind.section for kind in kinds), "3"), remedy)


def reused_id(rulebook: Rulebook, id: str) -> Failure:
    rule = rulebook.validations["transaction-id-unique"]
    problem = Problem(f"The system sent a request under {id}, which it had already used in an earlier round.")
    return Failure(
        problem, rule.id, rule.section, "Store the last serial number that was used, and never go back."
    )

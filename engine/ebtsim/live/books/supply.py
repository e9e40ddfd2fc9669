"""Works out whom a system may believe that it supplies, and with which options.

A system is right if it agrees with what happened or with what it was told. The two differ where the manual
tells it nothing: a losing retailer, for one, never hears of a transfer's new date. So each request has one
or two acceptable dates, and each choice among them gives one acceptable `History`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta
from functools import lru_cache
from itertools import product
from typing import Any, Literal, NamedTuple

from ebtsim.compose import items_of
from ebtsim.journal import Entry
from ebtsim.live.verdicts import CHANGE_PENDING, TERMINATED
from ebtsim.market import Consumer, Core, Participant, Transaction
from ebtsim.market.kinds import is_follow_up, kind_of
from ebtsim.rulebook.calendar import at
from ebtsim.rulebook.message_types import NEW_DATE, VERDICT
from ebtsim.wire import Codec, read_time

GRACE = timedelta(hours=6)
"""How long a system has to apply a change, as with an overnight job. It is under the 8 hours of a UTC slip."""
MOST_IN_DOUBT = 12
"""Each request that is in doubt doubles the histories. With more than this, the account is not judged."""


@dataclass
class Request:
    """A request about an account, as far as the system was told of it."""

    id: str
    account: str
    clause: str
    outcome: Literal["pending", "completed", "terminated", "rejected"]
    sets: dict[str, Any] = field(default_factory=dict)
    """The consumer's attributes that it changes."""
    dates: list[datetime] = field(default_factory=list)
    """Each action date that the system has been given or has chosen, oldest first."""
    acceptable: list[datetime | None] = field(default_factory=lambda: [None])
    """When the books may have it take effect, best first. None means not at all, or not yet."""
    source: Entry | None = None
    """The latest message that the system had about it."""


class Boundary(NamedTuple):
    """The start or end of a period of supply. A period that began before the run starts with no date."""

    at: datetime | None
    starts: bool
    request: Request | None


class History(NamedTuple):
    boundaries: list[Boundary]
    consumer: Consumer
    """How the consumer stands at the end."""

    @property
    def supplies(self) -> bool:
        return bool(self.boundaries) and self.boundaries[-1].starts


def holds(party: Participant, consumer: Consumer) -> bool:
    """Whether the party supplies the consumer or, if it is an aggregator, aggregates it."""
    holder = consumer.dra if party.type == "DRA" else consumer.supplier
    return consumer.status == "active" and holder == party.id


def requests_in(core: Core, party: str, entries: Sequence[Entry]) -> list[Request]:
    """Returns the dated requests in a case's journal entries, as they stand now."""
    by_id: dict[str, list[Entry]] = {}
    for entry in entries:
        by_id.setdefault(entry.transaction_id, []).append(entry)
    accepted = [
        _accepted(core, party, found, [entry for entry in about if entry.party == party])
        for id, about in by_id.items()
        if (found := core.transactions.get(id))
        and found.outcome != "rejected"
        and found.account
        and found.action_date
    ]
    return accepted + list(_rejected(core, party, entries))


def histories(core: Core, party: Participant, account: str, requests: Sequence[Request]) -> list[History]:
    """Returns each history that the books may show, best first. None can be demanded if this is empty."""
    opening, actual = core.definition.consumer(account), core.consumer(account)
    if opening is None or actual is None or opening.status == "pending":
        return []  # No message says when a pending account is activated.
    if sum(len(request.acceptable) > 1 for request in requests) > MOST_IN_DOUBT:
        return []
    choices = product(*(request.acceptable for request in requests))
    found = [_history(party, opening, requests, dates) for dates in choices]
    # What happens to a load facility is no request about the account, and no message tells of it.
    return found if any(each.supplies == holds(party, actual) for each in found) else []


def _history(
    party: Participant, consumer: Consumer, requests: Sequence[Request], dates: Sequence[datetime | None]
) -> History:
    boundaries = [Boundary(None, True, None)] if holds(party, consumer) else []
    dated = [(date, request) for date, request in zip(dates, requests, strict=True) if date]
    for date, request in sorted(dated, key=lambda pair: pair[0]):
        before, consumer = consumer, consumer._replace(**request.sets)
        if holds(party, before) != holds(party, consumer):
            boundaries.append(Boundary(date, holds(party, consumer), request))
    return History(boundaries, consumer)


def _accepted(core: Core, party: str, transaction: Transaction, messages: Sequence[Entry]) -> Request:
    valid = [entry for entry in messages if entry.kind == "out" or (entry.kind == "in" and not entry.reasons)]
    received = [entry for entry in valid if entry.kind == "out"]
    dates = [transaction.requested_date or transaction.takes_effect] if transaction.sender == party else []
    dated = [entry for entry in valid if entry.type in (CHANGE_PENDING, NEW_DATE)]
    dates += filter(None, (_action_date(core.codec, entry.type, entry.body) for entry in dated))
    # The MSSL may set the time of day of a date that the system chose, or give a date to a request with none.
    chose_it = bool(dates and dated) and dated[-1].type == NEW_DATE
    if transaction.sender == party or (chose_it and dates[-1].date() == transaction.takes_effect.date()):
        dates.append(transaction.takes_effect)

    ended = transaction.termination
    told_of_end = any(entry.type == TERMINATED for entry in received) or bool(ended and ended.party == party)
    # A transfer can be held up past its date, so its sender must wait for Change Complete.
    awaits_notice = transaction.sender == party == transaction.new and transaction.outcome == "pending"
    told = dates[-1] if dates and not told_of_end else None
    believed = None if awaits_notice and told and told <= core.now else told
    happened = transaction.takes_effect if transaction.outcome == "completed" else None

    acceptable: list[datetime | None] = []
    for date in (believed, happened):
        acceptable.append(date if date and date <= core.now else None)
        # Books may keep days without times, so on its day a change may show before it is due.
        if date and at(date.date(), time()) <= core.now < date + GRACE:
            acceptable += [date, None]
    return Request(
        transaction.id,
        transaction.account or "",
        core.rulebook.kinds[transaction.kind].section,
        transaction.outcome,
        core.changes_of(transaction),
        list(dict.fromkeys(reversed(dates)))[::-1],
        list(dict.fromkeys(acceptable)),
        _most_telling(core, received, transaction.sender == party or told_of_end),
    )


@lru_cache(4096)  # Each look at an account goes through all its notices.
def _action_date(codec: Codec, type: str, body: str) -> datetime | None:
    return read_time(codec.parse(type, body).fields["ActionDate"])


def _most_telling(core: Core, received: Sequence[Entry], is_own: bool) -> Entry | None:
    """The MSSL's answer to what the system sent about another party's request, such as an objection, says little."""
    notices = [entry for entry in received if not core.rulebook.messages[entry.type].data_file]
    notices = [entry for entry in notices if is_own or entry.type != VERDICT]
    refusals = [entry for entry in notices if entry.type == VERDICT and entry.reasons]
    return (refusals or notices)[-1] if notices else None


def _rejected(core: Core, party: str, entries: Sequence[Entry]) -> Iterator[Request]:
    """The MSSL keeps no date for a rejected request, so it is read from the system's own message."""
    for verdict in entries:
        if (verdict.kind, verdict.party, verdict.type) != ("out", party, VERDICT) or not verdict.reasons:
            continue
        sent = next((entry for entry in entries if entry.number == verdict.cause), None)
        if sent is None or sent.type not in core.rulebook.messages or is_follow_up(core.rulebook, sent.type):
            continue
        parsed = core.codec.parse(sent.type, sent.body)
        if parsed.fault:
            continue
        clause = kind_of(core, party, sent.type, parsed.fields).section
        for fields in items_of(parsed.fields) or [parsed.fields]:
            number = fields.get("AccountNumber") or fields.get("EBSAccountNumber") or ""
            consumer = core.consumer(number) or core.consumer_by_ebs_account(number)
            date = read_time(fields.get("ActionDate") or "")
            if consumer and date and verdict.transaction_id in (fields["TransactionId"], sent.transaction_id):
                yield Request(
                    fields["TransactionId"], consumer.account, clause, "rejected", {}, [date], source=verdict
                )

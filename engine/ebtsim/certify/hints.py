"""Adds to a failure whatever was unusual in its case, since that is often where the bug is."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

from ebtsim.certify.case import LiveCase
from ebtsim.files.dates import show_day
from ebtsim.live.books.causes import UTC_OFFSET_HOURS
from ebtsim.live.verdicts import TERMINATED
from ebtsim.rulebook.message_types import VERDICT
from ebtsim.scenario.results import Failure
from ebtsim.scenario.steps.sending import DATE

LARGE_BYTES = 1_000_000
LONGEST_LEAD = timedelta(days=21)
CUT = (
    "The connection was cut earlier in this case. Send an answer again until it has a receipt, and let a "
    "message that comes again have no second effect."
)
HINTS = {
    "one-line": "This case's XML is all on one line.",
    "declaration": "This case's XML starts with a declaration.",
    "crlf": "This case's XML has CRLF line ends.",
    "plain-headers": "This case's messages have no ebt_ header, just as the real MSSL's have none.",
    "cut-before-delivery": CUT,
    "cut-after-delivery": CUT,
    "cut-before-receipt": "The connection was cut before a request had its receipt. Keep such a request and "
    "send it again as it was. If the MSSL rejects that copy for its id, the first one still stands.",
    "restart": "The system was restarted earlier in this case. Store each message, answer and id before "
    "acknowledging or sending it.",
}


def explained(case: LiveCase, failure: Failure) -> Failure:
    if failure.verdict != "failed":
        return failure
    hints = [*_of_delivery(case), *_of_dates(case, failure), *_of_other_requests(case, failure)]
    lines = dict.fromkeys([*failure.problem.detail.splitlines(), *hints])
    return replace(failure, problem=replace(failure.problem, detail="\n".join(lines)))


def _of_delivery(case: LiveCase) -> Iterator[str]:
    for sent in case.entries:
        if sent.number in case.position.repeated.values():
            yield f"The {sent.type} under {sent.transaction_id} was delivered twice."
        if (sent.kind, sent.party) == ("out", case.party) and len(sent.body) > LARGE_BYTES:
            yield f"The {sent.type} under {sent.transaction_id} is large: {len(sent.body) / 1e6:.1f} MB."
    yield from (HINTS[word] for word in (*case.scenario.file.delivery, *case.disruptions_so_far))


def _of_dates(case: LiveCase, failure: Failure) -> Iterator[str]:
    """Says what makes the days hard to count, if the system chose a wrong date."""
    dated = [
        sent for sent in case.entries if (sent.kind, sent.party) == ("in", case.party) and DATE in sent.body
    ]
    if not dated or not (
        DATE in failure.problem.message or any(each.field == DATE for each in dated[-1].reasons)
    ):
        return
    sent_at, holidays = dated[-1].at, case.result.definition.calendar.holidays
    if sent_at.hour < UTC_OFFSET_HOURS:
        yield f"It was sent at {sent_at:%H:%M} in Singapore, when it is still the day before in UTC."
    for day, name in holidays.items():
        if timedelta() <= day - sent_at.date() <= LONGEST_LEAD:
            yield f"{show_day(day)} is no business day: it is {name}."


def _of_other_requests(case: LiveCase, failure: Failure) -> Iterator[str]:
    """A system may have undone the wrong request."""
    for sent in case.entries if failure.rule in ("inspect", "books-supply", "books-accounts") else ():
        is_other = (sent.kind, sent.party) == (
            "out",
            case.party,
        ) and sent.transaction_id not in failure.problem.message
        if is_other and (sent.type == TERMINATED or (sent.type == VERDICT and sent.reasons)):
            fate = "terminated" if sent.type == TERMINATED else "rejected"
            yield f"Another request in this case, {sent.transaction_id}, was {fate}."

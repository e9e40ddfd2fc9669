"""A transaction's page: where it stands, what may be done to it, and the transactions that it is tied to."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from starlette.responses import Response

from ebtsim.diagrams.calendar import weeks_of
from ebtsim.diagrams.states import draw_states
from ebtsim.files.problems import quoted
from ebtsim.host import Host
from ebtsim.journal import Entry, Query
from ebtsim.market import Act, Core, Reason, Transaction
from ebtsim.rulebook.message_types import MASS_TRANSFER, VERDICT
from ebtsim.web.console.detail_pages import story
from ebtsim.web.console.list_pages import PAGE_ROWS, page_links
from ebtsim.web.console.message_form import Choice, forecast
from ebtsim.web.console.request import NotFound, PageRequest

ENTRIES_READ = 200
"""How many of a transaction's first entries are searched for its request and its termination notices."""
ITEMS_READ_AT_ONCE = 2000
TERMINATION = "Termination Notification"
OBJECTOR_MAY = {
    "objection-period": ("Object", "Objection Notification"),
    "awaiting-termination": ("Terminate", TERMINATION),
}
"""The label and the message type, by the state of a demand response transfer (section 9.3.1)."""


class Offer(NamedTuple):
    """A link to a form, with the reasons why what it sends would be rejected now."""

    label: str
    page: str
    query: dict[str, str]
    reasons: Sequence[Reason]


class Item(NamedTuple):
    """One request in a mass transfer. It has no transaction if its id was malformed or already used."""

    reply: Entry
    transaction: Transaction | None

    @property
    def outcome(self) -> str:
        return self.transaction.outcome if self.transaction else "rejected"


def transaction(request: PageRequest) -> Response:
    host, wanted = request.host, request.text("id")
    found = host.read(lambda core: core.transactions.get(wanted))
    if found is None:
        raise NotFound(f"This market has no transaction {quoted(wanted)}.")
    # An entry has a state only if the transaction existed by then.
    entries = [each for each in host.entries(Query(transaction_id=wanted, limit=ENTRIES_READ)) if each.state]
    cause = _without_body(host, entries[0].cause) if entries else None
    replies = [each for each in entries if each.type == VERDICT and each.kind == "out"]
    is_rejected, in_batch = found.outcome == "rejected", cause is not None and cause.type == MASS_TRANSFER
    sent = host.entry(cause.number) if cause and is_rejected and not in_batch else None
    is_batch = in_batch and cause is not None and cause.transaction_id == wanted

    def from_core(core: Core) -> dict[str, Any]:
        fields = core.codec.parse(sent.type, sent.body).fields if sent else None
        displacer = found.termination.displaced_by if found.termination else ""
        return {
            "weeks": weeks_of(core, found, fields),
            "offers": list(_offers(core, found)),
            "displacer": core.transactions.get(displacer),
            "batch_id": cause.transaction_id if cause and in_batch and not is_batch else "",
        }

    return request.render(
        "transaction",
        section="transactions",
        transaction=found,
        states=draw_states(host.definition.rulebook, found),
        rejection=replies[0].reasons if replies and is_rejected else (),
        displaced=[(each, _told(host, each)) for each in _displaced_by(host, found)],
        told=_told(host, found),
        **(_items(request, cause) if cause and is_batch and not is_rejected else {"items": None}),
        **host.read(from_core),
        **story(request, Query(transaction_id=wanted)),
    )


def _without_body(host: Host, number: int) -> Entry:
    return host.entries(Query(number - 1, number + 1))[0]


def _offers(core: Core, found: Transaction) -> Iterator[Offer]:
    """Yields what a party might want to do to a pending transaction. What it owes has buttons of its own."""
    if found.outcome != "pending":
        return
    messages = []
    if found.current and found.state in OBJECTOR_MAY:
        label, type = OBJECTOR_MAY[found.state]
        messages.append((label, found.current, type))
    if found.sender and "sender" in core.rulebook.kinds[found.kind].cancelled_by:
        messages.append(("Cancel", found.sender, TERMINATION))
    for label, party, type in messages:
        query = {"sender": party, "type": type, "about": found.id}
        reasons = forecast(core, Choice(party, type, found.id))
        yield Offer(f"{label} as {core.participants[party].name}", "send", query, reasons)
    actors = core.rulebook.acts["terminate"].by
    refusals = {by: core.reasons_against(Act("terminate", by, {"transaction": found.id})) for by in actors}
    by = next((by for by in actors if not refusals[by]), actors[0])
    query = {"act": "terminate", "by": by, "transaction": found.id}
    yield Offer("Terminate off the bus", "act", query, refusals[by])


def _displaced_by(host: Host, found: Transaction) -> list[Transaction]:
    if found.action_date is None:
        return []
    everything = host.read(lambda core: list(core.transactions.values()))
    return [each for each in everything if each.termination and each.termination.displaced_by == found.id]


def _told(host: Host, found: Transaction) -> list[Entry]:
    """Returns the notices, and the notes of calls off the bus, by which parties heard of a termination."""
    if found.termination is None:
        return []
    states = host.definition.rulebook.states
    entries = host.entries(Query(transaction_id=found.id, limit=ENTRIES_READ, kinds=("out", "note")))
    since = (each for each in entries if each.state and states[each.state].outcome == "terminated")
    return [
        each for each in since if each.type == "off-the-bus" or (each.kind == "out" and each.type != VERDICT)
    ]


def _items(request: PageRequest, batch: Entry) -> dict[str, Any]:
    """Returns a page of a mass transfer's items, and how many of them all have each outcome."""
    host, skipped = request.host, request.number("skip")
    replies: list[Entry] = []
    while True:
        after = replies[-1].number if replies else batch.number
        found = host.entries(Query(after, limit=ITEMS_READ_AT_ONCE, kinds=("out",), type=VERDICT))
        replies += (reply for reply in found if reply.cause == batch.number)
        if len(found) < ITEMS_READ_AT_ONCE or found[-1].cause != batch.number:
            break
    replies = [reply for reply in replies if reply.reasons or reply.transaction_id != batch.transaction_id]
    made = host.read(lambda core: [core.transactions.get(reply.transaction_id) for reply in replies])
    # A rejected item that reused an id must not be shown with the outcome of that id's own transaction.
    items = [
        Item(reply, each if each and (each.outcome == "rejected" or not reply.reasons) else None)
        for reply, each in zip(replies, made, strict=True)
    ]
    return {
        "items": items[skipped : skipped + PAGE_ROWS],
        "outcomes": Counter(item.outcome for item in items),
        **page_links(request, more=len(items) > skipped + PAGE_ROWS),
    }

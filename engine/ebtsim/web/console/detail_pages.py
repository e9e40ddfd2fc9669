"""The pages that show a story: the whole market's, a transaction's, a consumer's, or one entry."""

from dataclasses import replace
from itertools import islice
from typing import Any

from starlette.responses import PlainTextResponse, Response

from ebtsim import diagrams
from ebtsim.diagrams.calendar import weeks_of
from ebtsim.diagrams.explanation import data_figure, explain, is_data
from ebtsim.diagrams.states import draw_states
from ebtsim.files.problems import quoted
from ebtsim.journal import Entry, Query
from ebtsim.market import Core, Transaction
from ebtsim.market.population import with_addresses
from ebtsim.web.console.request import NotFound, PageRequest
from ebtsim.wire import Fields

ENTRIES_DRAWN = 80
TRANSACTIONS_LISTED = 8
LARGEST_FILE_DRAWN_CHARACTERS = 4_000_000


def market(visit: PageRequest) -> Response:
    transactions = visit.host.read(lambda core: list(core.transactions.values()))
    owing = (found for found in reversed(transactions) if found.awaited)
    coming = (found for found in reversed(transactions) if found.outcome == "pending" and not found.awaited)
    return visit.render(
        "market",
        section="market",
        owing=list(islice(owing, TRANSACTIONS_LISTED)),
        coming=list(islice(coming, TRANSACTIONS_LISTED)),
        listed=TRANSACTIONS_LISTED,
        fresh=visit.host.last_number == 1,
        **_story(visit, Query()),
    )


def transaction(visit: PageRequest) -> Response:
    host, wanted = visit.host, visit.text("id")
    found = host.read(lambda core: core.transactions.get(wanted))
    if found is None:
        raise NotFound(f"This market has no transaction {quoted(wanted)}.")
    request = _request_of(visit, found) if found.outcome == "rejected" else None
    return visit.render(
        "transaction",
        section="transactions",
        transaction=found,
        weeks=host.read(lambda core: weeks_of(core, found, _fields(core, request))),
        states=draw_states(host.definition.rulebook, found),
        rejection=request.reasons if request else (),
        **_story(visit, Query(transaction_id=wanted)),
    )


def consumer(visit: PageRequest) -> Response:
    wanted = visit.text("account")
    found, pending = visit.host.read(lambda core: (core.consumer(wanted), core.pending(wanted)))
    if found is None:
        raise NotFound(f"This market has no account {quoted(wanted)}.")
    story = _story(visit, Query(account=wanted))
    return visit.render(
        "consumer", section="consumers", consumer=with_addresses(found), pending=pending, **story
    )


def entry(visit: PageRequest) -> Response:
    found = entry_of(visit)
    too_large = len(found.body) > LARGEST_FILE_DRAWN_CHARACTERS
    drawn = data_figure(found, visit.host.definition) if is_data(found) and not too_large else None
    return visit.render("entry", section="journal", file=drawn, too_large=too_large, **_chosen(visit, found))


def body(visit: PageRequest) -> Response:
    """As a download and as plain text, so that a browser never runs what a participant sent."""
    found = entry_of(visit)
    name = f"{visit.host.name}-{found.number}.xml"
    return PlainTextResponse(
        found.raw or found.body, headers={"Content-Disposition": f'attachment; filename="{name}"'}
    )


def pulse(visit: PageRequest) -> Response:
    return PlainTextResponse(visit.pulse)


def entry_of(visit: PageRequest) -> Entry:
    found = visit.host.entry(visit.number("entry"))
    if found is None:
        raise NotFound(f"This market's journal has no entry {quoted(visit.text('entry'))}.")
    return found


def _story(visit: PageRequest, query: Query) -> dict[str, Any]:
    """The newest entries that fit as a diagram, and the one that was clicked."""
    host, before = visit.host, visit.number("before") or None
    newest = host.entries(replace(query, before=before, newest_first=True, limit=ENTRIES_DRAWN + 1))
    entries = [_dated(visit, found) for found in reversed(newest[:ENTRIES_DRAWN])]
    chosen = host.entry(visit.number("entry"))
    drawn = diagrams.draw(
        entries,
        host.definition,
        participants=visit.participants,
        link=lambda number: visit.here(entry=number) + "#message",
        chosen=[visit.number("entry")],
    )
    return {
        "diagram": drawn if entries else None,
        "earlier": entries[0].number if len(newest) > ENTRIES_DRAWN else None,
        **(_chosen(visit, chosen) if chosen else {"told": None}),
    }


def _dated(visit: PageRequest, entry: Entry) -> Entry:
    """Listings leave bodies out, since a data file's is large. Those with an action date are small."""
    layout = visit.host.definition.rulebook.messages.get(entry.type)
    if layout and "ActionDate" in layout.elements:
        return visit.host.entry(entry.number) or entry
    return entry


def _chosen(visit: PageRequest, entry: Entry) -> dict[str, Any]:
    host = visit.host
    return {
        "told": explain(entry, host.definition, visit.participants),
        "has_file": is_data(entry),
        "has_transaction": host.read(lambda core: entry.transaction_id in core.transactions),
        "cause": next(iter(host.entries(Query(entry.cause - 1, entry.cause + 1))), entry),
    }


def _request_of(visit: PageRequest, rejected: Transaction) -> Entry | None:
    """With the reasons of its reply, which for an item of a batch are that item's alone."""
    query = Query(transaction_id=rejected.id, party=rejected.sender, kinds=("out",), limit=1)
    for reply in visit.host.entries(query):
        request = visit.host.entry(reply.cause)
        return replace(request, reasons=reply.reasons) if request else None
    return None


def _fields(core: Core, request: Entry | None) -> Fields | None:
    return core.codec.parse(request.type, request.body).fields if request else None

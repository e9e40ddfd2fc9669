"""The pages for the whole market, for a consumer and for one journal entry, and the diagram that they share."""

from dataclasses import replace
from io import StringIO
from itertools import islice
from typing import Any

from starlette.responses import PlainTextResponse, Response

from ebtsim import diagrams
from ebtsim.datafiles.page import write_csv
from ebtsim.datafiles.reader import open_message
from ebtsim.diagrams.explanation import data_figure, explain, is_data
from ebtsim.files import InputError, Problem
from ebtsim.files.problems import quoted
from ebtsim.journal import Entry, Query
from ebtsim.market.population import with_addresses
from ebtsim.web.console.request import NotFound, PageRequest, download
from ebtsim.wire import Codec

ENTRIES_DRAWN = 80
TRANSACTIONS_LISTED = 8
LARGEST_FILE_OPENED_CHARACTERS = 4_000_000


def market(request: PageRequest) -> Response:
    transactions = request.host.read(lambda core: list(core.transactions.values()))
    owing = (found for found in reversed(transactions) if found.awaited)
    coming = (found for found in reversed(transactions) if found.outcome == "pending" and not found.awaited)
    return request.render(
        "market",
        section="market",
        owing=list(islice(owing, TRANSACTIONS_LISTED)),
        coming=list(islice(coming, TRANSACTIONS_LISTED)),
        listed=TRANSACTIONS_LISTED,
        fresh=request.host.last_number == 1,
        **story(request, Query()),
    )


def consumer(request: PageRequest) -> Response:
    wanted = request.text("account")
    found, pending = request.host.read(lambda core: (core.consumer(wanted), core.pending(wanted)))
    if found is None:
        raise NotFound(f"This market has no account {quoted(wanted)}.")
    drawn = story(request, Query(account=wanted))
    return request.render(
        "consumer", section="consumers", consumer=with_addresses(found), pending=pending, **drawn
    )


def entry(request: PageRequest) -> Response:
    found = entry_of(request)
    too_large = len(found.body) > LARGEST_FILE_OPENED_CHARACTERS
    drawn = None
    if is_data(found) and not too_large:
        drawn = data_figure(
            found, request.host.definition, request.number("skip"), lambda skip: request.here(skip=skip)
        )
    return request.render(
        "entry", section="journal", file=drawn, too_large=too_large, **_chosen(request, found)
    )


def body(request: PageRequest) -> Response:
    """Downloads a message's XML as plain text, so that a browser never runs what a participant sent."""
    found = entry_of(request)
    name = f"{request.host.name}-{found.number}.xml"
    return PlainTextResponse(found.raw or found.body, headers=download(name))


def csv(request: PageRequest) -> Response:
    """Downloads a data message as the tidy table that `ebtsim data` prints."""
    found, table = entry_of(request), StringIO()
    if len(found.body) > LARGEST_FILE_OPENED_CHARACTERS:
        raise InputError(Problem("This file is too large to unpack here. Run `ebtsim data` on its XML."))
    write_csv(open_message(found.body, found.type, Codec.of(request.host.definition.rulebook)), table)
    name = f"{request.host.name}-{found.number}.csv"
    return PlainTextResponse(table.getvalue(), headers=download(name), media_type="text/csv")


def pulse(request: PageRequest) -> Response:
    return PlainTextResponse(request.pulse)


def entry_of(request: PageRequest) -> Entry:
    found = request.host.entry(request.number("entry"))
    if found is None:
        raise NotFound(f"This market's journal has no entry {quoted(request.text('entry'))}.")
    return found


def story(request: PageRequest, query: Query) -> dict[str, Any]:
    """Returns the template's values for a diagram of the newest entries that fit, and for the clicked entry."""
    host, before = request.host, request.number("before") or None
    newest = host.entries(replace(query, before=before, newest_first=True, limit=ENTRIES_DRAWN + 1))
    entries = [_with_body(request, found) for found in reversed(newest[:ENTRIES_DRAWN])]
    chosen = host.entry(request.number("entry"))
    drawn = diagrams.draw(
        entries,
        host.definition,
        participants=request.participants,
        link=lambda number: request.here(entry=number) + "#message",
        chosen=[request.number("entry")],
    )
    return {
        "diagram": drawn if entries else None,
        "earlier": entries[0].number if len(newest) > ENTRIES_DRAWN else None,
        **(_chosen(request, chosen) if chosen else {"explanation": None}),
    }


def _with_body(request: PageRequest, entry: Entry) -> Entry:
    """Fetches the body of a message that has an action date. Listings leave bodies out."""
    layout = request.host.definition.rulebook.messages.get(entry.type)
    if layout and "ActionDate" in layout.elements:
        return request.host.entry(entry.number) or entry
    return entry


def _chosen(request: PageRequest, entry: Entry) -> dict[str, Any]:
    host = request.host
    return {
        "explanation": explain(entry, host.definition, request.participants, request.link_rules),
        "has_file": is_data(entry),
        "has_transaction": host.read(lambda core: entry.transaction_id in core.transactions),
        "cause": next(iter(host.entries(Query(entry.cause - 1, entry.cause + 1))), entry),
    }

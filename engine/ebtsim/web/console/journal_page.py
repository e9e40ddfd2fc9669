"""The Journal: every entry, or those about a party, a type, a transaction or some consumers.

An invoice, a usage file or a mass transfer concerns many consumers, and the journal files it under none of
them. A search for consumers therefore opens those messages, and looks for the accounts and meters in them.
"""

import heapq
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

from starlette.responses import Response

from ebtsim.datafiles.reader import unpacked_text
from ebtsim.diagrams.arrows import mark_of
from ebtsim.files import InputError
from ebtsim.host import Host
from ebtsim.journal import Entry, Query
from ebtsim.market import Consumer
from ebtsim.rulebook.message_types import MASS_TRANSFER, VERDICT
from ebtsim.web.console.detail_pages import LARGEST_FILE_OPENED_CHARACTERS
from ebtsim.web.console.list_pages import PAGE_ROWS, matching_consumers
from ebtsim.web.console.request import PageRequest
from ebtsim.wire import Codec

MOST_CONSUMERS = 50
MOST_FILES_OPENED = 200
MOST_CHARACTERS_SEARCHED = 50_000_000


@dataclass
class Found:
    entries: list[Entry] = field(default_factory=list)
    continues_before: int | None = None
    """Where the next page starts, if the search has not reached the first entry."""
    unsearched: list[Entry] = field(default_factory=list)
    """Files that are too large or too broken to look into."""


def journal(request: PageRequest) -> Response:
    host, words = request.host, request.text("q")
    is_id = ":" in words or host.read(lambda core: words.upper() in core.transactions)
    fitting = matching_consumers(host.definition, words) if words and not is_id else ()
    consumers = list(islice(fitting, MOST_CONSUMERS + 1))
    query = Query(
        before=request.number("before") or None,
        limit=PAGE_ROWS + 1,
        newest_first=True,
        party=request.text("party") or None,
        type=request.text("type") or None,
        transaction_id=words.upper() if words and not consumers else None,
        with_reasons=bool(request.text("rejected")),
    )
    too_many = len(consumers) > MOST_CONSUMERS
    found = Found() if too_many else _search(host, query, consumers)
    return request.render(
        "journal",
        section="journal",
        rows=[mark_of(entry, host.definition) for entry in found.entries],
        consumers=consumers,
        too_many=too_many,
        most_consumers=MOST_CONSUMERS,
        unsearched=found.unsearched,
        back=request.here(before=None) if query.before else None,
        onward=request.here(before=found.continues_before) if found.continues_before else None,
    )


def _search(host: Host, query: Query, consumers: list[Consumer]) -> Found:
    """Returns a page of entries. It is cut short if it would take opening too many files to fill it."""
    names = (name for each in consumers for name in (each.account, each.meter_id, *each.other_meter_ids))
    mention = re.compile(rf"(?<![\w.])(?:{'|'.join(map(re.escape, names))})(?![\w.])")
    found, files, characters = Found(), 0, 0
    for entry in _candidates(host, query, consumers):
        if query.with_reasons and entry.kind == "out" and entry.type != VERDICT:
            continue  # A notice's reasons say why a request was terminated, which is no rejection.
        is_spent = files >= MOST_FILES_OPENED or characters > MOST_CHARACTERS_SEARCHED
        if len(found.entries) == PAGE_ROWS or is_spent:
            found.continues_before = entry.number + 1
            break
        if consumers and not entry.account:
            text = _text_of(host, entry)
            files, characters = files + 1, characters + len(text or "")
            if text is None:
                found.unsearched.append(entry)
            if not mention.search(text or ""):
                continue
        found.entries.append(entry)
    return found


def _candidates(host: Host, query: Query, consumers: list[Consumer]) -> Iterator[Entry]:
    """Yields, newest first, the consumers' own entries and the messages that may list them among others."""
    if not consumers:
        return _newest_first(host, query)
    layouts = host.definition.rulebook.messages.values()
    types = [MASS_TRANSFER, *(layout.id for layout in layouts if layout.data_file)]
    queries = [replace(query, account=consumer.account) for consumer in consumers]
    queries += [replace(query, account="", type=type) for type in types if query.type in (None, type)]
    return heapq.merge(*(_newest_first(host, each) for each in queries), key=lambda entry: -entry.number)


def _newest_first(host: Host, query: Query) -> Iterator[Entry]:
    while page := host.entries(query):
        yield from page
        query = replace(query, before=page[-1].number)


def _text_of(host: Host, entry: Entry) -> str | None:
    body = (host.entry(entry.number) or entry).body
    if len(body) > LARGEST_FILE_OPENED_CHARACTERS:
        return None
    try:
        return unpacked_text(body, Codec.of(host.definition.rulebook)) or body
    except InputError:
        return None

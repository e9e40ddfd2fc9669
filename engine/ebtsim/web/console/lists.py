"""Consumers, transactions and the journal, searched and paged.

The market's writer is asked only for a copy of a table's references. The search runs outside it, over records
that never change, so that looking through a million of them holds up no message.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

from starlette.responses import Response

from ebtsim.host import Query
from ebtsim.market import Consumer, Definition, Transaction
from ebtsim.scenario.diagram.marks import mark_of
from ebtsim.web.console.visit import Visit

T = TypeVar("T")

PAGE_ROWS = 50
SHOWS: dict[str, Callable[[Transaction], object]] = {
    "all": lambda found: True,
    "waiting": lambda found: found.awaited,
    "late": lambda found: found.awaited and any(owed.late for owed in found.awaited),
    "pending": lambda found: found.outcome == "pending",
    "completed": lambda found: found.outcome == "completed",
    "terminated": lambda found: found.outcome == "terminated",
    "rejected": lambda found: found.outcome == "rejected",
}


def consumers(visit: Visit) -> Response:
    definition, words, skipped = visit.host.definition, visit.text("q"), visit.number("skip")
    if words:
        first, more = _page(islice(_matching(definition, words), skipped, None))
    else:
        first, more = _page(_everyone(definition, skipped))
    rows = visit.host.read(lambda core: [core.consumer(found.account) for found in first])
    made_up = definition.population.size if definition.population else 0
    total = len(definition.consumers) + made_up
    return _listing(visit, "consumers", rows, more, total=total, made_up=made_up)


def transactions(visit: Visit) -> Response:
    definition, words = visit.host.definition, visit.text("q")
    everything = visit.host.read(lambda core: list(core.transactions.values()))
    found: Iterable[Transaction] = filter(SHOWS.get(visit.text("show"), SHOWS["all"]), reversed(everything))
    if words:
        accounts = {consumer.account for consumer in _matching(definition, words)}
        kinds = {kind for kind in definition.rulebook.kinds if words.lower().replace(" ", "-") in kind}
        part = words.upper()
        found = (each for each in found if part in each.id or each.account in accounts or each.kind in kinds)
    rows, more = _page(islice(found, visit.number("skip"), None))
    return _listing(visit, "transactions", rows, more, total=len(everything), shows=SHOWS)


def journal(visit: Visit) -> Response:
    host, words = visit.host, visit.text("q")
    named = next(_matching(host.definition, words), None) if words else None
    query = Query(
        before=visit.number("before") or None,
        limit=PAGE_ROWS + 1,
        newest_first=True,
        party=visit.text("party") or None,
        type=visit.text("type") or None,
        account=named.account if named else None,
        transaction_id=words.upper() if words and not named else None,
    )
    entries, more = _page(host.entries(query))
    rows = [mark_of(entry, host.definition) for entry in entries]
    later = visit.here(before=None) if query.before else None
    earlier = visit.here(before=entries[-1].number) if more else None
    return visit.render("journal", section="journal", rows=rows, named=named, back=later, onward=earlier)


def _listing(visit: Visit, name: str, rows: list[T], more: bool, **values: object) -> Response:
    skipped = visit.number("skip")
    back = visit.here(skip=max(0, skipped - PAGE_ROWS) or None) if skipped else None
    onward = visit.here(skip=skipped + PAGE_ROWS) if more else None
    return visit.render(name, 200, section=name, rows=rows, back=back, onward=onward, **values)


def _page(found: Iterable[T]) -> tuple[list[T], bool]:
    rows = list(islice(found, PAGE_ROWS + 1))
    return rows[:PAGE_ROWS], len(rows) > PAGE_ROWS


def _everyone(definition: Definition, skipped: int) -> Iterator[Consumer]:
    listed, population = definition.consumers, definition.population
    yield from listed[skipped : skipped + PAGE_ROWS + 1]
    if population:
        yield from map(population.consumer, range(max(0, skipped - len(listed)) + 1, population.size + 1))


def _matching(definition: Definition, words: str) -> Iterator[Consumer]:
    """A made-up consumer exists only as its number, so only that finds it."""
    account = definition.account_of(words) or definition.account_number(words)
    exact = definition.consumer(words) or definition.consumer(account)
    if words.isdigit():
        others = (
            found for found in definition.consumers if words in found.account or words == found.postcode
        )
    else:
        part = words.casefold()
        others = (found for found in definition.consumers if part in found.name.casefold())
    return chain([exact] if exact else [], (found for found in others if found is not exact))

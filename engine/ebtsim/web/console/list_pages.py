"""Consumers, transactions and the journal, searched and paged.

The market's writer is asked only for a copy of a table's references. The search runs outside it, over records
that never change, so that looking through a million of them holds up no message.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TypeVar

from starlette.responses import Response

from ebtsim.diagrams.arrows import mark_of
from ebtsim.journal import Query
from ebtsim.market import Consumer, Definition, Transaction
from ebtsim.web.console.request import PageRequest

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


def consumers(visit: PageRequest) -> Response:
    definition, words, skipped = visit.host.definition, visit.text("q"), visit.number("skip")
    if words:
        first, more = _page(islice(_matching(definition, words), skipped, None))
    else:
        first, more = _page(_everyone(definition, skipped))
    rows = visit.host.read(lambda core: [core.consumer(found.account) for found in first])
    made_up = definition.population.size if definition.population else 0
    total = len(definition.consumers) + made_up
    return _listing(visit, "consumers", rows, more, total=total, made_up=made_up)


def transactions(visit: PageRequest) -> Response:
    definition, words = visit.host.definition, visit.text("q")
    everything = visit.host.read(lambda core: list(core.transactions.values()))
    found: Iterable[Transaction] = filter(SHOWS.get(visit.text("show"), SHOWS["all"]), reversed(everything))
    if words:
        found = filter(_about(definition, words), found)
    rows, more = _page(islice(found, visit.number("skip"), None))
    return _listing(visit, "transactions", rows, more, total=len(everything), shows=SHOWS)


def journal(visit: PageRequest) -> Response:
    host, words = visit.host, visit.text("q")
    is_id = ":" in words or host.read(lambda core: words in core.transactions)
    named = next(_matching(host.definition, words), None) if words and not is_id else None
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


def _listing(visit: PageRequest, name: str, rows: list[T], more: bool, **values: object) -> Response:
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
    exact = _exact(definition, words)
    if exact:
        yield exact
    if not (exact and words.isdigit()):
        fits = _fitting(words)
        yield from (found for found in definition.consumers if fits(found) and found is not exact)


def _exact(definition: Definition, words: str) -> Consumer | None:
    account = definition.account_of(words) or definition.account_number(words)
    return definition.consumer(words) or definition.consumer(account)


def _fitting(words: str) -> Callable[[Consumer], bool]:
    if words.isdigit():
        return lambda consumer: words in consumer.account or words == consumer.postcode
    part = words.casefold()
    return lambda consumer: part in consumer.name.casefold()


def _about(definition: Definition, words: str) -> Callable[[Transaction], bool]:
    exact, fits, part = _exact(definition, words), _fitting(words), words.upper()
    kinds = {kind for kind in definition.rulebook.kinds if words.lower().replace(" ", "-") in kind}

    def is_about(transaction: Transaction) -> bool:
        if (
            part in transaction.id
            or transaction.kind in kinds
            or (exact and exact.account == transaction.account)
        ):
            return True
        listed = definition.listed.get(transaction.account or "")
        return listed is not None and fits(listed)

    return is_about

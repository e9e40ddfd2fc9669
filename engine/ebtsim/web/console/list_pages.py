"""The lists of consumers and of transactions, searched and paged.

The market's writer is asked only for a copy of a table's references. The search runs outside it, over records
that never change, so that looking through a million of them holds up no message.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

from starlette.responses import Response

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


def consumers(request: PageRequest) -> Response:
    definition, words, skipped = request.host.definition, request.text("q"), request.number("skip")
    if words:
        first, more = _page(islice(matching_consumers(definition, words), skipped, None))
    else:
        first, more = _page(_everyone(definition, skipped))
    rows = request.host.read(lambda core: [core.consumer(found.account) for found in first])
    made_up = definition.population.size if definition.population else 0
    total = len(definition.consumers) + made_up
    return _listing(request, "consumers", rows, more, total=total, made_up=made_up)


def transactions(request: PageRequest) -> Response:
    definition, words = request.host.definition, request.text("q")
    everything = request.host.read(lambda core: list(core.transactions.values()))
    found: Iterable[Transaction] = filter(SHOWS.get(request.text("show"), SHOWS["all"]), reversed(everything))
    if words:
        found = filter(_about(definition, words), found)
    rows, more = _page(islice(found, request.number("skip"), None))
    return _listing(request, "transactions", rows, more, total=len(everything), shows=SHOWS)


def page_links(request: PageRequest, more: bool) -> dict[str, str | None]:
    """Returns the addresses of the pages before and after this one, where there are any."""
    skipped = request.number("skip")
    return {
        "back": request.here(skip=max(0, skipped - PAGE_ROWS) or None) if skipped else None,
        "onward": request.here(skip=skipped + PAGE_ROWS) if more else None,
    }


def matching_consumers(definition: Definition, words: str) -> Iterator[Consumer]:
    """Yields the consumers that a name, an alias, an account, a postcode or a meter id fits, the best first."""
    exact = _exact(definition, words)
    if exact:
        yield exact
    if not (exact and words.isdigit()):
        made_up = definition.population.search(words) if definition.population else ()
        unlisted = (found for found in made_up if found.account not in definition.listed)
        fitting = chain(filter(_fitting(words), definition.consumers), unlisted)
        yield from (found for found in fitting if found is not exact)


def _listing(request: PageRequest, name: str, rows: list[T], more: bool, **values: object) -> Response:
    return request.render(name, 200, section=name, rows=rows, **page_links(request, more), **values)


def _page(found: Iterable[T]) -> tuple[list[T], bool]:
    rows = list(islice(found, PAGE_ROWS + 1))
    return rows[:PAGE_ROWS], len(rows) > PAGE_ROWS


def _everyone(definition: Definition, skipped: int) -> Iterator[Consumer]:
    listed, population = definition.consumers, definition.population
    yield from listed[skipped : skipped + PAGE_ROWS + 1]
    if population:
        yield from map(population.consumer, range(max(0, skipped - len(listed)) + 1, population.size + 1))


def _exact(definition: Definition, words: str) -> Consumer | None:
    account = definition.account_of(words) or definition.account_number(words)
    return definition.consumer(words) or definition.consumer(account)


def _fitting(words: str) -> Callable[[Consumer], bool]:
    meter_ids = {words, words.upper()}

    def has_meter(consumer: Consumer) -> bool:
        return consumer.meter_id in meter_ids or not meter_ids.isdisjoint(consumer.other_meter_ids)

    if words.isdigit():
        return lambda consumer: words in consumer.account or words == consumer.postcode or has_meter(consumer)
    part = words.casefold()
    return lambda consumer: part in consumer.name.casefold() or has_meter(consumer)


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
        consumer = definition.consumer(transaction.account or "")
        return consumer is not None and fits(consumer)

    return is_about

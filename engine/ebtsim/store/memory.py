"""A store that lasts as long as the process."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from operator import attrgetter

from ebtsim.journal import MESSAGE_KINDS, Entry, Query
from ebtsim.store.interface import Batch


class MemoryStore:
    """It keeps only the journal. Its commits cannot fail, so the rest would never be loaded."""

    def __init__(self) -> None:
        self._journal: list[Entry] = []

    def load(self) -> None:
        return None

    def commit(self, batch: Batch) -> None:
        self._journal += batch.entries

    def check(self) -> None:
        """No other process can take the market."""

    def entries(self, query: Query) -> list[Entry]:
        end = len(self._journal) if query.before is None else min(len(self._journal), query.before - 1)
        places = range(max(query.after, 0), end)
        found: Iterable[Entry] = map(
            self._journal.__getitem__, places[::-1] if query.newest_first else places
        )
        if wanted := query.wanted:
            values_of = attrgetter(*wanted)
            values = values_of(query)
            found = (entry for entry in found if values_of(entry) == values)
        if query.kinds is not None:
            found = (entry for entry in found if entry.kind in query.kinds)
        if query.with_reasons:
            found = (entry for entry in found if entry.reasons)
        page = islice(found, query.limit)
        if query.bodies:
            return list(page)
        return [replace(entry, body="", raw=None) if entry.kind in MESSAGE_KINDS else entry for entry in page]

    def close(self, delete: bool = False) -> None:
        """The journal stays readable, so that a report can be written after its market has stopped."""

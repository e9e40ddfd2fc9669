"""A store that lasts as long as the process."""

import os
import pickle
import tempfile
import threading
import weakref
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from operator import attrgetter
from typing import IO

from ebtsim.journal import MESSAGE_KINDS, Entry, Query, until_full
from ebtsim.store.interface import Batch

LARGE_BODY = 4096
LARGE_BODIES_IN_MEMORY = 32_000_000
"""Once a journal holds this many characters in large bodies, further ones go to a temporary file."""


class MemoryStore:
    """Keeps only the journal. Its commits cannot fail, so the rest of a market would never be loaded."""

    def __init__(self) -> None:
        self._journal: list[Entry] = []
        self._large_characters = 0
        self._overflow = _Overflow()

    def load(self) -> None:
        return None

    def commit(self, batch: Batch) -> None:
        self._journal += [
            entry if len(entry.body) < LARGE_BODY else self._keep_large(entry) for entry in batch.entries
        ]

    def check(self) -> None:
        """Does nothing, since no other process can take the market."""

    def stall(self) -> None:
        return None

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
        page = (
            self._overflow.whole(entry)
            if query.bodies or entry.kind not in MESSAGE_KINDS
            else replace(entry, body="", raw=None)
            for entry in islice(found, query.limit)
        )
        return list(until_full(page, query.most_characters))

    def body(self, number: int) -> str:
        return self._overflow.whole(self._journal[number - 1]).body

    def delete(self, last_serial: int) -> None:
        """Does nothing: the journal goes with the last reference to it."""

    def close(self) -> None:
        """Leaves the journal readable, so that a report can be written after its market has stopped."""

    def _keep_large(self, entry: Entry) -> Entry:
        self._large_characters += len(entry.body)
        if self._large_characters > LARGE_BODIES_IN_MEMORY:
            with suppress(OSError):  # With no room on the disk, the body stays in memory.
                return self._overflow.put(entry)
        return entry


class _Overflow:
    """Holds entries' bodies in a temporary file that has no name, and that goes with this object."""

    def __init__(self) -> None:
        self._file: IO[bytes] | None = None
        self._offsets: dict[int, int] = {}
        self._lock = threading.Lock()

    def put(self, entry: Entry) -> Entry:
        """Writes an entry's body to the file, and returns the entry without it."""
        with self._lock:
            if self._file is None:
                self._file = tempfile.TemporaryFile()  # noqa: SIM115
                weakref.finalize(self, _close, self._file)
            offset = self._file.seek(0, os.SEEK_END)
            pickle.dump((entry.body, entry.raw), self._file)
            self._file.flush()
            self._offsets[entry.number] = offset
        return replace(entry, body="", raw=None)

    def whole(self, entry: Entry) -> Entry:
        """Returns an entry with its body, wherever that is kept."""
        if self._file is None or entry.number not in self._offsets:
            return entry
        with self._lock:
            self._file.seek(self._offsets[entry.number])
            body, raw = pickle.load(self._file)
        return replace(entry, body=body, raw=raw)


def _close(file: IO[bytes]) -> None:
    with suppress(OSError):
        file.close()
